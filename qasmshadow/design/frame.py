"""What every layout starts from: the copy's circuits, the output fields and a place for registers."""

from collections.abc import Sequence

from qasmshadow.design.copy_circuits import CopyCircuits, Places, for_copies
from qasmshadow.design.measurement import Measurement
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Operation, Program, Register


class Frame:
    """Collects the registers of one program, while a layout writes its body."""

    def __init__(self, measurement: Measurement, style: Style) -> None:
        self.circuits = CopyCircuits(measurement, style.outline)
        self.copies, self.fields, self.style = measurement.copies, measurement.fields, style
        self._registers: list[Register] = []

    def for_all(self, steps: Sequence[Operation]) -> list[Operation]:
        """Steps on one of the `live_copies`, for every copy."""
        return for_copies(self.copies, steps)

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
