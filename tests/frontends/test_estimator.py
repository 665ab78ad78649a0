"""`QiskitEstimator` beside Qiskit's exact estimator."""

import gc
import json
import pickle

import numpy as np
import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Parameter, ParameterVector
from qiskit.circuit.library import HGate, PauliEvolutionGate, RealAmplitudes, RYGate, zz_feature_map
from qiskit.primitives import BackendSamplerV2, StatevectorEstimator, StatevectorSampler
from qiskit.providers import JobStatus
from qiskit.quantum_info import SparseObservable, SparsePauliOp, random_clifford, random_unitary
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, ReadoutError

from qasmshadow import InputError, QiskitEstimator, TaskError
from tests.helpers.specs import TEMPLATES
from tests.simulators.backends import Recording

pytestmark = pytest.mark.filterwarnings(
    "ignore:.*has no QubitProperties", "ignore::DeprecationWarning", "ignore:.*CSC"
)

SUM = SparsePauliOp(["ZI", "XX", "YY", "IY", "II"], [0.5, 1, -0.7, 0.3, 2])
H2_ENERGY = -1.13727


def pair():
    angles, circuit = ParameterVector("a", 2), QuantumCircuit(2)
    circuit.ry(angles[0], 0)
    circuit.cx(0, 1)
    circuit.rx(angles[1], 0)
    return circuit


def h2():
    terms = json.loads((TEMPLATES / "h2.json").read_text())["observables"][0]["terms"]
    constant = terms.pop("I")
    listed = [(label[::3], list(map(int, label[1::3])), weight) for label, weight in terms.items()]
    circuit = QuantumCircuit(4)
    circuit.ry(Parameter("theta"), 2)
    circuit.cx(2, [3, 0, 1])
    circuit.x([0, 1])
    return circuit, SparsePauliOp.from_sparse_list([("", [], constant), *listed], 4)


def points(*shape):
    return np.random.default_rng(1).uniform(-3, 3, (*shape, 2))


def assert_agrees(estimator, pubs, precision=0.03):
    results = estimator.run(pubs, precision=precision).result()
    for result, exact in zip(results, StatevectorEstimator().run(pubs).result(), strict=True):
        assert result.data.shape == result.data.evs.shape == result.data.stds.shape == exact.data.evs.shape
        assert result.data.evs == pytest.approx(exact.data.evs, abs=4 * precision)
        assert (result.data.stds <= 1.15 * precision).all()
        assert (result.metadata["low"] <= exact.data.evs + 1e-12).all()
        assert (result.metadata["high"] >= exact.data.evs - 1e-12).all()
    return results


@pytest.mark.parametrize(
    ("observables", "values"),
    [
        (SUM, points()),
        (SUM, points(5)),
        (["ZZ", "XX", SUM], points()),
        ([SUM, "XI", 2 * SUM, "II"], points(4)),
        ([["ZZ"], ["IY"], [SUM]], points(1, 4)),
        ([[["ZZ"]], [["IY"]]], points(2, 3)),
        ([[["ZZ", "XX"]], [["IY", "ZZ"]]], points(2, 3, 1)),
        ({"IY": 2, "II": -1}, {("a[1]", "a[0]"): points(3)}),
        ("II", points(2)),
        (SUM, points(0)),
    ],
)
def test_broadcasting_agrees_with_the_exact_estimator(observables, values):
    assert_agrees(QiskitEstimator(AerSimulator(), seed=1), [(pair(), observables, values)])


def test_projector_labels():
    circuit = QuantumCircuit(10)
    circuit.ry(0.3, range(10))
    circuit.rx(0.9, 1)
    narrow = {"I" * 8 + "r0": 2, "I" * 8 + "Z+": 1}
    equal = SparsePauliOp(["YI", "YZ", "II", "IZ", "ZI", "ZX"], [0.5] * 6).expand(SparsePauliOp("I" * 8))
    (exact,) = StatevectorEstimator().run([(circuit, equal)]).result()
    pub = (circuit, [narrow, SparseObservable("0" * 10)])
    (result,) = QiskitEstimator(AerSimulator(), seed=1).run([pub], precision=0.01).result()
    zeros = np.cos(0.15) ** 18 * (1 + np.cos(0.3) * np.cos(0.9)) / 2
    assert result.data.evs == pytest.approx([float(exact.data.evs), zeros], abs=0.04)


