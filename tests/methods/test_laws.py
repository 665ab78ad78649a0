"""The emitted text, run in Qiskit, follows the exact joint law in every layout."""

import re

import numpy as np
import pytest
from qiskit.quantum_info import random_density_matrix

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.targets import TARGETS, with_entangler
from qasmshadow.problem.one_copy import exact_values
from qasmshadow.simulators.aer import AER
from tests.helpers.consumers import exact_law_in_qiskit
from tests.helpers.laws import RECORDED, computed_case, law_of, recorded_cases, unequal_cases

# The tests at the end show that this many notice a wrong circuit.
SHOTS = 8_000
CASES = recorded_cases() + unequal_cases()
DYNAMIC = [(case, layout) for case in CASES for layout in case.design.method.layouts if layout != "static"]


def sampled(artifact, text=None):
    return AER.execute((text or artifact.text()).encode(), artifact.manifest, SHOTS, 1)


@pytest.mark.parametrize("case", recorded_cases(), ids=str)
def test_our_joint_law_is_the_recorded_one(case):
    assert np.abs(law_of(case.design) - case.law).max() < 1e-12


@pytest.mark.parametrize("case", CASES, ids=str)
def test_static_programs_have_the_exact_law(case):
    assert np.abs(exact_law_in_qiskit(case.compile("qasm3", "static")) - case.law).max() < 1e-9


@pytest.mark.parametrize("entangler", [None, "cx", "cz"])
@pytest.mark.parametrize("target", ["qasm3-flat", "qasm2"])
@pytest.mark.parametrize("case", unequal_cases(), ids=str)
def test_flat_static_programs_have_the_exact_law(case, target, entangler):
    row = with_entangler(TARGETS[target], entangler) if entangler else target
    assert np.abs(exact_law_in_qiskit(case.compile(row, "static")) - case.law).max() < 1e-9


@pytest.mark.parametrize(("case", "layout"), DYNAMIC, ids=str)
def test_dynamic_programs_follow_the_law(case, layout):
    assert case.explains(sampled(case.compile("qasm3", layout)))


@pytest.mark.parametrize("batch", [2, 3, 7])
def test_batches_of_any_size_follow_the_law(batch):
    case = recorded_cases()[0]
    artifact = case.compile("qasm3", "constant-memory", batch)
    assert artifact.counts.qubits == 4 + min(batch, 3)
    assert case.explains(sampled(artifact))


@pytest.mark.parametrize("copies", [1, 3, 4])
def test_the_sum_register_holds_every_total(copies):
    spec = {"state": {"qasm": "OPENQASM 3; qubit q; U(1.1, 0.4, 0) q;"}, "observables": ["Z0", "X0", "Y0"]}
    case = computed_case("one qubit", spec, "rotation", copies, [{"qubits": 2}] * 3)
    assert case.explains(sampled(case.compile("qasm3", "log-memory")))


@pytest.mark.parametrize(
    "pointer", [{"qubits": 6, "width": 2}, {"qubits": 8, "width": 900}, {"qubits": 10, "width": 700}], ids=str
)
def test_every_route_to_a_counters_start_gives_the_exact_law(pointer):
    spec = {"state": {"qasm": "OPENQASM 3; qubit q; U(1.1, 0.4, 0) q;"}, "observables": ["X0", "Z0"]}
    case = computed_case("wide", spec, "counter", 2, [pointer, {"qubits": 2, "width": 1}])
    assert np.abs(exact_law_in_qiskit(case.compile("qasm3", "static")) - case.law).max() < 1e-9


@pytest.mark.parametrize("layout", ["read-once", "sequential"])
def test_povm_elements_of_a_mixed_state_follow_the_law(layout):
    # On one qubit, scaling would make any element a projector. These have four different eigenvalues.
    rho = random_density_matrix(4, rank=2, seed=1)
    elements = [random_density_matrix(4, seed=seed) for seed in (2, 3)]
    spec = {"state": rho, "observables": [{"matrix": element} for element in elements]}
    case = computed_case("povm", spec, "compact", 2, [{"qubits": 2, "width": 1, "step": 0.9}] * 2)
    assert case.problem.qubits == 4 and case.problem.commutators[0, 1] > 0.1
    assert exact_values(case.problem) == pytest.approx([np.trace(rho.data @ e.data).real for e in elements])
    assert case.explains(sampled(case.compile("qasm3", layout)))


# The tests above must notice a wrong circuit.


@pytest.mark.parametrize("case", recorded_cases(), ids=str)
def test_reversed_effects_are_noticed(case):
    backwards = case.with_problem(effects=case.problem.effects[::-1])
    outcomes = sampled(backwards.compile("qasm3", "read-once"))
    assert not case.explains(Outcomes(outcomes.values[:, ::-1], outcomes.weights))
    assert np.abs(exact_law_in_qiskit(backwards.compile("qasm3", "static")).T - case.law).max() > 1e-3


@pytest.mark.parametrize("case", recorded_cases()[:2], ids=str)
def test_a_sum_that_is_reset_is_noticed(case):
    artifact = case.compile("qasm3", "log-memory")
    text, edits = re.subn(
        r"qs_qft2 total.*\nqs_subtract .*\nqs_spread .*\n", "reset total;\n", artifact.text()
    )
    assert edits == len(RECORDED[0]["spec"]["observables"])
    assert not case.explains(sampled(artifact, text))


@pytest.mark.parametrize("layout", ["read-once", "sequential"])
@pytest.mark.parametrize("case", recorded_cases()[::2], ids=str)
def test_a_missing_marker_is_noticed(case, layout):
    artifact = case.compile("qasm3", layout)
    text, edits = re.subn(r"qs_mark1 cop.*\n", "", artifact.text())
    assert edits == 1
    assert not case.explains(sampled(artifact, text))
