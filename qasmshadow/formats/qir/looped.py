"""Adaptive QIR with counted loops and functions.

Output may not be recorded in a loop. So where only the number of ones in each field matters, the
program adds them up as it measures, and records one integer a field in place of the bits.

The profile lets only a constant or a phi become a qubit, so every address that moves has a phi of its own.
Quantinuum's compiler also measures and resets only constant qubits, so those loops are written out.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count

from qasmshadow.formats.qir.arguments import Arguments
from qasmshadow.formats.qir.module import (
    Module,
    branch,
    call,
    closing,
    constant,
    instruction,
    opening,
    output_block,
)
from qasmshadow.formats.symbols import block_names, comment
from qasmshadow.formats.text import Piece, Text
from qasmshadow.ir.binding import open_angles
from qasmshadow.ir.index import Affine, Index, bind, offset_of, stride_of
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
    Repeat,
    Reset,
)
from qasmshadow.ir.walk import blocks_of, bound, gates_of, leaves, rewritten

# Beyond this many qubits no machine could run the program, and a small file is worth more.
MOST_WRITTEN_OUT = 1_024


def records_counts(program: Program) -> bool:
    """Whether the output is the number of ones in each field."""
    return bool(program.fields) and all(field.tally for field in program.fields)


def print_looped_qir(
    program: Program, header: Sequence[str], label: str, major_version: int, parameters: Sequence[str] = ()
) -> Text:
    """The text of a lowered program. `label` names its output array."""
    if parameters:
        program = replace(program, body=rewritten(program.body, _without_open_calls))
    arguments = Arguments(program, parameters)
    printer = _Printer(program, arguments)
    functions = [piece for block in printer.names for piece in printer.function(block)]
    body = printer.body(program.body)

    capabilities = list(arguments.capabilities)
    if printer.has_loop or printer.counting:
        capabilities.append('i32 5, !"int_computations", !{!"i64"}')
    if printer.names:
        capabilities.append('i32 1, !"ir_functions", i1 true')
    if printer.has_loop:
        capabilities.append('i32 1, !"backwards_branching", i2 1')
    outputs = len(program.fields) if printer.counting else program.bits
    module = Module(
        "adaptive_profile", outputs, outputs, "int" if printer.counting else "result", tuple(capabilities)
    )
    return [
        *opening(module, header, label),
        *functions,
        arguments.entry_point,
        *body,
        *output_block(module, label, printer.ones),
        closing(module, program, major_version),
    ]


def _without_open_calls(leaf: Leaf) -> Iterable[Leaf]:
    """Only the entry point sees the parameters."""
    return gates_of(leaf) if isinstance(leaf, Call) and open_angles(leaf) else [leaf]


@dataclass
class _Loop:
    counter: str
    name: str
    # For each address that moves with it, its phi and that phi's first value.
    addresses: dict[Index, tuple[str, str]]


class _Printer:
    def __init__(self, program: Program, arguments: Arguments) -> None:
        self._angles = arguments.angles
        self._field_starts = [field.start for field in program.fields]
        self.names = block_names(blocks_of(program.body))
        self.counting = records_counts(program)
        # For each field, the value that holds its ones so far.
        self.ones = ["0"] * len(program.fields) if self.counting else []
        self.has_loop = False
        self._numbers = count()
        self._current_label = "entry"
        self._open: list[_Loop] = []
        self._small = max(program.qubits, 0 if self.counting else program.bits) <= MOST_WRITTEN_OUT

    def function(self, block: Block) -> Text:
        parameters = ", ".join(f"%Qubit* %a{qubit}" for qubit in range(block.qubits))
        text: list[Piece] = ["\n", comment(";", block.note) if block.note else ""]
        text.append(f"define void @{self.names[block]}({parameters}) {{\n")
        for step in block.body:
            text += self._apply(step, [[f"%Qubit* %a{qubit}"] for qubit in step.qubits])
        return [*text, "  ret void\n}\n"]

    def body(self, body: Iterable[Operation]) -> list[Piece]:
        text: list[Piece] = []
        for operation in body:
            if not isinstance(operation, Repeat):
                text += self._leaf(operation)
            elif self._small and self._moves_a_reading(operation):
                for value in range(operation.count):
                    text += self.body(_round(operation, value))
            else:
                text += self._loop(operation)
        return text

    def _moves_a_reading(self, repeat: Repeat) -> bool:
        readings = [leaf for leaf, _ in leaves(repeat.body) if isinstance(leaf, Measure | Reset)]
        bits = [leaf.bit for leaf in readings if isinstance(leaf, Measure) and not self.counting]
        return any(stride_of(index, repeat.counter) for index in [*bits, *(leaf.qubit for leaf in readings)])

    def _apply(self, step: Gate | Call | Reset, operands: Sequence[Text]) -> Text:
        return (
            call(self.names[step.block], operands)
            if isinstance(step, Call)
            else instruction(step, operands, self._angles)
        )

    def _leaf(self, leaf: Leaf) -> Text:
        if isinstance(leaf, Conditional):
            number = next(self._numbers)
            self._current_label = f"next{number}"
            return branch(leaf.bit, number, self.body(leaf.body))
        assert not isinstance(leaf, Idle), "QIR has no barrier"
        text: list[Piece] = []
        qubits = [self._pointer("Qubit", qubit, text) for qubit in leaf.qubits]
        if not isinstance(leaf, Measure):
            return [*text, *self._apply(leaf, qubits)]
        if not self.counting:
            result = self._pointer("Result", leaf.bit, text)
            return [*text, *instruction(leaf, [*qubits, result], self._angles)]

        field = self._field_of(leaf)
        result = constant("Result", field)
        text += instruction(leaf, [*qubits, result], self._angles)
        bit = self._value(text, "call i1 @__quantum__rt__read_result(", *result, ")")
        one = self._value(text, f"zext i1 {bit} to i64")
        self.ones[field] = self._value(text, f"add i64 {self.ones[field]}, {one}")
        return text

    def _field_of(self, measure: Measure) -> int:
        return bisect_right(self._field_starts, offset_of(measure.bit)) - 1

    def _pointer(self, kind: str, address: Index, text: list[Piece]) -> Text:
        """An operand. What it takes to compute it goes to `text`."""
        if not isinstance(address, Affine):
            return constant(kind, address)
        return [f"%{kind}* ", self._value(text, f"inttoptr i64 {self._phi(address)} to %{kind}*")]

    def _phi(self, address: Index) -> str:
        """The value of an address: a phi of the innermost loop that moves it, or a constant."""
        loop = next((loop for loop in reversed(self._open) if stride_of(address, loop.counter)), None)
        if loop is None:
            return str(address)
        if address == Affine(0, ((loop.counter, 1),)):
            return loop.name
        if address not in loop.addresses:
            first = self._phi(bind(address, {loop.counter: 0}))
            loop.addresses[address] = f"%at{next(self._numbers)}", first
        return loop.addresses[address][0]

    def _value(self, text: list[Piece], *expression: Piece) -> str:
        name = f"%v{next(self._numbers)}"
        text += [f"  {name} = ", *expression, "\n"]
        return name

    def _loop(self, repeat: Repeat) -> Text:
        self.has_loop = True
        number = next(self._numbers)
        before, start, after = self._current_label, f"loop{number}", f"after{number}"
        counter = f"%{repeat.counter}{number}"
        measured = {self._field_of(leaf) for leaf, _ in leaves(repeat.body) if isinstance(leaf, Measure)}
        ones_before = {field: self.ones[field] for field in sorted(measured)} if self.counting else {}
        for field in ones_before:
            self.ones[field] = f"%ones{field}.{number}"

        self._current_label = start
        self._open.append(_Loop(repeat.counter, counter, {}))
        body = self.body(repeat.body)
        last, moving = self._current_label, self._open.pop().addresses
        phis = [f"  {counter} = phi i64 [ 0, %{before} ], [ {counter}.next, %{last} ]\n"]
        phis += [
            f"  {phi} = phi i64 [ {first}, %{before} ], [ {phi}.next, %{last} ]\n"
            for phi, first in moving.values()
        ]
        phis += [
            f"  %ones{field}.{number} = phi i64 [ {first}, %{before} ], [ {self.ones[field]}, %{last} ]\n"
            for field, first in ones_before.items()
        ]

        self._current_label = after
        return [
            f"  br label %{start}\n\n{start}:\n",
            *phis,
            *body,
            *(
                f"  {phi}.next = add i64 {phi}, {stride_of(address, repeat.counter)}\n"
                for address, (phi, _) in moving.items()
            ),
            f"  {counter}.next = add i64 {counter}, 1\n",
            f"  {counter}.more = icmp slt i64 {counter}.next, {repeat.count}\n",
            f"  br i1 {counter}.more, label %{start}, label %{after}\n\n{after}:\n",
        ]


def _round(repeat: Repeat, value: int) -> tuple[Operation, ...]:
    return rewritten(repeat.body, lambda leaf: [bound(leaf, {repeat.counter: value})])
