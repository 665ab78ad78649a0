"""The one interface behind which every method stands. docs/architecture.md shows how to add one."""

import math
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, Literal

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.nodes import Program
from qasmshadow.methods.measurement import Measurement
from qasmshadow.methods.signals import Signal
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_COPIES
from qasmshadow.support.rounding import round_up, shown_error
from qasmshadow.support.units import counted

DEFAULT_LAYOUT = "read-once"
# It needs nothing but gates and final measurements, so every target can run it.
PLAINEST_LAYOUT = "static"
# The most copies in a small circuit, where qubits set no limit because copies reuse them.
SMALL_COPIES = 32
# What a small circuit is rated at when nothing says how many shots there are.
MANY_SHOTS = 10_000
PROVED = "proved for faultless gates"

# A pointer's sizes, under the names that specs, plans and manifests use.
Sizes = Mapping[str, Any]


@dataclass(frozen=True)
class Request:
    """What the user fixed. Whatever is None is left to the planner."""

    copies: int | None = None
    pointer: Sizes | None = None
    # The shots of all programs together.
    shots: int | None = None
    grouping: str | None = None
    sums: str | None = None
    layout: str | None = None


@dataclass(frozen=True)
class Stored:
    """An experiment's sizes as its manifest holds them."""

    copies: int
    # One for each effect, and empty for an effect that has no sizes of its own.
    pointers: tuple[Sizes, ...]
    # Whatever else the method needs, as JSON.
    details: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Style:
    """How a measurement is to be built. No choice here changes the outcomes' law."""

    layout: str = DEFAULT_LAYOUT
    pointer_batch: int = 1
    # Spare qubits are added where they save cx gates, as long as the program has no more qubits than this.
    spares_up_to: float = 0
    # For counting only: a copy is one qubit, and each circuit on it a `StandIn`.
    outline: bool = False
    # How `counter` adds a copy's outcome: by rotations in the Fourier basis, or by Toffoli gates.
    coupling: Literal["rotations", "adder"] = "rotations"
    # The copies that an adder holds at once. None leaves the choice to `Method.settled`.
    copy_batch: int | None = None
    # Whether a gate may depend on a measurement. The compiler sets it from the target.
    feed_forward: bool = False


@dataclass(frozen=True)
class Setting:
    """One program of an experiment."""

    measurement: Measurement
    # In the run that was planned.
    shots: int = 1
    role: Literal["data", "calibration"] = "data"


@dataclass(frozen=True, eq=False)
class Intervals:
    """For each observable, an estimate and an interval. Neither is clipped to the observable's range."""

    centres: Floats
    lows: Floats
    highs: Floats
    notes: tuple[str, ...] = ()

    @classmethod
    def around(cls, centres: Floats, errors: Floats, notes: tuple[str, ...] = ()) -> "Intervals":
        return cls(centres, centres - errors, centres + errors, notes)


@dataclass(frozen=True)
class Formula:
    """How to reach the estimates by hand."""

    # Assignments in Python's syntax, to follow in order for each effect. `v` is the effect's outcome in
    # one shot, `mean` averages over the shots, and `%` is never negative. The last one gives `p`.
    steps: tuple[str, ...]
    # For each effect, the names that the steps use.
    constants: tuple[dict[str, int | float], ...]
    # For each observable, from its own offset, weights and range and the `p` of its effects.
    last_step: str = "value = min(max(offset + sum(weight * p), low), high)"
    # Where the fields are not the problem's effects: their names, and each observable's weights on them.
    names: tuple[str, ...] = ()
    weights: tuple[tuple[tuple[int, float], ...], ...] = ()


