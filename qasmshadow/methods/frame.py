"""What every layout starts from: the copy's circuits, the output fields and a place for registers."""

from collections.abc import Sequence
from itertools import accumulate
from typing import TypeVar

from qasmshadow.ir.nodes import Field, Operation, Program, Register
from qasmshadow.methods.copy_circuits import CopyCircuits, Places
from qasmshadow.methods.pointers.base import Meter
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.problem import Problem

MeterT = TypeVar("MeterT", bound=Meter)


def output_fields(sizes: Sizes) -> tuple[Field, ...]:
    """Each effect's bits, in the order of the effects."""
    starts = accumulate((meter.bits for meter in sizes.pointers), initial=0)
    return tuple(
        Field(start, meter.bits, meter.tally) for start, meter in zip(starts, sizes.pointers, strict=False)
    )


class Frame:
    def __init__(self, problem: Problem, sizes: Sizes, pointer_batch: int) -> None:
        self.circuits = CopyCircuits(problem)
        self.copies = sizes.copies
        self.pointer_batch = pointer_batch
        self.fields = output_fields(sizes)
        self._meters = sizes.pointers
        self._registers: list[Register] = []

    def meters(self, kind: type[MeterT]) -> list[MeterT]:
        """The effects' meters. The table of layouts has made sure that they are of this kind."""
        return [meter for meter in self._meters if isinstance(meter, kind)]

    def register(self, name: str, size: int, note: str) -> int:
        """Declare the next register, and return its first address."""
        start = self._registers[-1].start + self._registers[-1].size if self._registers else 0
        if size:
            self._registers.append(Register(name, start, size, note))
        return start

    def one_copy(self) -> Places:
        return self.circuits.one(
            self.register("copy", self.circuits.width, "one copy of the state at a time")
        )

    def live_copies(self, copies: int) -> Places:
        width = self.circuits.width
        note = f"{copies} copies of the state; qubit q of copy i is copies[{width}*i + q]"
        return self.circuits.each(self.register("copies", copies * width, note))

    def program(self, body: Sequence[Operation]) -> Program:
        bits = sum(field.size for field in self.fields)
        return Program(tuple(self._registers), bits, tuple(body), self.fields)
