"""Following a task that exists, or may exist. Nothing here can create one."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qasmshadow.braket import store
from qasmshadow.braket.arns import TaskArn
from qasmshadow.braket.failures import ServiceError
from qasmshadow.braket.record import Record, record_from_text
from qasmshadow.braket.request import record_key
from qasmshadow.braket.service import Service
from qasmshadow.support.errors import InputError, TaskError
from qasmshadow.support.files import StrPath

# Our own state, for a record whose request never became a task.
UNSENT = "UNSENT"
_UNDER_WAY = ("CREATED", "QUEUED", "RUNNING", "CANCELLING")
FIRST_POLL_SECONDS = 1.0
LONGEST_POLL_SECONDS = 30.0


@dataclass(frozen=True, kw_only=True)
class TaskStatus:
    task_arn: str | None
    # UNSENT, CREATED, QUEUED, RUNNING, COMPLETED, FAILED, CANCELLING or CANCELLED.
    state: str
    device_arn: str | None
    shots: int
    # As the service words it, which may be ">4000".
    queue_position: str | None = None
    failure_reason: str | None = None
    # The task's own folder, as s3://BUCKET/FOLDER.
    s3: str | None = None

    @property
    def under_way(self) -> bool:
        return self.state in _UNDER_WAY

    @property
    def summary(self) -> str:
        return self.state + (f", position {self.queue_position} in the queue" if self.queue_position else "")

    def require_alive(self, advice: str = "") -> None:
        """Raise unless the task has a result, or may yet have one."""
        if self.state == UNSENT:
            raise TaskError("the request in this record never became a task. Repeat the `submit` command.")
        if self.state == "FAILED":
            reason = (self.failure_reason or "no reason was given").rstrip(".")
            raise TaskError(f"the task {self.task_arn} failed: {reason}.{advice}")
        if self.state in ("CANCELLING", "CANCELLED"):
            raise TaskError(f"the task {self.task_arn} was cancelled, and has no result.{advice}")


@dataclass(frozen=True)
class Task:
    service: Service
    # None if the record's request never became a task.
    arn: str | None
    # None for a task named by an ARN that no local record holds.
    record: Record | None

    @classmethod
    def at(cls, arn: str, profile: str | None) -> "Task":
        return cls(Service(TaskArn.parse(arn).region, profile), arn, None)

    @classmethod
    def of(cls, path: Path, record: Record, profile: str | None) -> "Task":
        """If the reply to the record's request was lost, this looks for its task."""
        service = Service(record.region, profile or record.profile)
        if record.task_arn is None:
            require_same_account(service, path, record)
            if arn := service.find_task(record.request):
                record = record.with_task(arn)
                store.write_record(path, record)
        return cls(service, record.task_arn, record)

    def status(self) -> TaskStatus:
        if self.arn is not None:
            return status_from(self.service.task(self.arn))
        assert self.record is not None
        request = self.record.request
        return TaskStatus(task_arn=None, state=UNSENT, device_arn=request.device_arn, shots=request.shots)

    def wait(self, seconds: float, on_status: Callable[[TaskStatus], None] | None) -> TaskStatus:
        """Until the task ends or the time is up. `on_status` hears of each change on the way."""
        deadline, pause, last = time.monotonic() + seconds, FIRST_POLL_SECONDS, None
        while (status := self.status()).under_way and (left := deadline - time.monotonic()) > 0:
            if on_status and status != last:
                on_status(status)
            last = status
            time.sleep(min(pause, left))
            pause = min(pause * 1.5, LONGEST_POLL_SECONDS)
        return status

    def cancel(self) -> TaskStatus:
        status = self.status()
        if status.under_way and status.state != "CANCELLING":
            try:
                self.service.cancel_task(str(self.arn))
            except ServiceError as error:
                # It has moved on meanwhile, which its state will tell.
                if error.code != "ConflictException":
                    raise
            status = self.status()
        if status.state == UNSENT:
            raise TaskError("the request in this record never became a task, so there is nothing to cancel.")
        if status.state not in ("CANCELLING", "CANCELLED"):
            raise TaskError(f"the task {self.arn} is {status.state}, and can no longer be cancelled.")
        return status

    def result(self, status: TaskStatus) -> bytes:
        bucket, folder = _split(status)
        return self.service.read_object(bucket, f"{folder}/results.json")

    def record_from_s3(self, status: TaskStatus) -> Record | None:
        bucket, folder = _split(status)
        record = stored_copy(self.service, bucket, folder.rpartition("/")[0])
        return record.with_task(str(self.arn)) if record and record.task_arn in (None, self.arn) else None


def status_from(reply: Mapping[str, Any]) -> TaskStatus:
    position = (reply.get("queueInfo") or {}).get("position") if reply["status"] == "QUEUED" else None
    return TaskStatus(
        task_arn=reply["quantumTaskArn"],
        state=reply["status"],
        device_arn=reply["deviceArn"],
        shots=reply["shots"],
        queue_position=None if position in (None, "None") else str(position),
        failure_reason=reply["failureReason"] or None,
        s3=f"s3://{reply['outputS3Bucket']}/{reply['outputS3Directory']}",
    )


def _split(status: TaskStatus) -> tuple[str, str]:
    bucket, _, folder = str(status.s3).removeprefix("s3://").partition("/")
    return bucket, folder.rstrip("/")


def local_record(task: StrPath, folder: StrPath | None) -> tuple[Path, Record] | None:
    """The record that `task` names, by its path or its ARN. None for an ARN that none here holds."""
    if not (isinstance(task, str) and task.startswith("arn:")):
        return Path(task), store.read_record(Path(task))
    TaskArn.parse(task)
    records = store.readable_records(Path(folder or store.FOLDER))
    return next(((path, record) for path, record in records if record.task_arn == task), None)


def open_task(task: StrPath, folder: StrPath | None, profile: str | None) -> Task:
    found = local_record(task, folder)
    return Task.of(*found, profile) if found else Task.at(str(task), profile)


def stored_copy(service: Service, bucket: str, folder: str) -> Record | None:
    try:
        content = service.read_object(bucket, record_key(folder))
    except ServiceError as error:
        # Without the right to list a bucket, S3 answers "denied" for a key that is not there.
        if error.missing or error.code == "AccessDenied":
            return None
        raise
    return record_from_text(content.decode(errors="replace"), f"s3://{bucket}/{record_key(folder)}")


def require_same_account(service: Service, path: Path, record: Record) -> None:
    """A client token means nothing to another account, which would be charged for a second task."""
    if service.account != record.account:
        raise InputError(
            f"{path}: this request was made for the AWS account {record.account}, and the credentials are "
            f"those of {service.account}. Name a profile of the first with --profile."
        )
