"""Shorter circuits: what they save, and that their text keeps the exact law."""

import json
import random
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from qiskit.quantum_info import Clifford, SparsePauliOp

import qasmshadow
from qasmshadow.compiler.compile import compile_design
from qasmshadow.design.style import Style
from qasmshadow.formats.targets import TARGETS, with_entangler
from qasmshadow.ir.counting import count
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import blocks_of
from qasmshadow.methods.pointers.circuits import build, pauli_walk, whole
from qasmshadow.methods.pointers.measurement import Probe
from qasmshadow.simulators.aer import AER
from tests.helpers.consumers import exact_law_in_qiskit
from tests.helpers.laws import computed_case
from tests.helpers.programs import exact_bit_law, in_qiskit, one_block
from tests.helpers.specs import HEADER, TEMPLATES

WITH_CX = with_entangler(TARGETS["qasm3-flat"], "cx")
STATE = {
    "qasm": HEADER + "qubit[3] q; ry(1.1) q[0]; rx(0.4) q[1]; ry(2.3) q[2]; cx q[0], q[1]; rz(0.7) q[1]; "
    "cx q[1], q[2]; rx(0.5) q[2]; rx(0.9) q[0];"
}
OVERLAP = {"overlap": {"qasm": HEADER + "qubit[2] q; ry(0.8) q[0]; cx q[0], q[1];"}, "qubits": [0, 1]}
SEVEN = {"qubits": 7, "width": 5, "step": 0.05}


def random_paulis(rng, number, qubits):
    supports = (sorted(rng.sample(range(qubits), rng.randint(1, qubits))) for _ in range(number))
    return tuple(Pauli(tuple((qubit, rng.choice("XYZZ")) for qubit in support)) for support in supports)


def in_qiskits_terms(pauli, qubits):
    places, letters = zip(*pauli.factors, strict=True)
    return SparsePauliOp.from_sparse_list([("".join(letters), places, 1)], qubits).paulis[0]


@pytest.mark.parametrize("seed", range(24))
def test_a_walk_marks_each_pauli_and_overtakes_only_those_that_commute(seed, monkeypatch):
    rng = random.Random(seed)
    qubits, closed = rng.randint(1, 7), seed % 2 == 1
    monkeypatch.setattr(pauli_walk, "WINDOW", rng.choice([4, 128]))
    monkeypatch.setattr(pauli_walk, "LONGEST_SEARCHED", rng.choice([2, 24]))
    pools = tuple(random_paulis(rng, rng.randint(1, 9), qubits) for _ in range(rng.randint(1, 3)))
    paulis = [in_qiskits_terms(pauli, qubits) for pool in pools for pauli in pool]
    found = pauli_walk.walk.__wrapped__(pools, closed)

    gates = []
    for hop in found.hops:
        gates += hop.gates
        frame = Clifford(in_qiskit(one_block(gates, qubits)))
        assert paulis[hop.number].evolve(frame, frame="s") == -in_qiskits_terms(
            Pauli(((hop.flag, "Z"),)), qubits
        )
    if closed:
        assert Clifford(in_qiskit(one_block([*gates, *found.way_back], qubits))) == Clifford.from_label(
            "I" * qubits
        )
    order = [hop.number for hop in found.hops]
    pool_of = [number for number, pool in enumerate(pools) for _ in pool]
    assert sorted(order) == list(range(len(paulis))) and [pool_of[row] for row in order] == pool_of
    assert all(paulis[first].commutes(paulis[then]) for first, then in combinations(order, 2) if first > then)
    assert found.two_qubit_gates <= sum(2 * (len(pauli.factors) - 1) for pool in pools for pauli in pool)


@pytest.mark.parametrize(
    "observables",
    [
        ["X0 Y1 Z2", "Z0 Z1", "Z1", "Y0 Y1 X2", "X1 Z2"],
        ["X0 Y1", "Y1 Z2", OVERLAP, "Z0 X1 Y2", "X2"],
        [OVERLAP, "X2", "Y2"],
    ],
    ids=["Paulis", "an overlap between", "an overlap that need not be undone"],
)
def test_the_text_has_the_exact_law(observables):
    pointers = [{"qubits": 1 + (number == 1), "width": 1, "step": 0.6} for number in range(len(observables))]
    case = computed_case("short", {"state": STATE, "observables": observables}, "compact", 2, pointers)
    assert np.abs(exact_law_in_qiskit(case.compile("qasm3", "static")) - case.law).max() < 1e-9


def with_spares(algorithm, layout, **pointer):
    spec = {"state": {"qasm": "OPENQASM 3; qubit q; U(1.1, 0.4, 0) q;"}, "observables": ["X0", "Z0"]}
    case = computed_case("spares", spec, algorithm, 5, [{"qubits": 3, **pointer}, {"qubits": 1, **pointer}])
    artifact = case.compile(WITH_CX, layout)
    assert artifact.counts.qubits == case.compile("qasm3", layout).counts.qubits + 1
    return case, artifact


