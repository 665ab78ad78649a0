"""OpenQASM on Qiskit Aer."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Emitted
from qasmshadow.formats.results.counts import count_outcomes
from qasmshadow.ir.counting import dynamic_features
from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.walk import expanded, inlined
from qasmshadow.problem.one_copy import MAX_SIMULATED_QUBITS
from qasmshadow.simulators.backend import MAX_SECONDS, Backend
from qasmshadow.simulators.wide import STATE_VECTOR, in_gates_of, wide_method, wide_seconds, wide_simulator
from qasmshadow.support.notes import Information

# Shots that share their history can share a state. That is much quicker, but holds many states at once.
MAX_BRANCHED_AMPLITUDES = 2**27
# Of one program, written out to judge which method suits it.
_MAX_WIDE_GATES = 100_000


def load_in_qiskit(text: str, target: str) -> Any:
    if target == "qasm2":
        from qiskit import qasm2

        return qasm2.loads(text)
    import qiskit_qasm3_import

    return qiskit_qasm3_import.parse(text)


def aer_counts(circuit: Any, shots: int, seed: int, method: str = STATE_VECTOR) -> dict[str, int]:
    """Qiskit's counts, with bit 0 on the right."""
    from qiskit import transpile
    from qiskit_aer import AerSimulator

    # Aer seeds shot i with seed + i, so neighbouring seeds would share almost all their shots.
    scrambled = int(np.random.default_rng(seed).integers(2**62))
    if method == STATE_VECTOR:
        branching = shots > 1 and shots << circuit.num_qubits <= MAX_BRANCHED_AMPLITUDES
        simulator = AerSimulator(method=method, seed_simulator=scrambled, shot_branching_enable=branching)
        # Higher levels may delete the small angles that we live on. Aer builds its target whenever asked.
        runnable = transpile(circuit, target=simulator.target, optimization_level=0)
    else:
        simulator, runnable = wide_simulator(method, scrambled), in_gates_of(method, circuit)
    return dict(simulator.run(runnable, shots=shots).result().get_counts())


def _execute(content: bytes, output: Emitted, shots: int, seed: int, method: str = STATE_VECTOR) -> Outcomes:
    counts = aer_counts(load_in_qiskit(content.decode(), output.target.name), shots, seed, method)
    outcomes = count_outcomes(dict(sorted(counts.items())), output, "right", "Aer's counts")
    if method == STATE_VECTOR:
        return outcomes
    note = Information(f"Aer used its {method} method, which is exact here: nothing was truncated.")
    return replace(outcomes, notes=(*outcomes.notes, note))


@dataclass(frozen=True)
class _Aer(Backend):
    def suited_to(self, artifact: Artifact, shots: int) -> Backend:
        """A wide state goes to the stabiliser or the matrix-product method, if one of them is quicker."""
        if (
            artifact.manifest.problem.qubits <= MAX_SIMULATED_QUBITS
            or artifact.counts.gates > _MAX_WIDE_GATES
        ):
            return self
        seconds: defaultdict[str, float] = defaultdict(float)
        for program, part in zip(artifact.programs, artifact.manifest.programs, strict=True):
            gates = [leaf for leaf in expanded(inlined(program.body)) if isinstance(leaf, Gate)]
            share = max(1, part.shots * shots // artifact.manifest.shots)
            for name, time in wide_seconds(
                gates, program.qubits, share, bool(dynamic_features(program))
            ).items():
                seconds[name] += time
        fits = artifact.counts.qubits <= self.max_qubits
        method = wide_method(
            seconds, min(self.seconds(artifact, shots), MAX_SECONDS) if fits else MAX_SECONDS
        )
        if method is None:
            return self
        # The method was chosen for being quick enough, so the state vector's costs no longer apply.
        return replace(
            self,
            execute=partial(_execute, method=method),
            max_qubits=artifact.counts.qubits,
            seconds_a_gate=0.0,
            seconds_an_amplitude=0.0,
        )


AER = _Aer(
    "aer",
    ("qasm3", "qasm3-flat", "qasm2"),
    _execute,
    max_qubits=26,
    max_bytes=2_000_000,
    seconds_a_gate=2e-6,
    seconds_an_amplitude=1e-9,
    samples_static_circuits=True,
)
