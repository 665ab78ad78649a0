"""The programs that a sampler runs, with or without a machine."""

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.design.design import NOISY_STATE, Design
from qasmshadow.formats.targets import Target
from qasmshadow.machines.machine import Machine
from qasmshadow.planning.job import Job
from qasmshadow.planning.planner import compile_within
from qasmshadow.planning.quote import quoted


def for_target(
    job: Job, design: Design | None, target: Target, max_qubits: int | None
) -> tuple[Artifact, tuple[str, ...]]:
    """The programs, and their notes but for advice on other people's compilers."""
    if design is None:
        artifact = compile_within(job, target, max_qubits)
    else:
        artifact = job.compile(target, design, max_qubits=max_qubits)
    return artifact, (*job.problem.notes, *artifact.layout_notes)


def for_machine(job: Job, design: Design | None, machine: Machine) -> tuple[Artifact, tuple[str, ...]]:
    """The programs as `compile` fits them to the machine, and their notes."""
    if design is None:
        fitted = quoted(job, machine, job.request.shots)
        return fitted, fitted.notes
    artifact = job.compile(machine.target, design, machine=machine)
    is_noisy = machine.errors is not None and not design.mitigations
    return artifact, (*artifact.notes, NOISY_STATE) if is_noisy else artifact.notes


def planned_shots(artifact: Artifact) -> tuple[int, ...]:
    return tuple(part.shots for part in artifact.manifest.programs)
