"""The `groups` method: what each request asks of the planner, and reading a stored choice."""

from collections.abc import Iterator, Sequence
from itertools import chain

from qasmshadow.design.design import Design, Stored
from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.design.method import Fits, Method, Request
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Program
from qasmshadow.methods.clifford.design import CliffordDesign, stored_shots, stored_stakes, within_copy
from qasmshadow.methods.clifford.knowledge import knowledge_of
from qasmshadow.methods.clifford.setting import gates_from_text
from qasmshadow.methods.clifford.sharing import Schedule
from qasmshadow.methods.groups.design import GroupsDesign
from qasmshadow.methods.groups.drawing import Draw, DrawnDesign
from qasmshadow.methods.groups.grouping import Grouping, setting_for
from qasmshadow.methods.groups.partitions import COMMUTING, QUBIT_WISE
from qasmshadow.methods.groups.planner import Planner
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_COPIES


class GroupsMethod(Method):
    """Effects that commute are measured together, on one copy a shot and with one program a group."""

    name = "groups"
    plans_from_shots = True
    # The planning state itself comes with the problem. The last three come from the machine and the run.
    options = ("grouping", "max_circuits", "planning_state", "circuit_cost", "two_qubit_error", "seed")

    def plan(self, problem: Problem, request: Request) -> Design:
        planner = Planner(self, problem, request.options)
        plans = self._plans(planner, request)
        if not plans:
            planner.require_circuits()
            raise self.out_of_reach(problem)
        best = plans[0]
        if isinstance(best, GroupsDesign) and best.for_shots and knowledge_of(problem).is_named:
            return best.with_notes(*best.sharing.knowledge.notes(best.scheme), _unused_state_note(best))
        return best

    def variants(self, problem: Problem, request: Request) -> list[tuple[Method, Request]]:
        """Qubit-wise groups need more shots, and no two-qubit gate."""
        kinds = [request.options["grouping"]] if "grouping" in request.options else [COMMUTING, QUBIT_WISE]
        return [(self, request.with_options(grouping=kind)) for kind in kinds]

    def alternatives(self, problem: Problem, request: Request, epsilon: float) -> Iterator[Design]:
        return iter(Planner(self, problem, request.options).for_epsilon(epsilon))

    def small(self, problem: Problem, request: Request, qubits: int, fits: Fits) -> Iterator[Design]:
        """Every grouping is small. Those with more groups may have fewer gates or qubits."""
        return filter(fits, self._plans(Planner(self, problem, request.options), request))

    def restore(self, problem: Problem, stored: Stored) -> Design:
        if "groups" not in stored.details:
            return CliffordDesign.restored(self, problem, stored)
        entries = [*stored.details["groups"], *stored.details.get("not_drawn", ())]
        if sorted(chain(*(entry["effects"] for entry in entries))) != list(range(len(problem.effects))):
            raise ValueError("the groups do not hold each effect once")
        if "not_drawn" not in stored.details:
            return self._disjoint(problem, stored)
        draw = Draw.restored(problem, stored.details)
        return DrawnDesign(self, problem, draw, self._disjoint(draw.sampled, stored))

    def build(self, measurement: DirectMeasurement, style: Style) -> Program:
        from qasmshadow.design.one_copy_circuit import build

        return build(measurement, style)

    def _plans(self, planner: Planner, request: Request) -> Sequence[Design]:
        total = request.shots or request.copies
        if total is None:
            return planner.for_epsilon(planner.problem.useful_epsilon)
        if total > MAX_COPIES:
            raise InputError(f"shots: found {total}. Use a whole number up to {MAX_COPIES:.0e}.")
        for_state = request.shots or knowledge_of(planner.problem).is_named
        return (planner.for_shots(total) if for_state else planner.for_copies(total)) or [
            planner.drawn(total)
        ]

    def _disjoint(self, problem: Problem, stored: Stored) -> GroupsDesign:
        entries = stored.details["groups"]
        partition = tuple(tuple(map(int, entry["effects"])) for entry in entries)
        cliffords = [
            within_copy(problem, setting_for(problem, effects, gates_from_text(str(entry["clifford"]))))
            for effects, entry in zip(partition, entries, strict=True)
        ]
        grouping = Grouping(problem, partition, cliffords)
        schedule = Schedule(stored_shots(entries, stored), stored_stakes(stored, grouping.scheme))
        return GroupsDesign.scheduled(self, grouping, schedule)


def _unused_state_note(proved: GroupsDesign) -> str:
    note = "planning_state: it has no effect here, because this plan proves epsilon for every state."
    if proved.expected_copies is None:
        return note
    return f"{note} On the planning state the intervals should meet it with --shots {proved.expected_copies}."
