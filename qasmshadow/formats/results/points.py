"""The results of open programs, taken apart by the point at which they ran."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Output
from qasmshadow.formats.results.form import is_a, is_list
from qasmshadow.formats.results.read import Results, pooled, read_runs
from qasmshadow.formats.symbols import input_names
from qasmshadow.ir.angles import Point, checked_point
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt


def read_points(
    results: Results, outputs: Sequence[Output], parameters: Sequence[str], **options: Any
) -> list[tuple[Point | None, list[Outcomes]]]:
    """For each point: its values if the results state them, and the outcomes of each program.

    Braket states the inputs of every run. Qiskit's Sampler keeps the points of a sweep apart, and does not
    state them. Any other results count as one point. The `options` are those of `read_runs`.
    """
    names = {written: name for name, written in input_names(parameters).items()}
    points: list[tuple[Point | None, list[Outcomes]]] = []
    for part in _qiskit_points(results):
        by_values: dict[tuple[float, ...], list[list[Outcomes]]] = {}
        for number, runs in enumerate(read_runs(part, outputs, any_order=True, **options)):
            for run in runs:
                stated = checked_point(run.inputs, list(names), f"{run.place}: inputs") if run.inputs else {}
                by_values.setdefault(tuple(stated.values()), [[] for _ in outputs])[number].append(run)
        for values, each in by_values.items():
            point = dict(zip(parameters, values, strict=True)) if values else None
            if not all(each):
                where = f"at the point {excerpt(point)}" if point else "among those that state no inputs"
                raise InputError(
                    f"results: none is of program {each.index([])} {where}. Give a result for each program "
                    "at each point."
                )
            points.append((point, list(map(pooled, each))))
    return points


def _qiskit_points(results: Results) -> Iterator[Results]:
    """The Sampler's results at each position of their sweep. Any other results are given back whole."""
    pubs = list(results) if is_list(results) or is_a(results, "qiskit", "PrimitiveResult") else [results]
    if not all(is_a(pub, "qiskit", "SamplerPubResult") for pub in pubs):
        yield results
        return
    # A program without open gates, as in a calibration, has one result that serves every point.
    shapes = {pub.data.shape for pub in pubs} - {()}
    if len(shapes) > 1:
        raise InputError(f"results: the sweeps have the shapes {sorted(shapes)}. Run one for all programs.")
    for index in np.ndindex(min(shapes, default=())):
        yield [_at(pub, index) if pub.data.shape else pub for pub in pubs]


def _at(pub: Any, index: tuple[int, ...]) -> Any:
    from qiskit.primitives import DataBin, SamplerPubResult

    return SamplerPubResult(DataBin(**{name: bits[index] for name, bits in pub.data.items()}), pub.metadata)