def test_any_gates_and_any_function_of_the_parameters():
    x, y = Parameter("x"), Parameter("y")
    circuit = QuantumCircuit(3)
    circuit.compose(zz_feature_map(2, reps=1).assign_parameters([x, y]), [2, 0], inplace=True)
    circuit.append(RealAmplitudes(2, reps=1).assign_parameters([x.sin(), y * y, 0.3, x / 2]), [1, 2])
    circuit.append(PauliEvolutionGate(SparsePauliOp("XY"), y), [0, 1])
    circuit.append(RYGate(x).control(2, ctrl_state="01", annotated=False), [0, 1, 2])
    circuit.append(HGate().control(1, annotated=True), [2, 0])
    circuit.unitary(random_unitary(4, seed=1), [2, 1])
    circuit.append(random_clifford(2, seed=1), [0, 2])
    circuit.u(x, y, 1, 0)
    circuit.rxx(y, 0, 1)
    circuit.barrier()
    assert_agrees(QiskitEstimator(AerSimulator(), seed=1), [(circuit, [["ZIX"], ["IYI"]], points(3))], 0.01)


@pytest.mark.parametrize("make", [AerSimulator, lambda: StatevectorSampler(seed=3)])
def test_errors_scatter_as_the_standard_errors_say(make):
    pub = (pair(), [[SUM], ["XX"]], np.tile([0.8, -0.5], (300, 1)))
    (result,) = QiskitEstimator(make(), seed=1).run([pub], precision=0.08).result()
    (exact,) = StatevectorEstimator().run([(*pub[:2], [0.8, -0.5])]).result()
    scatter = np.sqrt(((result.data.evs - exact.data.evs) ** 2).mean(axis=1))
    assert scatter == pytest.approx(np.sqrt((result.data.stds**2).mean(axis=1)), rel=0.15)
    assert 0.06 < scatter[0] < 0.09


def test_pubs_with_their_own_precisions_are_one_job_and_are_planned_once():
    backend, circuit = Recording(), pair()
    estimator = QiskitEstimator(backend, seed=1)
    pubs = [(circuit, SUM, points(2), 0.1), (circuit, SUM, points(), 0.02), (circuit, "IZ", points())]
    loose, tight, default = estimator.run(pubs).result()
    assert len(backend.sent) == 1
    assert sum(result.metadata["shots"] for result in (loose, tight, default)) == backend.shots_taken
    assert 0.012 < tight.data.stds < 0.023 and (loose.data.stds > tight.data.stds).all()
    assert default.metadata["target_precision"] == 1 / 64 and default.metadata["shots"] >= 4096
    estimator.run([(pair(), SUM.copy(), points(3))]).result()
    assert estimator._plans.count == 2


def test_what_is_changed_in_place_is_seen():
    estimator, observable = QiskitEstimator(AerSimulator(), seed=1), SparsePauliOp(["IZ", "ZI"])
    circuit = QuantumCircuit(2)
    circuit.ry(0.2, 0)
    assert_agrees(estimator, [(circuit, observable)])
    circuit.x(1)
    assert_agrees(estimator, [(circuit, observable)])
    observable.coeffs[0] = -1
    assert_agrees(estimator, [(circuit, observable)])
    for angle in (1.0, 2.0, 3.0):
        circuit.data[0] = circuit.data[0].replace(operation=RYGate(angle))
        assert_agrees(estimator, [(circuit, observable)])
    # The angle was opened when it first changed.
    assert estimator._plans.count == 4


def test_a_laid_out_circuit_stays_on_its_qubits():
    backend = Recording(qubits=6)
    placed = transpile(pair(), backend, initial_layout=[4, 3], seed_transpiler=1)
    assert_agrees(QiskitEstimator(backend, seed=1), [(placed, SUM.apply_layout(placed.layout), points(2))])
    for circuit in backend.sent[0][0]:
        assert {circuit.find_bit(qubit).index for step in circuit.data for qubit in step.qubits} == {3, 4}


