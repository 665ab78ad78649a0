"""Running until precise enough: stopping on the data, and going on from a saved dataset."""

import json

import numpy as np
import pytest
from qiskit_aer import AerSimulator

import qasmshadow
from qasmshadow import Dataset, InputError
from qasmshadow.data.stopping import Stopping
from qasmshadow.design.design import NOISY_STATE
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.registry import METHODS
from qasmshadow.simulators import model
from scripts.stopped_coverage import ENERGY, SPECS, TILTED, stopped_runs
from tests.helpers.command_line import command
from tests.machines.descriptions import machine_file

SPEC = {"state": TILTED, "observables": [ENERGY], "epsilon": 0.03, "algorithm": "groups"}


def reach(row):
    return max(row.high - row.value, row.value - row.low)


def test_stopped_intervals_miss_no_more_than_delta_allows_and_save_shots():
    misses, shots, planned = stopped_runs(SPECS["one Pauli"], 150)
    assert misses <= 0.2 * 150 and shots < 0.6 * planned


def test_the_intervals_hold_even_for_a_rule_that_stops_when_they_miss():
    """The worst stopping rule. Without the share of delta it makes most runs miss."""
    design = qasmshadow.compile(SPECS["one Pauli"], algorithm="groups").manifest.design
    truth, rng = np.cos(0.35), np.random.default_rng(1)
    sizes = np.ceil(200 * 1.5 ** np.arange(14)).astype(int)
    ones = rng.binomial(np.diff(sizes, prepend=0), (1 + truth) / 2, (60, len(sizes))).cumsum(axis=1)

    def miss_rate(stoppings):
        estimators = [stopping.design_for(design).estimator for stopping in stoppings]

        def misses(estimator, count, size):
            found = estimator.estimate(
                [Outcomes(np.array([[1], [0]]), np.array([count, size - count], float))]
            )
            return not found.lows[0] <= truth <= found.highs[0]

        return np.mean([any(map(misses, estimators, counts, sizes)) for counts in ones])

    assert miss_rate([Stopping(rung) for rung in range(1, 15)]) <= 0.2 < miss_rate([Stopping()] * 14)


@pytest.mark.parametrize("algorithm", [*METHODS, "auto"])
def test_every_method_stops_within_epsilon(algorithm):
    result = qasmshadow.run(SPEC | {"epsilon": 0.2}, algorithm=algorithm, until_precise=True, seed=1)
    assert reach(result[0]) <= 0.2 and result[0].low <= result.exact[0] <= result[0].high
    assert any("Epsilon was met" in note for note in result.notes)


def test_a_backend_runs_in_rounds():
    result = qasmshadow.run(SPEC, backend=AerSimulator(), until_precise=True, seed=1)
    assert reach(result[0]) <= 0.03 and result[0].low <= result.exact[0] <= result[0].high


def test_a_run_keeps_to_its_budget_and_goes_on_from_its_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "spec.json").write_text(json.dumps(SPEC))
    first = command("run spec.json --until-precise --shots 2500 --save data.npz --seed 1 --json").json
    assert first["shots"] <= 2500 and any("resume" in note for note in first["notes"])
    second = command("run spec.json --resume data.npz --save data.npz --seed 1 --json").json
    (row,) = second["estimates"]
    assert second["shots"] > first["shots"] and row["high"] - row["low"] <= 0.06
    # The file remembers that it stopped on its data.
    assert command("decode data.npz --json").json["estimates"][0]["low"] == row["low"]
    tighter = qasmshadow.run(SPEC | {"epsilon": 0.01}, resume="data.npz", seed=1)
    assert (
        reach(tighter[0]) <= 0.01 and tighter.dataset.stopping.rung > Dataset.open("data.npz").stopping.rung
    )


def test_a_round_that_fails_loses_none_before_it(tmp_path, monkeypatch):
    sample, taken = model._CompiledModel.sample, []

    def failing(self, draw, rng):
        if taken:
            raise qasmshadow.TaskError("the job failed.")
        taken.append(sum(draw.shots))
        return sample(self, draw, rng)

    monkeypatch.setattr(model._CompiledModel, "sample", failing)
    with pytest.raises(qasmshadow.TaskError):
        qasmshadow.run(SPEC, until_precise=True, save=tmp_path / "data.npz", seed=1)
    assert Dataset.open(tmp_path / "data.npz").shots == sum(taken)


