"""Calibration programs: their known answers, their gates, and their intervals under noise on Aer."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from qiskit.quantum_info import Statevector

import qasmshadow
from qasmshadow.data.estimates import estimate
from qasmshadow.ir.statevector import state_of
from qasmshadow.methods.registry import METHODS
from qasmshadow.mitigation.calibration.states import KnownStates
from qasmshadow.mitigation.registry import restore_design
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.one_copy import copy_state, probability
from qasmshadow.simulators.model import sample_model
from scripts.calibrated_coverage import LINE, NOISES, SPECS, Noise, compiled, judged, runs_of
from tests.helpers.command_line import command
from tests.helpers.laws import planned
from tests.helpers.values import problem_of

GATES = [
    "h",
    "s",
    "sdg",
    "t",
    "tdg",
    "x",
    "y",
    "rx({})",
    "ry({})",
    "rz({})",
    "cx",
    "cz",
    "cp({})",
    "crz({})",
    "rzz({})",
]


def random_problem(seed):
    rng, steps = np.random.default_rng(seed), ["h q;"]
    for name in rng.choice(GATES, 14):
        qubits = rng.choice(3, 1 + name.startswith(("c", "rzz")), replace=False)
        angle = rng.choice([rng.uniform(-4, 4), np.pi / 2, np.pi])
        steps.append(f"{name.format(float(angle))} {', '.join(f'q[{qubit}]' for qubit in qubits)};")
    labels = {" ".join(f"{rng.choice(list('IXYZ'))}{qubit}" for qubit in range(3)) for _ in range(7)}
    overlap = {"overlap": Statevector([0.6, 0, 0, 0.8j]), "qubits": [0, 2]}
    return problem_of({"qasm": "qubit[3] q; " + " ".join(steps)}, [*sorted(labels - {"I0 I1 I2"}), overlap])


@pytest.mark.parametrize("seed", range(12))
def test_the_known_answers_are_those_of_the_prepared_states(seed):
    problem = random_problem(seed)
    states, signals, every = (
        KnownStates(problem),
        planned(problem, "naive").estimator.signals(),
        range(problem.qubits),
    )
    own = state_of(states.preparation(None, every), problem.qubits)
    assert abs(np.vdot(own, copy_state(problem))) == pytest.approx(1)
    starts = states.starts_for(signals)
    known = np.array([states.values(signals, start) for start in starts])
    for start, values in zip(starts, known, strict=True):
        state = state_of(states.preparation(start, every), problem.qubits)
        assert values == pytest.approx([probability(effect, state) for effect in problem.effects], abs=1e-9)
    assert np.ptp(known, axis=0)[:-1].min() == 1 and np.ptp(known[:, -1]) > 0.2


@pytest.fixture(scope="module")
def one_qubit():
    return compiled(SPECS["one qubit, rotation"])


@pytest.mark.parametrize("name", ["one qubit, compact", "entangled, rotation"])
def test_calibration_programs_differ_from_the_data_program_in_angles_alone(name):
    artifact = compiled(SPECS[name])
    texts = [artifact.text(number) for number in range(len(artifact.programs))]
    # Turns about Z cost nothing, and one by 0 may be left out.
    skeletons = {re.sub(r"//.*\n|rz\(.*\n", "", text) for text in texts}
    assert len(skeletons) == 1 and len({re.sub(r"//.*\n", "", text) for text in texts}) == len(texts) > 4
    assert [part.role for part in artifact.manifest.programs] == ["data"] + ["calibration"] * (len(texts) - 1)


def test_intervals_cover_on_a_machine_that_is_noisier_than_stated(one_qubit):
    covered, error, half_width = judged(one_qubit, NOISES["depolarizing"], 40)
    assert one_qubit.manifest.shots == 120_000
    assert covered == 40 and error < 0.03 and half_width <= 0.15
    assert judged(compiled(SPECS["one qubit, rotation"], "none"), NOISES["depolarizing"], 10)[0] == 0


def test_groups_on_an_entangled_state_are_covered_under_amplitude_damping():
    covered, _, half_width = judged(compiled(SPECS["entangled, groups"]), NOISES["amplitude damping"], 20)
    assert covered == 20 and half_width < 0.15


def test_a_signal_that_noise_erases_allows_any_value(one_qubit):
    result = runs_of(one_qubit, (Noise(flips=(0.5, 0.5)),) * 2)(1)
    assert [(one.low, one.high) for one in result.estimates] == [(-1, 1)] * 3
    assert any("no clear response" in note for note in result.notes)


@pytest.mark.parametrize(
    ("algorithm", "sums"), [*((name, "terms") for name in METHODS), ("compact", "whole")]
)
def test_every_method_meets_epsilon_with_faultless_gates(algorithm, sums):
    spec = {**SPECS["entangled, groups"], "algorithm": algorithm, "epsilon": 0.2, "mitigation": "calibrate"}
    result = qasmshadow.run({**spec, "sums": sums}, seed=1)
    for one, exact in zip(result.estimates, result.exact, strict=True):
        assert one.low - 1e-9 <= exact <= one.high + 1e-9 and one.high - one.low < 0.4
        assert one.rests_on.startswith("calibrated, if")


def test_few_shots_still_cover():
    design = qasmshadow.compile({**SPECS["entangled, groups"], "mitigation": "calibrate"}).manifest.design
    truth, rng = qasmshadow.run(SPECS["entangled, groups"], seed=1).exact, np.random.default_rng(1)
    for shots in (1, 5, 60) * 5:
        outcomes = [sample_model(s.measurement, shots, design.problem.flips, rng) for s in design.settings]
        found = estimate(design, outcomes).estimates
        assert all(
            one.low - 1e-9 <= exact <= one.high + 1e-9 for one, exact in zip(found, truth, strict=True)
        )


def test_a_calibrated_set_is_written_and_validates(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "line.json").write_text(json.dumps(LINE))
    (tmp_path / "spec.json").write_text(
        json.dumps({**SPECS["entangled, rotation"], "mitigation": "calibrate"})
    )
    programs = command("compile spec.json -o out.qasm --device line.json --shots 9000 --json").json[
        "programs"
    ]
    assert sum(one["shots"] for one in programs) == 9000 and command("validate out.qasm").status == 0
    (tmp_path / "out.2.qasm").write_text(re.sub(r"//.*\n", "", (tmp_path / "out.1.qasm").read_text()))
    assert command("validate out.qasm").status == 1


@pytest.mark.parametrize("unit", [1e-7, 1e-24, 1e12])
def test_the_units_of_a_whole_sum_change_nothing(unit):
    def found(unit):
        spec = {
            "state": {"qasm": "qubit[2] q; ry(0.8) q[0]; cx q[0], q[1];"},
            "observables": [{"terms": {"Z0": unit, "X0 X1": 2 * unit}}],
            "epsilon": 0.3 * unit,
        }
        (one,) = qasmshadow.run(spec | {"sums": "whole", "mitigation": "calibrate"}, seed=1).estimates
        return np.array([one.low, one.value, one.high]) / unit

    assert found(unit) == pytest.approx(found(1), abs=0.02)


UNEQUAL = {
    "state": {"qasm": "qubit[3] q; ry(1.2) q[0]; ry(0.7) q[1]; ry(2.2) q[2];"},
    "observables": ["Z0 Z1 Z2"],
    "algorithm": "groups",
    "epsilon": 0.05,
    "mitigation": "calibrate",
}


def modelled_runs(design, shots, flips, runs):
    """Under readout errors that the design has not been told of."""
    rng, shares = np.random.default_rng(5), list(zip(design.settings, design.allocate(shots), strict=True))
    for _ in range(runs):
        yield estimate(design, [sample_model(s.measurement, share, flips, rng) for s, share in shares])


def test_a_parity_is_covered_under_unequal_readout_errors():
    design, truth = qasmshadow.compile(UNEQUAL).manifest.design, np.cos([1.2, 0.7, 2.2]).prod()
    found = [result[0] for result in modelled_runs(design, 4_000_000, Flips(0.04, 0.005), 100)]
    values = np.array([row.value for row in found])
    assert sum(row.low <= truth <= row.high for row in found) >= 95
    assert max(row.high - row.low for row in found) <= 2 * 0.05
    assert values.mean() == pytest.approx(truth, abs=3e-4)


def test_standard_errors_are_the_scatter_of_runs():
    spec = {**UNEQUAL, "observables": ["Z0 Z1", "Z1", {"terms": {"Z0": 1, "X1": 0.5, "Z1": -1}}]}
    results = list(modelled_runs(qasmshadow.compile(spec).manifest.design, 20_000, Flips(0.1, 0.03), 500))
    values = np.array([[row.value for row in result.estimates] for result in results])
    stated = [row.standard_error for row in results[0].estimates]
    assert stated == pytest.approx(values.std(axis=0), rel=0.1)
    assert results[0].covariance == pytest.approx(np.cov(values.T), abs=0.12 * max(stated) ** 2)


@pytest.mark.parametrize(
    "method",
    [*({"algorithm": name} for name in ("groups", "naive", "rotation", "compact")), {"sums": "whole"}],
    ids=str,
)
def test_a_declared_readout_error_is_corrected_once(method):
    spec = {
        "state": {"qasm": "qubit[2] q; ry(0.8) q[0]; cx q[0], q[1];"},
        "observables": [{"terms": {"Z0": 1, "X0 X1": 0.5}}],
        "epsilon": 0.2,
        "readout_error": {"p01": 0.005, "p10": 0.06},
        "mitigation": "calibrate",
        **method,
    }
    if "rotation" in method.values():
        # Its response bends between the ends by more than a second correction would add.
        spec["state"] = {"qasm": "qubit[2] q; x q[0]; h q[1];"}
        spec["observables"] = [{"terms": {"Z0": 1, "X1": 0.5}}]
    result = qasmshadow.run(spec, seed=2, shots=200_000 if "groups" in method.values() else 20_000)
    assert abs(result[0].value - result.exact[0]) < 3.5 * result[0].standard_error < 0.04


def test_an_interval_names_the_promise_that_it_uses():
    spec = {
        "state": {"qasm": "qubit[2] q; ry(0.2) q[0]; cx q[0], q[1];"},
        "observables": [{"terms": {"Z0": 1, "Z1": 1, "X0 X1": 0.2}, "variance": 0.5}, "Z0"],
        "epsilon": 0.3,
        "mitigation": "calibrate",
    }
    for method, promised in ({"sums": "whole"}, [True, False]), ({"algorithm": "groups"}, [False, False]):
        rests_on = qasmshadow.compile(spec | method).manifest.design.estimator.rests_on
        assert ["promise" in clause for clause in rests_on] == promised


def test_a_released_set_without_flips_keeps_its_order_and_says_what_it_assumes():
    plain = qasmshadow.compile({**UNEQUAL, "observables": ["Z0 Z1", "X0"], "mitigation": "none"}).manifest
    calibration = {"starts": [["000", "100"], ["++0", "-+0", "--0"]], "data_shots": 1000}
    stored = replace(plain.design.stored, details={**plain.design.stored.details, "calibration": calibration})
    design = restore_design(plain.design.method, plain.problem, stored)
    effects = [setting.measurement.effects for setting in design.settings]
    assert effects == [effects[number] for number in (0, 1, 0, 0, 1, 1, 1)]
    assert "misread equally" in design.estimator.rests_on[0]
