"""Submit, status, fetch and decode, through the unmodified SDK."""

import json
import math
import shutil
from collections import Counter
from pathlib import Path

import boto3
import pytest

import qasmshadow
from qasmshadow.braket.request import Request, action_of
from qasmshadow.braket.service import Service
from tests.braket.documents import IONQ, RIGETTI
from tests.helpers.command_line import command

BLOCH = [math.sin(1.1) * math.cos(0.7), math.sin(1.1) * math.sin(0.7), math.cos(1.1)]
PAIR = [0.5, math.sqrt(3) / 2, 1.0]
SUBMIT = "submit rigetti.json --device rigetti --shots 4000 --yes"
RECORD = "braket-tasks/rigetti.cepheus-1-108q.1.task.json"


def covers(document, truths, half_width):
    rows = zip(document["estimates"], truths, strict=True)
    return all(e["low"] <= truth <= e["high"] and e["high"] - e["low"] <= 2 * half_width for e, truth in rows)


@pytest.mark.parametrize(
    ("name", "shots", "cost", "truths", "epsilon"),
    [("ionq", 1000, 80.30, PAIR, 0.15), ("rigetti", 10_000, 4.55, BLOCH, 0.1)],
)
def test_a_template_goes_from_spec_to_estimates(aws, name, shots, cost, truths, epsilon):
    aws.course = [7, 3, 3, 1, "RUNNING", "COMPLETED"]
    sent = command(f"submit {name}.json --device {name} --shots {shots} --yes --json").json
    [task] = aws.tasks
    assert (sent["task_arn"], sent["cost_usd"], task.request["shots"]) == (task.arn, cost, shots)
    assert command("status --json", sent["record"]).json["queue_position"] == "7"

    fetching = command("fetch --wait --json", sent["record"])
    queue = [f"waiting: QUEUED, position {position} in the queue" for position in (3, 1)]
    *waits, note, warning = fetching.err.splitlines()
    assert note.startswith("note:") and "about the noisy state" in note
    assert (waits, "forecast to bias" in warning) == ([*queue, "waiting: RUNNING"], True)
    fetched = fetching.json
    assert fetched["shots"] == shots
    assert covers(fetched, truths, min(epsilon, sent["certified_epsilon"]))

    raw = boto3.client("s3").get_object(
        Bucket=task.request["outputS3Bucket"], Key=f"{task.directory}/results.json"
    )
    assert Path(fetched["results"]).read_bytes() == raw["Body"].read()
    assert (
        command("decode --json", fetched["program"], fetched["results"]).json["estimates"]
        == fetched["estimates"]
    )


def test_a_dry_run_shows_the_very_request(aws):
    boto3.client("s3").create_bucket(Bucket="amazon-braket-mine")
    line = f"{SUBMIT} --s3 s3://amazon-braket-mine/my/runs/ --json"
    rehearsed = command(line, "--dry-run").json
    assert not aws.creations
    assert not Path("braket-tasks").exists()
    assert command(line).status == 0
    assert aws.creations == [rehearsed["request"]]
    assert json.loads(rehearsed["request"]["action"])["source"] == rehearsed["program"]
    assert aws.tasks[0].directory.startswith("my/runs/")
    assert [bucket["Name"] for bucket in boto3.client("s3").list_buckets()["Buckets"]] == [
        "amazon-braket-mine"
    ]
    assert command(line, "--dry-run").json["resumed"]


