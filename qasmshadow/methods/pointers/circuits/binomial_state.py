"""Circuits for the start state of `counter` and `compact`, in the Fourier basis.

Synthesis costs 2^w gates on w qubits, so we synthesise only where the state is narrow, and reach the
whole register by sign extension or Fourier transforms. The route with the fewest gates wins.
"""

import math
from collections.abc import Callable
from functools import cache

from qasmshadow.ir.nodes import Block, Call, Gate
from qasmshadow.ir.synthesis import fourier_transform, prepare_amplitudes
from qasmshadow.ir.walk import gate, inverse

# Tails are cut where the probability has fallen to exp(−50) of its peak, ten standard deviations out.
# That leaves a mass near 1e-23, well within the certificate's TRUNCATION_ERROR.
TAIL_EXPONENT = 50

Steps = list[Gate | Call]


@cache
def fourier_block(qubits: int, signed_bits: int | None = None) -> Block:
    note = f"Fourier transform{f' of {signed_bits} signed bits' if signed_bits else ''}, without swaps"
    return Block(f"qft{qubits}", qubits, fourier_transform(qubits, signed_bits), note)


@cache
def inverse_fourier_block(qubits: int) -> Block:
    return Block(f"iqft{qubits}", qubits, inverse(fourier_transform(qubits)), "inverse Fourier transform")


@cache
def binomial_start(qubits: int, width: int) -> Block:
    """Amplitude ∝ cos^2p(πy/2^b) on the signed y, whose bit b−1−q is held by qubit q."""
    frequency_bits = _frequency_bits(qubits, width)
    exact_bits = _signed_bits(width)
    # C(2p, p+x)/C(2p, p) ≤ exp(−x²/(p+x)); solved for the x at which its square reaches the cut.
    reach = TAIL_EXPONENT / 4 + math.sqrt(TAIL_EXPONENT**2 / 16 + TAIL_EXPONENT * width / 2)
    narrow_bits = _signed_bits(math.ceil(reach))

    # Each route: its two-qubit gates, and its steps.
    routes: list[tuple[int, Callable[[], Steps]]] = [
        (2**frequency_bits, lambda: _in_frequency(qubits, width))
    ]
    if exact_bits <= min(qubits, narrow_bits):
        cost = 2**exact_bits + _transform_cost(qubits, exact_bits)
        routes.append((cost, lambda: _widened(_in_position(exact_bits, width), exact_bits, qubits)))
    if narrow_bits < qubits:
        cost = 2 ** _frequency_bits(narrow_bits, width) + narrow_bits**2 // 2
        cost += _transform_cost(qubits, narrow_bits)
        routes.append((cost, lambda: _widened(_via_frequency(narrow_bits, width), narrow_bits, qubits)))
    _, steps = min(routes, key=lambda route: route[0])
    return Block("start", qubits, tuple(steps()), f"start a pointer of {qubits} qubits and width {width}")


def _transform_cost(qubits: int, bits: int) -> int:
    return bits * qubits - bits * (bits + 1) // 2


def _signed_bits(largest: int) -> int:
    return largest.bit_length() + 1


def _signed_values(bits: int) -> list[int]:
    half = 1 << (bits - 1)
    return [*range(half), *range(-half, 0)]


def _frequency_bits(qubits: int, width: int) -> int:
    # cos^4p(u) ≤ exp(−2p·u²)
    reach = (1 << qubits) / math.pi * math.sqrt(TAIL_EXPONENT / (2 * width))
    return min(qubits, _signed_bits(math.floor(reach)))


def _in_frequency(qubits: int, width: int) -> Steps:
    bits = _frequency_bits(qubits, width)
    # cos^2p as (1 − sin²)^p by logarithms, which stays accurate for any p.
    sines = [math.sin(math.pi * y / (1 << qubits)) ** 2 for y in _signed_values(bits)]
    amplitudes = [math.exp(width * math.log1p(-sine)) if sine < 1 else 0.0 for sine in sines]
    sign = qubits - bits
    return [
        *prepare_amplitudes(amplitudes, range(sign, qubits)),
        *(gate("cx", sign, top) for top in range(sign)),
    ]


def _in_position(bits: int, width: int) -> Steps:
    peak = math.comb(2 * width, width)
    amplitudes = [math.comb(2 * width, width + abs(x)) / peak for x in _signed_values(bits)]
    return list(prepare_amplitudes(amplitudes, range(bits)[::-1]))


def _via_frequency(bits: int, width: int) -> Steps:
    return [*_in_frequency(bits, width), Call(inverse_fourier_block(bits), tuple(range(bits)))]


def _widened(position: Steps, bits: int, qubits: int) -> Steps:
    """From a signed x on the low `bits` qubits to the whole register's Fourier basis."""
    return [*position, Call(fourier_block(qubits, bits), tuple(range(qubits)))]
