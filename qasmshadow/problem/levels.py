"""What a weighted sum of effects does in a state of one copy: its variance, and the law of its levels."""

from collections.abc import Iterator, Sequence

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.problem.one_copy import QUICK_WORK, can_simulate, copy_state, reflection
from qasmshadow.problem.problem import Effect, Problem
from qasmshadow.support.arrays import Floats
from qasmshadow.support.errors import InputError


def level_laws(
    terms: Sequence[tuple[Effect, float]], states: ComplexArray, nodes: int
) -> tuple[Floats, Floats]:
    """For each column, levels of Σ weight·M and their chances, by Lanczos's method.

    The first 2·nodes − 1 moments are exact, and so is the whole law in a state on no more levels than that.
    """
    matrix = np.zeros((states.shape[1], nodes, nodes))
    previous, current, coupling = np.zeros_like(states), states, np.zeros(states.shape[1])
    floor = 1e-7 * sum(abs(weight) for _, weight in terms)
    for node in range(nodes):
        moved = -coupling * previous
        for effect, weight in terms:
            moved += weight / 2 * reflection(effect, current)
        matrix[:, node, node] = np.einsum("ij,ij->j", current.conj(), moved).real
        moved -= matrix[:, node, node] * current
        coupling = np.linalg.norm(moved, axis=0)
        coupling[coupling < floor] = 0
        if node + 1 == nodes or not coupling.any():
            break
        matrix[:, node + 1, node] = coupling
        previous, current = current, moved / np.where(coupling > 0, coupling, np.inf)
    levels, vectors = np.linalg.eigh(matrix)
    chances = vectors[:, 0] ** 2
    return levels + sum(weight for _, weight in terms) / 2, chances / chances.sum(axis=1, keepdims=True)


def require_promises_kept(problem: Problem) -> None:
    """Refuse a sum of Paulis whose variance in the spec's own state is above its promise."""
    if broken := next(_broken_promises(problem), None):
        raise InputError(f"variance: {broken}. Promise at least that, or leave the promise out.")


def promise_notes(problem: Problem) -> tuple[str, ...]:
    """A warning of the same, where that is quick to tell. A machine's state may differ from the spec's."""
    terms = sum(len(one.weights) for one in problem.observables if one.variance is not None)
    steps = len(problem.preparation) + terms * problem.qubits
    broken = next(_broken_promises(problem), None) if can_simulate(problem, steps, QUICK_WORK // 2) else None
    remedy = (
        "An interval that rests on the promise can miss. Promise at least that, or leave the promise out."
    )
    return (f"variance: {broken}. {remedy}",) if broken else ()


def _broken_promises(problem: Problem) -> Iterator[str]:
    promised = [one for one in problem.observables if one.variance is not None and one.weights]
    state = copy_state(problem)[:, None] if promised and can_simulate(problem) else None
    for observable in promised:
        terms = [(problem.effects[effect], weight) for effect, weight in observable.weights]
        if state is None or observable.variance is None or not all(effect.pauli for effect, _ in terms):
            continue
        (levels,), (chances,) = level_laws(terms, state, 2)
        variance = float(chances @ (levels - chances @ levels) ** 2)
        if variance > observable.variance * (1 + 1e-9) + 1e-13 * (observable.high - observable.low) ** 2:
            yield (
                f"{observable.name!r} promises at most {observable.variance:g}, and has "
                f"{variance:.6g} in this state"
            )
