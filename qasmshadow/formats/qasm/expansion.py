"""Expanding gate calls: definitions, modifiers and broadcasts."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from qasmshadow.formats.qasm import syntax
from qasmshadow.formats.qasm.library import DISPUTED_PHASE, LIBRARY, SETTLED_OPAQUE, BuiltinGate
from qasmshadow.formats.qasm.matrices import power
from qasmshadow.formats.qasm.recorder import RESET
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.qasm.values import Evaluator, Qubits, Scope, Variable
from qasmshadow.ir.steps import Step, controlled, inverted, moved
from qasmshadow.support.text import excerpt


@dataclass(frozen=True, slots=True)
class DefinedGate:
    definition: syntax.GateDefinition
    # What its body's names meant where it was defined, so it can call neither itself nor a later gate.
    callees: dict[str, BuiltinGate | DefinedGate]
    # A lower bound on the work of one call, which lets an exponential one be refused before it starts.
    least_work: int
    has_disputed_phase: bool

    @property
    def parameters(self) -> int:
        return len(self.definition.parameters)

    @property
    def qubits(self) -> int:
        return len(self.definition.qubits)


GateTable = dict[str, BuiltinGate | DefinedGate]
BodyRunner = Callable[[list[syntax.Line], Scope, GateTable], list[Step]]


class Expander:
    def __init__(
        self,
        evaluator: Evaluator,
        constants: Scope,
        run_body: BodyRunner,
        note: Callable[[str], None],
        current_line: Callable[[], int],
    ):
        self.gates: GateTable = dict(LIBRARY)
        self._evaluator = evaluator
        self._constants = constants
        self._run_body = run_body
        self._note = note
        self._current_line = current_line

    def define(self, definition: syntax.GateDefinition) -> None:
        """A file's own definition replaces the built-in gate of that name."""
        if isinstance(self.gates.get(definition.name), DefinedGate):
            raise Fault(f"the gate {excerpt(definition.name)} is defined twice. Rename one of the two.")
        if definition.body is None and definition.name in SETTLED_OPAQUE:
            return
        callees = {
            call.name: _find(call.name, self.gates, line) for line, call in _calls(definition.body or [])
        }
        certain = [
            callees[call.name] for _, call in definition.body or [] if isinstance(call, syntax.GateCall)
        ]
        self.gates[definition.name] = DefinedGate(
            definition,
            callees,
            least_work=min(2**62, sum(1 + getattr(gate, "least_work", 0) for gate in certain)),
            has_disputed_phase=any(_has_disputed_phase(name, gate) for name, gate in callees.items()),
        )

    def expand(
        self, call: syntax.GateCall, scope: Scope, gates: GateTable
    ) -> Iterator[tuple[list[int], list[Step]]]:
        """The qubits and steps of each application: one, or several if the call is broadcast."""
        evaluator = self._evaluator
        gate = _find(call.name, gates)
        if len(call.arguments) != gate.parameters:
            raise Fault(f"{call.name} takes {gate.parameters} parameter(s), but got {len(call.arguments)}.")
        operands = [evaluator.qubits(operand, scope) for operand in call.operands]
        modifiers = [(word, self._amount(word, argument, scope)) for word, argument in call.modifiers]
        controls = sum(int(amount) for word, amount in modifiers if word.endswith("ctrl"))
        expected = controls + gate.qubits
        # Braket writes the qubits that a global phase "acts on".
        if len(operands) != expected and (gate.qubits or len(operands) < expected):
            raise Fault(f"{call.name} acts on {expected} qubit(s) here, but got {len(operands)}.")

        steps = self._steps(gate, call.arguments, scope)
        if modifiers:
            if any(step.name == RESET for step in steps):
                raise Fault(f"{call.name} resets a qubit, and so takes no modifier. Use prepare_state.")
            if (controls or any(amount % 1 for _, amount in modifiers)) and _has_disputed_phase(
                call.name, gates[call.name]
            ):
                self._note(
                    "U, u2 and u3 under a modifier have the global phase that Qiskit and Braket give them, "
                    "which is not that of the OpenQASM 3 specification."
                )
            steps = self._modified(moved(steps, range(controls, expected)), modifiers, controls)
        for qubits in _broadcast(operands, call.name):
            evaluator.spend(len(steps) // 2 + len(qubits) // 4 + 1)
            yield qubits, moved(steps, qubits)

    def _amount(self, word: str, argument: syntax.Expression | None, scope: Scope) -> float:
        if argument is None and word != "pow":
            return 1.0
        if argument is None or word == "inv":
            raise Fault("modifiers are written inv @, pow(k) @, ctrl @ or ctrl(n) @.")
        amount = self._evaluator.real(argument, scope)
        if word != "pow" and (amount < 1 or amount % 1):
            raise Fault(f"{word} needs a whole number of controls, at least 1, not {amount:g}.")
        return amount

    def _steps(
        self, gate: BuiltinGate | DefinedGate, arguments: list[syntax.Expression], caller: Scope
    ) -> list[Step]:
        if isinstance(gate, BuiltinGate):
            return gate.steps(*(self._evaluator.angle(argument, caller) for argument in arguments))
        definition = gate.definition
        if definition.body is None:
            raise Fault(f"the gate {excerpt(definition.name)} is opaque. Give it a definition.")
        self._evaluator.foresee(gate.least_work)
        self._evaluator.spend(gate.parameters // 4)
        scope = Scope(self._constants)
        for name, argument in zip(definition.parameters, arguments, strict=True):
            scope.declare(name, Variable(self._angle_or_fault(argument, caller)))
        for number, name in enumerate(definition.qubits):
            scope.declare(name, Variable(Qubits((number,))))
        return self._run_body(definition.body, scope, gate.callees)

    def _angle_or_fault(self, argument: syntax.Expression, scope: Scope) -> float | Fault:
        """Qiskit exports complex numbers and labels as arguments, to gates that never read them."""
        try:
            return self._evaluator.angle(argument, scope)
        except Fault as fault:
            fault.line = fault.line or self._current_line()
            return fault

    def _modified(self, steps: list[Step], modifiers: list[tuple[str, float]], controls: int) -> list[Step]:
        for word, amount in reversed(modifiers):
            self._evaluator.spend(len(steps) * (1 + controls // 16))
            if word == "inv":
                steps = inverted(steps)
            elif word == "pow":
                steps = power(steps, amount, self._evaluator.spend)
            else:
                added = range(controls - int(amount), controls)
                flips = [Step("x", (qubit,)) for qubit in added if word == "negctrl"]
                steps, controls = [*flips, *controlled(steps, *added), *flips], added.start
        return steps


def _has_disputed_phase(name: str, gate: BuiltinGate | DefinedGate) -> bool:
    return gate.has_disputed_phase if isinstance(gate, DefinedGate) else name in DISPUTED_PHASE


def _find(name: str, gates: GateTable, line: int | None = None) -> BuiltinGate | DefinedGate:
    if name in gates:
        return gates[name]
    nearest = difflib.get_close_matches(name.lower()[:100], gates, n=1)
    hint = f"Did you mean {nearest[0]!r}? If not, define" if nearest else "Define"
    raise Fault(f"unknown gate {excerpt(name)}. {hint} it with 'gate' before this line.", line)


def _calls(body: list[syntax.Line]) -> Iterator[tuple[int, syntax.GateCall]]:
    for line, statement in body:
        if isinstance(statement, syntax.GateCall):
            yield line, statement
        elif isinstance(statement, syntax.For):
            yield from _calls(statement.body)
        elif not isinstance(statement, syntax.Idle | syntax.Reset):
            raise Fault("a gate's body may hold only gates, barriers and loops over them.", line)


def _broadcast(operands: Sequence[Qubits], name: str) -> Iterator[list[int]]:
    sizes = {len(operand.numbers) for operand in operands if operand.is_register}
    if len(sizes) > 1:
        raise Fault(f"{name} is applied to registers of the sizes {sorted(sizes)}, which must be equal.")
    for position in range(min(sizes, default=1)):
        qubits = [operand.numbers[position if operand.is_register else 0] for operand in operands]
        if len(set(qubits)) < len(qubits):
            raise Fault(f"{name} is given the same qubit twice. Its qubits must differ.")
        yield qubits
