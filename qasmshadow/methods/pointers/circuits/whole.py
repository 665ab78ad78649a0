"""The layouts that hold each pointer whole, and so suit every pointer.

With n copies of w qubits and pointers of b_j qubits, each couples every copy to every pointer once.
"""

from qasmshadow.ir.nodes import Operation, Program
from qasmshadow.methods.copy_circuits import Places, for_copies
from qasmshadow.methods.frame import Frame
from qasmshadow.methods.pointers.base import Pointer


def read_once(frame: Frame) -> Program:
    """w + Σ b_j qubits: one copy at a time meets every pointer, and is reset."""
    pointers = _all_pointers(frame)
    copy, circuits = frame.one_copy(), frame.circuits
    one_round = circuits.renew(copy)
    for effect, (pointer, first) in enumerate(pointers):
        one_round += circuits.mark[effect](copy)
        one_round += pointer.couple(copy[circuits.flags[effect]], first)
        one_round += circuits.unmark[effect](copy)
    return frame.program(_between_start_and_measurement(frame, pointers, for_copies(frame.copies, one_round)))


def static(frame: Frame) -> Program:
    """n·w + Σ b_j qubits, no reset and no mid-circuit measurement. Bit i is the reading of qubit i."""
    pointers = _all_pointers(frame)
    copy = frame.live_copies(frame.copies)
    body = for_copies(frame.copies, frame.circuits.prepare(copy))
    for effect, (pointer, first) in enumerate(pointers):
        body += while_marked(frame, effect, copy, couple_all(frame, effect, copy, pointer, first))
    return frame.program(_between_start_and_measurement(frame, pointers, body))


def sequential(frame: Frame) -> Program:
    """n·w + max b_j qubits: one pointer at a time meets every copy, and is measured."""
    pointers = frame.meters(Pointer)
    first = frame.register("pointer", max(pointer.qubits for pointer in pointers), "one pointer at a time")
    copy = frame.live_copies(frame.copies)
    body = for_copies(frame.copies, frame.circuits.prepare(copy))
    for effect, pointer in enumerate(pointers):
        if effect:
            body += pointers[effect - 1].reset(first)
        body += pointer.start(first)
        body += while_marked(frame, effect, copy, couple_all(frame, effect, copy, pointer, first))
        body += pointer.read(first)
        body += pointer.measure(first, frame.fields[effect].start)
    return frame.program(body)


def while_marked(frame: Frame, effect: int, copy: Places, body: list[Operation]) -> list[Operation]:
    """Mark an effect on all live copies, run `body`, and undo the markers."""
    return [
        *for_copies(frame.copies, frame.circuits.mark[effect](copy)),
        *body,
        *for_copies(frame.copies, frame.circuits.unmark[effect](copy)),
    ]


def couple_all(frame: Frame, effect: int, copy: Places, pointer: Pointer, first: int) -> list[Operation]:
    return for_copies(frame.copies, pointer.couple(copy[frame.circuits.flags[effect]], first))


def _all_pointers(frame: Frame) -> list[tuple[Pointer, int]]:
    return [
        (pointer, frame.register(f"pointer{effect}", pointer.qubits, f"the pointer of effect {effect}"))
        for effect, pointer in enumerate(frame.meters(Pointer))
    ]


def _between_start_and_measurement(
    frame: Frame, pointers: list[tuple[Pointer, int]], couplings: list[Operation]
) -> list[Operation]:
    body = [step for pointer, first in pointers for step in pointer.start(first)]
    body += couplings
    body += [step for pointer, first in pointers for step in pointer.read(first)]
    for (pointer, first), field in zip(pointers, frame.fields, strict=True):
        body += pointer.measure(first, field.start)
    return body
