"""The program of a single copy: prepare it, rotate it so that its effects can be read off, and measure."""

from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.design.frame import Frame
from qasmshadow.design.style import PLAINEST_LAYOUT, Style
from qasmshadow.ir.nodes import Measure, Operation, Program
from qasmshadow.ir.walk import gate


def build(measurement: DirectMeasurement, style: Style) -> Program:
    """The layouts differ only where effects that are no Paulis share qubits, and so are read in turn.

    `read-once` then measures each flag at once, and `static` copies it to a qubit of its own.
    """
    (batch,) = measurement.batches
    frame, effects = Frame(measurement, style), batch.effects
    copy = frame.one_copy()
    records = len(batch.in_turn) if style.layout == PLAINEST_LAYOUT else 0
    first_record = frame.register("records", records, "the flags of effects whose markers are undone")
    body: list[Operation] = frame.circuits.prepare(copy)
    read_last = {bit: effects[bit].flag for bit in batch.at_once}
    for number, bit in enumerate(batch.in_turn):
        body += frame.circuits.mark(effects[bit], copy)
        if records:
            read_last[bit] = first_record + number
        body.append(
            gate("cx", effects[bit].flag, read_last[bit]) if records else Measure(effects[bit].flag, bit)
        )
        body += frame.circuits.unmark(effects[bit], copy)
    body += batch.last_gates
    return frame.program([*body, *(Measure(qubit, bit) for bit, qubit in sorted(read_last.items()))])
