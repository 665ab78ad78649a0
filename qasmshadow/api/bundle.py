"""`bundle` and `accept`: the hand-off to a hardware team, and the verdict on its acceptance run."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from qasmshadow.api.compile import compile
from qasmshadow.api.machine import DeviceSource
from qasmshadow.compiler.artifact import Artifact
from qasmshadow.formats.results.read import Results
from qasmshadow.formats.targets import find_target
from qasmshadow.handoff.bundle import Bundle, write_bundle
from qasmshadow.handoff.judge import Verdict
from qasmshadow.handoff.verdict import judge_results
from qasmshadow.machines.machine import Limits
from qasmshadow.planning.job import Job
from qasmshadow.spec.load import SpecSource
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath


def bundle(
    spec: SpecSource,
    output: StrPath,
    *,
    targets: str | Sequence[str] = (),
    algorithm: str | None = None,
    layout: str | None = None,
    allow_large: bool = False,
    entangler: str | None = None,
    device: DeviceSource | None = None,
    native: bool = False,
    shots: int | None = None,
    limits: Limits | None = None,
    accept_fit: bool = False,
) -> Bundle:
    """Write programs, a data sheet and an acceptance test into a new or empty folder.

    Each of the `targets` gets a folder of its own. All else is as in `compile`, and so is the default target.
    """
    listed = [targets] if isinstance(targets, str) else targets
    names = dict.fromkeys(find_target(name.strip()).name for entry in listed for name in entry.split(","))
    if len(names) > 1 and (device is not None or (limits and limits.stated())):
        raise InputError(
            f"target: found {len(names)}, and what fits a machine depends on the target. Name one, or make a "
            "bundle for each."
        )
    job = Job.load(spec, algorithm, layout, shots)

    def artifacts(inlined_spec: Path) -> list[Artifact]:
        return [
            compile(
                inlined_spec,
                target=name,
                entangler=entangler,
                device=device,
                native=native,
                shots=shots,
                limits=limits,
                accept_fit=accept_fit,
            )
            for name in names or [None]
        ]

    written = write_bundle(job.spec, artifacts, Path(output), allow_large)
    return replace(written, notes=tuple(dict.fromkeys([*job.problem.notes, *written.notes])))


def accept(
    program: StrPath,
    results: Results,
    *,
    first_bit: str | None = None,
    format: str | None = None,
    shots: int | None = None,
) -> Verdict:
    """Judge the results of a bundle's acceptance program. The other arguments are as in `decode`."""
    return judge_results(program, results, first_bit, format, shots)
