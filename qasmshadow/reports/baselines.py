"""The copies that other methods need for the same ε and δ. docs/method.md says how each is counted."""

from qasmshadow.methods.method import Request
from qasmshadow.methods.registry import METHODS
from qasmshadow.problem.problem import Problem
from qasmshadow.reports.classical_shadows import shadow_copies

# The baselines that are methods of ours, with their algorithms.
BUILT = {"naive": "naive", "grouping": "groups"}


def baselines(problem: Problem, epsilon: float) -> dict[str, int]:
    """Each method that applies. None does where fresh copies would pass the limit on any plan."""
    plans = {
        name: next(METHODS[one].alternatives(problem, Request(), epsilon), None)
        for name, one in BUILT.items()
    }
    found = {name: plan.copies for name, plan in plans.items() if plan}
    if found and problem.forms:
        found["classical_shadows"] = shadow_copies(problem, epsilon)
    return found
