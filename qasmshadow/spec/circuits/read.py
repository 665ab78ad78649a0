"""From OpenQASM text to a circuit in the IR's gate set."""

from collections.abc import Mapping
from typing import Any

from qasmshadow.ir.gates import GATES
from qasmshadow.ir.nodes import Gate
from qasmshadow.spec.forms import UserCircuit


def read_circuit(text: str, place: str, inputs: Mapping[str, Any]) -> UserCircuit:
    from qiskit import QuantumCircuit, qasm3, transpile

    circuit = QuantumCircuit.from_qasm_str(text) if "OPENQASM 2" in text else qasm3.loads(text)
    circuit.remove_final_measurements()
    circuit = transpile(circuit, basis_gates=list(GATES), optimization_level=0)
    gates = [
        Gate(step.name, tuple(circuit.find_bit(qubit).index for qubit in step.qubits), *step.params)
        for step in circuit.data
        if step.name != "barrier"
    ]
    return UserCircuit(circuit.num_qubits, tuple(gates))
