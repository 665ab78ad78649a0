"""`status`: where a Braket task stands."""

from qasmshadow.braket.tasks import Remote, TaskStatus
from qasmshadow.support.files import StrPath


def status(task: StrPath, *, profile: str | None = None, records: StrPath | None = None) -> TaskStatus:
    """`task` is a task record's path or a task's ARN. A failed task is a state here, not an error."""
    return Remote.open(task, records, profile).status()
