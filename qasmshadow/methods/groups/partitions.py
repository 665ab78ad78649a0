"""The ways to split a problem's effects into groups that are worth comparing."""

from collections.abc import Iterator
from itertools import zip_longest

import numpy as np

from qasmshadow.methods.clifford.setting import qubits_of
from qasmshadow.methods.groups.algebra import majorana_rounds, unbiased_classes
from qasmshadow.methods.groups.colouring import Conflicts, first_fit, largest_first, recoloured
from qasmshadow.pauli.bit_sets import components, members, packed
from qasmshadow.pauli.table import PauliTable
from qasmshadow.problem.problem import Effect, Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.rounding import round_to

COMMUTING, QUBIT_WISE = "commuting", "qubit-wise"
# The numbers of the effects in each group.
Partition = tuple[tuple[int, ...], ...]

# `largest_first` takes time with the cube of the effects.
_MOST_FOR_LARGEST_FIRST = 2_000


def partitions(problem: Problem, grouping: str) -> Iterator[Partition]:
    """Sorted insertion, which suits sums, and then ways to have fewer groups. One may come twice.

    None depends on the order in which Paulis were given.
    """
    weights = Weights.in_error_units(problem)
    heaviest = [round_to(weight, 9) for weight in weights.most_by_column(weights.values).tolist()]
    order = sorted(range(len(heaviest)), key=lambda n: (-heaviest[n], _place(problem.effects[n])))

    def numbered(sets: list[int]) -> Partition:
        return tuple(tuple(order[place] for place in members(one)) for one in sorted(sets, key=_first))

    everything = (1 << len(order)) - 1
    conflicts = conflicts_of(problem, grouping, order)
    inserted = first_fit(conflicts, everything)
    yield numbered(inserted)
    if 2 < len(inserted) < len(order):
        algebraic = grouping == COMMUTING and all(effect.pauli for effect in problem.effects)
        parts = [_fewest(conflicts, part, algebraic) for part in components(conflicts, everything)]
        merged = [sum(sets) for sets in zip_longest(*parts, fillvalue=0)]
        yield numbered(merged)
        if len(fewest := recoloured(conflicts, merged)) < len(merged):
            yield numbered(fewest)


def conflicts_of(problem: Problem, grouping: str, order: list[int]) -> Conflicts:
    """For each of these effects, the places of those that this kind of group cannot hold beside it."""
    return (_commuting_conflicts if grouping == COMMUTING else _qubit_wise_conflicts)(problem, order)


def _first(effects: int) -> int:
    return effects & -effects


def _place(effect: Effect) -> tuple[list[int], tuple[tuple[int, str], ...]]:
    """Terms on the same qubits follow each other, so that XX, YY and ZZ on a bond find one group."""
    return qubits_of(effect), effect.pauli.factors if effect.pauli else ()


def _fewest(conflicts: Conflicts, part: int, algebraic: bool) -> list[int]:
    best = first_fit(conflicts, part)
    if len(best) <= 2 or len(best) == part.bit_count():
        return best
    found: list[list[int] | None] = [best]
    if algebraic:
        found = [majorana_rounds(conflicts, part), unbiased_classes(conflicts, part, len(best)), best]
    if part.bit_count() <= _MOST_FOR_LARGEST_FIRST:
        found.append(largest_first(conflicts, part))
    return min(filter(None, found), key=len)


def _commuting_conflicts(problem: Problem, order: list[int]) -> Conflicts:
    paulis = [problem.effects[number].pauli for number in order]
    if all(paulis):
        return list(map(PauliTable.of(paulis).anticommuting, filter(None, paulis)))
    columns = np.array(order)
    return [packed(problem.commutators[number][columns] > 0) for number in order]


def _qubit_wise_conflicts(problem: Problem, order: list[int]) -> Conflicts:
    """Effects conflict where they ask different things of one qubit. One that is no Pauli shares nothing."""
    effects = [problem.effects[number] for number in order]
    table = PauliTable.of([effect.pauli for effect in effects])
    # For each qubit, the effects on it that are no Paulis.
    occupied: dict[int, int] = {}
    for place, effect in enumerate(effects):
        for qubit in () if effect.pauli else qubits_of(effect):
            occupied[qubit] = occupied.get(qubit, 0) | 1 << place
    conflicts = []
    for place, effect in enumerate(effects):
        found = table.clashing_on_a_qubit(effect.pauli) if effect.pauli else 0
        for qubit in qubits_of(effect) if occupied else ():
            found |= occupied.get(qubit, 0) & ~(1 << place)
            if not effect.pauli:
                found |= table.xs.get(qubit, 0) | table.zs.get(qubit, 0)
        conflicts.append(found)
    return conflicts
