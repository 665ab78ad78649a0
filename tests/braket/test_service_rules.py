"""Rules of the service, from its API model and its managed policy."""

import json
import shutil
from pathlib import Path

import boto3
import pytest
from botocore.exceptions import ClientError

from tests.braket.documents import IONQ, RIGETTI
from tests.braket.stand_in import INVALID, THROTTLED
from tests.braket.test_round_trip import BLOCH, covers, probabilities_only
from tests.helpers.command_line import command

ASK = "submit rigetti.json --device rigetti --shots 1000"
SUBMIT = f"{ASK} --yes"
RECORD = Path("braket-tasks/rigetti.cepheus-1-108q.1.task.json")
RESERVATION = "arn:aws:braket:us-west-1:123456789012:reservation/abc"


def test_the_stand_in_denies_deletion(aws):
    s3 = boto3.client("s3")
    s3.create_bucket(Bucket="amazon-braket-mine")
    with pytest.raises(ClientError, match="AccessDenied"):
        s3.delete_object(Bucket="amazon-braket-mine", Key="key")
    assert aws.storage.deletions.pop() == "/amazon-braket-mine/key"


def test_a_task_that_is_being_cancelled_may_still_complete(aws):
    aws.course = [3]
    command(SUBMIT)
    aws.tasks[0].stubborn = True
    for line in (f"cancel {RECORD}", f"status {RECORD}", SUBMIT):
        told = command(line)
        assert told.fails(0, "may still complete", "billed")
        assert "CANCELLING" in told.out
        assert "--task-number" not in told.err
    assert covers(command("fetch --wait --json", RECORD).json, BLOCH, 0.3)


def test_a_result_outlives_its_task(aws, folder, monkeypatch):
    boto3.client("s3").create_bucket(Bucket="amazon-braket-mine")
    arns = [
        command(SUBMIT, "--json").json["task_arn"],
        command(SUBMIT, "--task-number", 2, "--s3", "amazon-braket-mine/runs", "--json").json["task_arn"],
    ]
    aws.let_90_days_pass()
    assert command("status --json", RECORD).json["state"] == "COMPLETED"
    assert covers(command("fetch --json", RECORD).json, BLOCH, 0.3)
    assert command(SUBMIT, "--json").json["task_arn"] == arns[0]
    assert command("cancel", RECORD).fails(1, "is COMPLETED")
    shutil.rmtree("braket-tasks")
    for arn in arns:
        assert covers(command("fetch --json", arn).json, BLOCH, 0.3)
    assert len(aws.creations) == 2


def test_a_result_outlives_its_task_and_a_lost_reply(aws):
    aws.lose_a_reply()
    assert command(SUBMIT).status == 1
    aws.let_90_days_pass()
    assert command("fetch --json", RECORD).json["task_arn"] == aws.tasks[0].arn
    assert command(SUBMIT, "--json").json["resumed"]
    assert len(aws.creations) == 1


def test_a_forgotten_task_without_a_result_is_not_replaced_unasked(aws):
    aws.course = ["FAILED"]
    command(SUBMIT)
    aws.let_90_days_pass()
    assert command("fetch", RECORD).fails(1, "90 days", "no result")
    assert command(SUBMIT).fails(1, "--task-number 2")


def test_a_paused_device_is_named_before_the_question(aws):
    aws.device_status[RIGETTI] = "PAUSED"
    aws.status_reason = {
        "reason": "OUTSIDE_AVAILABILITY_WINDOW",
        "updatedAt": "2026-01-01T00:00:00Z",
        "estimatedEndAt": "2026-01-01T09:00:00Z",
    }
    paused = "is paused (outside availability window, until about 2026-01-01 09:00 UTC)"
    assert command(ASK, typed="n").fails(1, paused)
    assert not aws.creations
    aws.faults["create"] = [(500, "InternalServiceException", "")] * 6
    assert command(SUBMIT).fails(1, paused)
    assert command(SUBMIT).fails(0, paused)
    assert "PAUSED" in command("devices --live").out


def test_one_region_that_denies_access_leaves_the_others_listed(aws):
    aws.denied_regions = {"us-west-1"}
    listing = command("devices --live --json")
    statuses = {entry["name"]: entry["status"] for entry in listing.json["devices"]}
    assert (statuses["ionq"], statuses["rigetti"], statuses["iqm"]) == ("ONLINE", "UNKNOWN", "ONLINE")
    assert "access is denied" in listing.err
    aws.denied_regions |= {"us-east-1", "eu-north-1"}
    assert command("devices --live").fails(1, "access is denied")


def test_the_limit_on_size_is_on_the_action(aws):
    request = command(SUBMIT, "--dry-run", "--json").json["request"]
    size = len(request["action"])
    assert len(json.loads(request["action"])["source"]) < size - 1
    assert command(SUBMIT, "--max-program-bytes", size - 1).fails(2, f"{size:,} bytes", "max-program-bytes")
    assert not aws.creations
    aws.most_bytes = size
    assert command(SUBMIT, "--max-program-bytes", size).status == 0


