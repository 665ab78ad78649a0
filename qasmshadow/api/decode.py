"""`decode`: from anyone's results to estimates."""

from os import PathLike
from pathlib import Path

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.formats.results.read import Results, read_results, require_matching_program
from qasmshadow.manifest.manifest import manifest_path
from qasmshadow.manifest.read import read_manifest
from qasmshadow.methods.estimates import Estimates, estimate
from qasmshadow.reports.estimates import export_estimates
from qasmshadow.support.files import StrPath


def decode(
    program: StrPath | Artifact,
    results: Results,
    *,
    first_bit: str | None = None,
    csv: StrPath | None = None,
    plot: StrPath | None = None,
) -> Estimates:
    """Only the program's manifest is needed, not its spec.

    `results` is a file or its content: bit strings with counts, a Braket result, or a QIR output log
    (as a file). Bit strings need `first_bit`, "left" or "right": the end at which bit 0 stands.
    """
    inputs = [Path(results)] if isinstance(results, str | PathLike) else []
    if isinstance(program, Artifact):
        manifest = program.manifest
    else:
        manifest = read_manifest(program)
        require_matching_program(Path(program), manifest.programs[0])
        inputs += [Path(program), manifest_path(program)]
    outcomes = [read_results(results, manifest.programs[0], first_bit)]
    decoded = estimate(manifest.experiment, outcomes)
    export_estimates(decoded, None, csv=csv, plot=plot, inputs=inputs)
    return decoded
