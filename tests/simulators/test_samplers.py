"""Every sampler behind the one interface, and `run` on Qiskit's backends."""

import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit.primitives import BackendSamplerV2, StatevectorSampler
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, depolarizing_error
from qiskit_aer.primitives import SamplerV2

import qasmshadow
from qasmshadow.api.machine import find_machine
from qasmshadow.cli.run import run as run_command
from qasmshadow.data.estimates import estimate
from qasmshadow.planning.job import Job
from qasmshadow.simulators.equal_shots import common_unit, in_equal_runs
from qasmshadow.simulators.qiskit_jobs import JobError
from qasmshadow.simulators.registry import find_sampler
from qasmshadow.simulators.sampler import Draw
from tests.simulators.backends import Recording

pytestmark = pytest.mark.filterwarnings("ignore:.*has no QubitProperties")

STATE = "input float a; qubit[3] q; ry(a) q[0]; cx q[0], q[2]; rx(0.4) q[1];"
OBSERVABLES = ["Z0", "X0 X2", "Y1", "Z1"]
OPEN = {"state": {"qasm": STATE}, "parameters": ["a"], "observables": OBSERVABLES, "epsilon": 0.1}
OPEN |= {"algorithm": "groups"}
SPEC = {"state": {"qasm": STATE, "inputs": {"a": 0.9}}, "observables": OBSERVABLES, "epsilon": 0.1}
SPEC |= {"algorithm": "groups"}
LINE = {"name": "line", "qubits": 3, "gates": ["rz", "sx", "x", "cz"], "edges": [[0, 1], [1, 2]]}


def exact(angle):
    return [math.cos(angle), math.sin(angle), -math.sin(0.4), math.cos(0.4)]


def values(result):
    return [each.value for each in result.estimates]


@pytest.mark.parametrize(
    "make",
    [
        lambda: find_sampler("model"),
        lambda: find_sampler("aer"),
        lambda: find_sampler("qir"),
        lambda: find_sampler("braket-local"),
        lambda: find_sampler("aer", find_machine(LINE)),
        lambda: find_sampler(AerSimulator()),
        lambda: find_sampler(GenericBackendV2(4, coupling_map=[[1, 0], [1, 2], [3, 2]], noise_info=False)),
        lambda: find_sampler(StatevectorSampler(seed=1)),
        lambda: find_sampler(SamplerV2(seed=1)),
        lambda: find_sampler(BackendSamplerV2(backend=AerSimulator(), options={"seed_simulator": 1})),
    ],
)
def test_a_design_is_prepared_once_and_sampled_at_any_point(make):
    compiled = make().prepare(Job.load(OPEN))
    shots = compiled.allocate(3000)
    draws = [Draw(shots, {"a": angle}) for angle in (0.9, -2.0)]
    rng = np.random.default_rng(1)
    results = [estimate(compiled.design, outcomes) for outcomes in compiled.sample_many(draws, rng)]
    again = estimate(compiled.design, compiled.sample(draws[0], rng))
    assert [result.shots for result in results] == [3000, 3000]
    assert values(results[0]) == pytest.approx(exact(0.9), abs=0.09)
    assert values(results[1]) == pytest.approx(exact(-2.0), abs=0.09)
    assert values(again) != values(results[0])
    with pytest.raises(qasmshadow.InputError, match="no value for 'a'"):
        compiled.sample(Draw(shots), rng)


def test_a_given_design_is_kept():
    job = Job.load(SPEC | {"grouping": "qubit-wise"})
    for sampler in (find_sampler("model"), find_sampler("qir"), find_sampler("aer", find_machine(LINE))):
        assert sampler.prepare(Job.load(SPEC), job.design).design is job.design


