"""Circuits for the start state of `counter` and `compact`: in the Fourier basis, or as a number for adders.

Synthesis costs 2^w gates on w qubits, so we synthesise only where the state is narrow, and reach the
whole register by sign extension or Fourier transforms. The route with the fewest gates wins.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache

from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Block, Call, Gate
from qasmshadow.ir.synthesis import ROUNDING_NOISE, addition_phase, fourier_transform, prepare_amplitudes
from qasmshadow.ir.walk import gate, inverse, placed

# Tails are cut where the probability has fallen to exp(−50) of its peak, ten standard deviations out.
# That leaves a mass near 1e-23, well within the certificate's TRUNCATION_ERROR.
TAIL_EXPONENT = 50
# On more bits than this, a Fourier transform takes fewer rotations than it saves.
_MOST_DIRECT_BITS = 5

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
    exact_bits, narrow_bits = _signed_bits(width), _narrow_bits(width)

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


@cache
def counter_start(qubits: int, width: int) -> Block:
    """Amplitude ∝ C(2p, p+x) on the signed x, whose bit q is held by qubit q.

    The state is made on the fewest low bits that hold it, and its sign is copied to the others.
    """
    bits = min(_signed_bits(width), _narrow_bits(width))
    if bits > qubits:
        # It wraps round the register.
        bits, steps = qubits, _via_frequency(qubits, width)
    elif bits <= _MOST_DIRECT_BITS:
        steps = _in_position(bits, width)
    else:
        steps = list(placed(_via_half_frequencies(bits, width), range(bits)[::-1]))
    steps += [gate("cx", bits - 1, high) for high in range(bits, qubits)]
    return Block("start", qubits, tuple(steps), f"start a counter of {qubits} qubits and width {width}")


def _via_half_frequencies(bits: int, width: int) -> list[Gate]:
    """The state on these bits, most significant first, from its spectrum at the frequencies y + ½.

    However wide the state is, at most 64 of those count, and they pair up as y and its complement −1 − y.
    So half of them are prepared. The Fourier transform then lacks only the phase exp(iπx/2^bits).
    """
    sign = _frequency_bits(bits, width) - 1
    spectrum = [_amplitude(y + 0.5, bits, width) for y in range(1 << sign)]
    gates = [*prepare_amplitudes(spectrum, range(sign)[::-1]), gate("h", sign)]
    gates += [gate("cx", sign, low) for low in range(sign)]
    shift = [gate("rz", qubit, angle=addition_phase(qubit, 0.5)) for qubit in range(bits)]
    return gates + _with_merged_phases([*fourier_transform(bits, sign + 1), *shift])


def _with_merged_phases(transform: Iterable[Gate]) -> list[Gate]:
    """For h, rz and cp. A cp is three rotations, of which those on single qubits are summed up to each h."""
    owed: defaultdict[Index, float] = defaultdict(float)
    gates: list[Gate] = []
    for step in transform:
        if step.angle is None:
            (qubit,) = step.qubits
            gates += [gate("rz", qubit, angle=owed.pop(qubit)), step] if qubit in owed else [step]
            continue
        for qubit in step.qubits:
            owed[qubit] += step.angle / len(step.qubits)
        if step.name == "cp":
            parity = gate("cx", *step.qubits)
            gates += [parity, gate("rz", step.qubits[1], angle=-step.angle / 2), parity]
    gates += [gate("rz", qubit, angle=angle) for qubit, angle in owed.items()]
    # Some sums cancel, but for rounding.
    return [step for step in gates if step.angle is None or abs(step.angle) > ROUNDING_NOISE]


def _narrow_bits(width: int) -> int:
    # C(2p, p+x)/C(2p, p) ≤ exp(−x²/(p+x)); solved for the x at which its square reaches the cut.
    reach = TAIL_EXPONENT / 4 + math.sqrt(TAIL_EXPONENT**2 / 16 + TAIL_EXPONENT * width / 2)
    return _signed_bits(math.ceil(reach))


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


def _amplitude(frequency: float, qubits: int, width: int) -> float:
    # cos^2p as (1 − sin²)^p by logarithms, which stays accurate for any p.
    sine = math.sin(math.pi * frequency / (1 << qubits)) ** 2
    return math.exp(width * math.log1p(-sine)) if sine < 1 else 0.0


def _in_frequency(qubits: int, width: int) -> Steps:
    bits = _frequency_bits(qubits, width)
    amplitudes = [_amplitude(y, qubits, width) for y in _signed_values(bits)]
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
