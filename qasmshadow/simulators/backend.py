"""What a simulator of emitted text is, and how much work we let it take on."""

from collections.abc import Callable
from dataclasses import dataclass

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.counting import dynamic_features
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.support.units import byte_size

# Rough costs below are only there to refuse hopeless runs at once.
MAX_SECONDS = 600


@dataclass(frozen=True)
class Backend:
    name: str
    # The targets that it reads; the first is its default.
    targets: tuple[str, ...]
    # (program file's content, its manifest, shots, seed) to outcomes.
    execute: Callable[[bytes, Manifest, int, int], Outcomes]
    max_qubits: int
    max_bytes: int
    seconds_a_gate: float
    seconds_an_amplitude: float
    # Whether a circuit without resets and mid-circuit measurements is simulated once for all shots.
    samples_static_circuits: bool
    # Whether each measurement of a dynamic circuit simulates every branch again from its start.
    replays_branches: bool = False

    def seconds(self, artifact: Artifact, shots: int) -> float:
        """An order of magnitude for the time of a run. The circuit must be within `max_qubits`."""
        counts = artifact.counts
        operations = counts.gates + counts.resets + counts.measurements
        one_pass = operations * (self.seconds_a_gate + self.seconds_an_amplitude * 2.0**counts.qubits)
        if self.samples_static_circuits and not dynamic_features(artifact.program):
            return one_pass + shots * self.seconds_a_gate
        if not self.replays_branches:
            return one_pass * shots
        growing = min(counts.measurements, shots.bit_length())
        return one_pass * (min(shots, 2**growing) + shots * (counts.measurements - growing) / 2)

    def obstacle(self, artifact: Artifact, shots: int, max_seconds: float = MAX_SECONDS) -> str | None:
        """Why this run is too large, and what would fit. None if it can go ahead."""
        counts = artifact.counts
        if counts.qubits > self.max_qubits:
            return (
                f"the circuit has {counts.qubits:,} qubits, and {self.name} takes at most {self.max_qubits}"
            )
        if artifact.size > self.max_bytes:
            return (
                f"the program takes {byte_size(artifact.size)}, and {self.name} reads at most "
                f"{byte_size(self.max_bytes)} in good time"
            )
        seconds = self.seconds(artifact, shots)
        if seconds <= max_seconds:
            return None
        share = max_seconds / seconds
        one_shot_fits = self.seconds(artifact, 1) <= max_seconds
        fitting = (
            f"{max(1, int(shots * share)):,} shots"
            if one_shot_fits
            else f"{int(counts.gates * share):,} gates"
        )
        return (
            f"{shots:,} shots of {counts.gates:,} gates on {counts.qubits} qubits would take {self.name} "
            f"about {seconds / 60:,.0f} minutes; {fitting} would fit"
        )
