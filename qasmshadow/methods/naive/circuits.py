"""The layouts of the `naive` baseline, in which each copy is marked and measured once."""

from collections.abc import Sequence

from qasmshadow.design.copy_circuits import COPY, Places, each_for_copies, for_copies
from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.design.frame import Frame
from qasmshadow.design.style import Style
from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Measure, Operation, Program
from qasmshadow.problem.problem import Effect


def build(measurement: DirectMeasurement, style: Style) -> Program:
    """The circuit of one shot."""
    layouts = {"read-once": read_once, "sequential": sequential, "static": static}
    return layouts[style.layout](Frame(measurement, style), measurement.effects)


def read_once(frame: Frame, effects: Sequence[Effect]) -> Program:
    """w qubits."""
    copy = frame.one_copy()
    body: list[Operation] = []
    for effect, field in zip(effects, frame.fields, strict=True):
        body += for_copies(field.size, _measure_new_copy(frame, effect, copy, field.start))
    return frame.program(body)


def sequential(frame: Frame, effects: Sequence[Effect]) -> Program:
    """w·max n_j qubits: all copies of one effect at a time."""
    copy = frame.live_copies(max(field.size for field in frame.fields))
    body: list[Operation] = []
    for effect, field in zip(effects, frame.fields, strict=True):
        body += each_for_copies(field.size, _measure_new_copy(frame, effect, copy, field.start))
    return frame.program(body)


def static(frame: Frame, effects: Sequence[Effect]) -> Program:
    """w·Σ n_j qubits. The flags come first, so that bit i is the reading of qubit i."""
    others = frame.circuits.width - 1
    frame.register("flags", frame.copies, "the measured qubit of each copy")
    first_other = frame.register("others", frame.copies * others, f"the other {others} qubits of each copy")
    gates: list[Operation] = []
    measurements: list[Operation] = []
    for effect, field in zip(effects, frame.fields, strict=True):
        number = field.start + COPY
        copy: list[Index] = [first_other + number * others + qubit for qubit in range(others)]
        copy.insert(effect.flag % frame.circuits.width, number)
        gates += each_for_copies(field.size, frame.circuits.prepare(copy) + frame.circuits.mark(effect, copy))
        measurements += for_copies(field.size, [Measure(number, number)])
    return frame.program(gates + measurements)


def _measure_new_copy(frame: Frame, effect: Effect, copy: Places, first_bit: int) -> list[Operation]:
    flag = frame.circuits.qubit(effect.flag, copy)
    return [
        *frame.circuits.renew(copy),
        *frame.circuits.mark(effect, copy),
        Measure(flag, first_bit + COPY),
    ]
