"""What a mitigation costs on a machine, and whether it is expected to pay."""

import math
from collections.abc import Sequence

import numpy as np

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.design.design import Design
from qasmshadow.machines.machine import Machine
from qasmshadow.mitigation.registry import mitigated
from qasmshadow.planning.forecast import modelled_forecast
from qasmshadow.support.errors import InputError
from qasmshadow.support.notes import Information
from qasmshadow.support.units import counted

# The forecast is a model, so a smaller difference is no ground for advice.
_MIN_GAIN = 1.1


def mitigation_notes(artifact: Artifact, machine: Machine) -> list[str]:
    """The overhead of a mitigated set, and a warning if it should do better with fewer mitigations."""
    design = artifact.manifest.design
    if not design.mitigations:
        return []
    shots = [part.shots for part in artifact.manifest.programs]
    notes: list[str] = [Information(_overhead(design, shots))]
    if machine.errors is None or machine.simulator:
        return notes

    def typical_error(names: Sequence[str]) -> float:
        try:
            rival = mitigated(design.unmitigated, names, sum(shots), machine)
            outlook = modelled_forecast(rival, artifact, machine, rival.allocate(sum(shots)))
        except InputError:
            return math.inf
        # A half-width is about three standard errors.
        return float((np.abs(outlook.bias) + np.array(outlook.half_width) / 3).max())

    names = design.mitigations
    rivals = {f"without {name}": [other for other in names if other != name] for name in names}
    if len(names) > 1:
        rivals = {"with no mitigation": [], **rivals}
    errors = {description: typical_error(rest) for description, rest in rivals.items()}
    best, planned = min(errors, key=errors.__getitem__), typical_error(names)
    if planned > _MIN_GAIN * errors[best]:
        notes.append(
            f"With {counted(sum(shots), 'shot')}, mitigation is forecast to add more error than it removes: "
            f"expect an error of about {planned:.2g}, against {errors[best]:.2g} {best}. Use less "
            "mitigation, or take more shots."
        )
    return notes


def _overhead(design: Design, shots: Sequence[int]) -> str:
    total, plain = sum(shots), design.unmitigated
    runs = list(zip(design.settings, shots, strict=True))
    uses = {
        "calibrate": sum(count for setting, count in runs if setting.role == "calibration"),
        "run with amplified noise": sum(count for setting, count in runs if setting.gate_repeats > 1),
    }
    shares = [f"{count / total:.0%} of the shots {use}" for use, count in uses.items() if count]
    note = f"Mitigation makes {counted(len(shots), 'program')} of {len(plain.settings):,}"
    note += f": {' and '.join(shares)}." if shares else "."
    factor = (design.error(total) / plain.error(total)) ** 2
    if math.isfinite(factor) and factor > _MIN_GAIN:
        note += f" Even with faultless gates, the same precision takes about {factor:.2g} times the shots."
    return note
