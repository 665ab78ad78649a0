"""A design: the settings that measure a problem, their shots, and the estimator that reads them."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from qasmshadow.design.allocation import Allocation
from qasmshadow.design.estimator import Estimator
from qasmshadow.design.setting import Setting
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Program
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.errors import InputError
from qasmshadow.support.notes import Information
from qasmshadow.support.rounding import round_up, shown_error
from qasmshadow.support.text import excerpt
from qasmshadow.support.units import counted

if TYPE_CHECKING:
    from qasmshadow.design.method import Method

# A pointer's sizes, under the names that specs, plans and manifests use.
Sizes = Mapping[str, Any]
NOISY_STATE = Information(
    "With no mitigation, the intervals are about the noisy state as this machine reads it, not the ideal one."
)


class Unread(InputError):
    """What `Design.asking` raises for terms that no setting reads, with each one's observable and effect."""

    def __init__(self, message: str, rows: Integers, effects: Integers) -> None:
        super().__init__(message)
        self.rows, self.effects = rows, effects


@dataclass(frozen=True)
class Stored:
    """A design's sizes as its manifest holds them."""

    copies: int
    # One for each effect, and empty for an effect that has no sizes of its own.
    pointers: tuple[Sizes, ...]
    # Whatever else the method needs, as JSON.
    details: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, repr=False)
class Design(ABC):
    """What a method plans. A subclass gives `settings`, `estimator` and `stored`, and the rest follows."""

    method: Method
    problem: Problem
    # What the planner has to say of its choice.
    notes: tuple[str, ...] = field(default=(), kw_only=True)

    @property
    @abstractmethod
    def settings(self) -> tuple[Setting, ...]:
        """The programs, in the order of their files and results."""

    @property
    @abstractmethod
    def estimator(self) -> Estimator:
        """The way from the settings' outcomes to the problem's observables."""

    @property
    @abstractmethod
    def stored(self) -> Stored:
        """What `Method.restore` needs to make this design again."""

    @property
    def allocation(self) -> Allocation:
        """The shots of each setting in the run that was planned."""
        return Allocation([1] * len(self.settings))

    def tuned(self, shots: int) -> Design:
        """The same gates, with the angles or the allocation that suit this many shots in all."""
        return self

    def asking(self, problem: Problem) -> Design:
        """The same settings, read for the observables of another problem on the same state."""
        raise InputError(
            f"observables: the {self.algorithm} algorithm measures only what it was compiled for. To ask "
            'other questions of one dataset, compile with "algorithm": "groups" or "shadows".'
        )

    def require_mitigable(self) -> None:  # noqa: B027
        """Raise an InputError if correcting its estimator's signals would not give the observables."""

    @property
    def mitigations(self) -> tuple[str, ...]:
        """The names of the mitigations that expanded it."""
        return ()

    @property
    def unmitigated(self) -> Design:
        """The design as its method planned it."""
        return self

    def expected_error(self, shots: Sequence[int]) -> float:
        """The largest proved error, or less where intervals follow the variance and the state has little."""
        return self.problem.worst_error(self.estimator.errors(shots))

    def under_noise(
        self, shots: Sequence[int], bias: Floats, gains: Floats, contrasts: Sequence[Floats]
    ) -> tuple[Floats, Floats]:
        """Each observable's expected bias and half-width on a noisy machine.

        Args:
            shots: of each setting.
            bias: what noise should add to each observable of the `unmitigated` design.
            gains: for each effect, the part of the response to its value that noise should leave.
            contrasts: for each setting of the `unmitigated` design, 1 − p01 − p10 of each field.
        """
        half_widths = self.estimator.errors(shots)
        expected = self.expected_error(shots)
        if expected < self.problem.worst_error(half_widths):
            half_widths = np.minimum(half_widths, expected * self.problem.error_units)
        return bias, half_widths

    @property
    def expected_copies(self) -> int | None:
        """About how many copies would do as well on the spec's own state, if fewer are known to."""
        return None

    @property
    def likely_copies(self) -> int:
        """`expected_copies`, or a guess at them where the state cannot be simulated."""
        return self.copies

    @property
    def pointer_sizes(self) -> tuple[Sizes, ...]:
        """As a plan lists them."""
        return self.stored.pointers

    @property
    def algorithm(self) -> str:
        return self.method.name

    @property
    def shots(self) -> int:
        """Of all settings together, in the run that was planned."""
        return self.allocation.total

    @property
    def copies(self) -> int:
        """Of the user's state, in the run that was planned."""
        return self.copies_in(self.allocation)

    def copies_in(self, shots: Sequence[int]) -> int:
        """The copies of the user's state that these shots of each setting consume."""
        runs = zip(self.settings, shots, strict=True)
        return sum(setting.measurement.copies * count for setting, count in runs if setting.role == "data")

    def allocate(self, shots: int, least: int = 1) -> Allocation:
        """A total shared among the settings in the planned proportions, with at least `least` shots each."""
        return self.allocation.scaled_to(shots, least)

    def error(self, shots: int | None = None, least: int = 1) -> float:
        """The largest error of any observable, from this many shots in all or from the planned run.

        It is infinite if no error is smaller than its observable's range.
        """
        if not self.problem.observables:
            return math.inf
        return self.problem.worst_error(self.estimator.errors(self.allocate(shots or self.shots, least)))

    @cached_property
    def certified_epsilon(self) -> float | None:
        """`error` of the planned run as it is shown: rounded up, and None in place of infinity."""
        return shown_error(self.error(), self.problem.epsilon)

    def build(self, style: Style) -> tuple[Program, ...]:
        """Each setting's circuit."""
        return tuple(self.method.build(setting.measurement, style) for setting in self.settings)

    def qubits(self, style: Style) -> int:
        """Of the widest circuit. Gates on the copy add none, so they are left out."""
        effects = tuple(replace(effect, marker=()) for effect in self.problem.effects)
        bare = replace(self, problem=replace(self.problem, preparation=(), effects=effects))
        return max(program.qubits for program in bare.build(style))

    def with_notes(self, *notes: str) -> Self:
        return replace(self, notes=(*self.notes, *notes))

    def __repr__(self) -> str:
        observables = counted(len(self.problem.observables), "observable")
        return f"<Design: {self.algorithm}, {counted(len(self.settings), 'setting')} for {observables}>"


