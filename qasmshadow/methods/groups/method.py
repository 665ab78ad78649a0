"""The `groups` method: choosing among the ways to group a problem, and reading a stored choice."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product
from typing import Any

from qasmshadow.design.design import Design, Stored
from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.design.method import Fits, Method, Request
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Program
from qasmshadow.methods.groups.bounds import Stakes
from qasmshadow.methods.groups.design import GroupsDesign
from qasmshadow.methods.groups.group import Group, joint_paulis
from qasmshadow.methods.groups.grouping import Grouping, Schedule
from qasmshadow.methods.groups.partitions import COMMUTING, QUBIT_WISE, Partition, partitions
from qasmshadow.methods.groups.synthesis import diagonalising
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_COPIES

# No circuits are made for a partition whose rough error is this many times the best one's.
_HOPELESS = 2.0
# With more effects than this, circuits take seconds, and only the best partition gets them.
_MANY_EFFECTS = 3_000
# Standard deviations within this factor count as equal.
_NEARLY = 1.01


class GroupsMethod(Method):
    """Effects that commute are measured together, on one copy a shot and with one program a group."""

    name = "groups"
    options = ("grouping",)

    def plan(self, problem: Problem, request: Request) -> Design:
        planned = self._plans(problem, request, _groupings(problem, request.options.get("grouping")))
        if not planned:
            raise self.out_of_reach(problem)
        return planned[0]

    def variants(self, problem: Problem, request: Request) -> list[tuple[Method, Request]]:
        """Qubit-wise groups need more shots, and no two-qubit gate."""
        kinds = [request.options["grouping"]] if "grouping" in request.options else [COMMUTING, QUBIT_WISE]
        return [(self, request.with_options(grouping=kind)) for kind in kinds]

    def alternatives(self, problem: Problem, request: Request, epsilon: float) -> Iterator[Design]:
        return iter(self._proved(_groupings(problem, request.options.get("grouping")), epsilon))

    def small(self, problem: Problem, request: Request, qubits: int, fits: Fits) -> Iterator[Design]:
        """Every grouping is small. Those with more groups may have fewer gates or qubits."""
        groupings = _groupings(problem, request.options.get("grouping"))
        return filter(fits, self._plans(problem, request, groupings))

    def restore(self, problem: Problem, stored: Stored) -> Design:
        entries = stored.details["groups"]
        if sorted(n for entry in entries for n in entry["effects"]) != list(range(len(problem.effects))):
            raise ValueError("the groups do not hold each effect once")
        grouping = Grouping(problem, [_stored_group(problem, entry) for entry in entries])
        shots = tuple(int(entry["shots"]) for entry in entries)
        if min(shots) < 1 or sum(shots) != stored.copies:
            raise ValueError("the groups' shots do not add up")
        stakes = Stakes(float(stored.details["fixed_share"]), tuple(map(float, stored.details["bets"])))
        sound = 0 < stakes.fixed_share < 1 and all(0 < size < MAX_COPIES for size in stakes.favourites)
        if not sound or len(stakes.favourites) not in (0, len(grouping.bounds.sums)):
            raise ValueError("the share of the risk or the bets make no sense")
        return GroupsDesign(self, problem, grouping, Schedule(shots, stakes))

    def build(self, measurement: DirectMeasurement, style: Style) -> Program:
        from qasmshadow.design.one_copy_circuit import build

        return build(measurement, style)

    def _plans(self, problem: Problem, request: Request, groupings: Sequence[Grouping]) -> list[GroupsDesign]:
        """From the best: by the copies for ε, the error proved for `copies`, or that expected of `shots`."""
        total = request.shots or request.copies
        if total and total > MAX_COPIES:
            raise InputError(f"shots: found {total}. Use a whole number up to {MAX_COPIES:.0e}.")
        if total is None:
            return self._proved(groupings, problem.useful_epsilon)
        if total < (fewest := min(len(grouping.groups) for grouping in groupings)):
            raise InputError(
                f"{'shots' if request.shots else 'copies'}: found {total:,}, but each of the {fewest:,} "
                f"groups is measured on copies of its own. Give at least {fewest:,}."
            )
        share = Grouping.for_own_state if request.shots else Grouping.for_copies
        plans = [
            GroupsDesign(self, problem, grouping, share(grouping, total))
            for grouping in groupings
            if len(grouping.groups) <= total
        ]
        if not request.shots:
            return sorted(plans, key=lambda one: one.error())
        # What keeps ε proved comes first. Then the best estimates, and of those the narrowest intervals.
        asked = problem.epsilon or 0.0
        scatters = {one: one.grouping.scatter(one.schedule) for one in plans}
        near = _NEARLY * min(scatters.values())
        return sorted(
            plans,
            key=lambda one: (
                one.error() > asked,
                max(scatters[one], near),
                one.grouping.forecast(one.schedule),
            ),
        )

    def _proved(self, groupings: Sequence[Grouping], epsilon: float) -> list[GroupsDesign]:
        plans = [
            GroupsDesign(self, grouping.problem, grouping, schedule)
            for grouping in groupings
            if (schedule := grouping.for_every_state(epsilon))
        ]
        return sorted(plans, key=lambda one: one.copies)


def _groupings(problem: Problem, kind: str | None) -> tuple[Grouping, ...]:
    return _candidates(problem, kind == QUBIT_WISE)


# A plan, its baseline and its fit to a machine all ask for the same groups.
@lru_cache(maxsize=2)
def _candidates(problem: Problem, qubit_wise: bool) -> tuple[Grouping, ...]:
    """From the fewest two-qubit gates. Qubit-wise groups are commuting groups too."""
    found: dict[frozenset[frozenset[int]], Partition] = {}
    for each in [QUBIT_WISE] if qubit_wise else [QUBIT_WISE, COMMUTING]:
        for partition in partitions(problem, each):
            found.setdefault(frozenset(map(frozenset, partition)), partition)
    rough = {partition: _rough_error(problem, partition) for partition in found.values()}
    most = min(rough.values()) * (1 if len(problem.effects) > _MANY_EFFECTS else _HOPELESS)
    kept = [one for one in rough if rough[one] <= most]
    gatherings = (False, True) if problem.flips.contrast < 1 and not qubit_wise else (False,)
    groupings, refusals = [], []
    for partition, gather in product(kept, gatherings):
        try:
            groupings.append(Grouping(problem, [_new_group(problem, one, gather) for one in partition]))
        except InputError as refusal:
            refusals.append(refusal)
    if not groupings:
        raise refusals[0]
    return tuple(sorted(groupings, key=lambda grouping: grouping.two_qubit_gates))


def _rough_error(problem: Problem, partition: Partition) -> float:
    """Σ σ over the groups, if no terms were correlated. Each group counts its heaviest part."""
    home = {effect: number for number, effects in enumerate(partition) for effect in effects}
    spreads = [0.0] * len(partition)
    for observable in problem.observables:
        own: defaultdict[int, list[float]] = defaultdict(list)
        for effect, weight in observable.weights:
            own[home[effect]].append(weight)
        for number, weights in own.items():
            spreads[number] = max(spreads[number], math.hypot(*weights))
    return sum(spreads)


def _new_group(problem: Problem, effects: tuple[int, ...], gather: bool) -> Group:
    paulis = list(joint_paulis(problem, effects).values())
    return Group(problem, effects, diagonalising(paulis, gather=gather))


def _stored_group(problem: Problem, entry: Mapping[str, Any]) -> Group:
    steps = [words for step in str(entry["clifford"]).split(";") if (words := step.split())]
    clifford = [(name, tuple(map(int, qubits))) for name, *qubits in steps]
    return Group(problem, [int(number) for number in entry["effects"]], clifford)
