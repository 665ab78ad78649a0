"""Gaussian elimination over GF(2). A vector is the bits of an integer."""

from collections.abc import Iterable, Iterator


class Equations:
    """Linear equations in echelon form. Each has a right side, which may be several bits at once.

    >>> equations = Equations()
    >>> equations.add(0b011, 1), equations.add(0b110, 0), equations.add(0b101, 0)
    (True, True, False)
    >>> bin(equations.solution())
    '0b110'
    """

    def __init__(self) -> None:
        # By its highest bit: a reduced vector and its right side.
        self._pivots: dict[int, tuple[int, int]] = {}

    def reduced(self, vector: int, side: int) -> tuple[int, int]:
        """An equation, less the earlier ones as far as they cancel its highest bit."""
        while vector.bit_length() in self._pivots:
            pivot, pivot_side = self._pivots[vector.bit_length()]
            vector, side = vector ^ pivot, side ^ pivot_side
        return vector, side

    def add(self, vector: int, side: int) -> bool:
        """Whether it agrees with the earlier ones. If not, it is left out."""
        vector, side = self.reduced(vector, side)
        if vector:
            self._pivots[vector.bit_length()] = vector, side
        return bool(vector) or not side

    def solution(self) -> int:
        """For right sides of one bit, with every free unknown at 0."""
        found = 0
        for top, (vector, side) in sorted(self._pivots.items()):
            found |= (side ^ (vector & found).bit_count() & 1) << top - 1
        return found


def expansions(vectors: Iterable[int]) -> Iterator[int]:
    """For each vector, the set of the independent vectors whose sum it is.

    A vector that is independent of those before it gets the set that holds only its own place.

    >>> [bin(places) for places in expansions([0b011, 0b110, 0b101, 0b100])]
    ['0b1', '0b10', '0b11', '0b1000']
    """
    equations = Equations()
    for place, vector in enumerate(vectors):
        rest, used = equations.reduced(vector, 0)
        if rest:
            equations.add(rest, used | 1 << place)
        yield 1 << place if rest else used


def null_space(vectors: Iterable[int]) -> list[int]:
    """A basis of the sets of places whose vectors sum to zero.

    >>> [bin(places) for places in null_space([0b011, 0b110, 0b101, 0b100])]
    ['0b111']
    """
    return [used | 1 << place for place, used in enumerate(expansions(vectors)) if not used >> place]
