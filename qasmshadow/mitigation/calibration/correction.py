"""One data program's signals, corrected by the straight line through its calibration programs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.design.signals import Signal
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.support.arrays import Floats

# The part of the noise's whole effect by which the data program's noise may differ from the calibration's.
MISMATCH = 0.1
# A gain that is uncertain by more than this part of itself is no gain.
_MOST_DOUBT = 0.7


@dataclass(frozen=True, eq=False)
class Corrected:
    """Each observable's share from these signals. The shares of all data programs add up."""

    values: Floats
    variances: Floats
    # Whatever does not average away: bends, doubts about the gains, and the mismatch.
    allowances: Floats
    # For each signal: its gain, whether that is too doubtful to use, and whether its points miss its line.
    gains: Floats
    lost: np.ndarray
    bent: np.ndarray
    # The most by which one shot can move each value.
    jumps: Floats
    covariance: Callable[[], Floats]


def half_width(variance: Floats, jump: Floats, risk: float) -> Floats:
    """Bernstein's bound, with the variance that was seen, and room for what few shots can hide."""
    level = math.log(2 / risk)
    return np.sqrt(2 * level * variance) + 7 / 3 * level * jump


def corrected(
    signals: Sequence[Signal],
    data: Outcomes,
    calibration: Sequence[Outcomes],
    known: Floats,
    observables: int,
    risk: float,
) -> Corrected:
    """`known` has the signals' true values, one row for each calibration program."""
    from scipy.sparse import csr_array

    runs = [data, *calibration]
    shots = np.array([run.weights.sum() for run in runs])[:, None]
    readings = [np.column_stack([signal.read(run.values) for signal in signals]) for run in runs]
    means = np.array([run.weights @ table for run, table in zip(runs, readings, strict=True)]) / shots
    # Scaled so that the sum of the squares of any combination is the variance of its mean.
    deviations = [
        (table - mean) * np.sqrt(run.weights / (count * np.maximum(count - 1, 1)))[:, None]
        for run, table, mean, count in zip(runs, readings, means, shots, strict=True)
    ]
    variances = np.array([(table**2).sum(axis=0) for table in deviations])[1:]
    spreads, bends = np.array([(signal.spread, signal.bend) for signal in signals]).T
    jumps = spreads / shots

    # Least squares: the gain, and the line at any value, are fixed combinations of the programs' means.
    shares = shots[1:] / shots[1:].sum()
    centre = (shares * known).sum(axis=0)
    lows, highs = (
        np.array([sum(pick(w, 0) for _, w in one.terms) for one in signals]) for pick in (min, max)
    )
    # Known values that differ by rounding alone give no tilt, and so no gain.
    scatter = (shares * (known - centre) ** 2).sum(axis=0)
    tilts = shares * (known - centre) / np.where(scatter > (1e-9 * (highs - lows)) ** 2, scatter, np.inf)
    gains, level = (tilts * means[1:]).sum(axis=0), (shares * means[1:]).sum(axis=0)
    doubts = half_width((tilts**2 * variances).sum(axis=0), (np.abs(tilts) * jumps[1:]).max(axis=0), risk)
    lost = ~(doubts < _MOST_DOUBT * gains) | np.isinf(bends)
    slopes, bends = np.where(lost, 1.0, gains), np.where(lost, 0.0, bends)

    values = np.where(lost, (lows + highs) / 2, centre + (means[0] - level) / slopes)
    line = shares + tilts * (values.clip(lows, highs) - centre)
    effects = np.vstack([np.ones_like(values), -line]) * ~lost / slopes

    # Programs whose answer lies between the ends test the line. What they miss it by is allowed for.
    misses = np.abs(means[1:] - level - gains * (known - centre))
    chance = half_width(variances, jumps[1:], risk / known.size)
    significant = misses > chance + (shares * chance).sum(axis=0) + 2 * bends * slopes
    # Several other observables can leak into a signal at once.
    largest = misses.max(axis=0)
    excess = significant.any(axis=0) * np.minimum(np.linalg.norm(misses, axis=0), 2 * largest) / slopes
    own = half_width(
        (effects[0] ** 2 * (deviations[0] ** 2).sum(axis=0)) + (effects[1:] ** 2 * variances).sum(axis=0),
        0 * lows,
        risk,
    )
    doubt = np.minimum(doubts / slopes, _MOST_DOUBT)
    shift = np.abs(level + gains * ((lows + highs) / 2 - centre) - (lows + highs) / 2)
    whole_effect = (np.abs(1 - gains) * np.ptp(known, axis=0) / 2 + shift) / slopes
    each = (
        bends * (1 + np.abs(line).sum(axis=0)) + excess + own * doubt / (1 - doubt) + MISMATCH * whole_effect
    )

    entries = [(weight, row, column) for column, one in enumerate(signals) for row, weight in one.uses]
    weights, rows, columns = np.array(entries).reshape(-1, 3).T
    uses = csr_array((weights, (rows.astype(int), columns.astype(int))), shape=(observables, len(signals)))
    moved = [uses @ (d * e).T for d, e in zip(deviations, effects, strict=True)]
    by_program = [(table**2).sum(axis=1) for table in moved]
    return Corrected(
        values=uses @ values,
        variances=np.sum(by_program, axis=0),
        allowances=abs(uses) @ np.where(lost, (highs - lows) / 2, each),
        gains=gains,
        lost=lost,
        bent=(excess > 0) & ~lost,
        jumps=(abs(uses) @ (np.abs(effects) * jumps).T).max(axis=1),
        covariance=lambda: np.sum([table @ table.T for table in moved], axis=0),
    )
