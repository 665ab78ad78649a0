"""The least and greatest value that a weighted sum of products of bits can take in one shot."""

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_

import numpy as np

from qasmshadow.methods.groups.bit_sets import members, set_of
from qasmshadow.problem.flips import Flips
from qasmshadow.support.errors import InputError

# A set of bits, and the weight of their product.
Term = tuple[int, float]

# Every outcome of up to this many bits is tried. Sums of many terms repay a larger table.
_BITS, _BITS_FOR_MANY, _MANY = 14, 20, 64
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
    zero, one = bit_values(flips)
    widest = max(mask.bit_count() for mask, _ in terms)
    if widest * math.log(max(-zero, one)) > math.log(_MOST_GAIN):
        raise InputError(
            f"readout_error: it leaves no signal in a Pauli that is read from {widest:,} bits. Use "
            '"grouping": "commuting", which can gather a Pauli on one bit, or the naive algorithm.'
        )
    if flips.p01 == flips.p10:
        # Only parities matter, so independent products can stand for the bits.
        terms = list(_over_independent([(mask, weight * one ** mask.bit_count()) for mask, weight in terms]))
        zero, one = -1.0, 1.0
    lows, highs = zip(*(_block_range(block, zero, one) for block in _blocks(terms)), strict=True)
    return sum(lows), sum(highs)


def _over_independent(terms: Sequence[Term]) -> Iterator[Term]:
    pivots: dict[int, tuple[int, int]] = {}
    for mask, weight in terms:
        used = 0
        while pivot := pivots.get(mask.bit_length()):
            mask, used = mask ^ pivot[0], used ^ pivot[1]
        if mask:
            new = 1 << len(pivots)
            pivots[mask.bit_length()], used = (mask, used ^ new), new
        yield used, weight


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


def _block_range(terms: list[Term], zero: float, one: float) -> tuple[float, float]:
    if len(terms) == 1:
        ((mask, weight),) = terms
        size = mask.bit_count()
        ends = [weight * zero**zeros * one ** (size - zeros) for zeros in (0, 1, size - 1, size)]
        return min(ends), max(ends)
    place = {bit: n for n, bit in enumerate({bit for mask, _ in terms for bit in members(mask)})}
    table = np.zeros(1 << len(place))
    for mask, weight in terms:
        table[set_of(place[bit] for bit in members(mask))] += weight
    for _ in place:
        without, having = table.reshape(-1, 2).T
        table = np.concatenate([without + zero * having, without + one * having])
    return float(table.min()), float(table.max())
