"""Circuits for given amplitudes, and the Fourier transform.

Plain Python arithmetic keeps the angles, and so the emitted bytes, free of a machine's vector units.
"""

import cmath
import math
from collections.abc import Sequence

from qasmshadow.ir.angles import is_open
from qasmshadow.ir.nodes import Circuit, Gate
from qasmshadow.ir.walk import gate

# Sums of angles near π carry this much rounding error; anything smaller is an exact zero.
ROUNDING_NOISE = 1e-14


def prepare_amplitudes(amplitudes: Sequence[complex], qubits: Sequence[int]) -> Circuit:
    """Make a state from |0…0⟩, up to norm and global phase. `qubits[0]` is the most significant bit.

    Möttönen's construction: at most 2^w two-qubit gates for non-negative amplitudes, else twice that.
    """
    sizes = [abs(amplitude) for amplitude in amplitudes]
    phases = [cmath.phase(amplitude) if amplitude else 0.0 for amplitude in amplitudes]
    circuit: list[Gate] = []
    for level in reversed(range(len(qubits))):
        size_pairs = list(zip(sizes[::2], sizes[1::2], strict=True))
        phase_pairs = list(zip(phases[::2], phases[1::2], strict=True))
        tilts = [2 * math.atan2(one, zero) for zero, one in size_pairs]
        turns = [one - zero for zero, one in phase_pairs]
        circuit[:0] = [
            *multiplexed_rotation("ry", tilts, qubits[:level], qubits[level]),
            *multiplexed_rotation("rz", turns, qubits[:level], qubits[level]),
        ]
        sizes = [math.hypot(*pair) for pair in size_pairs]
        phases = [(zero + one) / 2 for zero, one in phase_pairs]
    return tuple(circuit)


def multiplexed_rotation(name: str, angles: Sequence[float], controls: Sequence[int], target: int) -> Circuit:
    """`ry` or `rz` by `angles[v]` when the controls, most significant first, hold v."""
    spectrum = walsh_spectrum(angles)
    circuit: list[Gate] = []
    held = 0

    def hold_parity(mask: int) -> None:
        nonlocal held
        changed = held ^ mask
        circuit.extend(
            gate("cx", control, target) for bit, control in enumerate(controls[::-1]) if changed >> bit & 1
        )
        held = mask

    for position in range(len(angles)):
        gray_code = position ^ (position >> 1)
        if is_open(spectrum[gray_code]) or abs(spectrum[gray_code]) > ROUNDING_NOISE:
            hold_parity(gray_code)
            circuit.append(gate(name, target, angle=spectrum[gray_code]))
    hold_parity(0)
    return tuple(circuit)


def walsh_spectrum(values: Sequence[float]) -> list[float]:
    """For each mask, the mean of the values, each signed by the parity of its number under that mask."""
    if len(values) == 1:
        return list(values)
    half = len(values) // 2
    pairs = list(zip(walsh_spectrum(values[:half]), walsh_spectrum(values[half:]), strict=True))
    return [(low + high) / 2 for low, high in pairs] + [(low - high) / 2 for low, high in pairs]


def fourier_transform(size: int, signed_bits: int | None = None) -> Circuit:
    """|x⟩ → Σ exp(2πi·xy/2^size)|y⟩ with no swaps: qubit q holds bit q of x, then bit size−1−q of y.

    With `signed_bits`, x is a signed number on that many low qubits, and the rest start in |0⟩.
    """
    bits = signed_bits or size
    circuit = []
    for high in reversed(range(size)):
        circuit.append(gate("h", high))
        for low in range(min(high, bits)):
            sign = -1 if low == bits - 1 else 1
            circuit.append(gate("cp", low, high, angle=sign * math.pi / 2 ** (high - low)))
    return tuple(circuit)


def fourier_addition(size: int, step: float) -> Circuit:
    """Add `step` to the Fourier-basis register on qubits 1..size if qubit 0 is 1."""
    return tuple(gate("cp", 0, 1 + qubit, angle=addition_phase(qubit, step)) for qubit in range(size))


def addition_phase(qubit: int, step: float) -> float:
    # The register's first qubit holds the sign bit of y, whose weight is negative.
    return math.pi * step / (1 << qubit) * (-1 if qubit == 0 else 1)
