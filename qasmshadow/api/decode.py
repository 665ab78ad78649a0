"""`decode`: from anyone's results to estimates."""

from collections.abc import Sequence

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.data.belonging import Run, require_belonging, shot_notes, with_doubts
from qasmshadow.data.estimates import Estimates, estimate
from qasmshadow.formats.results.read import Results, files_among, read_result_set, require_matching_program
from qasmshadow.manifest.manifest import Manifest, manifest_path
from qasmshadow.manifest.read import read_manifest
from qasmshadow.reports.estimates import export_estimates
from qasmshadow.support.files import StrPath, last_change


def decode(
    program: StrPath | Artifact,
    results: Results,
    *,
    first_bit: str | None = None,
    format: str | None = None,
    shots: int | Sequence[int] | None = None,
    as_given: bool = False,
    csv: StrPath | None = None,
    plot: StrPath | None = None,
) -> Estimates:
    """Only the program's manifest is needed, not its spec.

    `results` is a file, its content or a library's result object. For a set of programs it is a list of
    those in the programs' order, or one result that holds them all. Several runs of a program are pooled.
    docs/results.md lists the forms.

    Bare bit strings need `first_bit`, "left" or "right": the end at which bit 0 stands. `format` names a form
    that its content does not show, such as "ionq". Probabilities need `shots`: one number for each program,
    or the planned total. `as_given` takes results although they look swapped, repeated or foreign.
    """
    inputs = files_among(results)
    if isinstance(program, Artifact):
        manifest = program.manifest
        compiled_at = [0.0] * len(manifest.programs)
    else:
        manifest = read_manifest(program)
        for path, part in zip(manifest.paths(program), manifest.programs, strict=True):
            require_matching_program(path, part)
        # A program that a later compile left as it was still has the same results.
        compiled_at = [last_change(path, manifest_path(program)) for path in manifest.paths(program)]
        inputs += [*manifest.paths(program), manifest_path(program)]
    parts = manifest.programs
    outcomes = read_result_set(
        results, parts, first_bit=first_bit, format=format, shots=_shots_of_each(shots, manifest)
    )
    runs = [
        Run(n, part.measurement, part.shots, outcomes[n], manifest.problem.flips, compiled_at[n])
        for n, part in enumerate(parts)
    ]
    doubts, notes = ((), ()) if as_given else (require_belonging(runs), shot_notes(runs))
    decoded = with_doubts(estimate(manifest.design, outcomes, manifest.forecast_bias), doubts, notes)
    export_estimates(decoded, None, csv=csv, plot=plot, inputs=inputs)
    return decoded


def _shots_of_each(shots: int | Sequence[int] | None, manifest: Manifest) -> int | Sequence[int] | None:
    """One number for a set could be the total or each program's, so the plan must settle which."""
    planned = [part.shots for part in manifest.programs]
    only = shots[0] if isinstance(shots, Sequence) and len(shots) == 1 else shots
    as_planned = isinstance(only, int) and (only == manifest.shots or set(planned) == {only})
    return planned if as_planned and len(planned) > 1 else shots
