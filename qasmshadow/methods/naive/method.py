"""The `naive` method: each effect is measured outright, on copies of its own."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from qasmshadow.design.allocation import apportion
from qasmshadow.design.design import Design, Stored
from qasmshadow.design.direct import Batch, DirectMeasurement
from qasmshadow.design.estimator import Estimator
from qasmshadow.design.method import SMALL_COPIES, Fits, Method, Request
from qasmshadow.design.setting import Setting
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Program
from qasmshadow.methods.naive.estimator import FrequencyEstimator
from qasmshadow.methods.naive.trials import fresh_trials, naive_trials
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.errors import InputError
from qasmshadow.support.search import ladder, least_value, most_that_fit


@dataclass(frozen=True, eq=False, repr=False)
class NaiveDesign(Design):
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

    @property
    def estimator(self) -> Estimator:
        return FrequencyEstimator(self.problem, self.trials)


class NaiveMethod(Method):
    name = "naive"
    layouts = ("read-once", "sequential", "static")

    def plan(self, problem: Problem, request: Request) -> Design:
        if request.copies is not None:
            return NaiveDesign(self, problem, _split_copies(problem, request.copies))
        if planned := next(self.alternatives(problem, request, problem.useful_epsilon), None):
            return planned
        raise self.out_of_reach(problem)

    def alternatives(self, problem: Problem, request: Request, epsilon: float) -> Iterator[Design]:
        if trials := naive_trials(problem, epsilon):
            yield NaiveDesign(self, problem, tuple(trials))

    def small(self, problem: Problem, request: Request, qubits: int, fits: Fits) -> Iterator[Design]:
        """The widest first. Equal shots cost equal money, whatever the circuit."""

        def sized(copies: int) -> Design:
            return self.plan(problem, Request(copies))

        least = len(problem.effects)
        if request.copies is None:
            counts = range(least, max(least * SMALL_COPIES, qubits // problem.qubits) + 1)
            most = most_that_fit(counts, lambda copies: fits(sized(copies)), qubits // problem.qubits)
            yield from map(sized, reversed(list(ladder(least, most))))

    def restore(self, problem: Problem, stored: Stored) -> Design:
        trials = tuple(int(sizes["copies"]) for sizes in stored.pointers)
        if sum(trials) != stored.copies:
            raise ValueError("the effects' copies do not add up")
        return NaiveDesign(self, problem, trials)

    def miniature(self, problem: Problem, copies: int) -> Design:
        return NaiveDesign(self, problem, (copies,) * len(problem.effects))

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
    weights = Weights.in_error_units(problem)

    def affordable(epsilon: float) -> list[int] | None:
        trials = fresh_trials(weights, epsilon, problem.delta)
        return trials if sum(trials) <= copies else None

    widest = problem.widest_range
    found = least_value(affordable, widest / (100 * math.sqrt(copies)), widest)
    trials = found[1] if found else [1] * effects
    return tuple(apportion(copies, trials))
