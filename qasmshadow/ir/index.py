"""Qubit and bit addresses: constants, or affine functions of the enclosing repeats' counters."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Affine:
    """`offset + Σ stride·counter`, with at least one stride. Build it with `counter`, `+` and `*`."""

    offset: int
    strides: tuple[tuple[str, int], ...]

    def __add__(self, other: Index) -> Index:
        strides = dict(self.strides)
        for name, stride in strides_of(other):
            strides[name] = strides.get(name, 0) + stride
        return affine(self.offset + offset_of(other), strides)

    def __mul__(self, factor: int) -> Index:
        return affine(self.offset * factor, {name: stride * factor for name, stride in self.strides})

    __radd__ = __add__
    __rmul__ = __mul__


Index = int | Affine


def affine(offset: int, strides: Mapping[str, int]) -> Index:
    """The canonical form, so that equal functions compare equal."""
    moving = tuple(sorted((name, stride) for name, stride in strides.items() if stride))
    return Affine(offset, moving) if moving else offset


def counter(name: str) -> Affine:
    return Affine(0, ((name, 1),))


def offset_of(index: Index) -> int:
    return index.offset if isinstance(index, Affine) else index


def strides_of(index: Index) -> tuple[tuple[str, int], ...]:
    return index.strides if isinstance(index, Affine) else ()


def stride_of(index: Index, name: str) -> int:
    return dict(strides_of(index)).get(name, 0)


def bind(index: Index, values: Mapping[str, Index]) -> Index:
    """Replace the counters that `values` names, and keep the others."""
    if not isinstance(index, Affine):
        return index
    total: Index = index.offset
    for name, stride in index.strides:
        total += (values[name] if name in values else counter(name)) * stride
    return total
