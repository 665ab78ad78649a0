"""Estimates of quadratic functions of expectation values, from any estimator's means and covariance.

With estimates m of the values x, mᵀQm has the mean xᵀQx + Tr(QΣ). Taking off the estimated Tr(QΣ) leaves
products of different shots only, which is unbiased. docs/explanation/shadows.md has the interval.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from qasmshadow.design.design import Design
from qasmshadow.design.estimator import PROVED, Intervals
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.problem.build import subproblem
from qasmshadow.problem.nonlinear import Quadratic, in_place_of_members, nonlinear_families, reported
from qasmshadow.spec.families import Family
from qasmshadow.statistics.bounds import bounded_quantile
from qasmshadow.support.arrays import Floats
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_COVARIANCE_ROWS

# Beyond this many observables, covariances are found for a few families at a time.
_ROWS_AT_ONCE = 1_500
_APPROXIMATE = "a normal approximation"


@dataclass(frozen=True, eq=False)
class Nonlinear:
    """The estimate of one family's function."""

    family: Family
    value: float
    low: float
    high: float
    standard_error: float
    rests_on: str
    # Of the value by each member.
    slopes: Floats
    # Whether some member was seen in one shot only, which leaves no pair of shots.
    is_biased: bool


def nonlinear_estimates(design: Design, outcomes: Sequence[Outcomes]) -> Iterator[Nonlinear]:
    """One for each of the problem's non-linear families."""
    problem, families = design.problem, nonlinear_families(design.problem)
    values = len(problem.observables) - sum(family.size - 1 for family in families)
    quantile = bounded_quantile(problem.delta / values / 2)
    for asked, starts in _batches(design, families):
        found, covariance = asked.estimator.estimate(outcomes), asked.estimator.covariance(outcomes)
        excess, assumptions = _excess(found, covariance, problem.delta), asked.estimator.rests_on
        for family, start in starts.items():
            rows = slice(start, start + family.size)
            basis = "for faultless gates" if assumptions[start] == PROVED else assumptions[start]
            members = found.centres[rows], covariance[rows, rows], excess[:, rows]
            yield _estimated(family, *members, quantile, f"{_APPROXIMATE}; {basis}")


def reported_covariance(design: Design, outcomes: Sequence[Outcomes]) -> Floats:
    """Of the values that results list. A non-linear one has the correlations of its linear approximation."""
    from scipy.sparse import block_diag

    covariance = design.estimator.covariance(outcomes)
    functions = list(nonlinear_estimates(design, outcomes))
    if not functions:
        return covariance
    blocks, variances = [], []
    for function in functions:
        rows = slice(function.family.first, function.family.rows.stop)
        variance = function.slopes @ covariance[rows, rows] @ function.slopes
        # A square has some variance that no slope accounts for, and that correlates with nothing.
        scale = min(1.0, function.standard_error / math.sqrt(variance)) if variance > 0 else 0.0
        blocks.append(scale * function.slopes[None])
        variances.append(function.standard_error**2)
    ones = [np.ones((1, 1))] * len(covariance)
    slopes = block_diag(list(in_place_of_members(design.problem, ones, blocks)), "csr")
    total = np.asarray(slopes @ (slopes @ covariance).T)
    np.fill_diagonal(
        total, list(in_place_of_members(design.problem, np.diag(covariance).tolist(), variances))
    )
    return total


def _batches(design: Design, families: Sequence[Family]) -> Iterator[tuple[Design, dict[Family, int]]]:
    """Designs that have the families' members, with the place of each family's first member."""
    size, left = len(design.problem.observables), list(reversed(families))
    while left:
        starts: dict[Family, int] = {}
        rows: list[int] = []
        asked = None
        if size > _ROWS_AT_ONCE:
            while left and (not rows or len(rows) + left[-1].size <= _ROWS_AT_ONCE):
                starts[left[-1]] = len(rows)
                rows += left.pop().rows
            try:
                asked = design.asking(subproblem(design.problem, rows))
            except InputError:
                if size > MAX_COVARIANCE_ROWS:
                    raise
        if asked is None:
            yield design, {family: family.first for family in [*starts, *reversed(left)]}
            return
        yield asked, starts


def _excess(found: Intervals, covariance: Floats, delta: float) -> Floats:
    """How far each interval reaches beyond a normal one, below and above: for few shots, and for any bias."""
    normal = -NormalDist().inv_cdf(delta / len(covariance) / 2) * np.sqrt(np.diag(covariance))
    reach = np.array([found.centres - found.lows, found.highs - found.centres])
    return np.asarray((reach - normal).clip(0, 2 + np.abs(found.centres)))


def _estimated(
    family: Family, means: Floats, covariance: Floats, excess: Floats, quantile: float, rests_on: str
) -> Nonlinear:
    function = Quadratic.of(family)
    product, gradient = function.times(covariance), function.gradient(means)
    value = function.at(means) - float(np.trace(product))
    # The variance is gᵀΣg + 2·Tr(QΣ)², with the gradient g at the true values. The gradient at the estimates
    # adds 4·Tr(QΣ)² on average, which the standard error takes off and the interval keeps.
    first_order = max(float(gradient @ covariance @ gradient), 0.0)
    second_order = max(2 * float(np.einsum("ij,ji->", product, product)), 0.0)
    error = math.sqrt(max(first_order - second_order, second_order))
    top_eigenvalue = min(math.sqrt(second_order / 2), float(np.abs(product).sum(axis=1).max()))
    reach = quantile * math.sqrt(first_order + second_order) + quantile**2 * top_eigenvalue

    shifts, farthest = gradient * excess * [[-1], [1]], excess.max(axis=0)
    curvature = float(farthest @ function.times(farthest))
    low = value - reach + shifts.min(axis=0).sum() + (curvature < 0) * curvature
    high = value + reach + shifts.max(axis=0).sum() + abs(curvature)
    ends = [reported(family, end)[0] for end in np.clip([low, high], function.low, function.high).tolist()]
    shown, slope = reported(family, value)
    # A single shot shows no scatter, and its square stands in for its variance.
    is_biased = bool(((np.abs(means) > 1 - 1e-9) & np.isclose(np.diag(covariance), means**2)).any())
    # Clipping the value to its range would bias it, so the interval reaches out to it.
    low, high = min(*ends, shown), max(*ends, shown)
    return Nonlinear(family, shown, low, high, abs(slope) * error, rests_on, slope * gradient, is_biased)
