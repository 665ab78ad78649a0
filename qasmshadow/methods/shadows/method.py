"""The `shadows` method."""

import math
from collections.abc import Iterator
from functools import lru_cache

from qasmshadow.design.allocation import Allocation
from qasmshadow.design.design import Design, Stored
from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.design.method import Fits, Method, Request
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Program
from qasmshadow.methods.clifford.design import CliffordDesign
from qasmshadow.methods.clifford.estimator import Scheme
from qasmshadow.methods.clifford.readings import Readings
from qasmshadow.methods.clifford.split import Split
from qasmshadow.methods.shadows.choice import choose_settings, local_family
from qasmshadow.methods.shadows.shares import shares_of
from qasmshadow.problem.problem import Problem
from qasmshadow.statistics.bounds import Stakes
from qasmshadow.support.arrays import Floats
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_COPIES, MAX_EFFECTS, MAX_SHADOW_PROGRAMS
from qasmshadow.support.rounding import round_up
from qasmshadow.support.search import least_value

# A square is estimated from pairs of shots.
_LEAST_SHOTS = 2


class ShadowsMethod(Method):
    """Settings that read whole families evenly, so that one dataset answers questions that come later."""

    name = "shadows"
    options = ("max_circuits",)
    plans_from_shots = True
    max_effects = MAX_EFFECTS

    def competes(self, problem: Problem) -> bool:
        """Only for whole families. For anything else, groups spend no shots on what was not asked."""
        return any(family.kind == "two_body" for family in problem.families) or bool(local_family(problem))

    def plan(self, problem: Problem, request: Request) -> Design:
        total = request.shots or request.copies
        if total and total > MAX_COPIES:
            raise InputError(f"shots: found {total}. Use a whole number up to {MAX_COPIES:.0e}.")
        readings, shares = _settings(problem, request, total)
        if total:
            return self._with_shots(readings, shares, total)
        design = self._meeting(readings, shares, problem.useful_epsilon)
        if design is None:
            raise self.out_of_reach(problem)
        return design

    def miniature(self, problem: Problem, copies: int) -> Design:
        """With little more than the three settings that measure all qubits alike."""
        programs = 3 + len(problem.effects)
        return self.plan(problem, Request(copies=copies * programs, options={"max_circuits": programs}))

    def alternatives(self, problem: Problem, request: Request, epsilon: float) -> Iterator[Design]:
        design = self._meeting(*_settings(problem, request, None), epsilon)
        return iter([design] if design else [])

    def small(self, problem: Problem, request: Request, qubits: int, fits: Fits) -> Iterator[Design]:
        return filter(fits, [self.plan(problem, request)])

    def restore(self, problem: Problem, stored: Stored) -> Design:
        return CliffordDesign.restored(self, problem, stored)

    def build(self, measurement: DirectMeasurement, style: Style) -> Program:
        from qasmshadow.design.one_copy_circuit import build

        return build(measurement, style)

    def _with_shots(self, readings: Readings, shares: Floats, total: int) -> CliffordDesign:
        shots = _allocation(shares, total)
        return CliffordDesign(
            self, readings.problem, Scheme(Split.in_proportion(readings, shots)), shots, Stakes()
        )

    def _meeting(self, readings: Readings, shares: Floats, epsilon: float) -> CliffordDesign | None:
        """The fewest shots in these shares that are proved to meet `epsilon` in every state."""
        allowed = epsilon * readings.problem.error_units
        scheme = Scheme(Split.in_proportion(readings, shares))

        def attempt(shots: float) -> int | None:
            total = math.ceil(round_up(shots, 3))
            return total if (scheme.errors(_allocation(shares, total), Stakes()) <= allowed).all() else None

        found = least_value(attempt, _LEAST_SHOTS * len(shares), MAX_COPIES)
        total, growth = found[1] if found else MAX_COPIES + 1, 0.005
        # The split follows the rounded shots, which can cost a little.
        while total <= MAX_COPIES:
            design = self._with_shots(readings, shares, total)
            if (design.estimator.errors(design.planned) <= allowed).all():
                return design
            total, growth = math.ceil(total * (1 + growth)), 2 * growth
        return None


def _allocation(shares: Floats, total: int) -> Allocation:
    spare = _LEAST_SHOTS - 1 if total >= _LEAST_SHOTS * len(shares) else 0
    return Allocation(shots + spare for shots in Allocation.from_shares(total - spare * len(shares), shares))


def _settings(problem: Problem, request: Request, total: int | None) -> tuple[Readings, Floats]:
    """With two shots for each setting if the total allows it."""
    allowed = request.options.get("max_circuits", MAX_SHADOW_PROGRAMS)
    most = min(allowed, MAX_SHADOW_PROGRAMS)
    found = usual = _shared(problem, most)
    if usual is None:
        remedy = "Allow more" if allowed < MAX_SHADOW_PROGRAMS else 'Use "algorithm": "groups"'
        raise InputError(
            f"max_circuits: no shadows of at most {most:,} settings were found that read all the "
            f"observables. {remedy}, or ask for less."
        )
    if total and total < _LEAST_SHOTS * len(usual[1]):
        found = _shared(problem, min(most, total // _LEAST_SHOTS)) or _shared(problem, min(most, total))
    if found is None:
        raise InputError(
            f"{'shots' if request.shots else 'copies'}: found {total:,}, too few for the settings that read "
            f"all the observables. Give at least {len(usual[1]):,}."
        )
    return found


# A plan and its fit to a machine ask for the same settings.
@lru_cache(maxsize=2)
def _shared(problem: Problem, most: int) -> tuple[Readings, Floats] | None:
    chosen = choose_settings(problem, most)
    return None if chosen is None else (chosen.readings, shares_of(chosen))
