"""`bundle` and `accept`: the hand-off to a hardware team, and the verdict on its acceptance run."""

from collections.abc import Sequence
from pathlib import Path

from qasmshadow.compiler.job import Job
from qasmshadow.formats.results.read import Results
from qasmshadow.formats.targets import DEFAULT_TARGET, find_target
from qasmshadow.handoff.bundle import Bundle, write_bundle
from qasmshadow.handoff.judge import Verdict
from qasmshadow.handoff.verdict import judge_results
from qasmshadow.spec.load import SpecSource
from qasmshadow.support.files import StrPath


def bundle(
    spec: SpecSource,
    output: StrPath,
    *,
    targets: str | Sequence[str] = (),
    algorithm: str | None = None,
    layout: str | None = None,
    allow_large: bool = False,
) -> Bundle:
    """Write programs (by default qasm3), a data sheet and an acceptance test into a new or empty folder."""
    listed = [targets] if isinstance(targets, str) else targets
    names = dict.fromkeys(name.strip() for entry in listed for name in entry.split(","))
    rows = [find_target(name) for name in names] or [DEFAULT_TARGET]
    return write_bundle(Job.load(spec, algorithm, layout), rows, Path(output), allow_large)


def accept(program: StrPath, results: Results, *, first_bit: str | None = None) -> Verdict:
    """Judge the results of a bundle's acceptance program. `results` and `first_bit` are as in `decode`."""
    return judge_results(program, results, first_bit)
