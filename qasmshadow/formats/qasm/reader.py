"""Reading a whole OpenQASM program, ours or another compiler's, into a listing."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from qasmshadow.formats.feed_forward import conditional_cz
from qasmshadow.formats.listing import MEASURE, RESET, Body, Definition, Entry, Loop, Node, Step, Use
from qasmshadow.formats.output import Emitted
from qasmshadow.formats.qasm import syntax
from qasmshadow.formats.qasm.known_gates import ALWAYS_KNOWN, INCLUDED, defined_gate, known_gate
from qasmshadow.formats.qasm.library import LIBRARY
from qasmshadow.formats.qasm.operands import Context, Operand, Register
from qasmshadow.formats.qasm.parser import Parser
from qasmshadow.formats.qasm.statements import Splitter
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.qasm.values import Scope, Variable
from qasmshadow.formats.shortcuts import Shortcuts, Slot
from qasmshadow.ir.angles import OpenAngle
from qasmshadow.ir.index import Index, counter
from qasmshadow.support.carets import caret, caret_at
from qasmshadow.support.text import excerpt

_VERSION = re.compile(r"\s*OPENQASM\s+([23])(?:\.\d+)?\s*;")
_INCLUDE = re.compile(r"""\s*include\s*["']([^"']*)["']\s*;""")
_INDEX = re.compile(r"\[([0-9]{1,18})\]")
_BIT_REGISTER = re.compile(r"(?:m_)?c_([0-9]{1,9})")
_PHYSICAL = re.compile(r"\$[0-9]{1,9}\b")
# Lines that frame a verbatim box. They are taken one by one, so that no box is held whole.
_FRAME = re.compile(r"\s*(?:#pragma\s+braket\s+verbatim|(box\s*\{)|(\}))\s*(?://.*\s*)?")
_EACH = "k#"
# The two halves of a reset on IQM's machines.
_FEED, _FLIP = "measure_ff", "cc_prx"


class QasmReader:
    """Of one file. The manifest gives only its number of bits, and whether it may be in Braket's dialect."""

    def __init__(self, output: Emitted, inputs: Mapping[str, float] | None = None) -> None:
        """An open program is read at these `inputs`, by their names in the text."""
        self._inputs = inputs or {}
        self.last_line, self.version = 1, 0
        # The name of the file that it includes, if any.
        self.included = ""
        # Whether each bit is a register of its own, as in Cirq's exports.
        self.names_each_bit = False
        self.declared = {"qubit": 0, "bit": 0}
        self._output = output
        self._gates: frozenset[str] = ALWAYS_KNOWN
        # Each definition with the line before its statement, and what it is for the angles seen so far.
        self._written: dict[str, tuple[syntax.GateDefinition, int, int]] = {}
        self._definitions: dict[tuple[str, tuple[float, ...]], Step | Use] = {}
        self._registers: dict[str, Register] = {}
        self._bits_declared_on = 1
        self._numbered_bits: set[int] = set()
        self._top = Context(3, self._registers, Scope())
        self._shortcuts = Shortcuts(_INDEX)
        # The key and the qubit of a `measure_ff` that waits for its `cc_prx`, and all keys so far.
        self._fed: tuple[float, Operand] | None = None
        self._keys: set[float] = set()

    def entries(self, lines: Iterable[tuple[int, str]]) -> Iterator[Entry]:
        """The file's operations. A fault is raised when it is reached."""
        splitter, recall = Splitter(), self._shortcuts.recall
        idle = quick = True
        boxes = 0
        for self.last_line, line in lines:
            if quick and (node := recall(line)):
                yield self.last_line, node
                continue
            if idle and self.version == 3 and (frame := _FRAME.fullmatch(line)) and (boxes or not frame[2]):
                boxes += bool(frame[1]) - bool(frame[2])
                continue
            statements = list(splitter.feed(self.last_line, line))
            alone = quick and splitter.idle and len(statements) == 1 and "//" not in line and "/*" not in line
            for first_line, text in statements:
                yield from self._top_statement(first_line, text, line if alone else None)
            idle = splitter.idle
            quick = idle and not self._fed
        for first_line, text in splitter.rest():
            yield from self._top_statement(first_line, text, None)
        if not self.version or boxes or self._fed:
            raise Fault(
                "the file is cut short." if self.version else "the file holds no program.", self.last_line
            )
        if self.declared["bit"] != self._output.bits:
            raise Fault(
                f"it declares {self.declared['bit']:,} bits, and the manifest has {self._output.bits:,}.",
                self._bits_declared_on,
            )

    def _top_statement(self, first_line: int, text: str, whole_line: str | None) -> Iterator[Entry]:
        if not self.version:
            self._start(first_line, text)
            return
        if included := _INCLUDE.fullmatch(text):
            self._include(included[1], first_line)
            return
        before, prefix = first_line - 1, f"OPENQASM {self.version};"
        try:
            statements = list(Parser(prefix + text).statements())
        except Fault as fault:
            shown = "" if fault.position is None else caret_at(text, fault.position - len(prefix))
            raise Fault(f"{fault}{shown}", before + (fault.line or 1)) from None
        try:
            self._note_physical_qubits(text)
            for line, statement in statements:
                body = self._body([(line, statement)], self._top, before, first_line + text.count("\n"))
                if whole_line and len(body) == 1 and not isinstance(body[0][1], Loop):
                    self._shortcuts.learn(whole_line, body[0][1], self._slots(statement))
                yield from body
        except Fault as fault:
            own = dict(enumerate(text.split("\n"), first_line)).get(fault.line or first_line)
            raise Fault(f"{fault}{caret(own) if own else ''}", fault.line or first_line) from None

    def _start(self, line: int, text: str) -> None:
        version = _VERSION.fullmatch(text)
        if not version:
            raise Fault(
                f"found {excerpt(text.strip())}, where the file must start with its OPENQASM version.", line
            )
        self.version = int(version[1])
        self._top = replace(self._top, version=self.version)
        language = self._output.target.language
        if not isinstance(language, str) and language.include is None and self.version == 3:
            self._gates = frozenset(LIBRARY)

    def _include(self, name: str, line: int) -> None:
        known = INCLUDED[self.version]
        if name not in known:
            raise Fault(
                f"the file includes {excerpt(name)}, and only {' or '.join(known)} is known here.", line
            )
        if self._written:
            raise Fault("this include comes after a definition.", line)
        self._gates, self.included = known[name] | ALWAYS_KNOWN, name

    def _note_physical_qubits(self, text: str) -> None:
        for name in _PHYSICAL.findall(text):
            if self.declared["qubit"]:
                raise Fault(f"{name} is a physical qubit, and the file also declares qubits.")
            self._registers.setdefault(name, Register("qubit", int(name[1:]), None))

    def _slots(self, statement: syntax.Statement) -> list[Slot]:
        """Where the operands' indices stand in the text, if it has the usual form."""
        operands: Sequence[object] = []
        if isinstance(statement, syntax.GateCall):
            operands = statement.operands
        elif isinstance(statement, syntax.Reset):
            operands = [statement.qubits]
        elif isinstance(statement, syntax.Measurement):
            operands = [statement.qubits, statement.target]
        backwards = isinstance(statement, syntax.Measurement) and self.version == 3
        registers = [self._registers[each.name] for each in operands if isinstance(each, syntax.Indexed)]
        return [
            Slot(len(registers) - 1 - number if backwards else number, register.start, register.size or 0)
            for number, register in enumerate(registers)
        ]

    def _body(self, lines: Iterable[syntax.Line], context: Context, before: int, last_line: int) -> Body:
        """The parser numbers lines within one top-level statement, which follows the line `before`."""
        entries: list[Entry] = []
        for line, statement in lines:
            try:
                if isinstance(statement, syntax.If) and statement.condition == 1 and not statement.otherwise:
                    # A box, or a block.
                    entries += self._body(statement.body, replace(context), before, last_line)
                elif node := self._node(statement, context, before + line, before, last_line):
                    entries.append((before + line, node))
            except Fault as fault:
                fault.line = fault.line or before + line
                raise
        return tuple(entries)

    def _node(
        self, statement: syntax.Statement, context: Context, line: int, before: int, last_line: int
    ) -> Node | None:
        if self._fed or (isinstance(statement, syntax.GateCall) and statement.name == _FEED):
            return self._fed_forward(statement, context)
        match statement:
            case syntax.GateCall("gphase", _, [], []) if self.version == 3:
                pass
            case syntax.GateCall(name, arguments, operands, []):
                angles = tuple(context.evaluator.angle(angle, context.constants) for angle in arguments)
                model = self._applied(name, angles, len(operands))
                return _broadcast(model, [context.operand(qubit, "qubit") for qubit in operands], line)
            case syntax.Reset(qubits):
                return _broadcast(Step(RESET, ()), [context.operand(qubits, "qubit")], line)
            case syntax.Measurement(qubits, str() | syntax.Indexed() as bits):
                pair = [context.operand(qubits, "qubit"), context.operand(bits, "bit")]
                if (pair[0].size or 1) != (pair[1].size or 1):
                    raise Fault("this measurement has different numbers of qubits and bits.")
                return _broadcast(Step(MEASURE, ()), pair, line)
            case syntax.For(name, _, syntax.Span() as span, body):
                values = context.evaluator.span(span, context.constants)
                own = f"{name}#{len(context.loops)}"
                rounds = max(0, -((values.start - values.stop) // values.step))
                inner = replace(
                    context,
                    variables={**context.variables, name: counter(own) * values.step + values.start},
                    loops={**context.loops, own: (rounds, line)},
                )
                end = last_line if context is self._top else before + (body[-1][0] + 1 if body else 0)
                return Loop(own, 0, rounds, self._body(body, inner, before, last_line), line, max(end, line))
            case syntax.GateDefinition(body=list()) if context is self._top:
                self._require_new(statement.name)
                if not statement.parameters:
                    self._definitions[statement.name, ()] = self._defined(statement, (), before, last_line)
                self._written[statement.name] = statement, before, last_line
            case syntax.Declaration(is_input=False) if context is self._top:
                self._declare(statement, line)
            case syntax.Declaration(syntax.Type("float", length=None), name) if context is self._top:
                self._require_new(name)
                if name not in self._inputs:
                    raise Fault(f"the input {excerpt(name)} is no open parameter of the manifest.")
                # As an open angle, it is refused wherever its use is not affine.
                value = OpenAngle(0, [(name, 1)], self._inputs[name])
                context.constants.declare(name, Variable(value))
            case syntax.If(syntax.Indexed() as bit, body, []) if context.registers is self._registers:
                tested = context.operand(bit, "bit")
                if tested.size is not None:
                    raise Fault("a condition tests one bit.")
                return conditional_cz(tested.first, self._body(body, replace(context), before, last_line))
            case syntax.Idle():
                pass
            case syntax.Pragma(text) if text.split() == ["braket", "verbatim"]:
                pass
            case _:
                raise Fault("a program that can be checked has no statement of this kind.")
        return None

    def _fed_forward(self, statement: syntax.Statement, context: Context) -> Step | None:
        """`measure_ff(k) q; cc_prx(π, φ, k) q;` is a reset, and no other use of them is followed."""
        if isinstance(statement, syntax.GateCall) and not statement.modifiers and not context.loops:
            angles = [context.evaluator.real(angle, context.constants) for angle in statement.arguments]
            qubits = [context.operand(qubit, "qubit") for qubit in statement.operands]
            match self._fed, statement.name, angles, qubits:
                case None, name, [key], [qubit] if name not in self._written and key not in self._keys:
                    self._fed = key, qubit
                    self._keys.add(key)
                    return None
                case fed, name, [turn, _, key], [qubit] if (name, fed, abs(turn)) == (
                    _FLIP,
                    (key, qubit),
                    math.pi,
                ):
                    self._fed = None
                    if qubit.size is None and context.registers is self._registers:
                        return Step(RESET, (qubit.first,))
        raise Fault(
            f"{_FEED}(k) needs a new key k, and must be followed at once by {_FLIP}(π, 0, k) on its qubit."
        )

    def _applied(self, name: str, angles: tuple[float, ...], qubits: int) -> Step | Use:
        """The operation, as yet without operands."""
        if name in self._written:
            takes = len(self._written[name][0].parameters), len(self._written[name][0].qubits)
        elif name in self._gates:
            takes = LIBRARY[name].parameters, LIBRARY[name].qubits
        else:
            raise Fault(f"{excerpt(name)} is neither defined nor included as a gate of this target.")
        if takes != (len(angles), qubits):
            raise Fault(
                f"{name} takes {takes[0]} angle(s) and {takes[1]} qubit(s), not {len(angles)} and {qubits}."
            )
        if name not in self._written:
            return known_gate(name, tuple(map(float, angles)))
        if (name, angles) not in self._definitions:
            written, before, last_line = self._written[name]
            self._definitions[name, angles] = self._defined(written, angles, before, last_line)
        return self._definitions[name, angles]

    def _defined(
        self, gate: syntax.GateDefinition, angles: Sequence[float], before: int, last_line: int
    ) -> Step | Use:
        qubits = {name: Register("qubit", number, None) for number, name in enumerate(gate.qubits)}
        if len(qubits) < len(gate.qubits):
            raise Fault(f"{gate.name} gives two of its qubits one name.")
        scope = Scope(self._top.constants, dict(zip(gate.parameters, map(Variable, angles), strict=True)))
        body = self._body(gate.body or [], Context(self.version, qubits, scope), before, last_line)
        for line, node in body:
            if isinstance(node, Loop) or (isinstance(node, Step) and node.name in (RESET, MEASURE)):
                raise Fault("a definition holds only gates.", line)
        return defined_gate(
            Definition(gate.name, len(qubits), body, last_line), tuple(map(float, angles)), before + 1
        )

    def _declare(self, declaration: syntax.Declaration, line: int) -> None:
        name, kind = declaration.name, declaration.type.name
        evaluator, constants = self._top.evaluator, self._top.constants
        self._require_new(name)
        if kind not in self.declared:
            value = None if declaration.value is None else evaluator.value(declaration.value, constants)
            constants.declare(name, evaluator.variable(declaration.type, value, constants))
            return
        if kind == "qubit" and any(map(_PHYSICAL.fullmatch, self._registers)):
            raise Fault("this declares qubits, and the file also names physical ones.")
        size = None if declaration.type.size is None else evaluator.integer(declaration.type.size, constants)
        if size is not None and size < 1:
            raise Fault(f"a register cannot have the size {size}.")
        start = self._first_bit(name, size or 1) if kind == "bit" else self.declared[kind]
        self._registers[name] = Register(kind, start, size)
        self.declared[kind] += size or 1
        if kind == "bit":
            self._bits_declared_on = line

    def _first_bit(self, name: str, size: int) -> int:
        """Of a new bit register. Cirq declares one for each bit, in any order, and numbers it in its name."""
        numbered = _BIT_REGISTER.fullmatch(name) if size == 1 else None
        if self.declared["bit"] and not (numbered and self.names_each_bit):
            raise Fault(
                "this is a second bit register. Results can be decoded from one register, or from one for "
                "each bit, named c_0, c_1, … or m_c_0, m_c_1, …"
            )
        self.names_each_bit = numbered is not None
        bit = int(numbered[1]) if numbered else 0
        if numbered and (bit >= self._output.bits or bit in self._numbered_bits):
            raise Fault(f"{name} names bit {bit:,}, which is declared already or is not the manifest's.")
        self._numbered_bits.add(bit)
        return bit

    def _require_new(self, name: str) -> None:
        taken = self._gates if self.included and self.version == 3 else ALWAYS_KNOWN
        if any(name in names for names in (taken, self._written, self._registers)):
            raise Fault(f"{excerpt(name)} is declared twice.")


def _broadcast(model: Step | Use, operands: Sequence[Operand], line: int) -> Node:
    sizes = {operand.size for operand in operands if operand.size is not None}
    if len(sizes) > 1:
        raise Fault(f"the operands have different sizes: {', '.join(map(str, sorted(sizes)))}.")
    addresses: list[Index] = [
        first if size is None else counter(_EACH) * stride + first for first, stride, size in operands
    ]
    node = model._replace(operands=tuple(addresses))
    return Loop(_EACH, 0, sizes.pop(), ((line, node),), line, line, broadcast=True) if sizes else node
