"""Any Clifford settings under the one linear estimator: values, scatter, later questions and manifests."""

import itertools
import json
from dataclasses import replace

import numpy as np
import pytest

from qasmshadow import InputError
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.clifford.design import CliffordDesign
from qasmshadow.methods.clifford.estimator import Scheme
from qasmshadow.methods.clifford.readings import Readings
from qasmshadow.methods.clifford.setting import CliffordSetting
from qasmshadow.methods.clifford.split import Split, unread_terms
from qasmshadow.planning.job import Job
from qasmshadow.problem.one_copy import copy_state, exact_values
from scripts.coverage_groups import sampled
from tests.helpers.specs import HEADER

STATE = HEADER + "qubit[3] q; u3(0.9, 0.4, 0) q[0]; ry(1.1) q[1]; cx q[0], q[1]; rx(0.5) q[2]; cx q[1], q[2];"
ENERGY = {"terms": {"Z0": 1, "Z0 Z1": -0.7, "X0 X1": 0.5, "Y0 Y1 Z2": 0.3, "Y2": 2}}
OBSERVABLES = [ENERGY, {"terms": {"Z1": 1, "Z0 Z1": 3}}, "Z0 Z1", "Y2", {"terms": {"Z0 Z1": -2}}]
SETTINGS = [
    *(CliffordSetting.of_bases(dict(enumerate(bases))) for bases in ("ZZY", "ZXZ", "ZZZ", "XXY")),
    CliffordSetting((("cx", (0, 1)), ("h", (0,))), (0, 1, 2)),
]
SHOTS = (40, 10, 25, 30, 60)
READOUTS = [None, {"p01": 0.08, "p10": 0.08}, {"p01": 0.03, "p10": 0.15}]


def job_of(observables, readout=None, state=STATE):
    spec = {"state": {"qasm": state}, "observables": observables, "epsilon": 0.1}
    return Job.load(spec | ({"readout_error": readout} if readout else {}), "groups")


def design_of(observables=OBSERVABLES, readout=None):
    job = job_of(observables, readout)
    return CliffordDesign.of(job.methods[0], job.problem, SETTINGS, SHOTS)


def average(design, shots=SHOTS):
    state, flips = copy_state(design.problem), design.problem.flips
    return [each.batch.outcomes(state, n, flips) for each, n in zip(design.cliffords, shots, strict=True)]


def with_random_split(design):
    split = design.scheme.split
    weights = np.random.default_rng(1).normal(size=len(split.weights)) * (split.rows < 2)
    return replace(design, scheme=Scheme(Split.rounded(split.readings, weights)))


def test_a_setting_reads_every_string_that_it_makes_diagonal():
    problem = design_of().problem
    readings = Readings.of(problem, SETTINGS[-1:])
    assert {problem.effects[number].name for number in readings.effects} == {"Z0 Z1", "X0 X1", "Y0 Y1 Z2"}


@pytest.mark.parametrize("readout", READOUTS)
def test_any_split_is_unbiased_whatever_shots_come_back(readout):
    plain = design_of(readout=readout)
    for design in (plain, with_random_split(plain)):
        found = design.estimator.estimate(average(design, (5, 70, 3, 20, 9)))
        assert found.centres == pytest.approx(exact_values(design.problem), abs=1e-12)


def test_signals_add_up_to_the_observables():
    design = with_random_split(design_of())
    values, outcomes = [observable.offset for observable in design.problem.observables], average(design)
    for signal in design.estimator.signals():
        seen = outcomes[signal.setting]
        for row, weight in signal.uses:
            values[row] += weight * np.average(signal.read(seen.values), weights=seen.weights)
    assert values == pytest.approx(exact_values(design.problem))


@pytest.mark.parametrize("readout", READOUTS)
def test_standard_errors_and_covariances_are_the_scatter_of_runs(readout):
    design, rng = design_of(readout=readout), np.random.default_rng(2)
    estimator, parts, averages = design.estimator, design.scheme.parts, average(design)
    runs = [parts.values(parts.moments(sampled(averages, rng))) for _ in range(600)]
    errors, covariance = estimator.standard_errors(averages), estimator.covariance(averages)
    assert errors == pytest.approx(np.std(runs, axis=0), rel=0.1)
    assert np.diag(covariance) == pytest.approx(errors**2)
    assert covariance / np.outer(errors, errors) == pytest.approx(np.corrcoef(np.transpose(runs)), abs=0.1)


def test_a_single_pauli_pools_the_shots_of_all_its_settings():
    alone = job_of(["Z0 Z1"]).design.estimator.errors([40 + 25 + 60])
    assert design_of(["Z0 Z1"]).estimator.errors(SHOTS) == pytest.approx(alone)


def test_many_paulis_are_counted_as_few_are_evaluated():
    labels = [" ".join(f"Z{q}" for q in qubits) for qubits in itertools.combinations(range(7), 3)]
    job = job_of([{"terms": {label: -2}} for label in labels], state="qubit[7] q;")
    design = CliffordDesign.of(
        job.methods[0], job.problem, [CliffordSetting.of_bases(dict.fromkeys(range(7), "Z"))], [9]
    )
    rng = np.random.default_rng(3)
    seen = Outcomes(rng.integers(0, 2, (70, 7)), rng.random(70))
    products = [
        (2 * seen.values[:, qubits] - 1).prod(axis=1) for qubits in itertools.combinations(range(7), 3)
    ]
    due = -2 * np.average(products, axis=1, weights=seen.weights)
    assert design.estimator.estimate([seen]).centres == pytest.approx(due)


def test_later_questions_are_answered_or_refused_by_name():
    design, later = job_of(OBSERVABLES).design, job_of([{"terms": {"Z0 Y2": 1, "Z1": 2}}]).problem
    found = design.asking(later).estimator.estimate(average(design, design.allocation))
    assert found.centres == pytest.approx(exact_values(later))
    unread = job_of(["Z0", {"terms": {"Z1": 1, "X2": 1}}]).problem
    assert [list(each) for each in unread_terms(Readings.of(unread, SETTINGS))] == [[1], [2]]
    with pytest.raises(InputError, match="X2"):
        design.asking(unread)


@pytest.mark.parametrize(
    "edit",
    [
        lambda details: details["settings"][0].update(qubits=[0, 1]),
        lambda details: details["settings"][0].update(qubits=[0, 1, 2, 3]),
        lambda details: details["settings"][0].update(clifford="cx 1 1"),
        lambda details: details["settings"][0].update(shots=1),
        lambda details: details["settings"][0].update(marked=[0]),
        lambda details: details.update(split="AAAA"),
        lambda details: details.update(split=details["split"][:40]),
    ],
)
def test_a_stored_design_comes_back_unless_it_makes_no_sense(edit):
    design = with_random_split(design_of())
    stored = replace(design.stored, details=json.loads(json.dumps(design.stored.details)))
    restored = CliffordDesign.restored(design.method, design.problem, stored)
    assert np.array_equal(restored.scheme.split.weights, design.scheme.split.weights)
    edit(stored.details)
    with pytest.raises(ValueError):
        CliffordDesign.restored(design.method, design.problem, stored)
