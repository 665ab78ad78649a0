"""Random IR for property tests, and Qiskit's opinion of what it does."""

from collections import defaultdict

import numpy as np
from hypothesis import strategies as st
from qiskit import QuantumCircuit

from qasmshadow.ir.gates import GATES
from qasmshadow.ir.index import counter
from qasmshadow.ir.nodes import Block, Call, Gate, Measure, Program, Register, Repeat
from qasmshadow.ir.statevector import evolve
from qasmshadow.ir.walk import expanded, gate, inlined, placed

# Few distinct angles make gates cancel and merge often.
ANGLES = st.sampled_from([0.3, -0.3, 1.7, -2.9, 7.0, 1e-9, 0.0])


@st.composite
def gates(draw, qubits):
    name = draw(st.sampled_from([name for name, kind in GATES.items() if kind.qubits <= qubits]))
    operands = draw(st.permutations(range(qubits)))[: GATES[name].qubits]
    return Gate(name, tuple(operands), draw(ANGLES) if GATES[name].is_rotation else None)


def circuits(qubits, max_size=25):
    return st.lists(gates(qubits), min_size=1, max_size=max_size).map(tuple)


@st.composite
def programs(draw):
    """Unitary programs on registers of 2 and 4 qubits, with nested blocks and nested, strided repeats."""
    inner = Block("inner", 2, draw(circuits(2, 4)))
    outer = Block("outer", 2, (*draw(circuits(2, 2)), Call(inner, (1, 0))))

    def address(start, size, counts):
        name = draw(st.sampled_from([None, *counts]))
        reach = counts[name] - 1 if name else 0
        stride = draw(st.integers(0, (size - 1) // reach if reach else 1))
        offset = start + draw(st.integers(0, size - 1 - stride * reach))
        return offset + counter(name) * stride if name else offset

    def operation(counts):
        if len(counts) < 2 and draw(st.booleans()):
            name, count = "ik"[len(counts)], draw(st.integers(1, 4))
            return Repeat(name, count, body({**counts, name: count}, 2))
        operands = draw(st.permutations([address(0, 2, counts), address(2, 4, counts)]))
        step = draw(st.sampled_from([inner, outer]) | gates(2))
        if isinstance(step, Block):
            return Call(step, tuple(operands))
        return Gate(step.name, tuple(operands[: len(step.qubits)]), step.angle)

    def body(counts, most):
        return tuple(operation(counts) for _ in range(draw(st.integers(1, most))))

    return Program((Register("left", 0, 2), Register("right", 2, 4)), 1, body({}, 4))


def one_block(circuit, qubits):
    call = Call(Block("only", qubits, tuple(circuit)), tuple(range(qubits)))
    return Program((Register("q", 0, qubits),), 1, (call,))


def written_out(program):
    return list(expanded(inlined(program.body)))


def in_qiskit(program):
    circuit = QuantumCircuit(program.qubits, program.bits)
    for leaf in written_out(program):
        if isinstance(leaf, Gate):
            getattr(circuit, leaf.name)(*([] if leaf.angle is None else [leaf.angle]), *leaf.qubits)
        elif isinstance(leaf, Measure):
            circuit.measure(leaf.qubit, leaf.bit)
        else:
            circuit.reset(leaf.qubit)
    return circuit


def exact_bit_law(program):
    """The chance of each number in the bits, also with resets. Each number so far holds an ensemble."""
    steps = list(expanded(inlined(program.body)))
    used = sorted({qubit for step in steps for qubit in step.qubits})
    size = 2 ** len(used)
    branches = {0: np.eye(size, 1, dtype=complex)}
    for step in placed(steps, {qubit: number for number, qubit in enumerate(used)}):
        if isinstance(step, Gate):
            branches = {bits: evolve(vectors, [step]) for bits, vectors in branches.items()}
            continue
        is_one = (np.arange(size) >> len(used) - 1 - step.qubit & 1)[:, None]
        split = defaultdict(list)
        for bits, vectors in branches.items():
            split[bits].append(vectors * (1 - is_one))
            if isinstance(step, Measure):
                split[bits | 1 << step.bit].append(vectors * is_one)
            else:
                split[bits].append(evolve(vectors * is_one, [gate("x", step.qubit)]))
        branches = {bits: _compressed(np.hstack(parts)) for bits, parts in split.items()}
    return np.array([np.linalg.norm(branches.get(bits, 0)) ** 2 for bits in range(2**program.bits)])


def _compressed(vectors):
    if vectors.shape[1] < 8:
        return vectors
    left, sizes, _ = np.linalg.svd(vectors, full_matrices=False)
    return (left * sizes)[:, : max(1, np.count_nonzero(sizes > 1e-12))]
