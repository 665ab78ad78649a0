"""Exact linear algebra on one copy."""

import numpy as np

from qasmshadow.ir.statevector import ComplexArray, evolve, state_of
from qasmshadow.ir.walk import inverse
from qasmshadow.problem.problem import Effect, Problem

MAX_SIMULATED_QUBITS = 22


def can_simulate(problem: Problem) -> bool:
    return problem.qubits <= MAX_SIMULATED_QUBITS


def copy_state(problem: Problem) -> ComplexArray:
    return state_of(problem.preparation, problem.qubits)


def project(effect: Effect, vectors: ComplexArray) -> ComplexArray:
    """The effect's projector applied to a state vector, or to each column of a matrix."""
    marked = evolve(vectors, effect.marker).reshape(2**effect.flag, 2, -1).copy()
    marked[:, 0] = 0
    return evolve(marked.reshape(vectors.shape), inverse(effect.marker))


def effect_probabilities(problem: Problem) -> list[float]:
    state = copy_state(problem)
    return [float(np.vdot(state, project(effect, state)).real) for effect in problem.effects]


def exact_values(problem: Problem) -> list[float]:
    """The true value of each observable."""
    probabilities = effect_probabilities(problem)
    return [
        observable.offset + sum(weight * probabilities[effect] for effect, weight in observable.weights)
        for observable in problem.observables
    ]
