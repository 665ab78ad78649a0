"""Circuits, and their exact noisy distributions on IBM's stock noise models, for the mitigation scripts.

The noise is that of `AerSimulator.from_backend`, cut down to the qubits in use. Each program's distribution
comes from one density matrix, and runs are then drawn from it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.transpiler import Target
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel
from qiskit_aer.noise.device import basic_device_gate_errors, basic_device_readout_errors

import qasmshadow
from qasmshadow.data.estimates import estimate
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.counting import qubits_in_use
from qasmshadow.ir.nodes import Gate, Measure, Program
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.problem.one_copy import exact_values

ALL_THREE = ["readout", "twirl", "extrapolate"]
STANDARD_GATES = get_standard_gate_name_mapping()


def spec_of(qubits: int, gates: Sequence[str], observables: Sequence[Any]) -> dict[str, Any]:
    state = {"qasm": f"qubit[{qubits}] q; " + " ".join(gates)}
    return {"state": state, "observables": list(observables), "algorithm": "groups", "epsilon": 0.1}


def bonds(sites: int) -> list[tuple[int, int]]:
    """The even bonds of a chain, and then the odd ones."""
    return [(site, site + 1) for first in (0, 1) for site in range(first, sites - 1, 2)]


def quench(steps: int = 3, sites: int = 5) -> dict[str, Any]:
    """An Ising chain from the Néel state. With the defaults, this is the reference."""
    step = [f"rx(0.5) q[{site}];" for site in range(sites)]
    step += [f"rzz(0.6) q[{a}], q[{b}];" for a, b in bonds(sites)]
    start = [f"x q[{site}];" for site in range(1, sites, 2)]
    observables = [f"Z{site}" for site in range(sites)] + [f"Z{a} Z{b}" for a, b in sorted(bonds(sites))]
    return spec_of(sites, start + step * steps, observables)


def hydrogen() -> dict[str, Any]:
    """H₂ at 0.74 Å in four spin orbitals, near its ground state."""
    gates = ["ry(-2.9155) q[0]; cx q[0], q[1]; x q[2]; cx q[1], q[2]; cx q[2], q[3];"]
    terms = {"I0": -0.0971, "Z0": 0.1714, "Z1": 0.1714, "Z2": -0.2234, "Z3": -0.2234}
    terms |= {"Z0 Z1": 0.1687, "Z2 Z3": 0.1744, "Z0 Z2": 0.1206, "Z1 Z3": 0.1206}
    terms |= {"Z0 Z3": 0.1659, "Z1 Z2": 0.1659, "X0 Y1 Y2 X3": 0.0453, "Y0 X1 X2 Y3": 0.0453}
    terms |= {"X0 X1 Y2 Y3": -0.0453, "Y0 Y1 X2 X3": -0.0453}
    return spec_of(4, gates, [{"terms": terms, "name": "energy"}])


@cache
def stock_backend(name: str) -> Any:
    from qiskit_ibm_runtime import fake_provider

    return getattr(fake_provider, name)()


def restricted(target: Target, qubits: Sequence[int]) -> Target:
    """These qubits alone, numbered from 0."""
    place = {qubit: number for number, qubit in enumerate(qubits)}
    part = Target(num_qubits=len(qubits), qubit_properties=[target.qubit_properties[q] for q in qubits])
    for name in {"sx", "x", "rz", "u3", "cx", "cz", "ecr", "measure"} & set(target):
        kept = {on: stated for on, stated in target[name].items() if place.keys() >= set(on)}
        moved = {tuple(map(place.get, on)): stated for on, stated in kept.items()}
        part.add_instruction(target.operation_from_name(name), moved)
    return part


def circuit_of(program: Program, qubits: Sequence[int]) -> tuple[QuantumCircuit, list[int]]:
    """The gates on these qubits numbered from 0, and the qubit that gives each bit."""
    circuit, read = QuantumCircuit(len(qubits)), {}
    for step in program.body:
        places = [qubits.index(qubit) for qubit in step.qubits]
        if isinstance(step, Gate):
            circuit.append(STANDARD_GATES[step.name].base_class(*step.parameters), places, copy=False)
        elif isinstance(step, Measure):
            read[step.bit] = places[0]
    return circuit, [read[bit] for bit in sorted(read)]


def distributions(backend: Any, qubits: Sequence[int], circuits: Sequence[Any]) -> list[np.ndarray]:
    """For (circuit, measured qubits) pairs, the chance of each outcome. Bit 0 is the least significant."""
    target, noise = restricted(backend.target, qubits), NoiseModel()
    for name, on, error in basic_device_gate_errors(target=target):
        noise.add_quantum_error(error, name, on)
    misreads = {on[0]: error.probabilities for on, error in basic_device_readout_errors(target=target)}
    saving = [circuit.copy() for circuit, _ in circuits]
    for circuit, (_, read) in zip(saving, circuits, strict=True):
        circuit.save_probabilities(read)
    result = AerSimulator(method="density_matrix", noise_model=noise).run(saving, shots=1).result()
    found = []
    for number, (_, read) in enumerate(circuits):
        chances = result.data(number)["probabilities"].clip(0)
        for bit, qubit in enumerate(read):
            chances = misreads.get(qubit, np.eye(2)).T @ chances.reshape(-1, 2, 1 << bit)
        found.append(chances.ravel() / chances.sum())
    return found


@dataclass(frozen=True)
class Simulated:
    """A compiled set, with each program's noisy distribution."""

    manifest: Manifest
    chances: list[np.ndarray]

    @classmethod
    def of(cls, spec: dict[str, Any], backend_name: str, shots: int) -> "Simulated":
        backend = stock_backend(backend_name)
        artifact = qasmshadow.compile(spec, device=backend, shots=shots)
        # Variants of one circuit use the same qubits, unless they only measure.
        by_origin: dict[int, list[int]] = {}
        for number, setting in enumerate(artifact.manifest.design.settings):
            by_origin.setdefault(id(setting.built_from), []).append(number)
        chances = {}
        for numbers in by_origin.values():
            qubits = qubits_in_use(artifact.programs[numbers[0]])
            circuits = [circuit_of(artifact.programs[number], qubits) for number in numbers]
            chances.update(zip(numbers, distributions(backend, qubits, circuits), strict=True))
        return cls(artifact.manifest, [chances[number] for number in sorted(chances)])

    @property
    def truth(self) -> np.ndarray:
        return np.array(exact_values(self.manifest.problem))

    def outcomes(self, seed: int) -> list[Outcomes]:
        rng, drawn = np.random.default_rng(seed), []
        for part, chances in zip(self.manifest.programs, self.chances, strict=True):
            bits = np.arange(len(chances))[:, None] >> np.arange(part.bits) & 1
            drawn.append(Outcomes(bits, rng.multinomial(part.shots, chances).astype(float)))
        return drawn

    def runs(self, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """With a row for each seeded run: the errors, the half-widths, and whether the intervals cover."""
        results = [estimate(self.manifest.design, self.outcomes(seed)) for seed in range(count)]
        table = [[(row.value, row.low, row.high) for row in result.estimates] for result in results]
        values, lows, highs = np.array(table).transpose(2, 0, 1)
        covered = (lows <= self.truth + 1e-9) & (self.truth - 1e-9 <= highs)
        return values - self.truth, np.maximum(highs - values, values - lows), covered


def with_coherent_error(circuit: QuantumCircuit, angle: float) -> np.ndarray:
    """The chance of each outcome, with rzz(angle) after every cz and no other noise."""
    faulty, read = QuantumCircuit(circuit.num_qubits), {}
    for step in circuit.data:
        qubits = [circuit.find_bit(qubit).index for qubit in step.qubits]
        if step.name == "measure":
            read[circuit.find_bit(step.clbits[0]).index] = qubits[0]
        elif step.name != "barrier":
            faulty.append(step.operation, qubits)
        if step.name == "cz":
            faulty.rzz(angle, *qubits)
    faulty.save_probabilities([read[bit] for bit in sorted(read)])
    return AerSimulator().run(faulty, shots=1).result().data()["probabilities"]
