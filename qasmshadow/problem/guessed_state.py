"""Working out the state that a plan is made for, as a sparse state."""

import numpy as np

from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.statevector import state_of
from qasmshadow.problem.cisd import cisd, lowest_determinant
from qasmshadow.problem.one_copy import QUICK_WORK, fits_state_vector
from qasmshadow.problem.planning_state import PlanningState
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.sparse_state import SparseState, Strings
from qasmshadow.spec.forms import StateArray, UserCircuit
from qasmshadow.support.errors import InputError
from qasmshadow.support.notes import Information

# Gates times amplitudes that a simulation of a named state may take: half a minute.
_NAMED_WORK = 2**31
# A step on a sparse state takes about as long as this many on a dense one.
_SPARSE_COST = 64
# A dense state of so many qubits is simulated in no time.
_FEW_QUBITS = 14


def guessed_state(problem: Problem) -> tuple[SparseState | None, tuple[str, ...]]:
    """The planning state, or else the problem's own, on the copy's qubits and maybe more. Then notes.

    It is None if the state is unknown or too large to simulate.
    """
    planning = problem.planning_state
    if planning is None:
        if not problem.has_known_state:
            return None, ()
        return _simulated(problem.preparation, problem.qubits, QUICK_WORK), ()
    form = planning.form
    if isinstance(form, StateArray):
        rank = form.columns.shape[1]
        columns = np.pad(form.columns, ((0, 0), (0, 2 ** (rank - 1).bit_length() - rank)))
        state: SparseState | None = SparseState.of_vector(columns.ravel())
    elif isinstance(form, UserCircuit):
        state = _simulated(form.gates, form.qubits, _NAMED_WORK)
    else:
        return _by_name(problem, planning)
    if state is None:
        return None, ()
    # Qubits that the copy lacks go after its work qubits, and are left out where they are always 0.
    others = np.delete(state.bits, planning.held, axis=1)
    work = np.zeros((len(others), problem.qubits - len(planning.held)), np.uint8)
    bits = np.hstack([state.bits[:, planning.held], work, others[:, others.any(axis=0)]])
    return SparseState(bits, state.amplitudes), ()


def _simulated(circuit: Circuit, qubits: int, work: int) -> SparseState | None:
    dense_work = len(circuit) << qubits
    if not fits_state_vector(qubits, len(circuit), work):
        return SparseState.of_circuit(circuit, qubits, work // _SPARSE_COST)
    sparse = (
        None if qubits <= _FEW_QUBITS else SparseState.of_circuit(circuit, qubits, dense_work // _SPARSE_COST)
    )
    return sparse or SparseState.of_vector(state_of(circuit, qubits))


def _by_name(problem: Problem, planning: PlanningState) -> tuple[SparseState, tuple[str, ...]]:
    """The Hamiltonian is taken to be the observable with the most terms."""
    hamiltonian = max(problem.observables, key=lambda observable: len(observable.weights))
    paulis = [problem.effects[effect].pauli for effect, _ in hamiltonian.weights]
    if not all(paulis) and (planning.form == "cisd" or not planning.reference):
        raise InputError(
            f'planning_state: "{planning.form}" needs a Hamiltonian, and no observable is a sum of Paulis. '
            "Give a state, or leave the key out."
        )
    strings = Strings.of(paulis, problem.qubits)
    coefficients = np.array([weight for _, weight in hamiltonian.weights])
    notes: tuple[str, ...] = ()
    if planning.reference:
        reference = np.zeros(problem.qubits, np.uint8)
        reference[: len(planning.held)] = [int(planning.reference[qubit]) for qubit in planning.held]
    else:
        reference = lowest_determinant(strings, coefficients)
        reference[len(planning.held) :] = 0
        ones = ", ".join(str(planning.held[place]) for place in np.flatnonzero(reference)) or "none"
        note = (
            "planning_state: the spec does not settle the Hartree–Fock state, so the lowest basis state that "
            f'was found stands for it. Its qubits at 1 are: {ones}. To settle it, add "electrons".'
        )
        notes = (Information(note),)
    if planning.form == "cisd":
        return cisd(strings, coefficients, reference), notes
    return SparseState(reference[None], np.ones(1, complex)), notes
