"""Each pass as text in and text out."""

import re
from functools import partial

import openqasm3
import pytest
from openqasm3 import ast

from qasmshadow.compiler.passes.loops import longer_repeat_inside, unwrap_single_rounds
from qasmshadow.compiler.passes.outline import outline_cx
from qasmshadow.compiler.passes.rebase import rebase
from qasmshadow.compiler.passes.scratch import measure_before_reset, measure_remaining_qubits
from qasmshadow.compiler.passes.simplify import simplify
from qasmshadow.formats.qasm.printer import QASM3, print_qasm
from qasmshadow.formats.targets import TARGETS, Wiring
from qasmshadow.formats.text import stream
from qasmshadow.ir.index import counter
from qasmshadow.ir.nodes import Block, Call, Gate, Measure, Program, Register, Repeat, Reset
from qasmshadow.machines.machine import Machine
from qasmshadow.machines.routing.route import route


def parsed(text):
    """The IR of OpenQASM 3 that has only what the IR has: definitions, loops from 0, and one bit register."""
    registers, blocks, names, bits = [], {}, {}, 0

    def value(node):
        match node:
            case ast.IndexedIdentifier(name=name, indices=[[index]]):
                return names[name.name] + value(index)
            case ast.BinaryExpression(op=op, lhs=left, rhs=right):
                return value(left) + value(right) if op.name == "+" else value(left) * value(right)
            case ast.UnaryExpression(expression=inner):
                return -value(inner)
            case ast.Identifier(name=name):
                return names[name] if name in names else counter(name)
        return node.value

    def operation(node):
        match node:
            case ast.ForInLoop(identifier=name, set_declaration=span, block=body):
                return Repeat(name.name, value(span.end) + 1, tuple(map(operation, body)))
            case ast.QuantumReset(qubits=qubit):
                return Reset(value(qubit))
            case ast.QuantumMeasurementStatement(measure=measure, target=bit):
                return Measure(value(measure.qubit), value(bit))
        name, qubits = node.name.name, tuple(map(value, node.qubits))
        return (
            Call(blocks[name], qubits) if name in blocks else Gate(name, qubits, *map(value, node.arguments))
        )

    body = []
    for node in openqasm3.parse(text).statements:
        if isinstance(node, ast.QubitDeclaration):
            names[node.qubit.name] = sum(register.size for register in registers)
            registers.append(Register(node.qubit.name, names[node.qubit.name], value(node.size)))
        elif isinstance(node, ast.ClassicalDeclaration):
            names[node.identifier.name], bits = 0, value(node.type.size)
        elif isinstance(node, ast.QuantumGateDefinition):
            names |= {qubit.name: number for number, qubit in enumerate(node.qubits)}
            steps = tuple(map(operation, node.body))
            blocks[node.name.name] = Block(node.name.name.removeprefix("qs_"), len(node.qubits), steps)
        else:
            body.append(operation(node))
    return Program(tuple(registers), bits, tuple(body))


def printed(program):
    text = b"".join(stream(print_qasm(program, QASM3, "indexed", []))).decode()
    return " ".join(re.sub(r"//.*|OPENQASM.*|include.*", "", text).split())


LINE = Machine(name="line", wiring=Wiring((0, 1, 2), frozenset({(0, 1), (1, 2)})), target=TARGETS["qasm3"])
CASES = {
    "simplify": (
        simplify,
        "gate qs_g a0, a1 { h a0; rz(0.25) a0; h a0; cx a0, a1; rz(0.5) a0; cx a0, a1; rz(1e-20) a0; } "
        "qubit[2] q; bit[1] c; qs_g q[0], q[1];",
        "gate qs_g a0, a1 { rx(0.25) a0; rz(0.5) a0; rz(1.0e-20) a0; } "
        "qubit[2] q; bit[1] c; qs_g q[0], q[1];",
    ),
    "rebase": (
        partial(rebase, gates={"rx", "ry", "rz", "cx"}),
        "qubit[2] q; bit[1] c; cp(0.5) q[0], q[1];",
        "qubit[2] q; bit[1] c; rz(0.25) q[0]; rz(0.25) q[1]; cx q[0], q[1]; rz(-0.25) q[1]; cx q[0], q[1];",
    ),
    "outline_cx": (
        outline_cx,
        "gate qs_g a0, a1 { cx a0, a1; cx a1, a0; } qubit[2] q; bit[1] c; qs_g q[0], q[1];",
        "gate qs_cnot a0, a1 { cx a0, a1; } gate qs_g a0, a1 { qs_cnot a0, a1; qs_cnot a1, a0; } "
        "qubit[2] q; bit[1] c; qs_g q[0], q[1];",
    ),
    "unwrap_single_rounds": (
        unwrap_single_rounds,
        "qubit[3] q; bit[1] c; for int i in [0:0] { for int k in [0:1] { cx q[i], q[k + 1]; } }",
        "qubit[3] q; bit[1] c; for int k in [0:1] { cx q[0], q[k + 1]; }",
    ),
    "longer_repeat_inside": (
        longer_repeat_inside,
        "qubit[5] q; bit[1] c; for int i in [0:2] { for int k in [0:1] { cz q[i], q[k + 3]; } }",
        "qubit[5] q; bit[1] c; for int k in [0:1] { for int i in [0:2] { cz q[i], q[k + 3]; } }",
    ),
    "measure_before_reset": (
        measure_before_reset,
        "qubit[1] q; bit[1] c; reset q[0]; c[0] = measure q[0];",
        "qubit[1] q; bit[2] c; c[1] = measure q[0]; reset q[0]; c[0] = measure q[0];",
    ),
    "measure_remaining_qubits": (
        measure_remaining_qubits,
        "qubit[1] p; qubit[2] q; bit[1] c; c[0] = measure p[0];",
        "qubit[1] p; qubit[2] q; bit[3] c; c[0] = measure p[0]; "
        "for int i in [0:1] { c[i + 1] = measure q[i]; }",
    ),
    "route": (
        partial(route, machine=LINE, quick=True),
        "qubit[3] q; bit[1] c; h q[1]; h q[2]; "
        "for int i in [0:99] { reset q[0]; h q[0]; rzz(0.25) q[0], q[1]; rzz(0.5) q[0], q[2]; } "
        "h q[1]; c[0] = measure q[1];",
        "gate rzz(p0) a0, a1 { cx a0, a1; rz(p0) a1; cx a0, a1; } bit[1] c; h $0; h $2; "
        "for int i in [0:99] { reset $1; h $1; rzz(0.25) $1, $0; rzz(0.5) $1, $2; } "
        "h $0; c[0] = measure $0;",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_text_after_each_pass(name):
    rewrite, before, after = CASES[name]
    assert printed(rewrite(parsed(before))) == after
