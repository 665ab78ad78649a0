"""`fetch`: from a Braket task to estimates."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from qasmshadow.api.decode import decode
from qasmshadow.braket import store
from qasmshadow.braket.arns import TaskArn
from qasmshadow.braket.tasks import Task, TaskStatus, local_record
from qasmshadow.methods.estimates import Estimates
from qasmshadow.support.errors import InputError, TaskError
from qasmshadow.support.files import StrPath, protect_inputs, write_file


@dataclass(frozen=True, kw_only=True)
class Fetched(Estimates):
    task_arn: str
    # The result as Braket wrote it, and the program with which `decode` reads it again.
    results: Path
    program: Path


def fetch(
    task: StrPath,
    *,
    wait: bool = False,
    timeout: float | None = None,
    output: StrPath | None = None,
    profile: str | None = None,
    records: StrPath | None = None,
    csv: StrPath | None = None,
    plot: StrPath | None = None,
    on_status: Callable[[TaskStatus], None] | None = None,
) -> Fetched:
    """Save the task's raw result, beside its record or as `output`, and decode it.

    `task` is a task record's path or a task's ARN. An unfinished task is a TaskError, unless `wait` or a
    `timeout` in seconds is given; `on_status` then hears of each change of state or queue position.
    """
    if timeout is not None and not timeout >= 0:
        raise InputError(f"timeout: found {timeout}. Use a number of seconds from 0 up.")
    found = local_record(task, records)
    remote = Task.of(*found, profile) if found else Task.at(str(task), profile)
    status = remote.wait((math.inf if wait else 0) if timeout is None else timeout, on_status)
    status.require_alive()
    if status.state != "COMPLETED":
        raise TaskError(
            f"the task {status.task_arn} has no result yet: it is {status.summary}. It goes on; fetch it "
            "later, or wait for it with --wait."
        )

    arn = str(status.task_arn)
    path = found[0] if found else Path(records or store.FOLDER) / f"{TaskArn.parse(arn).id}{store.ENDING}"
    results, program = Path(output or store.results_path(path)), store.program_path(path)
    protect_inputs([results, csv, plot], [path, program, f"{program}.json"])
    content = remote.result(status)
    store.make_folder(path.parent)
    write_file(results, content, durable=True)

    record = remote.record or remote.record_from_s3(status)
    if record is None:
        raise InputError(
            f"{arn}: no task record was found in {path.parent} or in S3, so the result is saved but not "
            f"decoded. Run `qasmshadow decode PROGRAM {results}` with the program that was sent."
        )
    store.write_record(path, record)
    decoded = decode(program, results, csv=csv, plot=plot)
    return Fetched(
        decoded.shots, decoded.estimates, decoded.notes, task_arn=arn, results=results, program=program
    )
