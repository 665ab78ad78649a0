"""Whatever happens on the way, one submission is one task."""

import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import boto3
import pytest

import qasmshadow
from tests.braket.documents import RIGETTI
from tests.braket.stand_in import DENIED, DROPPED, INVALID, OFFLINE, SERVER_ERROR, THROTTLED
from tests.helpers.command_line import command

SUBMIT = "submit rigetti.json --device rigetti --shots 100 --yes"
RECORD = Path("braket-tasks/rigetti.cepheus-1-108q.1.task.json")
PROGRAM = [sys.executable, "-m", "qasmshadow"]


@pytest.fixture
def unanswered(aws):
    """A task exists, and its record does not know."""
    aws.lose_a_reply()
    assert command(SUBMIT).fails(1, "may exist", "Repeat this command")
    assert len(aws.tasks) == 1
    assert json.loads(RECORD.read_text())["task_arn"] is None


def test_a_process_killed_between_request_and_reply(aws):
    on_disk = []

    def kill():
        on_disk.append(json.loads(RECORD.read_text()))
        process.kill()

    aws.faults["create"] = [kill]
    with subprocess.Popen([*PROGRAM, *SUBMIT.split()], stdout=subprocess.DEVNULL) as process:
        assert process.wait() != 0
    [record] = on_disk
    assert (record["request"], record["task_arn"]) == (aws.creations[0], None)
    assert record["manifest"]["format"] == "qasmshadow-manifest"

    again = command(SUBMIT, "--json").json
    assert [task.arn for task in aws.tasks] == [again["task_arn"]]
    assert aws.creations == [record["request"]]

    fetched = subprocess.run([*PROGRAM, "fetch", RECORD.resolve(), "--json"], capture_output=True, cwd=os.sep)
    assert json.loads(fetched.stdout)["shots"] == 100


@pytest.mark.parametrize("fault", [THROTTLED, SERVER_ERROR])
def test_a_failed_request_is_retried_with_backoff_and_the_same_token(aws, pauses, fault):
    aws.faults["create"] = [fault] * 3
    sent = command(SUBMIT, "--json").json
    assert [task.arn for task in aws.tasks] == [sent["task_arn"]]
    assert aws.creations == aws.creations[:1] * 4
    assert 0 < pauses[0] < pauses[1] < pauses[2]


@pytest.mark.parametrize("faults", [[DROPPED], [THROTTLED, DROPPED], [SERVER_ERROR] * 5 + [DROPPED]])
def test_a_lost_reply_and_a_token_forgotten_before_the_very_next_attempt(aws, faults):
    aws.forgetful, aws.faults["create"] = True, list(faults)
    sent = command(SUBMIT, "--json").json
    assert [task.arn for task in aws.tasks] == [sent["task_arn"]]


@pytest.mark.usefixtures("unanswered")
def test_a_lost_reply_and_a_token_forgotten_before_the_next_command(aws):
    aws.forgetful = True
    aws.faults["search"] = [DENIED]
    assert command(SUBMIT).fails(1, "cannot search")
    assert command(SUBMIT.replace("100", "200")).fails(2, "submitted already")
    assert command(SUBMIT, "--json").json["task_arn"] == aws.tasks[0].arn
    assert len(aws.creations) == 1


@pytest.mark.usefixtures("unanswered")
def test_a_search_that_lags_is_covered_by_the_token(aws):
    aws.tasks[0].forgotten = True
    assert command(SUBMIT, "--json").json["task_arn"] == aws.tasks[0].arn
    assert aws.creations == [aws.tasks[0].request] * 2


def test_throttling_that_outlasts_the_retries(aws):
    aws.faults["create"] = [THROTTLED] * 6
    assert command(SUBMIT).fails(1, "still throttling after 6 attempts")
    assert command("status", RECORD).fails(1, "never became a task")
    assert command("cancel", RECORD).fails(1, "nothing to cancel")
    assert not aws.tasks
    # Resending can cost money, so it takes agreement like any other submission.
    assert command(SUBMIT.removesuffix("--yes")).fails(2, "--yes")
    assert command(SUBMIT, "--max-cost", 0.3).fails(2, "max-cost")
    assert command(SUBMIT).status == 0
    assert len(aws.tasks) == 1


