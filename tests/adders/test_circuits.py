"""The adders, the start state, and whole programs on other people's simulators."""

import math

import numpy as np
import pytest
from qiskit import transpile
from qiskit.providers.fake_provider import GenericBackendV2

import qasmshadow
from qasmshadow import Limits
from qasmshadow.formats.qiskit_circuit import qiskit_circuit
from qasmshadow.formats.results.counts import count_outcomes
from qasmshadow.formats.targets import TARGETS, with_entangler
from qasmshadow.ir.statevector import state_of
from qasmshadow.ir.walk import inlined, placed
from qasmshadow.manifest.read import read_manifest
from qasmshadow.methods.pointers.circuits.adder import adder, temporary_ands
from qasmshadow.methods.pointers.circuits.batches import qubits_with
from qasmshadow.methods.pointers.circuits.binomial_state import counter_start
from qasmshadow.methods.pointers.fourier import CounterPointer
from qasmshadow.simulators.aer import aer_counts, load_in_qiskit
from tests.adders.cases import ghz, mixed_case, paulis, small_case
from tests.helpers.consumers import CONSUMERS, exact_law_in_qiskit

SHOTS = 400


def compiled(case, target="qasm3", layout=None, batch=2):
    return case.compile(target, layout, coupling="adder", copy_batch=batch)


def on_aer(circuit, artifact):
    return count_outcomes(aer_counts(circuit, SHOTS, 1), artifact.manifest, "right", "Aer's counts")


@pytest.mark.parametrize(("flags", "bits"), [(1, 1), (1, 5), (2, 2), (3, 4), (4, 2), (7, 5), (10, 6)])
def test_an_adder_adds_on_every_input_and_keeps_the_promises_of_its_ands(flags, bits):
    block, inputs = adder(flags, bits), np.arange(1 << flags + bits)
    wires = [inputs >> qubit & 1 for qubit in range(block.qubits)]
    for step in block.body:
        *controls, target = step.qubits
        assert target >= flags
        assert step.name != "and" or not wires[target].any()
        wires[target] = wires[target] ^ math.prod(wires[qubit] for qubit in controls)
        assert step.name != "unand" or not wires[target].any()
    total = sum(wire << place for place, wire in enumerate(wires[flags:]))
    assert (total == ((inputs >> flags) + sum(wires[:flags])) % (1 << bits)).all()
    assert sum(step.name == "and" for step in block.body) == temporary_ands(flags, bits)


@pytest.mark.parametrize(
    ("qubits", "width"),
    [(2, 3), (3, 2), (4, 300), (7, 16), (8, 17), (9, 40), (11, 64), (11, 1860), (12, 9000)],
)
def test_the_start_is_as_near_the_binomial_state_as_the_certificate_assumes(qubits, width):
    gates = inlined(counter_start(qubits, width).body)
    made = state_of(placed(gates, range(qubits)[::-1]), qubits)
    ideal, amplitude = np.zeros(1 << qubits), 1.0
    for x in range(width + 1):
        for value in {x, -x}:
            ideal[value % len(ideal)] += amplitude
        amplitude *= (width - x) / (width + x + 1)
    ideal /= np.linalg.norm(ideal)
    allowed = max(CounterPointer(1, qubits, width).start_error, 1e-14)
    assert np.linalg.norm(made - ideal * np.vdot(ideal, made)) < allowed
    assert sum(step.angle is not None for step in gates) < 100


@pytest.mark.parametrize("batch", [1, 2, 3])
def test_a_static_program_has_exactly_the_joint_distribution_with_any_batch(batch):
    artifact = compiled(small_case(), "qasm2", "static", batch)
    assert np.abs(exact_law_in_qiskit(artifact) - small_case().law).max() < 1e-12


@pytest.mark.parametrize(
    ("consumer", "target", "layout", "copies"),
    [
        ("Aer", "qasm3", "read-once", 3),
        ("Aer", "qasm3", "read-once", 4),
        ("QDK", "qasm3-indexed", "sequential", 3),
        ("qirrunner", "qir-looped", "read-once", 4),
        ("qirrunner", "qir-adaptive", "read-once", 3),
    ],
)
def test_small_programs_follow_the_joint_distribution(consumer, target, layout, copies):
    case = small_case(copies)
    assert case.explains(CONSUMERS[consumer](compiled(case, target, layout), SHOTS))


