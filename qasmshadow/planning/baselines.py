"""The copies that other methods need for the same ε and δ. docs/method.md says how each is counted."""

from qasmshadow.effects.problem import Problem
from qasmshadow.planning.certificate import flips_of
from qasmshadow.planning.classical_shadows import shadow_copies
from qasmshadow.planning.fresh import fresh_trials
from qasmshadow.planning.grouping import commuting_groups, group_ranges
from qasmshadow.planning.planner import naive_trials
from qasmshadow.planning.weights import Weights


def baselines(problem: Problem, epsilon: float) -> dict[str, int]:
    """Each method that applies. None does where fresh copies would pass the limit on any plan."""
    trials = naive_trials(problem, epsilon)
    if trials is None:
        return {}
    found = {"naive": sum(trials)}
    weights = Weights.of(problem)
    groups = commuting_groups(problem.commutators, weights.most_by_column(weights.values))
    if groups.max() + 1 < len(groups) or all(effect.pauli for effect in problem.effects):
        error = epsilon * flips_of(problem).contrast
        grouped = fresh_trials(weights, error, problem.delta, (groups, group_ranges(problem, groups)))
        # Terms measured on the same copies may err together, so a sum can be better off ungrouped.
        found["grouping"] = min(sum(grouped), found["naive"])
    if problem.forms:
        found["classical_shadows"] = shadow_copies(problem, epsilon)
    return found