def test_the_same_submission_resumes_however_it_is_spelled(aws, folder, monkeypatch):
    arn = command(SUBMIT, "--json").json["task_arn"]
    # Nothing is left but the record to stop a second task, and the device is no longer needed.
    aws.tokens.clear()
    aws.device_status[RIGETTI] = "OFFLINE"
    shutil.copy("rigetti.json", "renamed.json")
    (folder / "sub").mkdir()
    monkeypatch.chdir("sub")
    for line in (
        "../rigetti.json --device rigetti --shots 100 --yes",
        f"../renamed.json --device {RIGETTI} --shots 100",
        "../rigetti.json --device RIGETTI --s3 another-bucket",
    ):
        again = command(f"submit {line} --json").json
        assert (again["task_arn"], again["resumed"]) == (arn, True)
    assert len(aws.creations) == 1


def test_a_second_task_takes_its_number_and_is_itself_sent_once(aws, edit_json):
    command(SUBMIT)
    other = SUBMIT.replace("100", "200")
    assert command(other).fails(2, "with 100 shots, not 200", "--task-number 2")
    assert "would be refused" in command(other, "--dry-run").err
    arns = {command(other, *flag, "--json").json["task_arn"] for flag in [("--task-number", 2)] * 2 + [()]}
    assert arns == {aws.tasks[1].arn}
    assert command(SUBMIT, "--task-number", 3).status == 0
    edit_json("rigetti.json", delta=0.01)
    assert command(SUBMIT).fails(2, "changed", "--task-number 4")
    assert [task.request["shots"] for task in aws.tasks] == [100, 200, 100]


def test_a_lost_record_comes_back_from_s3(aws):
    arn = command(SUBMIT, "--json").json["task_arn"]
    aws.tokens.clear()
    shutil.rmtree("braket-tasks")
    assert command(SUBMIT.replace("100", "200")).fails(2, "submitted already")
    shutil.rmtree("braket-tasks")
    assert command(SUBMIT, "--json").json["task_arn"] == arn
    assert len(aws.creations) == 1


def test_the_task_outlives_both_copies_of_the_record(aws):
    arn = command(SUBMIT, "--json").json["task_arn"]
    shutil.rmtree("braket-tasks")
    aws.storage.lose("task.json")
    aws.forgetful = True
    assert command(SUBMIT, "--json").json["task_arn"] == arn
    assert len(aws.tasks) == 1


def test_a_damaged_record_stops_the_submission(aws):
    command(SUBMIT)
    aws.tokens.clear()
    RECORD.write_text(RECORD.read_text()[:500])
    assert command(SUBMIT).fails(2, str(RECORD), "move it aside")
    RECORD.rename("aside")
    assert command(SUBMIT, "--json").json["resumed"]
    assert len(aws.creations) == 1


def test_a_task_without_any_record_bars_a_different_request(aws):
    command(SUBMIT)
    shutil.rmtree("braket-tasks")
    aws.storage.lose("task.json")
    for _ in ("listed by Braket", "known only by its result"):
        assert command(SUBMIT.replace("100", "200")).fails(2, aws.tasks[0].arn, "--task-number 2")
        aws.let_90_days_pass()
    assert len(aws.creations) == 1


def test_a_lost_record_is_found_although_the_bucket_has_changed(aws):
    boto3.client("s3").create_bucket(Bucket="amazon-braket-mine")
    arn = command(SUBMIT, "--s3", "amazon-braket-mine", "--json").json["task_arn"]
    shutil.rmtree("braket-tasks")
    aws.forgetful = True
    assert command(SUBMIT, "--json").json["task_arn"] == arn


@pytest.mark.usefixtures("unanswered")
def test_status_finds_a_task_whose_reply_was_lost(aws):
    assert command("status --json", RECORD).json["task_arn"] == aws.tasks[0].arn
    assert json.loads(RECORD.read_text())["task_arn"] == aws.tasks[0].arn
    assert len(aws.creations) == 1


