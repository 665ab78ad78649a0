"""Families in a manifest. The large kinds stand for their observables, and for the effects that they add."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from pydantic import BaseModel, ConfigDict, NonNegativeInt, PositiveFloat

from qasmshadow.ir.pauli import Pauli
from qasmshadow.problem.build import sum_observable
from qasmshadow.problem.idle_qubits import moved
from qasmshadow.problem.paulis import pauli_effect
from qasmshadow.problem.problem import Effect, Observable, Problem
from qasmshadow.spec.families import Family
from qasmshadow.spec.forms import PauliSum
from qasmshadow.spec.numbering import Numbering
from qasmshadow.support.limits import MAX_EFFECTS

_IMPLICIT = ("local_paulis", "two_body")


class Unlisted(BaseModel):
    """What it takes to put a family's members back into the lists."""

    model_config = ConfigDict(defer_build=True, allow_inf_nan=False)

    first: NonNegativeInt
    first_effect: NonNegativeInt
    # Of every member.
    variance: float | None = None
    relative_epsilon: PositiveFloat | None = None


def families_to_json(problem: Problem, is_short: bool) -> tuple[dict[str, Any], set[int], set[int]]:
    """The keys for the numbering and the families, and the observables and effects that they stand for."""
    content: dict[str, Any] = {"numbering": _stated(problem.numbering)} if problem.numbering else {}
    rows: set[int] = set()
    effects: set[int] = set()
    for family in problem.families:
        content.setdefault("families", []).append(_stated(family))
        if is_short and family.kind in _IMPLICIT:
            # Effects are numbered as the observables first name them.
            start, end = (_effects_before(problem, row) for row in (family.first, family.rows.stop))
            member = problem.observables[family.first]
            shared = {"variance": member.variance, "relative_epsilon": member.relative_epsilon}
            entry = Unlisted(first=family.first, first_effect=start, **shared)
            content.setdefault("unlisted", []).append(entry.model_dump(exclude_none=True))
            rows.update(family.rows)
            effects.update(range(start, end))
    return content, rows, effects


def with_members(
    observables: Sequence[Observable],
    effects: Sequence[Effect],
    families: Sequence[Family],
    unlisted: Sequence[Unlisted],
    numbering: Numbering | None,
) -> tuple[tuple[Observable, ...], tuple[Effect, ...]]:
    """The inverse of leaving them out. What makes no sense raises a ValueError or a LookupError."""
    sound = all(
        0 <= family.weight <= min(len(family.qubits), 12) and family.first >= 0 for family in families
    )
    if not sound or sum(family.size for family in families) > MAX_EFFECTS:
        raise ValueError("the families make no sense")
    all_observables, all_effects = list(observables), list(effects)
    for entry in unlisted:
        (family,) = [family for family in families if family.first == entry.first]
        if numbering is None:
            raise ValueError("a family needs the numbering of the qubits")
        members, all_effects[: entry.first_effect] = _members(
            family, entry, numbering, all_effects[: entry.first_effect]
        )
        all_observables[entry.first : entry.first] = members
    if not (all_observables and all_effects) or any(
        family.rows.stop > len(all_observables) for family in families
    ):
        raise ValueError("observables or effects are missing")
    return tuple(all_observables), tuple(all_effects)


def _members(
    family: Family, entry: Unlisted, numbering: Numbering, effects: list[Effect]
) -> tuple[list[Observable], list[Effect]]:
    numbers = {effect.pauli: number for number, effect in enumerate(effects)}

    def number_of(pauli: Pauli) -> int:
        number = numbers.setdefault(pauli, len(effects))
        if number == len(effects):
            effects.append(pauli_effect(pauli))
        return number

    members, places = [], numbering.places
    for form in family.members():
        narrow = moved(form, places, numbering.qubits) if numbering.kept else form
        assert isinstance(narrow, PauliSum)
        members.append(sum_observable(narrow, number_of))
    if entry.variance is not None or entry.relative_epsilon:
        members = [
            replace(m, variance=entry.variance, relative_epsilon=entry.relative_epsilon) for m in members
        ]
    return members, effects


def _effects_before(problem: Problem, row: int) -> int:
    lasts = (max(observable.weights, default=(-1,))[0] for observable in problem.observables[:row])
    return int(max(lasts, default=-1)) + 1


def _stated(record: Family | Numbering) -> dict[str, Any]:
    values = [(field, getattr(record, field.name)) for field in fields(record)]
    return {field.name: value for field, value in values if value != field.default}
