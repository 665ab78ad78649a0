"""`compact`, which can also couple one pointer to a whole sum, and does where that takes fewer copies."""

import math
from collections.abc import Iterator
from dataclasses import replace
from statistics import NormalDist
from typing import cast

from qasmshadow.design.design import Design, Stored
from qasmshadow.design.method import MANY_SHOTS, Fits, Request
from qasmshadow.methods.pointers.design import PointerDesign
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.method import PointerMethod
from qasmshadow.methods.pointers.sums import planner
from qasmshadow.methods.pointers.sums.coupled import CoupledSum
from qasmshadow.methods.pointers.sums.design import SumsDesign
from qasmshadow.methods.pointers.sums.division import Division
from qasmshadow.methods.pointers.sums.planner import Sizing
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.errors import InputError
from qasmshadow.support.units import counted

# Comparing every sum with every other is slow beyond this, so more are coupled whole only on request.
_MOST_SUMS_UNASKED = 64
# Sizes are fixed for machines of today, on which each step adds noise.
_FIXED_SLACK = 1.5
_SMALL_STEPS = (1, 3)
# With more terms, coupling even one copy to all of them is no small circuit.
_MOST_SMALL_TERMS = 64


class CompactMethod(PointerMethod):
    def __init__(self) -> None:
        super().__init__(CompactPointer)

    def check(self, request: Request) -> None:
        super().check(request.with_options(sums=None))

    def plan(self, problem: Problem, request: Request) -> Design:
        division = _division(problem, request)
        whole = self._whole(division, request) if division else None
        if division and request.options.get("sums") == "whole" and whole is None:
            return self._despite_flips(division, request)
        if whole and (
            request.options.get("sums") == "whole"
            or whole.error() * math.sqrt(whole.copies) < _spread_by_terms(problem)
        ):
            return whole
        try:
            by_terms = super().plan(problem, request)
        except InputError:
            if whole is None:
                raise
            return whole

        def rank(design: Design) -> tuple[bool, int, float]:
            # With a readout error, a plan by terms has the copies for none, and may then miss ε.
            error = design.error(request.shots)
            return request.copies is None and error > problem.useful_epsilon, design.copies, error

        return min(by_terms, whole, key=rank) if whole else by_terms

    def least_copies(self, problem: Problem, request: Request) -> float:
        epsilon, division = problem.useful_epsilon, _division(problem, request)
        by_terms = (_spread_by_terms(problem) / epsilon) ** 2
        return min(by_terms, planner.sampling_floor(division, epsilon)) if division else by_terms

    def alternatives(self, problem: Problem, request: Request, epsilon: float) -> Iterator[Design]:
        asked = replace(request.with_options(pointer=None), copies=None)
        division = _division(replace(problem, epsilon=epsilon), asked)
        whole = self._whole(division, asked) if division else None
        if whole:
            yield replace(whole, problem=problem)
        if not division or request.options.get("sums") != "whole":
            yield from super().alternatives(problem, request, epsilon)

    def small(self, problem: Problem, request: Request, qubits: int, fits: Fits) -> Iterator[Design]:
        division = _division(problem, request)
        if not division or request.options.get("sums") != "whole":
            yield from super().small(problem, request, qubits, fits)
        if division is None or (
            request.options.get("sums") is None and len(problem.effects) > _MOST_SMALL_TERMS
        ):
            return
        # One effect for each pointer makes the sizes that the search for single effects goes through.
        count = len(division.single_effects) + len(division.sums)
        for steps in _SMALL_STEPS if any(coupled.formula_error for coupled in division.sums) else (1,):

            def as_sums(alike: Design, steps: int = steps) -> Design:
                return self._alike_for(division, _pointers_of(alike)[0], steps)

            outline = replace(problem, effects=(problem.effects[0],) * count)
            yield from map(
                as_sums, super().small(outline, request, qubits, lambda design: fits(as_sums(design)))
            )

    def restore(self, problem: Problem, stored: Stored) -> Design:
        if "sums" not in stored.details:
            return super().restore(problem, stored)
        entries = stored.details["sums"]
        sums = tuple(
            CoupledSum(problem, e["observable"], tuple(e["outer"]), tuple(e["inner"]), e["low"], e["span"])
            for e in entries
        )
        pointers = tuple(
            CompactPointer.from_sizes(stored.copies, sizes) for sizes in stored.details["pointers"]
        )
        return SumsDesign(
            self, problem, Division(problem, sums), pointers, tuple(e["steps"] for e in entries)
        )

    def _whole(self, division: Division, request: Request) -> Design | None:
        problem, copies = division.problem, request.copies
        if copies is not None and "pointer" in request.options:
            return self._fixed(
                division, CompactPointer.from_sizes(copies, request.options["pointer"]), request.shots
            )
        try:
            singles = super().plan(division.rest, Request(copies)) if division.single_effects else None
        except InputError:
            return None
        pointers = _pointers_of(singles) if singles else ()
        if copies is not None:
            found = planner.least_error(division, pointers, copies)
            if found is None:
                pointer = CompactPointer(copies, 4, 2, 0.3 * 16 / copies)
                return self._fixed(division, pointer, request.shots).tuned(request.shots or MANY_SHOTS)
            return self._sized(division, found)
        epsilon = problem.useful_epsilon
        found = planner.fewest_copies(division, pointers, epsilon)
        # The single effects' certificate is not quite monotone in the copies, so it has the last word.
        while found:
            design = self._sized(division, found)
            if design.error() <= epsilon:
                return design
            more = math.ceil(found.pointers[0].copies * 1.03)
            found = planner.sized(division, pointers, more, epsilon, max(found.steps))
        return None

    def _despite_flips(self, division: Division, request: Request) -> Design:
        """The sizes for a faultless readout, where no sizes meet ε in one shot with the spec's own."""
        problem = division.problem
        faultless = _division(replace(problem, readout_error=None), request)
        whole = self._whole(faultless, request) if faultless and problem.readout_error else None
        if whole is None:
            raise self.out_of_reach(problem)
        return replace(whole, problem=problem).with_notes(
            "With this readout_error, one flipped bit can move a sum's pointer across its whole range, so "
            "the sizes are those for a faultless readout. Take many shots: a proved interval covers the "
            'flips, and "mitigation": "calibrate" or "sums": "terms" corrects them.'
        )

    def _fixed(self, division: Division, pointer: CompactPointer, shots: int | None) -> Design:
        """The fewest steps that meet ε, or come near the error of the most."""
        options = [self._alike_for(division, pointer, steps) for steps in planner.STEPS]
        shots = shots or (1 if options[-1].certified_epsilon else MANY_SHOTS)
        enough = max(options[-1].error(shots) * _FIXED_SLACK, division.problem.epsilon or 0)
        return next(design for design in options if design.error(shots) <= enough)

    def _alike_for(self, division: Division, pointer: CompactPointer, steps: int) -> Design:
        pointers = (pointer,) * (len(division.single_effects) + len(division.sums))
        return self._sized(
            division, Sizing(pointers, tuple(steps if s.formula_error else 1 for s in division.sums))
        )

    def _sized(self, division: Division, sizing: Sizing) -> Design:
        notes = tuple(_notes(division, sizing))
        return SumsDesign(self, division.problem, division, sizing.pointers, sizing.steps, notes=notes)


