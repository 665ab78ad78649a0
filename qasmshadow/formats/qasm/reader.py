"""Reading OpenQASM in any of our dialects into a listing."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from qasmshadow.formats.listing import MEASURE, RESET, Body, Definition, Entry, Loop, Node, Step, Use
from qasmshadow.formats.output import Emitted
from qasmshadow.formats.qasm import syntax
from qasmshadow.formats.qasm.operands import Context, Operand, Register
from qasmshadow.formats.qasm.parser import Parser
from qasmshadow.formats.qasm.printer import Dialect
from qasmshadow.formats.qasm.statements import Splitter
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.qasm.values import Scope, Variable
from qasmshadow.formats.shortcuts import Shortcuts, Slot
from qasmshadow.ir.gates import GATES
from qasmshadow.ir.index import Index, counter
from qasmshadow.support.text import excerpt

_VERSION = re.compile(r"\s*OPENQASM\s+(\d+)(?:\.\d+)?\s*;")
_INCLUDE = re.compile(r"""\s*include\s*["']([^"']*)["']\s*;""")
_INDEX = re.compile(r"\[([0-9]{1,18})\]")
_EACH = "k#"


class QasmReader:
    def __init__(self, manifest: Emitted, dialect: Dialect) -> None:
        self.last_line, self.complete = 1, False
        self._manifest, self._dialect = manifest, dialect
        self._version = int(dialect.version[0])
        self._started = False
        self._gates: dict[str, str] = {}
        # Each definition with the line before its statement, and what it is for the angles seen so far.
        self._written: dict[str, tuple[syntax.GateDefinition, int, int]] = {}
        self._definitions: dict[tuple[str, tuple[float, ...]], Definition] = {}
        self._registers: dict[str, Register] = {}
        self._declared = {"qubit": 0, "bit": 0}
        self._declared_on = {"qubit": 1, "bit": 1}
        self._top = Context(self._version, self._registers, Scope())
        self._shortcuts = Shortcuts(_INDEX)

    def entries(self, lines: Iterable[tuple[int, str]]) -> Iterator[Entry]:
        splitter, recall = Splitter(), self._shortcuts.recall
        idle = True
        for self.last_line, line in lines:
            if idle and (node := recall(line)):
                yield self.last_line, node
                continue
            statements = list(splitter.feed(self.last_line, line))
            alone = idle and splitter.idle and len(statements) == 1 and "/" not in line
            for first_line, text in statements:
                yield from self._top_statement(first_line, text, line if alone else None)
            idle = splitter.idle
        for first_line, text in splitter.rest():
            yield from self._top_statement(first_line, text, None)
        if not self._started:
            raise Fault("the file holds no program.", self.last_line)
        for kind, wanted in (("qubit", self._manifest.qubits), ("bit", self._manifest.bits)):
            if self._declared[kind] != wanted:
                raise Fault(
                    f"the file declares {self._declared[kind]:,} {kind}s, where the manifest has {wanted:,}.",
                    self._declared_on[kind],
                )
        self.complete = True

    def _top_statement(self, first_line: int, text: str, whole_line: str | None) -> Iterator[Entry]:
        if not self._started:
            self._start(first_line, text)
            return
        if included := _INCLUDE.fullmatch(text):
            if included[1] != self._dialect.include:
                raise Fault(
                    f"{self._manifest.target.title} does not include {excerpt(included[1])}.", first_line
                )
            self._learn_gates()
            return
        before = first_line - 1
        try:
            statements = list(Parser(f"OPENQASM {self._version};{text}").statements())
        except Fault as fault:
            raise Fault(str(fault), before + (fault.line or 1)) from None
        for line, statement in statements:
            body = self._body([(line, statement)], self._top, before, first_line + text.count("\n"))
            if whole_line and body and not isinstance(body[0][1], Loop):
                self._shortcuts.learn(whole_line, body[0][1], self._slots(statement))
            yield from body

    def _start(self, line: int, text: str) -> None:
        version = _VERSION.fullmatch(text)
        if not version or version[1] != str(self._version):
            wanted = f"OPENQASM {self._dialect.version};"
            raise Fault(f"found {excerpt(text.strip())}, where the file must start with {wanted}", line)
        self._started = True
        if self._dialect.include is None:
            self._learn_gates()

    def _learn_gates(self) -> None:
        self._gates = {self._dialect.names.get(name, name): name for name in GATES}

    def _slots(self, statement: syntax.Statement) -> list[Slot]:
        """Where the operands' indices stand in the text, if it has the usual form."""
        operands: Sequence[object] = []
        if isinstance(statement, syntax.GateCall):
            operands = statement.operands
        elif isinstance(statement, syntax.Reset):
            operands = [statement.qubits]
        elif isinstance(statement, syntax.Measurement):
            operands = [statement.qubits, statement.target]
        backwards = isinstance(statement, syntax.Measurement) and self._version == 3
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
                if node := self._node(statement, context, before + line, before, last_line):
                    entries.append((before + line, node))
            except Fault as fault:
                fault.line = fault.line or before + line
                raise
        return tuple(entries)

    def _node(
        self, statement: syntax.Statement, context: Context, line: int, before: int, last_line: int
    ) -> Node | None:
        match statement:
            case syntax.GateCall(name, arguments, operands, []):
                angles = tuple(context.evaluator.real(angle, context.constants) for angle in arguments)
                model = self._applied(name, angles, len(operands))
                return _broadcast(model, [context.operand(qubit, "qubit") for qubit in operands], line)
            case syntax.Reset(qubits):
                return _broadcast(Step(RESET, ()), [context.operand(qubits, "qubit")], line)
            case syntax.Measurement(qubits, str() | syntax.Indexed() as bits):
                pair = [context.operand(qubits, "qubit"), context.operand(bits, "bit")]
                if (pair[0].size or 1) != (pair[1].size or 1):
                    raise Fault("this measurement has different numbers of qubits and bits.")
                return _broadcast(Step(MEASURE, ()), pair, line)
            case syntax.For(name, _, syntax.Span() as span, body) if self._manifest.target.loops != "none":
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
            case syntax.GateDefinition(body=list()) if (
                context is self._top and self._manifest.target.definitions
            ):
                self._require_new(statement.name)
                if not statement.parameters:
                    self._definitions[statement.name, ()] = self._defined(statement, (), before, last_line)
                self._written[statement.name] = statement, before, last_line
            case syntax.Declaration(is_input=False) if context is self._top:
                self._declare(statement, line)
            case syntax.Idle():
                pass
            case _:
                raise Fault(f"a program for {self._manifest.target.title} has no statement of this kind.")
        return None

    def _applied(self, name: str, angles: tuple[float, ...], qubits: int) -> Step | Use:
        """The operation, as yet without operands."""
        if name in self._gates:
            kind = GATES[self._gates[name]]
            takes = int(kind.is_rotation), kind.qubits
        elif name in self._written:
            takes = len(self._written[name][0].parameters), len(self._written[name][0].qubits)
        else:
            raise Fault(f"{excerpt(name)} is neither defined nor included as a gate of this target.")
        if takes != (len(angles), qubits):
            raise Fault(
                f"{name} takes {takes[0]} angle(s) and {takes[1]} qubit(s), not {len(angles)} and {qubits}."
            )
        if name in self._gates:
            return Step(self._gates[name], (), *angles)
        if (name, angles) not in self._definitions:
            written, before, last_line = self._written[name]
            self._definitions[name, angles] = self._defined(written, angles, before, last_line)
        return Use(self._definitions[name, angles], ())

    def _defined(
        self, gate: syntax.GateDefinition, angles: Sequence[float], before: int, last_line: int
    ) -> Definition:
        qubits = {name: Register("qubit", number, None) for number, name in enumerate(gate.qubits)}
        if len(qubits) < len(gate.qubits):
            raise Fault(f"{gate.name} gives two of its qubits one name.")
        scope = Scope(self._top.constants, dict(zip(gate.parameters, map(Variable, angles), strict=True)))
        body = self._body(gate.body or [], Context(self._version, qubits, scope), before, last_line)
        for line, node in body:
            if isinstance(node, Loop) or (isinstance(node, Step) and node.name == RESET):
                raise Fault("a definition holds only gates.", line)
        return Definition(gate.name, len(qubits), body, last_line)

    def _declare(self, declaration: syntax.Declaration, line: int) -> None:
        name, kind = declaration.name, declaration.type.name
        evaluator, constants = self._top.evaluator, self._top.constants
        self._require_new(name)
        if kind not in self._declared:
            value = None if declaration.value is None else evaluator.value(declaration.value, constants)
            constants.declare(name, evaluator.variable(declaration.type, value, constants))
            return
        if kind == "bit" and self._declared[kind]:
            raise Fault("this is a second bit register, and results can be decoded from only one.")
        size = None if declaration.type.size is None else evaluator.integer(declaration.type.size, constants)
        if size is not None and size < 1:
            raise Fault(f"a register cannot have the size {size}.")
        self._registers[name] = Register(kind, self._declared[kind], size)
        self._declared[kind] += size or 1
        self._declared_on[kind] = line

    def _require_new(self, name: str) -> None:
        if any(name in names for names in (self._gates, self._written, self._registers)):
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
