"""The `naive` method: each effect is measured outright, on copies of its own."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate, pairwise

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.nodes import Program
from qasmshadow.methods.direct import Batch, DirectMeasurement
from qasmshadow.methods.method import (
    SMALL_COPIES,
    Experiment,
    Fits,
    Formula,
    Intervals,
    Method,
    Request,
    Setting,
    Stored,
    Style,
    ladder,
    most_that_fit,
)
from qasmshadow.methods.naive.trials import fresh_errors, fresh_trials, naive_trials
from qasmshadow.methods.pointers.search import least_value
from qasmshadow.methods.signals import Signal, uses_of_effects
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.errors import InputError


@dataclass(frozen=True, eq=False)
class NaiveExperiment(Experiment):
    # For each effect, its copies in one shot.
    trials: tuple[int, ...]

    @cached_property
    def settings(self) -> tuple[Setting, ...]:
        problem = self.problem
        batches = (Batch(count, (one,)) for count, one in zip(self.trials, problem.effects, strict=True))
        return (Setting(DirectMeasurement(problem.qubits, problem.preparation, tuple(batches))),)

    @property
    def stored(self) -> Stored:
        return Stored(sum(self.trials), tuple({"copies": count} for count in self.trials))

    def errors(self, shots: Sequence[int]) -> Floats:
        trials = [count * shots[0] for count in self.trials]
        return (
            fresh_errors(Weights.of(self.problem), trials, self.problem.delta) / self.problem.flips.contrast
        )

    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        (seen,) = outcomes
        fractions = seen.weights @ seen.values / seen.weights.sum() / np.array(self.trials, float)
        centres = self.problem.values_from([self.problem.flips.undo(ones) for ones in fractions])
        return Intervals.around(centres, self.errors([seen.shots]))

    def signals(self) -> Sequence[Signal]:
        def fraction(effect: int, rows: Integers) -> Floats:
            return np.asarray(rows[:, effect] / self.trials[effect])

        uses = uses_of_effects(self.problem)
        return [Signal(0, ((n, 1.0),), own, partial(fraction, n), 1.0) for n, own in enumerate(uses)]

    def formula(self) -> Formula:
        flips = self.problem.flips
        return Formula(
            ("p = (mean(v) / bits - p01) / (1 - p01 - p10)",),
            tuple({"bits": count, "p01": flips.p01, "p10": flips.p10} for count in self.trials),
        )


class NaiveMethod(Method):
    name = "naive"
    layouts = ("read-once", "sequential", "static")

    def plan(self, problem: Problem, request: Request) -> Experiment:
        if request.copies is not None:
            return NaiveExperiment(self, problem, _split_copies(problem, request.copies))
        if planned := next(self.alternatives(problem, request, problem.useful_epsilon), None):
            return planned
        raise self.out_of_reach(problem)

    def alternatives(self, problem: Problem, request: Request, epsilon: float) -> Iterator[Experiment]:
        if trials := naive_trials(problem, epsilon):
            yield NaiveExperiment(self, problem, tuple(trials))

    def small(self, problem: Problem, request: Request, qubits: int, fits: Fits) -> Iterator[Experiment]:
        """The widest first. Equal shots cost equal money, whatever the circuit."""

        def sized(copies: int) -> Experiment:
            return self.plan(problem, Request(copies))

        least = len(problem.effects)
        if request.copies is None:
            counts = range(least, max(least * SMALL_COPIES, qubits // problem.qubits) + 1)
            most = most_that_fit(counts, lambda copies: fits(sized(copies)), qubits // problem.qubits)
            yield from map(sized, reversed(list(ladder(least, most))))

    def restore(self, problem: Problem, stored: Stored) -> Experiment:
        trials = tuple(int(sizes["copies"]) for sizes in stored.pointers)
        if sum(trials) != stored.copies:
            raise ValueError("the effects' copies do not add up")
        return NaiveExperiment(self, problem, trials)

    def miniature(self, problem: Problem, copies: int) -> Experiment:
        return NaiveExperiment(self, problem, (copies,) * len(problem.effects))

    def build(self, measurement: DirectMeasurement, style: Style) -> Program:
        from qasmshadow.methods.naive.circuits import build

        return build(measurement, style)


def _split_copies(problem: Problem, copies: int) -> tuple[int, ...]:
    effects = len(problem.effects)
    if copies < effects:
        raise InputError(
            f"copies: found {copies}, but the naive algorithm measures each of the {effects} effects on "
            f"copies of its own. Give at least {effects}."
        )
    weights = Weights.of(problem)

    def affordable(epsilon: float) -> list[int] | None:
        trials = fresh_trials(weights, epsilon, problem.delta)
        return trials if sum(trials) <= copies else None

    widest = problem.widest_range
    found = least_value(affordable, widest / (100 * math.sqrt(copies)), widest)
    trials = found[1] if found else [1] * effects
    # Hand out what is left in proportion, in whole numbers that add up exactly.
    marks = [0, *(running * copies // sum(trials) for running in accumulate(trials))]
    return tuple(end - start for start, end in pairwise(marks))
