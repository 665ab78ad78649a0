"""Draws that have their exact distribution, and that follow given normal variables: a Gaussian copula."""

import numpy as np

from qasmshadow.support.arrays import Floats, Integers

# Beyond this variance, the expansion alone gives a binomial's distribution function to 10⁻⁶.
_NEARLY_NORMAL = 1e4


def binomial_quantiles(trials: int | Integers, chances: Floats, normals: Floats) -> Integers:
    """The least k with P(Binomial(trials, chance) ≤ k) ≥ Φ(normal), for each normal.

    >>> binomial_quantiles(10, np.array([0.5]), np.array([-4.0, 0.0, 1.0])).tolist()
    [0, 5, 7]
    """
    from scipy.special import betainc, ndtr

    trials, chances, normals = np.broadcast_arrays(trials, chances, normals)
    variances = trials * chances * (1 - chances)
    # The Cornish–Fisher expansion, with a correction for continuity.
    skew = (1 - 2 * chances) * (normals**2 - 1) / 6 * np.minimum(variances, 1)
    guesses = np.rint(trials * chances + np.sqrt(variances) * normals + skew)
    counts = guesses.clip(0, trials).astype(np.int64)

    def is_enough(rows: Integers, successes: Integers) -> np.ndarray:
        failures = trials[rows] - successes
        more = betainc(successes + 1, np.maximum(failures, 1), chances[rows]) * (failures > 0)
        return np.asarray(more <= ndtr(-normals[rows]))

    unsure = np.flatnonzero((variances < _NEARLY_NORMAL) & (variances > 0))
    rising = unsure
    while len(rising):
        rising = rising[~is_enough(rising, counts[rising])]
        counts[rising] += 1
    falling = unsure[counts[unsure] > 0]
    while len(falling):
        falling = falling[is_enough(falling, counts[falling] - 1)]
        counts[falling] -= 1
        falling = falling[counts[falling] > 0]
    return np.asarray(counts)


def level_totals(
    copies: int, levels: Floats, chances: Floats, normals: Floats, rng: np.random.Generator
) -> Floats:
    """For each normal, the sum of `copies` independent levels, whose linear part is that normal.

    `levels` and `chances` have a row for each normal, or one for all. Each level in turn takes a binomial
    share of the copies that are left.
    """
    chance_left = np.cumsum(chances[:, ::-1], axis=1)[:, ::-1] + 1e-300
    mean_left = np.cumsum((chances * levels)[:, ::-1], axis=1)[:, ::-1] / chance_left
    shares = (chances / chance_left)[:, :-1].clip(0, 1)
    # How far the total moves with the normal variable behind each share.
    direction = np.sqrt(chances[:, :-1] * (1 - shares)) * (levels[:, :-1] - mean_left[:, 1:])
    length = np.linalg.norm(direction, axis=1, keepdims=True)
    direction /= np.where(length > 0, length, 1)
    parts = rng.standard_normal((len(normals), shares.shape[1]))
    parts += direction * (normals - (parts * direction).sum(axis=1))[:, None]

    left, totals = np.full(len(normals), copies), np.zeros(len(normals))
    for level in range(shares.shape[1]):
        taken = binomial_quantiles(left, shares[:, level], parts[:, level])
        totals += taken * levels[:, level]
        left -= taken
    return np.asarray(totals + left * levels[:, -1])
