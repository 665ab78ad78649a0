"""Running a program's statements, to find the gates that it applies."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from qasmshadow.formats.qasm import syntax
from qasmshadow.formats.qasm.expansion import Expander, GateTable
from qasmshadow.formats.qasm.exports import TROTTER, given_name
from qasmshadow.formats.qasm.expression_parser import ExpressionParser
from qasmshadow.formats.qasm.matrices import pragma_unitary
from qasmshadow.formats.qasm.open_inputs import OpenInputs
from qasmshadow.formats.qasm.recorder import RESET, Recorder
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.qasm.tokens import Tokens
from qasmshadow.formats.qasm.values import Evaluator, Qubits, Scope, Variable
from qasmshadow.ir.steps import Step
from qasmshadow.support.limits import MAX_NESTING, MAX_WORK
from qasmshadow.support.text import excerpt

_UNITARY_PRAGMA = re.compile(r"braket\s+unitary\s*\((.*)\)([^()]*)")


@dataclass(frozen=True, slots=True)
class _Frame:
    scope: Scope
    gates: GateTable
    # Inside a gate's definition, steps gather here; elsewhere they are recorded at once.
    steps: list[Step] | None = None
    # The product of the lengths of the enclosing loops.
    rounds: int = 1


class Interpreter:
    def __init__(self, version: int, inputs: Mapping[str, Any], open_inputs: OpenInputs) -> None:
        self.recorder = Recorder()
        self.evaluator = Evaluator(version, self._note)
        # Each note, with the first line that gave rise to it.
        self.notes: dict[str, int] = {}
        # The keys of `inputs` that the circuit has used.
        self.bound_inputs: list[str] = []
        # Of the gates that are called outside definitions.
        self.gate_names: set[str] = set()
        self._inputs, self._open_inputs = inputs, open_inputs
        self._globals = Scope()
        # The global names that gates may use: all but the qubits.
        self._constants = Scope()
        self._expander = Expander(
            self.evaluator, self._constants, self._gate_body, self._note, lambda: self._line
        )
        self._subroutines: dict[str, syntax.Subroutine] = {}
        self._line = self._depth = 0

    def run(self, program: Iterable[syntax.Line]) -> None:
        self._block(program, _Frame(self._globals, self._expander.gates))

    def _note(self, text: str) -> None:
        self.notes.setdefault(text, self._line)

    def _block(self, body: Iterable[syntax.Line], frame: _Frame) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise Fault(f"definitions and blocks are nested deeper than the limit of {MAX_NESTING}.")
        for line, statement in body:
            self._line = line
            try:
                self.evaluator.spend(1)
                self._statement(statement, frame)
            except Fault as fault:
                if fault.line is None:
                    fault.line, fault.position = line, statement.position
                raise
        self._depth -= 1

    def _inner_block(self, body: list[syntax.Line], frame: _Frame, names: dict[str, Variable]) -> None:
        self.evaluator.spend(1)
        self._block(body, _Frame(Scope(frame.scope, names), frame.gates, frame.steps, frame.rounds))

    def _gate_body(self, body: list[syntax.Line], scope: Scope, gates: GateTable) -> list[Step]:
        steps: list[Step] = []
        line = self._line
        self._block(body, _Frame(scope, gates, steps))
        self._line = line
        return steps

    def _statement(self, statement: syntax.Statement, frame: _Frame) -> None:
        evaluator, scope = self.evaluator, frame.scope
        match statement:
            case syntax.GateCall(name) if name in self._subroutines and frame.steps is None:
                self._call(self._subroutines[name], statement, frame)
            case syntax.GateCall():
                self._gate(statement, frame)
            case syntax.GateDefinition():
                self._expander.define(statement)
            case syntax.Subroutine(name):
                self._subroutines[name] = statement
            case syntax.Declaration():
                self._declare(statement, scope)
            case syntax.Assignment(target, value):
                self._assign(target, evaluator.value(value, scope), scope)
            case syntax.Measurement():
                self._measure(statement, scope)
            case syntax.Reset(qubits) if frame.steps is not None:
                frame.steps.extend(Step(RESET, (qubit,)) for qubit in self._numbers([qubits], scope))
            case syntax.Reset(qubits):
                self.recorder.reset(self._numbers([qubits], scope), self._line)
            case syntax.Idle(operands):
                self._numbers(operands, scope)
            case syntax.If(condition, body, otherwise):
                self._inner_block(body if evaluator.real(condition, scope) else otherwise, frame, {})
            case syntax.While(condition, body):
                while evaluator.real(condition, scope):
                    self._inner_block(body, frame, {})
            case syntax.For():
                self._for(statement, frame)
            case syntax.Pragma(text):
                self._pragma(text, scope)

    def _numbers(self, operands: Sequence[syntax.Expression], scope: Scope) -> list[int]:
        numbers: list[int] = []
        for operand in operands:
            qubits = self.evaluator.qubits(operand, scope).numbers
            self.evaluator.spend(len(qubits) // 16)
            numbers += qubits
        return numbers

    def _gate(self, call: syntax.GateCall, frame: _Frame) -> None:
        if frame.steps is not None and any(
            isinstance(operand, str) and operand[0] == "$" for operand in call.operands
        ):
            raise Fault("a gate's body cannot name a physical qubit. Pass it as an operand.")
        if frame.steps is None:
            self.gate_names.add(call.name)
        if call.name.lstrip("_").startswith(("PauliEvolution", "gate_PauliEvolution")):
            self._note(TROTTER)
        for qubits, steps in self._expander.expand(call, frame.scope, frame.gates):
            if frame.steps is None:
                self.recorder.apply(qubits, steps, self._line)
            else:
                frame.steps.extend(steps)

    def _call(self, subroutine: syntax.Subroutine, call: syntax.GateCall, frame: _Frame) -> None:
        if call.operands or call.modifiers or len(call.arguments) != len(subroutine.parameters):
            raise Fault(f"call {call.name} with {len(subroutine.parameters)} argument(s) in brackets.")
        self.evaluator.spend(len(call.arguments))
        scope = Scope(self._globals)
        for (type_, name), argument in zip(subroutine.parameters, call.arguments, strict=True):
            if type_.name == "qubit":
                qubits, size = self.evaluator.qubits(argument, frame.scope), self.evaluator.size(type_, scope)
                if len(qubits.numbers) != (size or 1):
                    raise Fault(
                        f"{call.name} takes {size or 1} qubit(s) as {name}, not {len(qubits.numbers)}."
                    )
                variable = Variable(Qubits(qubits.numbers, is_register=size is not None))
            else:
                variable = self.evaluator.variable(type_, self.evaluator.value(argument, frame.scope), scope)
            scope.declare(name, variable)
        self._block(subroutine.body, replace(frame, scope=scope))

    def _declare(self, declaration: syntax.Declaration, scope: Scope) -> None:
        evaluator, type_ = self.evaluator, declaration.type
        value = None if declaration.value is None else evaluator.value(declaration.value, scope)
        if type_.name == "qubit":
            size = evaluator.size(type_, scope)
            numbers = self.recorder.allocate(1 if size is None else size)
            variable = Variable(Qubits(numbers, is_register=size is not None))
        elif type_.name == "let":
            if not isinstance(value, Qubits):
                raise Fault(f"the alias {excerpt(declaration.name)} must stand for qubits.")
            variable = Variable(value)
        elif declaration.is_input:
            variable = self._input(declaration, scope)
        else:
            variable = evaluator.variable(type_, 0 if value is None and type_.name == "bit" else value, scope)
        scope.declare(declaration.name, variable)
        if scope is self._globals and not isinstance(variable.value, Qubits):
            self._constants.declare(declaration.name, variable)

    def _input(self, declaration: syntax.Declaration, scope: Scope) -> Variable:
        name, type_ = declaration.name, declaration.type
        key = given_name(name, self._inputs)
        value = None if key is None else self._inputs[key]
        if key is not None:
            self.bound_inputs.append(key)
        opened = self._opened(declaration, value, scope)
        if opened is not None:
            if type_.name not in ("float", "angle"):
                raise Fault(f"the input {name} is of type {type_.name}. Only a float or an angle stays open.")
            return self.evaluator.variable(type_, opened, scope)
        if key is None:
            raise Fault(
                f'the input {name} has no value. Add "inputs": {{"{name}": …}} beside the circuit. One of '
                'the state may also stay open, under the spec\'s "parameters".'
            )
        if isinstance(value, str) and type_.name == "bit" and re.fullmatch("[01]+", value):
            value = int(value, 2)
        if all(isinstance(item, int | float) for item in (value if isinstance(value, list) else [value])):
            variable = self.evaluator.variable(type_, value, scope)
            if type_.name in ("float", "angle") or variable.value == value:
                return variable
        raise Fault(f"the input {name} is {excerpt(value)}, which does not fit its type, {type_.name}.")

    def _opened(self, declaration: syntax.Declaration, value: Any, scope: Scope) -> Any:
        """What the input stands for if it stays open, or some of its elements do. Otherwise None."""
        name, length = declaration.name, declaration.type.length
        if not self._open_inputs.is_wanted:
            return None
        if length is None:
            return self._open_inputs.angle_for(name, value)
        size = self.evaluator.integer(length, scope)
        self.evaluator.spend(size)
        if value is not None and (not isinstance(value, list) or len(value) != size):
            raise Fault(f"the input {name} is {excerpt(value)}, and must be a list of {size} numbers.")
        values = value or [None] * size
        angles = [self._open_inputs.angle_for(f"{name}[{n}]", item) for n, item in enumerate(values)]
        if not any(angles) or (value is None and not all(angles)):
            return None
        return [angle or item for angle, item in zip(angles, values, strict=True)]

    def _assign(self, target: str | syntax.Indexed, value: Any, scope: Scope) -> None:
        name = target if isinstance(target, str) else target.name
        variable = scope.find(name)
        if isinstance(variable.value, Qubits):
            raise Fault(f"{excerpt(name)} is not a variable, and cannot be assigned to.")
        if isinstance(target, str):
            variable.value, variable.measured_at = self.evaluator.converted(value, variable), None
            return
        old = self.evaluator.value(name, scope)
        size = len(old) if isinstance(old, list) else variable.size if isinstance(old, int) else None
        position = self.evaluator.positions(target.indices[0], size, name, scope) if size else None
        if not isinstance(position, int) or len(target.indices) > 1 or not isinstance(value, int | float):
            raise Fault(f"only a number can be assigned, to all of {excerpt(name)} or to one of its places.")
        if isinstance(old, list):
            old[position] = self.evaluator.converted(value, variable)
        else:
            variable.value = self.evaluator.converted(
                old & ~(1 << position) | bool(value) << position, variable
            )

    def _measure(self, measurement: syntax.Measurement, scope: Scope) -> None:
        qubits, target = self._numbers([measurement.qubits], scope), measurement.target
        self.recorder.measure(qubits, self._line)
        if isinstance(target, syntax.Declaration):
            self._declare(target, scope)
        if target is None:
            return
        name = target if isinstance(target, str) else target.name
        variable = scope.find(name)
        variable.measured_at = self._line
        bits: int | Sequence[int] = range(len(qubits))
        if isinstance(target, syntax.Indexed):
            bits = self.evaluator.positions(target.indices[0], max(variable.size or 1, 1), name, scope)
        self.recorder.readouts[name].update(
            zip([bits] if isinstance(bits, int) else bits, qubits, strict=False)
        )

    def _for(self, loop: syntax.For, frame: _Frame) -> None:
        if isinstance(loop.values, syntax.Span):
            values: Any = self.evaluator.span(loop.values, frame.scope)
            count = (values[-1] - values[0]) // values.step + 1 if values else 0
        elif isinstance(values := self.evaluator.value(loop.values, frame.scope), list):
            count = len(values)
        else:
            raise Fault("a loop runs over a range [first:last], a set {…} or an array.")
        self.evaluator.foresee(count)
        # Inner loops often shrink from round to round, so only a far larger product is refused ahead.
        if frame.rounds * count > 100 * MAX_WORK:
            self.evaluator.foresee(frame.rounds * count)
        inner = replace(frame, rounds=frame.rounds * count)
        for value in values:
            variable = (
                self.evaluator.variable(loop.type, value, frame.scope) if loop.type else Variable(value)
            )
            self._inner_block(loop.body, inner, {loop.name: variable})

    def _pragma(self, text: str, scope: Scope) -> None:
        if unitary := _UNITARY_PRAGMA.fullmatch(text):
            qubits = self._numbers(_operands_in(unitary[2]), scope)
            if not qubits or len(set(qubits)) < len(qubits):
                raise Fault("a unitary needs one or more different qubits after its matrix.")
            self.recorder.apply(qubits, pragma_unitary(unitary[1], qubits, self.evaluator.spend), self._line)
        elif re.match(r"braket\s+(noise|unitary)", text):
            raise Fault(
                f"the pragma {excerpt(text)} is not a gate. For a noisy state, give its density_matrix."
            )
        elif not re.match(r"braket\s+(result|verbatim)", text):
            self._note(f"the pragma {excerpt(text)} was ignored.")


def _operands_in(text: str) -> list[str | syntax.Indexed]:
    try:
        parser = ExpressionParser(Tokens(text), version=3)
        return parser.tokens.separated(parser.operand, "")
    except Fault as fault:
        # Its place is one in this fragment, and not in the file.
        raise Fault(str(fault)) from None
