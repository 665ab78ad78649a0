"""Qiskit's circuits, states and operators as entries of a spec. Their qubit 0 stands on the right."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from qasmshadow.formats.qasm.exports import TROTTER
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

_RIGHT = {"first_qubit": "right"}


def state_entry(
    value: Any, place: str, inputs: Any, notes: list[str], opened: Collection[str] = ()
) -> dict[str, Any]:
    """`inputs` are for a circuit's parameters: by their own names, or as a list in their order.

    Those whose name or vector is in `opened` need no value.
    """
    from qiskit import QuantumCircuit
    from qiskit.quantum_info import DensityMatrix, StabilizerState, Statevector

    if isinstance(value, StabilizerState):
        value = value.clifford.to_circuit()
    if isinstance(value, QuantumCircuit):
        notes += [f"{place}: {note}" for note in _notes(value)]
        return _circuit_entry(value, inputs, place, opened)
    if isinstance(value, Statevector | DensityMatrix):
        key = "amplitudes" if isinstance(value, Statevector) else "density_matrix"
        return {key: value.data, **_RIGHT, **({"inputs": inputs} if len(inputs) else {})}
    raise InputError(
        f"{place}: Qiskit's {type(value).__name__} is not a state. "
        "Give a QuantumCircuit, Statevector, DensityMatrix or StabilizerState."
    )


def observable_list(value: Any) -> list[Any]:
    """A PauliList and the Estimator's ObservablesArray hold a value each. Any other operator is one."""
    from qiskit.primitives import ObservablesArray
    from qiskit.quantum_info import PauliList

    if isinstance(value, ObservablesArray):
        return list(value.sparse_observables_array().ravel())
    return list(value) if isinstance(value, PauliList) else [value]


def observable_entry(value: Any, place: str) -> dict[str, Any]:
    """An operator, or a state to take the overlap with."""
    from qiskit.quantum_info import (
        DensityMatrix,
        Operator,
        Pauli,
        SparseObservable,
        SparsePauliOp,
        Statevector,
    )

    if isinstance(value, Statevector):
        return {"overlap": state_entry(value, place, {}, [])}
    if isinstance(value, Operator | DensityMatrix):
        return {"matrix": value.data, **_RIGHT}
    if isinstance(value, Pauli):
        return {"name": value.to_label(), **observable_entry(SparsePauliOp(value), place)}
    if isinstance(value, SparseObservable):
        listed = value.to_sparse_list()
        if any(letters.strip("XYZ") for letters, _, _ in listed):
            terms = [
                (_dense(letters, qubits, value.num_qubits), weight) for letters, qubits, weight in listed
            ]
            return {"terms": terms, "projectors": True, **_RIGHT}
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


def _dense(letters: str, qubits: list[int], width: int) -> str:
    """With a letter for every qubit, so that the operator's width is checked against the state's."""
    on_qubit = dict(zip(qubits, letters, strict=True))
    return "".join(on_qubit.get(qubit, "I") for qubit in reversed(range(width)))


def _circuit_entry(circuit: Any, inputs: Any, place: str, opened: Collection[str]) -> dict[str, Any]:
    from qiskit import qasm3, transpile
    from qiskit.circuit import CONTROL_FLOW_OP_NAMES
    from qiskit.circuit.library import get_standard_gate_name_mapping

    # The exporter garbles gates that hold matrices or labels. Level 0 only writes them out.
    basis = [*get_standard_gate_name_mapping(), *CONTROL_FLOW_OP_NAMES]
    plain = transpile(_opened(circuit), basis_gates=basis, optimization_level=0, qubits_initially_zero=False)
    # Without constants, because the exporter rounds angles that are near a fraction of π.
    text = str(qasm3.dumps(plain, disable_constants=True))
    # It also renames parameters, but keeps their order.
    declared = re.findall(r"^input float\[64\] (\S+);", text, re.MULTILINE)
    exported = dict(zip((parameter.name for parameter in plain.parameters), declared, strict=True))
    values = _by_name(inputs, circuit.parameters, place)
    open_names = [
        p.name for p in circuit.parameters if p.name in opened or p.name.rpartition("[")[0] in opened
    ]
    for name in open_names:
        # A parameter that no gate is left to use still takes a value.
        if name not in exported:
            exported[name] = f"qs_unused_{len(exported)}"
            text += f"input float[64] {exported[name]};\n"
    input_names = {exported[name]: name for name in open_names}
    for name, written in exported.items():
        if (
            written not in input_names
            and name not in values
            and (written not in values or written in exported)
        ):
            raise InputError(
                f'{place}: the parameter {name} has no value. Give the state as {{"qasm": circuit, '
                f'"inputs": {{"{name}": …}}}}, list it in "parameters", or use assign_parameters.'
            )
    unused = {parameter.name for parameter in circuit.parameters} - exported.keys()
    bound = {exported.get(name, name): value for name, value in values.items() if name not in unused}
    entry = {"qasm": text, "inputs": bound, "input_names": input_names}
    return {key: value for key, value in entry.items() if value}


