"""Putting the results of a submission's tasks on the disk, and checking that every program has some."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from qasmshadow.braket import store
from qasmshadow.braket.downloads import Document, Run, download, gathered, runs_in
from qasmshadow.braket.record import Record
from qasmshadow.braket.tasks import RESEND_ADVICE, Remote, TaskStatus
from qasmshadow.support.errors import InputError, TaskError
from qasmshadow.support.files import StrPath, protect_inputs, write_file


@dataclass(frozen=True)
class Saved:
    """The files that `decode` takes."""

    program: Path
    results: Path
    # The runs in `results`, each with the shots that it rests on.
    document: Document
    notes: tuple[str, ...]
    # Of a sweep: those runs, point by point.
    points: tuple[Document, ...] = ()


def save_results(
    remote: Remote, status: TaskStatus, output: StrPath | None, others: Sequence[StrPath | None]
) -> Saved:
    """Of tasks that have all ended. What Braket wrote is saved even where it cannot be decoded.

    `others` are further outputs of the command, which may not take the place of any of these files.
    """
    path, record = remote.path, remote.record
    results = Path(output or store.results_path(path))
    several = record is not None and sum(len(task.programs) for task in record.tasks) > 1
    numbered = [results.parent / f"{results.stem}.task-{n + 1}.json" for n in range(len(status.each))]
    raw_files, programs = (
        numbered if several else [results],
        store.program_files(path, record) if record else [],
    )
    protect_inputs([*{results, *raw_files}, *others], [path, *programs])

    tasks = record.tasks if record else [None]
    contents = [download(remote.service, *each) for each in zip(status.each, tasks, strict=True)]
    if not any(contents):
        status.require_alive()
    store.make_folder(path.parent)
    for file, content in zip(raw_files, contents, strict=True):
        if content is not None:
            write_file(file, content, durable=True)
    if record is None:
        raise InputError(
            f"{status.task_arn}: no task record was found in {path.parent} or in S3, so the result is saved "
            f"but not decoded. Run `qasmshadow decode PROGRAM {results}` with the program that was sent."
        )
    store.catch_up(path, record, required=True)
    store.write_programs(path, record)

    runs = [run for each in zip(contents, record.tasks, status.each, strict=True) for run in runs_in(*each)]
    _require_every_program(runs, status)
    sources, sweep = record.sources, record.sweep
    document = gathered(runs, sources, sweep)
    points = []
    for point in range(len(sweep)):
        points.append(gathered([run for run in runs if run.point == point], sources, sweep))
    if several:
        write_file(results, json.dumps(document), durable=True)
    ended = [f"The task {one.task_arn} is {one.state}." for one in status.each if one.dead and not one.resent]
    return Saved(
        programs[0], results, document, (*ended, *_shortfall_notes(runs, record, several)), tuple(points)
    )


def _require_every_program(runs: list[Run], status: TaskStatus) -> None:
    ran = {(run.program, run.point) for run in runs if run.readings}
    lost = [run for run in runs if (run.program, run.point) not in ran]
    if lost:
        where = f" at point {lost[0].point}" if any(run.point for run in runs) else ""
        if len(runs) == 1 or status.tasks:
            status.require_alive()
        reason = next((run.failure for run in reversed(lost) if run.failure), status.failure_reason)
        raise TaskError(
            f"the task {status.task_arn} is {status.state}, and holds no result of program "
            f"{lost[0].program}{where}: {str(reason or 'no reason was given').rstrip('.')}. {RESEND_ADVICE}"
        )


def _shortfall_notes(runs: list[Run], record: Record, several: bool) -> tuple[str, ...]:
    readings = [run.readings for run in runs if run.readings]
    returned, asked = sum(one["taskMetadata"]["shots"] for one in readings), record.quote.shots
    if returned >= asked:
        return ()
    note = f"The device returned {returned} of {asked} shots. The intervals rest on those {returned}."
    if not several and "measurements" not in readings[0]:
        note += f" The result file does not say so: add --shots {returned} when you decode it."
    return (note,)
