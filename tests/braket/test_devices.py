"""Naming a device, and the programs that each one gets."""

import json
import re
from dataclasses import replace

import pytest

import qasmshadow
from qasmshadow.braket.capabilities import device_from_document
from qasmshadow.braket.lookup import find_device
from qasmshadow.braket.profiles import PROFILES
from qasmshadow.compiler.compile import compile_design
from qasmshadow.formats.results.braket import braket_outcomes
from qasmshadow.simulators.braket_local import braket_result
from tests.braket.documents import IONQ, IQM, RIGETTI, SV1, documents
from tests.braket.stand_in import check_program
from tests.helpers.command_line import command
from tests.helpers.laws import recorded_cases, unequal_cases

# One case for each algorithm. Their copies are entangled, and far from |+⟩.
CASES = [*recorded_cases()[::2], unequal_cases()[-1]]


def follows_law(case, artifact, source, shots):
    return case.explains(braket_outcomes(braket_result(source, shots, seed=1), artifact.manifest, "result"))


@pytest.mark.parametrize("case", CASES, ids=repr)
@pytest.mark.parametrize("arn", [IONQ, RIGETTI, IQM], ids=["ionq", "rigetti", "iqm"])
def test_programs_hold_only_listed_operations_and_follow_the_exact_law(arn, case):
    document = documents()[arn]
    artifact = case.compile(device_from_document(document, "document", "device").target)
    check_program(artifact.text(), document)
    assert follows_law(case, artifact, artifact.text(), 5000)


@pytest.mark.parametrize(("device", "gate"), [("ionq", "zz"), ("rigetti", "cphaseshift")])
def test_the_law_exposes_couplings_that_turn_the_wrong_way(device, gate):
    case = CASES[0]
    artifact = case.compile(PROFILES[device].target)
    wrong = re.sub(rf"{gate}\((-?)", lambda found: f"{gate}({'' if found[1] else '-'}", artifact.text())
    assert not follows_law(case, artifact, wrong, 5000)


def test_read_once_follows_the_law_on_the_plain_target_and_would_not_with_bare_resets():
    case = recorded_cases()[4]
    artifact = case.compile("braket", "read-once")
    assert follows_law(case, artifact, artifact.text(), 3000)
    bare = case.compile(replace(artifact.manifest.target, measures_before_reset=False), "read-once")
    assert "reset" in bare.text()
    assert not follows_law(case, bare, bare.text(), 3000)


@pytest.mark.parametrize("case", CASES[:3], ids=repr)
def test_a_coupling_costs_one_zz_on_ionq(case):
    pointers = case.design.pointers

    def zz_gates(copies):
        sizes = replace(case.design, pointers=tuple(replace(one, copies=copies) for one in pointers))
        return compile_design(sizes, PROFILES["ionq"].target).text().count("\nzz(")

    # Starting and reading the pointers cost the same for any number of copies.
    assert zz_gates(4) - zz_gates(3) == sum(pointer.qubits for pointer in pointers)


def test_a_name_an_arn_and_a_document_give_the_same_gates(folder):
    document = documents()[IONQ]
    (folder / "bare.json").write_text(json.dumps(document))
    (folder / "reply.json").write_text(
        json.dumps({"deviceArn": IONQ, "deviceCapabilities": json.dumps(document)})
    )
    names = ["ionq", IONQ, "bare.json", folder / "reply.json"]
    assert len({qasmshadow.compile("ionq.json", device=name).text() for name in names}) == 1
    assert [find_device(name).arn for name in names] == [IONQ, IONQ, None, IONQ]
    assert {find_device(name).limits.max_gates for name in names} == {2000}


def test_a_document_without_an_arn_serves_a_dry_run_only(folder):
    (folder / "bare.json").write_text(json.dumps(documents()[IONQ]))
    line = "submit ionq.json --device bare.json --shots 100"
    assert command(line, "--dry-run", "--json").json["cost_usd"] == 8.30
    assert command(line, "--yes").fails(2, "holds no ARN")
    assert command("compile ionq.json --device bare.json -o bare").fails(2, "would be overwritten")


def test_error_rates_come_from_the_document():
    machines = {arn: device_from_document(document, "", "") for arn, document in documents().items()}
    rates = {arn: machine.errors for arn, machine in machines.items()}
    assert (rates[IONQ].two_qubit, machines[IONQ].native_zz) == (pytest.approx(0.01), True)
    # The median of the couplers that work.
    assert (rates[RIGETTI].two_qubit, machines[RIGETTI].native_zz) == (pytest.approx(0.0075), False)
    assert rates[SV1] is None


@pytest.mark.parametrize(
    ("device", "content", "phrase"),
    [
        ("ionk", None, "Did you mean 'ionq'"),
        ("arn:aws:braket:us-east-1::device/qpu/ionq/Aria-1", None, "retired"),
        ("arn:aws:braket:us-east-1::device/qpu/ionq/Tempo", None, "get-device"),
        ("arn:aws:s3:::bucket", None, "not a device's ARN"),
        ("absent.json", None, "absent.json"),
        ("device.json", [], "no JSON object"),
        ("device.json", documents()[IONQ] | {"action": {"braket.ir.ahs.program": {}}}, "takes OpenQASM"),
        ("device.json", documents()[IONQ] | {"paradigm": {"qubitCount": 0}}, "paradigm.qubitCount"),
    ],
)
def test_bad_devices_are_explained(folder, device, content, phrase):
    if content is not None:
        (folder / device).write_text(json.dumps(content))
    assert command("compile ionq.json -o out.qasm --device", device).fails(2, phrase)
    assert not (folder / "out.qasm").exists()


def test_devices_lists_the_profiles_offline():
    assert {"ionq", "rigetti", "iqm", "sv1", "dm1"} < {
        line.split()[0] for line in command("devices").out.split("\n") if line
    }
    assert command("devices --json").json["devices"][0]["arn"] == IONQ