def test_a_sum_of_stopped_datasets_allows_for_both_stops():
    first, second = (qasmshadow.run(SPEC, until_precise=True, seed=seed).dataset for seed in (1, 2))
    assert (first + second).stopping.share == first.stopping.share * second.stopping.share < 0.1


@pytest.mark.parametrize(
    ("change", "phrase"),
    [
        ({"state": {"qasm": "qubit[2] q; h q;"}}, "another state"),
        ({"observables": ["Z0"]}, "another list of observables"),
        ({"delta": 0.1}, "another delta"),
    ],
)
def test_a_dataset_of_another_spec_is_not_resumed(change, phrase):
    with pytest.raises(InputError, match=phrase):
        qasmshadow.run(SPEC | change, resume=qasmshadow.run(SPEC, seed=1).dataset)


def test_nothing_is_run_if_the_dataset_could_not_be_saved(tmp_path):
    with pytest.raises(InputError, match="gone does not exist"):
        qasmshadow.run(SPEC, save=tmp_path / "gone" / "data.npz")


def test_data_from_a_noisy_machine_say_so_when_opened_or_resumed(tmp_path):
    device, path = machine_file(errors={"two_qubit": 0.01, "readout": 0.05}), tmp_path / "data.npz"
    qasmshadow.run(SPEC | {"epsilon": 0.1}, device=device, until_precise=True, save=path, seed=1)
    for result in (qasmshadow.decode(path), qasmshadow.run(SPEC, device=device, resume=path, seed=1)):
        assert any("about the noisy state" in note for note in result.notes)
        assert sum("forecast to bias" in note for note in result.notes) == 1


def test_a_method_with_effects_of_its_own_is_resumed(tmp_path):
    first = qasmshadow.run(SPEC | {"epsilon": 0.2}, algorithm="blocks", save=tmp_path / "data.npz", seed=1)
    second = qasmshadow.run(SPEC | {"epsilon": 0.1}, resume=tmp_path / "data.npz", seed=1)
    assert second.copies > first.copies and reach(second[0]) <= 0.1


def test_a_dataset_is_resumed_only_under_its_own_mitigations():
    spec = SPEC | {"epsilon": 0.3, "mitigation": ["twirl", "readout"]}
    dataset = qasmshadow.run(spec, seed=1).dataset
    assert qasmshadow.run(spec | {"mitigation": ["readout", "twirl"]}, resume=dataset, seed=1).shots
    with pytest.raises(InputError, match="another mitigation"):
        qasmshadow.run(spec | {"mitigation": ["readout", "extrapolate"]}, resume=dataset)


def test_nothing_is_run_if_the_plot_could_not_be_drawn(tmp_path, monkeypatch):
    monkeypatch.setattr(model._CompiledModel, "sample", lambda *_: pytest.fail("shots were taken"))
    with pytest.raises(InputError, match="cannot draw a plot in this format"):
        qasmshadow.run(SPEC, plot=tmp_path / "plot.gif")


def test_noisy_data_say_so_at_a_point_in_a_sum_and_for_later_questions():
    state = {"qasm": "input float theta; qubit q; ry(theta) q;"}
    spec = {"state": state, "parameters": ["theta"], "observables": ["Z0"], "algorithm": "groups"}
    device = machine_file(errors={"two_qubit": 0.01, "readout": 0.05})
    programs = [qasmshadow.compile(spec, shots=100, device=machine) for machine in (device, None)]
    noisy, faultless = (
        qasmshadow.decode(program, {"0": 40 + n, "1": 60 - n}, first_bit="left", inputs=[1.5])
        for n, program in enumerate(programs)
    )
    assert NOISY_STATE not in faultless.notes
    for result in (noisy, noisy.dataset.estimate(["2 Z0"]), (faultless.dataset + noisy.dataset).estimate()):
        assert NOISY_STATE in result.notes
