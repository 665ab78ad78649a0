"""What is to be estimated, reduced to projectors on one copy. Every later stage starts from here."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qasmshadow.ir.angles import Point
from qasmshadow.ir.binding import Binder
from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.pauli import Pauli
from qasmshadow.problem.commutators import Commutators
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.planning_state import PlanningState
from qasmshadow.spec.families import Family
from qasmshadow.spec.forms import ObservableForm
from qasmshadow.spec.numbering import Numbering
from qasmshadow.support.arrays import Floats
from qasmshadow.support.brief import Brief
from qasmshadow.support.errors import InputError


@dataclass(frozen=True)
class Effect:
    """A projector on one copy: after `marker`, the qubit `flag` reads 1 exactly on it."""

    name: str
    marker: Circuit
    flag: int
    # Set when the projector is (I + pauli)/2.
    pauli: Pauli | None = None


@dataclass(frozen=True)
class Observable:
    """A reported value: `offset + Σ weight·P(effect)`, known in advance to lie in [low, high]."""

    name: str
    offset: float
    # (effect number, weight); empty for a multiple of the identity.
    weights: tuple[tuple[int, float], ...]
    low: float
    high: float
    # The user's promise that its variance in the state is at most this.
    variance: float | None = None
    # Its own epsilon as a multiple of the problem's, if they differ.
    relative_epsilon: float | None = None

    @property
    def error_unit(self) -> float:
        """Its error divided by this is compared with the problem's epsilon, and with the others' errors."""
        return self.relative_epsilon or 1.0


@dataclass(frozen=True)
class ReadoutError:
    """The chances of reading 1 for 0, and 0 for 1."""

    p01: float
    p10: float


@dataclass(frozen=True, eq=False, repr=False)
class Problem(Brief):
    # The width of a copy: the state's qubits, then purification and work qubits.
    qubits: int
    preparation: Circuit
    # In the order in which they are measured.
    effects: tuple[Effect, ...]
    observables: tuple[Observable, ...]
    commutators: Commutators
    # On each observable, in its own units. None when sizes are fixed by hand and no accuracy is asked.
    epsilon: float | None
    delta: float = 0.05
    readout_error: ReadoutError | None = None
    # What the user should know about how the input was read.
    notes: tuple[str, ...] = ()
    # The observables as the user gave them, on the state's own qubits. Only baselines need these.
    forms: tuple[ObservableForm, ...] = ()
    state_qubits: int = 0
    # What to plan for in place of the preparation's state.
    planning_state: PlanningState | None = None
    # Runs of observables that one entry stands for. Results list a non-linear one in place of its members.
    families: tuple[Family, ...] = ()
    # None where a manifest of an early release does not say.
    numbering: Numbering | None = None
    # What the preparation's open angles depend on. Simulating it gives the state at `guess`, so without a
    # guess the state is unknown, and with one it may only steer the plan.
    parameters: tuple[str, ...] = ()
    guess: Point | None = None
    # Where a method measures the same observables by other effects: the problem that it was given.
    as_given: "Problem | None" = None

    @property
    def has_known_state(self) -> bool:
        return not self.parameters or self.guess is not None

    def at(self, point: Point) -> "Problem":
        """The closed problem whose state has these values of the parameters."""
        (preparation,) = Binder([self.preparation]).at(point)
        return replace(self, preparation=preparation, parameters=(), guess=None)

    @property
    def flips(self) -> Flips:
        return Flips(self.readout_error.p01, self.readout_error.p10) if self.readout_error else Flips()

    @cached_property
    def error_units(self) -> Floats:
        """Each observable's `error_unit`."""
        return np.array([observable.error_unit for observable in self.observables])

    @cached_property
    def _ranges(self) -> Floats:
        widths = np.array([observable.high - observable.low for observable in self.observables])
        return np.asarray(widths / self.error_units)

    @property
    def widest_range(self) -> float:
        """Of any observable, in its error unit."""
        return float(self._ranges.max())

    @property
    def useful_epsilon(self) -> float:
        """The ε to plan for. Half the widest range is met by guessing, so more would certify nothing."""
        if self.epsilon is None:
            raise InputError(
                "the plan needs an accuracy or a size. "
                'Give "epsilon" or "copies", or let "algorithm": "auto" do the best with the shots.'
            )
        return min(self.epsilon, self.widest_range / 2)

    def worst_error(self, errors: Floats) -> float:
        """The largest error, each in its observable's error unit. Infinite if none narrows a range."""
        errors, ranges = errors / self.error_units, self._ranges
        return float(np.minimum(errors, ranges).max()) if (errors < ranges).any() else math.inf

    def values_from(self, probabilities: Sequence[float]) -> Floats:
        """The observables' values, given each effect's probability."""
        return np.array(
            [
                observable.offset
                + sum(weight * probabilities[effect] for effect, weight in observable.weights)
                for observable in self.observables
            ]
        )
