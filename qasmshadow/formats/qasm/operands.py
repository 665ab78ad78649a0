"""OpenQASM's registers, and the addresses that an operand stands for inside loops."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from qasmshadow.formats.qasm.syntax import Apply, Chain, Expression, Fault, Indexed, Span
from qasmshadow.formats.qasm.values import Evaluator, Scope
from qasmshadow.ir.index import Affine, Index, offset_of, strides_of
from qasmshadow.support.text import excerpt


class Register(NamedTuple):
    kind: str
    start: int
    # None for a single qubit or bit, which takes no index.
    size: int | None


class Operand(NamedTuple):
    """One address, or with a `size`, that many at intervals of `stride`."""

    first: Index
    stride: int = 0
    size: int | None = None


@dataclass(frozen=True)
class Context:
    """What names mean at one place in a file."""

    version: int
    registers: Mapping[str, Register]
    constants: Scope
    # Each loop variable as a function of a counter, and each counter's rounds and line.
    variables: Mapping[str, Index] = field(default_factory=dict)
    loops: Mapping[str, tuple[int, int]] = field(default_factory=dict)

    @property
    def evaluator(self) -> Evaluator:
        # A new one each time: its limit on work is meant for one small circuit.
        return Evaluator(self.version, lambda note: None)

    def operand(self, expression: Expression, kind: str) -> Operand:
        name = expression.name if isinstance(expression, Indexed) else str(expression)
        register = self.registers.get(name)
        if register is None or register.kind != kind or name in self.variables:
            raise Fault(f"{excerpt(name)} is not declared as a {kind} here.")
        if not isinstance(expression, Indexed):
            return Operand(register.start, 1, register.size)
        if register.size is None or len(expression.indices) != 1:
            raise Fault(f"{excerpt(name)} has too many indices.")
        index = expression.indices[0]
        if isinstance(index, Span):
            chosen = self.evaluator.span(index, self.constants, register.size)
            if not chosen:
                raise Fault(f"this range of {name} is empty.")
            self._require_within(chosen[0], name, register.size)
            self._require_within(chosen[-1], name, register.size)
            return Operand(register.start + chosen[0], chosen.step, len(chosen))
        position = self._affine(index)
        if isinstance(position, int) and -register.size <= position < 0:
            position += register.size
        self._require_within(position, name, register.size)
        return Operand(register.start + position)

    def _affine(self, expression: Expression) -> Index:
        if isinstance(expression, int):
            return expression
        if isinstance(expression, str) and expression in self.variables:
            return self.variables[expression]
        if isinstance(expression, Apply) and expression.function == "-":
            return self._affine(expression.arguments[0]) * -1
        if not isinstance(expression, Chain) or any(sign not in "+-*" for sign, _ in expression.rest):
            return self.evaluator.integer(expression, self.constants)
        total = self._affine(expression.first)
        for sign, operand in expression.rest:
            term = self._affine(operand)
            if sign != "*":
                total += term * (1 if sign == "+" else -1)
            elif isinstance(term, int):
                total *= term
            elif isinstance(total, Affine):
                raise Fault("this index multiplies two loop variables.")
            else:
                total = term * total
        return total

    def _require_within(self, index: Index, name: str, size: int) -> None:
        reaches = [stride * max(self.loops[counter][0] - 1, 0) for counter, stride in strides_of(index)]
        lowest = offset_of(index) + sum(reach for reach in reaches if reach < 0)
        highest = offset_of(index) + sum(reach for reach in reaches if reach > 0)
        if lowest < 0 or highest >= size:
            loops = "".join(f", in the loop from line {self.loops[c][1]}" for c, _ in strides_of(index))
            outside = lowest if lowest < 0 else highest
            raise Fault(f"the index reaches {outside:,}{loops}, and {name} has the size {size:,}.")
