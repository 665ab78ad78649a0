"""States and observables once they are read and checked. In arrays, qubit 0 is the most significant bit."""

import math
from dataclasses import dataclass

from qasmshadow.formats.qasm.read import UserCircuit as UserCircuit
from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.statevector import ComplexArray, can_afford, state_of


@dataclass(frozen=True, eq=False)
class StateArray:
    """The state `columns @ columns†`, with as few columns as its rank: one, if it is pure."""

    columns: ComplexArray

    @property
    def qubits(self) -> int:
        return len(self.columns).bit_length() - 1


State = UserCircuit | StateArray


def vector_of(state: State) -> ComplexArray | None:
    """A pure state's amplitudes, unless they would take long to find."""
    if isinstance(state, StateArray):
        return state.columns[:, 0]
    return state_of(state.gates, state.qubits) if can_afford(len(state.gates), state.qubits) else None


@dataclass(frozen=True, eq=False)
class PauliSum:
    name: str
    terms: tuple[tuple[Pauli, float], ...]
    # Of its eigenvalues, where more is known than the weights show.
    limits: tuple[float, float] = (-math.inf, math.inf)


@dataclass(frozen=True, eq=False)
class MarkerCircuit:
    """The chance that `flag` reads 1 after the gates. Qubits beyond the state's are work qubits."""

    name: str
    gates: Circuit
    flag: int


@dataclass(frozen=True, eq=False)
class Overlap:
    """The overlap with a pure state, whose qubit i is the measured state's `qubits[i]`."""

    name: str
    state: State
    qubits: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Hermitian:
    """A matrix whose qubit i is the measured state's `qubits[i]`."""

    name: str
    matrix: ComplexArray
    qubits: tuple[int, ...]


ObservableForm = PauliSum | MarkerCircuit | Overlap | Hermitian
