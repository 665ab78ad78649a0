"""The interface of a mitigation. docs/explanation/mitigation.md shows how to add one."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from qasmshadow.design.design import Design
from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.design.setting import Setting
from qasmshadow.design.signals import Signal
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.machines.machine import Machine
from qasmshadow.mitigation.means import Means
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats
from qasmshadow.support.errors import InputError

GATES, READOUT = "gates", "readout"


@dataclass(frozen=True, eq=False)
class Situation:
    """What a mitigation is planned for."""

    design: Design
    # For each of the design's settings.
    signals: Sequence[Sequence[Signal]]
    machine: Machine | None
    # About how many programs the mitigations before this one have made.
    programs: float
    # What follows the mitigation's name in the spec.
    argument: str = ""

    def require_direct(self, mitigation: str, reason: str) -> None:
        """Refuse a design with pointers."""
        if not all(isinstance(setting.measurement, DirectMeasurement) for setting in self.design.settings):
            raise InputError(
                f"mitigation: {mitigation} does not suit the {self.design.algorithm} algorithm, because "
                f'{reason}. Use "calibrate" in its place, or "algorithm": "groups".'
            )


@dataclass(frozen=True, eq=False)
class Case:
    """One setting to expand, as the mitigations before this one have left it."""

    problem: Problem
    setting: Setting
    signals: Sequence[Signal]
    # The number of the method's setting, and then that of the variant under each earlier mitigation.
    path: tuple[int, ...]

    @property
    def risk(self) -> float:
        """Each observable's part of δ."""
        return self.problem.delta / len(self.problem.observables)

    @cached_property
    def ranges(self) -> tuple[Floats, Floats]:
        """The middle of each signal's possible values, and half their span."""
        weights = [[weight for _, weight in signal.terms] for signal in self.signals]
        middles = np.array([sum(row) / 2 for row in weights])
        return middles, np.array([sum(map(abs, row)) / 2 for row in weights])


@dataclass(frozen=True, eq=False)
class Variant:
    """One of the settings that stand in for a case."""

    setting: Setting
    # The derivative of the reduced means by this variant's, if gates are faultless.
    weight: float = 1.0
    # The standard deviation of its shots, relative to the case's. It gets |weight|·scatter of their number.
    scatter: float = 1.0
    # From its outcomes to those that the case's signals can read.
    undo: Callable[[Outcomes], Outcomes] | None = None
    # Variants of one setting that have the same name here run only once.
    shared_as: str | None = None
    # When it should run, from 0 for first to 1 for last. Other variants are spread evenly over the run.
    time: float | None = None


@dataclass(frozen=True, eq=False)
class Outlook:
    """A forecast for each effect."""

    # The parts of the response to its value that the noise of the gates and of the readout leave.
    gate_gains: Floats
    readout_gains: Floats
    # The factor by which correcting has enlarged the statistical error, and the allowance that it has added.
    magnification: Floats
    allowance: Floats


@dataclass(frozen=True)
class Mitigation(ABC):
    """Expands a setting into variants, and reduces their means to better ones.

    A subclass is a frozen dataclass. Its fields are all that `plan` has chosen, and go into the manifest.
    """

    name: ClassVar[str]
    # Lower stages expand first, and so reduce last.
    stage: ClassVar[int] = 50
    # The errors that it removes in full. No two mitigations may remove the same.
    corrects: ClassVar[frozenset[str]] = frozenset()
    # Mitigations that it cannot be combined with for another reason.
    excludes: ClassVar[frozenset[str]] = frozenset()
    # Mitigations that come with it, and that no spec names.
    helpers: ClassVar[tuple[type["Mitigation"], ...]] = ()
    # The form of what follows its name in a spec, if anything does.
    argument: ClassVar[str] = ""
    # Whether it throws shots away. It must then make exactly one variant.
    discards_shots: ClassVar[bool] = False

    @classmethod
    def plan(cls, situation: Situation) -> Self:
        """Its choices for this design and machine. A design that it does not suit raises an InputError."""
        return cls()

    def cautions(self, situation: Situation) -> Iterator[str]:
        """What the user should know before the run."""
        return iter(())

    def require_answerable(self, compiled: Problem, asked: Situation) -> None:  # noqa: B027
        """Raise an InputError for later questions that its choices for the compiled ones cannot serve."""

    @abstractmethod
    def expand(self, case: Case) -> Sequence[Variant]:
        """The same for the same case on every call. The first variant must measure the user's state."""

    def reduce(self, case: Case, variants: Sequence[Variant], means: Sequence[Means]) -> Means:
        """The case's means from those of its variants. By default, Σ weight·means."""
        return Means.weighted(means, [variant.weight for variant in variants])

    @property
    def growth(self) -> float:
        """About how many variants a setting gets. Later mitigations then make fewer of theirs."""
        return 1

    @property
    def entry(self) -> str:
        """How a spec asks for it."""
        return self.name

    @property
    def rests_on(self) -> str:
        """What it did, and what the intervals assume of that."""
        return f"mitigated by {self.name}"

    def notes(self, findings: Mapping[str, Floats]) -> Iterator[str]:
        """Its diagnosis, from what `reduce` has found in all cases together."""
        return iter(())

    def forecast(self, outlook: Outlook) -> Outlook:
        """What is expected to be left of the noise after it, and at what price."""
        return outlook
