"""The copies that other methods need for the same ε and δ. docs/method.md says how each is counted."""

import numpy as np

from qasmshadow.effects.problem import Problem
from qasmshadow.planning.certificate import flips_of
from qasmshadow.planning.classical_shadows import shadow_copies
from qasmshadow.planning.fresh import fresh_trials
from qasmshadow.planning.planner import naive_trials
from qasmshadow.planning.weights import Weights
from qasmshadow.pointers.chernoff import Floats, Integers


def baselines(problem: Problem, epsilon: float) -> dict[str, int]:
    """Each method that applies. One that would need more copies than any plan may have is left out."""
    trials = naive_trials(problem, epsilon)
    if trials is None:
        return {}
    found = {"naive": sum(trials)}
    weights = Weights.of(problem)
    groups = commuting_groups(problem.commutators, weights.most_by_column(weights.values))
    if groups.max() + 1 < len(groups) or all(effect.pauli for effect in problem.effects):
        grouped = fresh_trials(weights, epsilon * flips_of(problem).contrast, problem.delta, groups)
        # Terms measured on the same copies may err together, so a sum can be better off ungrouped.
        found["grouping"] = min(sum(grouped), found["naive"])
    if problem.forms:
        found["classical_shadows"] = shadow_copies(problem, epsilon)
    return found


def commuting_groups(commutators: Floats, weights: Floats) -> Integers:
    """Each effect's group, by sorted insertion: heaviest first, into the first group that will take it."""
    groups = np.full(len(weights), -1)
    for effect in np.argsort(-weights, kind="stable"):
        blocked = np.bincount(groups[commutators[effect] > 0] + 1, minlength=groups.max() + 3)[1:]
        groups[effect] = blocked.argmin()
    return groups
