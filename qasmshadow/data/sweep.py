"""The estimates of several points as one result."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from qasmshadow.data.estimates import Estimates

Result = TypeVar("Result", bound=Estimates)


def swept(points: Sequence[Result]) -> Result:
    """A result that has `points` and no estimates of its own. Its notes are those of all the points.

    >>> from qasmshadow.data.estimates import Estimate
    >>> point = Estimates(100, (Estimate("Z0", 0.5, 0.3, 0.7),))
    >>> swept([point, replace(point, notes=("Too few shots.",))]).notes
    ('point 1: Too few shots.',)
    """
    shared = [note for note in points[0].notes if all(note in point.notes for point in points)]
    notes = list(shared)
    for number, point in enumerate(points):
        notes += [type(note)(f"point {number}: {note}") for note in point.notes if note not in shared]
    shots = sum(point.shots for point in points)
    return replace(
        points[0], shots=shots, estimates=(), notes=tuple(notes), points=tuple(points), source=None
    )