def _by_name(inputs: Any, parameters: Any, place: str) -> dict[str, Any]:
    if not isinstance(inputs, Mapping):
        if len(inputs) != len(parameters):
            raise InputError(
                f'{place}: "inputs" lists {len(inputs)} values for {len(parameters)} parameters.'
            )
        inputs = dict(zip(parameters, inputs, strict=True))
    values: dict[str, Any] = {}
    for key, value in inputs.items():
        name = getattr(key, "name", key)
        is_vector = getattr(value, "ndim", isinstance(value, list | tuple))
        values |= {f"{name}[{n}]": item for n, item in enumerate(value)} if is_vector else {name: value}
    return values


def _opened(circuit: Any) -> Any:
    """With the user's own gates written out: the transpiler would take one called "x" for Qiskit's."""
    from qiskit import QuantumCircuit
    from qiskit.circuit import AnnotatedOperation, ControlFlowOp

    # One register in the circuit's own order: the exporter would declare loose qubits first.
    plain = QuantumCircuit(circuit.num_qubits, circuit.num_clbits)
    plain.compose(circuit, inplace=True)
    opened = plain.copy_empty_like()
    for step in plain.data:
        operation = step.operation
        if _is_own(operation):
            opened.compose(_opened(operation.definition), step.qubits, step.clbits, inplace=True)
            continue
        if isinstance(operation, AnnotatedOperation) and _is_own(operation.base_op):
            operation = AnnotatedOperation(
                _opened(operation.base_op.definition).to_gate(), operation.modifiers
            )
        elif isinstance(operation, ControlFlowOp):
            operation = operation.replace_blocks(map(_opened, operation.blocks))
        opened.append(operation, step.qubits, step.clbits, copy=False)
    return opened


def _is_own(operation: Any) -> bool:
    from qiskit.circuit import ControlledGate, Gate, Instruction

    return type(operation) in (Gate, Instruction, ControlledGate) and operation.definition is not None


def _notes(circuit: Any) -> Iterator[str]:
    if circuit.layout is not None:
        ends = circuit.layout.final_index_layout()
        if ends != list(range(len(ends))):
            yield (
                f"the transpiler's layout has moved the qubits 0, 1, … to {excerpt(ends)}, and observables "
                "act on these. Move them too with operator.apply_layout(circuit.layout)."
            )
    if any(_is_split(step.operation) for step in circuit.data):
        yield TROTTER


def _is_split(operation: Any) -> bool:
    """Whether it holds an evolution whose terms do not all commute."""
    from qiskit.circuit.library import PauliEvolutionGate
    from qiskit.quantum_info import SparsePauliOp
    from qiskit.synthesis import MatrixExponential

    if isinstance(operation, PauliEvolutionGate):
        parts = operation.operator if isinstance(operation.operator, list) else [operation.operator]
        paulis = SparsePauliOp.sum(
            [
                part if isinstance(part, SparsePauliOp) else SparsePauliOp.from_sparse_observable(part)
                for part in parts
            ]
        ).paulis
        is_exact = isinstance(operation.synthesis, MatrixExponential)
        return not is_exact and len(paulis.commutes_with_all(paulis)) < len(paulis)
    if base := getattr(operation, "base_op", None) or getattr(operation, "base_gate", None):
        return _is_split(base)
    inner = [operation.definition] if _is_own(operation) else getattr(operation, "blocks", ())
    return any(_is_split(step.operation) for block in inner for step in block.data)
