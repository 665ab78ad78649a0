import math

import pytest
from qiskit.quantum_info import SparsePauliOp

import qasmshadow
from qasmshadow.reports.baselines import baselines
from tests.helpers.specs import TEMPLATES, anticommuting
from tests.helpers.values import problem_of


def on_qubits(qubits, observables):
    return problem_of({"qasm": f"qubit[{qubits}] q;"}, observables)


@pytest.mark.parametrize(("m", "copies"), [(4, 640), (8, 1520), (16, 3520)])
def test_fresh_copies_use_exact_binomial_tails(m, copies):
    found = qasmshadow.plan({**anticommuting(m), "epsilon": 0.2}).baselines
    assert found["naive"] == found["grouping"] == copies


def test_a_commuting_group_costs_what_one_of_its_members_does():
    found = baselines(on_qubits(2, ["Z0", "Z1", "X0 X1", "Y0 Y1"]), 0.2)
    assert (found["naive"], found["grouping"]) == (640, 320)


def shadow_variance(qubits, observables):
    copies = baselines(on_qubits(qubits, observables), 1e-3)["classical_shadows"]
    return (copies / (2 * math.log(2 * len(observables) / 0.05)) - 1) * 1e-6


def test_classical_shadows_take_the_better_ensemble():
    assert shadow_variance(6, ["X0 Y1", "Z2 Z3", "X4 X5"]) == pytest.approx(3**2, rel=1e-4)
    assert shadow_variance(6, ["X0 Y1 Z2 Z3 X4 X5"]) == pytest.approx(2**6 + 1, rel=1e-4)
    # A fidelity's variance after a random Clifford circuit stays below 2 on any number of qubits.
    assert 1.5 < shadow_variance(12, [{"overlap": {"qasm": "qubit[12] q; h q;"}}]) < 2


def test_a_matrix_has_the_shadow_variance_of_its_pauli():
    matrix = SparsePauliOp("XY").to_matrix()
    observables = [{"matrix": matrix, "qubits": pair, "first_qubit": "left"} for pair in ([0, 1], [2, 3])]
    assert shadow_variance(4, observables) == pytest.approx(3**2, rel=1e-4)


def test_the_verdict_names_the_winner():
    assert qasmshadow.plan(TEMPLATES / "h2.json").verdict.startswith("Commuting groups win")
    niche = qasmshadow.plan(TEMPLATES / "povm.json")
    assert niche.copies < min(niche.baselines.values()) and "classical_shadows" in niche.baselines
    assert niche.verdict.startswith("This plan wins")
