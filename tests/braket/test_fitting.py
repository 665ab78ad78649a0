"""Sizes and shots that fit a device, and agreement to them."""

import json
from pathlib import Path

import numpy as np
import pytest

import qasmshadow
from qasmshadow import Limits
from qasmshadow.data.estimates import estimate
from qasmshadow.formats.results.braket import braket_outcomes
from qasmshadow.simulators.braket_local import braket_result
from tests.braket.documents import IONQ, documents
from tests.braket.stand_in import check_program
from tests.helpers.command_line import command
from tests.helpers.specs import SMALL, anticommuting

PLANNED = {"state": SMALL["state"], "observables": SMALL["observables"], "epsilon": 0.15}
SMALL_DEVICE = Limits(max_qubits=12)


def fitted(spec=PLANNED, limits=SMALL_DEVICE, **options):
    return qasmshadow.compile(spec, device="ionq", accept_fit=True, limits=limits, **options)


def error(artifact, shots):
    return artifact.manifest.design.error(shots)


def test_a_plan_is_never_shrunk_without_agreement(folder):
    Path("spec.json").write_text(json.dumps({**PLANNED, "epsilon": 0.02}))
    line = "compile spec.json --device ionq --max-qubits 8 --shots 2000 -o out.qasm"
    assert command(line).fails(2, "does not fit", "certifies an error of", "--accept-fit")
    assert command(line, typed="n").fails(2, "Write the smaller circuit?")
    assert not Path("out.qasm").exists()
    assert command(line, typed="y").status == 0
    flagged = command(line, "--accept-fit", "--json")
    assert "does not fit" in flagged.err
    assert flagged.json["quote"]["qubits"] == flagged.json["qubits"] <= 8


def test_a_smaller_circuit_that_meets_epsilon_needs_only_a_warning(folder):
    Path("spec.json").write_text(json.dumps({**PLANNED, "epsilon": 0.2}))
    result = command("compile spec.json --device ionq --max-qubits 12 -o out.qasm --json")
    quote = result.json["quote"]
    assert quote["certified_epsilon"] <= 0.2 and f"from {quote['shots']:,} shots" in result.err


@pytest.mark.parametrize("algorithm", ["compact", "rotation", "counter", "naive"])
def test_a_fitted_circuit_runs_and_its_intervals_are_those_promised(algorithm):
    artifact = fitted(shots=3000, algorithm=algorithm)
    quote, manifest = artifact.quote, artifact.manifest
    check_program(artifact.text(), documents()[IONQ])
    assert (quote.shrunk, quote.algorithm) == (True, algorithm)
    assert quote.qubits <= 12
    outcomes = braket_outcomes(braket_result(artifact.text(), 3000, seed=2), manifest, "result")
    found = estimate(manifest.design, [outcomes]).estimates
    z, xx = np.cos(1.1), np.sin(1.1) * np.cos(0.7)
    for row, truth in zip(found, [z, xx, 2 + z / 2 - xx / 4], strict=True):
        assert row.low <= truth <= row.high
    widest = max(max(row.high - row.value, row.value - row.low) for row in found)
    assert widest <= quote.certified_epsilon < 1.01 * widest


def test_without_shots_the_fewest_that_meet_epsilon_are_found():
    artifact = fitted()
    shots = artifact.quote.shots
    assert artifact.quote.meets_epsilon
    assert error(artifact, shots) <= 0.15
    assert not fitted(shots=int(shots * 0.9)).quote.meets_epsilon
    # Shots to spare bring the error with noise within epsilon too.
    assert fitted(shots=5000).forecast.error <= 0.15 < artifact.forecast.error


def test_shots_are_not_saved_with_a_circuit_that_noise_would_swamp():
    spec = PLANNED | {"epsilon": 0.3}
    chosen, cheaper = (
        qasmshadow.compile(spec, device="rigetti", shots=shots, accept_fit=True, limits=Limits(30))
        for shots in (None, 40)
    )
    assert chosen.quote.meets_epsilon
    assert cheaper.quote.meets_epsilon
    assert chosen.quote.gate_errors <= 1 < cheaper.quote.gate_errors
    assert max(map(abs, chosen.forecast.bias)) <= 0.3
    assert chosen.forecast.error < cheaper.forecast.error
    assert any("swamp" in note for note in cheaper.notes)