@dataclass(frozen=True, eq=False)
class Experiment(ABC):
    """A problem with its programs, and the way from their outcomes to the observables."""

    method: "Method"
    problem: Problem
    # What the planner has to say of its choice.
    notes: tuple[str, ...] = field(default=(), kw_only=True)

    @property
    @abstractmethod
    def settings(self) -> tuple[Setting, ...]:
        """The programs, in the order of their files and results."""

    @property
    @abstractmethod
    def stored(self) -> Stored:
        """What `Method.restore` needs to make this experiment again."""

    @abstractmethod
    def errors(self, shots: Sequence[int]) -> Floats:
        """For each observable, the error that these shots of each setting meet in every state.

        All hold together with probability 1 − δ.
        """

    @abstractmethod
    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        """From each setting's outcomes. The intervals hold together with probability 1 − δ."""

    def formula(self) -> Formula | None:
        """The estimates of `estimate` in writing, for a data sheet."""
        return None

    def signals(self) -> Sequence[Signal]:
        """What calibration corrects. Each observable is its offset plus its part of the signals' values."""
        raise InputError(f'mitigation: the {self.algorithm} algorithm cannot be calibrated. Use "none".')

    @property
    def uncalibrated(self) -> "Experiment":
        """The same without any calibration programs."""
        return self

    def tuned(self, shots: int) -> "Experiment":
        """The same gates, with the angles or shares that suit this many shots in all."""
        return self

    def build(self, style: Style) -> tuple[Program, ...]:
        """Each setting's circuit."""
        return tuple(self.method.build(setting.measurement, style) for setting in self.settings)

    def qubits(self, style: Style) -> int:
        """Of the widest circuit. Gates on the copy add none, so they are left out."""
        effects = tuple(replace(effect, marker=()) for effect in self.problem.effects)
        bare = replace(self, problem=replace(self.problem, preparation=(), effects=effects))
        return max(program.qubits for program in bare.build(style))

    def with_notes(self, *notes: str) -> "Experiment":
        return replace(self, notes=(*self.notes, *notes))

    @property
    def pointer_sizes(self) -> tuple[Sizes, ...]:
        """As a plan lists them."""
        return self.stored.pointers

    @property
    def rests_on(self) -> tuple[str, ...]:
        """For each observable, what its interval assumes."""
        return (PROVED,) * len(self.problem.observables)

    @property
    def algorithm(self) -> str:
        return self.method.name

    @property
    def shots(self) -> int:
        """Of all settings together, in the run that was planned."""
        return sum(setting.shots for setting in self.settings)

    @property
    def copies(self) -> int:
        """Consumed by the data settings in the run that was planned."""
        return sum(one.measurement.copies * one.shots for one in self.settings if one.role == "data")

    def split(self, shots: int, least: int = 1) -> tuple[int, ...]:
        """A total shared among the settings in the planned proportions, with at least `least` shots each."""
        if shots < (needed := least * len(self.settings)):
            programs = counted(len(self.settings), "program")
            raise InputError(f"shots: found {shots:,}, too few for {programs}. Use at least {needed:,}.")
        return shared_out(shots, [setting.shots for setting in self.settings], least)

    def error(self, shots: int | None = None, least: int = 1) -> float:
        """The largest error of any observable, from this many shots in all or from the planned run.

        It is infinite if no error is smaller than its observable's range.
        """
        if not self.problem.observables:
            return math.inf
        return self.problem.worst_error(self.errors(self.split(shots or self.shots, least)))

    def expected_error(self, shots: Sequence[int]) -> float:
        """The largest of `errors`, or less where intervals follow the variance and the state has little."""
        return self.problem.worst_error(self.errors(shots))

    @property
    def likely_copies(self) -> int:
        """`expected_copies`, or a guess at them where the state cannot be simulated."""
        return self.copies

    @property
    def expected_copies(self) -> int | None:
        """About how many copies would do as well on the spec's own state, if fewer are known to."""
        return None

    @cached_property
    def certified_epsilon(self) -> float | None:
        """`error` of the planned run as it is shown: rounded up, and None in place of infinity."""
        return shown_error(self.error(), self.problem.epsilon)


Fits = Callable[[Experiment], bool]


