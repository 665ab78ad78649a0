"""The results of open programs, each with the manifest at its point."""

from typing import Any

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.results.points import read_points
from qasmshadow.formats.results.read import Results, read_result_set
from qasmshadow.ir.angles import checked_point
from qasmshadow.manifest.binding import ManifestBinder
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt


def outcomes_by_point(
    manifest: Manifest, results: Results, inputs: Any, as_given: bool, **options: Any
) -> list[tuple[Manifest, list[Outcomes]]]:
    """Closed programs have one point. A manifest stays open where its point is not known.

    `inputs` is what the user says of the point, or a list with that for each point of a sweep.
    """
    if not manifest.parameters:
        if inputs is not None:
            raise InputError("inputs: this program has no open parameters. Leave them out.")
        return [(manifest, read_result_set(results, manifest.programs, **options))]
    points = read_points(results, manifest.programs, manifest.parameters, **options)
    binder, found = ManifestBinder(manifest), []
    for (stated, outcomes), given in zip(points, _for_each(inputs, len(points)), strict=True):
        point = stated if given is None else checked_point(given, manifest.parameters, "inputs")
        if stated not in (None, point):
            raise InputError(f"inputs: the results say that they ran at {excerpt(stated)}. Leave them out.")
        if point is None and not as_given and any(seen.runs for seen in outcomes):
            raise InputError(
                "results: these are several runs of an open program, and only runs at one point can be "
                "pooled. Decode each point by itself, or name their common point with --input NAME=VALUE."
            )
        found.append((manifest if point is None else binder.at(point, new_ids=False), outcomes))
    return found


def _for_each(inputs: Any, points: int) -> list[Any]:
    if inputs is None or points == 1:
        return [inputs] * points
    if hasattr(inputs, "items") or not hasattr(inputs, "__len__") or len(inputs) != points:
        raise InputError(
            f"inputs: the results hold {points:,} points. Give a list with the values of each, or none."
        )
    return list(inputs)
