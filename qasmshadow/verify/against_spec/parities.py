"""Which Pauli each parity of one copy's bits reads, and outcomes in which those parities have given means."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from qasmshadow.problem.problem import ReadoutError
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.verify.against_spec.distributions import Distribution, misread
from qasmshadow.verify.against_spec.pauli_frame import IDENTITY, Word, anticommute, members, product
from qasmshadow.verify.verdicts import NotProved

_MAX_ENUMERATED_BITS = 10
# Rows for each parity: enough that no chance comes out negative, if the table stays small.
_ROWS_EACH = 128
_MAX_TABLE = 2**24
# Fitting more would take hours for a set of programs.
_MAX_PARITIES = 2_000
_ROUNDING = 1e-12


def readable(measured: dict[int, Word], words: Iterable[Word]) -> Iterator[tuple[Word, int, int]]:
    """Each word that is a sign times the product of some bits' Paulis, with that sign and the set of bits.

    The bits' Paulis must commute.
    """
    candidates = list(words)
    # Products of the measured Paulis, each under the highest bit of its word, which no other has.
    echelon: dict[tuple[int, int], tuple[Word, int, int]] = {}

    def reduced(word: Word, bits: int) -> tuple[Word, int, int]:
        power = 0
        while _pivot(word) in echelon:
            other, other_power, other_bits = echelon[_pivot(word)]
            word, gained = product(word, other)
            power, bits = (power + gained + other_power) % 4, bits ^ other_bits
        return word, power, bits

    for bit, word in measured.items():
        candidates = [candidate for candidate in candidates if not anticommute(candidate, word)]
        row = reduced(word, 1 << bit)
        if row[0] != IDENTITY:
            echelon[_pivot(row[0])] = row
    for word in candidates:
        rest, power, bits = reduced(word, 0)
        if rest == IDENTITY:
            yield word, 1 - power, bits


def with_means(
    bits: int, means: dict[int, float], flips: ReadoutError, rng: np.random.Generator
) -> Distribution:
    """Outcomes in which each set of bits has the given mean product before it is misread.

    A bit counts as +1 if it is 1, and else as −1. Every other parity gets a small random mean, so a decoder
    that uses one gives itself away. The means of several bits must be small, or else certain.
    """
    if bits > _MAX_ENUMERATED_BITS and len(means) > _MAX_PARITIES:
        raise NotProved(
            f"a program reads {len(means):,} Paulis, and the decoder is tried on at most {_MAX_PARITIES:,} "
            "at once. The state and the observables are the spec's."
        )
    sets = np.zeros((bits, len(means)), np.float32)
    for column, bit_set in enumerate(means):
        sets[list(members(bit_set)), column] = 1
    certain = {bit_set: mean for bit_set, mean in means.items() if abs(mean) > 1 - _ROUNDING}
    chances = np.array([(1 + means.get(1 << bit, 0)) / 2 for bit in range(bits)]).clip(0, 1)
    targets = np.array(list(means.values()))
    if bits <= _MAX_ENUMERATED_BITS:
        places = np.arange(bits)
        rows = np.unique(_rows_with(certain, np.arange(1 << bits)[:, None] >> places & 1), axis=0)
        weights = np.where(rows, chances, 1 - chances).prod(axis=1) * rng.uniform(0.9, 1.1, len(rows))
        fitted = _fitted(_products(rows, sets, ReadoutError(0, 0)), targets, weights)
        read = misread(rows @ (1 << places), fitted, bits, flips)
        return Distribution(read.rows >> places & 1, read.chances)
    count = max(min(_ROWS_EACH * (len(means) + 1), _MAX_TABLE // len(means)), 3 * len(means))
    # Rare outcomes are drawn more often than they come, and weigh less in return.
    often = chances.clip(0.1, 0.9)
    rows = _rows_with(certain, (rng.random((count, bits)) < often).astype(np.int64))
    weights = np.where(rows, chances / often, (1 - chances) / (1 - often)).prod(axis=1)
    # So are rare flips.
    rates = np.where(rows, flips.p10, flips.p01)
    drawn = np.where(rates > 0, np.maximum(rates, 0.5 / bits), 0)
    flipped = rng.random(rows.shape) < drawn
    weights *= (np.where(flipped, rates, 1 - rates) / np.where(flipped, drawn, 1 - drawn)).prod(axis=1)
    rows ^= flipped
    return Distribution(rows, _fitted(_products(rows, sets, flips), targets, weights))


def _pivot(word: Word) -> tuple[int, int]:
    return (0, word[0].bit_length()) if word[0] else (1, word[1].bit_length())


def _rows_with(certain: dict[int, float], rows: Integers) -> Integers:
    """The rows, with one bit for each independent certain parity set so that it holds."""
    equations: dict[int, tuple[int, int]] = {}
    for bit_set, mean in certain.items():
        odd = (bit_set.bit_count() + (mean < 0)) % 2
        while bit_set.bit_length() in equations:
            other, other_odd = equations[bit_set.bit_length()]
            bit_set, odd = bit_set ^ other, odd ^ other_odd
        if bit_set:
            equations[bit_set.bit_length()] = bit_set, odd
    for top, (bit_set, odd) in sorted(equations.items()):
        rows[:, top - 1] ^= (rows[:, list(members(bit_set))].sum(axis=1) + odd) % 2
    return rows


def _products(rows: Integers, sets: np.ndarray, flips: ReadoutError) -> Floats:
    """For each row and set, the only function of its bits whose mean is that of their product as it was."""
    contrast, shift = 1 - flips.p01 - flips.p10, flips.p01 - flips.p10
    sizes = sets.sum(axis=0).astype(np.int32)
    on_one, on_zero = (np.array([[1 - shift], [-1 - shift]]) / contrast) ** np.arange(sizes.max() + 1)
    ones = (rows.astype(np.float32) @ sets).astype(np.int32)
    return np.asarray(on_one[ones] * on_zero[sizes - ones])


def _fitted(table: Floats, targets: Sequence[float] | Floats, weights: Floats) -> Floats:
    """The chances nearest to these weights under which each column has its target as its mean."""
    from scipy.sparse.linalg import lsqr

    roots = np.sqrt(weights / weights.sum())
    table -= targets
    table[np.abs(table) < _ROUNDING] = 0
    table *= roots[:, None]
    # What is left of the roots after their projection on the columns is orthogonal to all of them.
    chances = roots * (roots - table @ lsqr(table, roots, atol=1e-15, btol=1e-15, iter_lim=2000)[0])
    if chances.sum() < 1e-3:
        raise NotProved("no outcomes could be made up to try the decoder on.")
    return np.asarray(np.where(np.abs(chances) < 1e-15, 0, chances) / chances.sum())
