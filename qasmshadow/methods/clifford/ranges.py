"""The least and greatest value that a weighted sum of products of bits can take in one shot."""

import math
from collections.abc import Iterator, Sequence
from functools import cache, reduce
from operator import or_
from typing import Any

import numpy as np

from qasmshadow.pauli.bit_sets import members, set_of
from qasmshadow.pauli.gf2 import expansions
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.errors import InputError

# A set of bits, and the weight of their product.
Term = tuple[int, float]

# Every outcome of up to this many bits is tried. Sums of many terms repay a larger table.
_BITS, _BITS_FOR_MANY, _MANY = 14, 20, 64
# Bits whose outcomes one matrix product goes through.
_BITS_AT_ONCE = 5
# Undoing readout errors may magnify a term by at most this.
_MOST_GAIN = 1e30


def bit_values(flips: Flips) -> tuple[float, float]:
    """What a 0 and a 1 count as, so that the mean is that of ∓1 before the readout error.

    >>> bit_values(Flips())
    (-1.0, 1.0)
    """
    return 2 * flips.undo(0) - 1, 2 * flips.undo(1) - 1


def value_range(terms: Sequence[Term], flips: Flips) -> tuple[float, float]:
    """Exact where the terms fall into blocks of few bits. Otherwise it adds the ranges of such blocks.

    >>> value_range([(0b01, 1.0), (0b10, 1.0), (0b11, -1.0)], Flips())
    (-3.0, 1.0)
    """
    _require_signal(max(mask.bit_count() for mask, _ in terms), flips)
    if_zero, if_one = bit_values(flips)
    if flips.p01 == flips.p10:
        # Only parities matter, so independent products can stand for the bits.
        masks = list(expansions(mask for mask, _ in terms))
        weights = [weight * if_one ** mask.bit_count() for mask, weight in terms]
        if all(mask >> place for place, mask in enumerate(masks)):
            return -sum(map(abs, weights)), sum(map(abs, weights))
        terms, if_zero, if_one = list(zip(masks, weights, strict=True)), -1.0, 1.0
    lows, highs = zip(*(_block_range(block, if_zero, if_one) for block in _blocks(terms)), strict=True)
    return sum(lows), sum(highs)


def single_ranges(weights: Floats, sizes: Integers, flips: Flips) -> tuple[Floats, Floats]:
    """`value_range` of many single terms, each with a weight and a number of bits."""
    _require_signal(int(sizes.max(initial=0)), flips)
    ends = _extremes(weights, sizes, *bit_values(flips))
    return np.min(ends, axis=0), np.max(ends, axis=0)


def _extremes(weight: Any, size: Any, if_zero: float, if_one: float) -> list[Any]:
    return [weight * if_zero**zeros * if_one ** (size - zeros) for zeros in (0, 1, size - 1, size)]


def _require_signal(bits: int, flips: Flips) -> None:
    if bits * math.log(max(map(abs, bit_values(flips)))) > math.log(_MOST_GAIN):
        raise InputError(
            f"readout_error: it leaves no signal in a Pauli that is read from {bits:,} bits. Use "
            '"grouping": "commuting", which can gather a Pauli on one bit, or the naive algorithm.'
        )


def _blocks(terms: Sequence[Term]) -> Iterator[list[Term]]:
    """Terms that are joined by shared bits, as far as a table can hold them."""
    if len(terms) >= _MANY and reduce(or_, (mask for mask, _ in terms)).bit_count() <= _BITS_FOR_MANY:
        yield list(terms)
        return
    blocks: dict[int, tuple[int, list[Term]]] = {}
    # For each bit, the number of the latest block that has it.
    latest: dict[int, int] = {}
    for number, term in enumerate(terms):
        bits, joined = term[0], [term]
        for other in sorted({latest.get(bit, -1) for bit in members(bits)} & blocks.keys()):
            if (bits | blocks[other][0]).bit_count() <= _BITS:
                more_bits, more_terms = blocks.pop(other)
                bits, joined = bits | more_bits, more_terms + joined
        blocks[number] = bits, joined
        latest |= dict.fromkeys(members(bits), number)
    yield from (block for _, block in blocks.values())


def _block_range(terms: list[Term], if_zero: float, if_one: float) -> tuple[float, float]:
    if len(terms) == 1:
        ((mask, weight),) = terms
        ends = _extremes(weight, mask.bit_count(), if_zero, if_one)
        return min(ends), max(ends)
    bits = reduce(or_, (mask for mask, _ in terms))
    place = {bit: number for number, bit in enumerate(members(bits))}
    table = np.zeros(1 << len(place))
    for mask, weight in terms:
        table[set_of(map(place.__getitem__, members(mask)))] += weight
    # A Walsh–Hadamard transform, a few bits at a time, takes the weights to the value of every outcome.
    for done in range(0, len(place), _BITS_AT_ONCE):
        factor = _transform(min(_BITS_AT_ONCE, len(place) - done), if_zero, if_one)
        table = factor @ table.reshape(-1, len(factor)).T
    return float(table.min()), float(table.max())


@cache
def _transform(bits: int, if_zero: float, if_one: float) -> Floats:
    return np.asarray(reduce(np.kron, [np.array([[1, if_zero], [1, if_one]])] * bits))
