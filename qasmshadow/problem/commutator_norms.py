"""Computes ‖[A, B]‖ for effects of any form: exactly where that is affordable, else as 1/2."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.pauli.bit_sets import unpacked
from qasmshadow.problem.commutators import Commutators, PauliCommutators, Tabulated
from qasmshadow.problem.one_copy import project
from qasmshadow.problem.paulis import pauli_effect
from qasmshadow.problem.subspaces import Subspace, widened
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_TABULATED_EFFECTS

# Multiplications for the whole table: a few seconds. Each call into NumPy counts as _CALL of them.
_BUDGET = 6 * 10**9
_CALL = 10**5
_MAX_ENTRIES = 2**23
# Bounds are rounded up to this grid, so that they are the same on every machine.
_STEPS = 10**4


@dataclass(frozen=True, eq=False)
class _Stack:
    """The effects that have the same qubits and rank, so that they can be handled at once."""

    numbers: list[int]
    qubits: tuple[int, ...]
    bases: ComplexArray


def commutator_bounds(projectors: Sequence[Pauli | Subspace]) -> Commutators:
    """The bounds for these effects, in order."""
    paulis = {number: pauli for number, pauli in enumerate(projectors) if isinstance(pauli, Pauli)}
    among_paulis = PauliCommutators(list(paulis.values()))
    if len(paulis) == len(projectors):
        return among_paulis
    if len(projectors) > MAX_TABULATED_EFFECTS:
        raise InputError(
            f"found {len(projectors):,} different effects, and the limit is {MAX_TABULATED_EFFECTS:,} unless "
            "all are Paulis. Put the others into a spec of their own."
        )
    table = _Table(projectors)
    table.bounds[np.ix_(list(paulis), list(paulis))] = unpacked(among_paulis.clashes, len(paulis)) / 2
    stacks = _stacks(projectors)
    for first, second in combinations_with_replacement(stacks, 2):
        if table.budget < _CALL:
            break
        table.compare(first, second)
    for stack in stacks:
        table.compare_with_paulis(stack, paulis)
    np.fill_diagonal(table.bounds, 0)
    return Tabulated(table.bounds)


class _Table:
    def __init__(self, projectors: Sequence[Pauli | Subspace]) -> None:
        """Starts from 1/2 for effects that share a qubit, and 0 for the rest."""
        supports = [[q for q, _ in p.factors] if isinstance(p, Pauli) else list(p.qubits) for p in projectors]
        acts = np.zeros((len(supports), max(map(max, supports)) + 1), np.float32)
        for row, qubits in enumerate(supports):
            acts[row, qubits] = 1
        self.bounds = np.where(acts @ acts.T > 0, 0.5, 0.0)
        self.budget = _BUDGET

    def compare(self, first: _Stack, second: _Stack) -> None:
        qubits = sorted({*first.qubits, *second.qubits})
        if len(qubits) == len(first.qubits) + len(second.qubits):
            return
        rank = max(stack.bases.shape[2] << (len(qubits) - len(stack.qubits)) for stack in (first, second))
        entries = rank << len(qubits)
        work = len(first.numbers) * (_CALL + len(second.numbers) * entries * (rank + 8))
        if entries * max(len(first.numbers), len(second.numbers)) > _MAX_ENTRIES or not self._afford(work):
            return
        own, others = (widened(stack.bases, stack.qubits, qubits) for stack in (first, second))
        for place, (number, basis) in enumerate(zip(first.numbers, own, strict=True)):
            end = place if first is second else None
            images = basis @ (basis.conj().T @ others[:end])
            self._set([number], second.numbers[:end], _leaks(others[:end], images))

    def compare_with_paulis(self, stack: _Stack, paulis: dict[int, Pauli]) -> None:
        # A Pauli's factors on other qubits do not change the norm.
        place = {qubit: number for number, qubit in enumerate(stack.qubits)}
        parts = defaultdict(list)
        for number, pauli in paulis.items():
            if factors := sorted((place[qubit], letter) for qubit, letter in pauli.factors if qubit in place):
                parts[Pauli(tuple(factors))].append(number)
        for part, numbers in parts.items():
            marker = pauli_effect(part)
            steps = len(marker.marker)
            if self._afford(steps * _CALL + stack.bases.size * (stack.bases.shape[2] + 8 * steps)):
                images = project(marker, stack.bases.swapaxes(0, 1)).swapaxes(0, 1)
                self._set(numbers, stack.numbers, _leaks(stack.bases, images))

    def _afford(self, work: int) -> bool:
        affordable = work <= self.budget
        self.budget -= work * affordable
        return affordable

    def _set(self, rows: list[int], columns: list[int], norms: NDArray[np.float64]) -> None:
        # What is left of an exact zero, about 1e-15, rounds to zero.
        bounds = np.minimum(np.ceil(norms * _STEPS - 1e-8).clip(0) / _STEPS, 0.5) + 0.0
        self.bounds[np.ix_(rows, columns)] = bounds
        self.bounds[np.ix_(columns, rows)] = bounds[:, None]


def _leaks(bases: ComplexArray, images: ComplexArray) -> NDArray[np.float64]:
    """‖[A, B]‖ = ‖(I − A)·B·A‖, from a basis of each A's range and its image under B."""
    outside = images - bases @ (bases.conj().swapaxes(1, 2) @ images)
    squares = np.linalg.eigvalsh(outside.conj().swapaxes(1, 2) @ outside)[:, -1]
    return np.asarray(np.sqrt(squares.clip(0)))


def _stacks(projectors: Sequence[Pauli | Subspace]) -> list[_Stack]:
    alike: defaultdict[tuple[tuple[int, ...], int], dict[int, ComplexArray]] = defaultdict(dict)
    for number, subspace in enumerate(projectors):
        if isinstance(subspace, Subspace) and subspace.basis is not None:
            alike[subspace.qubits, subspace.basis.shape[1]][number] = subspace.basis
    return [_Stack(list(bases), qubits, np.array([*bases.values()])) for (qubits, _), bases in alike.items()]
