"""Groups with their shots, and what to expect of them on the state that they were planned for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from qasmshadow.design.method import Method
from qasmshadow.methods.clifford.design import CliffordDesign
from qasmshadow.methods.clifford.setting import gates_as_text
from qasmshadow.methods.clifford.sharing import Schedule, Sharing
from qasmshadow.methods.groups.grouping import Grouping
from qasmshadow.support.arrays import Floats
from qasmshadow.support.rounding import round_up

ForShots = Callable[[int], list[Sharing]]


@dataclass(frozen=True, eq=False, repr=False)
class GroupsDesign(CliffordDesign):
    """Disjoint or overlapping groups."""

    sharing: Sharing
    # In a plan for every state: the schemes that the planner would offer for a number of shots.
    for_shots: ForShots | None = None

    @classmethod
    def scheduled(
        cls, method: Method, sharing: Sharing, schedule: Schedule, for_shots: ForShots | None = None
    ) -> "GroupsDesign":
        return cls(
            method, sharing.problem, sharing.scheme, schedule.shots, schedule.stakes, sharing, for_shots
        )

    def tuned(self, shots: int) -> "GroupsDesign":
        if shots == self.shots:
            return self
        self.allocate(shots)
        schedule = self.sharing.for_expected_state(shots)
        return self.scheduled(self.method, self.sharing, schedule).with_notes(*self.notes)

    def expected_standard_errors(self, shots: Sequence[int]) -> Floats:
        """Of each observable, from these shots of each setting: on the planning state, or on white noise."""
        return self.sharing.standard_errors(shots)

    @cached_property
    def forecast(self) -> float:
        """How far the widest interval of the planned run should reach."""
        return self.sharing.forecast(Schedule(self.planned, self.stakes))

    def expected_error(self, shots: Sequence[int]) -> float:
        proved = super().expected_error(shots)
        if not self.sharing.knows_state:
            return proved
        return min(proved, self.sharing.forecast(Schedule(tuple(shots), self.stakes)))

    @cached_property
    def likely_copies(self) -> int:
        # An error that is much of the range is met by a handful of shots, for which a forecast means little.
        error = self.error()
        if error > self.problem.widest_range / 4:
            return self.copies
        return self.shots_to_meet(error)

    def shots_to_meet(self, error: float) -> int:
        """About the fewest shots to name, up to `copies`, for intervals that should meet this error."""
        shots = self.sharing.expected_shots(error, self.copies)
        if self.for_shots and self.sharing.knows_state:
            # Groups that suit the state need a fraction of the shots, and their fees weigh that much more.
            offered = self.for_shots(max(shots // 3, len(self.cliffords)))
            shots = offered[0].expected_shots(error, self.copies)
        return min(int(round_up(shots, 2)), self.copies)

    @property
    def expected_copies(self) -> int | None:
        return self.likely_copies if self.sharing.knows_state and self.likely_copies < self.copies else None

    @property
    def _layout(self) -> dict[str, Any]:
        if not isinstance(self.sharing, Grouping):
            return super()._layout
        groups = zip(self.sharing.partition, self.cliffords, self.planned, strict=True)
        entries = [
            {"shots": shots, "effects": list(effects), "clifford": gates_as_text(setting.gates)}
            for effects, setting, shots in groups
        ]
        return {"groups": entries}