def test_effects_that_are_no_projectors_are_counted_too():
    assert mixed_case().explains(CONSUMERS["QDK"](compiled(mixed_case()), SHOTS))


def test_the_simulation_notices_an_uncomputation_without_its_correction():
    artifact = compiled(small_case())
    text = "\n".join(line for line in artifact.text().split("\n") if not line.strip().startswith("if "))
    assert not small_case().explains(on_aer(load_in_qiskit(text, "qasm3"), artifact))


@pytest.mark.parametrize("copies", [3, 4])
def test_the_distribution_survives_qiskits_level_3(copies):
    artifact = compiled(small_case(copies))
    backend = GenericBackendV2(artifact.counts.qubits, control_flow=True, noise_info=False, seed=1)
    circuit = transpile(
        load_in_qiskit(artifact.text(), "qasm3"), backend, optimization_level=3, seed_transpiler=1
    )
    assert "ccx" not in circuit.count_ops()
    assert small_case(copies).explains(on_aer(circuit, artifact))


def test_a_qiskit_circuit_keeps_the_feed_forward():
    artifact = compiled(small_case())
    assert small_case().explains(on_aer(qiskit_circuit(artifact.program), artifact))


@pytest.mark.parametrize("target", TARGETS)
def test_ands_are_uncomputed_by_measurement_where_the_target_has_feed_forward(target):
    counts = compiled(small_case(), target).counts
    measures = target in ("qasm3", "qasm3-indexed", "qasm3-flat", "qir-adaptive", "qir-looped")
    ands = sum(temporary_ands(flags, bits) for flags in (2, 1) for bits in (2, 3))
    if target != "braket":
        assert counts.measurements == 5 + ands * measures
    if target.startswith("qasm") or target == "braket":
        assert counts.by_gate["ccx"] == ands * (1 if measures else 2)


def test_static_programs_and_faulty_measurements_get_no_feed_forward():
    assert "if (" in qasmshadow.compile(paulis(2)).text() and not qasmshadow.compile(paulis(2)).notes
    assert "if (" not in qasmshadow.compile(paulis(2, layout="static")).text()
    assert "if (" not in qasmshadow.compile(paulis(2, readout_error={"p01": 1e-7, "p10": 1e-7})).text()


def test_one_entangler_leaves_no_toffoli_gate():
    counts = compiled(small_case(), with_entangler(TARGETS["qasm3"], "cx")).counts
    assert not {"ccx", "cz"} & counts.by_gate.keys()


def test_quantinuum_accepts_the_branches():
    qircheck = pytest.importorskip("quantinuum_qircheck").qircheck
    assert qircheck(compiled(small_case(), "qir-adaptive").text()) is None


@pytest.mark.parametrize("target", ["qasm3", "qasm3-indexed", "braket", "qir-looped"])
def test_looped_text_does_not_grow_with_the_copies(target):
    fixed = {"copy_batch": 8, "pointer": {"qubits": 34, "width": 50}}
    few, many = (qasmshadow.compile(paulis(2, copies=n, **fixed), target=target) for n in (1003, 10**9 + 3))
    # Six more digits in the header, and in the loop's bound.
    assert many.size - few.size == 12


@pytest.mark.parametrize("layout", ["read-once", "sequential", "static"])
def test_the_planner_knows_the_qubits_of_a_batch(layout):
    case = mixed_case()
    assert qubits_with(case.measurement, layout, 2) == compiled(case, layout=layout).counts.qubits


def test_the_default_batch_shrinks_to_fit_and_is_recorded(tmp_path):
    free, tight = (qasmshadow.compile(ghz(), limits=Limits(max_qubits=most)) for most in (None, 70))
    assert tight.counts.qubits <= 70 < free.counts.qubits
    assert 1 < tight.manifest.style.copy_batch < free.manifest.style.copy_batch
    assert tight.manifest.design.stored == free.manifest.design.stored
    tight.write(tmp_path / "out.qasm")
    style = read_manifest(tmp_path / "out.qasm").style
    assert style == tight.manifest.style


def test_a_batch_beyond_the_copies_takes_them_all_and_a_huge_one_is_refused():
    sizes = {"pointer": {"width": 2}, "copy_batch": 10**6}
    assert qasmshadow.compile(paulis(2, copies=5, **sizes)).manifest.style.copy_batch == 5
    with pytest.raises(qasmshadow.InputError, match="copy_batch: found 1,000,000"):
        qasmshadow.compile(paulis(2, copies=10**7, **sizes))
