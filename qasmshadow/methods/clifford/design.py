"""A design made from any Clifford settings, and how a manifest holds it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Any, Self

from qasmshadow.design.allocation import Allocation
from qasmshadow.design.design import Design, Stored
from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.design.estimator import Estimator
from qasmshadow.design.method import Method
from qasmshadow.design.setting import Setting
from qasmshadow.methods.clifford.estimator import CliffordEstimator, Scheme
from qasmshadow.methods.clifford.readings import Readings
from qasmshadow.methods.clifford.setting import CliffordSetting, gates_as_text, gates_from_text
from qasmshadow.methods.clifford.split import Split, unread_terms
from qasmshadow.problem.problem import Effect, Problem
from qasmshadow.statistics.bounds import Stakes
from qasmshadow.support.limits import MAX_COPIES


@dataclass(frozen=True, eq=False, repr=False)
class CliffordDesign(Design):
    """Clifford settings with their shots, under one linear estimator. One shot is one copy.

    A method makes one with `of`, restores it with `restored`, and builds it with `one_copy_circuit.build`.
    """

    scheme: Scheme
    planned: tuple[int, ...]
    stakes: Stakes

    @classmethod
    def of(
        cls, method: Method, problem: Problem, cliffords: Sequence[CliffordSetting], shots: Sequence[int]
    ) -> Self:
        """Each term is taken from every setting that reads it, in proportion to the shots.

        A term that none reads is an InputError. `unread_terms(Readings.of(problem, cliffords))` lists them.
        """
        split = Split.in_proportion(Readings.of(problem, cliffords), shots)
        return cls(method, problem, Scheme(split), tuple(shots), Stakes())

    @classmethod
    def restored(cls, method: Method, problem: Problem, stored: Stored) -> Self:
        """The inverse of `stored`. What makes no sense raises a ValueError."""
        entries = stored.details["settings"]
        shots = stored_shots(entries, stored)
        readings = Readings.of(problem, [_stored_setting(problem, entry) for entry in entries])
        if len(unread_terms(readings)[0]):
            raise ValueError("the settings do not read every term")
        if "split" in stored.details:
            scheme = Scheme(Split.from_text(readings, str(stored.details["split"])))
        else:
            scheme = Scheme(Split.in_proportion(readings, shots))
        return cls(method, problem, scheme, shots, stored_stakes(stored, scheme))

    @property
    def cliffords(self) -> tuple[CliffordSetting, ...]:
        return self.scheme.cliffords

    @cached_property
    def settings(self) -> tuple[Setting, ...]:
        qubits, preparation = self.problem.qubits, self.problem.preparation
        return tuple(
            Setting(DirectMeasurement(qubits, preparation, (each.batch,))) for each in self.cliffords
        )

    @property
    def copies(self) -> int:
        # Without `settings`, which a baseline has no need to make.
        return sum(self.planned)

    @property
    def allocation(self) -> Allocation:
        return Allocation(self.planned)

    @cached_property
    def estimator(self) -> Estimator:
        return CliffordEstimator(self.problem, self.scheme, self.stakes)

    @property
    def stored(self) -> Stored:
        details = {
            **self._layout,
            "fixed_share": self.stakes.fixed_share,
            "bets": list(self.stakes.favourites),
        }
        return Stored(self.copies, ({},) * len(self.problem.effects), details)

    def tuned(self, shots: int) -> Design:
        if shots == self.shots:
            return self
        allocation, split = self.allocate(shots), self.scheme.split
        scheme = self.scheme if split.text else Scheme(Split.in_proportion(split.readings, allocation))
        return replace(self, scheme=scheme, planned=allocation)

    def asking(self, problem: Problem) -> Design:
        return CliffordDesign.of(self.method, problem, self.cliffords, self.planned)

    @property
    def _layout(self) -> dict[str, Any]:
        """The settings and the split, as JSON."""
        numbers = {id(effect): number for number, effect in enumerate(self.problem.effects)}
        entries = []
        for setting, shots in zip(self.cliffords, self.planned, strict=True):
            entry = {"shots": shots, "clifford": gates_as_text(setting.gates), "qubits": list(setting.qubits)}
            if setting.marked:
                entry["marked"] = [numbers[id(effect)] for effect in setting.marked]
            entries.append(entry)
        text = self.scheme.split.text
        return {"settings": entries, **({"split": text} if text else {})}


def stored_shots(entries: Sequence[Mapping[str, Any]], stored: Stored) -> tuple[int, ...]:
    shots = tuple(int(entry["shots"]) for entry in entries)
    if min(shots) < 1 or sum(shots) != stored.copies:
        raise ValueError("the settings' shots do not add up")
    return shots


def stored_stakes(stored: Stored, scheme: Scheme) -> Stakes:
    stakes = Stakes(float(stored.details["fixed_share"]), tuple(map(float, stored.details["bets"])))
    sound = 0 < stakes.fixed_share < 1 and all(0 < size < MAX_COPIES for size in stakes.favourites)
    if not sound or (stakes.favourites and len(stakes.favourites) != len(scheme.bounds.sums)):
        raise ValueError("the share of the risk or the bets make no sense")
    return stakes


def marked_effects(problem: Problem, numbers: Sequence[int]) -> tuple[Effect, ...]:
    """These effects, which must commute to share a setting."""
    for first, second in combinations(numbers, 2):
        if first == second or problem.commutators.clashes[first] >> second & 1:
            raise ValueError(f"the effects {first} and {second} of a group do not commute")
    return tuple(problem.effects[number] for number in numbers)


def within_copy(problem: Problem, setting: CliffordSetting) -> CliffordSetting:
    """The same setting, once it is checked to stay on the copy's qubits."""
    if max(setting.touched, default=0) >= problem.qubits:
        raise ValueError("a setting acts outside the copy")
    return setting


def _stored_setting(problem: Problem, entry: Mapping[str, Any]) -> CliffordSetting:
    marked = marked_effects(problem, [int(number) for number in entry.get("marked", ())])
    gates = gates_from_text(str(entry["clifford"]))
    return within_copy(problem, CliffordSetting(gates, tuple(map(int, entry["qubits"])), marked))
