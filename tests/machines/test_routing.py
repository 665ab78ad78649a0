"""Routing on the IR: random programs keep their exact law, and lie on edges."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from qasmshadow.formats.targets import TARGETS, Wiring
from qasmshadow.ir.counting import count, dynamic_features
from qasmshadow.ir.gates import GATES
from qasmshadow.ir.index import counter
from qasmshadow.ir.nodes import Gate, Measure, Program, Register, Repeat, Reset
from qasmshadow.ir.walk import gate, leaves
from qasmshadow.machines.machine import Errors, Machine
from qasmshadow.machines.routing import peephole, placement
from qasmshadow.machines.routing.chip import chip_of
from qasmshadow.machines.routing.route import route
from qasmshadow.support.errors import InputError
from tests.helpers.consumers import same_unitary
from tests.helpers.programs import exact_bit_law, in_qiskit


def machine(edges, **more):
    qubits = tuple(sorted({qubit for edge in edges for qubit in edge}))
    return Machine(name="chip", wiring=Wiring(qubits, frozenset(edges)), target=TARGETS["qasm3-flat"], **more)


def line(size, first=0, **more):
    return machine([(qubit, qubit + 1) for qubit in range(first, first + size - 1)], **more)


CHIPS = [
    line(6),
    line(8, first=3, native_zz=True),
    machine([(0, 1), (1, 2), (2, 3), (1, 4), (4, 5), (5, 6), (5, 9)]),
    machine(
        [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5), (5, 7), (20, 21)],
        errors=Errors(
            0.001, 0.01, 0.02, by_edge={(1, 4): 0.1, (0, 1): 0.002}, readout_by_qubit={2: (0.2, 0.1)}
        ),
    ),
]


def scramble(rng, qubits, length, names=tuple(GATES)):
    chosen = [
        rng.choice([name for name in names if GATES[name].qubits <= len(qubits)]) for _ in range(length)
    ]
    return [
        Gate(
            name,
            tuple(rng.sample(qubits, GATES[name].qubits)),
            None if GATES[name].inverse else rng.uniform(-3, 3),
        )
        for name in chosen
    ]


def tilts(rng, qubits):
    return [gate(name, qubit, angle=rng.uniform(0.5, 2.5)) for qubit in qubits for name in ("rx", "rz", "ry")]


def couplings(rng, flags, pointers):
    """Gates on the flags, between turns of the pointers."""
    steps = tilts(rng, flags)
    for _ in range(4):
        steps += scramble(rng, flags, 4, ("cx", "cx", "cz", "h", "rx", "cp"))
        flag = rng.choice(flags)
        for pointer in rng.sample(pointers, rng.randint(1, len(pointers))):
            operands = rng.sample([flag, pointer], 2)
            angle = rng.choice([math.pi, rng.uniform(-2, 2), rng.uniform(-2, 2)])
            steps.append(gate(rng.choice(["cp", "crz", "rzz"]), *operands, angle=angle))
    return steps + scramble(rng, pointers, 1, ("rz", "cp"))


def random_program(kind, seed):
    rng = random.Random(seed)
    qubits = rng.sample(range(6), 6)
    width = rng.randint(1, 4)
    copy, pointers = qubits[:width], qubits[width:]
    resets = [Reset(qubit) for qubit in copy]
    start = tilts(rng, pointers) + scramble(rng, pointers, 6)
    read = [*scramble(rng, pointers, 6), *tilts(rng, pointers)]
    read += [Measure(qubit, bit) for bit, qubit in enumerate(pointers[:3])]
    one_round = couplings(rng, copy, pointers)

    def fresh(first_bit):
        steps = (
            *resets,
            *tilts(rng, copy),
            *scramble(rng, copy, 12),
            Measure(copy[0], first_bit + counter("i")),
        )
        return Repeat("i", 2, steps)

    body = {
        "straight": [*tilts(rng, qubits), *scramble(rng, qubits, 40), *read],
        "measured and reset": [*start, *one_round, Measure(copy[0], 3), *resets, *one_round, *read],
        "read-once": [*start, Repeat("i", 3, (*resets, *one_round)), *read],
        "nested": [*start, Repeat("i", 2, (*resets, Repeat("k", 2, tuple(one_round)))), *read],
        "carried": [*tilts(rng, qubits), *scramble(rng, qubits, 12), Repeat("i", 3, tuple(one_round)), *read],
        "two loops": [*start, Repeat("i", 2, (*resets, *one_round)), *read, fresh(3)],
        "independent": [fresh(0), fresh(2)],
    }[kind]
    return Program((Register("q", 0, 6),), 5, tuple(body))


KINDS = ["straight", "measured and reset", "read-once", "nested", "carried", "two loops", "independent"]


def assert_routed(program, routed, chip):
    for step, _ in leaves(routed.body):
        assert set(step.qubits) <= set(chip.qubits)
        assert len(step.qubits) == 1 or tuple(sorted(step.qubits)) in chip.edges
    assert dynamic_features(routed) <= dynamic_features(program)
    np.testing.assert_allclose(exact_bit_law(routed), exact_bit_law(program), atol=1e-10)


@pytest.mark.parametrize("kind", KINDS)
def test_random_programs_keep_their_law(kind):
    for seed in range(8):
        program, chip = random_program(kind, seed), CHIPS[seed % len(CHIPS)]
        assert_routed(program, route(program, chip, quick=seed != 2), chip)


@pytest.mark.parametrize("kind", ["straight", "read-once", "carried"])
def test_long_stretches_go_through_sabre(kind, monkeypatch):
    monkeypatch.setattr(placement, "LONGEST_SEARCHED", 2)
    for seed, chip in enumerate(CHIPS, 100):
        program = random_program(kind, seed)
        assert_routed(program, route(program, chip, quick=True), chip)


def two_qubit_steps(program):
    return [(step.name, step.qubits) for step, _ in leaves(program.body) if len(step.qubits) == 2]


def entanglers(program):
    by_gate = count(program).by_gate
    return by_gate.get("cx", 0) + by_gate.get("cz", 0) + 2 * by_gate.get("rzz", 0)


def on_qubits(size, *body):
    return Program((Register("q", 0, size),), 1, body)


def test_a_pointer_on_a_line_costs_what_it_does_with_all_pairs_coupled():
    def rounds(copies):
        one_round = (Reset(0), gate("h", 0), *(gate("cp", 0, qubit, angle=0.1) for qubit in range(1, 6)))
        return route(on_qubits(6, Repeat("i", copies, one_round), Measure(1, 0)), line(6), quick=True)

    assert entanglers(rounds(10**9 + 1)) - entanglers(rounds(10**9)) == 2 * 5


def test_turns_commute_and_take_in_the_swaps():
    # Qubit 0 passes four qubits for one more gate each, whatever order its turns are written in.
    turns = [gate("rzz", 0, qubit, angle=0.1) for qubit in (3, 1, 5, 2, 4)]
    chain = [gate("cx", qubit, qubit + 1) for qubit in range(1, 5)]
    program = on_qubits(6, *(gate("h", qubit) for qubit in range(6)), *chain, *turns, Measure(0, 0))
    assert entanglers(route(program, line(6))) <= 4 + 2 * 5 + 4


def test_the_full_search_is_no_worse_than_the_quick_one_and_repeats(monkeypatch):
    program, chip = random_program("straight", 7), CHIPS[2]
    full = route(program, chip)
    assert entanglers(full) <= entanglers(route(program, chip, quick=True))
    placement.place_and_route.cache_clear()
    assert route(program, chip) == full
    monkeypatch.setattr("qasmshadow.machines.routing.route.QUICK_WORK", 0)
    assert entanglers(full) < entanglers(route(program, chip, quick=True))


def test_programs_that_differ_in_pinned_angles_get_the_same_gates_on_the_same_wires():
    def routed(angle):
        pairs = [(0, 1), (0, 1), (0, 2), (1, 3), (0, 3), (2, 3), (1, 2)]
        steps = [step for a, b in pairs for step in (gate("cx", a, b), Gate("ry", (b,), angle, pinned=True))]
        turns = [gate("cp", qubit, 4, angle=0.1) for qubit in range(4)]
        body = route(on_qubits(5, *steps, *turns, Measure(4, 0)), line(5), quick=True).body
        assert [step.angle for step in body if getattr(step, "pinned", False)] == [angle] * len(pairs)
        return [(getattr(step, "name", ""), step.qubits) for step in body]

    assert routed(0.0) == routed(0.3) == routed(math.pi / 2)


@pytest.mark.parametrize("seed", range(12))
def test_runs_on_a_pair_get_shorter_and_keep_their_unitary(seed, monkeypatch):
    rng, clifford = random.Random(seed), seed % 2
    monkeypatch.setattr(peephole, "WIDEST_REWRITTEN", 0 if clifford else 8)
    names = ("cx", "cx", "cz", "h", "s", "x", *(() if clifford else ("rx", "t", "rzz")))
    circuit = [step for _ in range(4) for step in scramble(rng, rng.sample(range(3), 2), 14, names)]
    before, after = on_qubits(3, *circuit), on_qubits(3, *peephole.shorten_runs(circuit, 2))
    assert entanglers(after) < entanglers(before)
    assert same_unitary(in_qiskit(after), in_qiskit(before))
    assert not clifford or all(step.angle in (None, math.pi / 2) for step in after.body)


@pytest.mark.parametrize(
    "between", [gate("rz", 1, angle=1e-15), gate("rzz", 0, 1, angle=1e-15)], ids=["rz", "rzz"]
)
def test_no_run_holds_a_small_angle(between):
    circuit = [gate("cx", 0, 1), between, gate("cx", 0, 1)]
    assert peephole.shorten_runs(circuit, 2) == circuit
    assert peephole.shorten_runs(circuit[::2], 2) == []


@pytest.mark.parametrize("coupled", ["line", "all"])
def test_bad_edges_and_readouts_are_avoided(coupled):
    program = on_qubits(3, gate("h", 0), gate("cx", 0, 1), gate("cx", 1, 2), Measure(2, 0))
    errors = Errors(
        0.0001,
        0.01,
        0.01,
        by_edge={(u, v): 0.2 for u in range(4) for v in range(u + 1, 7)},
        readout_by_qubit={6: (0.3, 0.3), 5: (0.3, 0.3)},
    )
    chip = line(7, errors=errors)
    routed = route(program, chip if coupled == "line" else replace(chip, wiring=Wiring(chip.qubits)))
    assert {qubit for _, qubits in two_qubit_steps(routed) for qubit in qubits} == {4, 5, 6}
    assert routed.body[-1] == Measure(4, 0)


def test_a_machine_without_room_is_refused_with_what_would_fit():
    program = random_program("straight", 0)
    with pytest.raises(InputError, match=r"needs 6 qubits, and chip has 5\."):
        route(program, line(5))
    with pytest.raises(InputError, match=r"needs 6 connected qubits, and chip has 4\."):
        route(program, machine([(0, 1), (1, 2), (3, 4), (4, 5), (5, 6)]))
    huge = on_qubits(10**9, Repeat("i", 10**9, (gate("h", counter("i")),)))
    with pytest.raises(InputError, match="1,000,000,000 qubits"):
        route(huge, line(5))


def test_a_large_machine_is_routed_in_its_best_region_with_few_distances_kept():
    good = dict.fromkeys([(qubit, qubit + 1) for qubit in range(2000, 2040)], 0.001)
    long_line = line(3000, errors=Errors(two_qubit=0.01, by_edge=good))
    program = random_program("straight", 7)
    routed = route(program, long_line, quick=True)
    assert {qubit for leaf, _ in leaves(routed.body) for qubit in leaf.qubits} <= set(range(2000, 2041))
    chip = chip_of(long_line, program.qubits)
    assert len(chip.links) == 512 >= len(chip.distance)
    assert len(chip_of(long_line, 600).links) >= 1200
