"""The mitigations by name, and the two ways into this folder: mitigating a design, and restoring one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

from pydantic import TypeAdapter

from qasmshadow.design.design import Design, Stored
from qasmshadow.design.method import Method
from qasmshadow.machines.machine import Machine
from qasmshadow.mitigation.calibration.calibrate import Calibrate
from qasmshadow.mitigation.decouple import Decouple
from qasmshadow.mitigation.design import MitigatedDesign
from qasmshadow.mitigation.estimator import Expansion
from qasmshadow.mitigation.extrapolate import Extrapolate
from qasmshadow.mitigation.mitigation import Mitigation, Situation
from qasmshadow.mitigation.postselect import Postselect
from qasmshadow.mitigation.readout import Readout
from qasmshadow.mitigation.twirl import Twirl
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.notes import Information
from qasmshadow.support.text import excerpt

MITIGATIONS: dict[str, type[Mitigation]] = {
    kind.name: kind for kind in (Calibrate, Readout, Twirl, Extrapolate, Postselect, Decouple)
}

_NO_PROOF = Information(
    "With mitigation, a certified error is what faultless gates should give. The decoded intervals grow as "
    "noise shrinks the signal, and are no proof."
)


def mitigated(
    design: Design, names: Sequence[str], shots: int | None = None, machine: Machine | None = None
) -> Design:
    """The design with the settings that these mitigations add, for `shots` in all or for its ε.

    The order of the names is of no account. A name may be followed by its argument, as in a spec.
    """
    if not names:
        return design
    design.require_mitigable()
    expansion, steps, programs = Expansion.of(design), [], float(len(design.settings))
    notes = [*design.notes, _NO_PROOF]
    for kind, argument in requested(names):
        situation = Situation(design, expansion.signals, machine, programs, argument)
        steps.append(kind.plan(situation))
        notes += steps[-1].cautions(situation)
        programs *= steps[-1].growth
    expansion = replace(expansion, steps=tuple(steps))
    return MitigatedDesign(
        design.method,
        design.problem,
        expansion,
        total_shots=shots,
        notes=tuple(notes),
    )


def requested(names: Sequence[str]) -> list[tuple[type[Mitigation], str]]:
    """The mitigations and their helpers by stage, each with its argument. A bad list raises an InputError."""
    asked = []
    for entry in names:
        name, _, argument = entry.strip().partition(" ")
        if name not in MITIGATIONS:
            raise unknown_name("mitigation", name, MITIGATIONS)
        kind = MITIGATIONS[name]
        if bool(argument) != bool(kind.argument):
            form = f"{name} {kind.argument}".strip()
            raise InputError(f'mitigation: found {excerpt(entry)}. Write it as "{form}".')
        asked.append((kind, argument))
    for (first, argument), (second, other_argument) in combinations(asked, 2):
        if first is second and argument == other_argument:
            raise InputError(f"mitigation: {first.name} is listed twice. List it once.")
        if first.corrects & second.corrects or first.name in second.excludes or second.name in first.excludes:
            raise InputError(
                f"mitigation: {first.name} and {second.name} would correct the same errors twice. "
                "Leave one of them out."
            )
    helpers = [(helper, "") for kind, _ in asked for helper in kind.helpers]
    return sorted([*asked, *helpers], key=lambda pair: (pair[0].stage, pair[0].name))


def restore_design(method: Method, problem: Problem, stored: Stored) -> Design:
    """The inverse of `Design.stored`, with whatever mitigations it names."""
    details = dict(stored.details)
    stated = details.pop("mitigation", None)
    if calibration := details.pop("calibration", None):
        # Format 2 knew only this mitigation, and flipped no bits.
        step = {"name": Calibrate.name, "starts": calibration["starts"], "unflipped": True}
        stated = {"data_shots": calibration["data_shots"], "total_shots": None, "steps": [step]}
    design = method.restore(problem, replace(stored, details=details))
    if stated is None:
        return design
    expansion = Expansion.of(design, [_restored(step) for step in stated["steps"]])
    return MitigatedDesign(method, problem, expansion, stated["data_shots"], stated["total_shots"])


def _restored(stated: Mapping[str, Any]) -> Mitigation:
    kinds = {helper.name: helper for kind in MITIGATIONS.values() for helper in kind.helpers} | MITIGATIONS
    if stated["name"] not in kinds:
        raise unknown_name("mitigation", str(stated["name"]), MITIGATIONS)
    return TypeAdapter(kinds[stated["name"]]).validate_python(stated)
