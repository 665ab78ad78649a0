"""The layouts of the `naive` baseline, in which each copy is marked and measured once."""

from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Measure, Operation, Program
from qasmshadow.methods.copy_circuits import COPY, Places, each_for_copies, for_copies
from qasmshadow.methods.frame import Frame


def read_once(frame: Frame) -> Program:
    """w qubits."""
    copy = frame.one_copy()
    body: list[Operation] = []
    for effect, field in enumerate(frame.fields):
        body += for_copies(field.size, _measure_new_copy(frame, effect, copy))
    return frame.program(body)


def sequential(frame: Frame) -> Program:
    """w·max n_j qubits: all copies of one effect at a time."""
    copy = frame.live_copies(max(field.size for field in frame.fields))
    body: list[Operation] = []
    for effect, field in enumerate(frame.fields):
        body += each_for_copies(field.size, _measure_new_copy(frame, effect, copy))
    return frame.program(body)


def static(frame: Frame) -> Program:
    """w·Σ n_j qubits. The flags come first, so that bit i is the reading of qubit i."""
    others = frame.circuits.width - 1
    frame.register("flags", frame.copies, "the measured qubit of each copy")
    first_other = frame.register("others", frame.copies * others, f"the other {others} qubits of each copy")
    gates: list[Operation] = []
    measurements: list[Operation] = []
    for effect, field in enumerate(frame.fields):
        number = field.start + COPY
        copy: list[Index] = [first_other + number * others + qubit for qubit in range(others)]
        copy.insert(frame.circuits.flags[effect], number)
        gates += each_for_copies(field.size, frame.circuits.prepare(copy) + frame.circuits.mark[effect](copy))
        measurements += for_copies(field.size, [Measure(number, number)])
    return frame.program(gates + measurements)


def _measure_new_copy(frame: Frame, effect: int, copy: Places) -> list[Operation]:
    flag = copy[frame.circuits.flags[effect]]
    return [
        *frame.circuits.renew(copy),
        *frame.circuits.mark[effect](copy),
        Measure(flag, frame.fields[effect].start + COPY),
    ]
