"""The programs of `groups`, as text on other people's simulators, and their manifests."""

import itertools
import json
from dataclasses import replace

import numpy as np
import pytest
from qiskit import QuantumCircuit, qasm3
from qiskit.quantum_info import SparsePauliOp, Statevector, random_clifford
from qiskit_aer import AerSimulator

import qasmshadow
from qasmshadow.methods.clifford.ranges import bit_values, value_range
from qasmshadow.planning.job import Job
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.one_copy import exact_values
from qasmshadow.simulators.model import sample_model
from tests.helpers.command_line import command
from tests.helpers.specs import HEADER, SMALL, TEMPLATES

H2_ENERGY = -1.1372702


def lopsided(qubits):
    circuit = QuantumCircuit(qubits)
    for qubit in range(qubits):
        circuit.u(0.4 + 0.5 * qubit, 0.3 * qubit + 0.2, 0, qubit)
        circuit.cx(qubit, (qubit + 1) % qubits)
    return circuit


def commuting_sum(qubits, terms, seed):
    rng = np.random.default_rng(seed)
    labels = rng.permutation(["".join(letters) for letters in itertools.product("IZ", repeat=qubits)][1:])
    paulis = SparsePauliOp(labels[:terms].tolist()).paulis.evolve(random_clifford(qubits, seed=seed))
    return SparsePauliOp(paulis, rng.normal(size=terms))


def spec_of(state, observables, **keys):
    return {"state": state, "observables": observables, "algorithm": "groups", "epsilon": 0.1, **keys}


def covered(result, truths):
    return all(
        e.low - 1e-9 <= truth <= e.high + 1e-9 for e, truth in zip(result.estimates, truths, strict=True)
    )


def test_h2_runs_on_aer_and_decodes_to_its_energy(tmp_path):
    first = tmp_path / "h2.qasm"
    compiled = command(
        "compile --algorithm groups --shots 40000 --json -o", first, TEMPLATES / "h2.json"
    ).json
    assert sum(program["shots"] for program in compiled["programs"]) == 40_000
    assert command("validate", first).status == 0
    results = []
    for number, program in enumerate(compiled["programs"]):
        circuit = qasm3.load(program["file"]).decompose()
        counts = (
            AerSimulator().run(circuit, shots=program["shots"], seed_simulator=number).result().get_counts()
        )
        results.append(tmp_path / f"{number}.json")
        results[-1].write_text(json.dumps(counts))
    (energy,) = command("decode --json --first-bit right", first, *results).json["estimates"]
    assert energy["low"] <= H2_ENERGY <= energy["high"] < energy["low"] + 0.014


@pytest.mark.parametrize("readout", [None, {"p01": 0.02, "p10": 0.06}])
@pytest.mark.parametrize("grouping", ["commuting", "qubit-wise"])
def test_every_pauli_is_read_with_its_sign_from_the_text(grouping, readout):
    paulis = [pauli for seed in range(2) for pauli in commuting_sum(3, 5, seed).paulis]
    observables = [SparsePauliOp(pauli) for pauli in paulis]
    keys = {"grouping": grouping, **({"readout_error": readout} if readout else {})}
    result = qasmshadow.run(spec_of(lopsided(3), observables, **keys), backend="aer", shots=20_000, seed=1)
    truths = [Statevector(lopsided(3)).expectation_value(one).real for one in observables]
    assert covered(result, truths) and not covered(result, np.negative(truths))
    assert max(e.high - e.low for e in result.estimates) < 0.21


def test_qubit_wise_groups_have_no_two_qubit_gate():
    spec = spec_of({"qasm": HEADER + "qubit[4] q; h q;"}, [commuting_sum(4, 9, 1)])
    assert qasmshadow.compile({**spec, "grouping": "qubit-wise"}).counts.two_qubit_gates == 0
    whole = qasmshadow.compile(spec)
    assert len(whole.programs) == 1 and 0 < whole.counts.two_qubit_gates <= 4


def test_a_readout_error_meets_a_long_pauli_once():
    spec = spec_of(
        {"qasm": "qubit[12] q;"}, ["Z" * 12], first_qubit="left", readout_error={"p01": 0.05, "p10": 0.03}
    )
    found = qasmshadow.plan(spec)
    assert (
        found.copies
        == found.baselines["naive"]
        < qasmshadow.plan({**spec, "grouping": "qubit-wise"}).copies / 4
    )


def test_a_readout_error_that_leaves_no_signal_is_refused():
    keys = {"first_qubit": "left", "readout_error": {"p01": 0.3, "p10": 0.2}}
    spec = spec_of({"qasm": "qubit[1000] q;"}, ["Z" * 1000], **keys)
    assert qasmshadow.compile(spec).counts.measurements == 1
    with pytest.raises(qasmshadow.InputError, match="no signal"):
        qasmshadow.compile({**spec, "grouping": "qubit-wise"})


