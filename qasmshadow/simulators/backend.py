"""What a simulator of emitted text is, and how much work we let it take on."""

from collections.abc import Callable
from dataclasses import dataclass

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Emitted
from qasmshadow.ir.counting import Counts, dynamic_features
from qasmshadow.ir.nodes import Program
from qasmshadow.support.units import byte_size

# Rough costs below are only there to refuse hopeless runs at once.
MAX_SECONDS = 600


@dataclass(frozen=True)
class Backend:
    name: str
    # The targets that it reads; the first is its default.
    targets: tuple[str, ...]
    # (program file's content, what it outputs, shots, seed) to outcomes.
    execute: Callable[[bytes, Emitted, int, int], Outcomes]
    max_qubits: int
    max_bytes: int
    seconds_a_gate: float
    seconds_an_amplitude: float
    # Whether a circuit without resets and mid-circuit measurements is simulated once for all shots.
    samples_static_circuits: bool
    # Whether each measurement of a dynamic circuit simulates every branch again from its start.
    replays_branches: bool = False

    def suited_to(self, artifact: Artifact, shots: int) -> "Backend":
        """The same simulator, set to the method that suits these programs."""
        return self

    def seconds(self, artifact: Artifact, shots: int) -> float:
        """An order of magnitude for the time of this many shots in all, on at most `max_qubits` qubits."""
        manifest = artifact.manifest
        return sum(
            self._seconds(program, counts, max(1, part.shots * shots // manifest.shots))
            for program, counts, part in zip(
                artifact.programs, artifact.each_counts, manifest.programs, strict=True
            )
        )

    def _seconds(self, program: Program, counts: Counts, shots: int) -> float:
        operations = counts.gates + counts.resets + counts.measurements
        dynamic = bool(dynamic_features(program))
        return self.seconds_for(operations, counts.measurements, counts.qubits, dynamic, shots)

    def seconds_for(
        self, operations: int, measurements: int, qubits: int, dynamic: bool, shots: int
    ) -> float:
        """`seconds` for one program. It is `dynamic` if it has resets or measures before its end."""
        one_pass = operations * (self.seconds_a_gate + self.seconds_an_amplitude * 2.0 ** min(qubits, 100))
        if self.samples_static_circuits and not dynamic:
            return one_pass + shots * self.seconds_a_gate
        if not self.replays_branches:
            return one_pass * shots
        growing = min(measurements, shots.bit_length())
        return one_pass * (min(shots, 2**growing) + shots * (measurements - growing) / 2)

    def obstacle(
        self, artifact: Artifact, shots: int | None = None, max_seconds: float = MAX_SECONDS
    ) -> str | None:
        """Why this run is too large, and what would fit. None if it can go ahead."""
        counts, shots = artifact.counts, shots or artifact.manifest.shots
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
