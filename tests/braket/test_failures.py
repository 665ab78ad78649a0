"""Agreement, and what users are told when something goes wrong."""

import os
from pathlib import Path

import boto3
import pytest

from tests.braket.documents import IONQ, IQM, RIGETTI
from tests.braket.stand_in import SERVER_ERROR, THROTTLED
from tests.helpers.command_line import command

ASK = "submit rigetti.json --device rigetti --shots 5000"
SUBMIT = f"{ASK} --yes"
RECORD = "braket-tasks/rigetti.cepheus-1-108q.1.task.json"
KEYS = ("AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN")


@pytest.fixture
def no_credentials(monkeypatch):
    for name in KEYS:
        monkeypatch.delenv(name)


def test_the_price_comes_first_and_only_yes_is_yes(aws):
    assert command(ASK).fails(2, "no terminal", "--yes")
    for answer in ("", "no"):
        assert command(ASK, typed=answer).fails(1, "nothing was sent")
    assert not aws.creations
    assert not boto3.client("s3").list_buckets()["Buckets"]
    assert not Path("braket-tasks").exists()

    agreed = command(ASK, "--json", typed="y")
    shown, question = agreed.err.rsplit("\n", 1)
    assert all(
        part in shown for part in (RIGETTI, "5,000", "2.425 USD", "naive", "gate errors", "gate noise")
    )
    assert question == "Send 5,000 shots to Cepheus-1-108Q for 2.425 USD? [y/N] "
    assert agreed.json["task_arn"] == aws.tasks[0].arn


def test_a_forecast_bias_beyond_the_intervals_is_named_before_the_question(aws):
    declined = command(ASK.replace("5000", "50000"), typed="n")
    shown = declined.err.partition("[y/N]")[0]
    assert (declined.status, "bias" in shown, "calibrate" in shown) == (1, True, True)
    assert not aws.creations


def test_max_cost_refuses_anything_dearer(aws):
    assert command(SUBMIT, "--max-cost", 2.424).fails(2, "2.425 USD", "2.424 USD")
    assert command(SUBMIT, "--max-cost", "nan").fails(2, "max-cost")
    assert command("submit rigetti.json --device rigetti --yes").fails(2, "--shots N or --max-cost")
    assert not aws.creations
    assert command(SUBMIT, "--max-cost", 2.425).status == 0


def test_yes_does_not_agree_to_a_worse_epsilon(aws, edit_json):
    edit_json("rigetti.json", copies=None, pointer=None, epsilon=0.02)
    line = f"{SUBMIT} --max-qubits 8 --json"
    assert command(line).fails(2, "does not fit", "worse than the spec's epsilon", "--accept-fit")
    assert command(ASK, "--max-qubits", 8, typed="n").fails(1, "although they miss the spec's epsilon")
    assert not aws.creations
    assert command(line, "--accept-fit").json["certified_epsilon"] > 0.02


@pytest.mark.usefixtures("no_credentials")
def test_missing_credentials(aws):
    assert command(SUBMIT).fails(1, "no AWS credentials", "aws configure")
    assert command("devices --live").fails(1, "no AWS credentials")
    assert command(SUBMIT, "--profile", "absent").fails(2, "no profile named 'absent'")
    assert command(SUBMIT, "--dry-run").status == 0


@pytest.mark.usefixtures("no_credentials")
def test_the_profile_is_used_and_remembered(aws, folder, monkeypatch):
    aws.course = [4]
    (folder / "credentials").write_text(
        "[lab]\naws_access_key_id = lab-key\naws_secret_access_key = lab-secret\n"
    )
    monkeypatch.setenv("AWS_SHARED_CREDENTIALS_FILE", str(folder / "credentials"))
    assert command(SUBMIT, "--profile", "lab").status == 0
    assert "QUEUED, position 4" in command("status", RECORD).out


def test_a_wrong_region(aws):
    misplaced = IONQ.replace("us-east-1", "us-west-2")
    line = f"submit ionq.json --device {misplaced} --shots 100"
    assert command(line, "--yes").fails(2, "region is wrong", IONQ)
    assert command(line, "--dry-run").fails(2, "wrong region", IONQ)
    assert command(SUBMIT, "--region", "eu-west-2").fails(2, "is in us-west-1")
    arn = command(SUBMIT, "--json").json["task_arn"]
    assert command("status", arn.replace("us-west-1", "us-east-1")).fails(1, "no task", "region")


