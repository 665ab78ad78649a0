"""`fetch`: from a Braket task to estimates."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from qasmshadow.api.decode import decode
from qasmshadow.braket import store
from qasmshadow.braket.downloads import download, runs_in
from qasmshadow.braket.tasks import Remote, TaskStatus
from qasmshadow.methods.estimates import Estimates
from qasmshadow.support.errors import InputError, TaskError
from qasmshadow.support.files import StrPath, protect_inputs, write_file
from qasmshadow.support.text import parse_json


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
    remote = Remote.open(task, records, profile).whole()
    status = remote.wait((math.inf if wait else 0) if timeout is None else timeout, on_status)
    status.require_alive()
    if status.state != "COMPLETED":
        raise TaskError(
            f"the task {status.task_arn} has no result yet: it is {status.summary}. It goes on; fetch it "
            "later, or wait for it with --wait."
        )

    arn, path, record = str(status.task_arn), remote.path, remote.record
    results, files = (
        Path(output or store.results_path(path)),
        store.program_files(path, record) if record else [],
    )
    protect_inputs([results, csv, plot], [path, *files])
    content = download(remote.service, status) or b""
    store.make_folder(path.parent)
    write_file(results, content, durable=True)
    if record is None:
        raise InputError(
            f"{arn}: no task record was found in {path.parent} or in S3, so the result is saved but not "
            f"decoded. Run `qasmshadow decode PROGRAM {results}` with the program that was sent."
        )
    store.catch_up(path, record, required=True)
    store.write_programs(path, record)
    program = files[0]
    document = parse_json(content.decode(errors="replace"), str(results))
    [(_, run)] = runs_in(document, record.tasks[0], status, str(results))
    decoded = decode(program, run, csv=csv, plot=plot)
    asked = record.quote.shots
    short = (
        f"The device returned {decoded.shots} of {asked} shots. The intervals rest on those {decoded.shots}."
    )
    notes = (*decoded.notes, *[short] * (decoded.shots < asked), *status.notes)
    return Fetched(decoded.shots, decoded.estimates, notes, task_arn=arn, results=results, program=program)
