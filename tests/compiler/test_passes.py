import math

import pytest
from hypothesis import given, settings

from qasmshadow.compiler.passes.loops import longer_repeat_inside, unwrap_single_rounds
from qasmshadow.compiler.passes.rebase import rebase
from qasmshadow.compiler.passes.simplify import simplify
from qasmshadow.ir.counting import count
from qasmshadow.ir.gates import ROTATIONS
from qasmshadow.ir.index import counter
from qasmshadow.ir.nodes import Program, Register, Repeat
from qasmshadow.ir.walk import gate
from tests.helpers.consumers import same_unitary
from tests.helpers.programs import circuits, in_qiskit, one_block, programs, written_out


def simplified(*gates):
    return written_out(simplify(one_block(gates, 2)))


@pytest.mark.parametrize(
    "extra", [{"cx"}, {"cz"}, {"rzz"}, {"h", "cz", "cp"}, {"s", "cx", "crz"}], ids=sorted
)
@settings(max_examples=30)
@given(circuit=circuits(3))
def test_rebasing_keeps_the_unitary(extra, circuit):
    program = one_block(circuit, 3)
    lowered = rebase(program, ROTATIONS | extra)
    assert set(count(lowered).by_gate) <= ROTATIONS | extra
    assert all(0 <= step.angle < math.tau for step in written_out(lowered) if step.name == "crz")
    assert same_unitary(in_qiskit(lowered), in_qiskit(program))


@settings(max_examples=250)
@given(circuits(2, 40) | circuits(3, 40))
def test_simplifying_keeps_the_unitary_and_adds_no_gate(circuit):
    program = one_block(circuit, 3)
    assert count(simplify(program)).gates <= len(circuit)
    assert same_unitary(in_qiskit(simplify(program)), in_qiskit(program))


@settings(max_examples=40)
@given(programs())
def test_loop_passes_keep_the_unitary(program):
    reshaped = longer_repeat_inside(unwrap_single_rounds(program))
    assert same_unitary(in_qiskit(reshaped), in_qiskit(program))


@pytest.mark.parametrize(("name", "outer_count"), [("cz", 2), ("cx", 3)])
def test_only_diagonal_repeats_are_swapped(name, outer_count):
    nest = Repeat("i", 3, (Repeat("k", 2, (gate(name, counter("i"), 3 + counter("k")),)),))
    assert longer_repeat_inside(Program((Register("q", 0, 5),), 1, (nest,))).body[0].count == outer_count


def test_neighbours_cancel_and_merge_across_commuting_gates():
    cx = gate("cx", 0, 1)
    assert simplified(gate("h", 0), cx, cx, gate("h", 0)) == []
    assert simplified(gate("cz", 0, 1), gate("t", 1), gate("cz", 1, 0), gate("tdg", 1)) == []
    half = gate("rz", 0, angle=0.25)
    assert simplified(half, cx, half) == [gate("rz", 0, angle=0.5), cx]
    assert simplified(gate("h", 0), half, gate("h", 0)) == [gate("rx", 0, angle=0.25)]


def test_gates_that_do_not_commute_stay():
    gates = [gate("cx", 0, 1), gate("rz", 1, angle=0.5), gate("cx", 0, 1), gate("cx", 1, 0)]
    assert simplified(*gates) == gates


@pytest.mark.parametrize("tiny", [1e-9, 1e-20, 5e-324])
def test_no_small_angle_is_dropped_or_rounded_away(tiny):
    gates = [gate("crz", 0, 1, angle=tiny), gate("rz", 0, angle=1.0), gate("rz", 0, angle=tiny)]
    assert simplified(*gates) == gates
