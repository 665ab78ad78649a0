"""Every call to AWS, through the Braket SDK's session."""

import contextlib
import os
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import boto3
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError

from qasmshadow.braket.arns import DeviceArn, require_region
from qasmshadow.braket.capabilities import device_from_document
from qasmshadow.braket.device import Device
from qasmshadow.braket.failures import ServiceError, explained, without_secrets
from qasmshadow.braket.profiles import namesake
from qasmshadow.braket.request import Request
from qasmshadow.support.errors import InputError

# Where Amazon's simulators run if neither the user nor the profile names a region.
DEFAULT_REGION = "us-east-1"
# With waits that double from up to a second. AWS_MAX_ATTEMPTS overrides it.
ATTEMPTS = 6


class Service:
    """AWS in one region. A session is opened in the device's own, since the SDK's switch drops settings."""

    def __init__(self, region: str | None, profile: str | None) -> None:
        if region is not None:
            require_region(region)
        self.profile, self.region = profile, region or DEFAULT_REGION
        self._secrets: list[str] = []
        with self._explaining("open an AWS session"):
            region = region or os.environ.get("AWS_REGION") or boto3.Session(profile_name=profile).region_name
            self.region = region or DEFAULT_REGION
            require_region(self.region)
            self._boto = boto3.Session(profile_name=profile, region_name=self.region)
            if credentials := self._boto.get_credentials():
                self._secrets = [part for part in credentials.get_frozen_credentials()[:3] if part]

    @classmethod
    def for_device(cls, arn: str, region: str | None, profile: str | None) -> "Service":
        return cls(device_region(arn, region), profile)

    @cached_property
    def account(self) -> str:
        with self._explaining("identify the AWS account"):
            return str(self._client("sts").get_caller_identity()["Account"])

    def device(self, arn: str) -> Device:
        """With its live capabilities. One that is retired may have none left, and is an error."""
        parsed = DeviceArn.parse(arn)
        try:
            with self._explaining(f"look up {parsed.name}"):
                reply = self._session.get_device(arn)
        except ServiceError as error:
            if not error.missing:
                raise
            known = namesake(parsed)
            advice = (
                f"The region is wrong: use {known.arn}."
                if known and known.arn != arn
                else "Check the name and the region; `qasmshadow devices` lists some."
            )
            raise InputError(f"device: the region {self.region} has no device {arn}. {advice}") from None
        if reply.get("deviceStatus") == "RETIRED":
            raise ServiceError(
                f"the device {parsed.name} is retired. Choose another from `qasmshadow devices --live`.",
                "DeviceRetiredException",
            )
        return device_from_document({**reply, "deviceArn": arn}, arn, parsed.name)

    def create_task(self, request: Request) -> str:
        # Unlike `AwsDevice.run`, this passes the client token on, so that a retry finds the same task.
        with self._explaining("create the task"):
            return str(self._session.create_quantum_task(**request.wire()))

    def task(self, arn: str) -> dict[str, Any]:
        try:
            with self._explaining("look up the task"):
                reply = dict(self._session.get_quantum_task(arn))
        except ServiceError as error:
            if not error.missing:
                raise
            raise ServiceError(
                f"Braket has no task {arn} for these credentials. Check the ARN's region, and name the "
                "profile of its account with --profile.",
                error.code,
            ) from None
        return {**reply, "failureReason": without_secrets(reply.get("failureReason") or "", self._secrets)}

    def find_task(self, request: Request) -> str | None:
        """The task that this request created, known by its S3 folder, which no other task shares."""
        filters = [{"name": "deviceArn", "operator": "EQUAL", "values": [request.device_arn]}]
        with self._explaining("search for the task"):
            paginator = self._session.braket_client.get_paginator("search_quantum_tasks")
            for page in paginator.paginate(filters=filters):
                for task in page["quantumTasks"]:
                    folder = task["outputS3Directory"].rpartition("/")[0]
                    if (task["outputS3Bucket"], folder) == (request.bucket, request.folder):
                        return str(task["quantumTaskArn"])
        return None

    def cancel_task(self, arn: str) -> None:
        with self._explaining("cancel the task"):
            self._session.cancel_quantum_task(arn)

    def create_default_bucket(self) -> None:
        with self._explaining("create the default S3 bucket"):
            session = self._session
            try:
                session.default_bucket()
            except ValueError:
                raise InputError(
                    "s3: the default bucket's name belongs to another account. Name one of yours with --s3."
                ) from None

    def read_object(self, bucket: str, key: str) -> bytes:
        with self._explaining(f"read s3://{bucket}/{key}"):
            return bytes(self._s3.get_object(Bucket=bucket, Key=key)["Body"].read())

    def write_object(self, bucket: str, key: str, text: str) -> None:
        with self._explaining(f"write to s3://{bucket}"):
            self._s3.put_object(Bucket=bucket, Key=key, Body=text.encode())

    def delete_object(self, bucket: str, key: str) -> None:
        with self._explaining(f"delete s3://{bucket}/{key}"):
            self._s3.delete_object(Bucket=bucket, Key=key)

    @property
    def _config(self) -> Config:
        attempts = {} if "AWS_MAX_ATTEMPTS" in os.environ else {"total_max_attempts": ATTEMPTS}
        return Config(retries={"mode": "standard", **attempts}, connect_timeout=15)

    @cached_property
    def _s3(self) -> Any:
        return self._client("s3")

    def _client(self, name: str) -> Any:
        with _settings_checked():
            return self._boto.client(name, config=self._config)

    @cached_property
    def _session(self) -> Any:
        from braket.aws import AwsSession

        with _settings_checked():
            return AwsSession(boto_session=self._boto, config=self._config)

    @contextlib.contextmanager
    def _explaining(self, doing: str) -> Iterator[None]:
        try:
            yield
        except (BotoCoreError, ClientError) as error:
            raise explained(error, doing, self.region, self._secrets) from None


@contextlib.contextmanager
def _settings_checked() -> Iterator[None]:
    try:
        yield
    except ValueError:
        # Its text would quote the setting, and an address can hold a password.
        raise InputError(
            "AWS settings: the AWS client cannot use one of them. Check that each endpoint URL is an address "
            "and each count a number, in the AWS_* variables and in the profile."
        ) from None


def device_region(arn: str, region: str | None) -> str | None:
    """A QPU has its own region. The user's choice is for the simulators, which have none."""
    own = DeviceArn.parse(arn)
    if region is not None:
        require_region(region)
    if region and own.region and region != own.region:
        raise InputError(f"region: found {region}, but {own.name} is in {own.region}. Leave --region out.")
    return own.region or region
