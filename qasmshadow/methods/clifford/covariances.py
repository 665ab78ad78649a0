"""Guesses at the means and covariances of readings. A poor guess costs shots, and never truth."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.clifford.products import Products
from qasmshadow.methods.clifford.ranges import bit_values
from qasmshadow.methods.clifford.readings import Readings
from qasmshadow.problem.sparse_state import SparseState, Strings
from qasmshadow.support.arrays import Floats, Integers

# Up to this many strings, all their products are kept in one table.
_MOST_TABULATED = 4_000
# A matrix that is fuller than this is multiplied as a dense one, in slices of so many entries.
_DENSE, _SLICE = 1 / 16, 2**22


class Covariances:
    """Those of the maximally mixed state, which is the guess when nothing is known."""

    def of_readings(self, readings: Readings, columns: Integers, mixing: float) -> tuple[Floats, Floats]:
        """The means and the covariance matrix of each row of `columns`, which holds readings of one setting.

        The state is mixed with the maximally mixed one: C = (1 − η)·⟨PQ⟩ + η·I − (1 − η)²·μμᵀ.
        """
        means, products = self._moments(readings.effects[columns])
        products = (1 - mixing) * products + mixing * np.eye(columns.shape[1])
        if readings.problem.flips.contrast < 1:
            # A bit that two readings share is squared, and a corrected bit has a mean square above 1.
            shared = _bit_matrix(readings, columns)
            products *= _mean_square(readings) ** (shared @ shared.swapaxes(1, 2))
        return means, products - (1 - mixing) ** 2 * means[:, :, None] * means[:, None, :]

    def means(self, effects: Integers) -> Floats:
        return np.zeros(effects.shape)

    def products(self, effect: int, others: Integers) -> Floats:
        """Re⟨PQ⟩ of one effect's string with each of some others."""
        return np.asarray(others == effect, float)

    def _moments(self, effects: Integers) -> tuple[Floats, Floats]:
        return self.means(effects), np.tile(np.eye(effects.shape[1]), (len(effects), 1, 1))


class StateCovariances(Covariances):
    """Those of a sparse state. ⟨PQ⟩ is the overlap of P|ψ⟩ with Q|ψ⟩."""

    def __init__(self, state: SparseState, strings: Strings, weight: float = 1.0) -> None:
        """The last of the strings must be the identity. What `weight` lacks of 1 is white noise."""
        self._weight = weight
        self._images = state.images(strings)
        self._table = _overlaps(self._images) if len(strings.x) <= _MOST_TABULATED else None
        self._means = self.products(len(strings.x) - 1, np.arange(len(strings.x)))

    def means(self, effects: Integers) -> Floats:
        return np.asarray(self._means[effects])

    def products(self, effect: int, others: Integers) -> Floats:
        if self._table is not None:
            found = self._table[effect, others]
        else:
            found = (self._images[[effect]] @ self._adjoint).toarray()[0, others].real
        return np.where(others == effect, 1.0, self._weight * found)

    def _moments(self, effects: Integers) -> tuple[Floats, Floats]:
        if effects.shape[1] == 1:
            return super()._moments(effects)
        if self._table is not None:
            found = self._table[effects[:, :, None], effects[:, None, :]]
        else:
            found = np.array([_overlaps(self._images[row]) for row in effects])
        return self.means(effects), self._weight * found + (1 - self._weight) * np.eye(effects.shape[1])

    @cached_property
    def _adjoint(self) -> Any:
        return self._images.T.conj(copy=False).tocsr()


class SampleCovariances(Covariances):
    """Those that earlier outcomes of the same settings show. They serve only to plan later shots."""

    def __init__(self, outcomes: Sequence[Outcomes]) -> None:
        self._outcomes = outcomes

    def of_readings(self, readings: Readings, columns: Integers, mixing: float) -> tuple[Floats, Floats]:
        seen = self._outcomes[readings.settings[columns[0, 0]]]
        products, chances = Products(*readings.bits_of(columns.ravel())), seen.weights / seen.weights.sum()
        means, squares = np.zeros(columns.shape), np.zeros((*columns.shape, columns.shape[1]))
        step = max(1, _SLICE // columns.size)
        for start in range(0, len(chances), step):
            rows = slice(start, start + step)
            values = products.values(seen.values[rows], readings.problem.flips).reshape(*columns.shape, -1)
            values = values * readings.signs[columns, None]
            means += values @ chances[rows]
            squares += (values * chances[rows]) @ values.swapaxes(1, 2)
        # Few shots miss rare outcomes, so one more shot is taken to come from the maximally mixed state.
        mixing += (1 - mixing) / (seen.shots + 1)
        _, unknown = super().of_readings(readings, columns, 1.0)
        squares = (1 - mixing) * squares + mixing * unknown
        return means, squares - (1 - mixing) ** 2 * means[:, :, None] * means[:, None, :]


def pieces_by_size(rows: Integers) -> Iterator[Integers]:
    """The places of each run of equal rows, as one matrix for each length of run.

    >>> [places.tolist() for places in pieces_by_size(np.array([0, 0, 1, 4, 4]))]
    [[[2]], [[0, 1], [3, 4]]]
    """
    starts = np.flatnonzero(np.diff(rows, prepend=-1))
    lengths = np.diff(starts, append=len(rows))
    for length in np.unique(lengths).tolist():
        yield starts[lengths == length, None] + np.arange(length)


def _overlaps(images: Any) -> Floats:
    """Re⟨a|b⟩ for each pair of rows of a sparse matrix."""
    if images.shape[1] > images.nnz:
        used, columns = np.unique(images.indices, return_inverse=True)
        images = type(images)((images.data, columns, images.indptr), shape=(images.shape[0], len(used)))
    rows, width = images.shape
    if images.nnz < _DENSE * rows * width:
        return np.asarray((images @ images.T.conj()).toarray().real)
    table, by_column, step = np.zeros((rows, rows)), images.tocsc(), max(1, _SLICE // rows)
    for start in range(0, width, step):
        # As floats, a complex row has its real and imaginary parts side by side.
        dense = by_column[:, start : start + step].toarray(order="C").view(float)
        table += dense @ dense.T
    return table


def _bit_matrix(readings: Readings, columns: Integers) -> Floats:
    bits, _ = readings.bits_of(columns.ravel())
    used, places = np.unique(bits, return_inverse=True)
    matrix = np.zeros((columns.size, len(used)))
    matrix[np.repeat(np.arange(columns.size), readings.sizes[columns.ravel()]), places] = 1
    return matrix.reshape(*columns.shape, -1)


def _mean_square(readings: Readings) -> float:
    return float(np.mean(np.square(bit_values(readings.problem.flips))))
