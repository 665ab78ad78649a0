"""Every call to AWS, through the Braket SDK's session."""

import contextlib
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

import boto3
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError

from qasmshadow.braket.arns import DeviceArn, TaskArn, require_region
from qasmshadow.braket.capabilities import device_from_document
from qasmshadow.braket.failures import ServiceError, explained, without_secrets
from qasmshadow.braket.machine import BraketMachine
from qasmshadow.braket.profiles import namesake
from qasmshadow.braket.request import Request
from qasmshadow.support.errors import InputError

# Where Amazon's simulators run if neither the user nor the profile names a region.
DEFAULT_REGION = "us-east-1"
# With waits that double from up to a second. AWS_MAX_ATTEMPTS overrides it.
ATTEMPTS = 6
# The states of a task that has ended without completing.
DEAD = ("FAILED", "CANCELLED")


@dataclass(frozen=True)
class Listed:
    """A task as a search of Braket or of S3 finds it."""

    arn: str
    bucket: str
    # The request's outputS3KeyPrefix.
    folder: str
    shots: int | None = None
    state: str | None = None

    @property
    def directory(self) -> str:
        """Where Braket puts the result."""
        return f"{self.folder}/{TaskArn.parse(self.arn).id}"

    @property
    def dead(self) -> bool:
        """Whether it has failed or was cancelled."""
        return self.state in DEAD


class UnknownDeviceError(InputError):
    """The region has no device of this ARN."""


class Key(NamedTuple):
    """An object in S3."""

    name: str
    written: datetime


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
        """In the device's own region, if it has one."""
        return cls(device_region(arn, region), profile)

    @cached_property
    def account(self) -> str:
        """The number of the account that the credentials belong to."""
        with self._explaining("identify the AWS account"):
            return str(self._client("sts").get_caller_identity()["Account"])

    def device(self, arn: str) -> BraketMachine:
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
            raise UnknownDeviceError(
                f"device: the region {self.region} has no device {arn}. {advice}"
            ) from None
        if reply.get("deviceStatus") == "RETIRED":
            raise ServiceError(
                f"the device {parsed.name} is retired. Choose another from `qasmshadow devices --live`.",
                "DeviceRetiredException",
            )
        return device_from_document({**reply, "deviceArn": arn}, arn, parsed.name)

    @property
    def attempts(self) -> int:
        """How often a request is tried."""
        return int(self._session.braket_client.meta.config.retries["total_max_attempts"])

    def create_task(self, request: Request, attempt: int = 1) -> str:
        """One attempt, with exactly these arguments. The SDK's own calls drop the token, or add arguments."""
        with self._explaining("create the task", attempt):
            reply = self._unretried.create_quantum_task(**request.wire())
        if not reply.get("quantumTaskArn"):
            raise ServiceError("cannot create the task: no whole reply came from AWS.", passing=True)
        return str(reply["quantumTaskArn"])

    def task(self, arn: str) -> dict[str, Any]:
        """The reply to GetQuantumTask."""
        try:
            with self._explaining("look up the task"):
                reply = dict(self._session.get_quantum_task(arn))
        except ServiceError as error:
            if not error.missing:
                raise
            raise ServiceError(
                f"Braket has no task {arn} for these credentials, and no result of it was found in S3. "
                "Check the ARN's region, and name the profile of its account with --profile. Braket forgets "
                "a task after 90 days.",
                error.code,
            ) from None
        return {**reply, "failureReason": without_secrets(reply.get("failureReason") or "", self._secrets)}

    def search_tasks(self, device_arn: str) -> Iterator[Listed]:
        """The account's tasks on this device that Braket still knows."""
        filters = [{"name": "deviceArn", "operator": "EQUAL", "values": [device_arn]}]
        with self._explaining("search for the task"):
            paginator = self._session.braket_client.get_paginator("search_quantum_tasks")
            for page in paginator.paginate(filters=filters):
                for task in page["quantumTasks"]:
                    folder = task["outputS3Directory"].rstrip("/").rpartition("/")[0]
                    arn, bucket = task["quantumTaskArn"], task["outputS3Bucket"]
                    yield Listed(arn, bucket, folder, task.get("shots"), task.get("status"))

    def cancel_task(self, arn: str) -> None:
        """Braket only tries: the task may complete all the same."""
        with self._explaining("cancel the task"):
            self._session.cancel_quantum_task(arn)

    def create_default_bucket(self) -> None:
        """As the Braket SDK does."""
        with self._explaining("create the default S3 bucket"):
            session = self._session
            try:
                session.default_bucket()
            except ValueError:
                raise InputError(
                    "s3: the default bucket's name belongs to another account. Name one of yours with --s3."
                ) from None

    def read_object(self, bucket: str, key: str) -> bytes:
        """From S3."""
        with self._explaining(f"read s3://{bucket}/{key}"):
            return bytes(self._s3.get_object(Bucket=bucket, Key=key)["Body"].read())

    def write_object(self, bucket: str, key: str, text: str) -> None:
        """To S3. Nothing is ever deleted there, which AmazonBraketFullAccess would not allow."""
        with self._explaining(f"write to s3://{bucket}"):
            self._s3.put_object(Bucket=bucket, Key=key, Body=text.encode())

    def has_object(self, bucket: str, key: str) -> bool:
        """False also where we may not know."""
        try:
            with self._explaining(f"read s3://{bucket}/{key}"):
                self._s3.head_object(Bucket=bucket, Key=key)
        except ServiceError as error:
            if error.missing or error.denied:
                return False
            raise
        return True

    def list_objects(self, bucket: str, folder: str) -> Iterator[Key]:
        """Everything below `folder`, which is empty for the whole bucket."""
        with self._explaining(f"list s3://{bucket}/{folder}"):
            paginator = self._s3.get_paginator("list_objects_v2")
            for page in paginator.paginate(Bucket=bucket, Prefix=folder and f"{folder}/"):
                yield from (Key(entry["Key"], entry["LastModified"]) for entry in page.get("Contents", []))

    def list_buckets(self) -> list[str]:
        """The names of the account's buckets."""
        with self._explaining("list the S3 buckets"):
            return [bucket["Name"] for bucket in self._s3.list_buckets()["Buckets"]]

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
        return self._open_session(self._config)

    @cached_property
    def _unretried(self) -> Any:
        once = Config(retries={"mode": "standard", "total_max_attempts": 1})
        return self._open_session(self._config.merge(once)).braket_client

    def _open_session(self, config: Config) -> Any:
        from braket.aws import AwsSession

        with _settings_checked():
            return AwsSession(boto_session=self._boto, config=config)

    @contextlib.contextmanager
    def _explaining(self, doing: str, attempt: int = 1) -> Iterator[None]:
        try:
            yield
        except (BotoCoreError, ClientError) as error:
            raise explained(error, doing, self.region, self._secrets, attempt) from None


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


