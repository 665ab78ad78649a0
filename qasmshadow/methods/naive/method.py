"""`naive` and `blocks`, which measure each effect outright, on copies of its own."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist

import numpy as np

from qasmshadow.design.allocation import apportion
from qasmshadow.design.design import Design, Stored
from qasmshadow.design.direct import Batch, DirectMeasurement
from qasmshadow.design.estimator import Estimator
from qasmshadow.design.method import SMALL_COPIES, Fits, Method, Request
from qasmshadow.design.setting import Setting
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Program
from qasmshadow.methods.naive.blocks import MAX_BLOCK_QUBITS, Cut, best_cut
from qasmshadow.methods.naive.estimator import Bound, FrequencyEstimator
from qasmshadow.methods.naive.trials import fresh_errors, fresh_trials, pooled_errors, pooled_trials
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_COPIES
from qasmshadow.support.search import ladder, least_value, most_that_fit

# Small circuits are for noisy machines, and a block of three qubits already takes about 30 two-qubit gates.
_SMALL_BLOCK_QUBITS = 2


@dataclass(frozen=True, eq=False, repr=False)
class NaiveDesign(Design):
    # For each effect, its copies in one shot.
    trials: tuple[int, ...]
    bound: Bound

    @cached_property
    def settings(self) -> tuple[Setting, ...]:
        problem = self.problem
        batches = (Batch(n, (effect,)) for n, effect in zip(self.trials, problem.effects, strict=True))
        return (Setting(DirectMeasurement(problem.qubits, problem.preparation, tuple(batches))),)

    @property
    def stored(self) -> Stored:
        return Stored(sum(self.trials), tuple({"copies": count} for count in self.trials))

    @property
    def estimator(self) -> Estimator:
        return FrequencyEstimator(self.problem, self.trials, self.bound)


class FreshCopiesMethod(Method):
    """A subclass says how sums are cut into effects, and what bounds their errors."""

    layouts = ("read-once", "sequential", "static")
    bound: Bound
    # From the weights, ε and δ, to each effect's copies with which `bound` meets ε.
    trials_for: Callable[[Weights, float, float], list[int]]

    def cut(self, problem: Problem, max_block_qubits: int) -> Cut:
        return Cut.none(problem)

    def plan(self, problem: Problem, request: Request) -> Design:
        if request.copies is not None:
            return self._with_copies(self.cut(problem, MAX_BLOCK_QUBITS), request.copies)
        planned = next(self.alternatives(problem, request, problem.useful_epsilon), None)
        if planned is None:
            raise self.out_of_reach(problem)
        return planned

    def alternatives(self, problem: Problem, request: Request, epsilon: float) -> Iterator[Design]:
        """Blocks take an ancilla, so the terms by themselves come second."""
        best = self.cut(problem, MAX_BLOCK_QUBITS)
        for cut in (best, Cut.none(problem)) if any(best.blocks) else (best,):
            trials = self.trials(cut, epsilon)
            if trials:
                yield self._design(cut, trials)

    def trials(self, cut: Cut, epsilon: float) -> list[int] | None:
        """The copies that each effect needs for itself, or None if they are beyond the limit."""
        epsilon *= cut.original.flips.contrast
        if epsilon * MAX_COPIES < cut.weights.values.max():
            return None
        trials = self.trials_for(cut.weights, epsilon, cut.original.delta)
        return trials if sum(trials) <= MAX_COPIES else None

    def small(self, problem: Problem, request: Request, qubits: int, fits: Fits) -> Iterator[Design]:
        """The widest first. Equal shots cost equal money, whatever the circuit."""
        if request.copies is not None:
            return
        cut = self.cut(problem, _SMALL_BLOCK_QUBITS)
        least, side_by_side = len(cut.problem.effects), qubits // cut.problem.qubits
        counts = range(least, max(least * SMALL_COPIES, side_by_side) + 1)
        most = most_that_fit(counts, lambda copies: fits(self._with_copies(cut, copies)), side_by_side)
        yield from (self._with_copies(cut, copies) for copies in reversed(list(ladder(least, most))))

    def restore(self, problem: Problem, stored: Stored) -> Design:
        trials = tuple(int(sizes["copies"]) for sizes in stored.pointers)
        if sum(trials) != stored.copies:
            raise ValueError("the effects' copies do not add up")
        return NaiveDesign(self, problem, trials, self.bound)

    def miniature(self, problem: Problem, copies: int) -> Design:
        return NaiveDesign(self, problem, (copies,) * len(problem.effects), self.bound)

    def build(self, measurement: DirectMeasurement, style: Style) -> Program:
        from qasmshadow.methods.naive.circuits import build

        return build(measurement, style)

    def _design(self, cut: Cut, trials: Sequence[int]) -> Design:
        return NaiveDesign(self, cut.problem, tuple(trials), self.bound, notes=cut.notes)

    def _with_copies(self, cut: Cut, copies: int) -> Design:
        weights, problem = cut.weights, cut.original
        effects = weights.shape[1]
        if copies < effects:
            raise InputError(
                f"copies: found {copies}, but the {self.name} algorithm measures each of the {effects} "
                f"effects on copies of its own. Give at least {effects}."
            )

        def affordable(epsilon: float) -> list[int] | None:
            trials = fresh_trials(weights, epsilon, problem.delta)
            return trials if sum(trials) <= copies else None

        widest = problem.widest_range
        found = least_value(affordable, widest / (100 * math.sqrt(copies)), widest)
        return self._design(cut, apportion(copies, found[1] if found else [1] * effects))


class NaiveMethod(FreshCopiesMethod):
    """Each Pauli of a sum is an effect."""

    name = "naive"
    bound = staticmethod(fresh_errors)
    trials_for = staticmethod(fresh_trials)


class BlocksMethod(FreshCopiesMethod):
    """Paulis on a few qubits are measured together as one matrix, and a sum's copies are pooled."""

    name = "blocks"
    bound = staticmethod(pooled_errors)
    trials_for = staticmethod(pooled_trials)

    def cut(self, problem: Problem, max_block_qubits: int) -> Cut:
        return best_cut(problem, max_block_qubits)

    def least_copies(self, problem: Problem, request: Request) -> float:
        """An effect that is too wide for a block needs its copies whatever is done with the others."""
        weights = Weights.in_error_units(problem)
        widths = [len(effect.pauli.factors) if effect.pauli else math.inf for effect in problem.effects]
        wide = weights.values * (np.array(widths)[weights.columns] > MAX_BLOCK_QUBITS)
        by_sums, by_effects = weights.by_row(wide).max() ** 2, (weights.most_by_column(wide) ** 2).sum()
        quantile = NormalDist().inv_cdf(problem.delta / 2)
        return float(max(by_sums, by_effects)) * (quantile / (2 * problem.useful_epsilon)) ** 2
