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


def shadow_copies(qubits, observables, epsilon=0.01):
    return baselines(on_qubits(qubits, observables), epsilon)["classical_shadows"]


def catoni_variance(qubits, observables):
    return (shadow_copies(qubits, observables, 1e-3) / (2 * math.log(2 * len(observables) / 0.05)) - 1) * 1e-6


def test_shadows_of_paulis_count_the_shots_that_measure_each_in_the_better_ensemble():
    def per_direct_shot(labels):
        found = baselines(on_qubits(6, labels), 0.01)
        return found["classical_shadows"] / found["grouping"]

    assert per_direct_shot(["X0 Y1", "Z2 Z3", "X4 X5"]) == pytest.approx(3**2, rel=1e-3)
    assert per_direct_shot(["X0 Y1 Z2 Z3 X4 X5"]) == pytest.approx(2**6 + 1, rel=1e-3)


def test_a_fidelitys_shadow_variance_stays_below_two_on_any_number_of_qubits():
    assert 1.5 < catoni_variance(12, [{"overlap": {"qasm": "qubit[12] q; h q;"}}]) < 2


def test_a_matrix_has_the_shadow_variance_of_its_pauli():
    matrix = SparsePauliOp("XY").to_matrix()
    observables = [{"matrix": matrix, "qubits": pair, "first_qubit": "left"} for pair in ([0, 1], [2, 3])]
    assert catoni_variance(4, observables) == pytest.approx(3**2, rel=1e-4)


def test_shadows_are_given_the_promised_variance():
    # A shot reads each Z with the chance 1/3, which adds 3 − 1 to the variance of each term.
    field = {"terms": {f"Z{qubit}": 1 for qubit in range(12)}}
    assert catoni_variance(12, [field]) == pytest.approx(12**2 + 2 * 12, rel=1e-4)
    assert catoni_variance(12, [{**field, "variance": 1}]) == pytest.approx(1 + 2 * 12, rel=1e-4)


def test_a_one_body_matrix_has_its_own_rivals_also_as_plain_labels():
    labels = [effect.name for effect in on_qubits(6, [{"one_body": "jordan-wigner"}]).effects]
    found = baselines(on_qubits(6, sorted(labels)), 0.01)
    assert found["grouping"] * 66 == found["naive"] * 11
    assert found["fermionic_shadows"] == pytest.approx(found["grouping"], rel=1e-3)
    assert "fermionic_shadows" not in qasmshadow.plan({**anticommuting(16), "epsilon": 0.2}).baselines


def test_the_heavy_diagonal_of_a_one_body_matrix_takes_one_round():
    spec = {"state": {"qasm": "qubit[6] q;"}, "observables": [{"one_body": "jordan-wigner"}], "epsilon": 0.02}
    *others, diagonal = sorted(qasmshadow.plan(spec, algorithm="groups").shots)
    assert len(others) == 10 and max(others) < 0.75 * diagonal


def test_the_grouping_baseline_is_the_plan_of_groups():
    planned = qasmshadow.plan(TEMPLATES / "h2.json", algorithm="groups")
    assert planned.baselines["grouping"] == planned.copies == sum(planned.shots)
    assert qasmshadow.plan(TEMPLATES / "h2.json", algorithm="naive").baselines == planned.baselines


def test_the_verdict_counts_t_gates_beside_copies():
    loser = qasmshadow.plan(TEMPLATES / "h2.json", algorithm="rotation")
    assert loser.single_copy_cost.method == "blocks" and loser.break_even_t_gates is None
    assert "So blocks of terms take fewer T gates in all" in loser.verdict
    niche = qasmshadow.plan(TEMPLATES / "povm.json")
    assert niche.copies < min(niche.baselines.values()) and "classical_shadows" in niche.baselines
    assert f"only if one preparation takes more than {niche.break_even_t_gates:,}" in niche.verdict


def test_the_verdict_says_what_groups_need_on_the_specs_own_state():
    plan = qasmshadow.plan(TEMPLATES / "h2.json", algorithm="compact")
    assert plan.grouping_on_own_state < plan.copies / 3
    assert f"--shots {plan.grouping_on_own_state}" in plan.verdict
    run = qasmshadow.run(TEMPLATES / "h2.json", algorithm="groups", shots=plan.grouping_on_own_state, seed=1)
    assert run.estimates[0].high - run.estimates[0].low == pytest.approx(2 * 0.05, rel=0.2)
