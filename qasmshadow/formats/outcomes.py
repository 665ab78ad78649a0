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
    # Shots that failed, and are not among the rows.
    dropped: int = 0
    # When their file last changed, in seconds since the epoch.
    saved_at: float | None = None
    # The service's own name for the run, such as a Braket task's ARN.
    task: str | None = None
    # The separate runs, if these outcomes were pooled from several.
    runs: tuple["Outcomes", ...] = ()

    @property
    def shots(self) -> int:
        return round(float(self.weights.sum()))


def joined(runs: Sequence[Outcomes]) -> Outcomes:
    """The shots of several runs of one program."""
    if len(runs) == 1:
        return runs[0]
    return Outcomes(
        np.concatenate([run.values for run in runs]),
        np.concatenate([run.weights for run in runs]),
        tuple(dict.fromkeys(note for run in runs for note in run.notes)),
        runs[0].place,
        all(run.names_program for run in runs),
    )
