"""QIR without loops or functions, in the Base or the Adaptive profile."""

from collections.abc import Iterable, Sequence

from qasmshadow.formats.qir.arguments import Arguments
from qasmshadow.formats.qir.module import (
    Module,
    branch,
    closing,
    constant,
    instruction,
    opening,
    output_block,
)
from qasmshadow.formats.text import Piece, Text, Unrolled
from qasmshadow.ir.index import Index, counter
from qasmshadow.ir.nodes import Call, Conditional, Idle, Measure, Operation, Program, Repeat
from qasmshadow.ir.walk import final_measurements, leaves


def print_flat_qir(
    program: Program,
    profile: str,
    header: Sequence[str],
    label: str,
    major_version: int,
    parameters: Sequence[str] = (),
) -> Text:
    """The text of a lowered program without calls. `label` names its output array."""
    arguments = Arguments(program, parameters)
    module = Module(profile, program.bits, program.bits, capabilities=arguments.capabilities)
    gates, measurements = final_measurements(program.body)
    return [
        *opening(module, header, label),
        arguments.entry_point,
        "  br label %body\n\nbody:\n",
        *_body(gates, arguments),
        "  br label %measurements\n\nmeasurements:\n",
        *_body(measurements, arguments),
        *output_block(module, label),
        closing(module, program, major_version),
    ]


def _body(body: Iterable[Operation], arguments: Arguments, branches: Index = 0) -> list[Piece]:
    """`branches` counts those that come before, and so names the next."""
    text: list[Piece] = []
    for operation in body:
        if isinstance(operation, Call):
            raise ValueError("flat QIR has no functions: inline the program first")
        if isinstance(operation, Repeat):
            each = sum(times for leaf, times in leaves(operation.body) if isinstance(leaf, Conditional))
            one_round = _body(operation.body, arguments, branches + counter(operation.counter) * each)
            text.append(Unrolled(operation.counter, operation.count, one_round))
            branches += operation.count * each
            continue
        if isinstance(operation, Conditional):
            text += branch(operation.bit, branches, _body(operation.body, arguments))
            branches += 1
            continue
        assert not isinstance(operation, Idle), "QIR has no barrier"
        operands = [constant("Qubit", qubit) for qubit in operation.qubits]
        if isinstance(operation, Measure):
            operands.append(constant("Result", operation.bit))
        text += instruction(operation, operands, arguments.angles)
    return text
