import re
import tracemalloc
from dataclasses import replace

import openqasm3
import pyqir
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qasmshadow.compiler.lowering import lower, render
from qasmshadow.formats import text as text_module
from qasmshadow.formats.symbols import block_names, comment, float_literal
from qasmshadow.formats.targets import TARGETS
from qasmshadow.formats.text import Unrolled, size_bound, stream
from qasmshadow.ir.index import counter
from qasmshadow.ir.nodes import Block
from qasmshadow.ir.walk import inlined
from qasmshadow.simulators.aer import load_in_qiskit
from tests.helpers.consumers import same_unitary
from tests.helpers.programs import in_qiskit, programs, written_out


def printed(program, target):
    row = TARGETS[target]
    return b"".join(stream(render(lower(program, row), row, ["header"], "label"))).decode()


@pytest.mark.parametrize("target", ["qasm3", "qasm3-flat", "qasm2"])
@settings(max_examples=25)
@given(program=programs())
def test_qiskit_reads_back_the_same_unitary(target, program):
    assert same_unitary(load_in_qiskit(printed(program, target), target), in_qiskit(program), 1e-11)


@pytest.mark.parametrize("target", ["qasm3-indexed", "braket"])
@settings(max_examples=15)
@given(program=programs())
def test_other_dialects_parse_and_keep_their_loops(target, program):
    text = printed(program, target)
    assert openqasm3.parse(text).version == "3.0"
    assert not re.search(r"\w\[\d+:", text)


@settings(max_examples=40)
@given(programs())
def test_qir_verifies_and_holds_every_gate_in_order(program):
    assert pyqir.Module.from_ir(pyqir.Context(), printed(program, "qir-looped")).verify() is None
    module = pyqir.Module.from_ir(pyqir.Context(), printed(program, "qir-adaptive"))
    (main,) = filter(pyqir.is_entry_point, module.functions)
    calls = [
        step for block in main.basic_blocks for step in block.instructions if isinstance(step, pyqir.Call)
    ]
    read = [
        [
            argument.value if isinstance(argument, pyqir.FloatConstant) else pyqir.ptr_id(argument)
            for argument in call.args
        ]
        for call in calls
        if "__qis__" in call.callee.name
    ]
    lowered = lower(program, TARGETS["qir-adaptive"])
    expected = written_out(replace(lowered, body=inlined(lowered.body)))
    assert read == [[*([] if step.angle is None else [step.angle]), *step.qubits] for step in expected]


@pytest.mark.parametrize("chunk", [1, 40, 2**20])
@given(n=st.integers(1, 12), k=st.integers(1, 12))
def test_streaming_fills_every_hole_whatever_the_chunk_size(chunk, n, k):
    i, j = counter("i"), counter("j")
    text = [
        Unrolled("i", n, ["{", 3 * i + 95, Unrolled("j", k, [" ", i, ":", j + i * k]), "}\n"]),
        Unrolled("i", n, ["same%d"]),
        Unrolled("i", n, ["<", i, ">"]),
    ]
    expected = "".join(
        f"{{{3 * a + 95}{''.join(f' {a}:{b + a * k}' for b in range(k))}}}\n" for a in range(n)
    )
    expected += "same%d" * n + "".join(f"<{a}>" for a in range(n))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(text_module, "CHUNK_BYTES", chunk)
        assert b"".join(stream(text)).decode() == expected
    assert len(expected) <= size_bound(text) <= 2 * len(expected)


def test_streaming_never_holds_the_whole_text():
    text = [
        Unrolled("i", 50_000, [Unrolled("k", 100, ["gate a[", counter("i"), "], b[", counter("k"), "];\n"])])
    ]
    tracemalloc.start()
    try:
        total = sum(map(len, stream(text)))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < total / 20


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_literals_keep_every_digit_and_have_a_point(value):
    assert float(float_literal(value)) == value
    assert re.fullmatch(r"-?\d+\.\d+(e[-+]\d+)?", float_literal(value))


@given(st.text() | st.text("*/\n\r\u2028\\x"))
def test_any_text_stays_one_comment_line(text):
    line = comment("//", text)
    assert re.fullmatch(r"// [ -~]*\n", line)
    assert "*/" not in line and "/*" not in line


def test_blocks_that_share_a_name_get_their_own():
    names = block_names([Block("start", 1, ()) for _ in range(800)] + [Block("r", 1, ())])
    assert len(set(names.values())) == 801
    assert "qs_r" in names.values()
