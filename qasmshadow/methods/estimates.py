"""From outcomes to estimates as they are reported, whatever the method."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.method import PROVED, Experiment, shortfall_notes
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt


@dataclass(frozen=True)
class Estimate:
    """One observable's value, with an interval from `low` to `high` and what that interval assumes."""

    name: str
    value: float
    low: float
    high: float
    rests_on: str = PROVED


@dataclass(frozen=True)
class Estimates:
    """The observables in the spec's order. Their intervals hold together with probability 1 − δ."""

    # Of all programs together.
    shots: int
    estimates: tuple[Estimate, ...]
    notes: tuple[str, ...] = ()


def estimate(experiment: Experiment, outcomes: Sequence[Outcomes], bias: Sequence[float] = ()) -> Estimates:
    """`outcomes` has one entry for each of the experiment's settings. A forecast `bias` can only warn."""
    if any(seen.shots < 1 for seen in outcomes):
        raise InputError("the results hold no shots, so there is nothing to decode.")
    problem, shots = experiment.problem, sum(seen.shots for seen in outcomes)
    found = experiment.estimate(outcomes)
    notes = [*dict.fromkeys(note for seen in outcomes for note in seen.notes), *found.notes]
    if (worst := problem.worst_error((found.highs - found.lows) / 2)) < np.inf:
        notes += shortfall_notes(problem, worst, shots)
    else:
        notes.append(
            "These sizes and shots prove no more than each observable's own range. Take more shots, or use "
            "more copies or larger pointers."
        )
    if bias:
        notes += bias_notes(
            problem, bias, np.maximum(found.highs - found.centres, found.centres - found.lows).tolist()
        )
    floors, ceilings = np.array([(one.low, one.high) for one in problem.observables]).T
    if impossible := int(
        ((found.highs > found.lows) & ((found.highs < floors) | (found.lows > ceilings))).sum()
    ):
        notes.append(
            f"{impossible} of the intervals lay wholly outside their observable's range, and are shown at "
            "its edge. Do not trust these results: suspect noise in the device, or the order of the bits."
        )
    shown = np.clip([found.centres, found.lows, found.highs], floors, ceilings).T.tolist()
    rows = zip(problem.observables, shown, experiment.rests_on, strict=True)
    estimates = (Estimate(one.name, value, low, high, basis) for one, (value, low, high), basis in rows)
    return Estimates(shots, tuple(estimates), tuple(notes))


def bias_notes(problem: Problem, bias: Sequence[float], half_widths: Sequence[float]) -> list[str]:
    """A warning if noise is forecast to take estimates farther than their uncalibrated intervals reach."""
    beyond = [number for number, own in enumerate(bias) if abs(own) > half_widths[number] > 0]
    if not beyond:
        return []
    worst = max(beyond, key=lambda number: abs(bias[number]) / half_widths[number])
    return [
        f"The machine's noise is forecast to bias {len(beyond):,} of the {len(bias):,} estimates beyond "
        f"their intervals: {excerpt(problem.observables[worst].name)} by {bias[worst]:+.2g}, where its "
        f"interval reaches ±{half_widths[worst]:.2g}. To correct that, compile with "
        '"mitigation": "calibrate" in the spec.'
    ]
