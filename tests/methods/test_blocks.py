"""Sums that are cut into blocks, and the binomial tails of their pooled copies."""

from functools import reduce

import numpy as np
import pytest
from qiskit.quantum_info import SparsePauliOp, Statevector
from scipy.stats import binom

import qasmshadow
from qasmshadow.methods.naive.trials import fresh_errors, pooled_errors
from qasmshadow.problem.weights import Weights
from qasmshadow.simulators.aer import aer_counts, load_in_qiskit
from qasmshadow.spec.load import load_spec
from qasmshadow.verify.against_spec.check import check_spec
from scripts.workloads import energy

STATE = "qubit[4] q; ry(0.9) q[0]; rx(0.4) q[1]; cx q[0], q[2]; rz(1.1) q[2]; ry(2.1) q[3]; cx q[3], q[1];"
# Two blocks, one of them complex and asymmetric, and a Pauli that another observable shares.
TERMS = {"I": 3, "X0 Y1": 0.8, "Z0": -0.5, "Y0 Z1": 0.6, "Y1": 0.4, "X2 X3": 1, "Y2 Y3": 1, "Z2 Z3": 1}
SPEC = {
    "state": {"qasm": STATE},
    "observables": [{"name": "energy", "terms": TERMS}, {"name": "z", "terms": {"Z0": 0.2}}],
    "epsilon": 0.5,
    "algorithm": "blocks",
}


def exact_energy():
    circuit = load_in_qiskit(f'OPENQASM 3.0; include "stdgates.inc"; {STATE}', "qasm3")
    terms = [
        ("".join(factor[0] for factor in label.split()), [int(factor[1]) for factor in label.split()], weight)
        for label, weight in TERMS.items()
        if label != "I"
    ]
    return 3 + Statevector(circuit).expectation_value(SparsePauliOp.from_sparse_list(terms, 4)).real


@pytest.mark.parametrize(
    ("template", "epsilon", "copies"), [("h2", 0.05, 1_646), ("heisenberg", 0.2, 81_394)]
)
def test_auto_finds_the_matrix_and_the_blocks(template, epsilon, copies):
    plan = qasmshadow.plan(energy(template, epsilon), algorithm="auto")
    assert (plan.algorithm, plan.copies, plan.baselines["blocks"]) == ("blocks", copies, copies)
    # The other baselines are still those of the Paulis.
    assert plan.baselines["naive"] > plan.baselines["grouping"] > 2 * copies


def test_the_blocks_are_the_specs_observables_and_their_text_decodes_on_aer(tmp_path):
    program, manifest = tmp_path / "out.qasm", qasmshadow.compile(SPEC).manifest
    changed = [{"name": "energy", "terms": TERMS | {"X0 Y1": -0.8}}, SPEC["observables"][1]]
    assert check_spec(manifest, load_spec(SPEC)).status == "passed"
    assert check_spec(manifest, load_spec(SPEC | {"observables": changed})).status == "failed"

    artifact = qasmshadow.compile({**SPEC, "copies": 6}, program, target="qasm2")
    assert [effect.pauli is None for effect in artifact.manifest.problem.effects] == [False, True, True]
    counts = aer_counts(load_in_qiskit(program.read_text(), "qasm2"), 500, 1)
    found = qasmshadow.decode(program, counts, first_bit="right")["energy"]
    assert found.low < exact_energy() < found.high < found.low + 0.5


def miss_chance(weights, trials, chances, error):
    """Exactly, over every tuple of counts."""
    counts = [np.arange(count + 1) for count in trials]
    joint = reduce(np.multiply.outer, map(binom.pmf, counts, trials, chances))
    errors = [w * (k / n - p) for w, k, n, p in zip(weights, counts, trials, chances, strict=True)]
    return joint[np.abs(reduce(np.add.outer, errors)) > error].sum()


@pytest.mark.parametrize(
    ("weights", "trials"), [([3, -1], [300, 100]), ([1, 1], [201, 180]), ([2, -1.03, 0.5], [80, 41, 20])]
)
def test_pooled_errors_hold_at_every_probability_and_are_nearly_sharp(weights, trials):
    table = Weights(np.zeros(len(weights), int), np.arange(len(weights)), np.abs(weights), (1, len(weights)))
    (error,) = pooled_errors(table, trials, 0.05)
    assert error < 0.9 * fresh_errors(table, trials, 0.05)[0]
    rng = np.random.default_rng(1)
    points = [*rng.uniform(0.45, 0.55, (15, len(trials))), *rng.uniform(0, 1, (15, len(trials)))]
    assert 0.02 < max(miss_chance(weights, trials, chances, error) for chances in points) <= 0.05


def test_copies_that_weigh_unequally_keep_hoeffdings_bound():
    table = Weights(np.zeros(2, int), np.arange(2), np.ones(2), (1, 2))
    assert pooled_errors(table, [1000, 10], 0.05) == fresh_errors(table, [1000, 10], 0.05)


def test_each_observable_keeps_its_own_epsilon_and_a_readout_error_is_undone():
    observables = [{"name": "energy", "terms": TERMS, "epsilon": 0.02}, "X0"]
    spec = {**SPEC, "observables": observables, "readout_error": {"p01": 0.02, "p10": 0.07}}
    result = qasmshadow.run(spec, seed=1)
    assert result["energy"].value == pytest.approx(exact_energy(), abs=0.02)
    assert 0.039 < result["energy"].high - result["energy"].low <= 0.04


def test_a_block_of_a_wide_state_has_its_exact_value():
    """Its marker is then applied to the density matrix of its own qubits."""
    spec = {**SPEC, "state": {"qasm": STATE.replace("[4]", "[9]") + " h q[4:8];"}, "epsilon": 0.005}
    assert qasmshadow.run(spec, seed=1)["energy"].value == pytest.approx(exact_energy(), abs=0.005)


def test_a_qubit_limit_gives_up_the_ancilla():
    plan = qasmshadow.plan(energy("h2", 0.05), algorithm="blocks", max_qubits=4)
    assert plan.qubits == 4 and plan.certified_epsilon <= 0.05 and plan.copies < plan.baselines["naive"]