def test_a_seed_repeats_a_loop_and_no_call_repeats_another():
    def two_calls(backend, **options):
        estimator = QiskitEstimator(backend, **options)
        return [float(estimator.run([(pair(), SUM, points())]).result()[0].data.evs) for _ in range(2)]

    first = two_calls(AerSimulator(), seed=5)
    assert first == two_calls(AerSimulator(), options={"seed_simulator": 5}) and first[0] != first[1]
    sampler = BackendSamplerV2(backend=AerSimulator(), options={"seed_simulator": 5})
    assert two_calls(sampler) == two_calls(sampler) and sampler.options.seed_simulator == 5


def test_a_variance_that_was_not_foreseen_gets_a_further_job_once():
    circuit = QuantumCircuit(30)
    circuit.h(0)
    circuit.cx(range(29), range(1, 30))
    total = SparsePauliOp.from_sparse_list([("Z", [qubit], 0.1) for qubit in range(8)], 30)
    estimator = QiskitEstimator(AerSimulator(method="matrix_product_state"), seed=1)
    first, second = (estimator.run([(circuit, total)], precision=0.03).result() for _ in range(2))
    assert (first.metadata["jobs"], second.metadata["jobs"]) == (2, 1)
    assert 0.025 < first[0].data.stds < 0.033 and 0.025 < second[0].data.stds < 0.033


def test_options_reach_the_spec():
    noise = NoiseModel()
    noise.add_all_qubit_readout_error(ReadoutError([[0.95, 0.05], [0.1, 0.9]]))
    pub = (pair(), "ZZ", [0.3, 0.2])
    raw, mitigated = (
        QiskitEstimator(AerSimulator(noise_model=noise), seed=1, **keys)
        .run([pub], precision=0.02)
        .result()[0]
        for keys in ({}, {"mitigation": "calibrate", "grouping": "qubit-wise"})
    )
    assert raw.data.evs < np.cos(0.2) - 0.15
    assert mitigated.data.evs == pytest.approx(np.cos(0.2), abs=0.07) and mitigated.data.stds < 0.023


def test_a_failed_job_raises_and_loses_nothing():
    backend = Recording(max_circuits=1, failing={1})
    pubs = [(pair(), "ZI", [[0, 0]]), (pair(), "IZ", [[0, np.pi]])]
    job = QiskitEstimator(backend, seed=1).run(pubs, precision=0.1)
    for _ in range(2):
        with pytest.raises(TaskError, match=r"out of order.*retry\(\)"):
            job.result()
    assert job.status() == JobStatus.ERROR and len(backend.sent) == 2
    finished, failed = job.partial_result()
    assert finished.data.evs == 1 and np.isnan(failed.data.evs).all()
    assert [result.data.evs[0] for result in job.retry().result()] == [1, -1]
    assert len(backend.sent) == 3 and job.done()


def test_a_cancelled_job_raises():
    job = QiskitEstimator(AerSimulator(), seed=1).run([(pair(), "ZI", [0, 0])])
    assert job.cancel()
    with pytest.raises(TaskError, match="was cancelled"):
        job.result()
    assert job.cancelled() and job.retry().result()[0].data.evs == 1 and not job.cancel()


@pytest.mark.parametrize(
    ("pub", "message"),
    [
        ((pair(), SUM, [0, np.nan]), "pubs.1.: a parameter's value"),
        ((pair(), SUM, [0, 1], 0.0), "pubs.1.: the precision is 0"),
        ((pair(), SUM, [0, 1], 1e-7), "precision: 1e-07 would take about"),
    ],
)
def test_a_bad_pub_is_refused_before_anything_is_sent(pub, message):
    backend = Recording()
    with pytest.raises(InputError, match=message):
        QiskitEstimator(backend).run([(pair(), SUM, [0, 1]), pub])
    assert not backend.sent


