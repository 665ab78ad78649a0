"""The copies that other methods need for the same ε and δ. docs/method.md says how each is counted."""

from qasmshadow.methods.groups.grouping import commuting_groups, group_ranges
from qasmshadow.methods.naive.trials import fresh_trials, naive_trials
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.reports.classical_shadows import shadow_copies


def baselines(problem: Problem, epsilon: float) -> dict[str, int]:
    """Each method that applies. None does where fresh copies would pass the limit on any plan."""
    trials = naive_trials(problem, epsilon)
    if trials is None:
        return {}
    found = {"naive": sum(trials)}
    weights = Weights.of(problem)
    groups = commuting_groups(problem.commutators, weights.most_by_column(weights.values))
    if groups.max() + 1 < len(groups) or all(effect.pauli for effect in problem.effects):
        error = epsilon * problem.flips.contrast
        grouped = fresh_trials(weights, error, problem.delta, (groups, group_ranges(problem, groups)))
        # Terms measured on the same copies may err together, so a sum can be better off ungrouped.
        found["grouping"] = min(sum(grouped), found["naive"])
    if problem.forms:
        found["classical_shadows"] = shadow_copies(problem, epsilon)
    return found
