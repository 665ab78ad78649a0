"""Following the tasks of a submission. Nothing here can create one."""

import contextlib
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from qasmshadow.braket import history, store
from qasmshadow.braket.arns import TaskArn
from qasmshadow.braket.failures import ServiceError
from qasmshadow.braket.record import Record, Task
from qasmshadow.braket.service import DEAD, Listed, Service
from qasmshadow.support.errors import TaskError
from qasmshadow.support.files import StrPath

# Our own state, for a request that never became a task.
UNSENT = "UNSENT"
# A task that is CANCELLING can still complete, and is then billed.
_UNDER_WAY = ("CANCELLING", "CREATED", "QUEUED", "RUNNING")
# Several tasks together are in the first of these states that one of them is in.
_PRECEDENCE = (*DEAD, UNSENT, *_UNDER_WAY)
RESEND_ADVICE = "Repeat the `submit` command with --resend-failed to pay for only what is missing."
FIRST_POLL_SECONDS = 1.0
LONGEST_POLL_SECONDS = 30.0


@dataclass(frozen=True, kw_only=True)
class TaskStatus:
    """Where a task stands. For several tasks: the one that holds the others up, with the shots of all."""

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
    # Where Braket has reported them.
    successful_shots: int | None = None
    # Whether only its result in S3 tells of the task.
    forgotten: bool = False
    # Whether another task has taken the place of what this one failed to run.
    resent: bool = False
    # Each task's own status, if there are several.
    tasks: tuple["TaskStatus", ...] = ()

    @property
    def each(self) -> tuple["TaskStatus", ...]:
        """The status of each task, be there one or several."""
        return self.tasks or (self,)

    @property
    def under_way(self) -> bool:
        """Whether a task has yet to end."""
        return any(task.state in _UNDER_WAY for task in self.each)

    @property
    def dead(self) -> bool:
        """Whether a task has failed or was cancelled."""
        return self.state in DEAD

    @property
    def summary(self) -> str:
        """The state in a few words."""
        place = f", position {self.queue_position} in the queue" if self.queue_position else ""
        done = sum(task.state == "COMPLETED" for task in self.tasks)
        return self.state + place + (f" ({done} of {len(self.tasks)} tasks completed)" if self.tasks else "")

    @property
    def notes(self) -> list[str]:
        """What the state alone does not tell."""
        tasks, notes = self.each, []
        if any(task.state == "CANCELLING" for task in tasks):
            notes.append(
                "CANCELLING is not final. The task may still complete, and is then billed and has a result."
            )
        if any(task.forgotten and not task.dead for task in tasks):
            notes.append("Braket no longer knows the task, as happens after 90 days. Its result is in S3.")
        return notes

    def require_alive(self, advice: str = "") -> None:
        """Raise unless every task has a result, or may yet have one."""
        if self.state == UNSENT:
            which = "a request" if self.tasks else "the request"
            raise TaskError(f"{which} in this record never became a task. Repeat the `submit` command.")
        if self.tasks:
            advice = f" {RESEND_ADVICE}{advice}"
        if self.state == "FAILED":
            reason = (self.failure_reason or "no reason was given").rstrip(".")
            raise TaskError(f"the task {self.task_arn} failed: {reason}.{advice}")
        if self.state == "CANCELLED":
            raise TaskError(f"the task {self.task_arn} was cancelled, and has no result.{advice}")

    @property
    def location(self) -> tuple[str, str]:
        """The bucket and the folder of `s3`."""
        bucket, _, folder = str(self.s3).removeprefix("s3://").partition("/")
        return bucket, folder.rstrip("/")


