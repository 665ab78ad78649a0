"""A machine file's errors as an Aer noise model on the emitted text. It shares no code with the product's."""

import numpy as np
from qiskit import QuantumCircuit, qasm3
from qiskit.quantum_info import Pauli, Statevector
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, ReadoutError, depolarizing_error, pauli_error

import qasmshadow

_DENSITY_QUBITS = 10


def noisy_counts(text, errors, shots, seed):
    """`errors` has the typical rates of a machine file."""
    loaded = qasm3.loads(text)
    used = sorted({loaded.find_bit(qubit).index for step in loaded.data for qubit in step.qubits})
    circuit = QuantumCircuit(len(used), loaded.num_clbits)
    for step in loaded.data:
        qubits = [used.index(loaded.find_bit(qubit).index) for qubit in step.qubits]
        circuit.append(step.operation, qubits, [loaded.find_bit(bit).index for bit in step.clbits])
    noise, flip = NoiseModel(), errors["readout"]
    noise.add_all_qubit_quantum_error(depolarizing_error(2 * errors["one_qubit"], 1), ["sx", "x", "rx"])
    noise.add_all_qubit_quantum_error(depolarizing_error(4 / 3 * errors["two_qubit"], 2), ["cz", "cx", "rzz"])
    failure = errors.get("reset", flip)
    noise.add_all_qubit_quantum_error(pauli_error([("X", failure), ("I", 1 - failure)]), ["reset"])
    noise.add_all_qubit_readout_error(ReadoutError([[1 - flip, flip], [flip, 1 - flip]]))
    reads_early = any(step.name != "measure" for step in circuit.data[len(circuit) - circuit.num_clbits :])
    method = "density_matrix" if len(used) <= _DENSITY_QUBITS and not reads_early else "statevector"
    simulator = AerSimulator(
        method=method, noise_model=noise, seed_simulator=int(np.random.default_rng(seed).integers(2**62))
    )
    return simulator.run(circuit, shots=shots).result().get_counts()


def noisy_estimates(artifact, errors, shots, seed=0):
    """From this many shots of each program."""
    counts = [noisy_counts(artifact.text(n), errors, shots, [seed, n]) for n in range(len(artifact.programs))]
    decoded = qasmshadow.decode(
        artifact, counts if counts[1:] else counts[0], first_bit="right", as_given=True
    )
    return np.array([one.value for one in decoded.estimates])


def allowed_miss(shown):
    """By how much a forecast may miss these biases. It is never more than half the largest, so 0 fails."""
    largest = np.abs(shown).max()
    return min(0.03 + largest / 4, largest / 2)


_KINDS = ("compact", "groups", "rotation", "naive", "counter", "whole", "overlap", "compact")


def seeded_case(seed, wide=False):
    """A title, the programs of a random spec for a random machine, and that machine's errors."""
    rng, kind = np.random.default_rng([seed, wide]), _KINDS[seed % len(_KINDS)]
    errors = {
        "one_qubit": round(rng.uniform(1e-4, 1e-3), 5),
        "two_qubit": round(float(np.exp(rng.uniform(np.log(1e-3), np.log(1e-2)))), 5),
        "readout": round(rng.uniform(0, 0.03), 4),
    }
    graphs = {
        "line": [[q, q + 1] for q in range(15)],
        "grid": [[q, q + 1] for q in range(16) if q % 4 < 3] + [[q, q + 4] for q in range(12)],
        "full": None,
    }
    graph, gate = str(rng.choice(list(graphs))), str(rng.choice(["cz", "cx", "rzz"]))
    machine = {"name": graph, "qubits": 16, "gates": ["rz", "sx", "x", gate], "errors": errors}
    machine |= {"dynamic": bool(rng.integers(2)), **({"edges": graphs[graph]} if graphs[graph] else {})}
    while True:
        spec = _seeded_spec(rng, kind, wide)
        qubits = qasmshadow.compile(spec, layout=None if machine["dynamic"] else "static").counts.qubits
        if qubits in (range(12, 17) if wide else range(10)):
            artifact = qasmshadow.compile(spec, device=machine, shots=100_000)
            return f"{kind}, {graph}, {gate}, {artifact.manifest.style.layout}", artifact, errors


def _seeded_spec(rng, kind, wide):
    direct = kind in ("groups", "naive")
    width = int(rng.integers(1, (15 if direct else 5) if wide else (7 if direct else 4)))
    # Turns near quarter turns leave values far from 0, on which noise shows.
    angles = (rng.integers(4, size=(width, 2)) * np.pi / 2 + rng.normal(0, 0.45, (width, 2))).round(3)
    lines = [f"ry({a}) q[{q}]; rz({b}) q[{q}];" for q, (a, b) in enumerate(angles)]
    lines += [f"cx q[{q}], q[{q + 1}];" for q in range(width - 1)]
    state = {"qasm": f"qubit[{width}] q; {' '.join(lines)}"}
    labels = _large_paulis(rng, state["qasm"], width, int(rng.integers(2, 5)))
    spec = {"state": state, "observables": labels, "copies": int(rng.integers(1, 7)), "algorithm": kind}
    size = int(rng.integers(2, 5))
    if direct:
        return spec | {"copies": len(labels) * (1 if kind == "naive" else 100)}
    if kind == "rotation":
        return spec | {"pointer": {"qubits": size - 1}}
    if kind == "counter":
        return spec | {"pointer": {"qubits": size, "width": 1}, "copies": min(spec["copies"], 2**size - 2)}
    if kind == "whole":
        terms = {label: round(rng.uniform(0.2, 0.6), 2) for label in labels}
        spec |= {"observables": [{"terms": terms}, *labels[: 2 * wide]], "sums": "whole"}
    if kind == "overlap":
        spec["observables"] = [{"overlap": state}, *labels[1:]]
    step = round(rng.uniform(0.25, 0.45) * 2**size / spec["copies"], 2)
    return spec | {"algorithm": "compact", "pointer": {"qubits": size, "width": 1, "step": step}}


def _large_paulis(rng, text, width, count):
    """Of some random Paulis on neighbouring qubits, those with the largest values."""
    state = Statevector(qasm3.loads(f'include "stdgates.inc"; {text}'))
    sizes = {}
    for _ in range(30):
        first = int(rng.integers(width))
        qubits = list(range(first, min(width, first + int(rng.integers(1, 5)))))
        letters = "".join(rng.choice(list("XYZ"), len(qubits)))
        label = " ".join(f"{letter}{qubit}" for letter, qubit in zip(letters, qubits, strict=True))
        sizes[label] = round(abs(state.expectation_value(Pauli(letters[::-1]), qubits)), 6)
    return sorted(sizes, key=sizes.get, reverse=True)[:count]
