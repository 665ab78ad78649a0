"""Results, reduced to one integer for each effect and shot."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Outcomes:
    # One row for each kind of shot, one column for each effect: the number of ones, or a register's value.
    values: NDArray[np.int64]
    # The shots behind each row. Fractional when a device reports only probabilities.
    weights: NDArray[np.float64]
    notes: tuple[str, ...] = ()
    # Where they were read from, and whether the results there carry the program's id.
    place: str = "results"
    names_program: bool = False

    @property
    def shots(self) -> int:
        return round(float(self.weights.sum()))


def joined(runs: Sequence[Outcomes]) -> Outcomes:
    """The shots of several runs of one program."""
    return Outcomes(
        np.concatenate([run.values for run in runs]),
        np.concatenate([run.weights for run in runs]),
        tuple(dict.fromkeys(note for run in runs for note in run.notes)),
    )
