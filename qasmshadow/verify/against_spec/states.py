"""Whether a program prepares the spec's state."""

import math
from collections.abc import Sequence

import numpy as np

from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.statevector import state_of
from qasmshadow.ir.walk import inverse, placed, support
from qasmshadow.spec.forms import State, StateArray
from qasmshadow.verify.against_spec.simulation import chances_of_one, fits_state_vector, vector_chances
from qasmshadow.verify.verdicts import Differs, NotProved

# Of the trace distance. It lets pass amplitudes and angles that were written with seven digits.
STATE_TOLERANCE = 1e-6


def require_state(preparation: Circuit, state: State, places: Sequence[int]) -> None:
    """The spec's qubit q is the copy's `places[q]`. The copy's other qubits are traced out."""
    if isinstance(state, StateArray):
        distance = _distance_from_array(preparation, state, places)
    else:
        # The states are equal if undoing the spec's circuit leaves all of its qubits in |0⟩.
        undone = preparation + placed(inverse(state.gates), places)
        distance = min(math.sqrt(chances_of_one(undone, places).sum()), 1)
    if distance > STATE_TOLERANCE:
        raise Differs(f"the state that is prepared is not the spec's: they are about {distance:.2g} apart.")


def excited_qubits(state: State) -> set[int]:
    """Those that are not in |0⟩."""
    qubits = range(state.qubits)
    if isinstance(state, StateArray):
        chances = vector_chances(state.columns, qubits)
    else:
        chances = chances_of_one(state.gates, qubits).tolist()
    return {qubit for qubit in qubits if chances[qubit] > STATE_TOLERANCE**2}


def _distance_from_array(preparation: Circuit, state: StateArray, places: Sequence[int]) -> float:
    order = [*places, *sorted(set(support(preparation)) - set(places))]
    if not fits_state_vector(len(preparation), len(order)):
        raise NotProved(f"a preparation on {len(order)} qubits is too large to compare with an array.")
    circuit = placed(preparation, {qubit: place for place, qubit in enumerate(order)})
    prepared = state_of(circuit, len(order)).reshape(len(state.columns), -1)
    # Both density matrices, in a basis of the space that they span.
    both = np.linalg.qr(np.hstack([prepared, state.columns]), mode="r")
    found, wanted = np.hsplit(both, [prepared.shape[1]])
    return float(np.abs(np.linalg.eigvalsh(found @ found.conj().T - wanted @ wanted.conj().T)).sum() / 2)
