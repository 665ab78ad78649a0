"""How often calibrated intervals hold the truth on noisy machines: python scripts/calibrated_coverage.py

The emitted text runs on Aer's density matrix, under noise that calibration assumes and noise that it does
not. That gives each program's exact distribution, from which the runs are drawn.
"""

import argparse
import json
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from qiskit import QuantumCircuit, qasm3
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, amplitude_damping_error, coherent_unitary_error, depolarizing_error

import qasmshadow
from qasmshadow.data.estimates import estimate
from qasmshadow.formats.results.bits import outcomes_of
from qasmshadow.problem.one_copy import exact_values

LINE = {
    "name": "line",
    "qubits": 9,
    "gates": ["rz", "sx", "x", "cz"],
    "edges": [[qubit, qubit + 1] for qubit in range(8)],
    "dynamic": True,
    "errors": {"one_qubit": 0.0003, "two_qubit": 0.005, "readout": 0.02},
}
SHOTS = 120_000
TILTED = {"qasm": "qubit q; ry(0.9) q; rz(0.7) q;"}
GHZ = {"qasm": "qubit[3] q; h q[0]; cx q[0], q[1]; cx q[1], q[2];"}
ENTANGLED = {"qasm": "qubit[2] q; ry(0.9) q[0]; rx(0.4) q[1]; cx q[0], q[1]; crz(1.1) q[1], q[0]; t q[0];"}
LAYERS = "ry(0.7) q[0]; ry(-0.5) q[1]; ry(1.1) q[2]; cx q[0], q[1]; rx(0.6) q[1]; cx q[1], q[2];"
ROTATION = {"algorithm": "rotation", "copies": 2, "pointer": {"qubits": 2}}
COMPACT = {"algorithm": "compact", "copies": 2, "pointer": {"qubits": 2, "width": 1, "step": 0.8}}
GROUPS = {"algorithm": "groups", "epsilon": 0.1}
SUM = {"terms": {"X0 X1": 1, "Z0 Z1": 0.5, "Y0 X1": 0.3, "Z0": 0.2}}
SPECS = {
    "one qubit, rotation": {"state": TILTED, "observables": ["Y0", "Z0", "X0"], **ROTATION},
    "one qubit, compact": {"state": TILTED, "observables": ["Y0", "Z0", "X0"], **COMPACT},
    "GHZ, rotation": {"state": GHZ, "observables": ["X0 X1 X2", "Z0", "Z0 Z1"], **ROTATION},
    "entangled, rotation": {"state": ENTANGLED, "observables": ["X0 X1", "Z0", "Y1"], **ROTATION},
    "entangled, groups": {"state": ENTANGLED, "observables": [SUM, {"overlap": ENTANGLED}], **GROUPS},
    "8 layers, groups": {
        "state": {"qasm": "qubit[3] q;" + LAYERS * 8},
        "observables": ["Z0", "X1", "Z1 Z2", "Y0 X2"],
        **GROUPS,
    },
}


@dataclass(frozen=True)
class Noise:
    # A factor on the machine's stated gate errors.
    depolarizing: float = 1.4
    # The chances of reading 1 for 0, and 0 for 1.
    flips: tuple[float, float] = (0.028, 0.028)
    # On both qubits of each cz.
    damping: float = 0.0
    # In radians: about X after each sx, and of the phase of each cz.
    over_rotation: float = 0.0

    def model(self) -> NoiseModel:
        rates, angle = LINE["errors"], self.over_rotation
        about_x = np.cos(angle / 2) * np.eye(2) - 1j * np.sin(angle / 2) * np.eye(2)[::-1]
        decay = amplitude_damping_error(self.damping)
        one = depolarizing_error(2 * rates["one_qubit"] * self.depolarizing, 1)
        two = depolarizing_error(4 / 3 * rates["two_qubit"] * self.depolarizing, 2).compose(
            decay.tensor(decay)
        )
        model = NoiseModel()
        model.add_all_qubit_quantum_error(one, ["x"])
        model.add_all_qubit_quantum_error(one.compose(coherent_unitary_error(about_x)), ["sx"])
        phase = coherent_unitary_error(np.diag([1, 1, 1, np.exp(1j * angle)]))
        model.add_all_qubit_quantum_error(two.compose(phase), ["cz"])
        return model


# For the data programs, and for the calibration programs.
NOISES = {
    "depolarizing": (Noise(),) * 2,
    "amplitude damping": (Noise(damping=0.01),) * 2,
    "over-rotation": (Noise(over_rotation=0.03),) * 2,
    "unequal readout": (Noise(flips=(0.01, 0.06)),) * 2,
    "drift": (Noise(2.8, (0.056, 0.056)), Noise()),
}


