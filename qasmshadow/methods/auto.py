"""`auto`: whichever method needs the fewest copies. On a machine, compiler/choice.py has the last word."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from heapq import merge
from typing import Any

from qasmshadow.design.design import Design, Stored
from qasmshadow.design.method import Fits, Method, Request
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Program
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError
from qasmshadow.support.rounding import round_up

# Methods of one class, such as the pointers, are alike. The first speaks for the others if it is this far
# behind, or if there are so many effects that planning takes long.
_FAR_BEHIND = 1.5
_MANY_EFFECTS = 1_500
# With more effects, a bound may stand in for a plan, and only the two best methods are fitted to a machine.
_SOME_EFFECTS = 200


@dataclass(frozen=True)
class _Entry:
    method: Method
    # Lower is better: copies, or the error if the copies are fixed.
    score: float
    # The score in words.
    reason: str
    # None if a bound showed that it cannot win.
    design: Design | None = None


class AutoMethod(Method):
    """Its designs are those of the method that it chose, so no manifest names it."""

    name = "auto"

    def __init__(self, methods: Mapping[str, Method]) -> None:
        self._methods = methods

    @property
    def layouts(self) -> tuple[str, ...]:  # type: ignore[override]
        return tuple({layout: None for method in self._methods.values() for layout in method.layouts})

    def check(self, request: Request) -> None:
        if "pointer" in request.options:
            raise InputError(
                "pointer: these sizes belong to one algorithm, and auto chooses among them. Remove "
                '"pointer", or name its algorithm.'
            )

    def plan(self, problem: Problem, request: Request) -> Design:
        first, *others = _ranked(self._suited(request), problem, request)
        note = f"auto chose {first.method.name}, which {first.reason}."
        if others:
            note += f" Second came {others[0].method.name}, which {others[0].reason}."
        if request.shots is None and request.copies is None:
            note += "".join(_hint(entry, first) for entry in (first, *others))
        planned = first.design if request.shots is None else None
        return (planned or first.method.plan(problem, request)).with_notes(note)

    def variants(self, problem: Problem, request: Request) -> list[tuple[Method, Request]]:
        methods = self._suited(request)
        if len(problem.effects) > _SOME_EFFECTS:
            ranked = _ranked(methods, problem, request)[:2]
            methods = tuple(entry.method for entry in ranked if entry.design)
        return [variant for method in methods for variant in method.variants(problem, request)]

    def alternatives(self, problem: Problem, request: Request, epsilon: float) -> Iterator[Design]:
        plans = (
            method.alternatives(problem, asked, epsilon) for method, asked in self.variants(problem, request)
        )
        for plan in merge(*plans, key=lambda one: one.copies):
            yield plan.with_notes(
                f"auto chose {plan.algorithm}, which needs the fewest copies of all that fit."
            )

    def small(self, problem: Problem, request: Request, qubits: int, fits: Fits) -> Iterator[Design]:
        for method, asked in self.variants(problem, request):
            yield from method.small(problem, asked, qubits, fits)

    def restore(self, problem: Problem, stored: Stored) -> Design:
        raise ValueError("auto stands in place of the algorithm that was chosen")

    def build(self, measurement: Any, style: Style) -> Program:
        raise TypeError("a design is built by the method that planned it")

    def _suited(self, request: Request) -> tuple[Method, ...]:
        return tuple(method for method in self._methods.values() if request.layout in (None, *method.layouts))


@lru_cache(maxsize=1)
def _ranked(methods: tuple[Method, ...], problem: Problem, request: Request) -> list[_Entry]:
    """From the best. Methods that refuse the request are left out."""
    entries: list[_Entry] = []
    refusals = []
    effects = len(problem.effects)
    bounded = request.copies is None and effects > _SOME_EFFECTS
    bounds = {method: method.least_copies(problem, request) if bounded else 0.0 for method in methods}
    # Those with no bound go first, so that their plans can rule others out.
    for method in sorted(methods, key=lambda one: bounds[one] > 0):
        best = min((entry.score for entry in entries), default=math.inf)
        alike = next((entry.score for entry in entries if isinstance(entry.method, type(method))), None)
        if alike is not None and (alike > _FAR_BEHIND * best or effects > _MANY_EFFECTS):
            continue
        if bounds[method] > best:
            entries.append(_Entry(method, bounds[method], f"needs over {int(bounds[method]):,} copies"))
            continue
        try:
            entries.append(_entry(method, problem, request))
        except InputError as refusal:
            refusals.append(refusal)
    if not entries:
        raise refusals[0]
    # Of equals the later wins: it is the plainer circuit.
    return sorted(entries, key=lambda entry: (entry.score, -methods.index(entry.method)))


def _hint(entry: _Entry, best: _Entry) -> str:
    expected = entry.design.expected_copies if entry.design else None
    if expected is None or expected >= best.score:
        return ""
    return f" On this state, {entry.method.name} should do with about {expected:,}: add --shots {expected}."


def _entry(method: Method, problem: Problem, request: Request) -> _Entry:
    design = method.plan(problem, replace(request, shots=None))
    if request.shots:
        design.allocate(request.shots)
    if request.copies is not None:
        error = design.error(request.shots)
        reason = f"certifies {round_up(error, 3):g} with these copies"
        return _Entry(method, error, reason if error < math.inf else "certifies nothing", design)
    # Shots that the user names are shared by the state's variances, so what that state needs is the measure.
    needed = design.likely_copies if request.shots else design.copies
    reason = f"needs {needed:,} copies" if needed == design.copies else f"should need about {needed:,} copies"
    # Where one shot is one copy and the shots are enough, no method can consume less.
    enough = design.copies == design.shots and needed <= (request.shots or 0)
    if enough:
        return _Entry(method, 1, f"{reason} and takes one a shot", design)
    return _Entry(method, needed, reason, design)
