"""The split and the shares of the shots that give the least variance.

With shares m_g and covariances C_g, the best split of the coefficients c is a_g = m_g·C_g⁻¹·y, where
(Σ m_g·C_g⁻¹)·y = c. Then shots × variance = c·y (Yen, Ganeshram and Izmaylov, arXiv:2201.01471). Every
observable has its own y, and all are solved for together.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from qasmshadow.methods.clifford.covariances import Covariances, pieces_by_size
from qasmshadow.methods.clifford.readings import Readings, effect_table, runs
from qasmshadow.methods.clifford.setting import CliffordSetting
from qasmshadow.methods.clifford.split import Split, terms_of
from qasmshadow.pauli.bit_sets import unpacked
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.sparse_state import keys_of
from qasmshadow.support.arrays import Floats, Integers

# η: how much of the maximally mixed state is mixed into the planning state, which is never quite right.
MIXING = 1e-3
_TOLERANCE = 3e-3
_MOST_ITERATIONS = 100


@dataclass(frozen=True, eq=False)
class Information:
    """What one shot of a setting tells of the terms that it reads: C⁻¹, with a block for each observable."""

    setting: CliffordSetting
    terms: Integers
    # As a sparse matrix over `terms`: the length of each row, and the entries' columns and values.
    lengths: Integers
    columns: Integers
    values: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    """Settings with their shares, and the best split for those."""

    settings: tuple[Information, ...]
    shares: Floats
    # y, for each term.
    duals: Floats
    # For each observable: shots × variance, and how much the shares care for it. Both are in error units.
    variances: Floats
    prices: Floats

    @property
    def variance(self) -> float:
        return float(self.variances.max())


class Splitter:
    """Finds splits for one problem under one guess at its covariances."""

    def __init__(self, problem: Problem, covariances: Covariances, gate_error: float = 0.0) -> None:
        """Each two-qubit gate of a setting takes `gate_error` from its signal, and adds as much to η."""
        self.problem, self.covariances, self._gate_error = problem, covariances, gate_error
        terms = terms_of(problem)
        self.rows, self.effects = terms.rows, terms.effects
        self._largest = terms.largest
        # Each observable is solved for in units of its largest term, so that no square overflows.
        self._coefficients = terms.coefficients / self._largest[terms.rows]
        scales = self._largest / problem.error_units
        self.scales: Floats = (scales / scales.max()) ** 2
        self._by_effect = np.argsort(terms.effects, kind="stable")
        self._term_counts = np.bincount(terms.effects, minlength=len(problem.effects))
        self._firsts = np.cumsum(self._term_counts) - self._term_counts

    def information(
        self, setting: CliffordSetting, readings: Readings | None = None, number: int = 0
    ) -> Information:
        """Of a setting, which may be the one with this number among some readings."""
        readings = readings or Readings.of(self.problem, [setting])
        read = np.arange(*np.searchsorted(readings.settings, [number, number + 1]))
        counts = self._term_counts[readings.effects[read]]
        terms = self._by_effect[runs(self._firsts[readings.effects[read]], counts)]
        order = np.argsort(terms)
        terms, read = terms[order], np.repeat(read, counts)[order]
        kept = max((1 - self._gate_error) ** setting.two_qubit_gates, 1e-3)
        found, done = [(terms[:0], terms[:0], terms[:0], np.zeros(0))], 0
        for places in pieces_by_size(self.rows[terms]):
            _, matrices = self.covariances.of_readings(readings, read[places], 1 - (1 - MIXING) * kept)
            size = places.shape[1]
            columns = np.repeat(done + np.arange(places.size).reshape(places.shape), size, axis=0)
            inverses = np.linalg.inv(matrices) * kept**2
            found.append(
                (terms[places].ravel(), np.full(places.size, size), columns.ravel(), inverses.ravel())
            )
            done += places.size
        return Information(setting, *map(np.concatenate, zip(*found, strict=True)))

    def for_readings(self, readings: Readings, shots: int) -> Solution:
        """The best shares for these settings."""
        settings = tuple(self.information(each, readings, n) for n, each in enumerate(readings.cliffords))
        ones = np.ones(len(self.scales))
        guess = Solution(settings, np.ones(len(settings)), np.zeros(len(self.rows)), np.inf * ones, ones)
        return self.solved(guess, 10, shots)

    def solved(self, guess: Solution, steps: int, shots: int) -> Solution:
        """The best of some steps of m_g ← m_g·(its `usefulness`)^0.9, for a run of so many shots."""
        least_share = min(1 / shots, 0.1 / len(guess.settings))
        system = _System(guess.settings, len(self.rows))
        shares, duals, prices, best = guess.shares, guess.duals, guess.prices, None
        # Where observables compete, their prices move too, and shorter steps keep that stable.
        exponent = 0.9 if np.count_nonzero(self.scales) == 1 else 0.5
        for step in range(steps):
            shares = np.maximum(shares / shares.sum(), least_share)
            shares /= shares.sum()
            if step % 4 == 0:
                system.precondition(shares, self._classes)
            duals = system.solve(shares, self._coefficients, duals, self.rows)
            variances = self.scales * np.bincount(self.rows, self._coefficients * duals, len(self.scales))
            solution = Solution(guess.settings, shares, duals, variances, prices)
            if best is None or solution.variance < best.variance:
                best = solution
            prices = prices * (variances / solution.variance) ** 0.5
            prices = np.maximum(prices / prices.max(), 1e-6)
            shares = shares * system.gains(self.priced_duals(replace(solution, prices=prices))) ** exponent
        return best or guess

    def priced_duals(self, solution: Solution) -> Floats:
        """y, scaled so that a setting is worth more shots exactly when yᵀ·C⁻¹·y exceeds 1."""
        weights = solution.prices * self.scales / (solution.prices @ solution.variances)
        return np.asarray(solution.duals * np.sqrt(weights)[self.rows])

    def usefulness(self, settings: Sequence[Information], solution: Solution) -> Floats:
        """For each setting, what a shot of it would gain, where one of the solution's own gains 1."""
        return _System(settings, len(self.rows)).gains(self.priced_duals(solution))

    def split(self, solution: Solution) -> Split:
        """Rounded as a manifest holds it."""
        system = _System(solution.settings, len(self.rows))
        system.precondition(solution.shares, self._classes)
        duals = system.solve(solution.shares, self._coefficients, solution.duals, self.rows)
        weights = solution.shares[system.settings] * (system.inverses @ duals)
        # What the solver has left over is shared as the shots are.
        shares, left = (
            solution.shares[system.settings],
            self._coefficients - np.bincount(system.terms, weights),
        )
        weights += shares * (left / np.bincount(system.terms, shares))[system.terms]
        readings = Readings.of(self.problem, [each.setting for each in solution.settings])
        return Split.rounded(readings, weights[np.argsort(system.terms, kind="stable")])

    @cached_property
    def _classes(self) -> Integers:
        """Terms that flip the same qubits. Near a basis state only these are strongly correlated."""
        table, _ = effect_table(self.problem)
        flips = unpacked(list(table.xs.values()), table.size).T
        return np.asarray(np.unique(keys_of(flips), return_inverse=True)[1][self.effects], np.int32)


