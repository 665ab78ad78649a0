"""Groups with their shots: one program each, and the way from their outcomes to intervals."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from qasmshadow.design.allocation import Allocation
from qasmshadow.design.design import Design, Stored
from qasmshadow.design.estimator import PROVED, Estimator, Intervals
from qasmshadow.design.setting import Setting
from qasmshadow.design.signals import Signal, uses_of_effects
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.groups.bit_sets import members
from qasmshadow.methods.groups.grouping import Grouping, Schedule
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.rounding import round_up
from qasmshadow.support.units import counted

_PROMISED = f"{PROVED}, if the variance is at most what the spec promises"


@dataclass(frozen=True, eq=False)
class GroupsEstimator(Estimator):
    grouping: Grouping
    schedule: Schedule

    def errors(self, shots: Sequence[int]) -> Floats:
        return self.grouping.bounds.errors(shots, self.schedule.stakes)

    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        parts, bounds, stakes = self.grouping.parts, self.grouping.bounds, self.schedule.stakes
        shots, moments = [seen.shots for seen in outcomes], parts.moments(outcomes)
        broken = bounds.belied_promises(shots, moments)
        reach = np.minimum(bounds.reach(shots, stakes, moments), np.where(broken, np.inf, self.errors(shots)))
        notes = (
            f"The results vary more than the promised variance of {counted(int(broken.sum()), 'observable')} "
            "allows, so those intervals do not use the promise.",
        )
        centres = parts.values(moments)
        return Intervals(centres, centres - reach[0], centres + reach[1], notes if broken.any() else ())

    def signals(self) -> Sequence[Signal]:
        def holds(sign: int, mask: int, rows: Integers) -> Floats:
            return np.asarray((1 + sign * (2 * rows[:, list(members(mask))] - 1).prod(axis=1)) / 2)

        uses = uses_of_effects(self.problem)
        return [
            Signal(
                setting,
                ((effect, 1.0),),
                uses[effect],
                partial(holds, sign, mask),
                1.0,
                parity_of=tuple(members(mask)),
            )
            for setting, group in enumerate(self.grouping.groups)
            for effect, sign, mask in zip(group.effects, group.signs, group.masks, strict=True)
        ]

    @property
    def rests_on(self) -> tuple[str, ...]:
        return tuple(_PROMISED if promised else PROVED for promised in self.grouping.bounds.promised)


@dataclass(frozen=True, eq=False, repr=False)
class GroupsDesign(Design):
    """One shot is one copy."""

    grouping: Grouping
    schedule: Schedule

    @cached_property
    def settings(self) -> tuple[Setting, ...]:
        return tuple(map(Setting, self.grouping.measurements))

    @property
    def copies(self) -> int:
        # Without `settings`, which a baseline has no need to make.
        return sum(self.schedule.shots)

    @property
    def allocation(self) -> Allocation:
        return Allocation(self.schedule.shots)

    @property
    def estimator(self) -> Estimator:
        return GroupsEstimator(self.problem, self.grouping, self.schedule)

    @property
    def stored(self) -> Stored:
        groups = [
            {
                "shots": shots,
                "effects": list(group.effects),
                "clifford": "; ".join(" ".join([name, *map(str, qubits)]) for name, qubits in group.clifford),
            }
            for group, shots in zip(self.grouping.groups, self.schedule.shots, strict=True)
        ]
        stakes = self.schedule.stakes
        details = {"groups": groups, "fixed_share": stakes.fixed_share, "bets": list(stakes.favourites)}
        return Stored(self.copies, ({},) * len(self.problem.effects), details)

    def tuned(self, shots: int) -> Design:
        if shots == self.shots:
            return self
        self.allocate(shots)
        return replace(self, schedule=self.grouping.for_own_state(shots))

    def expected_error(self, shots: Sequence[int]) -> float:
        proved = super().expected_error(shots)
        if not self.grouping.knows_state:
            return proved
        return min(proved, self.grouping.forecast(replace(self.schedule, shots=tuple(shots))))

    @cached_property
    def likely_copies(self) -> int:
        # An error that is much of the range is met by a handful of shots, for which a forecast means little.
        if (error := self.error()) > self.problem.widest_range / 4:
            return self.copies
        return min(int(round_up(self.grouping.expected_shots(error, self.copies), 2)), self.copies)

    @property
    def expected_copies(self) -> int | None:
        return self.likely_copies if self.grouping.knows_state and self.likely_copies < self.copies else None
