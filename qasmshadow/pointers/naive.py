"""The baseline: no pointer at all."""

from dataclasses import dataclass

from qasmshadow.pointers.base import Meter


@dataclass(frozen=True)
class FreshCopies(Meter):
    """Measure the marker's flag on `copies` copies that no other effect touches."""

    algorithm = "naive"
    tally = True

    @property
    def bits(self) -> int:
        return self.copies

    @property
    def sizes(self) -> dict[str, int | float]:
        return {"copies": self.copies}
