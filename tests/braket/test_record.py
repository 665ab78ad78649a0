"""The task record's format. The files in frozen/ stand for what users have on disk: never regenerate them."""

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


def test_a_version_1_record_still_leads_to_estimates(aws):
    shutil.copy(FROZEN, "old.task.json")
    boto3.client("s3", "us-east-1").create_bucket(Bucket=DOCUMENT["request"]["outputS3Bucket"])
    aws.tasks.append(Task(DOCUMENT["task_arn"], DOCUMENT["request"], DOCUMENT["region"], ["COMPLETED"]))
    fetched = command("fetch old.task.json --json").json
    bloch = [math.sin(1.1) * math.cos(0.7), math.sin(1.1) * math.sin(0.7), math.cos(1.1)]
    for row, truth in zip(fetched["estimates"], bloch, strict=True):
        assert truth - 0.2 < row["low"] <= truth <= row["high"] < truth + 0.2


def test_a_version_1_record_loses_nothing_when_it_is_written_again():
    written = json.loads(record_from_text(FROZEN.read_text(), "record").text())
    assert written["quote"].pop("tasks") == 1
    assert written == written | DOCUMENT | {"format_version": 2, "generator": written["generator"]}


@pytest.mark.parametrize(
    ("change", "phrase"),
    [
        ({"format": "other"}, "not a task record"),
        ({"format_version": 3}, "Upgrade qasmshadow"),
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
