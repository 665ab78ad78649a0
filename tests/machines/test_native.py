"""Native gates: the same unitary, the fewest pulses, and every small angle kept."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import qasm3
from qiskit.quantum_info import DensityMatrix, Operator

from qasmshadow.formats.qasm.printer import QASM3, VERBATIM, print_qasm
from qasmshadow.formats.text import stream
from qasmshadow.ir.gates import GATES, NATIVE_GATES
from qasmshadow.ir.nodes import Gate, Measure, Program, Register, Repeat, Reset
from qasmshadow.ir.statevector import matrix_of, unitary_of
from qasmshadow.ir.walk import gate, leaves
from qasmshadow.machines.native.translate import to_native
from tests.helpers.programs import programs, written_out

SETS = {
    "heron": "rz sx x cz",
    "fractional": "rz sx x cz rzz",
    "falcon": "rz sx x cx",
    "eagle": "rz sx x ecr",
    "rigetti": "rx rz cz",
    "any-rx": "rx rz cz",
    "iqm": "prx cz",
    "ionq": "gpi gpi2 rzz",
    "aqt": "prx rz rxx",
    "no-x": "rz sx cz",
    "no-gpi": "gpi2 cz",
    "ry": "ry rz cx cz",
    "h": "h rz cx",
    "u3": "u3 cx",
    "no-rz": "rx ry rxx",
}
ANGLES = st.sampled_from(
    [0.3, -0.3, 1.7, -2.9, 7.0, 1e-9, -3e-7, 0.0, *(k * math.pi / 4 for k in range(-4, 9))]
)


def native(program, name, **options):
    return to_native(program, SETS[name].split(), quarter_turns=name == "rigetti", **options)


def twice(*body, qubits=3):
    """In a repeat, which must be kept exactly: at the end of a program, gates are left out."""
    return Program((Register("q", 0, qubits),), 1, (Repeat("i", 2, body),))


def distance(one, other):
    first, second = (unitary_of(written_out(program), program.qubits) for program in (one, other))
    return np.abs(first * np.exp(1j * np.angle(np.vdot(first, second))) - second).max()


def text_of(program, dialect=QASM3):
    return b"".join(stream(print_qasm(program, dialect, "none", []))).decode()


def steps(program):
    return [leaf for leaf, _ in leaves(program.body) if isinstance(leaf, Gate)]


@st.composite
def circuits(draw, qubits=3):
    names = st.sampled_from([name for name, kind in GATES.items() if kind.qubits <= qubits])
    return [
        Gate(
            name,
            tuple(draw(st.permutations(range(qubits)))[: GATES[name].qubits]),
            draw(ANGLES) if GATES[name].is_rotation else None,
        )
        for name in draw(st.lists(names, min_size=1, max_size=20))
    ]


@settings(max_examples=25, deadline=None, derandomize=True)
@given(circuits())
def test_every_gate_set_keeps_the_unitary_and_the_machines_ranges(circuit):
    for name, gates in SETS.items():
        result = native(twice(*circuit), name, one_way={(0, 1), (2, 1)})
        assert distance(result, twice(*circuit)) < 1e-13, name
        for step in steps(result):
            assert step.name in gates.split()
            assert step.name not in ("cx", "ecr") or step.qubits not in ((1, 0), (1, 2))
            assert step.name not in ("rzz", "rxx") or 0 < step.angle <= math.pi / 2
            assert step.name != "prx" or 0 < step.angle <= math.pi
            assert (name, step.name) != ("rigetti", "rx") or abs(step.angle) in (math.pi / 2, math.pi)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(programs(), st.sampled_from(["heron", "iqm"]))
def test_addresses_that_move_and_meet_keep_the_unitary(program, name):
    program = replace(program, body=(Repeat("outer", 1, program.body),))
    assert distance(native(program, name), program) < 1e-12


def law_with_resets(program):
    state = DensityMatrix.from_label("000")
    for leaf in written_out(program):
        if isinstance(leaf, Reset):
            state = state.reset([leaf.qubit])
        elif isinstance(leaf, Gate):
            state = state.evolve(Operator(matrix_of(leaf)), leaf.qubits[::-1])
    return state.probabilities()


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(circuits(), min_size=4, max_size=4), st.sampled_from(["heron", "iqm", "ionq"]))
def test_what_is_left_out_around_resets_changes_no_outcome(parts, name):
    before, first, second, after = parts
    rounds = Repeat("i", 3, (Reset(0), *first, Reset(1), *second))
    readings = [Measure(qubit, qubit) for qubit in range(3)]
    program = Program((Register("q", 0, 3),), 3, (*before, rounds, *after, *readings))
    assert law_with_resets(native(program, name)) == pytest.approx(law_with_resets(program), abs=1e-12)


@settings(max_examples=100, deadline=None, derandomize=True)
@given(circuits(qubits=1))
def test_a_run_takes_no_more_pulses_than_its_unitary_needs(run):
    run = [step for step in run if not 0 < abs(step.angle or 0) < 1e-5]
    stays = abs(unitary_of(run, 1)[0, 0]) ** 2
    needed = {1: 0, 0.5: 1, 0: 1}.get(round(stays, 12), 2)
    program = Program((Register("q", 0, 1),), 1, (*run, Measure(0, 0)))
    for name in ("heron", "rigetti", "ionq", "iqm", "aqt"):
        pulses = sum(step.name != "rz" for step in steps(native(program, name)))
        assert pulses == (min(needed, 1) if name in ("iqm", "aqt") else needed), name


@pytest.mark.parametrize("name", SETS)
@pytest.mark.parametrize("tiny", [1e-7, 3e-19])
def test_a_tiny_angle_is_written_with_every_digit(name, tiny):
    for small in (gate("rz", 0, angle=tiny), gate("ry", 0, angle=tiny), gate("rzz", 0, 1, angle=tiny)):
        around = [gate("ry", 0, angle=0.7), gate("t", 0), gate("h", 0), gate("s", 1)]
        written = {
            abs(x) for step in steps(native(twice(*around, small, *around), name)) for x in step.parameters
        }
        # Two half turns make a turn about Z by twice the angle between them.
        assert written & {tiny, tiny / 2}


@pytest.mark.parametrize("name", SETS)
def test_pinned_angles_change_nothing_but_angles(name):
    def program(first, second):
        turns = [Gate("ry", (0,), first, pinned=True), Gate("rz", (0,), second, pinned=True)]
        return twice(
            gate("h", 1), *turns, gate("h", 0), gate("cp", 0, 1, angle=0.1), turns[1], gate("cx", 1, 0)
        )

    skeletons = set()
    for angles in [(0.0, 0.0), (math.pi, math.pi / 2), (-math.pi / 2, math.pi), (1e-9, 0.4), (2.0, -1e-8)]:
        result = native(program(*angles), name)
        assert distance(result, program(*angles)) < 1e-13
        skeletons.add(tuple((step.name, step.qubits) for step in steps(result)))
    assert len(skeletons) == 1


@pytest.mark.parametrize("name", [*NATIVE_GATES, "rzz"])
def test_qiskit_reads_each_native_gate_as_we_mean_it(name):
    kind = {**GATES, **NATIVE_GATES}[name]
    step = Gate(name, (0, 1)[: kind.qubits], 0.7 if kind.is_rotation else None, (0.4, 2.1)[: kind.phases])
    read = Operator(qasm3.loads(text_of(Program((Register("q", 0, 2),), 1, (step,))))).reverse_qargs()
    assert read.equiv(unitary_of([step], 2))


ROUNDS = Program(
    (Register("q", 0, 8),),
    1,
    (
        gate("h", 7),
        Repeat("i", 2, (Reset(3), gate("h", 3), gate("rzz", 3, 7, angle=0.25), gate("x", 3))),
        gate("h", 7),
        Measure(7, 0),
    ),
    physical=True,
)


def test_text_for_ibm():
    assert text_of(native(ROUNDS, "fractional")) == (
        'OPENQASM 3.0;\ninclude "stdgates.inc";\n'
        "gate rzz(p0) a0, a1 { cx a0, a1; rz(p0) a1; cx a0, a1; }\n\nbit[1] c;\n\n"
        "rz(π/2) $7;\nsx $7;\nrz(π/2) $7;\n"
        + "reset $3;\nrz(π/2) $3;\nsx $3;\nrzz(0.25) $3, $7;\n" * 2
        + "rz(π/2) $7;\nsx $7;\nc[0] = measure $7;\n"
    ).replace("π/2", repr(math.pi / 2))


def test_text_for_iqm_gives_each_reset_its_own_key():
    lines = text_of(native(ROUNDS, "iqm"), VERBATIM).splitlines()
    assert lines[2:6] == ["bit[1] c;", "", "#pragma braket verbatim", "box {"]
    assert lines[-2:] == ["}", "c[0] = measure $7;"]
    assert [line.strip() for line in lines if "_" in line] == [
        "measure_ff(0) $3;",
        f"cc_prx({math.pi}, 0.0, 0) $3;",
        "measure_ff(1) $3;",
        f"cc_prx({math.pi}, 0.0, 1) $3;",
    ]


def test_couplings_to_one_flag_share_their_hadamards():
    couplings = [gate("cp", 0, pointer, angle=0.1 * pointer) for pointer in (1, 2, 3)]
    pulses = [
        step
        for step in steps(native(twice(gate("h", 0), *couplings, qubits=4), "heron"))
        if step.name == "sx"
    ]
    assert [step.qubits for step in pulses] == [(0,)] * 7
