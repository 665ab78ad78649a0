"""The planner's answer."""

from collections.abc import Sequence
from dataclasses import dataclass

from qasmshadow.methods.pointers.base import Meter, Pointer


@dataclass(frozen=True)
class Sizes:
    # Copies that one shot consumes: shared by all pointers, or the sum over effects for `naive`.
    copies: int
    # One for each effect.
    pointers: tuple[Meter, ...]
    # The error on every observable that one shot is proved to meet with probability 1 − δ.
    # None when the proof gives nothing better than the observables' own ranges.
    certified_epsilon: float | None = None
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, meters: Sequence[Meter]) -> "Sizes":
        shared = isinstance(meters[0], Pointer)
        return cls(meters[0].copies if shared else sum(meter.copies for meter in meters), tuple(meters))

    @property
    def algorithm(self) -> str:
        return self.pointers[0].algorithm
