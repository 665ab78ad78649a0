"""How far a frequency can stray from its probability, at the worst probability."""

import math
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from qasmshadow.support.arrays import Floats

# Up to this many trials the tails are summed exactly. Beyond it a closed bound is within 3% in trials.
EXACT_TRIALS = 2000
# Exact errors are whole multiples of 1/_LATTICE, so that ties are settled in integers.
_LATTICE = 10**6


def shifted_normal_error(trials: int, risk: float) -> float:
    """A bound on `frequency_error` in closed form: the normal tail, moved by one count."""
    return min(1.0, _quantile(risk) / (2 * math.sqrt(trials)) + 1 / trials)


@lru_cache(maxsize=4096)
def frequency_error(trials: int, risk: float) -> float:
    """An error that the frequency exceeds with at most this chance, whatever the probability."""
    closed = shifted_normal_error(trials, risk)
    if trials > EXACT_TRIALS:
        return closed
    failing, passing = 0, math.ceil(closed * _LATTICE)
    while passing - failing > 1:
        middle = (failing + passing) // 2
        failing, passing = (failing, middle) if _miss_chance(trials, middle) <= risk else (middle, passing)
    return passing / _LATTICE


@lru_cache(maxsize=4096)
def trials_needed(error: float, risk: float) -> int:
    """The fewest trials whose `frequency_error` is at most `error`."""
    half = _quantile(risk) / 2
    closed = math.ceil(((half + math.sqrt(half**2 + 4 * error)) / (2 * error)) ** 2 * (1 + 1e-12))
    steps = math.floor(error * _LATTICE)
    steps += (steps + 1) / _LATTICE <= error
    # More trials are not always better, so walk up from below what the normal distribution would need.
    first = max(1, math.floor((half / error) ** 2 - 1 / error - 4 * half**2))
    exact = range(first, min(closed, EXACT_TRIALS) + 1)
    return next((n for n in exact if _miss_chance(n, steps) <= risk), max(closed, EXACT_TRIALS + 1))


@lru_cache(maxsize=4096)
def spare_risk(trials: int, risk: float) -> float:
    """The risk at each end of Clopper and Pearson's interval that may be cut to `frequency_error` at no cost.

    On one side the two ways to miss are nested. So they add up to the risk of both ends, or of both sides of
    the error, or of one of each.
    """
    if trials > EXACT_TRIALS:
        return risk / 2
    above, _ = _tails(trials, round(frequency_error(trials, risk) * _LATTICE))
    return min(max(risk - float(above.max(initial=0)), 0.0), risk / 2)


def _quantile(risk: float) -> float:
    return -NormalDist().inv_cdf(risk / 2)


def _miss_chance(trials: int, steps: int) -> float:
    """The supremum over p."""
    return float(np.add(*_tails(trials, steps)).max(initial=0))


def _tails(trials: int, steps: int) -> tuple[Floats, Floats]:
    """The chances of straying up and down, at each p whose interval a count j has just left at the top."""
    from scipy.special import betainc

    j = np.arange(trials * steps // _LATTICE + 1, trials + 1)
    p = j / trials - steps / _LATTICE
    below = j - 2 * trials * steps // _LATTICE - 1
    lower = np.where(below >= 0, betainc(trials - below, np.maximum(below, 0) + 1, 1 - p), 0.0)
    return betainc(j, trials - j + 1, p), lower