@pytest.mark.parametrize(
    ("algorithm", "pointer"),
    [("compact", {"width": 1, "step": 0.7}), ("rotation", {})],
    ids=["compact", "rotation"],
)
def test_a_pointer_of_differences_has_the_exact_law(algorithm, pointer):
    case, artifact = with_spares(algorithm, "static", **pointer)
    assert np.abs(exact_law_in_qiskit(artifact) - case.law).max() < 1e-9


def test_a_pointer_of_differences_follows_the_law_on_aer_but_not_without_its_spare():
    case, artifact = with_spares("compact", "read-once", width=1, step=0.7)
    text = artifact.text()
    assert case.explains(AER.execute(text.encode(), artifact.manifest, 500, 1))
    without = "".join(line for line in text.splitlines(True) if not line.endswith("spares[0];\n"))
    assert not case.explains(AER.execute(without.encode(), artifact.manifest, 500, 1))


@pytest.mark.parametrize("layout", ["read-once", "sequential"])
@pytest.mark.parametrize("steps", [1, 3])
def test_sums_between_other_probes_keep_their_law(steps, layout, monkeypatch):
    monkeypatch.setattr(whole, "LEAST_SAVING", -100)
    spec = {"state": {"qasm": HEADER + "qubit[2] q; ry(1.1) q[0]; rx(0.4) q[1]; cx q[0], q[1];"}}
    spec["observables"] = ["Y0 Z1", "X0 X1", "Z0", "Z0 Z1", "Y1"]
    plain = computed_case(
        "terms", spec, "compact", 2, [{"qubits": 1, "width": 1, "step": 0.6}] * 5
    ).measurement
    first, *terms, last = plain.probes
    half = [(probe.terms[0][0], scale) for probe, scale in zip(terms, (0.4, -0.7, 0.25), strict=True)]
    summed = Probe(replace(first.pointer, qubits=2), (*half, *half[::-1]), steps)
    measurement = replace(plain, probes=(first, summed, last))
    for spares in (0, 99):
        program = build(measurement, Style(layout, spares_up_to=spares))
        assert np.abs(exact_bit_law(program) - measurement.exact_distribution().T.ravel()).max() < 1e-10


def template(name):
    spec = json.loads(
        (TEMPLATES / f"{name}.json")
        .read_text()
        .replace(f'"{name}.qasm"', json.dumps(str(TEMPLATES / f"{name}.qasm")))
    )
    return {**spec, "algorithm": "compact", "pointer": SEVEN}


@pytest.mark.parametrize(("name", "most"), [("ghz", 58), ("h2", 127)])
def test_the_cx_gates_of_a_further_copy(name, most):
    def written(copies):
        return qasmshadow.compile(
            {**template(name), "copies": copies}, target="qasm3-flat", entangler="cx"
        ).text()

    assert written(11).count("\ncx ") - written(10).count("\ncx ") <= most


def test_spare_qubits_are_taken_only_where_they_pay_and_fit():
    spec = {**template("ghz"), "copies": 10}
    plain = qasmshadow.compile(spec)
    assert plain.counts.qubits == 39
    assert qasmshadow.compile(spec, entangler="cx").counts.qubits == 44
    assert (
        qasmshadow.compile(spec, entangler="cx", limits=qasmshadow.Limits(max_qubits=41)).counts.qubits == 41
    )
    assert qasmshadow.compile({**spec, "copies": 2}, entangler="cx").counts.qubits == 39
    machine = {"name": "ions", "qubits": 42, "gates": ["rz", "sx", "x", "cz"], "dynamic": True}
    assert qasmshadow.compile(spec, device=machine).counts.qubits == 42
    with_rzz = {**machine, "gates": [*machine["gates"], "rzz"]}
    assert qasmshadow.compile(spec, device=with_rzz).counts.qubits == 39
    assert compile_design(plain.manifest.design, TARGETS["qir-adaptive"]).counts.qubits == 39


def test_gates_that_reach_no_measurement_are_left_out():
    state = {"qasm": HEADER + "qubit[4] q; ry(1.1) q[0]; cx q[0], q[1]; cx q[1], q[2]; h q[2]; h q[3];"}
    case = computed_case(
        "cone", {"state": state, "observables": ["X0", "Z0"]}, "rotation", 3, [{"qubits": 1}] * 2
    )
    (program,) = case.design.build(Style("read-once"))
    assert [len(block.body) for block in blocks_of(program.body) if block.name == "prepare"] == [2]
    assert count(program).resets == 3 * 2
    assert np.abs(exact_law_in_qiskit(case.compile("qasm3", "static")) - case.law).max() < 1e-9
