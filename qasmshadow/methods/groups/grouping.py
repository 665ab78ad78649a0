"""Disjoint groups of effects as Clifford settings, and the partitions that are worth comparing."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, product

import numpy as np

from qasmshadow.ir.pauli import Pauli
from qasmshadow.methods.clifford.design import marked_effects
from qasmshadow.methods.clifford.estimator import Scheme
from qasmshadow.methods.clifford.knowledge import knowledge_of
from qasmshadow.methods.clifford.readings import Readings
from qasmshadow.methods.clifford.setting import CliffordSetting, qubits_of
from qasmshadow.methods.clifford.sharing import Sharing
from qasmshadow.methods.clifford.split import Split, terms_of
from qasmshadow.methods.clifford.synthesis import diagonalising
from qasmshadow.methods.groups.partitions import COMMUTING, QUBIT_WISE, Partition, partitions
from qasmshadow.pauli.table import Step
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError

# No circuits are made for a partition whose rough error is this many times the best one's.
_MAX_ERROR_RATIO = 2.0
# With more effects than this, circuits take seconds, and only the best partition gets them.
_MANY_EFFECTS = 3_000


class Grouping(Sharing):
    """Groups that hold each effect once, and read it there alone."""

    def __init__(
        self,
        problem: Problem,
        partition: Partition,
        cliffords: Sequence[CliffordSetting],
        gather: bool = False,
    ) -> None:
        readings = Readings.of(problem, cliffords, only=partition)
        super().__init__(
            Scheme(Split.in_proportion(readings, np.ones(len(partition)))), knowledge_of(problem)
        )
        self.partition, self.gather = partition, gather


def groupings(problem: Problem, kind: str | None, most: float = math.inf) -> list[Grouping]:
    """Those with at most so many groups, from the fewest two-qubit gates. If there is none, the best other.

    Qubit-wise groups are commuting groups too.
    """
    rough = _rough_errors(problem, kind == QUBIT_WISE)
    fitting = [partition for partition in rough if len(partition) <= most] or [
        min(rough, key=rough.__getitem__)
    ]
    worst = min(map(rough.__getitem__, fitting)) * (
        1 if len(problem.effects) > _MANY_EFFECTS else _MAX_ERROR_RATIO
    )
    gatherings = (False, True) if problem.flips.contrast < 1 and kind != QUBIT_WISE else (False,)
    found, refusals = [], []
    for partition, gather in product(fitting, gatherings):
        if rough[partition] <= worst:
            try:
                found.append(_grouping(problem, partition, gather))
            except InputError as refusal:
                refusals.append(refusal)
    if not found:
        raise refusals[0]
    return sorted(found, key=lambda grouping: grouping.scheme.two_qubit_gates)


def setting_for(
    problem: Problem, effects: Sequence[int], gates: Sequence[Step] | None = None, *, gather: bool = False
) -> CliffordSetting:
    """The setting that measures commuting effects, by these gates or by new ones. See `diagonalising`."""
    paulis = _joint_paulis(problem, effects)
    marked = marked_effects(problem, [number for number in effects if number not in paulis])
    strings = list(paulis.values())
    if gates is None:
        gates = diagonalising(strings, gather=gather)
    return CliffordSetting.reading(strings, gates, marked)


def group_numbers(partition: Sequence[Sequence[int]]) -> np.ndarray:
    """For each effect, the number of its group.

    >>> group_numbers([(2, 0), (1,)]).tolist()
    [0, 1, 0]
    """
    numbers = np.repeat(np.arange(len(partition)), list(map(len, partition)))
    return numbers[np.argsort(list(chain(*partition)))]


# A plan, its baseline and its fit to a machine all ask for the same groups.
@lru_cache(maxsize=12)
def _grouping(problem: Problem, partition: Partition, gather: bool) -> Grouping:
    cliffords = [setting_for(problem, effects, gather=gather) for effects in partition]
    return Grouping(problem, partition, cliffords, gather)


@lru_cache(maxsize=2)
def _rough_errors(problem: Problem, qubit_wise: bool) -> dict[Partition, float]:
    """For each different partition, Σ σ over its groups if no terms were correlated."""
    found = {} if qubit_wise else {_unordered(known): known for known in _rough_errors(problem, True)}
    for partition in partitions(problem, QUBIT_WISE if qubit_wise else COMMUTING):
        found.setdefault(_unordered(partition), partition)
    terms, errors = terms_of(problem), {}
    weights = terms.coefficients / problem.error_units[terms.rows]
    for partition in found.values():
        keys = group_numbers(partition)[terms.effects] * len(terms.constants) + terms.rows
        parts, places = np.unique(keys, return_inverse=True)
        # Each group counts its heaviest part.
        variances = np.zeros(len(partition))
        np.maximum.at(variances, parts // len(terms.constants), np.bincount(places, weights**2))
        errors[partition] = math.fsum(np.sqrt(variances))
    return errors


def _unordered(partition: Partition) -> frozenset[frozenset[int]]:
    return frozenset(map(frozenset, partition))


def _joint_paulis(problem: Problem, effects: Sequence[int]) -> dict[int, Pauli]:
    """The Paulis that one Clifford circuit serves. None, if another kind of effect shares their qubits."""
    paulis, taken = {}, set()
    for number in effects:
        effect = problem.effects[number]
        if effect.pauli:
            paulis[number] = effect.pauli
        else:
            taken.update(qubits_of(effect))
    if taken and any(taken.intersection(qubits_of(problem.effects[number])) for number in paulis):
        return {}
    return paulis