def test_a_set_of_programs_is_one_job_of_tagged_circuits_that_the_target_supports():
    backend = Recording()
    result = qasmshadow.run(SPEC, backend=backend, shots=6000, seed=1)
    ((circuits, shots),) = backend.sent
    assert len(circuits) * shots == result.shots == result.copies == 6000
    assert values(result) == pytest.approx(exact(0.9), abs=0.07)
    assert result == qasmshadow.run(SPEC, backend=backend, shots=6000, seed=1)
    compiled = qasmshadow.compile(SPEC, device=backend, shots=6000)
    assert {c.metadata["program"] for c in circuits} == {part.label for part in compiled.manifest.programs}


def test_without_shots_every_program_gets_at_least_those_planned():
    result = qasmshadow.run(SPEC | {"observables": ["X0 + 3 Z0"]}, backend=AerSimulator(), seed=1)
    planned = result.dataset.design.allocation
    assert all(seen.shots >= shots for seen, shots in zip(result.dataset.outcomes, planned, strict=True))
    assert result.shots < 1.2 * planned.total


def test_jobs_keep_to_the_limits():
    backend = Recording(max_circuits=3, max_shots=500)
    assert qasmshadow.run(SPEC, backend=backend, shots=6000, seed=1).shots == 6000
    assert max(len(circuits) for circuits, _ in backend.sent) == 3
    assert max(shots for _, shots in backend.sent) <= 500


def test_a_device_is_compiled_for_in_place_of_the_target():
    result = qasmshadow.run(SPEC, backend=AerSimulator(), device=LINE, shots=4000, seed=1)
    assert values(result) == pytest.approx(exact(0.9), abs=0.07)
    with pytest.raises(qasmshadow.InputError, match="use cz, which the backend"):
        qasmshadow.run(SPEC, backend=Recording(), device=LINE, shots=4000)


def test_a_failed_job_keeps_the_others_and_is_sent_again_alone():
    backend = Recording(max_circuits=3, max_shots=500, failing={1})
    with pytest.raises(JobError, match=r"failed \(out of order\)") as caught:
        qasmshadow.run(SPEC, backend=backend, shots=6000, seed=1)
    submission, jobs = caught.value.submission, len(backend.sent)
    assert len(submission.finished) == len(submission.runs) - 3
    submission.complete()
    assert len(backend.sent) == jobs + 1 and len(submission.finished) == len(submission.runs)


def test_results_out_of_order_are_refused():
    class Reversing(AerSimulator):
        def run(self, circuits, **options):
            return super().run(circuits[::-1], **options)

    with pytest.raises(JobError, match=r"results of 'qasmshadow_program_.* in the place of"):
        qasmshadow.run(SPEC, backend=Reversing(), shots=100)


def test_repeated_circuits_share_no_shots_under_noise():
    noise = NoiseModel()
    noise.add_all_qubit_quantum_error(depolarizing_error(0.1, 2), "cx")
    backend = AerSimulator(noise_model=noise, method="statevector")
    circuit = find_sampler(backend).prepare(Job.load(SPEC))
    most = circuit.most_shots
    result = backend.run([circuit.circuits[0]] * 2, shots=most + 50, memory=True).result()
    # The shots just past our limit are the first that Aer repeats.
    assert result.get_memory(0)[most:] == result.get_memory(1)[:50]


def test_what_is_no_backend_is_refused():
    with pytest.raises(qasmshadow.InputError, match=r"backend: found 3\. Give a Qiskit backend"):
        qasmshadow.run(SPEC, backend=3)


def test_a_run_says_how_many_copies_it_used(tmp_path, capsys):
    path = tmp_path / "spec.json"
    path.write_text(json.dumps(SPEC | {"algorithm": "naive", "copies": 8}))
    run_command(path, shots=5, as_json=True)
    assert json.loads(capsys.readouterr().out)["copies"] == 40
    run_command(path, shots=5)
    assert "40 copies" in capsys.readouterr().out.splitlines()[-1]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.integers(1, 10**5), min_size=1, max_size=12), st.integers(50, 10**6))
def test_equal_runs_need_no_rounding(wanted, most):
    shots = in_equal_runs(wanted, most)
    unit = common_unit(shots, most)
    assert unit <= most and all(count and count % unit == 0 for count in shots)
    assert sum(shots) <= sum(wanted)
