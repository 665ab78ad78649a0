"""Datasets: saved, opened and added, and the estimates that come from them."""

import json
import pickle
import zipfile
from dataclasses import asdict, replace
from decimal import Decimal

import numpy as np
import pytest

import qasmshadow
from qasmshadow import Dataset, InputError
from qasmshadow.methods.registry import METHODS
from qasmshadow.simulators.aer import aer_counts, load_in_qiskit
from tests.helpers.command_line import command

STATE = {"qasm": "qubit[2] q; ry(0.9) q[0]; rx(0.4) q[1]; cx q[0], q[1]; rz(1.1) q[1];"}
OBSERVABLES = ["Z0", "X0 Y1", {"name": "sum", "terms": {"Z0": 2, "X0 Y1": -1, "I": 1}}]
SPEC = {"state": STATE, "observables": OBSERVABLES, "algorithm": "groups", "epsilon": 0.3}


def dataset(seed=1, shots=2000, **changes):
    return qasmshadow.run(SPEC | changes, shots=shots, seed=seed).dataset


def counts_of(artifact, seed):
    texts = [artifact.text(number) for number in range(len(artifact.programs))]
    return [aer_counts(load_in_qiskit(text, "qasm3"), 500, seed + n) for n, text in enumerate(texts)]


@pytest.mark.parametrize("mitigation", ["none", "calibrate"])
@pytest.mark.parametrize("algorithm", METHODS)
def test_a_saved_dataset_gives_the_same_estimates(algorithm, mitigation, tmp_path):
    spec = SPEC | {"algorithm": algorithm, "mitigation": mitigation, "observables": OBSERVABLES[:2]}
    result = qasmshadow.run(spec, seed=1)
    result.dataset.save(tmp_path / "data.npz")
    opened = Dataset.open(tmp_path / "data.npz")
    assert opened.estimate().estimates == result.estimates
    assert (opened + qasmshadow.run(spec, seed=2).dataset).copies == 2 * result.dataset.copies


def test_datasets_add_as_their_results_pool(tmp_path):
    artifact = qasmshadow.compile(SPEC, shots=1000)
    runs = [counts_of(artifact, seed) for seed in (10, 20)]
    pooled = [{key: a.get(key, 0) + b.get(key, 0) for key in a | b} for a, b in zip(*runs, strict=True)]
    qasmshadow.decode(artifact, runs[0], first_bit="right", save=tmp_path / "first.npz")
    qasmshadow.decode(artifact, runs[1], first_bit="right", save=tmp_path / "second.npz")
    added = command("decode --json", tmp_path / "first.npz", tmp_path / "second.npz").json
    expected = qasmshadow.decode(artifact, pooled, first_bit="right")
    assert added["shots"] == expected.shots == 1000 * len(pooled)
    for row, estimate in zip(added["estimates"], expected.estimates, strict=True):
        assert row == pytest.approx(asdict(estimate), abs=1e-12)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"state": {"qasm": STATE["qasm"].replace("0.9", "0.8")}}, "states differ"),
        ({"observables": ["Z0", "Y0 Y1"]}, "setting . differs"),
        ({"observables": ["Z0", "X0 Y1", "Y0"]}, "settings and the other"),
        ({"algorithm": "naive"}, "algorithms"),
        ({"readout_error": {"p01": 0.01, "p10": 0.01}}, "readout errors"),
    ],
)
def test_datasets_of_other_designs_do_not_add(changes, reason):
    with pytest.raises(InputError, match=reason):
        dataset() + dataset(2, **changes)


def test_no_run_is_counted_twice(tmp_path):
    sum([dataset(1), dataset(2)]).save(tmp_path / "both.npz")
    both = Dataset.open(tmp_path / "both.npz")
    assert (both + dataset(3, shots=500)).shots == 4500
    for repeat in (both, Dataset.open(tmp_path / "both.npz")):
        with pytest.raises(InputError, match="counted twice"):
            both + repeat
    with pytest.raises(InputError, match="counted twice"):
        dataset(1, shots=10**8) + dataset(1, shots=10**8)
    assert any("very same counts" in note for note in (dataset(1) + dataset(1)).estimate().notes)
    assert not any("very same counts" in note for note in both.estimate().notes)


def test_runs_that_agree_because_their_outcome_is_certain_do_add():
    certain = {"state": {"qasm": "qubit q; x q;"}, "observables": ["Z0"]}
    assert (dataset(1, **certain) + dataset(2, **certain)).shots == 4000


def test_doubts_last_with_the_data(tmp_path):
    replace(dataset(), doubts=("It is old.",)).save(tmp_path / "data.npz")
    result = (dataset(2) + Dataset.open(tmp_path / "data.npz")).estimate()
    assert "It is old." in result.notes and "if these are this program's results" in result[0].rests_on


