"""An asymmetric open state with observables that do not commute, and its exact values from Qiskit."""

from qiskit import QuantumCircuit
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.quantum_info import Pauli, Statevector

STATE = """OPENQASM 3; include "stdgates.inc"; input float theta; input float phi; qubit[2] q;
ry(theta) q[0]; rx(0.4) q[1]; crx(2 * phi - 0.3) q[0], q[1]; rz(theta - phi / 2) q[0];"""
SPEC = {
    "state": {"qasm": STATE},
    "parameters": ["theta", "phi"],
    "observables": ["Z0", "X0 Z1", "Y1"],
    "epsilon": 0.2,
}
POINT = {"theta": 0.9, "phi": -3.7}
LINE = GenericBackendV2(
    12, ["rz", "sx", "x", "cz"], coupling_map=[[n, n + 1] for n in range(11)], seed=1
).target


def true_values(point):
    theta, phi = point["theta"], point["phi"]
    circuit = QuantumCircuit(2)
    circuit.ry(theta, 0)
    circuit.rx(0.4, 1)
    circuit.crx(2 * phi - 0.3, 0, 1)
    circuit.rz(theta - phi / 2, 0)
    return [Statevector(circuit).expectation_value(Pauli(label)).real for label in ("IZ", "ZX", "YI")]


def covers(result, point):
    return all(
        e.low <= value <= e.high for e, value in zip(result.estimates, true_values(point), strict=True)
    )
