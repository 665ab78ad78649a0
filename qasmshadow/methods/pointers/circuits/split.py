"""The layouts that read a `rotation` pointer a few qubits at a time, since its qubits are independent."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from qasmshadow.design.frame import Frame
from qasmshadow.ir.index import Index, counter
from qasmshadow.ir.nodes import Block, Call, Operation, Program, Repeat
from qasmshadow.ir.synthesis import fourier_addition
from qasmshadow.ir.walk import gate
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.circuits.binomial_state import fourier_block, inverse_fourier_block
from qasmshadow.methods.pointers.circuits.registers import PointerRegister, register_of
from qasmshadow.methods.pointers.circuits.tour import Visit
from qasmshadow.methods.pointers.circuits.whole import marker


def constant_memory(frame: Frame, visits: Sequence[Visit]) -> Program:
    """n·w + batch qubits. Every copy has its own flag, so markers stay in place between batches."""
    batch = min(frame.style.pointer_batch, max(visit.probe.pointer.qubits for visit in visits))
    first = frame.register("pointer", batch, "one batch of a pointer's qubits at a time")
    copy = frame.live_copies(frame.copies)

    def couple(flag: Index, part: PointerRegister) -> list[Operation]:
        return frame.for_all(part.couple(flag))

    body = frame.for_all(frame.circuits.prepare(copy))
    for visit in visits:
        (stop,), first_bit = visit.stops, frame.fields[visit.number].start
        flag = frame.circuits.qubit(stop.flag, copy)
        body += frame.for_all(marker(frame, visit, stop, copy))
        body += _in_batches(visit.probe.pointer, batch, first, first_bit, partial(couple, flag))
    return frame.program(body)


def log_memory(frame: Frame, visits: Sequence[Visit]) -> Program:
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

    def couple(part: PointerRegister) -> list[Operation]:
        return [step for bit, qubit in enumerate(total) for step in part.couple(qubit, 1 << bit)]

    body = frame.for_all(frame.circuits.prepare(copy))
    for visit in visits:
        (stop,) = visit.stops
        operands = (frame.circuits.qubit(stop.flag, copy), *total)
        body += [
            *frame.for_all(marker(frame, visit, stop, copy)),
            Call(spread, total),
            *frame.for_all([Call(add, operands)]),
            Call(inverse_fourier_block(size), total),
            *_in_batches(visit.probe.pointer, 1, first, frame.fields[visit.number].start, couple),
            # The total is uncomputed. A reset would measure it, and disturb every later effect.
            Call(fourier_block(size), total),
            *frame.for_all([Call(subtract, operands)]),
            Call(spread, total),
        ]
    return frame.program(body)


def _in_batches(
    pointer: Pointer,
    batch: int,
    first: int,
    first_bit: int,
    couple: Callable[[PointerRegister], list[Operation]],
) -> list[Operation]:
    def one_batch(size: int, bit: Index) -> list[Operation]:
        part = register_of(replace(pointer, qubits=size), first)
        return [*part.reset(), *part.start(), *couple(part), *part.read(), *part.measure(bit)]

    full_batches, rest = divmod(pointer.qubits, batch)
    body: list[Operation] = []
    if full_batches:
        body.append(
            Repeat("batch", full_batches, tuple(one_batch(batch, first_bit + counter("batch") * batch)))
        )
    if rest:
        body += one_batch(rest, first_bit + full_batches * batch)
    return body
