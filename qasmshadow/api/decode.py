"""`decode`: from anyone's results to estimates."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.data.belonging import Run, require_belonging, shot_notes
from qasmshadow.data.dataset import Dataset
from qasmshadow.data.estimates import Estimates
from qasmshadow.data.storage import is_dataset_file
from qasmshadow.formats.results.read import Results, files_among, read_result_set, require_matching_program
from qasmshadow.manifest.manifest import Manifest, manifest_path
from qasmshadow.manifest.read import read_manifest
from qasmshadow.reports.estimates import export_estimates
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath, last_change
from qasmshadow.support.text import excerpt


def decode(
    program: StrPath | Artifact | Dataset,
    results: Results | None = None,
    *,
    first_bit: str | None = None,
    format: str | None = None,
    shots: int | Sequence[int] | None = None,
    as_given: bool = False,
    csv: StrPath | None = None,
    plot: StrPath | None = None,
    save: StrPath | None = None,
) -> Estimates:
    """Build a dataset from a program's results, and estimate from it. The spec is not needed.

    `results` is a file, its content or a library's result object. For a set of programs it is a list of
    those in the programs' order, or one result that holds them all. Several runs of a program are pooled.
    docs/results.md lists the forms.

    Bare bit strings need `first_bit`, "left" or "right": the end at which bit 0 stands. `format` names a form
    that its content does not show, such as "ionq". Probabilities need `shots`: one number for each program,
    or the planned total. `as_given` takes results although they look swapped, repeated or foreign.

    `save` writes the dataset to a file. Such a file or a `Dataset` can stand in place of the program, and
    `results` are then other datasets of its design, which are added to it.
    """
    inputs = [] if results is None else files_among(results)
    notes: tuple[str, ...] = ()
    if isinstance(program, Dataset) or (not isinstance(program, Artifact) and is_dataset_file(program)):
        others = [] if results is None else results if isinstance(results, list | tuple) else [results]
        dataset = sum(map(_as_dataset, others), _as_dataset(program))
        inputs += [] if isinstance(program, Dataset) else [Path(program)]
    elif results is None:
        raise InputError(
            "results: none were given. Name the program's results, or a saved dataset in its place."
        )
    else:
        dataset, notes = _read(program, results, inputs, first_bit, format, shots, as_given)
    decoded = dataset.estimate()
    decoded = replace(decoded, notes=(*notes, *decoded.notes))
    export_estimates(decoded, None, csv=csv, plot=plot, save=save, inputs=inputs)
    return decoded


def _as_dataset(source: object) -> Dataset:
    if isinstance(source, Dataset):
        return source
    if not isinstance(source, str | PathLike):
        raise InputError(f"results: found {excerpt(source)}, and only datasets can be added to a dataset.")
    return Dataset.open(source)


def _read(
    program: StrPath | Artifact,
    results: Results,
    inputs: list[Path],
    first_bit: str | None,
    format: str | None,
    shots: int | Sequence[int] | None,
    as_given: bool,
) -> tuple[Dataset, tuple[str, ...]]:
    """The dataset, and notes on its shots. The files that are read are added to `inputs`."""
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
    return Dataset(manifest.design, tuple(outcomes), manifest.forecast_bias, doubts), notes


def _shots_of_each(shots: int | Sequence[int] | None, manifest: Manifest) -> int | Sequence[int] | None:
    """One number for a set could be the total or each program's, so the plan must settle which."""
    planned = [part.shots for part in manifest.programs]
    only = shots[0] if isinstance(shots, Sequence) and len(shots) == 1 else shots
    as_planned = isinstance(only, int) and (only == manifest.shots or set(planned) == {only})
    return planned if as_planned and len(planned) > 1 else shots
