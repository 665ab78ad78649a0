"""Gaussian elimination over GF(2). A vector is the bits of an integer."""

from collections.abc import Iterable, Iterator


def expansions(vectors: Iterable[int]) -> Iterator[int]:
    """For each vector, the set of the independent vectors whose sum it is.

    A vector that is independent of those before it gets the set that holds only its own place.

    >>> [bin(places) for places in expansions([0b011, 0b110, 0b101, 0b100])]
    ['0b1', '0b10', '0b11', '0b1000']
    """
    # By its highest bit: a reduced vector, and the places of the vectors whose sum it is.
    pivots: dict[int, tuple[int, int]] = {}
    for place, vector in enumerate(vectors):
        used = 0
        while vector.bit_length() in pivots:
            pivot, pivot_places = pivots[vector.bit_length()]
            vector ^= pivot
            used ^= pivot_places
        if vector:
            pivots[vector.bit_length()] = vector, used | 1 << place
            used = 1 << place
        yield used


def null_space(vectors: Iterable[int]) -> list[int]:
    """A basis of the sets of places whose vectors sum to zero.

    >>> [bin(places) for places in null_space([0b011, 0b110, 0b101, 0b100])]
    ['0b111']
    """
    return [used | 1 << place for place, used in enumerate(expansions(vectors)) if not used >> place]
