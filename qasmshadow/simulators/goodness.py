"""Whether sampled outcomes follow an exact law."""

import numpy as np
from numpy.typing import NDArray

from qasmshadow.formats.outcomes import Outcomes

# Pearson's statistic is near its limit law only where every cell expects this many.
LEAST_EXPECTED = 10.0


def observed_counts(outcomes: Outcomes, shape: tuple[int, ...]) -> NDArray[np.float64]:
    counts = np.zeros(shape)
    np.add.at(counts, tuple(outcomes.values.T), outcomes.weights)
    return counts


def law_p_value(outcomes: Outcomes, law: NDArray[np.float64]) -> float:
    """A p-value for "these outcomes were drawn from `law`", which has one axis for each effect.

    The whole table and each effect's marginal get a chi-squared test, and Bonferroni's bound joins them.
    """
    counts = observed_counts(outcomes, law.shape)
    axes = range(law.ndim)
    others = [tuple(other for other in axes if other != axis) for axis in axes]
    tables = [
        (counts, law),
        *((counts.sum(axis=summed), law.sum(axis=summed)) for summed in others if summed),
    ]
    return min(1.0, len(tables) * min(_chi_squared(seen.ravel(), exact.ravel()) for seen, exact in tables))


def _chi_squared(counts: NDArray[np.float64], law: NDArray[np.float64]) -> float:
    from scipy.special import chdtrc

    expected = law / law.sum() * counts.sum()
    if counts[law < 1e-18].any():
        return 0.0
    # Rare cells are pooled, rarest first, by the law alone.
    pools = np.empty(len(law), int)
    pool, filled = 0, 0.0
    for cell in np.argsort(expected, kind="stable"):
        pools[cell] = pool
        filled += expected[cell]
        if filled >= LEAST_EXPECTED:
            pool, filled = pool + 1, 0.0
    if pool < 2:
        return 1.0
    pools = np.minimum(pools, pool - 1)
    seen, due = np.bincount(pools, counts), np.bincount(pools, expected)
    return float(chdtrc(pool - 1, ((seen - due) ** 2 / due).sum()))
