"""A machine file's errors as an Aer noise model on the emitted text. It shares no code with the product's."""

import numpy as np
from qiskit import QuantumCircuit, qasm3
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, ReadoutError, depolarizing_error

import qasmshadow

_DENSITY_QUBITS = 10


def noisy_counts(text, errors, shots, seed):
    """`errors` has the three typical rates of a machine file."""
    loaded = qasm3.loads(text)
    used = sorted({loaded.find_bit(qubit).index for step in loaded.data for qubit in step.qubits})
    circuit = QuantumCircuit(len(used), loaded.num_clbits)
    for step in loaded.data:
        qubits = [used.index(loaded.find_bit(qubit).index) for qubit in step.qubits]
        circuit.append(step.operation, qubits, [loaded.find_bit(bit).index for bit in step.clbits])
    noise, flip = NoiseModel(), errors["readout"]
    noise.add_all_qubit_quantum_error(depolarizing_error(2 * errors["one_qubit"], 1), ["sx", "x", "rx"])
    noise.add_all_qubit_quantum_error(depolarizing_error(4 / 3 * errors["two_qubit"], 2), ["cz", "cx", "rzz"])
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
