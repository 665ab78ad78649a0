"""Results, reduced to one integer for each effect and shot."""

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

    @property
    def shots(self) -> int:
        return round(float(self.weights.sum()))
