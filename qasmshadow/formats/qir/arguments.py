"""Open parameters in QIR: the entry point takes a double for each, and first computes every open angle."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.qir import syntax as ll
from qasmshadow.formats.symbols import float_literal, input_names
from qasmshadow.ir.angles import OpenAngle, is_open
from qasmshadow.ir.nodes import Gate, Program
from qasmshadow.ir.walk import leaves

_OUR_LOCALS = re.compile(r"entry|body|measurements|output|(v|at|loop|after|i|k|batch|step)\d+")
_LOCAL = r'%(?:[-\w$.]+|"[^"]*")'
_ARGUMENT = re.compile(rf"double(?: noundef)? ({_LOCAL})")
_ARITHMETIC = re.compile(rf"({_LOCAL})=(fadd|fsub|fmul) double ([^,]+),([^,]+)")


class Arguments:
    """How one program's text names its parameters and its open angles. Its open gates are in no function."""

    def __init__(self, program: Program, parameters: Sequence[str]) -> None:
        self._inputs = {name: _local(written) for name, written in input_names(parameters).items()}
        self._computations: list[str] = []
        self.angles: dict[float, str] = {}
        for leaf, _ in leaves(program.body) if parameters else ():
            if isinstance(leaf, Gate) and isinstance(leaf.angle, OpenAngle) and is_open(leaf.angle):
                self.angles[leaf.angle] = self.angles.get(leaf.angle) or self._computed(leaf.angle)

    @property
    def capabilities(self) -> tuple[str, ...]:
        return ('i32 5, !"float_computations", !{!"double"}',) if self._inputs else ()

    @property
    def entry_point(self) -> str:
        """The start of the entry point, up to where its gates may begin."""
        arguments = ", ".join(f"double {name}" for name in self._inputs.values())
        start = f"\ndefine i64 @main({arguments}) #0 {{\nentry:\n"
        return start + "  call void @__quantum__rt__initialize(i8* null)\n" + "".join(self._computations)

    def _computed(self, angle: OpenAngle) -> str:
        terms = [float_literal(angle.constant)] if angle.constant else []
        for name, coefficient in angle.terms:
            term = self._inputs[name]
            terms.append(term if coefficient == 1 else self._value("fmul", term, float_literal(coefficient)))
        total = terms[0]
        for term in terms[1:]:
            total = self._value("fadd", total, term)
        return total

    def _value(self, operation: str, left: str, right: str) -> str:
        name = f"%angle.{len(self._computations)}"
        self._computations.append(f"  {name} = {operation} double {left}, {right}\n")
        return name


def _local(name: str) -> str:
    if _OUR_LOCALS.fullmatch(name):
        return f"%input.{name}"
    return f"%{name}" if name.isascii() else f'%"{name}"'


def with_constants(lines: Iterable[tuple[int, str]], values: Sequence[float]) -> Iterator[tuple[int, str]]:
    """Numbered lines of LLVM text, with the entry point's arguments and all that follows from them folded.

    Raises a Fault unless the entry point takes these values, and its angles are affine in them.

    >>> text = ["define i64 @main(double %a) {", "%b = fmul double %a, 2.0", "call void @rx(double %b)"]
    >>> [line.strip() for _, line in with_constants(enumerate(text), [0.25])]
    ['define i64 @main() {', '', 'call void @rx(double 0.5)']
    """
    known: dict[str, float] = {}

    def operand(text: str) -> float:
        return known[text] if text in known else ll.double_of(f"double {text}")

    def folded(argument: re.Match[str]) -> str:
        return f"double {float_literal(known[argument[1]])}" if argument[1] in known else argument[0]

    for number, line in lines:
        text = ll.tidy(line) if "double" in line or "define" in line else ""
        header, arithmetic = ll.DEFINE.fullmatch(text), _ARITHMETIC.fullmatch(text)
        try:
            if header:
                known.clear()
            if header and header[1] != "void":
                names = _ARGUMENT.findall(header[3])
                if len(names) != len(values) or len(ll.arguments_of(header[3])) != len(values):
                    raise Fault(f"the entry point must take {len(values)} double(s): the open parameters.")
                for name, value in zip(names, values, strict=True):
                    known[name] = OpenAngle(0, [(name, 1)], value)
                line = line[: line.index("(") + 1] + line[line.index(")") :]
            elif arithmetic:
                known[arithmetic[1]] = _result(arithmetic[2], operand(arithmetic[3]), operand(arithmetic[4]))
                line = "\n"
            elif text:
                line = _ARGUMENT.sub(folded, line)
        except Fault as fault:
            fault.line = number
            raise
        yield number, line


def _result(operation: str, left: float, right: float) -> float:
    if operation == "fmul" and is_open(left) and is_open(right):
        raise Fault("this multiplies two parameters, and an angle must be affine in them.")
    result = left * right if operation == "fmul" else left + right if operation == "fadd" else left - right
    if not math.isfinite(result):
        raise Fault("this has no finite value.")
    return result
