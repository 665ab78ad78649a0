"""The circuit that prepares one copy."""

import numpy as np

from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.synthesis import prepare_amplitudes
from qasmshadow.spec.forms import State, UserCircuit


def preparation_of(state: State) -> tuple[Circuit, int]:
    """The gates, and their width. A mixed state is purified on as few further qubits as its rank allows."""
    if isinstance(state, UserCircuit):
        return state.gates, state.qubits
    rank = state.columns.shape[1]
    extra = (rank - 1).bit_length()
    amplitudes = np.pad(state.columns, ((0, 0), (0, 2**extra - rank))).ravel().tolist()
    return prepare_amplitudes(amplitudes, range(state.qubits + extra)), state.qubits + extra
