from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from qiskit.quantum_info import Operator

from qasmshadow.ir.counting import count
from qasmshadow.ir.depth import depth
from qasmshadow.ir.index import bind, counter
from qasmshadow.ir.nodes import Block, Call, Gate, Measure, Program, Register, Repeat
from qasmshadow.ir.statevector import state_of, unitary_of
from qasmshadow.ir.synthesis import fourier_transform, prepare_amplitudes
from qasmshadow.ir.walk import gate, inverse
from tests.helpers.programs import circuits, in_qiskit, one_block, programs, written_out

TWO_QUBITS = (Register("q", 0, 2),)


def test_indices_have_one_form():
    i, k = counter("i"), counter("k")
    assert 2 + 3 * i + k == k + i * 3 + 2
    assert i * 0 + 5 == 5
    assert bind(2 + 3 * i + k, {"i": 4}) == k + 14


@pytest.mark.parametrize(
    "build",
    [
        lambda: gate("cx", 0, 0),
        lambda: gate("h", 0, 1),
        lambda: gate("rx", 0),
        lambda: gate("rx", 0, angle=float("nan")),
        lambda: Block("b", 1, (gate("h", 1),)),
        lambda: Call(Block("b", 2, ()), (0,)),
        lambda: Repeat("i", 0, ()),
        lambda: Program(TWO_QUBITS, 1, (gate("h", 2),)),
        lambda: Program(TWO_QUBITS, 1, (Measure(0, 1),)),
        lambda: Program(TWO_QUBITS, 1, (gate("h", counter("i")),)),
        lambda: Program(TWO_QUBITS, 1, (Repeat("i", 3, (gate("h", counter("i")),)),)),
        lambda: Program(TWO_QUBITS, 1, (Repeat("i", 2, (Repeat("i", 2, ()),)),)),
        lambda: Program((Register("q", 1, 2),), 1, ()),
    ],
)
def test_invalid_nodes_cannot_be_built(build):
    with pytest.raises(ValueError):
        build()


@given(circuits(3))
def test_gates_mean_what_they_mean_in_qiskit(circuit):
    ours = unitary_of(circuit, 3)
    assert np.allclose(
        ours, Operator(in_qiskit(one_block(circuit, 3)).reverse_bits()).data, rtol=0, atol=1e-12
    )
    assert np.allclose(unitary_of(inverse(circuit), 3) @ ours, np.eye(8), rtol=0, atol=1e-12)


@settings(max_examples=60)
@given(programs())
def test_counts_and_depth_agree_with_the_written_out_program(program):
    gates = written_out(program)
    counts = count(program)
    assert counts.by_gate == Counter(step.name for step in gates)
    assert counts.two_qubit_gates == sum(len(step.qubits) == 2 for step in gates)
    true_depth = in_qiskit(program).depth()
    assert true_depth <= depth(program) <= len(gates)
    assert depth(Program(program.registers, 1, tuple(gates))) == true_depth


def test_a_billion_rounds_are_counted_without_expansion():
    n = 10**9
    i, k = counter("i"), counter("k")
    couplings = Repeat("i", n, (Repeat("k", n, (Gate("crz", (i, n + k), -1e-9),)),))
    program = Program((Register("a", 0, n), Register("b", n, n)), 1, (couplings,))
    assert (count(program).gates, count(program).smallest_angle) == (n * n, 1e-9)
    assert depth(program) == 2 * n - 1


@pytest.mark.parametrize("qubits", [1, 2, 3, 5])
def test_amplitudes_are_prepared(qubits):
    rng = np.random.default_rng(qubits)
    amplitudes = (rng.normal(size=2**qubits) + 1j * rng.normal(size=2**qubits)) * (
        np.arange(2**qubits) % 3 < 2
    )
    prepared = state_of(prepare_amplitudes(list(amplitudes), range(qubits)), qubits)
    phase = prepared[0] / amplitudes[0]
    assert np.allclose(prepared, phase * amplitudes, rtol=0, atol=1e-13)


def test_the_fourier_transform_reads_its_input_from_the_low_end():
    reversed_bits = [int(f"{x:03b}"[::-1], 2) for x in range(8)]
    expected = np.exp(2j * np.pi * np.outer(range(8), reversed_bits) / 8) / np.sqrt(8)
    assert np.allclose(unitary_of(fourier_transform(3), 3), expected)
