"""Observables that are named after the data were taken."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from qiskit import qasm2
from qiskit.quantum_info import SparsePauliOp, Statevector, random_hermitian, state_fidelity

import qasmshadow
from qasmshadow import Dataset, InputError
from qasmshadow.data.stopping import Stopping
from qasmshadow.formats.outcomes import Outcomes, joined
from qasmshadow.manifest.read import read_manifest
from tests.helpers.command_line import command
from tests.shadows.states import assert_covered, pauli_value, reduced, sampled, spec_of, tangled, values

# Qubits 0, 3 and 5 are idle, so a copy renumbers the rest.
USED = [1, 2, 4, 6]
CIRCUIT = tangled(7, on=USED)


@cache
def dataset():
    return qasmshadow.run(
        spec_of(CIRCUIT, [{"local_paulis": 2, "qubits": USED}]), shots=400_000, seed=1
    ).dataset


def test_every_form_is_answered_in_the_users_numbering():
    state, pair, target = Statevector(CIRCUIT), reduced(CIRCUIT, [2, 6]), tangled(2, seed=5)
    matrix, marker = random_hermitian(4, seed=1).data, tangled(7, seed=3, on=[2, 4])
    z1, x2 = pauli_value(CIRCUIT, "Z1"), pauli_value(CIRCUIT, "X2")
    asked = [
        ("X1 Y2 Z6", pauli_value(CIRCUIT, "X1 Y2 Z6")),
        (SparsePauliOp("IIYIIZI", 2), 2 * pauli_value(CIRCUIT, "Z1 Y4")),
        ({"terms": {"Z1": 0.5, "X2": -2, "I": 3}}, 0.5 * z1 - 2 * x2 + 3),
        ({"probability": "01", "qubits": [2, 6], "first_qubit": "left"}, pair.probabilities()[0b10]),
        ({"probability": "01", "qubits": [2, 6], "first_qubit": "right"}, pair.probabilities()[0b01]),
        ({"matrix": matrix, "qubits": [2, 6], "first_qubit": "right"}, np.trace(pair.data @ matrix).real),
        ({"overlap": target, "qubits": [2, 6]}, state_fidelity(pair, Statevector(target))),
        ({"overlap": CIRCUIT}, 1),
        ({"circuit": {"qasm": qasm2.dumps(marker)}, "qubit": 4}, state.evolve(marker).probabilities([4])[1]),
        ({"purity": [6, 2]}, pair.purity().real),
        ({"renyi_entropy": [1, 2]}, -np.log2(reduced(CIRCUIT, [1, 2]).purity().real)),
        ({"connected": ["Z1", "X2"]}, pauli_value(CIRCUIT, "Z1 X2") - z1 * x2),
    ]
    result = dataset().estimate([entry for entry, _ in asked])
    assert_covered(result, [truth for _, truth in asked])
    assert max(estimate.standard_error for estimate in result.estimates) < 0.02
    assert np.allclose(
        np.diag(result.covariance), [estimate.standard_error**2 for estimate in result.estimates]
    )
    assert result.dataset is dataset()


@pytest.mark.parametrize(("qubits", "side"), [([6, 2], "left"), ([2, 6], "right")])
def test_a_reduced_density_matrix_comes_as_an_array(qubits, side):
    result = dataset().estimate({"reduced_density_matrix": qubits, "first_qubit": side, "name": "rho"})
    assert np.abs(result.array("rho") - reduced(CIRCUIT, [2, 6]).data).max() < 0.006
    with pytest.raises(InputError, match="They hold: 'rho'"):
        result.array("D")


@pytest.mark.parametrize("mitigation", ["none", "readout"])
def test_groups_answer_what_their_settings_read_and_name_the_rest(mitigation):
    overlap = {"overlap": tangled(2, seed=5), "qubits": [4, 6]}
    matrix = {"matrix": np.diag([0.1, 0.7]), "qubits": [1]}
    spec = spec_of(CIRCUIT, ["Z1 Z2", "X2 Y4", matrix, overlap], mitigation=mitigation, grouping="qubit-wise")
    first = qasmshadow.run(spec, algorithm="groups", shots=200_000, seed=1)
    later = first.dataset.estimate(["Y4", "Z1 + 2 Z2", overlap])
    z1, z2, y4 = (pauli_value(CIRCUIT, label) for label in ("Z1", "Z2", "Y4"))
    assert_covered(later, [y4, z1 + 2 * z2, first.exact[3]])
    assert max(estimate.standard_error for estimate in later.estimates) < 0.05
    assert later[0].rests_on == first[0].rests_on
    asked = ["Y4", {"name": "H", "terms": {"Z1": 1, "Y1 X6": 1, "Y2": 1}}, "Z3", {"purity": [1]}]
    with pytest.raises(InputError, match=r"cannot answer 'H'; 'Z3'; 'purity\(1\)'.*bases Y1 Y2 Z3 X6; X1"):
        first.dataset.estimate(asked)
    rest = first.dataset.estimate([*asked, {"connected": ["Z1", "Z2"]}], skip_unanswerable=True)
    assert_covered(rest, [y4, first.exact[0] - z1 * z2])
    assert "cannot answer 'H'" in rest.notes[0]


def test_later_questions_have_a_measured_readout_error_taken_out():
    circuit, asked = tangled(2), ["Y0 X1", {"purity": [0, 1]}]
    spec = spec_of(circuit, ["Z0"], mitigation=["readout"], readout_error={"p01": 0.05, "p10": 0.15})
    later = qasmshadow.run(spec, shots=400_000, seed=1).dataset.estimate(asked)
    assert_covered(later, [pauli_value(circuit, "Y0 X1"), 1])
    assert "normal approximation; corrected for readout errors" in later[1].rests_on


def test_a_mitigation_refuses_what_it_was_not_planned_for():
    def data(observables, mitigation):
        state = {"qasm": "qubit[2] q; ry(1) q[0]; cx q[0], q[1];"}
        spec = {
            "state": state,
            "observables": observables,
            "mitigation": mitigation,
            "grouping": "qubit-wise",
        }
        return qasmshadow.run(spec, algorithm="groups", shots=20_000, seed=1).dataset

    with pytest.raises(InputError, match=r"cannot answer 'Z0 Z1'\. (Its mitigation|No calibration)"):
        data(["Z0", "Z1"], "calibrate").estimate(["Z0 Z1"])
    with pytest.raises(InputError, match="No calibration program shows its response"):
        data(["X0 X1"], "calibrate").estimate(["X0", "X1"])
    parity = {"name": "parity", "pauli": "Z0 Z1"}
    selected = data([parity], ["postselect parity = 1"])
    assert_covered(selected.estimate(["Z1", parity]), [np.cos(1), 1])
    for asked in (["Z1"], [{**parity, "pauli": "Z1"}]):
        with pytest.raises(InputError, match="post-selected on 'parity'"):
            selected.estimate(asked)


def test_data_that_stopped_by_looking_at_themselves_give_wider_intervals():
    asked = ["Z1", {"purity": [1]}]
    fixed, stopped = (replace(dataset(), stopping=Stopping(rung)).estimate(asked) for rung in (0, 3))
    for narrow, wide in zip(fixed.estimates, stopped.estimates, strict=True):
        assert wide.value == narrow.value and wide.high - wide.low > 1.1 * (narrow.high - narrow.low)


def test_pointers_refuse_later_questions():
    result = qasmshadow.run(spec_of(CIRCUIT, ["Z1"], epsilon=0.5), algorithm="compact", seed=1)
    with pytest.raises(InputError, match="measures only what it was compiled for"):
        result.dataset.estimate(["Z1"])


def test_the_command_line_takes_lists_operators_and_specs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    dataset().save("data.npz")
    expected = values(dataset().estimate(["Z1", "X2 X4"])).tolist()
    files = {
        "list.json": (json.dumps(["Z1", {"pauli": "X2 X4"}]), expected),
        "keys.json": (json.dumps({"observables": ["IIIIIZI", "X2 X4"], "first_qubit": "right"}), expected),
        "spec.json": (json.dumps(spec_of(CIRCUIT, ["Z1", "X2 X4"])), expected),
        "lines.txt": ("Z1\nX2 X4\n", expected),
        "sum.txt": ("1.0 Z1\n1.0 X2 X4\n", [sum(expected)]),
        "sum.json": (json.dumps([["Z1", 1], ["X2 X4", 1]]), [sum(expected)]),
    }
    for name, (text, due) in files.items():
        Path(name).write_text(text)
        rows = command("decode data.npz --json --observables", name).json["estimates"]
        assert [row["value"] for row in rows] == pytest.approx(due)
    assert command("decode data.npz --observables sum.txt --csv sum.txt").status == 2
    for content, message in [
        (["Z0"], "cannot answer 'Z0'"),
        (["IIIIIZI"], "which end is qubit 0"),
        ({"observables": ["Z1"], "delt": 0.1}, "delta"),
        (spec_of(tangled(7, 1, USED), ["Z1"]), "not written as the one that was measured"),
    ]:
        Path("bad.json").write_text(json.dumps(content))
        assert command("decode data.npz --observables bad.json").fails(2, message)


def test_an_array_of_open_order_is_not_read_from_a_guessed_end():
    spec = {"state": {"amplitudes": [0, 1, 0, 0]}, "observables": ["ZI"], "algorithm": "shadows"}
    data = qasmshadow.run(spec, shots=100, seed=1).dataset
    assert data.estimate(["IZ"])[0].value == -1
    with pytest.raises(InputError, match="which end is qubit 0"):
        data.estimate(["Z0"])
    for side, value in [("left", 1), ("right", -1)]:
        assert data.estimate({"observables": ["Z0"], "first_qubit": side})[0].value == value


def test_a_manifest_without_the_numbering_answers_only_where_that_is_safe():
    spec = spec_of(tangled(5, on=[0, 1, 4]), ["Z1", "Z4", "X0 X4"], copies=20_000)
    design = qasmshadow.compile(spec, algorithm="groups").manifest.design
    data = sampled(design.asking(replace(design.problem, numbering=None)), 1)
    assert_covered(data.estimate(["Z1"]), [pauli_value(tangled(5, on=[0, 1, 4]), "Z1")])
    for label in ("Z2", "Z4"):
        with pytest.raises(InputError, match="Give a whole spec"):
            data.estimate([label])
    assert_covered(
        data.estimate({**spec, "observables": ["X4"]}), [pauli_value(tangled(5, on=[0, 1, 4]), "X4")]
    )
    assert read_manifest(Path(__file__).parents[1] / "data/format-2/groups.qasm").problem.numbering is None


def test_saved_datasets_add_up_to_the_pooled_results(tmp_path):
    artifact = qasmshadow.compile(spec_of(tangled(3), [{"local_paulis": 2}, {"purity": [1]}], copies=2000))
    runs = [sampled(artifact.manifest.design, seed) for seed in (1, 2)]
    runs[0].save(tmp_path / "first.npz")
    total = Dataset.open(tmp_path / "first.npz") + runs[1]
    tables = []
    for pair in zip(runs[0].outcomes, runs[1].outcomes, strict=True):
        seen = joined(pair)
        tables.append(np.repeat(seen.values, seen.weights.astype(int), axis=0))
    for asked in (None, ["X0 Y1 Z2", {"renyi_entropy": [0, 2]}, "Z0 + 2 X1 X2"]):
        pooled = qasmshadow.decode(artifact, tables, first_bit="left", observables=asked)
        for ours, theirs in zip(total.estimate(asked).rows(), pooled.rows(), strict=True):
            assert ours == pytest.approx(theirs, abs=1e-12)


def test_wide_outcomes_are_held_as_bits():
    bits = np.random.default_rng(0).integers(0, 2, (50, 100))
    seen = Outcomes(bits, np.ones(50))
    assert vars(seen)["values"].rows.nbytes == 50 * 13
    assert seen.values.dtype == np.int64 and np.array_equal(seen.values, bits)
    assert np.array_equal(Outcomes(2 * bits, np.ones(50)).values, 2 * bits)


def test_a_spec_s_own_list_can_be_asked_again_when_only_some_entries_have_an_epsilon():
    observables = ["X0", {"pauli": "Z0", "epsilon": 0.05}]
    spec = {"state": {"qasm": "qubit q; ry(1) q;"}, "observables": observables, "epsilon": 0.2}
    first = qasmshadow.run(spec, algorithm="groups", seed=1)
    again = first.dataset.estimate(observables)
    assert [row.value for row in again.estimates] == pytest.approx([row.value for row in first.estimates])