class Remote:
    """The tasks of a record, or the one task `only`, for which there may be no record."""

    def __init__(self, service: Service, path: Path, record: Record | None, only: str | None = None) -> None:
        self.service, self.path, self.record, self.only = service, path, record, only
        # A task that has ended stays so, and is not asked about again.
        self._ended: dict[str, TaskStatus] = {}

    @classmethod
    def open(cls, task: StrPath, folder: StrPath | None, profile: str | None) -> "Remote":
        """By a record's path, or by a task's ARN, whose record is looked for in `folder`."""
        if not (isinstance(task, str) and task.startswith("arn:")):
            record = store.read_record(Path(task))
            return cls(Service(record.region, profile or record.profile), Path(task), record).whole()
        arn, folder = TaskArn.parse(task), Path(folder or store.FOLDER)
        for path, record in store.readable_records(folder):
            if task in record.arns:
                return cls(Service(record.region, profile or record.profile), path, record, task)
        return cls(Service(arn.region, profile), folder / f"{arn.id}{store.ENDING}", None, task)

    def whole(self) -> "Remote":
        """Widen to every task of the submission, if there is a record here or in S3."""
        if self.record is None:
            bucket, directory = self.status().location
            listed = Listed(str(self.only), bucket, directory.rpartition("/")[0])
            self.record = history.record_of(self.service, listed)
        if self.record is not None:
            self.only = None
            if self.record.unanswered:
                self.record = history.with_lost_replies(self.service, self.path, self.record)
                store.catch_up(self.path, self.record)
        return self

    def status(self) -> TaskStatus:
        """As Braket has it, or as S3 does once Braket has forgotten a task."""
        if self.record is None:
            return self._status_of(str(self.only), None)
        statuses = []
        for index, task in enumerate(self.record.tasks):
            if self.only in (None, task.arn):
                status = self._status_of(task.arn, task) if task.arn else _from_record(task, UNSENT)
                self._keep_successful_shots(self.record, index, status)
                statuses.append(replace(status, resent=task.resent))
        return _together(statuses)

    def wait(self, seconds: float, on_status: Callable[[TaskStatus], None] | None) -> TaskStatus:
        """Until every task ends or the time is up. `on_status` hears of each change on the way."""
        deadline, pause, last = time.monotonic() + seconds, FIRST_POLL_SECONDS, None
        while (status := self.status()).under_way and (left := deadline - time.monotonic()) > 0:
            if status.state == UNSENT:
                break
            if on_status and status.summary != last:
                on_status(status)
            last = status.summary
            time.sleep(min(pause, left))
            pause = min(pause * 1.5, LONGEST_POLL_SECONDS)
        return status

    def cancel(self) -> TaskStatus:
        """Ask Braket to cancel each task. Raises TaskError if it is too late for all of them."""
        status, failure = self.status(), None
        waiting = [task for task in status.each if task.under_way and task.state != "CANCELLING"]
        for task in waiting:
            try:
                self.service.cancel_task(str(task.task_arn))
            except ServiceError as error:
                # After a conflict it has moved on, which its state will tell. The rest are still tried.
                failure = failure if error.code == "ConflictException" else error
        if failure:
            raise failure
        status = self.status() if waiting else status
        sent = [task for task in status.each if task.task_arn and not task.resent]
        if not sent:
            raise TaskError("the request in this record never became a task, so there is nothing to cancel.")
        if not any(task.state in ("CANCELLING", "CANCELLED") for task in sent):
            late = _together(sent)
            raise TaskError(f"the task {late.task_arn} is {late.state}, and can no longer be cancelled.")
        return status

    def _status_of(self, arn: str, task: Task | None) -> TaskStatus:
        if arn in self._ended:
            return self._ended[arn]
        try:
            status = _from_reply(self.service.task(arn))
        except ServiceError as error:
            if not error.missing:
                raise
            if found := self._forgotten(arn, task):
                status = found
            elif task and task.resent:
                status = replace(_from_record(task, "FAILED"), forgotten=True)
            else:
                raise
        if not status.under_way:
            self._ended[arn] = status
        return status

    def _forgotten(self, arn: str, task: Task | None) -> TaskStatus | None:
        listed: Listed | None
        if task is not None:
            listed = Listed(arn, task.request.bucket, task.request.folder)
        elif listed := history.find_result(self.service, arn):
            record = history.record_of(self.service, listed)
            task = next(own for own in record.tasks if own.arn == arn) if record else None
        if listed is None or not self.service.has_object(
            listed.bucket, f"{listed.directory}/{history.RESULT}"
        ):
            return None
        bare = TaskStatus(task_arn=arn, state="COMPLETED", device_arn=None, shots=0)
        known = _from_record(task, "COMPLETED") if task else bare
        return replace(known, s3=f"s3://{listed.bucket}/{listed.directory}", forgotten=True)

    def _keep_successful_shots(self, record: Record, index: int, status: TaskStatus) -> None:
        successful = status.successful_shots
        known = (None, status.shots, record.tasks[index].successful_shots)
        if status.state == "COMPLETED" and successful not in known:
            self.record = record.with_task(index, successful_shots=successful)
            if store.catch_up(self.path, self.record):
                with contextlib.suppress(ServiceError):
                    history.store_copy(self.service, self.record)


def _from_reply(reply: Mapping[str, Any]) -> TaskStatus:
    position = (reply.get("queueInfo") or {}).get("position") if reply["status"] == "QUEUED" else None
    return TaskStatus(
        task_arn=reply["quantumTaskArn"],
        state=reply["status"],
        device_arn=reply["deviceArn"],
        shots=reply["shots"],
        queue_position=None if position in (None, "None") else str(position),
        failure_reason=reply["failureReason"] or None,
        s3=f"s3://{reply['outputS3Bucket']}/{reply['outputS3Directory']}",
        successful_shots=reply.get("numSuccessfulShots"),
    )


def _from_record(task: Task, state: str) -> TaskStatus:
    return TaskStatus(
        task_arn=task.arn,
        state=state,
        device_arn=task.request.device_arn,
        shots=task.request.shots,
        successful_shots=task.successful_shots,
    )


def _together(tasks: Sequence[TaskStatus]) -> TaskStatus:
    if len(tasks) == 1:
        return tasks[0]
    current = [task for task in tasks if not task.resent] or tasks
    telling = next((task for state in _PRECEDENCE for task in current if task.state == state), current[0])
    successful = [task.successful_shots for task in tasks]
    return replace(
        telling,
        shots=sum(task.shots for task in tasks),
        successful_shots=None if None in successful else sum(filter(None, successful)),
        tasks=tuple(tasks),
    )
