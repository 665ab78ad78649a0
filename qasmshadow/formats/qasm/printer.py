"""OpenQASM 2 and 3, and Braket's dialect."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from qasmshadow.formats.symbols import angle_text, block_names, comment, float_literal, input_names
from qasmshadow.formats.text import Piece, Text, Unrolled, joined
from qasmshadow.ir.binding import open_angles
from qasmshadow.ir.index import Index, bind, counter, offset_of, stride_of, strides_of
from qasmshadow.ir.nodes import (
    Block,
    Call,
    Conditional,
    Gate,
    Idle,
    Leaf,
    Measure,
    Operation,
    Program,
    Register,
    Repeat,
    Reset,
)
from qasmshadow.ir.walk import addresses, blocks_of, final_measurements, leaves, uses_counter

# What a repeat may become. "repeat": a loop, if no index uses its counter. "broadcast": that, or
# one operation on slices. "indexed": always a loop. Whatever is left is written out.
Loops = Literal["none", "repeat", "broadcast", "indexed"]


@dataclass(frozen=True)
class Dialect:
    """A way to spell OpenQASM."""

    version: str
    include: str | None
    # The gates that go by another name than in the IR.
    names: Mapping[str, str] = field(default_factory=dict)
    one_register: bool = False
    # Whether the gates stand in Braket's verbatim box, which its compilers leave alone.
    verbatim: bool = False


QASM3 = Dialect("3.0", "stdgates.inc")
QASM2 = Dialect("2.0", "qelib1.inc", {"cp": "cu1"})
BRAKET = Dialect(
    "3.0",
    None,
    {"cx": "cnot", "ccx": "ccnot", "sdg": "si", "tdg": "ti", "cp": "cphaseshift", "rzz": "zz"},
    one_register=True,
)
VERBATIM = Dialect("3.0", None, {**BRAKET.names, "rxx": "xx"}, one_register=True, verbatim=True)

# The native gates that stdgates.inc lacks. Qiskit binds parameters in alphabetical order.
_DEFINITIONS = {
    "rzz": "(p0) a0, a1 { cx a0, a1; rz(p0) a1; cx a0, a1; }",
    "rxx": "(p0) a0, a1 { cx a0, a1; rx(p0) a0; cx a0, a1; }",
    "ecr": " a0, a1 { s a0; sx a1; cx a0, a1; x a0; }",
    "prx": "(p0, p1) a0 { rz(-p1) a0; rx(p0) a0; rz(p1) a0; }",
    "gpi": "(p0) a0 { rz(-p0) a0; x a0; rz(p0) a0; }",
    "gpi2": "(p0) a0 { rz(-p0) a0; sx a0; rz(p0) a0; }",
}


def print_qasm(
    program: Program, dialect: Dialect, loops: Loops, header: Sequence[str], parameters: Sequence[str] = ()
) -> Text:
    """The text of a lowered program. A physical program declares no qubits, and names them `$k`."""
    return _Printer(program, dialect, loops, parameters).file(header)


class _Printer:
    def __init__(self, program: Program, dialect: Dialect, loops: Loops, parameters: Sequence[str]) -> None:
        self._inputs = input_names(parameters)
        self._program = program
        self._dialect = dialect
        self._loops = loops
        self._names = block_names(blocks_of(program.body))
        # A definition cannot see the inputs, so each of its open angles is an argument.
        self._arguments = {
            block: open_angles(Call(block, tuple(range(block.qubits)))) if parameters else []
            for block in self._names
        }
        self._bits = Register("c", 0, program.bits)
        self._only_register = Register("q", 0, program.qubits) if dialect.one_register else None
        self._legacy = dialect.version == "2.0"
        # Each reset in a verbatim box needs a feedback key of its own.
        self._next_key: Index = 0

    def file(self, header: Sequence[str]) -> Text:
        text: list[Piece] = [
            f"OPENQASM {self._dialect.version};\n",
            *(comment("//", line) for line in header),
        ]
        if self._dialect.include:
            text.append(f'include "{self._dialect.include}";\n')
            used = {leaf.name for leaf, _ in leaves(self._program.body) if isinstance(leaf, Gate)}
            text += [
                f"gate {self._dialect.names.get(name, name)}{definition}\n"
                for name, definition in _DEFINITIONS.items()
                if name in used
            ]
        text += [self._definition(block) for block in self._names]
        text += ["\n", *(f"input float {name};\n" for name in self._inputs.values())]
        text += [*self._declarations(), "\n"]
        if not self._dialect.verbatim:
            return text + self._body(self._program.body, "")
        gates, measurements = final_measurements(self._program.body)
        box = ["#pragma braket verbatim\nbox {\n", *self._body(gates, "  "), "}\n"]
        return [*text, *box, *self._body(measurements, "")]

    def _definition(self, block: Block) -> str:
        def operands(qubits: Iterable[Index]) -> str:
            return ", ".join(f"a{qubit}" for qubit in qubits)

        # Qiskit binds arguments in alphabetical order, so their numbers have one length.
        angles = self._arguments[block]
        local = {angle: f"p{number:0{len(str(len(angles)))}}" for number, angle in enumerate(angles)}
        head = _applied(self._names[block], list(local.values()))
        body = "".join(f"  {self._head(step, local)} {operands(step.qubits)};\n" for step in block.body)
        note = comment("//", block.note) if block.note else ""
        return f"\n{note}gate {head} {operands(range(block.qubits))} {{\n{body}}}\n"

    def _declarations(self) -> list[str]:
        def declare(modern: str, legacy: str, register: Register) -> str:
            name, size = register.name, register.size
            statement = f"{legacy} {name}[{size}];" if self._legacy else f"{modern}[{size}] {name};"
            return statement + (comment("  //", register.note) if register.note else "\n")

        registers = [self._only_register] if self._only_register else self._program.registers
        return [
            *(declare("qubit", "qreg", register) for register in registers if not self._program.physical),
            declare("bit", "creg", self._bits),
        ]

    def _head(self, step: Gate | Call, local: Mapping[float, str] | None = None) -> str:
        """`local` names the arguments of the definition that holds the step."""
        angles: Sequence[float]
        if isinstance(step, Call):
            name, angles = self._names[step.block], self._arguments[step.block]
        else:
            name, angles = self._dialect.names.get(step.name, step.name), step.parameters
        local = local or {}
        return _applied(name, [local.get(angle) or angle_text(angle, self._inputs) for angle in angles])

    def _body(self, body: Iterable[Operation], indent: str) -> list[Piece]:
        text: list[Piece] = []
        for operation in body:
            text += (
                self._repeat(operation, indent)
                if isinstance(operation, Repeat)
                else self._line(operation, indent)
            )
        return text

    def _repeat(self, repeat: Repeat, indent: str) -> Text:
        if self._loops == "indexed" or (self._loops != "none" and not uses_counter(repeat)):
            opening = f"{indent}for int {repeat.counter} in [0:{repeat.count - 1}] {{\n"
            return [opening, *self._body(repeat.body, indent + "  "), f"{indent}}}\n"]
        if self._loops == "broadcast" and (leaf := _broadcastable(repeat)):
            return self._line(leaf, indent, repeat)
        first_key = self._next_key
        keys = sum(times for leaf, times in leaves(repeat.body) if isinstance(leaf, Reset))
        self._next_key = first_key + counter(repeat.counter) * keys
        body = self._body(repeat.body, indent)
        self._next_key = first_key + repeat.count * keys
        return [Unrolled(repeat.counter, repeat.count, body)]

    def _line(self, leaf: Leaf, indent: str, broadcast: Repeat | None = None) -> Text:
        if isinstance(leaf, Conditional):
            gates = [self._line(step, " ")[:-1] for step in leaf.body]
            return [f"{indent}if (c[{leaf.bit}]) {{", *joined(";", gates), "; }\n"]
        qubits: list[Text] = [
            ["$", qubit]
            if self._program.physical
            else self._operand(self._only_register or self._program.register_of(qubit), qubit, broadcast)
            for qubit in leaf.qubits
        ]
        if isinstance(leaf, Idle):
            head = f"delay[{float_literal(leaf.nanoseconds)}ns]" if leaf.nanoseconds else "barrier"
            return [f"{indent}{head} ", *joined(", ", qubits), ";\n"]
        if isinstance(leaf, Reset) and self._dialect.verbatim:
            return self._fed_forward_reset(qubits[0], indent)
        if not isinstance(leaf, Measure):
            head = "reset" if isinstance(leaf, Reset) else self._head(leaf)
            return [f"{indent}{head} ", *joined(", ", qubits), ";\n"]
        bit = self._operand(self._bits, leaf.bit, broadcast)
        if self._legacy:
            return [f"{indent}measure ", *qubits[0], " -> ", *bit, ";\n"]
        return [indent, *bit, " = measure ", *qubits[0], ";\n"]

    def _fed_forward_reset(self, qubit: Text, indent: str) -> Text:
        """IQM's way: measure, and flip the qubit if it read 1."""
        key, self._next_key = self._next_key, self._next_key + 1
        flip = f"cc_prx({float_literal(math.pi)}, 0.0, "
        return [f"{indent}measure_ff(", key, ") ", *qubit, f";\n{indent}{flip}", key, ") ", *qubit, ";\n"]

    def _operand(self, register: Register, address: Index, broadcast: Repeat | None) -> Text:
        index = address + -register.start
        if broadcast and (stride := stride_of(index, broadcast.counter)):
            if broadcast.count == register.size:
                return [register.name]
            # OpenQASM ranges include their end.
            first, last = (bind(index, {broadcast.counter: value}) for value in (0, broadcast.count - 1))
            return [f"{register.name}[", first, ":" if stride == 1 else f":{stride}:", last, "]"]
        return [f"{register.name}[", _expression(index) if self._loops == "indexed" else index, "]"]


def _applied(name: str, arguments: Sequence[str]) -> str:
    return f"{name}({', '.join(arguments)})" if arguments else name


def _broadcastable(repeat: Repeat) -> Leaf | None:
    match repeat.body:
        case (Measure() as leaf,) if all(stride_of(index, repeat.counter) for index in addresses(leaf)):
            return leaf
        case (Gate() | Call() | Reset() as step,):
            return step
    return None


def _expression(index: Index) -> str:
    terms = [name if stride == 1 else f"{stride}*{name}" for name, stride in strides_of(index)]
    if offset_of(index) or not terms:
        terms.append(str(offset_of(index)))
    return " + ".join(terms)