class _System:
    """Σ m_g·C_g⁻¹ as an operator, which is never formed."""

    def __init__(self, settings: Sequence[Information], size: int) -> None:
        from scipy.sparse import csr_array

        self.terms = np.concatenate([each.terms for each in settings])
        self.settings = np.repeat(np.arange(len(settings)), [len(each.terms) for each in settings])
        starts = np.cumsum(np.concatenate([[0], *(each.lengths for each in settings)]), dtype=np.int32)
        columns = np.concatenate([each.terms.astype(np.int32)[each.columns] for each in settings])
        values = np.concatenate([each.values for each in settings])
        # One row for each term in each setting.
        self.inverses = csr_array((values, columns, starts), shape=(len(self.terms), size))
        self._count, self._size = len(settings), size
        self._within_classes: Any = None
        self._factor: Any = None

    def gains(self, duals: Floats) -> Floats:
        gains = np.bincount(self.settings, duals[self.terms] * (self.inverses @ duals), self._count)
        return np.maximum(gains, 0.0)

    def precondition(self, shares: Floats, classes: Integers) -> None:
        from scipy.sparse import csr_array
        from scipy.sparse.linalg import splu

        if self._within_classes is None:
            alike = (
                np.repeat(classes[self.terms], np.diff(self.inverses.indptr))
                == classes[self.inverses.indices]
            )
            self._within_classes = self.inverses.copy()
            self._within_classes.data *= alike
            self._within_classes.eliminate_zeros()
        entries = shares[self.settings], (self.terms, np.arange(len(self.terms)))
        blocks = csr_array(entries, shape=(self._size, len(self.terms))) @ self._within_classes
        self._factor = splu(blocks.T, permc_spec="NATURAL", diag_pivot_thresh=0)

    def solve(self, shares: Floats, wanted: Floats, guess: Floats, rows: Integers) -> Floats:
        """Conjugate gradients, side by side for the observables."""
        weights = shares[self.settings]

        def times(vector: Floats) -> Floats:
            return np.bincount(self.terms, weights * (self.inverses @ vector), self._size).astype(float)

        def dots(first: Floats, second: Floats) -> Floats:
            return np.maximum(np.bincount(rows, first * second), 1e-300)

        solution, residual = guess, wanted - times(guess)
        direction = self._factor.solve(residual)
        error = dots(residual, direction)
        for _ in range(_MOST_ITERATIONS):
            image = times(direction)
            steps = np.where(error > 1e-30, error / dots(direction, image), 0)[rows]
            solution, residual = solution + steps * direction, residual - steps * image
            smoothed = self._factor.solve(residual)
            before, error = error, dots(residual, smoothed)
            if (error <= _TOLERANCE**2 * dots(wanted, solution) + 1e-30).all():
                break
            direction = smoothed + (error / before)[rows] * direction
        return solution
