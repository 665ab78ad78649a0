"""Results, reduced to one integer for each effect and shot."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

# From this many columns on, bits are packed. Fewer have too few kinds of shot to take much room.
_PACKED_COLUMNS = 17


@dataclass(frozen=True, eq=False)
class _Packed:
    rows: NDArray[np.uint8]
    columns: int


# Estimators go through the settings in turn, and come back to each one's values many times.
@lru_cache(maxsize=1)
def _unpacked(packed: _Packed) -> NDArray[np.int64]:
    values = np.unpackbits(packed.rows, axis=1, count=packed.columns).astype(np.int64)
    values.flags.writeable = False
    return values


class _Values:
    """A field that reads as whole numbers, and holds wide rows of bits in a 64th of that room."""

    def __get__(self, outcomes: object, kind: object = None) -> NDArray[np.int64]:
        if outcomes is None:
            # So the dataclass sees no default.
            raise AttributeError("values")
        held: _Packed | NDArray[np.int64] = vars(outcomes)["values"]
        return _unpacked(held) if isinstance(held, _Packed) else held

    def __set__(self, outcomes: object, values: NDArray[np.int64]) -> None:
        is_wide = values.ndim == 2 and values.shape[1] >= _PACKED_COLUMNS and values.dtype.kind in "iu"
        are_bits = is_wide and values.min(initial=0) >= 0 and values.max(initial=0) <= 1
        packed = _Packed(np.packbits(values, axis=1), values.shape[1]) if are_bits else None
        vars(outcomes)["values"] = packed or values


@dataclass(frozen=True, eq=False)
class Outcomes:
    # One row for each kind of shot, one column for each effect: the number of ones, or a register's value.
    values: _Values = _Values()
    # The shots behind each row. Fractional when a device reports only probabilities.
    weights: NDArray[np.float64]  # type: ignore[misc]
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
    # The values of an open program's inputs, by their names in its text, if the results state them.
    inputs: Mapping[str, float] | None = None
    # The separate runs, if these outcomes were pooled from several.
    runs: tuple["Outcomes", ...] = ()

    @property
    def shots(self) -> int:
        return round(float(self.weights.sum()))

    def merged(self) -> "Outcomes":
        """With one row for each kind of shot, in an order that depends on the rows alone."""
        are_bits = self.values.max(initial=0) <= 1
        keys = np.ascontiguousarray(np.packbits(self.values, axis=1) if are_bits else self.values)
        _, first, kind = np.unique(keys.view(f"V{keys.shape[1] * keys.itemsize}").ravel(), True, True)
        weights = np.bincount(kind, self.weights, len(first)).astype(float)
        return replace(self, values=self.values[first], weights=weights, runs=())

    def log_chance_of_counts(self) -> float:
        """Stirling's bound on the chance that a run gives exactly these `merged` counts."""
        counts = self.weights[self.weights > 0]
        return float(math.log(math.tau * counts.sum()) - np.log(math.tau * counts).sum()) / 2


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
