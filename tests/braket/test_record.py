"""The task record's format. The files in frozen/ stand for what users have on disk: never regenerate them."""

import hashlib
import json
import math
import shutil
from pathlib import Path

import boto3
import pytest

from qasmshadow.braket.record import record_from_text
from tests.braket.stand_in import Task
from tests.helpers.command_line import command

FROZEN = Path(__file__).parent / "frozen" / "version1.task.json"
DOCUMENT = json.loads(FROZEN.read_text())
SUBMIT = "submit rigetti.json --device rigetti --shots 5000 --yes --json"


def exists(aws, document, course):
    """Give the stand-in the bucket and the tasks of a record."""
    boto3.client("s3", "us-east-1").create_bucket(Bucket=document["request"]["outputS3Bucket"])
    for task in (document, *document.get("further_tasks", [])) if course else ():
        aws.tasks.append(Task(task["task_arn"], task["request"], document["region"], list(course)))


@pytest.fixture
def released(folder):
    """The spec of the version 1 record, and a function that puts a record where that release would."""
    for name in ("rigetti.json", "rigetti.qasm"):
        shutil.copy(FROZEN.with_name(name), name)
    path = Path("braket-tasks/rigetti.cepheus-1-108q.1.task.json")
    path.parent.mkdir()
    return lambda document: path.write_text(json.dumps(document))


@pytest.mark.parametrize("answered", [True, False])
def test_a_task_of_version_1_is_resumed_whatever_the_compiler_writes_now(aws, released, answered):
    released(DOCUMENT if answered else DOCUMENT | {"task_arn": None})
    exists(aws, DOCUMENT, [5])
    resumed = command(SUBMIT).json
    assert (resumed["task_arn"], resumed["gates"]) == (DOCUMENT["task_arn"], DOCUMENT["quote"]["gates"])
    assert command("cancel --json", resumed["record"]).json["state"] == "CANCELLING"
    assert not aws.creations


def test_an_unanswered_request_of_version_1_is_sent_again_as_it_was(aws, released):
    released(DOCUMENT | {"task_arn": None})
    exists(aws, DOCUMENT, None)
    assert command("fetch --json", command(SUBMIT).json["record"]).json["shots"] == 5000
    assert aws.creations == [DOCUMENT["request"]]


@pytest.mark.usefixtures("released")
def test_a_task_of_version_1_whose_records_are_lost_is_not_paid_for_again(aws):
    def digest(*parts):
        return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()

    # As that release names the folder and the token of a spec at this path.
    old = DOCUMENT["request"]
    name = digest(str(Path("rigetti.json").resolve()), old["deviceArn"], 1)[:24]
    token = digest(name, old["deviceArn"], old["action"], old["shots"])
    document = DOCUMENT | {"request": old | {"outputS3KeyPrefix": f"qasmshadow/{name}", "clientToken": token}}
    exists(aws, document, [5])
    assert command(SUBMIT).fails(2, DOCUMENT["task_arn"], "record is lost")
    aws.storage.put(old["outputS3Bucket"], f"qasmshadow/{name}/task.json", json.dumps(document))
    assert command(SUBMIT).json["task_arn"] == DOCUMENT["task_arn"]
    assert not aws.creations


def test_a_version_1_record_still_leads_to_estimates(aws):
    shutil.copy(FROZEN, "old.task.json")
    exists(aws, DOCUMENT, ["COMPLETED"])
    fetched = command("fetch old.task.json --json").json
    assert Path("old.task.json").read_bytes() == FROZEN.read_bytes()
    bloch = [math.sin(1.1) * math.cos(0.7), math.sin(1.1) * math.sin(0.7), math.cos(1.1)]
    for row, truth in zip(fetched["estimates"], bloch, strict=True):
        assert truth - 0.2 < row["low"] <= truth <= row["high"] < truth + 0.2


def test_a_version_1_record_loses_nothing_when_it_is_written_again():
    written = json.loads(record_from_text(FROZEN.read_text(), "record").text())
    assert written["quote"] == written["quote"] | DOCUMENT["quote"]
    changed = {key for key in DOCUMENT if written[key] != DOCUMENT[key]}
    assert changed - {"generator", "quote"} == {"format_version"}


def test_a_version_2_record_of_several_tasks_still_leads_to_estimates(aws):
    shutil.copy(FROZEN.with_name("version2.task.json"), "set.task.json")
    exists(aws, json.loads(Path("set.task.json").read_text()), ["COMPLETED"])
    fetched = command("fetch set.task.json --json").json
    assert (fetched["shots"], len(fetched["task_arns"])) == (3000, 2)
    [row] = fetched["estimates"]
    truth = math.sin(1.1) * (math.cos(0.7) - 0.3 * math.sin(0.7)) + 0.6 * math.cos(1.1)
    assert truth - 0.2 < row["low"] <= truth <= row["high"] < truth + 0.2


@pytest.mark.parametrize(
    ("change", "phrase"),
    [
        ({"format": "other"}, "not a task record"),
        ({"format_version": 4}, "Upgrade qasmshadow"),
        ({"quote": {}}, "quote.device"),
        ({"task_arn": "nonsense"}, "not a task's ARN"),
        ({"region": "Mars"}, "region"),
        ({"request": DOCUMENT["request"] | {"shots": 5}}, "client token"),
        ({"request": DOCUMENT["request"] | {"clientToken": "new"}}, "client token"),
        ({"manifest": DOCUMENT["manifest"] | {"program_id": "0" * 16}}, "manifest is damaged"),
        ({"manifest": {}}, "not a manifest"),
    ],
)
def test_a_record_that_cannot_be_trusted_is_refused(folder, change, phrase):
    Path("bad.task.json").write_text(json.dumps(DOCUMENT | change))
    assert command("status bad.task.json").fails(2, "bad.task.json", phrase)


@pytest.mark.parametrize(
    ("task", "phrase"),
    [
        ("absent.task.json", "absent.task.json"),
        ("ionq.json", "not a task record"),
        ("arn:aws:x", "not a task's ARN"),
    ],
)
def test_what_is_no_task_is_refused(folder, task, phrase):
    for name in ("status", "fetch", "cancel"):
        assert command(name, task).fails(2, phrase)
