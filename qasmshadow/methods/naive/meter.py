"""The baseline: no pointer at all."""

from dataclasses import dataclass

import numpy as np

from qasmshadow.methods.pointers.base import Meter, Recipe
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats, Integers


@dataclass(frozen=True)
class FreshCopies(Meter):
    """Measure the marker's flag on `copies` copies that no other effect touches."""

    algorithm = "naive"
    tally = True
    corrects_readout = True

    @property
    def bits(self) -> int:
        return self.copies

    @property
    def sizes(self) -> dict[str, int | float]:
        return {"copies": self.copies}

    def sample_outcomes(self, marked: Integers, flips: Flips, rng: np.random.Generator) -> Integers:
        return flips.on_tally(marked, self.copies, rng)

    def estimate(self, outcomes: Integers, weights: Floats, flips: Flips) -> float:
        return flips.undo(float(weights @ outcomes) / self.copies)

    def recipe(self, flips: Flips) -> Recipe:
        return Recipe(
            ("x = (mean(v) / bits - p01) / (1 - p01 - p10)",),
            {"bits": self.copies, "p01": flips.p01, "p10": flips.p10},
        )
