"""The layouts that read a `rotation` pointer a few qubits at a time, since its qubits are independent."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from qasmshadow.ir.index import Index, counter
from qasmshadow.ir.nodes import Block, Call, Operation, Program, Repeat
from qasmshadow.ir.synthesis import fourier_addition
from qasmshadow.ir.walk import gate
from qasmshadow.methods.copy_circuits import for_copies
from qasmshadow.methods.frame import Frame
from qasmshadow.methods.pointers.circuits.binomial_state import fourier_block, inverse_fourier_block
from qasmshadow.methods.pointers.circuits.whole import couple_all, while_marked
from qasmshadow.methods.pointers.rotation import RotationPointer


def constant_memory(frame: Frame) -> Program:
    """n·w + batch qubits. Every copy has its own flag, so markers stay in place between batches."""
    pointers = frame.meters(RotationPointer)
    batch = min(frame.pointer_batch, max(pointer.qubits for pointer in pointers))
    first = frame.register("pointer", batch, "one batch of a pointer's qubits at a time")
    copy = frame.live_copies(frame.copies)
    body = for_copies(frame.copies, frame.circuits.prepare(copy))
    for effect, pointer in enumerate(pointers):
        couple = partial(couple_all, frame, effect, copy)
        batches = _in_batches(pointer, batch, first, frame.fields[effect].start, couple)
        body += while_marked(frame, effect, copy, batches)
    return frame.program(body)


def log_memory(frame: Frame) -> Program:
    """n·w + ⌈log₂(n+1)⌉ + 1 qubits, and (2n + k)·log n rotations an effect in place of n·k.

    The marked copies are added into a register, whose bit i turns the pointer by 2^i steps.
    """
    first = frame.register("pointer", 1, "one qubit of a pointer at a time")
    size = frame.copies.bit_length()
    start = frame.register("total", size, "the number of marked copies, least significant bit first")
    total = tuple(range(start, start + size))
    copy = frame.live_copies(frame.copies)
    spread = Block(
        "spread", size, tuple(gate("h", bit) for bit in range(size)), "0 to the Fourier basis, and back"
    )
    add = Block("add", size + 1, fourier_addition(size, 1), "add the first qubit to the total")
    subtract = Block("subtract", size + 1, fourier_addition(size, -1), "take the first qubit from the total")

    def couple(part: RotationPointer, at: int) -> list[Operation]:
        return [step for bit, qubit in enumerate(total) for step in part.couple(qubit, at, weight=1 << bit)]

    body = for_copies(frame.copies, frame.circuits.prepare(copy))
    for effect, pointer in enumerate(frame.meters(RotationPointer)):
        operands = (copy[frame.circuits.flags[effect]], *total)
        steps = [
            Call(spread, total),
            *for_copies(frame.copies, [Call(add, operands)]),
            Call(inverse_fourier_block(size), total),
            *_in_batches(pointer, 1, first, frame.fields[effect].start, couple),
            # The total is uncomputed. A reset would measure it, and disturb every later effect.
            Call(fourier_block(size), total),
            *for_copies(frame.copies, [Call(subtract, operands)]),
            Call(spread, total),
        ]
        body += while_marked(frame, effect, copy, steps)
    return frame.program(body)


def _in_batches(
    pointer: RotationPointer,
    batch: int,
    first: int,
    first_bit: int,
    couple: Callable[[RotationPointer, int], list[Operation]],
) -> list[Operation]:
    def one_batch(size: int, bit: Index) -> list[Operation]:
        part = replace(pointer, qubits=size)
        return [
            *part.reset(first),
            *part.start(first),
            *couple(part, first),
            *part.read(first),
            *part.measure(first, bit),
        ]

    full_batches, rest = divmod(pointer.qubits, batch)
    body: list[Operation] = []
    if full_batches:
        body.append(
            Repeat("batch", full_batches, tuple(one_batch(batch, first_bit + counter("batch") * batch)))
        )
    if rest:
        body += one_batch(rest, first_bit + full_batches * batch)
    return body
