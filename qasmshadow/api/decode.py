"""`decode`: from anyone's results to estimates."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from qasmshadow.api.decode_points import outcomes_by_point
from qasmshadow.compiler.artifact import Artifact
from qasmshadow.data.belonging import Run, require_belonging, shot_notes
from qasmshadow.data.dataset import Dataset, bias_unknown
from qasmshadow.data.estimates import Estimates
from qasmshadow.data.storage import is_dataset_file
from qasmshadow.data.sweep import swept
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.results.read import Results, files_among, require_matching_program
from qasmshadow.manifest.manifest import Manifest, manifest_path
from qasmshadow.manifest.read import read_manifest
from qasmshadow.reports.estimates import export_estimates
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath, last_change
from qasmshadow.support.notes import Information
from qasmshadow.support.text import excerpt


def decode(
    program: StrPath | Artifact | Dataset,
    results: Results | None = None,
    *,
    observables: Any = None,
    skip_unanswerable: bool = False,
    first_bit: str | None = None,
    format: str | None = None,
    shots: int | Sequence[int] | None = None,
    as_given: bool = False,
    csv: StrPath | None = None,
    plot: StrPath | None = None,
    save: StrPath | None = None,
    inputs: Any = None,
) -> Estimates:
    """Build a dataset from a program's results, and estimate from it. The spec is not needed.

    `results` is a file, its content or a library's result object. For a set of programs it is a list of
    those in the programs' order, or one result that holds them all. Several runs of a program are pooled.
    docs/reference/results.md lists the forms.

    Bare bit strings need `first_bit`, "left" or "right": the end at which bit 0 stands. `format` names a form
    that its content does not show, such as "ionq". Probabilities need `shots`: one number for each program,
    or the planned total. `as_given` takes results although they look swapped, repeated or foreign.

    `observables` asks for others than the compiled ones, as a list in any form that a spec takes or as a
    file. `Dataset.estimate` says what the data can answer, and what `skip_unanswerable` does.

    `save` writes the dataset to a file. Such a file or a `Dataset` can stand in place of the program, and
    `results` are then other datasets of its design, which are added to it.

    For an open program, `inputs` are the values at which it ran, as `Artifact.bind` takes them. Results that
    hold several points give a result that has `points`, and `inputs` is then a list.
    """
    files = [] if results is None else files_among(results)
    found: list[tuple[Dataset, tuple[str, ...]]]
    if isinstance(program, Dataset) or (not isinstance(program, Artifact) and is_dataset_file(program)):
        others = [] if results is None else results if isinstance(results, list | tuple) else [results]
        if inputs is not None:
            raise InputError("inputs: a dataset keeps the point that it was decoded with. Leave them out.")
        found = [(sum(map(_as_dataset, others), _as_dataset(program)), ())]
        files += [] if isinstance(program, Dataset) else [Path(program)]
    elif results is None:
        raise InputError(
            "results: none were given. Name the program's results, or a saved dataset in its place."
        )
    else:
        found = _read(program, results, files, first_bit, format, shots, as_given, inputs)
    if isinstance(observables, str | PathLike):
        files.append(Path(observables))
    elif isinstance(observables, Iterator):
        # Every point asks the same.
        observables = list(observables)
    points = []
    for dataset, notes in found:
        decoded = dataset.estimate(observables, skip_unanswerable=skip_unanswerable)
        points.append(replace(decoded, notes=(*notes, *decoded.notes)))
    decoded = points[0] if len(points) == 1 else swept(points)
    export_estimates(decoded, csv=csv, plot=plot, save=save, inputs=files)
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
    files: list[Path],
    first_bit: str | None,
    format: str | None,
    shots: int | Sequence[int] | None,
    as_given: bool,
    inputs: Any,
) -> list[tuple[Dataset, tuple[str, ...]]]:
    """Each point's dataset, and notes on its shots. The files that are read are added to `files`."""
    if isinstance(program, Artifact):
        manifest = program.manifest
        compiled_at = [0.0] * len(manifest.programs)
    else:
        manifest = read_manifest(program)
        for path, part in zip(manifest.paths(program), manifest.programs, strict=True):
            require_matching_program(path, part)
        # A program that a later compile left as it was still has the same results.
        compiled_at = [last_change(path, manifest_path(program)) for path in manifest.paths(program)]
        files += [*manifest.paths(program), manifest_path(program)]
    options = {"first_bit": first_bit, "format": format, "shots": _shots_of_each(shots, manifest)}
    points = outcomes_by_point(manifest, results, inputs, as_given, **options)
    bias = bias_unknown(manifest.design, manifest.forecast_bias)
    return [_dataset(at_point, outcomes, compiled_at, as_given, bias) for at_point, outcomes in points]


def _dataset(
    manifest: Manifest,
    outcomes: list[Outcomes],
    compiled_at: list[float],
    as_given: bool,
    unknown_bias: tuple[float, ...],
) -> tuple[Dataset, tuple[str, ...]]:
    flips, knows_state = manifest.design.problem.flips, not manifest.parameters
    settings = manifest.design.settings
    runs = [
        Run(
            n,
            part.measurement,
            part.shots,
            outcomes[n],
            flips,
            compiled_at[n],
            knows_state=knows_state,
            amplified=settings[n].gate_repeats > 1,
        )
        for n, part in enumerate(manifest.programs)
    ]
    doubts, notes = ((), ()) if as_given else (require_belonging(runs), shot_notes(runs))
    if not knows_state:
        unknown = "No inputs were given, so the results count as one point and its state is not checked."
        notes += (Information(unknown),)
    dataset = Dataset(
        manifest.design,
        tuple(outcomes),
        manifest.forecast_bias or unknown_bias,
        doubts,
        inputs=manifest.inputs,
    )
    return dataset, notes


def _shots_of_each(shots: int | Sequence[int] | None, manifest: Manifest) -> int | Sequence[int] | None:
    """One number for a set could be the total or each program's, so the plan must settle which."""
    planned = [part.shots for part in manifest.programs]
    only = shots[0] if isinstance(shots, Sequence) and len(shots) == 1 else shots
    as_planned = isinstance(only, int) and (only == manifest.shots or set(planned) == {only})
    return planned if as_planned and len(planned) > 1 else shots
