"""Copies, pointers and steps for sums that are coupled whole."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from qasmshadow.methods.pointers import fourier_law, fourier_noise
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.sums.division import Division
from qasmshadow.support.limits import MAX_COPIES, MAX_COUNTER_QUBITS
from qasmshadow.support.rounding import round_to, round_up
from qasmshadow.support.search import least_value

# Each step repeats every gate, so a plan may take this many times the fewest copies to save steps.
SLACK = 1.1
STEPS = (1, 2, 3, 4, 6, 8, 11, 16, 22, 32)
_WIDTHS = (3, 8)
# A pointer's noise, as a part of the error that is asked for. Noisier pointers disturb less, and are smaller.
_NOISES = tuple(0.34 * 0.88**rung for rung in range(22))
_PRECISION = 1.01


@dataclass(frozen=True)
class Sizing:
    # Those of the single effects, then those of the sums.
    pointers: tuple[CompactPointer, ...]
    steps: tuple[int, ...]


def fewest_copies(division: Division, singles: Sequence[CompactPointer], epsilon: float) -> Sizing | None:
    """`singles` are the single effects' own plan, which more copies only help."""

    def attempt(copies: float, steps: int) -> Sizing | None:
        return sized(division, singles, math.ceil(round_up(copies, 3)), epsilon, steps)

    floor = max((sampling_floor(division, epsilon), *(pointer.copies for pointer in singles)))
    return _least(attempt, floor / _PRECISION, MAX_COPIES / 2, SLACK) if floor < MAX_COPIES / 2 else None


def least_error(division: Division, singles: Sequence[CompactPointer], copies: int) -> Sizing | None:
    widest = max(coupled.span / coupled.error_unit for coupled in division.sums)
    return _least(
        lambda epsilon, steps: sized(division, singles, copies, epsilon, steps),
        widest * 1e-12,
        widest,
        math.sqrt(SLACK),
    )


def sized(
    division: Division, singles: Sequence[CompactPointer], copies: int, epsilon: float, most_steps: int
) -> Sizing | None:
    """Each sum in turn gets the noisiest pointer that meets ε. None if one has none."""
    pointers = [replace(single, copies=copies, step=round_to(single.scale / copies, 6)) for single in singles]
    steps = tuple(most_steps if coupled.formula_error else 1 for coupled in division.sums)
    for coupled in division.sums:
        error = min(epsilon * coupled.error_unit / coupled.span, 0.5) * (1 - 1e-9)
        candidates = (_pointer(copies, error, noise, w, division.risk) for noise in _NOISES for w in _WIDTHS)
        for pointer in filter(None, candidates):
            if division.reading([*pointers, pointer], steps).mean_error(division.risk, 1) <= error:
                pointers.append(pointer)
                break
        else:
            return None
    return Sizing(tuple(pointers), steps)


def _least(
    attempt: Callable[[float, int], Sizing | None], low: float, high: float, slack: float
) -> Sizing | None:
    """The fewest steps that come within `slack` of the least value, and the least value for those steps."""
    best = least_value(lambda value: attempt(value, STEPS[-1]), low, high, _PRECISION)
    if best is None or max(best[1].steps) == 1:
        return best and best[1]
    least, sizing = best
    steps = next((steps for steps in STEPS if attempt(least * slack, steps)), STEPS[-1])
    found = least_value(lambda value: attempt(value, steps), least / _PRECISION, least * slack, _PRECISION)
    return found[1] if found else sizing


def sampling_floor(division: Division, epsilon: float) -> float:
    """Below the copies that sampling alone asks for."""
    spreads = (
        coupled.span
        / coupled.error_unit
        * math.sqrt(min(1 / 4, 1 if coupled.variance is None else coupled.variance))
        for coupled in division.sums
    )
    widths = max(spreads) / epsilon
    return max(widths * widths * math.log(2 / division.risk), 1)


def _pointer(copies: int, error: float, noise: float, width: int, risk: float) -> CompactPointer | None:
    # A wrapped shot is off by the whole range, so it must stay rare among the 1/ε shots it could spoil.
    margin = fourier_noise.safe_margin(width, round_to(risk * error / 10, 1))
    if margin is None:
        return None
    step = round_to(fourier_law.position_spread(width) / (noise * error * copies), 3)
    qubits = (math.ceil(max(copies * step + 2 * margin, 2 * width + 1)) - 1).bit_length()
    return CompactPointer(copies, qubits, width, step) if qubits <= MAX_COUNTER_QUBITS else None