def test_an_epsilon_out_of_reach_is_said_to_be():
    quote = fitted(PLANNED | {"epsilon": 0.01}).quote
    assert not quote.meets_epsilon
    assert quote.shots == 5000
    assert any("worse than the spec's epsilon of 0.01" in note for note in quote.notes)


@pytest.mark.parametrize(
    ("limit", "value", "used"),
    [
        ("max_gates", 60, lambda artifact: artifact.counts.gates),
        ("max_gate_shots", 30_000, lambda artifact: artifact.counts.gates * artifact.quote.shots),
        ("max_program_bytes", 2200, lambda artifact: len(artifact.text().encode())),
    ],
)
def test_each_limit_binds_and_can_be_overridden(limit, value, used):
    assert used(fitted(limits=Limits(max_qubits=12, **{limit: value}))) <= value < used(fitted())


def test_sizes_fixed_by_hand_are_kept_or_refused(folder, edit_json):
    line = "compile ionq.json --device ionq -o out.qasm --json"
    kept = command(line, "--shots", 100)
    manifest = json.loads(Path("out.qasm.json").read_text())
    spec = json.loads(Path("ionq.json").read_text())
    assert (manifest["copies"], manifest["effects"][0]["pointer"]) == (spec["copies"], spec["pointer"])
    assert f"{command(line).json['quote']['shots']} shots would meet it" in kept.err

    edit_json("ionq.json", copies=16)
    assert command(line, "--accept-fit").fails(2, "by hand", "38 qubits", "has 36")
    edit_json("ionq.json", copies=12)
    assert command(line, "--shots", 5000).fails(2, "× 5,000 shots", "--max-gate-shots")
    assert command(line, "--shots", 5000, "--max-gate-shots", 10**7).json["copies"] == 12


def test_copies_fixed_by_hand_stay_when_the_pointers_must_shrink():
    quote = fitted(PLANNED | {"copies": 4}, algorithm="rotation", shots=1000).quote
    assert (quote.shrunk, quote.copies, quote.qubits) == (True, 4, 12)


def test_the_baseline_and_the_gate_errors(folder):
    artifact = qasmshadow.compile("ionq.json", device="ionq", shots=1000)
    # The widest naive circuit has 18 copies of 2 qubits.
    spec = json.loads(Path("ionq.json").read_text()) | {"algorithm": "naive", "copies": 18}
    del spec["pointer"]
    naive = qasmshadow.compile(spec, device="ionq", shots=1000).quote
    assert (naive.qubits, naive.cost_usd) == (36, artifact.quote.cost_usd)
    assert artifact.quote.naive_epsilon == naive.certified_epsilon
    assert artifact.quote.gate_errors == pytest.approx(0.0075 * artifact.counts.two_qubit_gates, rel=0.05)
    assert "The intervals do not cover gate noise." in artifact.notes


def test_too_many_observables_for_any_circuit():
    with pytest.raises(qasmshadow.InputError, match="No smaller compact circuit for 10 effects"):
        fitted(anticommuting(10) | {"epsilon": 0.5})


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ("--device ionq --layout read-once", "Use the layout static"),
        ("--device ionq --target qasm2", "only the target braket"),
        ("--device ionq --entangler cz", "has no cz"),
        ("--device ionq --max-gates 0", "max-gates: found 0"),
        ("--device ionq --shots 0", "from 100 to 5,000"),
    ],
)
def test_options_that_do_not_go_together(folder, options, phrase):
    assert command(f"compile ionq.json -o out.qasm {options}").fails(2, phrase)


@pytest.mark.parametrize("name", ["ionq", "rigetti"])
def test_each_template_fits_its_device_and_meets_its_epsilon(folder, name):
    quote = qasmshadow.compile(f"{name}.json", device=name).quote
    assert not quote.shrunk
    assert quote.certified_epsilon <= quote.epsilon <= 0.15
    assert quote.gate_errors < 1
