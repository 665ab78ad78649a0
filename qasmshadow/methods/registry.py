"""The algorithms by name."""

from collections.abc import Mapping
from typing import Any

from qasmshadow.methods.naive.meter import FreshCopies
from qasmshadow.methods.pointers.base import Meter
from qasmshadow.methods.pointers.fourier import CompactPointer, CounterPointer
from qasmshadow.methods.pointers.rotation import RotationPointer

ALGORITHMS: dict[str, type[Meter]] = {
    kind.algorithm: kind for kind in (CompactPointer, RotationPointer, CounterPointer, FreshCopies)
}


def make_meter(algorithm: str, copies: int, sizes: Mapping[str, Any]) -> Meter:
    """The inverse of `Meter.sizes`."""
    return ALGORITHMS[algorithm].from_sizes(copies, sizes)


def miniature_meter(algorithm: str, copies: int) -> Meter:
    return make_meter(algorithm, copies, ALGORITHMS[algorithm].miniature_sizes)