@pytest.mark.usefixtures("unanswered")
def test_another_account_may_not_resend(aws, edit_json):
    edit_json(RECORD, account="999999999999")
    assert command(SUBMIT).fails(2, "999999999999", "--profile")
    assert len(aws.creations) == 1


def test_a_refusal_after_an_unanswered_attempt_keeps_the_record(aws):
    aws.faults["create"] = [SERVER_ERROR, INVALID, OFFLINE, INVALID]
    for _ in range(2):
        assert command(SUBMIT).fails(1, "may exist")
        assert RECORD.exists()
    assert command(SUBMIT).fails(1, "No task was created")
    assert command(SUBMIT, "--json").json["task_arn"] == aws.tasks[0].arn


@pytest.mark.parametrize("before", [[], [THROTTLED]])
def test_a_refusal_leaves_the_way_open_for_a_corrected_submission(aws, before):
    aws.faults["create"] = [*before, INVALID]
    assert command(SUBMIT).fails(1, "Too many gates", "No task was created")
    assert not list(RECORD.parent.glob("rigetti*"))
    assert not command(SUBMIT.replace("100", "50"), "--json").json["resumed"]
    assert [task.request["shots"] for task in aws.tasks] == [50]


@pytest.mark.parametrize("faults", [[THROTTLED] * 6, [SERVER_ERROR] * 6, [SERVER_ERROR, INVALID]])
@pytest.mark.parametrize("correction", ["--shots 50", "--s3 amazon-braket-mine"])
def test_no_attempt_that_made_no_task_bars_a_corrected_submission(aws, faults, correction):
    boto3.client("s3").create_bucket(Bucket="amazon-braket-mine")
    aws.faults["create"] = list(faults)
    assert command(SUBMIT).status == 1
    assert command(f"{SUBMIT} {correction}").status == 0
    [task] = aws.tasks
    assert correction.split()[1] in (str(task.request["shots"]), task.request["outputS3Bucket"])


def test_a_refusal_that_could_not_be_noted_in_s3_bars_nothing(aws):
    aws.faults["create"] = [INVALID]
    aws.storage.writes_left = 3
    assert command(SUBMIT).fails(1, "No task was created")
    assert json.loads(*aws.storage.contents("task.json"))["maybe_sent"]
    aws.storage.writes_left = None
    assert command(SUBMIT.replace("100", "50")).status == 0


@pytest.mark.parametrize("shots", [(100, 100), (100, 200)])
def test_two_runs_at_once(aws, shots):
    both_asked = Barrier(2, timeout=60)

    def confirm(quote):
        both_asked.wait()
        return True

    with ThreadPoolExecutor(2) as pool:
        runs = [pool.submit(qasmshadow.submit, "rigetti.json", "rigetti", n, confirm=confirm) for n in shots]
    assert len(aws.creations) == 1
    arns = [run.result().task_arn for run in runs if not isinstance(run.exception(), qasmshadow.InputError)]
    assert arns == [aws.tasks[0].arn] * shots.count(aws.creations[0]["shots"])


def test_nothing_is_sent_if_the_record_cannot_be_written(aws):
    Path(str(RECORD).replace(".task.json", ".qasm")).mkdir(parents=True)
    assert command(SUBMIT).fails(2, "folder")
    Path("file").touch()
    assert command(SUBMIT, "--records", "file/tasks").fails(2, "--records")
    assert not aws.creations


@pytest.mark.parametrize(
    ("end", "phrase"), [("FAILED", "failed: The ions got away"), ("CANCELLED", "cancelled")]
)
def test_a_dead_task_is_not_replaced_unasked(aws, end, phrase):
    aws.course = [end]
    command(SUBMIT)
    assert command(SUBMIT).fails(1, phrase, "--task-number 2")
    assert command("fetch --wait", RECORD).fails(1, phrase)
    status = command("status --json", RECORD)
    assert status.fails(1, phrase)
    assert json.loads(status.out)["state"] == end
    assert len(aws.creations) == 1