@pytest.mark.parametrize("prefix", ["./a", "a/../b", "a/.", "..", "v1./a", "a."])
def test_a_prefix_may_not_traverse(folder, prefix):
    assert command(SUBMIT, "--s3", f"s3://amazon-braket-mine/{prefix}").fails(2, "./ or ../")
    assert command(SUBMIT, "--dry-run", "--s3", "s3://amazon-braket-mine/v1.2/.a").status == 0


def test_a_bucket_outside_the_managed_policy_gets_a_warning(aws, monkeypatch):
    assert "amazon-braket-…" not in command(SUBMIT, "--dry-run").err
    assert command(ASK, "--s3", "my-data", typed="n").fails(1, "my-data is not named amazon-braket-…")
    monkeypatch.setenv("AMZN_BRAKET_OUT_S3_BUCKET", "our-data")
    assert command(SUBMIT, "--dry-run", "--json").fails(0, "our-data is not named amazon-braket-…")


def test_a_reservation_and_a_job_token_show_in_the_dry_run_the_quote_and_the_record(aws, monkeypatch):
    boto3.client("s3").create_bucket(Bucket="amazon-braket-mine")
    line = f"{SUBMIT} --s3 amazon-braket-mine"
    monkeypatch.setenv("AMZN_BRAKET_RESERVATION_TIME_WINDOW_ARN", RESERVATION)
    monkeypatch.setenv("AMZN_BRAKET_RESERVATION_DEVICE_ARN", IONQ)
    assert RESERVATION not in "".join(vars(command(line, "--dry-run"))[stream] for stream in ("out", "err"))
    monkeypatch.setenv("AMZN_BRAKET_RESERVATION_DEVICE_ARN", RIGETTI)
    monkeypatch.setenv("AMZN_BRAKET_JOB_TOKEN", "job-7")
    rehearsed = command(line, "--dry-run", "--json").json
    assert rehearsed["request"]["associations"] == [
        {"arn": RESERVATION, "type": "RESERVATION_TIME_WINDOW_ARN"}
    ]
    assert rehearsed["request"]["jobToken"] == "job-7"
    assert command(line).fails(0, RESERVATION, "job-7")
    assert aws.creations == [rehearsed["request"]] == [json.loads(RECORD.read_text())["request"]]


def test_a_request_that_is_sent_again_shows_the_environment_that_it_takes(aws, monkeypatch):
    aws.faults["create"] = [(500, "InternalServiceException", "")] * 6
    command(SUBMIT)
    monkeypatch.setenv("AMZN_BRAKET_JOB_TOKEN", "job-8")
    assert command(SUBMIT).fails(0, "job-8")
    assert aws.creations[-1] == aws.creations[0] | {"jobToken": "job-8"}
    assert json.loads(RECORD.read_text())["request"] == aws.creations[-1]


def test_probabilities_rest_on_the_successful_shots_of_the_task(aws):
    aws.edit_result = probabilities_only
    promised = command(SUBMIT, "--json").json["certified_epsilon"]
    aws.tasks[0].successful_shots = 250
    for _ in ("while Braket knows the task", "from the record", "from the record's copy"):
        fetching = command("fetch --json", aws.tasks[0].arn)
        assert (fetching.json["shots"], "250 of 1000 shots" in fetching.err) == (250, True)
        assert not covers(fetching.json, BLOCH, promised)
        saved = fetching.json["program"], fetching.json["results"]
        assert "add --shots 250" in fetching.err
        assert command("decode --json --shots 250", *saved).json["estimates"] == fetching.json["estimates"]
        if aws.tasks[0].forgotten:
            shutil.rmtree("braket-tasks")
        aws.let_90_days_pass()


def copy_the_spec(name):
    Path(name).mkdir()
    for file in ("rigetti.json", "rigetti.qasm"):
        shutil.copy(file, name)
    return SUBMIT.replace("rigetti.json", f"{name}/rigetti.json")


def test_a_copy_of_the_spec_is_warned_of_before_it_is_paid_for(aws):
    arn = command(SUBMIT, "--json").json["task_arn"]
    bucket, copy = aws.creations[0]["outputS3Bucket"], copy_the_spec("copy").removesuffix("--yes")
    assert command(copy, typed="n").fails(1, "already been sent", arn)
    assert command(copy, "--s3", f"{bucket}/elsewhere", typed="n").fails(1, "already been sent", arn)
    # The same circuit from a spec that is spelled otherwise.
    Path("copy/rigetti.json").write_text(json.dumps(json.loads(Path("rigetti.json").read_text())))
    aws.let_90_days_pass()
    assert command(copy, typed="n").fails(1, "already been sent", arn)
    assert len(aws.tasks) == 1


def test_what_is_not_the_same_request_gets_no_warning(aws):
    aws.faults["create"] = [THROTTLED, INVALID]
    assert command(copy_the_spec("refused")).status == 1
    for line in (SUBMIT, f"{SUBMIT} --task-number 2", copy_the_spec("more").replace("1000", "1001")):
        sent = command(line)
        assert (sent.status, "already" in sent.err) == (0, False)
