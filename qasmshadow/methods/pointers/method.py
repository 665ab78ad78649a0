"""The methods that couple pointers weakly to shared copies: one method for each kind of pointer."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from qasmshadow.design.design import Design, Sizes, Stored
from qasmshadow.design.method import SMALL_COPIES, Fits, Method, Request
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Program
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.certificate import allowance_of, sampling_copies
from qasmshadow.methods.pointers.design import PointerDesign
from qasmshadow.methods.pointers.grading import SLACK, Grader, Pointers
from qasmshadow.methods.pointers.measurement import WeakMeasurement
from qasmshadow.methods.pointers.search import Search
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_COPIES, MAX_COUNTER_QUBITS
from qasmshadow.support.rounding import round_to, round_up
from qasmshadow.support.search import ladder, least_value, most_that_fit

# More copies drift and scatter less, which leaves room for smaller pointers.
_COPY_FACTORS = (1, SLACK, 1.2, 1.5, 2, 4, 16)
_MOST_SHOTS = 10**9
# (qubits, width). A wider start state drifts the copies less, and leaves less of the register to count in.
_SMALL_REGISTERS = ((2, 1), (3, 1), (3, 2), (4, 2), (4, 4), (5, 3), (5, 8), (6, 8), (6, 16))


class PointerMethod(Method):
    single_copy = False

    def __init__(self, kind: type[Pointer]) -> None:
        self.kind, self.name = kind, kind.algorithm
        # The qubits of a tally are independent, so they can be read a few at a time.
        split = ("constant-memory", "log-memory") if kind.tally else ()
        self.layouts = ("read-once", "sequential", *split, "static")
        self.options = ("pointer", *kind.options)

    def check(self, request: Request) -> None:
        if request.options.get("sums") == "whole":
            raise InputError(
                f'sums: found "whole", but the {self.name} algorithm has a pointer for each term. Use the '
                'compact algorithm, or "terms".'
            )
        sizes = request.options.get("pointer")
        if sizes is None:
            return
        required, optional = self.kind.required_sizes, self.kind.optional_sizes
        if not set(required) <= set(sizes) <= {*required, *optional}:
            wanted = ", ".join([*required, *(f"optionally {key}" for key in optional)])
            raise InputError(
                f"pointer: the {self.name} algorithm takes {wanted}; found {', '.join(sizes) or 'none'}. "
                "Make them agree."
            )
        if not self.kind.tally and sizes.get("qubits", 1) > MAX_COUNTER_QUBITS:
            raise InputError(
                f"pointer.qubits: found {sizes['qubits']}, and a counter has at most {MAX_COUNTER_QUBITS}."
            )

    def plan(self, problem: Problem, request: Request) -> Design:
        if request.copies is not None and "pointer" in request.options:
            pointers: Pointers | None = self._alike(
                problem, request.copies, request.options["pointer"]
            ).pointers
        else:
            pointers = _graded(Grader(problem, self.kind), request.copies)
        if pointers is None and self._needs_shots(problem):
            pointers = _graded(Grader(replace(problem, readout_error=None), self.kind), request.copies)
        if pointers is None:
            if request.copies is None:
                raise self.out_of_reach(problem)
            pointers = Grader(problem, self.kind).equal_pointers(request.copies)
        design = self._with(problem, pointers)
        return design.with_notes(*_readout_notes(design) if self._needs_shots(problem) else ())

    def least_copies(self, problem: Problem, request: Request) -> float:
        """The errors of an observable's terms add up, and each has its sampling noise."""
        weights = Weights.in_error_units(problem)
        risk = allowance_of(problem, weights, self.kind, 1).risk
        return sampling_copies(risk, problem.useful_epsilon / float(weights.by_row(weights.values).max()))

    def _needs_shots(self, problem: Problem) -> bool:
        """Whether one flipped bit can spoil a shot, so that it may take many to average the flips out."""
        return not self.kind.tally and problem.flips != Flips()

    def alternatives(self, problem: Problem, request: Request, epsilon: float) -> Iterator[Design]:
        found = fewest_copies(Grader(problem, self.kind), epsilon)
        if found:
            search, least, _ = found
            for factor in _COPY_FACTORS:
                attempts = (search.attempt(math.ceil(least * factor), shape) for shape in self.kind.shapes)
                yield from (self._with(problem, pointers) for pointers in attempts if pointers)

    def small(self, problem: Problem, request: Request, qubits: int, fits: Fits) -> Iterator[Design]:
        """All effects get the same pointer: at a few qubits each, there is little to grade."""
        if "pointer" in request.options:
            return

        def sized(shape: Sizes, copies: int) -> Design:
            # Any step gives the same gates, but for their angles.
            step = "step" in self.kind.required_sizes and round_to(0.3 * 2 ** shape["qubits"] / copies, 3)
            return self._alike(problem, copies, {**shape, "step": step} if step else shape)

        def fitting(shape: Sizes, copies: int) -> bool:
            return fits(sized(shape, copies))

        least, effects = request.copies or 1, len(problem.effects)
        shapes: list[Sizes] = [{"qubits": size, "width": width} for size, width in _SMALL_REGISTERS]
        if self.kind.tally:
            room = (qubits - least * problem.qubits) // effects
            largest = most_that_fit(range(1, qubits + 1), lambda size: fitting({"qubits": size}, least), room)
            shapes = [{"qubits": size} for size in ladder(1, largest)]
        for shape in shapes:
            room = (qubits - shape["qubits"] * effects) // problem.qubits
            counts = range(least, (request.copies or max(SMALL_COPIES, qubits // problem.qubits)) + 1)
            most = most_that_fit(counts, partial(fitting, shape), room)
            yield from (sized(shape, copies) for copies in ladder(least, most))

    def restore(self, problem: Problem, stored: Stored) -> Design:
        return self._with(problem, [self.kind.from_sizes(stored.copies, sizes) for sizes in stored.pointers])

    def miniature(self, problem: Problem, copies: int) -> Design:
        return self._alike(problem, copies, self.kind.miniature_sizes)

    def build(self, measurement: WeakMeasurement, style: Style) -> Program:
        from qasmshadow.methods.pointers.circuits import build

        return build(measurement, style)

    def settled(self, measurement: WeakMeasurement, style: Style, max_qubits: float = math.inf) -> Style:
        from qasmshadow.methods.pointers.circuits import settled

        return settled(measurement, style, max_qubits)

    def _alike(self, problem: Problem, copies: int, sizes: Sizes) -> PointerDesign:
        return self._with(problem, [self.kind.from_sizes(copies, sizes)] * len(problem.effects))

    def _with(self, problem: Problem, pointers: Sequence[Pointer]) -> PointerDesign:
        return PointerDesign(self, problem, tuple(pointers))


def fewest_copies(grader: Grader, epsilon: float) -> tuple[Search, float, Pointers] | None:
    """The search over copies at this ε, the least value that it finds, and the pointers there."""
    search = Search(
        lambda copies, shape: grader.pointers(max(1, math.floor(copies)), epsilon, shape), grader.shapes
    )
    least = grader.least_copies(epsilon)
    best = search.best(max(least, 1), MAX_COPIES / SLACK) if least < MAX_COPIES else None
    return (search, *best) if best else None


def _graded(grader: Grader, copies: int | None) -> Pointers | None:
    """The fewest copies for the problem's ε, or the best ε for these copies, if one shot certifies any."""
    if copies is None:
        found = fewest_copies(grader, grader.problem.useful_epsilon)
        return found[0].smallest(*found[1:], grader.slack) if found else None
    search = Search(lambda square, shape: grader.pointers(copies, math.sqrt(square), shape), grader.shapes)
    widest = grader.problem.widest_range
    best = search.best(widest**2 * grader.least_copies(widest) / copies, widest**2 / SLACK**2)
    return search.smallest(*best, grader.slack) if best else None


def _readout_notes(design: Design) -> tuple[str, ...]:
    """What would work, if the readout error keeps one shot of a counter from the accuracy that is asked."""
    problem = design.problem
    if design.error(1) <= (problem.epsilon or problem.widest_range):
        return ()
    wanted = problem.useful_epsilon if problem.epsilon else round_to(problem.widest_range / 10, 2)

    def enough(shots: float) -> int | None:
        whole = math.ceil(round_up(shots, 2))
        return whole if design.error(whole) <= wanted else None

    found = least_value(enough, 1, _MOST_SHOTS, 1.05)
    remedy = f": {found[1]:,} shots certify an error of {wanted:g}" if found else ""
    return (
        f"With this readout_error, one flipped bit can move a {design.algorithm} pointer across its "
        "whole range. Estimates are corrected for that and intervals cover it, but it takes many shots to "
        f"average out{remedy}. The rotation algorithm covers it in one shot.",
    )
