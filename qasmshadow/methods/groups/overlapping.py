"""From disjoint groups to overlapping ones, with as much search as the problem repays."""

from functools import lru_cache

import numpy as np

from qasmshadow.methods.clifford.best_split import Splitter
from qasmshadow.methods.clifford.covariances import Covariances
from qasmshadow.methods.clifford.estimator import Scheme
from qasmshadow.methods.clifford.readings import Readings
from qasmshadow.methods.clifford.sharing import Sharing
from qasmshadow.methods.clifford.split import terms_of
from qasmshadow.methods.groups.grouping import Grouping
from qasmshadow.methods.groups.search import Budget, Search

# Entries in the settings' covariance matrices together, each of about 60 bytes: for one state, and for every
# state, where there is less to gain.
_ENTRIES, _ENTRIES_FOR_EVERY_STATE = 40_000_000, 4_000_000
# The most rounds of search, and terms times grown groups: by default, and for a planning state that is named.
_ROUNDS, _NAMED_ROUNDS = 3, 40
_WORK, _NAMED_WORK = 400_000, 12_000_000
# Groups that are grown in a round.
_TRIES = 40


@lru_cache(maxsize=4)
def overlapping(base: Grouping, kind: str, budget: Budget, for_state: bool) -> Sharing | None:
    """Let the groups read all that they can, and search for more. None if the problem does not allow it.

    Args:
        base: the disjoint groups to start from.
        kind: of the groups that may be added.
        budget: the shots, and what circuits cost.
        for_state: whether to plan for what is known of the state, or else for every state.
    """
    problem, groups, knowledge = base.problem, len(base.partition), base.knowledge
    if groups == 1 or not all(effect.pauli for effect in problem.effects):
        return None
    thorough = for_state and knowledge.is_named
    readings = Readings.of(problem, base.scheme.cliffords)
    if _entries(readings) > (_ENTRIES if for_state else _ENTRIES_FOR_EVERY_STATE):
        return None
    covariances = knowledge.covariances if for_state else None
    if for_state and covariances is None and base.knows_state:
        # The state is known well enough to share shots, and a split that ignored it could not be judged.
        return None
    splitter = Splitter(problem, covariances or Covariances(), budget.two_qubit_error)
    tries = _TRIES if thorough else min(_TRIES, 2 * groups)
    rounds = _NAMED_ROUNDS if thorough else _ROUNDS
    rounds = min(rounds, (_NAMED_WORK if thorough else _WORK) // (tries * len(splitter.rows)))
    if not for_state and not base.bounds.binomial.all():
        # In the worst state only the ranges of a sum's parts count, and further groups hardly narrow those.
        rounds = 0
    if not rounds and readings.counts.max() == 1:
        return None
    search = Search(splitter, budget, kind, base.gather)
    solution = search.improved(splitter.for_readings(readings, budget.shots), rounds, tries)
    return Sharing(Scheme(splitter.split(solution)), knowledge)


def _entries(readings: Readings) -> int:
    terms = terms_of(readings.problem)
    columns, numbers = readings.of_effects(terms.effects)
    pieces = readings.settings[columns] * len(terms.constants) + terms.rows[numbers]
    return int((np.unique(pieces, return_counts=True)[1] ** 2).sum())
