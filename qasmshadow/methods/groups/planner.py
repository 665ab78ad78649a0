"""Choosing among the ways to group a problem: for an interval in every state, or for a standard error."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from qasmshadow.design.method import Method
from qasmshadow.methods.clifford.sharing import Schedule, Sharing
from qasmshadow.methods.groups.design import GroupsDesign
from qasmshadow.methods.groups.drawing import Draw, DrawnDesign
from qasmshadow.methods.groups.grouping import Grouping, groupings
from qasmshadow.methods.groups.overlapping import overlapping
from qasmshadow.methods.groups.partitions import COMMUTING
from qasmshadow.methods.groups.search import Budget
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError
from qasmshadow.support.units import counted

# What a circuit costs, in shots, where no machine charges more: it must still be compiled, sent and loaded.
_LEAST_CIRCUIT_COST = 30
# Variances within this factor count as equal.
_NEARLY = 1.01**2
# Overlapping groups replace disjoint ones if they cost less than this part.
_MAX_RELATIVE_COST = 0.95


@dataclass(frozen=True)
class Planner:
    """The plans of one problem under one set of options. Each list starts with the best.

    A list is empty if every partition has more groups than the shots or `max_circuits` allow.
    """

    method: Method
    problem: Problem
    options: Mapping[str, Any]

    def for_epsilon(self, epsilon: float) -> list[GroupsDesign]:
        """By the copies that are proved to meet `epsilon` in every state."""
        return self._for_every_state(math.inf, lambda each: each.for_every_state(epsilon), self._price)

    def for_copies(self, total: int) -> list[GroupsDesign]:
        """By the error that so many copies are proved to meet in every state."""

        def cost(plan: GroupsDesign) -> float:
            return (plan.error() / self.problem.widest_range) ** 2 * self._price(plan)

        return self._for_every_state(total, lambda each: each.for_copies(total), cost)

    def for_shots(self, total: int) -> list[GroupsDesign]:
        """By the standard error to expect of so many shots, but plans that meet ε come before others."""
        plans = self.disjoint_for_shots(total)
        sharing = self._overlapping(plans[0], for_state=True) if plans else None
        if sharing:
            plan = self._for_expected_state(sharing, total)
            rival = self._shortfall(plans[0]), _MAX_RELATIVE_COST * self._cost(plans[0])
            if (self._shortfall(plan), self._cost(plan)) < rival:
                plans.insert(0, plan)
        if plans and self._shortfall(plans[0]) and not plans[0].sharing.knowledge.is_named:
            plans = [*self._proving(total, min(plan.error() for plan in plans)), *plans]
        return [plan.with_notes(*plan.sharing.knowledge.notes(plan.scheme)) for plan in plans]

    def disjoint_for_shots(self, total: int) -> list[GroupsDesign]:
        plans = [self._for_expected_state(grouping, total) for grouping in self._disjoint(total)]
        near = _NEARLY * min(map(self._cost, plans), default=0)
        # Of plans that scatter alike, the one with the narrowest intervals.
        return sorted(
            plans, key=lambda plan: (self._shortfall(plan), max(self._cost(plan), near), plan.forecast)
        )

    def drawn(self, total: int) -> DrawnDesign:
        """For fewer shots or circuits than any partition has groups."""
        grouping = groupings(self.problem, self._kind, 0)[0]
        # A group that deserves several shots takes them from others, which are then left to chance.
        count = round(float(np.minimum(total * grouping.shares(total), 1).sum()))
        count = int(max(1, min(count, total, self._max_circuits)))
        draw = Draw.at_random(grouping, count, self.options.get("seed", 0))
        partition = tuple(grouping.partition[number] for number in draw.drawn)
        sampled = Grouping(draw.sampled, partition, [grouping.scheme.cliffords[n] for n in draw.drawn])
        sampled.knowledge = grouping.knowledge
        limit = counted(total, "shot") if total <= self._max_circuits else "this limit on the circuits"
        note = (
            f"With {limit}, the plan measures {count:,} of the {len(grouping.partition):,} groups, drawn at "
            "random. The intervals allow for that. More runs of the same programs do not lessen that error."
        )
        notes = (note, *grouping.knowledge.notes(grouping.scheme))
        measured = self._for_expected_state(sampled, total)
        return DrawnDesign(self.method, self.problem, draw, measured, notes=notes)

    def require_circuits(self) -> None:
        """Refuse an accuracy if `max_circuits` leaves some groups to chance, which no shots make up for."""
        if not self._disjoint(math.inf):
            groups = len(groupings(self.problem, self._kind, 0)[0].partition)
            raise InputError(
                f"max_circuits: found {self._max_circuits:,}, but an accuracy can be planned only with a "
                f"circuit for each group, and there are {groups:,}. Allow that many, or name the shots "
                "of a single run with no mitigation."
            )

    def _for_every_state(
        self, shots: float, share: Callable[[Sharing], Schedule | None], cost: Callable[[GroupsDesign], float]
    ) -> list[GroupsDesign]:
        def planned(sharing: Sharing | None) -> GroupsDesign | None:
            schedule = sharing and share(sharing)
            if not sharing or not schedule:
                return None
            return GroupsDesign.scheduled(self.method, sharing, schedule, self._sharing_for_shots)

        plans = sorted(filter(None, map(planned, self._disjoint(shots))), key=cost)
        plan = planned(self._overlapping(plans[0], for_state=False)) if plans else None
        return [plan, *plans] if plan and cost(plan) < _MAX_RELATIVE_COST * cost(plans[0]) else plans

    def _proving(self, total: int, least_error: float) -> list[GroupsDesign]:
        """The plan for ε alone, if these shots are enough for it. It may prove what others come close to."""
        if least_error > 2 * (self.problem.epsilon or 0):
            return []
        proved = self.for_epsilon(self.problem.useful_epsilon)[:1]
        return [self._for_expected_state(plan.sharing, total) for plan in proved if plan.shots <= total]

    def _sharing_for_shots(self, total: int) -> list[Sharing]:
        return [plan.sharing for plan in self.for_shots(total)]

    def _shortfall(self, plan: GroupsDesign) -> int:
        """0 if ε is proved for every state, 1 if the intervals should meet it, and else 2.

        For a planning state that the user named, the first two count alike.
        """
        epsilon = self.problem.epsilon or 0.0
        if plan.error() <= epsilon:
            return int(plan.sharing.knowledge.is_named)
        return 1 if plan.sharing.knows_state and plan.forecast <= epsilon else 2

    def _cost(self, plan: GroupsDesign) -> float:
        """The variance times the price. Two-qubit gates weaken the signal, which shots must make up for."""
        gates = np.array([setting.two_qubit_gates for setting in plan.cliffords])
        signals = np.maximum((1 - self.options.get("two_qubit_error", 0.0)) ** gates, 1e-3)
        scatter = plan.sharing.scatter(np.array(plan.planned) * signals**2)
        return (scatter / self.problem.widest_range) ** 2 * self._price(plan)

    def _price(self, plan: GroupsDesign) -> float:
        """In shots."""
        return plan.shots + float(self.options.get("circuit_cost", 0)) * len(plan.cliffords)

    def _disjoint(self, shots: float) -> list[Grouping]:
        most = min(shots, self._max_circuits)
        return [each for each in groupings(self.problem, self._kind, most) if len(each.partition) <= most]

    def _overlapping(self, plan: GroupsDesign, for_state: bool) -> Sharing | None:
        fee = max(self.options.get("circuit_cost", 0), _LEAST_CIRCUIT_COST)
        most = min(self._max_circuits, plan.shots)
        budget = Budget(plan.shots, fee, most, self.options.get("two_qubit_error", 0.0))
        return overlapping(plan.sharing, self._kind, budget, for_state)

    def _for_expected_state(self, sharing: Sharing, total: int) -> GroupsDesign:
        return GroupsDesign.scheduled(self.method, sharing, sharing.for_expected_state(total))

    @property
    def _kind(self) -> str:
        return str(self.options.get("grouping", COMMUTING))

    @property
    def _max_circuits(self) -> float:
        limit: float = self.options.get("max_circuits", math.inf)
        return limit
