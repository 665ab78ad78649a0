"""The forecast of a machine's noise, and what is chosen and said because of it."""

import json
from dataclasses import replace

import numpy as np
import pytest

import qasmshadow
from qasmshadow.machines.machine import Errors
from qasmshadow.planning.forecast import forecast
from qasmshadow.problem.one_copy import exact_values
from tests.helpers.command_line import command
from tests.helpers.noise import allowed_miss, noisy_estimates, seeded_case
from tests.machines.descriptions import machine_file

pytestmark = pytest.mark.usefixtures("short_searches")

ERRORS = {"one_qubit": 0.0003, "two_qubit": 0.005, "readout": 0.02}
NOISY = machine_file(errors=ERRORS)
TILTED = {"qasm": "qubit q; ry(0.5) q; rz(0.7) q;"}
SMALL = {"state": TILTED, "observables": ["Z0"], "copies": 2, "pointer": {"qubits": 3, "width": 1, "step": 1}}
GHZ = {"qasm": "qubit[40] q; h q[0];" + "".join(f"cx q[{q}], q[{q + 1}];" for q in range(39))}
REMEDY = '"mitigation": "calibrate"'


def warns(notes):
    return any(REMEDY in note for note in notes)


@pytest.mark.parametrize("seed", range(7))
def test_the_model_comes_near_the_simulation_for_every_method(seed):
    _, artifact, _ = seeded_case(seed)
    simulated, modelled = (forecast(artifact, artifact.machine, seconds) for seconds in (60, 0))
    near_the_simulation = pytest.approx(simulated.bias, abs=allowed_miss(simulated.bias))
    assert modelled.bias == near_the_simulation
    assert (0,) * len(modelled.bias) != near_the_simulation
    assert modelled.basis == "modelled"


def test_a_plan_has_the_bias_that_aer_shows(tmp_path):
    (spec := tmp_path / "spec.json").write_text(json.dumps(SMALL))
    (machine := tmp_path / "line.json").write_text(json.dumps(NOISY))
    line = f"plan {spec} --device {machine} --shots 40000"
    found = command(line, "--json").json["forecast"]
    artifact = qasmshadow.compile(SMALL, device=NOISY, shots=40_000)
    shown = noisy_estimates(artifact, ERRORS, 100_000) - exact_values(artifact.manifest.problem)
    assert abs(shown[0]) > 0.1
    assert (found["basis"], found["bias"]) == ("simulated", pytest.approx(shown, abs=0.025))
    assert found["error"] == pytest.approx(abs(found["bias"][0]) + found["half_width"][0], rel=0.02)
    assert (found["plain"]["shots"], found["plain"]["error"] < found["error"]) == (40_000, True)
    assert "plain measurement" in command(line).out


@pytest.mark.parametrize(
    ("change", "layout"),
    [
        ({}, "read-once"),
        ({"observables": [{"overlap": TILTED}]}, "read-once"),
        ({"observables": ["X0", "Z0"], "copies": 1}, "sequential"),
    ],
)
def test_faulty_resets_alone_leave_the_bias_that_aer_shows(change, layout):
    errors = {"one_qubit": 0, "two_qubit": 0, "readout": 0, "reset": 0.1}
    machine = {"qubits": 4, "gates": ["rz", "sx", "x", "rzz"], "dynamic": True, "errors": errors}
    spec = SMALL | change
    faulty, faultless = (
        qasmshadow.compile(
            spec, device=machine | {"errors": errors | {"reset": reset}}, layout=layout, shots=5000
        )
        for reset in (0.1, 0)
    )
    shown = noisy_estimates(faulty, errors, 5000) - noisy_estimates(faultless, errors | {"reset": 0}, 5000)
    modelled = np.subtract(*(forecast(artifact, artifact.machine).bias for artifact in (faulty, faultless)))
    assert np.abs(shown).max() > 0.06
    assert modelled == pytest.approx(shown, abs=allowed_miss(shown))


def test_there_is_no_forecast_without_error_rates():
    assert qasmshadow.plan(SMALL, device=machine_file()).forecast is None


def test_a_wide_stabiliser_state_loses_what_its_gates_and_bits_cost():
    machine = {"qubits": 40, "gates": ["rz", "sx", "cx"], "errors": {"two_qubit": 0.003, "readout": 0.002}}
    label = " ".join(f"X{q}" for q in range(40))
    spec = {
        "state": GHZ,
        "observables": [label],
        "algorithm": "groups",
        "grouping": "qubit-wise",
        "copies": 99,
    }
    found = qasmshadow.compile(spec, device=machine).forecast
    assert (found.basis, found.notes) == ("modelled", ())
    assert found.bias == pytest.approx([0.996**39 * 0.996**40 - 1], abs=0.002)


def test_a_state_that_cannot_be_known_is_named():
    state = {"qasm": GHZ["qasm"] + "ry(0.3) q[0];"}
    spec = {"state": state, "observables": ["Z0 Z1"], "algorithm": "naive", "copies": 1}
    assert "stabiliser state" in qasmshadow.compile(spec, device="helios").forecast.notes[0]


