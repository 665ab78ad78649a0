"""`"mitigation": "calibrate"`: any method, with calibration programs added to whatever it plans."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from qasmshadow.design.design import Design
from qasmshadow.mitigation.calibration.design import CalibratedDesign, ample_shots
from qasmshadow.mitigation.calibration.states import KnownStates
from qasmshadow.support.errors import InputError

MOST_PROGRAMS = 2_000
_NO_PROOF = (
    "With calibration, a certified error is what faultless gates should give. The decoded intervals grow as "
    "noise shrinks the signal, and are no proof."
)


def calibrated(data: Design, shots: int | None) -> Design:
    """For this many shots in all, or for those that should meet ε."""
    design = _calibrated(data)
    if shots is None:
        return design
    design = replace(design, fixed_shots=ample_shots(data))
    return replace(design, fixed_shots=sum(design.allocate(shots)[: len(design.starts)]))


def restored(data: Design, details: Mapping[str, Any]) -> Design:
    starts = tuple(map(tuple, details["starts"]))
    return CalibratedDesign(data.method, data.problem, data, starts, details["data_shots"])


def _calibrated(data: Design) -> CalibratedDesign:
    states, signals, programs = KnownStates(data.problem), data.estimator.signals(), len(data.settings)
    own = ([signal for signal in signals if signal.setting == setting] for setting in range(programs))
    starts = tuple(tuple(states.starts_for(each)) for each in own)
    if (count := sum(map(len, starts))) > MOST_PROGRAMS:
        raise InputError(
            f"mitigation: calibrating these {len(signals):,} effects takes {count:,} programs, above the "
            f"limit of {MOST_PROGRAMS:,}. Ask for fewer observables, or leave the calibration out."
        )
    return CalibratedDesign(data.method, data.problem, data, starts, None, notes=(*data.notes, _NO_PROOF))
