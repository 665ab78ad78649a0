"""What one readout gives, if the effects that it reads have given expectation values.

These are worked out from the gates' own angles, and share no formula with the decoder.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.problem.problem import ReadoutError
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.verify.against_spec.subject import Coupled
from qasmshadow.verify.verdicts import NotProved

# The counts of marked copies, times a register's values, up to which its distribution is exact.
_MAX_ENUMERATED = 2**19
_MAX_KEPT_OUTCOMES = 2**11
_MAX_TABLE = 2**23


@dataclass(frozen=True, eq=False)
class Distribution:
    """A row for each outcome, with a column for each field."""

    rows: Integers
    chances: Floats
    # The most probability that was moved in any one field, to keep the rows few.
    rounded: float = 0.0


def count_of_ones(bits: int, chance: float, flips: ReadoutError) -> Distribution:
    """With the mean of so many bits that are 1 by this chance, and the least spread."""
    return _around(bits * (flips.p01 + chance * (1 - flips.p01 - flips.p10)))


def pointer_reading(pointer: Coupled, value: float, flips: ReadoutError) -> Distribution:
    """For copies in which the pointer's operator has this expectation value."""
    copies, is_count = pointer.copies, [scale for _, scale in pointer.terms] == [1]
    if pointer.width is None:
        if not is_count:
            raise NotProved("a tally that reads a sum is not known to this check.")
        # A qubit starts at π/3 from |0⟩, and each marked copy rotates it further.
        mean_phase = (1 + value * np.expm1(1j * pointer.phases[0])) ** copies
        return count_of_ones(pointer.qubits, (1 - (np.exp(1j * math.pi / 3) * mean_phase).real) / 2, flips)
    size, step = 1 << pointer.qubits, _step_of(pointer)
    if is_count and (copies + 1) * size <= _MAX_ENUMERATED:
        from scipy.stats import binom

        marked, turns = np.arange(copies + 1), np.fft.fftfreq(size)
        start = np.cos(np.pi * turns) ** (2 * pointer.width)
        amplitudes = np.fft.fft(start * np.exp(2j * np.pi * step * np.outer(marked, turns)))
        chances = binom.pmf(marked, copies, value) @ np.abs(amplitudes) ** 2
        exact = Distribution(np.arange(size)[:, None], chances / chances.sum())
    else:
        exact = _around(step * copies * value)
    return misread(exact.rows[:, 0] % size, exact.chances, pointer.qubits, flips)


def damping(pointer: Coupled) -> float:
    """E cos φ over its kicks φ. A Pauli that anticommutes with its own shrinks by this factor."""
    if pointer.width is None:
        return math.exp(pointer.qubits * math.log1p(-2 * math.sin(pointer.phases[0] / 4) ** 2))
    size = 1 << pointer.qubits
    reach = min(size // 2, math.ceil(2 * size / math.sqrt(pointer.width)))
    turns = np.arange(-reach, reach, max(1, reach // 1024)) / size
    chances = np.exp(2 * pointer.width * np.log1p(-(np.sin(np.pi * turns) ** 2) * (1 - 1e-16)))
    return float(np.average(np.cos(2 * np.pi * _step_of(pointer) * turns), weights=chances))


def misread(values: Integers, chances: Floats, bits: int, flips: ReadoutError) -> Distribution:
    """Integers whose bits flip independently. Of very many outcomes, the likeliest are kept."""
    for bit in range(bits if flips.p01 or flips.p10 else 0):
        moved = chances * np.where(values >> bit & 1, flips.p10, flips.p01)
        values, kinds = np.unique(np.concatenate([values, values ^ 1 << bit]), return_inverse=True)
        chances = np.asarray(np.bincount(kinds, np.concatenate([chances - moved, moved])), float)
        kept = np.sort(np.argsort(-chances)[:_MAX_KEPT_OUTCOMES])
        values, chances = values[kept], chances[kept]
    return Distribution(values[:, None], chances / chances.sum(), abs(1 - float(chances.sum())))


def side_by_side(parts: Sequence[Distribution]) -> Distribution:
    """A joint distribution with these marginals and few rows."""
    if len(parts) == 1:
        return parts[0]
    ends = [np.cumsum(part.chances) for part in parts]
    most = max(_MAX_TABLE // len(parts), 256)
    grain = 1 / most if sum(map(len, ends)) > most else 0.0
    cuts = np.linspace(0, 1, most + 1) if grain else np.unique(np.concatenate([[0.0], *ends]))
    middles = (cuts[1:] + cuts[:-1]) / 2
    columns = [part.rows[np.searchsorted(end[:-1], middles)] for part, end in zip(parts, ends, strict=True)]
    return Distribution(np.hstack(columns), np.diff(cuts), grain + max(part.rounded for part in parts))


def _around(mean: float) -> Distribution:
    below = math.floor(mean)
    rows, chances = np.array([[below], [below + 1]]), np.array([below + 1 - mean, mean - below])
    return Distribution(rows[chances > 0], chances[chances > 0])


def _step_of(pointer: Coupled) -> float:
    """What a marked copy adds to a register in the Fourier basis, whose first qubit is the sign."""
    step = -pointer.phases[0] / math.pi
    ladder = [math.pi * step / 2**qubit for qubit in range(1, pointer.qubits)]
    if not np.allclose(pointer.phases[1:], ladder, rtol=1e-9, atol=0):
        raise NotProved("the phases that a pointer gains are not those of an addition.")
    return step