@pytest.mark.parametrize(
    ("algorithm", "sizes"),
    [
        ("groups", None),
        ("naive", None),
        ("rotation", {"qubits": 20}),
        ("compact", {"qubits": 5, "width": 2, "step": 0.5}),
    ],
)
def test_a_readout_error_that_the_spec_states_is_no_bias(algorithm, sizes):
    spec = {"state": TILTED, "observables": ["Z0"], "algorithm": algorithm, "copies": 40}
    spec |= {"pointer": sizes} if sizes else {}
    machine = {
        "qubits": 200,
        "gates": ["rz", "sx", "rzz"],
        "dynamic": True,
        "errors": {"readout": 0.05, "reset": 0},
    }
    told = spec | {"readout_error": {"p01": 0.05, "p10": 0.05}}
    blind, knowing = (qasmshadow.compile(one, device=machine).forecast.bias[0] for one in (spec, told))
    assert abs(blind) > 0.07
    assert abs(knowing) < 0.02


@pytest.mark.parametrize("algorithm", ["compact", "counter"])
def test_many_copies_have_no_bias_without_errors_and_no_signal_with_them(algorithm):
    spec = {"state": TILTED, "observables": ["Z0", "X0"], "algorithm": algorithm, "epsilon": 0.05}
    artifact = qasmshadow.compile(spec, device="helios")
    assert forecast(artifact, replace(artifact.machine, errors=Errors())).bias == pytest.approx(
        [0, 0], abs=0.01
    )
    assert artifact.forecast.bias[0] < -0.7
    assert artifact.manifest.design.copies > 1000
    assert warns(artifact.notes)


def test_compile_and_decode_warn_of_a_bias_beyond_the_interval(tmp_path):
    path, shots = tmp_path / "out.qasm", 100_000
    assert warns(qasmshadow.compile(SMALL, path, device=NOISY, shots=shots).notes)
    assert warns(qasmshadow.decode(path, {"001": shots}, first_bit="right").notes)
    # The intervals of a few shots are wider than the bias.
    assert not warns(qasmshadow.decode(path, {"001": 10}, first_bit="right").notes)
    assert not warns(qasmshadow.compile(SMALL, device=NOISY, shots=10).notes)


def test_calibration_takes_the_bias_out_of_the_forecast_and_of_a_run():
    spec = SMALL | {"mitigation": "calibrate"}
    artifact = qasmshadow.compile(spec, device=NOISY, shots=100_000)
    (found,), (truth,) = (
        (run := qasmshadow.run(spec, device=NOISY, shots=100_000, seed=1)).estimates,
        run.exact,
    )
    assert found.low < truth < found.high
    assert abs(artifact.forecast.bias[0]) < 0.02
    assert artifact.forecast.half_width[0] == pytest.approx(found.value - found.low, rel=0.1)
    assert forecast(artifact, artifact.machine).half_width[0] == pytest.approx(
        found.value - found.low, rel=0.5
    )
    assert not warns(artifact.notes)
    assert not any("do not cover" in note for note in artifact.notes)
    assert artifact.counts.smallest_angle > 1e-6


def test_with_shots_a_planned_circuit_gives_way_to_a_quieter_one():
    spec = {"state": TILTED, "observables": ["Z0"], "epsilon": 0.1}
    machine = {"qubits": 64, "gates": ["rz", "sx", "rzz"], "dynamic": True, "errors": ERRORS}
    planned, small = (qasmshadow.compile(spec, device=machine, shots=shots) for shots in (None, 2000))
    assert planned.quote.copies == qasmshadow.plan(spec).copies > small.quote.copies
    assert small.forecast.error < abs(planned.forecast.bias[0])
    assert any("chosen for its forecast" in note for note in small.notes)


def test_the_kind_of_groups_follows_the_errors_of_two_qubit_gates():
    state = {"qasm": "qubit[2] q; ry(0.4) q[0]; ry(0.3) q[1];"}
    spec = {
        "state": state,
        "observables": ["X0 X1", "Y0 Y1", "Z0 Z1"],
        "algorithm": "groups",
        "epsilon": 0.05,
    }
    quiet, noisy = (
        qasmshadow.compile(spec, device=machine_file(errors={"two_qubit": error}), shots=3000)
        for error in (1e-5, 0.1)
    )
    assert (len(quiet.programs), len(noisy.programs)) == (1, 3)


def test_plain_measurement_gets_the_same_money():
    spec = {"state": TILTED, "observables": ["Z0", "X0"], "algorithm": "groups", "epsilon": 0.1}
    without_sets = replace(qasmshadow.devices()["ionq"], program_sets=None)
    plan = qasmshadow.plan(spec, device=without_sets, shots=2000)
    # One task less saves 0.30 USD, which buys three shots at 0.08.
    assert (plan.quote.tasks, plan.forecast.plain.algorithm, plan.forecast.plain.shots) == (2, "naive", 2003)
