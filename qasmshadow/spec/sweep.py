"""The spec's keys `parameters` and `sweep`."""

from collections import Counter
from collections.abc import Sequence

from qasmshadow.ir.angles import Point, checked_point
from qasmshadow.spec.document import Document
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt


def open_names(document: Document, place: str) -> list[str]:
    """The names that the spec leaves open: its `parameters`, or else the keys of its `sweep`."""
    names = list(document.sweep or ()) if document.parameters is None else document.parameters
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"{place}: parameters: {excerpt(name)} is listed twice. List it once.")
    return names


def sweep_points(document: Document, parameters: Sequence[str], place: str) -> tuple[Point, ...]:
    """One point for each position in the sweep's lists."""
    if document.sweep is None:
        return ()
    lengths = {name: len(values) for name, values in document.sweep.items()}
    shortest, longest = min(lengths, key=lengths.__getitem__), max(lengths, key=lengths.__getitem__)
    if lengths[shortest] != lengths[longest]:
        raise InputError(
            f"{place}: sweep: {excerpt(shortest)} has {lengths[shortest]:,} value(s) and {excerpt(longest)} "
            f"{lengths[longest]:,}. Give lists of equal length, with one position for each point."
        )
    points = []
    for position in range(lengths[longest]):
        values = {name: column[position] for name, column in document.sweep.items()}
        points.append(checked_point(values, parameters, f"{place}: sweep, point {position}"))
    return tuple(points)
