"""Qiskit's circuits, states and operators as entries of a spec. Their qubit 0 stands on the right."""

from typing import Any

from qasmshadow.support.errors import InputError

_RIGHT = {"first_qubit": "right"}


def state_entry(value: Any, place: str) -> dict[str, Any]:
    from qiskit import QuantumCircuit
    from qiskit.quantum_info import DensityMatrix, StabilizerState, Statevector

    if isinstance(value, Statevector):
        return {"amplitudes": value.data, **_RIGHT}
    if isinstance(value, DensityMatrix):
        return {"density_matrix": value.data, **_RIGHT}
    if isinstance(value, StabilizerState):
        value = value.clifford.to_circuit()
    if isinstance(value, QuantumCircuit):
        return {"qasm": _qasm(value, place)}
    raise InputError(
        f"{place}: Qiskit's {type(value).__name__} is not a state. "
        "Give a QuantumCircuit, Statevector, DensityMatrix or StabilizerState."
    )


def observable_list(value: Any) -> list[Any]:
    from qiskit.quantum_info import PauliList

    return list(value) if isinstance(value, PauliList) else [value]


def observable_entry(value: Any, place: str) -> dict[str, Any]:
    from qiskit.quantum_info import (
        DensityMatrix,
        Operator,
        Pauli,
        SparseObservable,
        SparsePauliOp,
        Statevector,
    )

    if isinstance(value, Statevector):
        return {"overlap": state_entry(value, place)}
    if isinstance(value, Operator | DensityMatrix):
        return {"matrix": value.data, **_RIGHT}
    if isinstance(value, Pauli):
        return {"name": value.to_label(), **observable_entry(SparsePauliOp(value), place)}
    if isinstance(value, SparseObservable):
        value = SparsePauliOp.from_sparse_observable(value)
    if not isinstance(value, SparsePauliOp):
        raise InputError(
            f"{place}: Qiskit's {type(value).__name__} is not an observable. "
            "Give a SparsePauliOp, SparseObservable, Pauli, Operator or Statevector."
        )
    if value.parameters:
        raise InputError(f"{place}: the operator has unbound parameters. Use assign_parameters first.")
    terms = [(label, complex(weight)) for label, weight in value.to_list()]
    is_one_pauli = len(terms) == 1 and terms[0][1] == 1
    return {"pauli": terms[0][0], **_RIGHT} if is_one_pauli else {"terms": terms, **_RIGHT}


def _qasm(circuit: Any, place: str) -> str:
    from qiskit import QuantumCircuit, qasm3, transpile
    from qiskit.circuit import CONTROL_FLOW_OP_NAMES
    from qiskit.circuit.library import get_standard_gate_name_mapping
    from qiskit.exceptions import QiskitError

    # One register in the circuit's own order: the exporter would declare loose qubits first.
    plain = QuantumCircuit(circuit.num_qubits, circuit.num_clbits)
    try:
        plain.compose(circuit, inplace=True)
        # The exporter garbles gates that hold matrices or labels. Level 0 only writes them out.
        basis = [*get_standard_gate_name_mapping(), *CONTROL_FLOW_OP_NAMES]
        plain = transpile(plain, basis_gates=basis, optimization_level=0, qubits_initially_zero=False)
        # Without constants, because the exporter rounds angles that are near a fraction of π.
        return str(qasm3.dumps(plain, disable_constants=True))
    except QiskitError as error:
        raise InputError(
            f"{place}: Qiskit cannot write this circuit as OpenQASM ({error.message})."
        ) from None