def shortfall_notes(problem: Problem, error: float, shots: int) -> tuple[str, ...]:
    """A warning if the `worst_error` of this many shots is more than the problem asks for."""
    if problem.epsilon is None or min(error, problem.widest_range) <= problem.epsilon * (1 + 1e-12):
        return ()
    proved = "nothing" if math.isinf(error) else f"an error of {round_up(error, 3):g}"
    return (
        f"With {counted(shots, 'shot')} these sizes certify {proved}, where epsilon asks for "
        f"{problem.epsilon:g}. More shots or more copies would help.",
    )


def variance_note(design: Design, shots: Sequence[int]) -> str | None:
    """For shots that prove less than ε beforehand, but should do better on the spec's own state."""
    proved = design.problem.worst_error(design.estimator.errors(shots))
    expected = design.expected_error(shots)
    if expected >= proved or proved <= (design.problem.epsilon or 0):
        return None
    return (
        f"The intervals follow the variance. From {counted(sum(shots), 'shot')} of the spec's own state "
        f"they should reach about {round_up(expected, 2):g} from the estimates, and farther if it is noisy."
    )


def bias_notes(problem: Problem, bias: Sequence[float], half_widths: Sequence[float]) -> list[str]:
    """A warning if noise is forecast to take estimates farther than their uncalibrated intervals reach."""
    beyond = [number for number, shift in enumerate(bias) if abs(shift) > half_widths[number] > 0]
    if not beyond:
        return []
    worst = max(beyond, key=lambda number: abs(bias[number]) / half_widths[number])
    return [
        f"The machine's noise is forecast to bias {len(beyond):,} of the {len(bias):,} estimates beyond "
        f"their intervals: {excerpt(problem.observables[worst].name)} by {bias[worst]:+.2g}, where its "
        f"interval reaches ±{half_widths[worst]:.2g}. To correct that, compile with "
        '"mitigation": "calibrate" in the spec, or for groups and shadows '
        '["readout", "twirl", "extrapolate"].'
    ]
