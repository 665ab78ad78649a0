"""Reading a flat file quickly. Its lines repeat, or differ from an earlier one only in their addresses."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from qasmshadow.formats.listing import Step, Use

_MOST_REMEMBERED = 50_000


class Slot(NamedTuple):
    """Which number in a line gives an operand, and the register that the number points into."""

    position: int
    start: int
    size: int


class Shortcuts:
    def __init__(self, address: re.Pattern[str]) -> None:
        """`address` matches where a line has an address, and captures its digits."""
        self._split = address.split
        self._lines: dict[str, Step | Use] = {}
        self._shapes: dict[tuple[str, ...], tuple[Step | Use, Sequence[Slot]]] = {}

    def learn(self, line: str, node: Step | Use, slots: Sequence[Slot]) -> None:
        """Remember a line that holds one operation and nothing else."""
        if len(self._lines) + len(self._shapes) > _MOST_REMEMBERED:
            self.forget()
        self._lines[line] = node
        parts = self._split(line)
        if len(parts) == 2 * len(slots) + 1 and _operands(parts, slots) == node.operands:
            self._shapes[tuple(parts[::2])] = node, slots

    def forget(self) -> None:
        self._lines.clear()
        self._shapes.clear()

    def recall(self, line: str) -> Step | Use | None:
        if node := self._lines.get(line):
            return node
        parts = self._split(line)
        shape = self._shapes.get(tuple(parts[::2]))
        if shape is None or (operands := _operands(parts, shape[1])) is None:
            return None
        model = shape[0]
        node = Step(model.name, operands, model.angle) if isinstance(model, Step) else Use(model[0], operands)
        if len(self._lines) > _MOST_REMEMBERED:
            self._lines.clear()
        self._lines[line] = node
        return node


def _operands(parts: Sequence[str], slots: Sequence[Slot]) -> tuple[int, ...] | None:
    operands = []
    for position, start, size in slots:
        index = int(parts[2 * position + 1])
        if index >= size:
            return None
        operands.append(start + index)
    return tuple(operands)