def test_bad_options_are_refused():
    with pytest.raises(InputError, match="Did you mean 'mitigation'"):
        QiskitEstimator(AerSimulator(), mitigations="calibrate")
    with pytest.raises(InputError, match="one copy a shot"):
        QiskitEstimator(AerSimulator(), algorithm="compact")
    with pytest.raises(InputError, match="max_circuits: 1 cannot measure every term"):
        QiskitEstimator(AerSimulator(), max_circuits=1).run([(pair(), SUM, points())])


def test_a_used_estimator_can_be_pickled():
    estimator = QiskitEstimator(StatevectorSampler(), seed=1)
    assert_agrees(estimator, [(pair(), SUM, points())], 0.1)
    assert_agrees(pickle.loads(pickle.dumps(estimator)), [(pair(), SUM, points())], 0.1)


def test_a_planning_state_sets_the_shots_where_the_state_is_too_wide_to_simulate():
    circuit, guess = QuantumCircuit(30), QuantumCircuit(30)
    circuit.ry(Parameter("a"), range(30))
    guess.ry(0.3, range(2))
    total = SparsePauliOp.from_sparse_list([("Z", [0], 1), ("Z", [1], 1), ("X", [0], 0.1)], 30)
    backend = AerSimulator(method="matrix_product_state")
    blind, planned = (
        QiskitEstimator(backend, seed=1, planning_state=state)
        .run([(circuit, total, [0.3], 0.02)])
        .result()[0]
        for state in (None, guess)
    )
    assert planned.metadata["shots"] < blind.metadata["shots"] / 4 and planned.data.stds < 0.024


def test_the_vqe_of_qiskit_algorithms_finds_the_energy_of_h2():
    from qiskit_algorithms import VQE
    from qiskit_algorithms.optimizers import COBYLA

    circuit, hamiltonian = h2()
    estimator = QiskitEstimator(AerSimulator(), seed=1, default_precision=0.003)
    vqe = VQE(estimator, circuit, COBYLA(maxiter=15), initial_point=[1.0])
    result = vqe.compute_minimum_eigenvalue(hamiltonian, aux_operators=[SparsePauliOp("IIIZ")])
    assert result.eigenvalue == pytest.approx(H2_ENERGY, abs=0.01)


def test_ibm_local_mode_gets_one_job():
    from qiskit_ibm_runtime import SamplerV2
    from qiskit_ibm_runtime.fake_provider import FakeManilaV2

    job = QiskitEstimator(SamplerV2(mode=FakeManilaV2())).run([(pair(), SUM, points(2))], precision=0.05)
    (exact,) = StatevectorEstimator().run([(pair(), SUM, points(2))]).result()
    assert job.result()[0].data.evs == pytest.approx(exact.data.evs, abs=0.5)
    assert len(job.backend_jobs) == 1


def test_memory_is_flat_whatever_changes(monkeypatch):
    monkeypatch.setattr("qasmshadow.frontends.qiskit_plans._MOST_PLANS", 2)
    estimator, sizes = QiskitEstimator(StatevectorSampler(), seed=1), []
    for call in range(26):
        estimator.run([(pair(), {"ZX": 1 + call}, points())], precision=0.5).result()
        # By then the planner's own small caches are full.
        if call in (15, 25):
            gc.collect()
            sizes.append(len(gc.get_objects()))
    assert sizes[1] - sizes[0] < 200


@pytest.mark.parametrize("where", ["nowhere", "backend", "sampler"])
def test_a_declared_readout_error_happens_once_whether_or_not_the_simulator_has_it(where):
    from qiskit_ibm_runtime.sampler import SamplerV2

    noise = NoiseModel()
    noise.add_all_qubit_readout_error(ReadoutError([[0.98, 0.02], [0.2, 0.8]]))
    backend = AerSimulator(noise_model=noise if where == "backend" else None)
    if where == "sampler":
        backend = SamplerV2(mode=backend, options={"simulator": {"noise_model": noise, "seed_simulator": 1}})
    circuit = QuantumCircuit(1)
    circuit.ry(1.4, 0)
    estimator = QiskitEstimator(backend, seed=1, readout_error={"p01": 0.02, "p10": 0.2})
    (result,) = estimator.run([(circuit, "Z")], precision=0.02).result()
    assert result.data.evs == pytest.approx(np.cos(1.4), abs=0.07)
