"""Groups with their shots, and what to expect of them on the state that they were planned for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from qasmshadow.design.design import Design
from qasmshadow.design.method import Method
from qasmshadow.methods.clifford.design import CliffordDesign
from qasmshadow.methods.clifford.setting import gates_as_text
from qasmshadow.methods.clifford.sharing import Schedule
from qasmshadow.methods.groups.grouping import Grouping
from qasmshadow.support.rounding import round_up


@dataclass(frozen=True, eq=False, repr=False)
class GroupsDesign(CliffordDesign):
    grouping: Grouping

    @classmethod
    def scheduled(cls, method: Method, grouping: Grouping, schedule: Schedule) -> "GroupsDesign":
        return cls(method, grouping.problem, grouping.scheme, schedule.shots, schedule.stakes, grouping)

    def tuned(self, shots: int) -> Design:
        if shots == self.shots:
            return self
        self.allocate(shots)
        schedule = self.grouping.for_expected_state(shots)
        return self.scheduled(self.method, self.grouping, schedule).with_notes(*self.notes)

    def expected_error(self, shots: Sequence[int]) -> float:
        proved = super().expected_error(shots)
        if not self.grouping.knows_state:
            return proved
        return min(proved, self.grouping.forecast(Schedule(tuple(shots), self.stakes)))

    @cached_property
    def likely_copies(self) -> int:
        # An error that is much of the range is met by a handful of shots, for which a forecast means little.
        error = self.error()
        if error > self.problem.widest_range / 4:
            return self.copies
        return min(int(round_up(self.grouping.expected_shots(error, self.copies), 2)), self.copies)

    @property
    def expected_copies(self) -> int | None:
        return self.likely_copies if self.grouping.knows_state and self.likely_copies < self.copies else None

    @property
    def _layout(self) -> dict[str, Any]:
        groups = zip(self.grouping.partition, self.cliffords, self.planned, strict=True)
        return {
            "groups": [
                {"shots": shots, "effects": list(effects), "clifford": gates_as_text(setting.gates)}
                for effects, setting, shots in groups
            ]
        }
