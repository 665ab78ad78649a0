"""The layouts of `counter` with adders, which couple a batch of K copies to a counter at once.

Couplings of different copies commute, and each copy meets the effects in order. So the outcomes'
distribution does not depend on K. A last, smaller batch takes the copies that are left over.
"""

from collections.abc import Sequence

from qasmshadow.design.copy_circuits import Places, for_copies
from qasmshadow.design.frame import Frame
from qasmshadow.ir.index import Index, bind, counter
from qasmshadow.ir.nodes import Call, Measure, Operation, Program, Repeat, Reset
from qasmshadow.methods.pointers.circuits.adder import adder, ancillas, temporary_ands
from qasmshadow.methods.pointers.circuits.binomial_state import counter_start
from qasmshadow.methods.pointers.circuits.tour import Visit
from qasmshadow.methods.pointers.circuits.whole import Steps, marker
from qasmshadow.methods.pointers.measurement import WeakMeasurement

# The batches that the planner chooses from. Larger ones save few T gates, and `validate` is slow on them.
BATCHES = (1, 2, 4, 8, 16, 32, 64)


def qubits_with(measurement: WeakMeasurement, layout: str, batch: int) -> int:
    """Of the program with this batch."""
    sizes = [field.size for field in measurement.fields]
    live_copies = batch if layout == "read-once" else measurement.copies
    counters = max(sizes) if layout == "sequential" else sum(sizes)
    return live_copies * measurement.copy_qubits + counters + ancillas(batch, max(sizes))


def ands_with(measurement: WeakMeasurement, batch: int) -> int:
    """The temporary ANDs of one shot with this batch."""
    full, rest = divmod(measurement.copies, batch)
    sizes = [field.size for field in measurement.fields]
    return sum(full * temporary_ands(batch, bits) + temporary_ands(rest, bits) for bits in sizes)


def best_batch(measurement: WeakMeasurement, layout: str, max_qubits: float, fewest_t_gates: bool) -> int:
    """The batch within `max_qubits` with the fewest ANDs, or else the least product of ANDs and qubits."""
    costs = {}
    for batch in sorted({min(batch, measurement.copies) for batch in BATCHES}):
        qubits = qubits_with(measurement, layout, batch)
        if batch == 1 or qubits <= max_qubits:
            costs[batch] = ands_with(measurement, batch) * (1 if fewest_t_gates else qubits)
    return min(costs, key=costs.__getitem__)


def read_once(frame: Frame, visits: Sequence[Visit]) -> Program:
    """K·w + Σ b_j qubits and the ancillas: one batch at a time meets every counter, and is reset."""
    counters = _all_counters(frame)
    batch = frame.style.copy_batch or 1
    copy = frame.live_copies(batch)
    first_ancilla = _ancillas(frame)

    def one_batch(size: int) -> Steps:
        steps: Steps = []
        for step in frame.circuits.renew(copy):
            steps += for_copies(size, [step])
        for visit in visits:
            steps += for_copies(size, marker(frame, visit, visit.stops[0], copy))
            steps.append(_addition(frame, visit, copy, 0, size, counters[visit.number], first_ancilla))
        return steps

    full, rest = divmod(frame.copies, batch)
    body = _starts(visits, counters)
    body.append(Repeat("batch", full, tuple(one_batch(batch))))
    body += one_batch(rest) if rest else []
    return frame.program(body + _measurements(counters))


def static(frame: Frame, visits: Sequence[Visit]) -> Program:
    """n·w + Σ b_j qubits and the ancillas. Bit i is the reading of qubit i."""
    counters = _all_counters(frame)
    copy = frame.live_copies(frame.copies)
    first_ancilla = _ancillas(frame)
    body = _starts(visits, counters) + frame.for_all(frame.circuits.prepare(copy))
    for visit in visits:
        body += _meet_all(frame, visit, copy, counters[visit.number], first_ancilla)
    return frame.program(body + _measurements(counters))


def sequential(frame: Frame, visits: Sequence[Visit]) -> Program:
    """n·w + max b_j qubits and the ancillas: one counter at a time meets every copy, and is measured."""
    first = frame.register("pointer", max(field.size for field in frame.fields), "one counter at a time")
    copy = frame.live_copies(frame.copies)
    first_ancilla = _ancillas(frame)
    body = frame.for_all(frame.circuits.prepare(copy))
    used = range(0)
    for visit in visits:
        field = frame.fields[visit.number]
        body += map(Reset, used)
        used = range(first, first + field.size)
        body += _starts([visit], {visit.number: used})
        body += _meet_all(frame, visit, copy, used, first_ancilla)
        body += [Measure(qubit, field.start + place) for place, qubit in enumerate(used)]
    return frame.program(body)


def _meet_all(frame: Frame, visit: Visit, copy: Places, bits: range, first_ancilla: int) -> Steps:
    batch = frame.style.copy_batch or 1
    full, rest = divmod(frame.copies, batch)
    steps = frame.for_all(marker(frame, visit, visit.stops[0], copy))
    each = _addition(frame, visit, copy, counter("batch") * batch, batch, bits, first_ancilla)
    steps.append(Repeat("batch", full, (each,)))
    if rest:
        steps.append(_addition(frame, visit, copy, full * batch, rest, bits, first_ancilla))
    return steps


def _addition(
    frame: Frame, visit: Visit, copy: Places, first_copy: Index, size: int, bits: range, first_ancilla: int
) -> Operation:
    """Add the flags of `size` copies, from this one on."""
    flag = frame.circuits.qubit(visit.stops[0].flag, copy)
    flags = [bind(flag, {"i": first_copy + number}) for number in range(size)]
    work = range(first_ancilla, first_ancilla + ancillas(size, len(bits)))
    return Call(adder(size, len(bits)), (*flags, *bits, *work))


def _all_counters(frame: Frame) -> dict[int, range]:
    counters = {}
    for number, field in enumerate(frame.fields):
        first = frame.register(f"pointer{number}", field.size, f"the counter of effect {number}")
        counters[number] = range(first, first + field.size)
    return counters


def _ancillas(frame: Frame) -> int:
    size = ancillas(frame.style.copy_batch or 1, max(field.size for field in frame.fields))
    return frame.register("ancillas", size, "the adders' carries, in |0> between additions")


def _starts(visits: Sequence[Visit], counters: dict[int, range]) -> Steps:
    steps: Steps = []
    for visit in visits:
        sizes = visit.probe.pointer.sizes
        steps.append(
            Call(counter_start(int(sizes["qubits"]), int(sizes["width"])), tuple(counters[visit.number]))
        )
    return steps


def _measurements(counters: dict[int, range]) -> Steps:
    """The counters stand first among the qubits, in the order of the output."""
    return [Measure(qubit, qubit) for bits in counters.values() for qubit in bits]
