"""Adding the mitigated signals of all settings up to observables, with their errors."""

from typing import Any

import numpy as np

from qasmshadow.mitigation.means import Means
from qasmshadow.mitigation.mitigation import Case
from qasmshadow.support.arrays import Floats


class Totals:
    """Sums over settings, for each observable. Settings share no program, so their variances add."""

    def __init__(self, observables: int, matrices: bool = False) -> None:
        self.values, self.allowances, self.jumps = np.zeros((3, observables))
        self.lost_signals = 0
        # Variances, or covariances with `matrices`: by the shots alone, with the scatter between variants
        # in place of their shots, and of the signals that may have any value.
        shape = (observables, observables) if matrices else (observables,)
        self._by_shots, self._by_variants, self.unknown_variances = np.zeros((3, *shape))

    def add(self, case: Case, means: Means) -> None:
        rows, uses = _uses(case)
        middles, half_spans = case.ranges
        bends = np.array([signal.bend for signal in case.signals])
        lost = means.lost | np.isinf(bends)
        self.lost_signals += int(lost.sum())
        self.values[rows] += uses @ np.where(lost, middles, means.values)
        self.allowances[rows] += abs(uses) @ np.where(lost, half_spans, means.allowance + bends)

        whole = self._by_shots.ndim == 2
        places = np.ix_(rows, rows) if whole else rows
        if lost.any():
            unknown = uses.multiply(lost * half_spans)
            self.unknown_variances[places] += (
                (unknown @ unknown.T).toarray() if whole else unknown.power(2).sum(axis=1)
            )
        included, sizes = means.included, abs(uses)
        for cause, gradient in means.gradients.items():
            slopes = np.where(lost, 0.0, gradient)
            moves = uses @ (cause.deviations * slopes).T
            squares = moves @ moves.T if whole else (moves**2).sum(axis=1)
            self._by_shots[places] += squares * (not cause.includes)
            self._by_variants[places] += squares * (cause not in included)
            self.jumps[rows] = np.maximum(self.jumps[rows], sizes @ (np.abs(slopes) * cause.jumps))

    @property
    def variances(self) -> Floats:
        """Few variants can agree by chance, so their scatter never counts for less than their shots'."""
        return np.asarray(np.maximum(self._by_shots, self._by_variants))

    @property
    def covariance(self) -> Floats:
        """That of the shots, and as much of that between variants as brings the diagonal to `variances`."""
        by_shots, by_variants = np.diag(self._by_shots), np.diag(self._by_variants)
        scales = np.sqrt((by_variants - by_shots).clip(0) / by_variants.clip(1e-300))
        excess = np.outer(scales, scales) * self._by_variants
        return np.asarray(self._by_shots + excess + self.unknown_variances)


def _uses(case: Case) -> tuple[Any, Any]:
    """The observables that a setting serves, and their weights on its signals as a sparse matrix."""
    from scipy.sparse import csr_array

    entries = []
    for column, signal in enumerate(case.signals):
        entries += [(weight, row, column) for row, weight in signal.uses]
    weights, observables, columns = np.array(entries).reshape(-1, 3).T
    rows, places = np.unique(observables.astype(np.int64), return_inverse=True)
    return rows, csr_array((weights, (places, columns.astype(np.int64))), (len(rows), len(case.signals)))
