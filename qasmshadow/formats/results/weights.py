"""How many shots stand behind each outcome: counts, probabilities, and shots that failed."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qasmshadow.formats.results.bits import no_shots
from qasmshadow.formats.results.form import Reading
from qasmshadow.support.text import excerpt

# Above this, a float no longer counts shots one by one.
MAX_COUNT = 2**53
# Devices round their probabilities; a larger gap means that some are missing.
PROBABILITY_TOLERANCE = 1e-3
# A probability times the right number of shots is this close to a whole number.
COUNT_TOLERANCE = 0.05


def shots_behind(
    histogram: Mapping[Any, Any], reading: Reading, *, usually_probabilities: bool = False
) -> tuple[NDArray[np.float64], tuple[str, ...]]:
    """The shots behind each entry of counts or probabilities, and notes.

    A lone 1 is one shot, unless the shots are given or the source has `usually_probabilities`.
    """
    shots = reading.shots or reading.stated_shots
    weights = _numbers(histogram, reading)
    total = float(weights.sum())
    if not total:
        raise no_shots(reading.place)
    fractional = weights % 1 != 0
    if not fractional.any() and (total > 1 or not (shots or usually_probabilities)):
        return weights, ()
    if abs(total - 1) > PROBABILITY_TOLERANCE:
        key = list(histogram)[fractional.argmax()]
        raise reading.fault(
            f"the count of {excerpt(key, 40)} is {histogram[key]}, and all sum to {total:.6g}. Counts are "
            "whole numbers of shots, and probabilities sum to 1. Give all of either."
        )
    if shots is None:
        raise reading.fault(
            "it holds probabilities, which do not say how many shots there were. Pass --shots N with the "
            "number that ran."
        )
    weights = weights / total * shots
    gap = np.abs(weights - weights.round()).max()
    if gap <= COUNT_TOLERANCE:
        # Only the error of the division is rounded away. More would invent data.
        return (weights.round() if gap < 1e-6 else weights), ()
    return weights, (
        f"The probabilities are no whole counts of {shots:,} shots. The intervals hold only if that "
        "many ran, and if the probabilities are their plain frequencies.",
    )


def dropped(failed: float, total: float, reason: str, reading: Reading) -> tuple[str, ...]:
    """The note for shots that are left out. `reason` continues "3 of 10 shots"."""
    if not failed:
        return ()
    if failed >= total:
        raise reading.fault(f"all its shots {reason}. Give the results of a run that succeeded.")
    return (
        f"{round(failed):,} of {round(total):,} shots {reason} and were dropped. The intervals rest on the "
        "others, and assume that a shot fails regardless of its outcome.",
    )


def _numbers(histogram: Mapping[Any, Any], reading: Reading) -> NDArray[np.float64]:
    if all(map(_is_number, set(map(type, histogram.values())))):
        weights = np.array(list(histogram.values()), float)
        if ((weights >= 0) & (weights <= MAX_COUNT)).all():
            return weights
    key, count = next(
        (key, count)
        for key, count in histogram.items()
        if not (_is_number(type(count)) and 0 <= count <= MAX_COUNT)
    )
    raise reading.fault(
        f"the count of {excerpt(key, 40)} is {excerpt(count, 40)}. Counts are whole numbers of shots from 0 "
        "up, and probabilities lie between 0 and 1."
    )


def _is_number(kind: type) -> bool:
    return kind is not bool and issubclass(kind, Real)
