"""Exact linear algebra on one copy."""

import numpy as np

from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.statevector import ComplexArray, evolve, state_of
from qasmshadow.ir.walk import inverse, placed, support
from qasmshadow.problem.problem import Effect, Problem
from qasmshadow.support.arrays import Integers

MAX_SIMULATED_QUBITS = 22
# Amplitude updates that take a few seconds.
QUICK_WORK = 2**28


def can_simulate(problem: Problem, steps: int = 0, work: int = QUICK_WORK) -> bool:
    """Whether the problem's state is known, and `fits_state_vector`."""
    return problem.has_known_state and fits_state_vector(problem.qubits, steps, work)


def fits_state_vector(qubits: int, steps: int = 0, work: int = QUICK_WORK) -> bool:
    """Whether a state vector fits in memory, and `steps` passes over it take at most `work` updates.

    A pass over a short vector costs as much as one over 2¹⁰ amplitudes, for Python's sake.

    >>> fits_state_vector(20, steps=100), fits_state_vector(20, steps=1000), fits_state_vector(30)
    (True, False, False)
    """
    return qubits <= MAX_SIMULATED_QUBITS and steps << max(qubits, 10) <= work


def copy_state(problem: Problem) -> ComplexArray:
    return state_of(problem.preparation, problem.qubits)


def project(effect: Effect, vectors: ComplexArray) -> ComplexArray:
    """The effect's projector applied to a state vector, or to each column of a matrix."""
    marked = evolve(vectors, effect.marker).reshape(2**effect.flag, 2, -1).copy()
    marked[:, 0] = 0
    return evolve(marked.reshape(vectors.shape), inverse(effect.marker))


def reflection(effect: Effect, vectors: ComplexArray) -> ComplexArray:
    """2M − I applied to each column. For a Pauli that is a signed permutation, quicker than its marker."""
    if effect.pauli is None:
        return np.ascontiguousarray(2 * project(effect, vectors) - vectors)
    sources, phases = signed_permutation(effect.pauli, len(vectors))
    moved = vectors.take(sources, axis=0)
    moved *= phases[:, None]
    return moved


def signed_permutation(pauli: Pauli, size: int) -> tuple[Integers, ComplexArray]:
    """For each row of a Pauli's matrix of this size, the column and the value of its one entry."""
    bits = {qubit: size >> qubit + 1 for qubit, _ in pauli.factors}
    flipped = sum(bits[qubit] for qubit, letter in pauli.factors if letter != "Z")
    signed = sum(bits[qubit] for qubit, letter in pauli.factors if letter != "X")
    sources = np.arange(size) ^ flipped
    phase = (1, 1j, -1, -1j)[(flipped & signed).bit_count() % 4]
    return sources, np.where(np.bitwise_count(sources & signed) & 1, -phase, phase)


def probability(effect: Effect, state: ComplexArray) -> float:
    """The chance that the effect holds in a state."""
    qubits = len(state).bit_length() - 1
    if effect.pauli is None:
        local = sorted({effect.flag, *support(effect.marker)})
        if 2 * len(local) < qubits:
            # A marker of many gates on few qubits is quicker to apply to their density matrix.
            amplitudes = np.moveaxis(state.reshape((2,) * qubits), local, range(len(local)))
            amplitudes = amplitudes.reshape(1 << len(local), -1)
            places = {qubit: place for place, qubit in enumerate(local)}
            moved = Effect(effect.name, placed(effect.marker, places), places[effect.flag])
            return min(max(float(project(moved, amplitudes @ amplitudes.conj().T).trace().real), 0.0), 1.0)
    return min(max(0.5 + float(np.vdot(state, reflection(effect, state[:, None])).real) / 2, 0.0), 1.0)


def effect_probabilities(problem: Problem) -> list[float]:
    state = copy_state(problem)
    return [probability(effect, state) for effect in problem.effects]


def exact_values(problem: Problem) -> list[float]:
    """The true value of each observable."""
    return list(problem.values_from(effect_probabilities(problem)).tolist())
