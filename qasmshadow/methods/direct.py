"""Measuring copies outright, as the methods without pointers do."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from qasmshadow.ir.nodes import Field, adjacent_fields
from qasmshadow.methods.measurement import Measurement
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.one_copy import probability, project
from qasmshadow.problem.problem import Effect
from qasmshadow.support.arrays import Floats, Integers


@dataclass(frozen=True)
class Batch:
    """Fresh copies, on each of which effects that commute are measured together.

    Each effect has a field with one bit for each copy, and the bit is 1 exactly on the effect's projector.
    A batch of several effects has a single copy, because a field keeps only its number of ones.
    """

    copies: int
    effects: tuple[Effect, ...]


@dataclass(frozen=True, eq=False)
class DirectMeasurement(Measurement):
    """Batches that share no copy, so their outcomes are independent."""

    batches: tuple[Batch, ...]

    @property
    def copies(self) -> int:
        return sum(batch.copies for batch in self.batches)

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        return adjacent_fields((batch.copies, True) for batch in self.batches for _ in batch.effects)

    @property
    def effects(self) -> tuple[Effect, ...]:
        return tuple(effect for batch in self.batches for effect in batch.effects)

    def exact_law(self) -> Floats:
        return np.asarray(reduce(np.multiply.outer, map(self._law_of, self.batches)))

    def sample(self, shots: int, flips: Flips, rng: np.random.Generator) -> Iterator[Integers]:
        for batch in self.batches:
            if len(batch.effects) == 1:
                columns = [rng.binomial(batch.copies, probability(batch.effects[0], self.state), shots)]
            else:
                law = self._law_of(batch)
                drawn = rng.choice(law.size, shots, p=law.ravel() / law.sum())
                columns = list(np.unravel_index(drawn, law.shape))
            yield from (flips.on_tally(column, batch.copies, rng) for column in columns)

    def _law_of(self, batch: Batch) -> Floats:
        if len(batch.effects) == 1:
            from scipy.stats import binom

            chance = probability(batch.effects[0], self.state)
            return np.asarray(binom.pmf(np.arange(batch.copies + 1), batch.copies, chance))
        branches = self.state[:, None]
        for effect in batch.effects:
            on = project(effect, branches)
            branches = np.stack([branches - on, on], axis=-1).reshape(len(on), -1)
        return np.asarray((np.abs(branches) ** 2).sum(axis=0)).reshape((2,) * len(batch.effects))
