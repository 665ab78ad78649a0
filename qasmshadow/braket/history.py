"""What Braket and S3 remember of earlier submissions. Nothing here can create a task.

Braket lists a task from its creation for 90 days. S3 keeps its result, and the record's copy, for good.
"""

import contextlib
import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import islice
from pathlib import Path

from qasmshadow.braket.arns import TaskArn
from qasmshadow.braket.failures import ServiceError
from qasmshadow.braket.record import Record, record_from_text
from qasmshadow.braket.request import BUCKET_PREFIX, Destination
from qasmshadow.braket.service import Listed, Service
from qasmshadow.support.errors import InputError

RESULT = "results.json"
_RECORD_COPY = "task.json"
# Somewhat less than the 90 days, for clocks that are off.
_SURELY_LISTED = timedelta(days=85)
# Bounds on looking around where no record points the way. An account can hold millions of tasks.
_MOST_TASKS = 1_000
_MOST_KEYS = 20_000
_MOST_RECORDS = 25
_SUBMISSION_FOLDER = re.compile(r"(.*/[0-9a-f]{24})(?:/[0-9a-f]{16})?")


def store_copy(service: Service, record: Record) -> None:
    """Put the record's copy into S3, in place of any earlier one."""
    service.write_object(record.bucket, f"{record.s3_folder}/{_RECORD_COPY}", record.text())


def stored_copy(service: Service, bucket: str, folder: str) -> Record | None:
    """The record in a submission's S3 folder."""
    key = f"{folder}/{_RECORD_COPY}"
    try:
        content = service.read_object(bucket, key)
    except ServiceError as error:
        if error.missing or error.denied:
            return None
        raise
    return record_from_text(content.decode(errors="replace"), f"s3://{bucket}/{key}")


def record_of(service: Service, task: Listed) -> Record | None:
    """The record in S3 that holds this task."""
    home = submission_folder(task)
    record = stored_copy(service, task.bucket, home) if home else None
    for index, own in enumerate(record.tasks if record else ()):
        if record and own.request.folder == task.folder and own.arn in (None, task.arn):
            return record.with_task(index, arn=task.arn).but(maybe_sent=True)
    return None


def submission_folder(task: Listed) -> str | None:
    """None for a task that we did not send."""
    found = _SUBMISSION_FOLDER.fullmatch(task.folder)
    return found[1] if found else None


def with_lost_replies(service: Service, path: Path, record: Record) -> Record:
    """The record with the ARN of every task that one of its unanswered requests created."""
    missing = {record.tasks[index].request.folder: index for index in record.unanswered}
    if not missing or not record.maybe_sent:
        return record
    # Another account sees none of these tasks, and would be charged for them again.
    if service.account != record.account:
        raise InputError(
            f"{path}: this request was made for the AWS account {record.account}, and the credentials are "
            f"those of {service.account}. Name a profile of the first with --profile."
        )

    def candidates(record: Record) -> Iterator[Listed]:
        yield from service.search_tasks(str(record.device_arn))
        try:
            yield from _finished_tasks(service, record.bucket, record.s3_folder)
        except ServiceError as error:
            if not error.missing and datetime.now(UTC) - record.created > _SURELY_LISTED:
                raise

    for task in candidates(record):
        if task.bucket == record.bucket and task.folder in missing:
            record = record.with_task(missing.pop(task.folder), arn=task.arn)
            if not missing:
                break
    return record


def recent_tasks(service: Service, record: Record) -> list[Listed]:
    """Our tasks on the record's device, and those with a result in its S3 folder."""
    tasks = list(islice(service.search_tasks(str(record.device_arn)), _MOST_TASKS))
    with contextlib.suppress(ServiceError):
        tasks += _finished_tasks(service, record.bucket, record.s3_folder)
    return [task for task in tasks if submission_folder(task)]


def same_submissions(service: Service, record: Record, tasks: list[Listed]) -> Iterator[Record]:
    """Other records in the same bucket that sent the same, as a copy of the spec would."""
    shots = {task.request.shots for task in record.tasks}
    folders = [submission_folder(t) for t in tasks if t.bucket == record.bucket and t.shots in shots]
    beside = []
    with contextlib.suppress(ServiceError):
        keys = islice(service.list_objects(record.bucket, record.s3_folder.rpartition("/")[0]), _MOST_KEYS)
        copies = [key for key in keys if key.name.endswith(f"/{_RECORD_COPY}")]
        beside = [key.name.rpartition("/")[0] for key in sorted(copies, key=lambda key: key.written)]
    for folder in dict.fromkeys([*[*dict.fromkeys(folders)][:_MOST_RECORDS], *beside[-_MOST_RECORDS:]]):
        # Someone else's damaged or newer record is no reason to stop.
        with contextlib.suppress(InputError):
            other = stored_copy(service, record.bucket, str(folder)) if folder != record.s3_folder else None
            if other and (other.arns or folder in folders) and _same_request(record, other):
                yield other


def _same_request(one: Record, other: Record) -> bool:
    same_programs = one.inputs == other.inputs or (_gates(one), one.sweep) == (_gates(other), other.sweep)
    return same_programs and (one.device_arn, one.quote.shots) == (other.device_arn, other.quote.shots)


def _gates(record: Record) -> list[str]:
    """The programs without their comments, which name the spec."""
    return [re.sub(r"//.*\n", "", source) for source in record.sources]


def find_result(service: Service, arn: str) -> Listed | None:
    """A task that neither Braket nor a record knows, by its result in one of the account's Braket buckets."""
    usual = Destination.default(service.region, service.account)
    places = [(usual.bucket, usual.prefix)]
    with contextlib.suppress(ServiceError):
        places += [(name, "") for name in service.list_buckets() if name.startswith(BUCKET_PREFIX)]
    ending = f"/{TaskArn.parse(arn).id}/{RESULT}"
    for bucket, folder in places:
        with contextlib.suppress(ServiceError):
            for key in islice(service.list_objects(bucket, folder), _MOST_KEYS):
                if key.name.endswith(ending):
                    return Listed(arn, bucket, key.name.removesuffix(ending))
    return None


def _finished_tasks(service: Service, bucket: str, home: str) -> Iterator[Listed]:
    """Braket names the folder of a result after the task."""
    pattern = re.compile(rf"({re.escape(home)}(?:/[0-9a-f]{{16}})?)/([\w-]+)/{re.escape(RESULT)}")
    for key in service.list_objects(bucket, home):
        if found := pattern.fullmatch(key.name):
            arn = f"arn:aws:braket:{service.region}:{service.account}:quantum-task/{found[2]}"
            yield Listed(arn, bucket, found[1], state="COMPLETED")
