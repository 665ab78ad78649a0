"""The circuits of a weak measurement, in each layout."""

from dataclasses import replace

from qasmshadow.design.frame import Frame
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Program
from qasmshadow.methods.pointers.circuits import split, whole
from qasmshadow.methods.pointers.circuits.tour import tour
from qasmshadow.methods.pointers.measurement import WeakMeasurement

_LAYOUTS = {
    "read-once": whole.read_once,
    "sequential": whole.sequential,
    "constant-memory": split.constant_memory,
    "log-memory": split.log_memory,
    "static": whole.static,
}


def settled(measurement: WeakMeasurement, style: Style, max_qubits: float) -> Style:
    """Only counters that add whole numbers can be coupled by adders."""
    if style.coupling != "adder" or any(probe.pointer.algorithm != "counter" for probe in measurement.probes):
        return replace(style, coupling="rotations", copy_batch=None)
    return replace(style, copy_batch=min(style.copy_batch or 1, measurement.copies))


def build(measurement: WeakMeasurement, style: Style) -> Program:
    """The circuit of one shot."""
    return _LAYOUTS[style.layout](Frame(measurement, style), tour(measurement.probes))
