"""Overlapping groups, planning states, the cost of circuits, and groups that are drawn at random."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.quantum_info import Pauli, partial_trace, random_statevector

import qasmshadow
from qasmshadow import InputError
from qasmshadow.design.method import Request
from qasmshadow.ir.statevector import state_of
from qasmshadow.methods.clifford.knowledge import knowledge_of
from qasmshadow.methods.groups.method import GroupsMethod
from qasmshadow.methods.groups.precision import design_for, replanned
from qasmshadow.planning.job import Job
from qasmshadow.problem.guessed_state import guessed_state
from qasmshadow.problem.one_copy import copy_state, exact_values
from qasmshadow.problem.sparse_state import SparseState
from scripts.benchmark_molecules import exact_moments, ground_state, molecule_spec, scatter_on_qiskit
from scripts.coverage_groups import sampled
from tests.helpers.specs import HEADER, ROOT, TEMPLATES

ENERGIES = json.loads((ROOT / "tests/data/molecules/energies.json").read_text())
CHAIN = {f"{letter}{q} {letter}{q + 1}": 1 - 0.2 * q for letter in "XYZ" for q in range(3)} | {
    "Z0": 0.4,
    "Y2": 0.3,
}
STATE = HEADER + "qubit[4] q; x q; ry(1.3) q[0]; cx q[0], q[1]; z q[0]; rx(1.4) q[2]; cx q[2], q[3]; s q[3];"


def chain(**keys):
    spec = {"state": {"qasm": STATE}, "observables": [{"terms": CHAIN}], "epsilon": 1e-4}
    return spec | {"algorithm": "groups", "first_qubit": "right"} | keys


def planned(spec, shots=None, **options):
    job = Job.load(spec, shots=shots)
    return GroupsMethod().plan(job.problem, job.request.with_options(**options))


def average(design):
    state, flips = copy_state(design.problem), design.problem.flips
    batches = (setting.measurement.batches[0] for setting in design.settings)
    return [batch.outcomes(state, n, flips) for batch, n in zip(batches, design.allocation, strict=True)]


def variance(design):
    return design.shots * design.estimator.standard_errors(average(design)) ** 2


@pytest.fixture(scope="module")
def h4():
    return planned(molecule_spec("H4"), 10**6)


def test_h4_needs_under_half_the_shots_of_disjoint_groups(h4):
    energy, shots_times_variance, _ = exact_moments(h4, ground_state(h4.problem))
    assert energy == pytest.approx(ENERGIES["H4"]["exact"], abs=1e-7) and shots_times_variance < 0.45
    assert not h4.notes and len(h4.stored.details["split"]) < 3 * len(h4.scheme.split.weights)


def test_qubit_wise_groups_overlap_too():
    design = planned(molecule_spec("H4") | {"grouping": "qubit-wise"}, 10**7)
    assert design.scheme.two_qubit_gates == 0 and exact_moments(design, ground_state(design.problem))[1] < 2.3


def test_the_text_scatters_on_qiskit_as_its_standard_error_says():
    artifact = qasmshadow.compile(chain(), shots=4000, target="qasm2")
    assert "split" in artifact.manifest.design.stored.details
    values, errors = scatter_on_qiskit(artifact, runs=200)
    assert np.std(values) == pytest.approx(np.mean(errors), rel=0.15)
    assert abs(np.mean(values) - exact_values(artifact.manifest.problem)[0]) < 0.3 * np.mean(errors)


@pytest.mark.parametrize("readout", [None, {"p01": 0.02, "p10": 0.05}])
def test_overlapping_programs_validate_and_keep_their_split_without_the_state(readout, tmp_path):
    spec = chain(readout_error=readout, epsilon=None, copies=20_000)
    design = qasmshadow.compile(spec, tmp_path / "out.ll", shots=20_000, target="qir-looped").manifest.design
    assert design.scheme.split.text
    assert [check.status for check in qasmshadow.validate(tmp_path / "out.ll", spec=spec).checks] == [
        "passed"
    ] * 5
    restored = design.method.restore(replace(design.problem, preparation=()), design.stored)
    assert np.array_equal(restored.scheme.split.weights, design.scheme.split.weights)
    assert restored.estimator.estimate(average(design)).centres == pytest.approx(exact_values(design.problem))
    assert design.expected_standard_errors(design.allocation) ** 2 * 20_000 == pytest.approx(
        variance(design), rel=0.1
    )


def test_a_wrong_planning_state_costs_shots_and_not_truth():
    right, wrong = planned(chain(), 3000), planned(chain(planning_state={"qasm": "qubit[4] q;"}), 3000)
    assert variance(wrong) > 2 * variance(right)
    (truth,), averages, rng = exact_values(wrong.problem), average(wrong), np.random.default_rng(1)
    runs = [wrong.estimator.estimate(sampled(averages, rng)) for _ in range(100)]
    assert sum(found.lows[0] <= truth <= found.highs[0] for found in runs) >= 95


def test_a_planning_state_is_all_that_the_plan_knows():
    guess = {"planning_state": {"qasm": STATE}}
    other = {"qasm": HEADER + "qubit[4] q; h q;"}
    assert planned(chain(**guess), 5000).stored == planned(chain(**guess, state=other), 5000).stored


def test_each_observable_has_its_own_split():
    observables = [
        {"terms": CHAIN},
        {"terms": {"Z0": 0.01, "Z0 Z1": 0.02, "X2 X3": 0.01}},
        {"terms": {"Z0": 0.01}},
    ]
    both = planned(chain(observables=observables), 10**5)
    assert variance(both)[0] < 1.1 * variance(planned(chain(), 10**5))[0]
    assert both.estimator.estimate(average(both)).centres == pytest.approx(exact_values(both.problem))


def test_epsilon_alone_gets_the_split_with_the_narrower_proof():
    job = Job.load(molecule_spec("H4") | {"epsilon": 0.01})
    best, disjoint, *_ = GroupsMethod().alternatives(job.problem, Request(), 0.01)
    assert best.error() <= 0.01 and best.copies < 0.95 * disjoint.copies
    assert (
        f"--shots {best.expected_copies}" in job.design.notes[-1] and best.expected_copies < best.copies / 20
    )
    named = planned(molecule_spec("H4") | {"epsilon": 0.01}, best.expected_copies)
    assert named.expected_error(named.allocation) < 0.0105


def test_fees_gate_errors_and_a_limit_take_circuits_and_gates_away(h4):
    spec = molecule_spec("H4")
    limited = planned(spec | {"max_circuits": 14}, 10**6)
    assert len(limited.settings) <= 14 and exact_moments(limited, ground_state(h4.problem))[1] < 0.6
    assert len(planned(spec, 10**6, circuit_cost=20_000).settings) < len(h4.settings) / 3

    def gates_a_shot(design):
        return np.average([each.two_qubit_gates for each in design.cliffords], weights=design.allocation)

    assert gates_a_shot(planned(spec, 10**6, two_qubit_error=0.05)) < 0.8 * gates_a_shot(h4)
    with pytest.raises(InputError, match="max_circuits: found 3"):
        planned(spec | {"max_circuits": 3})


def test_a_standard_error_gets_the_shots_that_reach_it():
    design = design_for(Job.load(chain()).problem, standard_error=0.01)
    assert 0.0095 < np.sqrt(variance(design) / design.shots) <= 0.01


def test_earlier_outcomes_serve_as_the_planning_state():
    blind = planned(chain(planning_state=np.eye(16) / 16), 20_000)
    later = replanned(blind, sampled(average(blind), np.random.default_rng(1)), 10**5)
    assert later.cliffords == blind.cliffords and variance(later) < 0.9 * variance(blind)
    assert later.estimator.estimate(average(later)).centres == pytest.approx(exact_values(later.problem))


def test_cisd_lies_just_above_the_ground_state_in_any_encoding():
    energies = []
    for encoding in ("jordan-wigner", "bravyi-kitaev"):
        problem = Job.load(molecule_spec("H4") | {"encoding": encoding}).problem
        means = knowledge_of(problem).covariances.means(np.arange(len(problem.effects)))
        energies += list(problem.values_from((1 + means) / 2))
    assert energies[0] == pytest.approx(energies[1]) and 0 < energies[0] - ENERGIES["H4"]["exact"] < 0.002


def test_without_electrons_the_lowest_basis_state_stands_for_hartree_fock():
    spec = json.loads((TEMPLATES / "h2.json").read_text())
    spec |= {"state": {"qasm": "qubit[4] q;"}, "planning_state": "hartree-fock", "algorithm": "groups"}
    assert "at 1 are: 0, 1." in planned(spec, 1000).notes[0]


@pytest.mark.parametrize("mixed", [False, True])
def test_a_planning_state_follows_the_qubits_that_a_copy_holds(mixed):
    state = partial_trace(random_statevector(16, seed=1), [3]) if mixed else random_statevector(8, seed=1)
    spec = chain(state={"qasm": "qubit[3] q;"}, observables=["X0 Y2", "Y2"], planning_state=state)
    means = knowledge_of(Job.load(spec).problem).covariances.means(np.arange(2))
    paulis = map(Pauli, ("YIX", "YII"))
    assert means == pytest.approx([state.expectation_value(pauli).real for pauli in paulis])


def test_a_sparse_simulation_is_the_dense_one_and_goes_past_64_qubits():
    problem = Job.load(chain()).problem
    sparse = SparseState.of_circuit(problem.preparation, 4, 10**6)
    assert sparse.vector() == pytest.approx(state_of(problem.preparation, 4))
    cat = QuantumCircuit(80)
    cat.ry(1.0, 79)
    cat.cx(79, range(79))
    wide = Job.load(chain(state=cat, observables=["X" * 80, "Z0 Z79", "Z70"])).problem
    assert len(guessed_state(wide)[0].bits) == 2
    assert knowledge_of(wide).covariances.means(np.arange(3)) == pytest.approx([np.sin(1), 1, np.cos(1)])


def test_a_state_that_is_too_large_is_not_dropped_in_silence(monkeypatch):
    monkeypatch.setattr("qasmshadow.problem.guessed_state.QUICK_WORK", 2**16)
    spread = {"qasm": HEADER + "qubit[40] q; h q;"}
    assert "too large to plan with" in planned(chain(state=spread), 1000).notes[0]
    monkeypatch.setattr("qasmshadow.methods.clifford.knowledge.fits_state_vector", lambda *_: False)
    monkeypatch.setattr("qasmshadow.methods.clifford.knowledge._NAMED_ENTRIES", 2 * len(CHAIN))
    assert "cut to 2 amplitudes" in planned(chain(planning_state={"qasm": STATE}), 1000).notes[0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"planning_state": "ccsd"}, '"cisd", "hartree-fock"'),
        ({"planning_state": {"qasm": "qubit[5] q;"}}, "planning_state: it has 5"),
        ({"planning_state": "cisd", "observables": [{"overlap": {"qasm": STATE}}]}, "needs a Hamiltonian"),
        ({"max_circuits": 0}, "max_circuits"),
    ],
)
def test_a_bad_key_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        planned(chain(**keys), 1000)


@pytest.mark.parametrize(("shots", "limit"), [(1, None), (2, None), (2000, 2)])
def test_drawn_groups_are_right_on_average_and_their_intervals_cover(shots, limit):
    terms = {"Z0": 1, "X0 X1": 0.6, "Y0 Y1": 0.5, "X0 Z1": -0.4, "Y0": 0.3, "Y0 X1": 0.2}
    spec = chain(observables=[{"terms": terms}], grouping="qubit-wise", max_circuits=limit)
    job, rng, found, errors = Job.load(spec, shots=shots), np.random.default_rng(1), [], []
    (truth,) = exact_values(job.problem)
    for seed in range(60):
        design = GroupsMethod().plan(job.problem, job.request.with_options(seed=seed))
        assert design.shots == shots and len(design.settings) <= 2 and "at random" in design.notes[0]
        found.append(design.estimator.estimate(average(design)))
        assert found[-1].lows[0] <= truth <= found[-1].highs[0]
        errors.append(design.estimator.standard_errors(sampled(average(design), rng))[0])
    values = [each.centres[0] for each in found]
    assert abs(np.mean(values) - truth) < 3 * np.std(values) / np.sqrt(60)
    assert np.std(values) < 1.1 * np.sqrt(np.mean(np.square(errors)))


def test_a_drawn_plan_validates_and_comes_back_from_its_manifest(tmp_path):
    spec = chain(max_circuits=2, epsilon=None, copies=500)
    design = qasmshadow.compile(spec, tmp_path / "out.ll", shots=500, target="qir-looped").manifest.design
    assert qasmshadow.validate(tmp_path / "out.ll", spec=spec).checks[-1].status == "passed"
    restored = design.method.restore(design.problem, design.stored)
    ours, theirs = (each.estimator.estimate(average(design)) for each in (design, restored))
    assert [*ours.lows, *ours.highs] == pytest.approx([*theirs.lows, *theirs.highs])
    assert "random draw" in qasmshadow.run(spec, shots=1, seed=1).estimates[0].rests_on


@pytest.mark.parametrize("mitigation", [["readout"], ["twirl"], "calibrate"])
def test_drawn_groups_are_not_mitigated_as_if_all_were_measured(mitigation):
    with pytest.raises(InputError, match="measure only 2 of the"):
        qasmshadow.run(chain(max_circuits=2, epsilon=None, mitigation=mitigation), shots=5000)


def test_the_page_on_molecules_runs_and_meets_its_epsilon(tmp_path):
    page = (ROOT / "docs/how-to/molecules.md").read_text(encoding="utf-8")
    (tmp_path / "h4.json").write_text(page.split("```json")[1].split("```")[0])
    shutil.copy(ROOT / "tests/data/molecules/H4.fcidump", tmp_path)
    (energy,) = qasmshadow.run(tmp_path / "h4.json", shots=2_000_000, seed=1).estimates
    assert energy.low <= ENERGIES["H4"]["hartree_fock"] <= energy.high <= energy.low + 2 * 0.0016


def test_a_planning_state_leaves_the_work_qubits_of_other_effects_at_zero():
    spec = chain(observables=[{"terms": CHAIN}, {"overlap": {"qasm": STATE}}], planning_state="cisd")
    design = planned(spec, 500)
    assert design.sharing.knows_state and not guessed_state(design.problem)[0].bits[:, 4:].any()
