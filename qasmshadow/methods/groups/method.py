"""The `groups` method: choosing among the ways to group a problem, and reading a stored choice."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product

from qasmshadow.design.design import Design, Stored
from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.design.method import Fits, Method, Request
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Program
from qasmshadow.methods.clifford.design import stored_shots, stored_stakes, within_copy
from qasmshadow.methods.clifford.setting import gates_from_text
from qasmshadow.methods.clifford.sharing import Schedule
from qasmshadow.methods.groups.design import GroupsDesign
from qasmshadow.methods.groups.grouping import Grouping, Partition, setting_for
from qasmshadow.methods.groups.partitions import COMMUTING, QUBIT_WISE, partitions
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
    plans_from_shots = True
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
        partition = tuple(tuple(map(int, entry["effects"])) for entry in entries)
        cliffords = [
            within_copy(problem, setting_for(problem, effects, gates_from_text(str(entry["clifford"]))))
            for effects, entry in zip(partition, entries, strict=True)
        ]
        grouping = Grouping.disjoint(problem, partition, cliffords)
        schedule = Schedule(stored_shots(entries, stored), stored_stakes(stored, grouping.scheme))
        return GroupsDesign.scheduled(self, grouping, schedule)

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
        if total < (fewest := min(len(grouping.partition) for grouping in groupings)):
            raise InputError(
                f"{'shots' if request.shots else 'copies'}: found {total:,}, but each of the {fewest:,} "
                f"groups is measured on copies of its own. Give at least {fewest:,}."
            )
        share = Grouping.for_expected_state if request.shots else Grouping.for_copies
        plans = [
            GroupsDesign.scheduled(self, grouping, share(grouping, total))
            for grouping in groupings
            if len(grouping.partition) <= total
        ]
        if not request.shots:
            return sorted(plans, key=lambda one: one.error())
        # What keeps ε proved comes first. Then the best estimates, and of those the narrowest intervals.
        asked = problem.epsilon or 0.0
        scatters = {one: one.grouping.scatter(one.planned) for one in plans}
        near = _NEARLY * min(scatters.values())
        return sorted(
            plans,
            key=lambda one: (
                one.error() > asked,
                max(scatters[one], near),
                one.grouping.forecast(Schedule(one.planned, one.stakes)),
            ),
        )

    def _proved(self, groupings: Sequence[Grouping], epsilon: float) -> list[GroupsDesign]:
        plans = [
            GroupsDesign.scheduled(self, grouping, schedule)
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
            cliffords = [setting_for(problem, effects, gather=gather) for effects in partition]
            groupings.append(Grouping.disjoint(problem, partition, cliffords))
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