def _division(problem: Problem, request: Request) -> Division | None:
    """The Pauli sums that could be coupled whole. A single Pauli counts if its variance is promised."""
    if request.options.get("sums") == "terms" or (
        request.options.get("sums") is None and "pointer" in request.options
    ):
        return None
    numbers = []
    for number, observable in enumerate(problem.observables):
        least_terms = 2 if observable.variance is None else 1
        only_paulis = all(problem.effects[effect].pauli for effect, _ in observable.weights)
        if len(observable.weights) >= least_terms and only_paulis:
            numbers.append(number)
    if not numbers or (request.options.get("sums") is None and len(numbers) > _MOST_SUMS_UNASKED):
        return None
    return Division(problem, tuple(CoupledSum.of(problem, number) for number in numbers))


def _pointers_of(design: Design) -> tuple[CompactPointer, ...]:
    return cast(tuple[CompactPointer, ...], cast(PointerDesign, design).pointers)


def _spread_by_terms(problem: Problem) -> float:
    """No plan by terms has less error·√copies: their errors add up, and each is at least its sampling's."""
    weights = Weights.in_error_units(problem)
    total = float(weights.by_row(weights.values).max())
    return -NormalDist().inv_cdf(problem.delta / 2) * total / 2


def _notes(division: Division, sizing: Sizing) -> Iterator[str]:
    observables, steps = division.problem.observables, max(sizing.steps)
    names = ", ".join(repr(observables[coupled.observable].name) for coupled in division.sums[:3])
    more = f" and {len(division.sums) - 3:,} more" if len(division.sums) > 3 else ""
    split = any(coupled.formula_error for coupled in division.sums)
    formula = f", through a product formula of {counted(steps, 'step')} whose error is in the certificate"
    yield f"One pointer reads the whole sum for {names}{more}{formula * split}."
    if any(coupled.variance is not None for coupled in division.sums):
        yield "The certified error rests on the promised variance, and can fail in a state that breaks it."
