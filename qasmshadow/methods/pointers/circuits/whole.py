"""The layouts that hold each pointer whole, and so suit every pointer.

With n copies of w qubits and pointers of b_j qubits, each couples every copy to every pointer once. The
counts of qubits leave out the spare ones, of which a pointer has at most one.
"""

from collections.abc import Callable, Sequence

from qasmshadow.design.copy_circuits import Places, for_copies
from qasmshadow.design.frame import Frame
from qasmshadow.ir.nodes import Operation, Program, Repeat
from qasmshadow.methods.pointers.circuits.registers import (
    PointerRegister,
    merged,
    register_of,
    spare_saving,
    with_spare,
)
from qasmshadow.methods.pointers.circuits.tour import Stop, Visit

# A spare qubit is not worth fewer cx gates than this.
LEAST_SAVING = 4

Steps = list[Operation]


def read_once(frame: Frame, visits: Sequence[Visit]) -> Program:
    """w + Σ b_j qubits: one copy at a time meets every pointer, and is reset."""
    registers = _all_pointers(frame, visits, live_copies=1)
    copy = frame.one_copy()
    one_round = frame.circuits.renew(copy)
    for visit in visits:
        one_round += _meet(frame, visit, registers[visit.number], copy, list)
    return frame.program(
        _between_start_and_measurement(frame, registers, for_copies(frame.copies, one_round))
    )


def static(frame: Frame, visits: Sequence[Visit]) -> Program:
    """n·w + Σ b_j qubits, no reset and no mid-circuit measurement. Bit i is the reading of qubit i."""
    registers = _all_pointers(frame, visits, frame.copies)
    copy = frame.live_copies(frame.copies)
    body = frame.for_all(frame.circuits.prepare(copy))
    for visit in visits:
        body += _meet(frame, visit, registers[visit.number], copy, frame.for_all)
    return frame.program(_between_start_and_measurement(frame, registers, body))


def sequential(frame: Frame, visits: Sequence[Visit]) -> Program:
    """n·w + max b_j qubits: one pointer at a time meets every copy, and is measured."""
    size = max(visit.probe.pointer.qubits for visit in visits)
    first = frame.register("pointer", size, "one pointer at a time")
    spared = _worth_a_spare(visits) if _room(frame, size, frame.copies) else []
    spare = frame.register("spare", int(bool(spared)), "the pointer's last bit again, while it couples")
    copy = frame.live_copies(frame.copies)
    body = frame.for_all(frame.circuits.prepare(copy))
    spare_of = dict.fromkeys(spared, spare)
    clear: Steps = []
    for visit in visits:
        register = _register(frame, visit, first, spare_of)
        body += [*clear, *register.start(), *_meet(frame, visit, register, copy, frame.for_all)]
        body += [*register.read(), *register.measure(frame.fields[visit.number].start)]
        clear = register.reset()
    return frame.program(body)


def marker(frame: Frame, visit: Visit, stop: Stop, copy: Places) -> Steps:
    """The gates that lead one copy from its last coupling to this one."""
    note = f"go on to mark {stop.effect.name} for pointer {visit.number}"
    return frame.circuits.call(f"mark{visit.number}", stop.gates, note, copy)


def _meet(
    frame: Frame, visit: Visit, register: PointerRegister, copy: Places, spread: Callable[[Steps], Steps]
) -> Steps:
    """`spread` takes the steps for one copy to all that are live."""
    steps: Steps = []
    for stop in visit.stops:
        steps += spread(marker(frame, visit, stop, copy))
        steps += spread(register.couple(frame.circuits.qubit(stop.flag, copy), stop.scale))
    steps += spread(frame.circuits.call(f"unmark{visit.number}", visit.way_back, "undo the markers", copy))
    return [Repeat("step", visit.probe.steps, tuple(steps))] if visit.probe.steps > 1 else steps


def _all_pointers(frame: Frame, visits: Sequence[Visit], live_copies: int) -> list[PointerRegister]:
    """In the order of the probes, which is that of the output."""
    visits = sorted(visits, key=lambda visit: visit.number)
    sizes = [visit.probe.pointer.qubits for visit in visits]
    firsts = [
        frame.register(f"pointer{n}", size, f"the pointer of effect {n}") for n, size in enumerate(sizes)
    ]
    spared = sorted(_worth_a_spare(visits)[: _room(frame, sum(sizes), live_copies)])
    spares = frame.register("spares", len(spared), "a pointer's last bit again, while it couples")
    spare_of = {number: spares + place for place, number in enumerate(spared)}
    return [_register(frame, visit, firsts[visit.number], spare_of) for visit in visits]


def _register(frame: Frame, visit: Visit, first: int, spare_of: dict[int, int]) -> PointerRegister:
    if visit.number in spare_of:
        return with_spare(visit.probe, first, spare_of[visit.number])
    if frame.style.merges_rotations:
        return merged(visit.probe, first)
    return register_of(visit.probe.pointer, first)


def _room(frame: Frame, pointer_qubits: int, live_copies: int) -> int:
    """How many spare qubits there may be."""
    left = frame.style.spares_up_to - pointer_qubits - live_copies * frame.circuits.width
    return int(max(0, min(left, len(frame.fields))))


def _worth_a_spare(visits: Sequence[Visit]) -> list[int]:
    """The probes' numbers, by what a spare qubit saves them."""
    savings = {visit.number: spare_saving(visit.probe) for visit in visits}
    return sorted(
        (number for number in savings if savings[number] >= LEAST_SAVING), key=lambda n: -savings[n]
    )


def _between_start_and_measurement(frame: Frame, registers: list[PointerRegister], couplings: Steps) -> Steps:
    body = [step for register in registers for step in register.start()]
    body += couplings
    body += [step for register in registers for step in register.read()]
    for register, field in zip(registers, frame.fields, strict=True):
        body += register.measure(field.start)
    return body
