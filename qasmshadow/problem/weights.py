"""The observables' weights as flat arrays, for sums over many terms at once."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats, Integers

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def weight_matrix(problem: Problem) -> "csr_array":
    """W with observables = offsets + W @ P(effects)."""
    from scipy.sparse import csr_array

    starts = np.cumsum([0, *(len(observable.weights) for observable in problem.observables)])
    terms = [term for observable in problem.observables for term in observable.weights]
    effects, weights = np.array(terms).reshape(-1, 2).T
    shape = len(problem.observables), len(problem.effects)
    return csr_array((weights, effects.astype(np.int64), starts), shape=shape)


@dataclass(frozen=True, eq=False)
class Weights:
    """A sparse matrix of absolute weights. Rows are observables, and columns effects."""

    rows: Integers
    columns: Integers
    values: Floats
    shape: tuple[int, int]

    @classmethod
    def of(cls, problem: Problem) -> "Weights":
        terms = [
            (row, effect, abs(weight))
            for row, observable in enumerate(problem.observables)
            for effect, weight in observable.weights
            if weight
        ]
        rows, columns, values = np.array(terms).reshape(-1, 3).T
        shape = len(problem.observables), len(problem.effects)
        return cls(rows.astype(np.int64), columns.astype(np.int64), values, shape)

    @classmethod
    def in_error_units(cls, problem: Problem) -> "Weights":
        """With each row divided by its error unit, so that one epsilon holds for all rows."""
        weights = cls.of(problem)
        return replace(weights, values=weights.values / problem.error_units[weights.rows])

    @property
    def terms(self) -> Integers:
        """How many terms each row has."""
        return np.bincount(self.rows, minlength=self.shape[0])

    @property
    def events(self) -> int:
        """The ways to miss: one for each sum, and one for each column that is an observable by itself."""
        alone = self.terms[self.rows] == 1
        return len(set(self.columns[alone].tolist())) + int((self.terms > 1).sum())

    def by_row(self, terms: Floats) -> Floats:
        return np.bincount(self.rows, terms, self.shape[0]).astype(float)

    def by_column(self, terms: Floats) -> Floats:
        return np.bincount(self.columns, terms, self.shape[1]).astype(float)

    def most_by_column(self, terms: Floats) -> Floats:
        most = np.zeros(self.shape[1])
        np.maximum.at(most, self.columns, terms)
        return most

    def totals(self, errors: Floats) -> Floats:
        """Each row's error when every column is off by its own, in the worst direction."""
        return self.by_row(self.values * errors[self.columns])
