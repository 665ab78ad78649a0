"""PennyLane's tapes and operators as entries of a spec. Wires keep their numbers."""

import math
from collections.abc import Iterator
from itertools import chain, combinations, product
from typing import Any

import numpy as np

from qasmshadow.ir.unitaries import synthesise
from qasmshadow.spec.objects import fermions
from qasmshadow.spec.objects.paulis import Factors, circuit_width, decomposed, qubit_number, sum_entry
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_MATRIX_QUBITS, MAX_TERMS


def observable_entry(value: Any, place: str) -> dict[str, Any] | None:
    """Paulis stay Paulis. Any other operator is one matrix if it is small, and else is read term by term."""
    import pennylane as qml

    if isinstance(value, qml.fermi.FermiWord | qml.fermi.FermiSentence):
        return fermions.pennylane_entry(value, place)
    if not isinstance(value, qml.operation.Operator | qml.pauli.PauliWord | qml.pauli.PauliSentence):
        return None
    if value.pauli_rep is not None or len(value.wires) > MAX_MATRIX_QUBITS:
        return sum_entry(_terms(value, place), place)
    qubits = [qubit_number(wire, place) for wire in value.wires]
    return {"matrix": qml.matrix(value, wire_order=value.wires), "qubits": qubits, "first_qubit": "left"}


def _terms(operator: Any, place: str) -> list[tuple[Factors, Any]]:
    import pennylane as qml

    if (sentence := operator.pauli_rep) is not None:
        return [(word.items(), weight) for word, weight in sentence.items()]
    if isinstance(operator, qml.ops.SProd):
        return [(factors, operator.scalar * weight) for factors, weight in _terms(operator.base, place)]
    if isinstance(operator, qml.ops.Sum):
        return list(chain.from_iterable(_terms(summand, place) for summand in operator.operands))
    if isinstance(operator, qml.Projector) and len(operator.data[0]) == len(operator.wires):
        bits = [str(int(bit)) for bit in operator.data[0]]
        return [(list(zip(operator.wires, bits, strict=True)), 1)]
    if isinstance(operator, qml.ops.Prod) and len(operator.overlapping_ops) > 1:
        blocks = [qml.prod(*block) if len(block) > 1 else block[0] for block in operator.overlapping_ops]
        return _tensor_product([_terms(block, place) for block in blocks], place)
    if len(operator.wires) > MAX_MATRIX_QUBITS:
        raise InputError(
            f"{place}: this {operator.name} acts on {len(operator.wires)} wires. Write it as a sum or "
            f"product of Paulis, basis-state projectors and operators on at most {MAX_MATRIX_QUBITS} wires."
        )
    return decomposed(qml.matrix(operator, wire_order=operator.wires), operator.wires)


def _tensor_product(sums: list[list[tuple[Factors, Any]]], place: str) -> list[tuple[Factors, Any]]:
    if math.prod(map(len, sums)) > MAX_TERMS:
        raise InputError(f"{place}: as Paulis, it has more terms than the limit of {MAX_TERMS:,}.")
    terms: list[tuple[Factors, Any]] = []
    for choice in product(*sums):
        factors, weights = zip(*choice, strict=True)
        terms.append((list(chain(*factors)), math.prod(weights)))
    return terms


def state_entry(value: Any, place: str) -> dict[str, Any] | None:
    """A tape without its measurements."""
    import pennylane as qml

    if isinstance(value, qml.QNode):
        raise InputError(f"{place}: give the QNode's tape, qml.workflow.construct_tape(qnode)(*arguments).")
    if not isinstance(value, qml.tape.QuantumScript):
        return None
    wires = range(circuit_width(value.wires, place))
    # Identities make the exporter declare every wire. Without measurements, it adds no basis change.
    with qml.QueuingManager.stop_recording():
        operations = [qml.Identity(wire) for wire in wires]
        for operation in value.operations:
            operations += _exportable(operation, place)
    gates = qml.tape.QuantumScript(operations)
    return {"qasm": qml.to_openqasm(gates, wires=qml.wires.Wires(wires), rotations=False, measure_all=False)}


def _exportable(operation: Any, place: str) -> Iterator[Any]:
    """The operation, with each evolution under a sum replaced by exact gates. The exporter has none."""
    import pennylane as qml

    core = operation
    while isinstance(core, qml.ops.op_math.SymbolicOp) and not isinstance(core, qml.ops.Exp):
        core = core.base
    if isinstance(operation, qml.ops.Prod):
        for factor in reversed(operation.operands):
            yield from _exportable(factor, place)
    elif not isinstance(core, qml.ops.Exp) or core.has_decomposition:
        yield operation
    elif core is operation and _has_commuting_terms(core.base):
        for word, weight in core.base.pauli_rep.items():
            if word:
                yield qml.exp(word.operation(), core.coeff * weight)
    elif len(operation.wires) <= MAX_MATRIX_QUBITS:
        yield from _synthesised(operation, place)
    else:
        raise InputError(
            f"{place}: an evolution on {len(operation.wires)} wires has no exact circuit here, as the limit "
            f"is {MAX_MATRIX_QUBITS}. Write it in Trotter steps, with qml.TrotterProduct."
        )


def _has_commuting_terms(operator: Any) -> bool:
    words = operator.pauli_rep
    return words is not None and all(first.commutes_with(second) for first, second in combinations(words, 2))


def _synthesised(operation: Any, place: str) -> Iterator[Any]:
    import pennylane as qml

    matrix = np.asarray(qml.matrix(operation, wire_order=operation.wires), complex)
    if not np.allclose(matrix @ matrix.conj().T, np.eye(len(matrix)), rtol=0, atol=1e-9):
        raise InputError(f"{place}: this {operation.name} is not unitary. Evolve for a real time.")
    kinds = {"rx": qml.RX, "ry": qml.RY, "rz": qml.RZ, "cx": qml.CNOT, "cz": qml.CZ, "h": qml.Hadamard}
    for step in synthesise(matrix, [int(wire) for wire in operation.wires]):
        angles = () if step.angle is None else (step.angle,)
        yield kinds[step.name](*angles, wires=step.qubits)
