"""`cancel`: withdraw a Braket task."""

from qasmshadow.braket.tasks import Remote, TaskStatus
from qasmshadow.support.files import StrPath


def cancel(task: StrPath, *, profile: str | None = None, records: StrPath | None = None) -> TaskStatus:
    """`task` is a task record's path or a task's ARN. Raises TaskError if it is too late."""
    return Remote.open(task, records, profile).cancel()