def live_devices(known: Mapping[str, BraketMachine], profile: str | None) -> dict[str, BraketMachine]:
    """What the service says of each now. A region that fails leaves its own UNKNOWN, unless all do."""
    services: dict[str | None, Service] = {}
    failures: dict[str, ServiceError] = {}
    found = {}
    for name, device in known.items():
        region = DeviceArn.parse(str(device.arn)).region
        service = services[region] = services.get(region) or Service(region, profile)
        try:
            # Waiting out the retries once for a region is enough.
            if (earlier := failures.get(service.region)) and earlier.passing:
                raise earlier
            found[name] = service.device(str(device.arn))
        except ServiceError as error:
            if error.code == "DeviceRetiredException":
                found[name] = replace(device, status="RETIRED")
            else:
                failures[service.region] = error
                found[name] = replace(device, status="UNKNOWN", status_reason=str(error))
        except UnknownDeviceError:
            found[name] = replace(device, status="UNAVAILABLE")
    if all(device.status == "UNKNOWN" for device in found.values()):
        raise next(iter(failures.values()))
    return found


def device_region(arn: str, region: str | None) -> str | None:
    """A QPU has its own region. The user's choice is for the simulators, which have none."""
    own = DeviceArn.parse(arn)
    if region is not None:
        require_region(region)
    if region and own.region and region != own.region:
        raise InputError(f"region: found {region}, but {own.name} is in {own.region}. Leave --region out.")
    return own.region or region
