"""What one shot of a program does, as mathematics. Circuits are built from it, and checked against it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.nodes import Circuit, Field
from qasmshadow.ir.statevector import ComplexArray, state_of
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.problem import Effect
from qasmshadow.support.arrays import Floats, Integers

# An exact law is computed only up to these sizes.
MAX_JOINT_OUTCOMES = 4096
MAX_BRANCH_AMPLITUDES = 2**24

# The programs of a set all prepare the same state.
_prepared = lru_cache(maxsize=1)(state_of)


@dataclass(frozen=True, eq=False)
class Measurement(ABC):
    """Copies of a state go in, and one integer for each field comes out.

    There are two kinds: `DirectMeasurement`, and the pointers' `WeakMeasurement`.
    """

    copy_qubits: int
    preparation: Circuit

    @property
    @abstractmethod
    def copies(self) -> int:
        """How many copies one shot consumes."""

    @property
    @abstractmethod
    def fields(self) -> tuple[Field, ...]:
        """The output bits of each outcome, in order and without gaps."""

    @property
    @abstractmethod
    def effects(self) -> tuple[Effect, ...]:
        """What it asks of the copies, in order. An effect may come more than once."""

    @abstractmethod
    def exact_distribution(self) -> Floats:
        """The probability of each tuple of outcomes, with an axis a field. See `has_small_distribution`."""

    @abstractmethod
    def sample(self, shots: int, flips: Flips, rng: np.random.Generator) -> Iterator[Integers]:
        """Each field's outcomes in turn, drawn without a circuit, with bits that flip as `flips` says."""

    @property
    def draws_counts(self) -> bool:
        """Whether it has `counts`."""
        return False

    def counts(self, shots: int, flips: Flips, rng: np.random.Generator) -> Outcomes:
        """What `sample` gives, drawn as counts, so that the time does not grow with the shots."""
        raise NotImplementedError

    @property
    def sampling_notes(self) -> tuple[str, ...]:
        """Where `sample` differs from the circuit."""
        return ()

    @cached_property
    def state(self) -> ComplexArray:
        """The amplitudes of one copy."""
        return _prepared(self.preparation, self.copy_qubits)

    @property
    def has_small_distribution(self) -> bool:
        """Whether `exact_distribution` fits in memory."""
        outcomes = 1
        for field in self.fields:
            outcomes *= field.size + 1 if field.tally else 1 << field.size
            if field.size > 256 or outcomes > MAX_JOINT_OUTCOMES:
                return False
        return outcomes << self.copy_qubits <= MAX_BRANCH_AMPLITUDES
