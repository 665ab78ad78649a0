"""The states that a qubit of an adder passes through, and the phases that gates give them.

A state is known by its Bloch vector. Phases are whole multiples of π/8.
"""

import cmath
import math
from functools import cache

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.verify.adders.events import Letter, X, Y, Z
from qasmshadow.verify.verdicts import NotProved

State = tuple[float, float, float]
PHASE_BITS = 4
HALF_TURN = 8

_PAULIS = {X: np.array([[0, 1], [1, 0]]), Y: np.array([[0, -1j], [1j, 0]]), Z: np.diag([1, -1])}
_VECTORS: dict[State, ComplexArray] = {}


def expectation(state: State, letter: Letter) -> float:
    return state[abs(letter) - 1] * (1 if letter > 0 else -1)


@cache
def eigenstate(letter: Letter) -> State:
    """The one in which the letter is +1."""
    projector = np.eye(2) + _matrix(letter)
    return _state_of(projector[:, int(letter == -Z)])


def vector_of(state: State) -> ComplexArray:
    """With the first amplitude that is not 0 real and positive."""
    return _VECTORS[state]


@cache
def flipped(state: State, letter: Letter) -> tuple[State, int]:
    """The state and its phase after this Pauli."""
    return _with_phase(_matrix(letter) @ vector_of(state))


@cache
def rotated(state: State, letter: Letter, eighths: int) -> tuple[State, int]:
    """The state and its phase after a rotation by so many eighths of a turn."""
    half, vector = eighths * math.pi / 8, vector_of(state)
    return _with_phase(math.cos(half) * vector - 1j * math.sin(half) * (_matrix(letter) @ vector))


@cache
def phase_of_outcome(state: State, letter: Letter) -> int:
    """The phase with which a measurement leaves `state` as the letter's `eigenstate`."""
    return _in_units(complex(np.vdot(vector_of(eigenstate(letter)), vector_of(state))))


def _matrix(letter: Letter) -> ComplexArray:
    return np.asarray(_PAULIS[abs(letter)] * (1 if letter > 0 else -1), complex)


def _state_of(vector: ComplexArray) -> State:
    vector = np.asarray(vector / np.linalg.norm(vector), complex)
    x, y, z = (round(float(np.vdot(vector, pauli @ vector).real), 9) for pauli in _PAULIS.values())
    leading = vector[int(z == -1)]
    _VECTORS.setdefault((x, y, z), vector * abs(leading) / leading)
    return x, y, z


def _with_phase(vector: ComplexArray) -> tuple[State, int]:
    state = _state_of(vector)
    return state, _in_units(complex(np.vdot(vector_of(state), vector)))


def _in_units(amplitude: complex) -> int:
    units = cmath.phase(amplitude) / math.pi * HALF_TURN
    if abs(units - round(units)) > 1e-9:
        raise NotProved("this takes a qubit of an adder to a state that no Toffoli gate passes through.")
    return round(units) % (1 << PHASE_BITS)