@pytest.mark.parametrize("layout", ["read-once", "static"])
def test_commuting_effects_that_are_no_paulis_share_a_program(layout):
    bell = np.array([[1, 0, 0, 1], [1, 0, 0, -1], [0, 1, 1, 0]]) / np.sqrt(2)
    matrices = [np.outer(vector, vector) for vector in bell]
    observables = [*({"matrix": one, "qubits": [0, 1]} for one in matrices), "X0 X1", "Y2"]
    spec = spec_of(lopsided(3), observables, layout=layout, first_qubit="left")
    assert len(qasmshadow.plan(spec).shots) == 1
    assert len(qasmshadow.plan({**spec, "grouping": "qubit-wise"}).shots) == 4
    for backend in ("aer", "model"):
        result = qasmshadow.run(spec, backend=backend, shots=5000, seed=1)
        assert covered(result, result.exact) and not covered(result, result.exact[::-1])


@pytest.mark.parametrize("seed", range(5))
def test_a_parts_range_is_that_of_its_spectrum(seed):
    operator = commuting_sum(4, 3 * seed + 2, seed)
    parts = Job.load(spec_of(lopsided(4), [operator])).design.scheme.parts
    levels = np.linalg.eigvalsh(operator.to_matrix())
    assert (parts.lows[0], parts.ranges[0]) == pytest.approx((levels[0], np.ptp(levels)))


@pytest.mark.parametrize("flips", [Flips(), Flips(0.1, 0.1), Flips(0.02, 0.2)])
@pytest.mark.parametrize("bits", [5, 16])
def test_no_outcome_leaves_the_range(bits, flips):
    rng = np.random.default_rng(bits)
    terms = list(zip(rng.integers(1, 2**bits, 30).tolist(), rng.normal(size=30).tolist(), strict=True))
    signs = np.array(bit_values(flips))[np.arange(2**bits)[:, None] >> np.arange(bits) & 1]
    values = sum(weight * signs[:, mask >> np.arange(bits) & 1 == 1].prod(axis=1) for mask, weight in terms)
    low, high = value_range(terms, flips)
    assert low <= values.min() + 1e-9 and values.max() - 1e-9 <= high
    assert bits > 5 or (low, high) == pytest.approx((values.min(), values.max()))


def test_the_readout_error_is_undone_exactly_on_average():
    spec = spec_of(
        lopsided(4), [commuting_sum(4, 9, 2), "X0 Y1 Z3"], readout_error={"p01": 0.03, "p10": 0.11}
    )
    job = Job.load({**spec, "grouping": "qubit-wise"})
    settings, flips = job.design.settings, job.problem.flips
    average = [one.measurement.batches[0].outcomes(one.measurement.state, 1000, flips) for one in settings]
    assert job.design.estimator.estimate(average).centres == pytest.approx(
        exact_values(job.problem), abs=1e-12
    )
    drawn = [sample_model(one.measurement, 10**12, flips, np.random.default_rng(1)) for one in settings]
    assert job.design.estimator.estimate(drawn).centres == pytest.approx(exact_values(job.problem), abs=1e-4)


def swap_two_effects(details):
    first, second = (group["effects"] for group in details["groups"])
    first[0], second[0] = second[0], first[0]


@pytest.mark.parametrize(
    "edit",
    [
        swap_two_effects,
        lambda details: details["groups"][0]["effects"].pop(),
        lambda details: details["groups"][1].update(clifford="h 0"),
        lambda details: details["groups"][1].update(clifford="t 0"),
        lambda details: details["groups"][1].update(clifford="cx 0 99"),
        lambda details: details["groups"][1].update(shots=0),
        lambda details: details.update(fixed_share=1.5),
        lambda details: details.update(bets=[-1]),
    ],
)
def test_stored_groups_that_make_no_sense_are_refused(edit):
    design = Job.load(TEMPLATES / "h2.json", "groups", shots=1000).design
    details = json.loads(json.dumps(design.stored.details))
    stored = replace(design.stored, details=details)
    assert design.method.restore(design.problem, stored).stored == design.stored
    edit(details)
    with pytest.raises(ValueError):
        design.method.restore(design.problem, stored)


def test_a_smaller_set_takes_the_place_of_a_larger_one(tmp_path):
    first = tmp_path / "out.qasm"
    qasmshadow.compile(spec_of(SMALL["state"], ["X0", "Y0", "Z0", "X0 X1"], grouping="qubit-wise"), first)
    (tmp_path / "out.2.qasm").write_text("mine now")
    qasmshadow.compile(spec_of(SMALL["state"], ["X0"]), first)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.2.qasm", "out.qasm", "out.qasm.json"]


def test_a_device_takes_the_copies_that_the_spec_fixes():
    spec = {"state": SMALL["state"], "observables": ["Z0", "X0"], "algorithm": "groups", "copies": 1000}
    assert qasmshadow.compile(spec, device="ionq").quote.shots == 1000


def test_fewer_shots_than_groups_are_drawn_at_random():
    finished = command("run --algorithm groups --shots 1 --seed 1", TEMPLATES / "h2.json")
    assert finished.status == 0 and "1 of the 2 groups" in finished.err
