"""Sets of small numbers, held as the bits of one integer. One operation then acts on all their members."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import or_

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qasmshadow.support.arrays import Integers


def set_of(numbers: Iterable[int]) -> int:
    """The set of these numbers, which are all different.

    >>> list(members(set_of([5, 0, 2])))
    [0, 2, 5]
    """
    return sum(1 << number for number in numbers)


def lowest(bits: int) -> int:
    """The least member of a set that is not empty."""
    return (bits & -bits).bit_length() - 1


def members(bits: int) -> Iterator[int]:
    """The members in ascending order."""
    digits = bin(bits)[:1:-1]
    place = digits.find("1")
    while place >= 0:
        yield place
        place = digits.find("1", place + 1)


def packed(flags: ArrayLike) -> int:
    """The set of the places that hold something other than zero.

    >>> bin(packed([True, False, True, True]))
    '0b1101'
    """
    return int.from_bytes(np.packbits(np.asarray(flags, bool), bitorder="little").tobytes(), "little")


def unpacked(sets: Sequence[int], size: int) -> NDArray[np.uint8]:
    """Sets of the numbers below `size`, as one row of zeros and ones for each."""
    return np.unpackbits(_bytes_of(sets, size), axis=1, count=size, bitorder="little")


def incidences(sets: Sequence[int], size: int) -> tuple[Integers, Integers]:
    """Every member of every set, by ascending member, and the place of the set that holds it.

    >>> [found.tolist() for found in incidences([0b101, 0b001], 3)]
    [[0, 0, 2], [0, 1, 0]]
    """
    table = _bytes_of(sets, size)
    # Only bytes that hold something are unpacked, since most are empty.
    places, offsets = np.nonzero(table)
    bits = np.unpackbits(table[places, offsets][:, None], axis=1, bitorder="little")
    filled, shifts = np.nonzero(bits)
    numbers = 8 * offsets[filled] + shifts
    order = np.argsort(numbers, kind="stable")
    return numbers[order], places[filled][order]


def neighbours_of(graph: Sequence[int], nodes: int) -> int:
    """The nodes that are joined to any of these. A graph has the set of the neighbours of each node."""
    return reduce(or_, map(graph.__getitem__, members(nodes)), 0)


def components(graph: Sequence[int], nodes: int) -> Iterator[int]:
    """The connected components that hold these nodes, for a graph too dense for a list of its edges.

    >>> [bin(part) for part in components([0b100, 0, 0b001], 0b111)]
    ['0b101', '0b10']
    """
    while nodes:
        part = fresh = nodes & -nodes
        while fresh:
            fresh = neighbours_of(graph, fresh) & ~part
            part |= fresh
        yield part
        nodes &= ~part


def _bytes_of(sets: Sequence[int], size: int) -> NDArray[np.uint8]:
    length = (size + 7) // 8
    joined = b"".join(bits.to_bytes(length, "little") for bits in sets)
    return np.frombuffer(joined, np.uint8).reshape(len(sets), length)