def test_an_arn_is_enough_on_another_machine(aws, folder, monkeypatch):
    arn = command(SUBMIT, "--json").json["task_arn"]
    shutil.rmtree("braket-tasks")
    (folder / "elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    assert "COMPLETED" in command("status", arn).out
    assert covers(command("fetch --json", arn).json, BLOCH, 0.15)


def test_a_result_without_any_record_is_still_saved(aws):
    arn = command(SUBMIT, "--json").json["task_arn"]
    shutil.move("braket-tasks", "kept")
    aws.storage.lose("task.json")
    assert command("fetch -o raw.json", arn).fails(2, "no task record", "decode PROGRAM raw.json")
    assert covers(command("decode kept/rigetti.cepheus-1-108q.1.qasm raw.json --json").json, BLOCH, 0.15)
    assert covers(command("fetch --records kept --json", arn).json, BLOCH, 0.15)


def test_the_live_document_outranks_the_profile(aws):
    live = aws.documents[RIGETTI]
    live["service"] = {"shotsRange": [10, 60_000], "deviceCost": {"price": 0.001, "unit": "shot"}}
    live["action"]["braket.ir.openqasm.program"]["supportedOperations"] = ["rx", "ry", "rz", "cz"]
    sent = command("submit rigetti.json --device rigetti --shots 60000 --yes --json").json
    assert sent["cost_usd"] == 60.30
    assert "cphaseshift" not in aws.tasks[0].request["action"]


def test_a_device_without_a_profile_works_by_its_arn(aws):
    arn = "arn:aws:braket:eu-west-2::device/qpu/newcomer/First"
    aws.documents[arn], aws.device_status[arn] = aws.documents[IONQ], "ONLINE"
    assert command(f"submit ionq.json --device {arn} --shots 100 --yes").status == 0
    assert aws.tasks[0].region == "eu-west-2"


def test_a_simulator_runs_in_the_chosen_region_and_has_no_price_cap(aws):
    line = "submit rigetti.json --device sv1 --shots 100 --yes --region eu-west-2 --json"
    assert command(line, "--max-cost", 5).fails(2, "not known beforehand", "0.075 USD a minute")
    assert command(line).json["cost_usd"] is None
    assert [task.region for task in aws.tasks] == ["eu-west-2"]


def reordered(result):
    order = [5, 0, 7, 2, 1, 6, 4, 3]
    rows = [[row[column] for column in order] for row in result["measurements"]]
    return result | {"measurements": rows, "measuredQubits": [result["measuredQubits"][c] for c in order]}


def probabilities_only(result):
    counts = Counter("".join(map(str, row)) for row in result.pop("measurements"))
    return result | {"measurementProbabilities": {key: n / counts.total() for key, n in counts.items()}}


@pytest.mark.parametrize("form", [reordered, probabilities_only, lambda r: probabilities_only(reordered(r))])
def test_other_forms_of_a_result_decode_to_the_same_numbers(aws, form):
    plain = {}
    aws.edit_result = lambda result: plain.update(result) or form(result)
    fetched = qasmshadow.fetch(qasmshadow.submit("rigetti.json", "rigetti", 4000, yes=True).record)
    assert json.loads(fetched.results.read_text()) != plain
    expected = qasmshadow.decode(fetched.program, plain)
    assert fetched.shots == 4000
    for found, due, truth in zip(fetched.estimates, expected.estimates, BLOCH, strict=True):
        assert (found.value, found.low, found.high) == pytest.approx(
            (due.value, due.low, due.high), abs=1e-12
        )
        assert found.low <= truth <= found.high


def test_probabilities_are_not_rounded_into_shots(folder):
    artifact = qasmshadow.compile("rigetti.json", device="rigetti")

    def value(chance):
        probabilities = {"00000000": 1 - chance, "10000000": chance}
        result = {"measuredQubits": list(range(8)), "measurementProbabilities": probabilities}
        return qasmshadow.decode(artifact, result | {"taskMetadata": {"shots": 10}}).estimates[0].value

    # A pointer's step of 0.55 on 2 copies: the reading 1 stands for 1/1.1 of them, and a Pauli doubles that.
    assert value(0.54) == pytest.approx(2 * 0.54 / 1.1 - 1)


def test_fewer_rows_than_shots_widen_the_intervals(aws):
    # The simulator's rows may come in any order, so keep every fourth.
    aws.edit_result = lambda result: result | {"measurements": result["measurements"][::4]}
    promised = command(SUBMIT, "--json").json["certified_epsilon"]
    fetching = command("fetch --json", RECORD)
    assert fetching.json["shots"] == 1000
    assert "1000 of 4000 shots" in fetching.err
    assert covers(fetching.json, BLOCH, 0.3)
    assert not covers(fetching.json, BLOCH, promised)


def test_the_result_of_another_task_is_refused(aws, edit_json):
    command(SUBMIT)
    edit_json("rigetti.json", observables=["Z0", "Y0", "X0"])
    edit_json(RECORD, task_arn=command(SUBMIT, "--task-number", 2, "--json").json["task_arn"])
    assert command("fetch", RECORD).fails(2, "belongs to the program")


@pytest.mark.parametrize(
    ("body", "qubits", "shots", "reason"),
    [
        ("cz q[0], q[1];", 2, 100, "not supported"),
        ("reset q[0];", 2, 100, "not supported"),
        ("for int i in [0:1] { h q[0]; }", 2, 100, "not supported"),
        ("c[0] = measure q[0]; h q[0];", 2, 100, "follows a measurement"),
        ("h q[0];", 37, 100, "more than the device has"),
        ("h q[0];", 2, 99, "shots must be"),
    ],
)
def test_the_stand_in_refuses_what_the_document_forbids(aws, body, qubits, shots, reason):
    source = f"OPENQASM 3.0; qubit[{qubits}] q; bit[2] c; {body}"
    with pytest.raises(qasmshadow.TaskError, match=reason):
        Service("us-east-1", None).create_task(
            Request.of(IONQ, action_of([source]), shots, "bucket").placed("id", 0)
        )
    assert not aws.tasks
