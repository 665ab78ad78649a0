"""From outcomes to estimates, with intervals that hold together with probability 1 − δ.

The half-widths depend on the sizes and the number of shots, and never on the outcomes.
"""

from dataclasses import dataclass

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.pointers.certificate import (
    certify,
    flips_of,
    readout_notes,
    shortfall_notes,
    worst_error,
)
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.problem import Observable, Problem
from qasmshadow.support.errors import InputError
from qasmshadow.support.rounding import round_to


@dataclass(frozen=True)
class Estimate:
    name: str
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Estimates:
    shots: int
    estimates: tuple[Estimate, ...]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Formula:
    """How to reach the values of `estimate` by hand."""

    # Assignments in Python's syntax, to follow in order for each effect. `v` is the effect's outcome in
    # one shot, `mean` averages over the shots, and `%` is never negative. The last one gives `p`.
    steps: tuple[str, ...]
    # For each effect, the names that the steps use.
    constants: tuple[dict[str, int | float], ...]
    # For each observable, from its own offset, weights and range and the `p` of its effects.
    last_step: str = "value = min(max(offset + sum(weight * p), low), high)"


def estimate(problem: Problem, sizes: Sizes, outcomes: Outcomes) -> Estimates:
    shots = outcomes.shots
    if shots < 1:
        raise InputError("the results hold no shots, so there is nothing to decode.")
    certificate, flips = certify(problem, sizes, shots), flips_of(problem)
    weights = outcomes.weights / outcomes.weights.sum()
    probabilities = [
        0.5 + (meter.estimate(column, weights, flips) - 0.5) / damping
        for meter, column, damping in zip(
            sizes.pointers, outcomes.values.T, certificate.damping.tolist(), strict=True
        )
    ]
    centres = [
        observable.offset + sum(weight * probabilities[effect] for effect, weight in observable.weights)
        for observable in problem.observables
    ]
    rows = list(zip(problem.observables, centres, certificate.errors.tolist(), strict=True))
    notes = [*outcomes.notes, *readout_notes(problem, type(sizes.pointers[0]))]
    if (worst := worst_error(problem, certificate.errors)) is not None:
        notes += shortfall_notes(problem, worst, shots)
    else:
        notes.append(
            "These sizes and shots prove no more than each observable's own range. Take more shots, or use "
            "more copies or larger pointers."
        )
    if impossible := sum(_out_of_range(*row) for row in rows):
        notes.append(
            f"{impossible} of the intervals lay wholly outside their observable's range, and are shown at "
            "its edge. Do not trust these results: suspect noise in the device, or the order of the bits."
        )
    return Estimates(shots, tuple(_shown(*row) for row in rows), tuple(notes))


def decoding_formula(problem: Problem, sizes: Sizes) -> Formula:
    recipes = [meter.recipe(flips_of(problem)) for meter in sizes.pointers]
    dampings = certify(problem, sizes, 1).damping.tolist()
    return Formula(
        (*recipes[0].steps, "p = 0.5 + (x - 0.5) / damping"),
        # Twelve digits are the same on every machine.
        tuple(
            {**recipe.constants, "damping": round_to(damping, 12)}
            for recipe, damping in zip(recipes, dampings, strict=True)
        ),
    )


def _out_of_range(observable: Observable, centre: float, error: float) -> bool:
    return error > 0 and (centre + error < observable.low or centre - error > observable.high)


def _shown(observable: Observable, centre: float, error: float) -> Estimate:
    value, low, high = (
        min(max(point, observable.low), observable.high) for point in (centre, centre - error, centre + error)
    )
    return Estimate(observable.name, float(value), float(low), float(high))