def compiled(spec: dict[str, Any], mitigation: str = "calibrate") -> qasmshadow.Artifact:
    with tempfile.TemporaryDirectory() as folder:
        machine = Path(folder, "line.json")
        machine.write_text(json.dumps(LINE))
        return qasmshadow.compile({**spec, "mitigation": mitigation}, device=machine, shots=SHOTS)


@cache
def circuit_of(text: str) -> QuantumCircuit:
    """On the qubits in use, saving the chances of its bits."""
    loaded = qasm3.loads(text)
    used = sorted({loaded.find_bit(qubit).index for step in loaded.data for qubit in step.qubits})
    circuit, read = QuantumCircuit(len(used)), {}
    for step in loaded.data:
        qubits = [used.index(loaded.find_bit(qubit).index) for qubit in step.qubits]
        if step.name == "measure":
            read[loaded.find_bit(step.clbits[0]).index] = qubits[0]
        else:
            circuit.append(step.operation, qubits)
    circuit.save_probabilities([read[bit] for bit in sorted(read)])
    return circuit


@cache
def chances_before_readout(text: str, noise: Noise) -> np.ndarray:
    """With one axis for each bit, bit 0 last."""
    simulator = AerSimulator(method="density_matrix", noise_model=noise.model())
    chances = simulator.run(circuit_of(text), shots=1).result().data()["probabilities"]
    return chances.reshape((2,) * (len(chances).bit_length() - 1))


def chances_of_bits(text: str, noise: Noise) -> np.ndarray:
    """The chance of each value of the bit register, whose bit 0 is the least significant."""
    chances = chances_before_readout(text, replace(noise, flips=(0, 0)))
    up, down = noise.flips
    for axis in range(chances.ndim):
        chances = np.moveaxis(np.tensordot([[1 - up, down], [up, 1 - down]], chances, (1, axis)), 0, axis)
    return chances.ravel().clip(0) / chances.clip(0).sum()


def runs_of(
    artifact: qasmshadow.Artifact, noises: tuple[Noise, Noise]
) -> Callable[[int], qasmshadow.Estimates]:
    """From a seed to the decoded estimates of one run."""
    parts = artifact.manifest.programs
    distributions = [
        chances_of_bits(artifact.text(n), noises[part.role != "data"]) for n, part in enumerate(parts)
    ]

    def run(seed: int) -> qasmshadow.Estimates:
        rng, outcomes = np.random.default_rng(seed), []
        for part, chances in zip(parts, distributions, strict=True):
            bits = (np.arange(len(chances))[:, None] >> np.arange(part.bits) & 1).astype(np.uint8)
            outcomes.append(outcomes_of(bits, rng.multinomial(part.shots, chances), part))
        return estimate(artifact.manifest.design, outcomes)

    return run


def judged(artifact: qasmshadow.Artifact, noises: tuple[Noise, Noise], runs: int) -> tuple[int, float, float]:
    """The runs in which every interval holds the truth; the median worst error and half-width."""
    run, truth = runs_of(artifact, noises), np.array(exact_values(artifact.manifest.problem))
    found = np.array(
        [[(one.value, one.low, one.high) for one in run(seed).estimates] for seed in range(runs)]
    )
    values, lows, highs = found.transpose(2, 0, 1)
    covered = ((lows <= truth + 1e-9) & (truth - 1e-9 <= highs)).all(axis=1).sum()
    errors, widths = np.abs(values - truth), np.maximum(highs - values, values - lows)
    return int(covered), float(np.median(errors.max(axis=1))), float(np.median(widths.max(axis=1)))


def rows(runs: int) -> Iterator[list[str]]:
    for name, spec in SPECS.items():
        plain, calibrated = compiled(spec, "none"), compiled(spec)
        results = [
            judged(plain, NOISES["depolarizing"], runs),
            *(judged(calibrated, n, runs) for n in NOISES.values()),
        ]
        yield [name, *(f"{covered}; {error:.3f} ± {width:.2f}" for covered, error, width in results)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=200)
    runs = parser.parse_args().runs
    print(f"Of {runs} runs, those in which every interval holds the truth; the error ± the half-width.\n")
    print("| spec | not calibrated |", " | ".join(NOISES), "|\n" + "|---" * (len(NOISES) + 2) + "|")
    for cells in rows(runs):
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
