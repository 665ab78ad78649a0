"""From a split to independent bounded numbers, whose means add up to the observables.

An observable's *piece* in a setting is the sum of its weighted readings there: one number a shot. A *part* is
one piece, or else all the pieces of a single Pauli, whose shots are pooled into one binomial count.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.clifford.covariances import Covariances
from qasmshadow.methods.clifford.products import Products
from qasmshadow.methods.clifford.ranges import bit_values, single_ranges, value_range
from qasmshadow.methods.clifford.readings import runs
from qasmshadow.methods.clifford.split import Split, terms_of
from qasmshadow.pauli.bit_sets import set_of
from qasmshadow.statistics.betting import Moments
from qasmshadow.support.arrays import Floats, Integers

# Rows of outcomes times readings that are evaluated at once.
_CHUNK = 2**20
# From this many two-valued pieces in a setting, counting their signs is quicker than evaluating them.
_WORTH_COUNTING = 32


@dataclass(frozen=True, eq=False)
class _Block:
    """Some pieces of one setting, ready to be evaluated."""

    pieces: Integers
    # For each of their entries, the bits and the signed weight. Then where each piece starts among them.
    products: Products
    weights: Floats
    starts: Integers


class Parts:
    """An observable is its constant plus the means of its parts."""

    def __init__(self, split: Split) -> None:
        readings, terms = split.readings, terms_of(split.readings.problem)
        self._readings, self._flips, self.constants = readings, readings.problem.flips, terms.constants

        # The entries, piece by piece.
        used = np.flatnonzero(split.weights)
        keys = readings.settings[split.columns[used]] * len(self.constants) + split.rows[used]
        order = np.argsort(keys, kind="stable")
        entries = used[order]
        keys, self._starts, self._lengths = np.unique(keys[order], return_index=True, return_counts=True)
        self._columns, weights = split.columns[entries], split.weights[entries]
        self.piece_settings, piece_rows = np.divmod(keys, len(self.constants))

        sizes = readings.sizes[self._columns[self._starts]]
        self._two_valued = (self._lengths == 1) & ((self._flips.p01 == self._flips.p10) | (sizes == 1))
        pooled = self._poolable(piece_rows, sizes, np.bincount(terms.rows, minlength=len(self.constants)))
        whole = terms.coefficients[split.terms[entries[self._starts[pooled]]]]
        # For each piece: the fraction of its part's shots that the plan expects of it, and that part.
        self.fractions: Floats = np.ones(len(keys))
        self.fractions[pooled] = np.abs(weights[self._starts[pooled]] / whole)
        weights[self._starts[pooled]] = whole
        self._weights = weights * readings.signs[self._columns]
        first_of_row = np.full(len(self.constants), len(keys))
        np.minimum.at(first_of_row, piece_rows, np.arange(len(keys)))
        leaders = np.where(pooled, first_of_row[piece_rows], np.arange(len(keys)))
        self._leaders, self.piece_parts = np.unique(leaders, return_inverse=True)

        # For each part: its observable, whether it takes two values only, its least value and its range.
        self.rows: Integers = piece_rows[self._leaders]
        self.two_valued = self._two_valued[self._leaders]
        self.lows, highs = self._ends(sizes)
        self.ranges: Floats = np.maximum(highs - self.lows, np.finfo(float).tiny)

    def by_row(self, values: Floats) -> Floats:
        """The sum over each observable's parts."""
        return np.bincount(self.rows, values, len(self.constants)).astype(float)

    def counts(self, shots: Sequence[float] | Floats) -> Floats:
        """The shots of each part, from those of each setting."""
        return self._by_part(np.array(shots, float)[self.piece_settings])

    def values(self, moments: Moments) -> Floats:
        """The estimates of the observables."""
        return self.constants + self.by_row(self.lows + self.ranges * moments.means)

    def moments(self, outcomes: Iterable[Outcomes]) -> Moments:
        """From each setting's outcomes. The covariances of a part's terms are in its variance."""
        means, squares = np.zeros((2, len(self.piece_parts)))
        totals = []
        for (counted, evaluated), seen in zip(self._blocks, outcomes, strict=True):
            totals.append(seen.weights.sum())
            chances = seen.weights / totals[-1]
            for rows in _chunks(counted, len(chances), 8 * _CHUNK):
                plus = counted.products.chances_of_plus(seen.values[rows], chances[rows])
                high = np.where(counted.weights > 0, plus, chances[rows].sum() - plus)
                means[counted.pieces] += high
                squares[counted.pieces] += high
            for rows in _chunks(evaluated, len(chances), _CHUNK):
                scaled = self._scaled(evaluated, seen.values[rows])
                means[evaluated.pieces] += scaled @ chances[rows]
                squares[evaluated.pieces] += scaled**2 @ chances[rows]
        shares = np.array(totals)[self.piece_settings] / self.counts(totals)[self.piece_parts]
        mean, square = self._by_part(shares * means), self._by_part(shares * squares)
        return Moments(mean.clip(0, 1), np.maximum(square - mean**2, 0))

    def moments_of_noise(self) -> Moments:
        """If every bit were a fair coin: a guess for a state of which nothing is known."""
        gain = max(map(abs, bit_values(self._flips)))
        pieces = np.repeat(np.arange(len(self._starts)), self._lengths)
        sizes = self._weights * gain ** self._readings.sizes[self._columns]
        variances = np.bincount(pieces, (sizes / self.ranges[self.piece_parts[pieces]]) ** 2)
        return Moments((-self.lows / self.ranges).clip(0, 1), np.minimum(variances[self._leaders], 0.25))

    def moments_from(self, covariances: Covariances) -> Moments:
        """What these covariances of the readings imply."""
        means, variances = np.zeros((2, len(self._starts)))
        weights = self._weights * self._readings.signs[self._columns]
        ends = np.searchsorted(self.piece_settings, np.arange(len(self._readings.cliffords) + 1))
        for first, end in pairwise(ends.tolist()):
            for length in np.unique(self._lengths[first:end]).tolist():
                pieces = first + np.flatnonzero(self._lengths[first:end] == length)
                entries, parts = self._starts[pieces, None] + np.arange(length), self.piece_parts[pieces]
                values, matrices = covariances.of_readings(self._readings, self._columns[entries], 0.0)
                scaled = weights[entries] / self.ranges[parts, None]
                means[pieces] = (scaled * values).sum(axis=1) - self.lows[parts] / self.ranges[parts]
                variances[pieces] = np.einsum("pi,pij,pj->p", scaled, matrices, scaled)
        shares = self.fractions / self._by_part(self.fractions)[self.piece_parts]
        mean, variance = self._by_part(shares * means), self._by_part(shares * variances)
        return Moments(mean.clip(0, 1).round(10), variance.clip(0, 0.25).round(12))

    def scaled_values(self, setting: int, seen: Outcomes) -> Iterator[tuple[Integers, slice, Floats]]:
        """The parts that a setting serves, some rows of its outcomes, and the scaled values there."""
        block = self._block(np.arange(*np.searchsorted(self.piece_settings, [setting, setting + 1])))
        for rows in _chunks(block, len(seen.weights), _CHUNK):
            yield self.piece_parts[block.pieces], rows, self._scaled(block, seen.values[rows])

    def _poolable(self, piece_rows: Integers, sizes: Integers, term_counts: Integers) -> np.ndarray:
        """The pieces of observables with one term, if all its readings have the same two values."""
        size_of_row = np.zeros(len(self.constants), np.int64)
        size_of_row[piece_rows] = sizes
        unlike = ~self._two_valued | ((sizes != size_of_row[piece_rows]) & (self._flips.contrast < 1))
        alike = np.bincount(piece_rows, unlike, len(self.constants)) == 0
        return np.asarray((alike & (term_counts == 1))[piece_rows])

    def _ends(self, sizes: Integers) -> tuple[Floats, Floats]:
        starts, lengths = self._starts[self._leaders], self._lengths[self._leaders]
        lows, highs = single_ranges(self._weights[starts], sizes[self._leaders], self._flips)
        several = np.flatnonzero(lengths > 1)
        entries = runs(starts[several], lengths[several])
        columns, places = np.unique(self._columns[entries], return_inverse=True)
        bits, firsts = self._readings.bits_of(columns)
        listed = bits.tolist()
        masks = [set_of(listed[first:end]) for first, end in pairwise([*firsts.tolist(), len(listed)])]
        terms = list(
            zip(map(masks.__getitem__, places.tolist()), self._weights[entries].tolist(), strict=True)
        )
        spans = pairwise([0, *np.cumsum(lengths[several]).tolist()])
        for part, (first, end) in zip(several.tolist(), spans, strict=True):
            lows[part], highs[part] = value_range(terms[first:end], self._flips)
        return lows, highs

    @cached_property
    def _blocks(self) -> list[tuple[_Block, _Block]]:
        """For each setting, the pieces whose signs are counted and those that are evaluated."""
        blocks = []
        ends = np.searchsorted(self.piece_settings, np.arange(len(self._readings.cliffords) + 1))
        for first, end in pairwise(ends.tolist()):
            pieces, counted = np.arange(first, end), self._two_valued[first:end]
            counted = counted & (counted.sum() >= _WORTH_COUNTING)
            blocks.append((self._block(pieces[counted]), self._block(pieces[~counted])))
        return blocks

    def _block(self, pieces: Integers) -> _Block:
        lengths = self._lengths[pieces]
        entries = runs(self._starts[pieces], lengths)
        products = Products(*self._readings.bits_of(self._columns[entries]))
        return _Block(pieces, products, self._weights[entries], np.cumsum(lengths) - lengths)

    def _scaled(self, block: _Block, outcomes: Integers) -> Floats:
        """For each piece and each row of outcomes, the value as a fraction of its range."""
        values = block.products.values(outcomes, self._flips)
        if len(block.pieces) == 1:
            sums = block.weights[None] @ values
        else:
            from scipy.sparse import csr_array

            entries = block.weights, np.arange(len(values)), np.append(block.starts, len(values))
            sums = csr_array(entries, shape=(len(block.pieces), len(values))) @ values
        parts = self.piece_parts[block.pieces, None]
        return np.asarray(((sums - self.lows[parts]) / self.ranges[parts]).clip(0, 1))

    def _by_part(self, values: Floats) -> Floats:
        return np.bincount(self.piece_parts, values, len(self._leaders)).astype(float)


def _chunks(block: _Block, rows: int, size: int) -> Iterator[slice]:
    if len(block.pieces):
        step = max(64, size // len(block.weights))
        yield from (slice(start, start + step) for start in range(0, rows, step))
