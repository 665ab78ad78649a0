"""Running the emitted text on someone else's simulator."""

from dataclasses import dataclass

import numpy as np

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.design.design import Design
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.targets import find_target
from qasmshadow.planning.job import Job
from qasmshadow.problem.one_copy import MAX_SIMULATED_QUBITS
from qasmshadow.simulators.backend import Backend
from qasmshadow.simulators.compiling import for_target, planned_shots
from qasmshadow.simulators.readout import with_readout_error
from qasmshadow.simulators.sampler import SEEDS, CompiledSampler, Draw, Sampler, require_room
from qasmshadow.support.errors import InputError
from qasmshadow.support.progress import progress


class TextSampler(Sampler):
    """Faultless gates, with the spec's readout error laid over the outcomes."""

    def __init__(self, backend: Backend, target: str | None = None, max_qubits: int | None = None) -> None:
        self.name, self._backend, self._max_qubits = backend.name, backend, max_qubits
        self._target = find_target(target or backend.targets[0])
        if self._target.name not in backend.targets:
            raise InputError(
                f"target: {backend.name} does not read {target}. Use {' or '.join(backend.targets)}."
            )

    def prepare(self, job: Job, design: Design | None = None) -> CompiledSampler:
        artifact, notes = for_target(job, design, self._target, self._max_qubits)
        return _CompiledText(
            artifact.manifest.design, planned_shots(artifact), notes, artifact, self._backend
        )


@dataclass(frozen=True, eq=False)
class _CompiledText(CompiledSampler):
    artifact: Artifact
    backend: Backend

    def sample(self, draw: Draw, rng: np.random.Generator) -> list[Outcomes]:
        artifact, problem = self.artifact.bind(self.point(draw)), self.design.problem
        require_room(self.design, draw.shots)
        backend = self.backend.suited_to(artifact, sum(draw.shots))
        obstacle = backend.obstacle(artifact, sum(draw.shots))
        if obstacle:
            raise InputError(f"backend: {obstacle}. {_remedy(self.design)}")
        outcomes = []
        with progress(f"Simulating on {backend.name}", None):
            for number, part in enumerate(artifact.manifest.programs):
                seed = int(rng.integers(SEEDS))
                seen = backend.execute(artifact.text(number).encode(), part, draw.shots[number], seed)
                if problem.readout_error:
                    seen = with_readout_error(seen, part.fields, problem.flips, rng)
                outcomes.append(seen)
        return outcomes


def _remedy(design: Design) -> str:
    if design.problem.qubits <= MAX_SIMULATED_QUBITS:
        return (
            "Use --backend model, which runs no circuit, or make the circuit smaller with fewer "
            "observables, a larger epsilon or --max-qubits 16."
        )
    if any(setting.measurement.copies > 1 for setting in design.settings):
        return "Use --algorithm groups, whose circuits hold one copy of the state."
    return (
        "Beyond that, --backend aer takes Clifford circuits, and shallow ones whose gates join nearby "
        "qubits. The program can still be planned, compiled and decoded."
    )