def rewritten(path, change):
    arrays = dict(np.load(path))
    header = json.loads(arrays["header"].tobytes())
    change(header, arrays)
    np.savez(path, **arrays | {"header": np.frombuffer(json.dumps(header).encode(), np.uint8)})


@pytest.mark.parametrize(
    ("damage", "phrase"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:-40]), "damaged"),
        (lambda path: path.write_text("{}"), "no dataset"),
        (lambda path: path.unlink(), "No such file"),
        (lambda path: zipfile.ZipFile(path, "w").close(), "no dataset"),
        (lambda path: rewritten(path, lambda header, _: header.update(format_version=9)), "Upgrade"),
        (lambda path: rewritten(path, lambda header, _: header["design"].pop("effects")), "effects"),
        (lambda path: rewritten(path, lambda _, arrays: arrays.pop("counts_1")), "damaged"),
        (lambda path: rewritten(path, lambda _, arrays: np.negative.at(arrays["counts_0"], 0)), "no sense"),
    ],
)
def test_a_damaged_file_is_refused(damage, phrase, tmp_path):
    dataset().save(tmp_path / "data.npz")
    damage(tmp_path / "data.npz")
    assert command("decode", tmp_path / "data.npz").fails(2, "data.npz", phrase)


def test_a_dataset_is_never_saved_over_an_input(tmp_path):
    dataset().save(tmp_path / "data.npz")
    assert command("decode", tmp_path / "data.npz", "--save", tmp_path / "data.npz").fails(2, "overwritten")


def test_estimates_are_found_by_name_and_have_a_covariance():
    result = dataset().estimate()
    assert result["sum"] is result[2] and "sum" in result and "Y0" not in result
    with pytest.raises(KeyError, match="sum"):
        result["sun"]
    errors = [estimate.standard_error for estimate in result.estimates]
    assert np.sqrt(np.diag(result.covariance)) == pytest.approx(errors)
    # The sum is made of the other two, so this combination is the same in every run.
    combination = np.array([2, -1, -1])
    assert combination @ result.covariance @ combination == pytest.approx(0, abs=1e-12)
    assert pickle.loads(pickle.dumps(result)).covariance == pytest.approx(result.covariance)


def test_large_objects_print_briefly():
    many = [f"Z{a} Z{b}" for a in range(16) for b in range(a)]
    spec = {"state": {"qasm": "qubit[16] q; h q;"}, "observables": many, "epsilon": 0.5, "algorithm": "naive"}
    result, artifact = qasmshadow.run(spec | {"algorithm": "groups"}, seed=1), qasmshadow.compile(spec)
    for thing in (result, result.dataset, artifact, artifact.manifest, qasmshadow.plan(spec)):
        assert len(repr(thing)) < 1500, type(thing)


def test_a_large_constant_does_not_round_an_interval_inwards(tmp_path):
    def spec(constant):
        return SPEC | {"observables": [{"name": "E", "terms": {"I": constant, "Z0": 1e-3}}], "epsilon": 5e-5}

    small, large = (qasmshadow.run(spec(constant), seed=1)[0] for constant in (0, 1e12))
    assert Decimal(large.low) - 10**12 <= Decimal(small.low) < Decimal(small.high)
    assert Decimal(large.high) - 10**12 >= Decimal(small.high)
    (tmp_path / "spec.json").write_text(json.dumps(spec(1e12)))
    row = next(
        line for line in command("run --seed 1", tmp_path / "spec.json").out.splitlines() if "E " in line
    )
    low, high = map(Decimal, row.split()[2:4])
    assert low - 10**12 <= Decimal(small.low) and high - 10**12 >= Decimal(small.high)


def test_results_become_a_table_and_a_plot():
    from matplotlib.figure import Figure

    result = qasmshadow.run(SPEC, seed=1)
    table = result.to_pandas()
    assert table.loc["sum", "standard_error"] == result["sum"].standard_error
    assert tuple(table["exact"]) == result.exact
    intervals = result.plot(Figure().subplots()).collections[0].get_segments()
    assert [tuple(line[:, 0]) for line in intervals] == [(row.low, row.high) for row in result.estimates]


def test_a_long_sum_in_text_gets_a_short_name():
    long_sum = "0.123456 X0 X1 + 0.654321 Z0 Z1 - 0.5 Y0"
    result = qasmshadow.run(SPEC | {"observables": ["Z0 + X1", long_sum]}, seed=1)
    assert [row.name for row in result.estimates] == ["Z0 + X1", "sum 1"]
