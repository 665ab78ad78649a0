"""The copies that other methods need for the same ε and δ. docs/method.md says how each is counted."""

from dataclasses import dataclass

from qasmshadow.design.design import Design
from qasmshadow.design.method import Request
from qasmshadow.methods.registry import METHODS
from qasmshadow.problem.problem import Problem
from qasmshadow.reports.classical_shadows import fermionic_copies, shadow_copies
from qasmshadow.support.errors import InputError


@dataclass(frozen=True)
class Baseline:
    """A rival method."""

    title: str
    # Set if it can be compiled. Its copies are then that algorithm's own plan.
    algorithm: str | None = None


BASELINES = {
    "naive": Baseline("fresh copies", "naive"),
    "grouping": Baseline("commuting groups", "groups"),
    "classical_shadows": Baseline("classical shadows"),
    "fermionic_shadows": Baseline("fermionic shadows"),
}


def baselines(problem: Problem, epsilon: float) -> dict[str, int]:
    """Each method that applies. None does where the ones that we compile would pass the limit on any plan."""
    found = {
        name: plan.copies
        for name, baseline in BASELINES.items()
        if baseline.algorithm and (plan := _plan(baseline.algorithm, problem, epsilon))
    }
    if found and problem.forms:
        found["classical_shadows"] = shadow_copies(problem, epsilon)
        if fermionic := fermionic_copies(problem, epsilon):
            found["fermionic_shadows"] = fermionic
    return found


def grouping_on_own_state(problem: Problem, epsilon: float) -> int | None:
    """About the copies at which the intervals of groups meet ε on the spec's state, if fewer than planned."""
    plan = _plan("groups", problem, epsilon) if problem.forms else None
    return plan.expected_copies if plan else None


def _plan(algorithm: str, problem: Problem, epsilon: float) -> Design | None:
    try:
        return next(METHODS[algorithm].alternatives(problem, Request(), epsilon), None)
    except InputError:
        return None
