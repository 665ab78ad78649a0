"""The copies that other methods need for the same ε and δ, counted as in docs/explanation/workloads.md."""

from dataclasses import dataclass
from functools import lru_cache

from qasmshadow.design.design import Design
from qasmshadow.design.method import Request
from qasmshadow.methods.naive.blocks import MAX_BLOCK_QUBITS, best_cut
from qasmshadow.methods.naive.method import BlocksMethod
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
    "blocks": Baseline("blocks of terms", "blocks"),
    "grouping": Baseline("commuting groups", "groups"),
    "classical_shadows": Baseline("classical shadows"),
    "fermionic_shadows": Baseline("fermionic shadows"),
}


def baselines(problem: Problem, epsilon: float) -> dict[str, int]:
    """Each method that applies. None does where the ones that we compile would pass the limit on any plan."""
    problem = problem.as_given or problem
    found = {}
    for name, algorithm in (("naive", "naive"), ("grouping", "groups")):
        plan = proved_plan(algorithm, problem, epsilon)
        if plan:
            found[name] = plan.copies
    # Counted without their circuits, which take a second to synthesise.
    has_sums = any(len(observable.weights) > 1 for observable in problem.observables)
    in_blocks = BlocksMethod().trials(best_cut(problem, MAX_BLOCK_QUBITS), epsilon) if has_sums else None
    if in_blocks:
        found["blocks"] = sum(in_blocks)
    if found and problem.forms:
        found["classical_shadows"] = shadow_copies(problem, epsilon)
        fermionic = fermionic_copies(problem, epsilon)
        if fermionic:
            found["fermionic_shadows"] = fermionic
    return found


def grouping_on_own_state(problem: Problem, epsilon: float) -> int | None:
    """About the copies at which the intervals of groups meet ε on the spec's state, if fewer than planned."""
    plan = proved_plan("groups", problem.as_given or problem, epsilon) if problem.forms else None
    return plan.expected_copies if plan else None


@lru_cache(maxsize=len(METHODS))
def proved_plan(algorithm: str, problem: Problem, epsilon: float) -> Design | None:
    """A method's plan with the fewest copies that are proved to meet ε, if it has one."""
    if len(problem.effects) > METHODS[algorithm].max_effects:
        return None
    try:
        return next(METHODS[algorithm].alternatives(problem, Request(), epsilon), None)
    except InputError:
        return None