class Method(ABC):
    """Plans experiments, and builds their circuits."""

    # The spec's `algorithm`.
    name: str
    layouts: tuple[str, ...] = (DEFAULT_LAYOUT, PLAINEST_LAYOUT)

    @abstractmethod
    def plan(self, problem: Problem, request: Request) -> Experiment:
        """The fewest copies that meet the problem's ε. Sizes that were fixed are kept, whatever they meet."""

    @abstractmethod
    def restore(self, problem: Problem, stored: Stored) -> Experiment:
        """The inverse of `Experiment.stored`. Sizes that make no sense raise a ValueError."""

    @abstractmethod
    def build(self, measurement: Any, style: Style) -> Program:
        """The circuit for a measurement of one of this method's experiments."""

    def settled(self, measurement: Any, style: Style, max_qubits: float = math.inf) -> Style:
        """The style with its open choices made, and without those that do not apply to this method."""
        return replace(style, coupling="rotations", copy_batch=None)

    def miniature(self, problem: Problem, copies: int) -> Experiment:
        """A few copies for each effect, at sizes that can be simulated and still show a wrong circuit."""
        return self.plan(problem, Request(copies=copies * len(problem.effects)))

    def check(self, request: Request) -> None:
        """Refuse what this method cannot take."""
        if request.pointer is not None:
            raise InputError(
                f'the {self.name} algorithm has no pointers. Remove "pointer", or choose another algorithm.'
            )

    def least_copies(self, problem: Problem, request: Request) -> float:
        """A quick lower bound on the copies of `plan`, by which `auto` can pass over a slow planner."""
        return 0.0

    def variants(self, problem: Problem, request: Request) -> list[tuple["Method", Request]]:
        """The choices that are left open until the machine is known."""
        return [(self, request)]

    def alternatives(self, problem: Problem, request: Request, epsilon: float) -> Iterator[Experiment]:
        """Plans that meet `epsilon` in their planned run, by rising copies. Later ones take fewer qubits."""
        return iter(())

    def small(self, problem: Problem, request: Request, qubits: int, fits: Fits) -> Iterator[Experiment]:
        """Small circuits for many shots, on at most `qubits` qubits, that pass `fits`."""
        return iter(())

    def out_of_reach(self, problem: Problem) -> InputError:
        """The refusal of an ε that no plan meets."""
        return InputError(
            f"epsilon {problem.epsilon:g} with delta {problem.delta:g} is out of reach: no {self.name} plan "
            f"with up to {MAX_COPIES:.0e} copies certifies it. Use a larger epsilon or delta, or another "
            "algorithm."
        )


def plan_experiment(method: Method, problem: Problem, request: Request) -> Experiment:
    """`Method.plan` for a request as a user made it, which is checked first."""
    if not any(weight for observable in problem.observables for _, weight in observable.weights):
        raise InputError(
            "observables: all are constants, so there is nothing to measure. Add one that is not."
        )
    if request.copies is not None and not 1 <= request.copies <= MAX_COPIES:
        raise InputError(f"copies: found {request.copies}. Use a whole number from 1 to {MAX_COPIES:.0e}.")
    if request.shots is not None and request.shots < 1:
        raise InputError(f"shots: found {request.shots}. Use a whole number from 1 up.")
    method.check(request)
    return method.plan(problem, request)


def shortfall_notes(problem: Problem, error: float, shots: int) -> tuple[str, ...]:
    """A warning if the `worst_error` of this many shots is more than the problem asks for."""
    if problem.epsilon is None or min(error, problem.widest_range) <= problem.epsilon * (1 + 1e-12):
        return ()
    proved = "nothing" if math.isinf(error) else f"an error of {round_up(error, 3):g}"
    return (
        f"With {counted(shots, 'shot')} these sizes certify {proved}, where epsilon asks for "
        f"{problem.epsilon:g}. More shots or more copies would help.",
    )


def variance_note(experiment: Experiment, shots: Sequence[int]) -> str | None:
    """For shots that prove less than ε beforehand, but should do better on the spec's own state."""
    proved = experiment.problem.worst_error(experiment.errors(shots))
    expected = experiment.expected_error(shots)
    if expected >= proved or proved <= (experiment.problem.epsilon or 0):
        return None
    return (
        f"The intervals follow the variance. From {counted(sum(shots), 'shot')} of the spec's own state "
        f"they should reach about {round_up(expected, 2):g} from the estimates, and farther if it is noisy."
    )


def most_that_fit(counts: range, fits: Callable[[int], bool], guess: int) -> int:
    """The largest count that fits, or one below them all. A right guess is confirmed in two tries."""
    if guess in counts and fits(guess):
        counts = range(guess + 1, counts.stop)
    if not counts or not fits(counts.start):
        return counts.start - 1
    return counts.start + bisect_left(counts[1:], True, key=lambda count: not fits(count))


def shared_out(total: int, shares: Sequence[int], least: int = 1) -> tuple[int, ...]:
    """Whole numbers from `least` up that add up to `total`. Each gets its share if all can."""
    floors = [max(share, least) for share in shares]
    if total < sum(floors):
        floors = [least] * len(shares)
    left, whole = total - sum(floors), sum(shares)
    marks = [0, *(running * left // whole for running in accumulate(shares))]
    return tuple(floor + end - start for floor, (start, end) in zip(floors, pairwise(marks), strict=True))


def ladder(least: int, most: int) -> Iterator[int]:
    """From `least` to `most`, by steps of about a third."""
    rung = least
    while rung < most:
        yield rung
        rung += max(1, math.floor(rung / 3))
    if least <= most:
        yield most
