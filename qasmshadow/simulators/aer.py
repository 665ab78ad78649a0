"""OpenQASM on Qiskit Aer."""

from typing import Any

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Emitted
from qasmshadow.formats.results.counts import count_outcomes
from qasmshadow.simulators.backend import Backend

# Shots that share their history can share a state. That is much quicker, but holds many states at once.
MAX_BRANCHED_AMPLITUDES = 2**27


def load_in_qiskit(text: str, target: str) -> Any:
    if target == "qasm2":
        from qiskit import qasm2

        return qasm2.loads(text)
    import qiskit_qasm3_import

    return qiskit_qasm3_import.parse(text)


def aer_counts(circuit: Any, shots: int, seed: int) -> dict[str, int]:
    """Qiskit's counts, with bit 0 on the right."""
    from qiskit import transpile
    from qiskit_aer import AerSimulator

    # Aer seeds shot i with seed + i, so neighbouring seeds would share almost all their shots.
    scrambled = int(np.random.default_rng(seed).integers(2**62))
    branching = shots > 1 and shots << circuit.num_qubits <= MAX_BRANCHED_AMPLITUDES
    simulator = AerSimulator(method="statevector", seed_simulator=scrambled, shot_branching_enable=branching)
    # Higher levels may delete the small angles that we live on. Aer builds its target whenever it is asked.
    runnable = transpile(circuit, target=simulator.target, optimization_level=0)
    return dict(simulator.run(runnable, shots=shots).result().get_counts())


def _execute(content: bytes, output: Emitted, shots: int, seed: int) -> Outcomes:
    counts = aer_counts(load_in_qiskit(content.decode(), output.target.name), shots, seed)
    return count_outcomes(dict(sorted(counts.items())), output, "right", "Aer's counts")


AER = Backend(
    "aer",
    ("qasm3", "qasm3-flat", "qasm2"),
    _execute,
    max_qubits=26,
    max_bytes=2_000_000,
    seconds_a_gate=2e-6,
    seconds_an_amplitude=1e-9,
    samples_static_circuits=True,
)