@pytest.mark.parametrize("status", ["RETIRED", "OFFLINE"])
def test_a_device_out_of_service(aws, status):
    aws.device_status[RIGETTI] = status
    assert command(SUBMIT).fails(1, f"Cepheus-1-108Q is {status.lower()}")
    assert not aws.creations


def test_shots_out_of_range(aws):
    for shots in (99, 5001):
        assert command("submit ionq.json --device ionq --yes --shots", shots).fails(2, "from 100 to 5,000")
    assert not aws.creations


def test_a_bucket_that_does_not_exist_is_found_out_before_paying(aws):
    assert command(SUBMIT, "--s3", "s3://amazon-braket-typo/runs").fails(
        2, "amazon-braket-typo does not exist"
    )
    assert command(SUBMIT, "--s3", "https://x").fails(2, "s3://BUCKET")
    assert not aws.creations
    assert not Path(RECORD).exists()


def test_aws_out_of_reach(folder, pauses):
    assert command(SUBMIT).fails(1, "cannot be reached in the region us-west-1")
    assert len(pauses) == 5


@pytest.mark.parametrize("name", ["AWS_ENDPOINT_URL", "AWS_ENDPOINT_URL_BRAKET", "AWS_MAX_ATTEMPTS"])
def test_unusable_aws_settings(aws, monkeypatch, name):
    monkeypatch.setenv(name, "not usable")
    assert command(SUBMIT).fails(2, "AWS settings")


def test_reading_calls_are_retried_too(aws):
    aws.faults["device"] = [SERVER_ERROR] * 6 + [THROTTLED, SERVER_ERROR]
    assert command(SUBMIT).fails(1, "server error (500) after 6 attempts")
    assert command(SUBMIT).status == 0
    aws.faults["task"] = [THROTTLED, SERVER_ERROR]
    assert command("status --json", RECORD).json["state"] == "COMPLETED"


def test_an_unfinished_task_can_be_awaited_for_a_while_and_cancelled(aws, pauses):
    aws.course = [12]
    command(SUBMIT)
    assert command("fetch", RECORD).fails(1, "position 12", "--wait")
    assert not pauses
    assert command("fetch --timeout 10", RECORD).fails(1, "no result yet")
    assert sum(pauses) == pytest.approx(10)
    assert command("cancel --json", aws.tasks[0].arn).json["state"] == "CANCELLING"
    assert command("cancel --json", RECORD).json["state"] == "CANCELLED"


def test_it_can_be_too_late_to_cancel(aws):
    aws.course = [1, "RUNNING"]
    command(SUBMIT)
    assert command("cancel", RECORD).fails(1, "is RUNNING", "no longer")


def test_no_secret_reaches_a_file_or_a_message(aws, folder):
    secrets = [os.environ[name] for name in KEYS]
    echo = "You sent " + " and ".join(secrets)
    aws.faults["create"] = [(403, "InvalidSignatureException", echo), (400, "ValidationException", echo)]
    outcomes = [command(SUBMIT), command(SUBMIT), command(SUBMIT, "--json"), command("fetch", RECORD)]
    aws.tasks[0].course, aws.tasks[0].reason = ["FAILED"], echo
    outcomes.append(command("status --json", RECORD))
    assert outcomes[0].fails(1, "rejected the credentials")
    assert [outcome.status for outcome in outcomes] == [1, 1, 0, 0, 1]
    assert "You sent [hidden]" in outcomes[1].err

    texts = [outcome.out + outcome.err for outcome in outcomes]
    texts += [path.read_text() for path in folder.rglob("*") if path.is_file()]
    bucket = boto3.resource("s3").Bucket(aws.creations[0]["outputS3Bucket"])
    texts += [stored.get()["Body"].read().decode() for stored in bucket.objects.all()]
    assert not [secret for secret in secrets for text in texts if secret in text]


def test_live_devices(aws):
    aws.device_status |= {RIGETTI: "OFFLINE", IQM: "RETIRED"}
    aws.documents[IONQ]["paradigm"]["qubitCount"] = 40
    listed = {entry["name"]: entry for entry in command("devices --live --json").json["devices"]}
    statuses = [listed[name]["status"] for name in ("ionq", "rigetti", "iqm", "dm1")]
    assert statuses == ["ONLINE", "OFFLINE", "RETIRED", "UNAVAILABLE"]
    assert listed["ionq"]["qubits"] == 40
