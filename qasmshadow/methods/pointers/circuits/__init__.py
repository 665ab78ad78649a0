"""The circuits of a weak measurement, in each layout."""

import math
from dataclasses import replace

from qasmshadow.design.frame import Frame
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Program
from qasmshadow.methods.pointers.circuits import batches, split, whole
from qasmshadow.methods.pointers.circuits.tour import tour
from qasmshadow.methods.pointers.measurement import WeakMeasurement
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_COPY_BATCH

_LAYOUTS = {
    "read-once": whole.read_once,
    "sequential": whole.sequential,
    "constant-memory": split.constant_memory,
    "log-memory": split.log_memory,
    "static": whole.static,
}
_WITH_ADDERS = {"read-once": batches.read_once, "sequential": batches.sequential, "static": batches.static}


def settled(measurement: WeakMeasurement, style: Style, max_qubits: float) -> Style:
    """Only counters that add whole numbers can be coupled by adders."""
    if style.coupling != "adder" or any(probe.pointer.algorithm != "counter" for probe in measurement.probes):
        return replace(style, coupling="rotations", copy_batch=None)
    batch = style.copy_batch or batches.best_batch(
        measurement, style.layout, max_qubits, style.fewest_t_gates
    )
    batch = min(batch, measurement.copies)
    if batch > MAX_COPY_BATCH:
        raise InputError(f"copy_batch: found {style.copy_batch:,}. Use at most {MAX_COPY_BATCH:,}.")
    return replace(style, copy_batch=batch)


def build(measurement: WeakMeasurement, style: Style) -> Program:
    """The circuit of one shot."""
    style = settled(measurement, style, math.inf)
    layouts = _WITH_ADDERS if style.coupling == "adder" else _LAYOUTS
    return layouts[style.layout](Frame(measurement, style), tour(measurement.probes))
