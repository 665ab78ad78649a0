"""Running the programs for a machine under that machine's errors."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.design.design import Design
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.machines.machine import Machine
from qasmshadow.machines.noise.rates import Rates
from qasmshadow.machines.noise.simulation import MAX_DENSITY_QUBITS, MAX_VECTOR_QUBITS, Simulation
from qasmshadow.planning.job import Job
from qasmshadow.problem.flips import Flips
from qasmshadow.simulators.backend import MAX_SECONDS
from qasmshadow.simulators.compiling import for_machine, planned_shots
from qasmshadow.simulators.sampler import CompiledSampler, Draw, Sampler
from qasmshadow.support.errors import InputError
from qasmshadow.support.progress import progress
from qasmshadow.support.units import counted

# Of all programs together, written out.
_MAX_OPERATIONS = 10**6
# Of one program's shots, which are held in memory.
_MAX_BITS = 2 * 10**8


class NoisySampler(Sampler):
    """Runs what `compile` would fit to the machine, on Aer."""

    name = "aer"

    def __init__(self, machine: Machine) -> None:
        self._machine, self.files = machine, machine.files

    def prepare(self, job: Job, design: Design | None = None) -> CompiledSampler:
        artifact, notes = for_machine(job, design, self._machine)
        operations = sum(each.gates + each.resets + each.measurements for each in artifact.each_counts)
        if operations > _MAX_OPERATIONS:
            raise _too_large(
                f"one shot takes {operations:,} operations, and at most {_MAX_OPERATIONS:,} would fit"
            )
        notes = (*notes, *simulation_notes(artifact, self._machine))
        return _CompiledNoisy(
            artifact.manifest.design, planned_shots(artifact), notes, artifact, self._machine
        )


@dataclass(frozen=True, eq=False)
class _CompiledNoisy(CompiledSampler):
    artifact: Artifact
    machine: Machine

    @property
    def forecast_bias(self) -> tuple[float, ...]:
        return self.artifact.manifest.forecast_bias

    def sample(self, draw: Draw, rng: np.random.Generator) -> list[Outcomes]:
        artifact, flips = self.artifact.bind(self.point(draw)), self.design.problem.flips
        simulations = [Simulation(Rates(program, self.machine, flips)) for program in artifact.programs]
        _require_room(simulations, artifact, draw.shots)
        outcomes = []
        with progress("Simulating with noise", len(simulations)) as advance:
            for simulation, shots in zip(simulations, draw.shots, strict=True):
                outcomes.append(simulation.sample(shots, rng))
                advance(1)
        return outcomes


def simulation_notes(artifact: Artifact, machine: Machine) -> list[str]:
    """Where the simulation rests on less than the machine's own gates and errors."""
    if machine.errors is None:
        return [] if machine.simulator else [f"{machine.name} states no error rates, so no gate was faulty."]
    if artifact.program.physical:
        return []
    factor = max(Rates(program, machine, Flips()).routing_factor for program in artifact.programs)
    routing = f", with {factor:.2g} times the two-qubit errors to allow for routing" * (factor >= 1.05)
    return [
        f"The compiler of {machine.name} places the qubits and picks the pulses, so the program was "
        f"simulated at typical error rates{routing}."
    ]


def _require_room(simulations: list[Simulation], artifact: Artifact, shots: Sequence[int]) -> None:
    manifest, asked = artifact.manifest, sum(shots)

    def too_many(total: int) -> bool:
        shares = [max(1, count * total // asked) for count in shots]
        bits = max(share * part.data_bits for share, part in zip(shares, manifest.programs, strict=True))
        return bits > _MAX_BITS or sum(map(Simulation.seconds, simulations, shares)) > MAX_SECONDS

    qubits = max(simulation.qubits for simulation in simulations)
    if qubits > MAX_VECTOR_QUBITS:
        raise _too_large(f"the circuit joins {qubits:,} qubits, and at most {MAX_VECTOR_QUBITS} would fit")
    if too_many(asked):
        most = bisect_left(range(1, asked), True, key=too_many)
        fitting = f"{counted(most, 'shot')} would fit" if most >= len(simulations) else "no shots would fit"
        raise _too_large(
            f"{counted(asked, 'shot')} of {artifact.counts.gates:,} gates on {qubits} qubits take "
            f"more than {MAX_SECONDS // 60} minutes or too much memory; {fitting}"
        )


def _too_large(obstacle: str) -> InputError:
    return InputError(
        f"device: this run is too large to simulate with noise: {obstacle}. Make the circuit smaller with "
        f"--max-qubits {MAX_DENSITY_QUBITS - 2} and --shots, or use `plan --device`, whose forecast works "
        "at any size."
    )
