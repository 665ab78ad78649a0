"""From OpenQASM text to a circuit in the IR's gate set."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from qasmshadow.formats.qasm import exports
from qasmshadow.formats.qasm.interpreter import Interpreter
from qasmshadow.formats.qasm.open_inputs import OpenInputs
from qasmshadow.formats.qasm.parser import Parser
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.angles import Point
from qasmshadow.ir.binding import guessed_at
from qasmshadow.ir.nodes import Circuit
from qasmshadow.support.carets import caret, caret_at
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt, plain_lines


@dataclass(frozen=True, eq=False)
class UserCircuit:
    """A circuit that a user wrote, as gates on qubits numbered in order of declaration."""

    qubits: int
    gates: Circuit
    notes: tuple[str, ...] = ()
    # The line at which a qubit is reset before its first gate. Harmless only where it starts in |0⟩.
    resets: Mapping[int, int] = field(default_factory=dict)
    # Whether it names physical qubits such as $3, and so does not say how many the device has.
    is_physical: bool = False
    # Why the user's qubit numbers may not be these, if the file shows a reason.
    renumbering: str | None = None
    # The inputs that stay open, and their planning guess if the spec has a value for each.
    parameters: tuple[str, ...] = ()
    guess: Point | None = None


def read_circuit(
    text: str, place: str, inputs: Mapping[str, Any], open_inputs: OpenInputs | None = None
) -> UserCircuit:
    """Read OpenQASM 2 or 3, with values for its `input` declarations but those that stay open."""
    open_inputs = open_inputs or OpenInputs()
    text = exports.without_inverted_readout(plain_lines(text))
    inputs = exports.with_vectors_spread(inputs, text)
    try:
        parser = Parser(text)
        interpreter = Interpreter(parser.version, inputs, open_inputs)
        interpreter.run(parser.statements())
        _complete(interpreter, inputs)
        parameters = open_inputs.parameters()
    except Fault as fault:
        if fault.line is None:
            raise InputError(f"{place}: {fault}") from None
        if fault.position is None:
            shown = caret(text.split("\n", fault.line)[fault.line - 1])
        else:
            shown = caret_at(text, fault.position)
        raise InputError(f"{place}, line {fault.line}: {fault}{shown}") from None
    recorder = interpreter.recorder
    is_physical = bool(interpreter.evaluator.physical_qubits)
    renumbering = exports.renumbering(text, interpreter.gate_names, is_physical)
    lines = dict(interpreter.notes)
    if recorder.measured:
        for note in filter(
            None, (exports.dropped_measurements(text), exports.measured_order(recorder.readouts))
        ):
            lines[note] = min(recorder.measured.values())
    notes = [f"{place}, line {line}: {note}" for note, line in lines.items()]
    notes += [f"{place}: {renumbering}"] if renumbering else []
    guess = open_inputs.guess if 0 < len(parameters) == len(open_inputs.guess) else None
    gates = guessed_at(tuple(recorder.gates), guess) if guess else tuple(recorder.gates)
    return UserCircuit(
        recorder.width, gates, tuple(notes), recorder.resets, is_physical, renumbering, parameters, guess
    )


def _complete(interpreter: Interpreter, inputs: Mapping[str, Any]) -> None:
    recorder = interpreter.recorder
    if physical := interpreter.evaluator.physical_qubits:
        if recorder.width:
            raise Fault("the circuit has both declared qubits and physical ones such as $0. Use one kind.")
        recorder.allocate(max(physical) + 1)
    if not recorder.width:
        raise Fault("the circuit has no qubits. Declare them, as in 'qubit[2] q;'.")
    for name in inputs:
        if name not in interpreter.bound_inputs:
            declared = ", ".join(interpreter.bound_inputs) or "none"
            raise Fault(
                f'"inputs" gives {excerpt(name)}, which the circuit does not declare. It has: {declared}.'
            )
