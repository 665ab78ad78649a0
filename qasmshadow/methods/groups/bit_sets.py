"""Sets of small numbers, held as the bits of one integer."""

from collections.abc import Iterable, Iterator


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
