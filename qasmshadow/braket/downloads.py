"""From the files that Braket leaves in S3 to one result for each program."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from qasmshadow.braket.failures import ServiceError
from qasmshadow.braket.history import RESULT
from qasmshadow.braket.record import Task
from qasmshadow.braket.service import Service
from qasmshadow.braket.tasks import TaskStatus
from qasmshadow.formats.output import program_id_in
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import parse_json

Document = dict[str, Any]


def download(service: Service, status: TaskStatus) -> bytes | None:
    """The task's result as Braket wrote it. That of a program set is many files, here put into one.

    None for a task that ended without a result. A program set that was cut short can have one.
    """
    bucket, directory = status.location
    try:
        content = service.read_object(bucket, f"{directory}/{RESULT}")
    except ServiceError as error:
        if status.dead and (error.missing or error.denied):
            return None
        raise
    if b'"programResults"' not in content:
        return content

    def inlined(folder: str, part: Any) -> Any:
        if not isinstance(part, str):
            return part
        try:
            text = service.read_object(bucket, f"{folder}/{part}").decode(errors="replace")
        except ServiceError as error:
            # What never ran, as after a cancellation, has no file.
            if error.missing:
                return {}
            raise
        return parse_json(text, f"s3://{bucket}/{folder}/{part}")

    def program(part: Any) -> Document:
        folder = f"{directory}/{part}".rpartition("/")[0] if isinstance(part, str) else directory
        own = inlined(directory, part)
        runs = [inlined(folder, run) for run in own.get("executableResults", [])]
        return {**own, "source": inlined(folder, own.get("source")), "executableResults": runs}

    whole = parse_json(content.decode(errors="replace"), f"{status.s3}/{RESULT}")
    whole |= {
        "programResults": list(map(program, whole["programResults"])),
        "taskMetadata": inlined(directory, whole.get("taskMetadata")),
        "s3Location": None,
    }
    return json.dumps(whole).encode()


def runs_in(document: Any, task: Task, status: TaskStatus, place: str) -> Iterator[tuple[int, Document]]:
    """Each run of a program in a task's result, in the form of a one-program task's, with that program."""
    if not isinstance(document, Mapping):
        raise InputError(f"{place}: this is no JSON object, so it is not the result of a task.")
    if len(task.programs) == 1:
        successful = task.request.shots if status.successful_shots is None else status.successful_shots
        yield task.programs[0], _of_shots(document, successful)
        return

    entries = document.get("programResults") or []
    if len(entries) != len(task.programs):
        raise InputError(
            f"{place}: it holds {len(entries)} programs, and {len(task.programs)} were sent. It is the "
            "result of another task, so check the record's ARNs."
        )
    runs = []
    for number, sent, entry in zip(task.programs, task.request.sources, entries, strict=True):
        found = program_id_in(str(entry.get("source")))
        if found not in (None, program_id_in(sent)):
            raise InputError(
                f"{place}: where the program {program_id_in(sent)} was sent, the result belongs to the "
                f"program {found}. It is out of order, or the result of another task."
            )
        ran = [run for run in entry["executableResults"] if _has_data(run)]
        runs += [(number, run) for run in ran]
    # Where shots were lost within runs, nothing tells in which, so each is taken to have lost them all.
    each = task.request.shots // len(task.programs)
    lost = 0 if status.successful_shots is None else max(each * len(runs) - status.successful_shots, 0)
    for number, run in runs:
        yield number, _of_shots(run, max(each - lost, 1))


def _has_data(run: Mapping[str, Any]) -> bool:
    return bool(run.get("measurements") or run.get("measurementProbabilities"))


def _of_shots(run: Mapping[str, Any], shots: int) -> Document:
    """Probabilities rest on these shots. Rows count themselves."""
    return {**run, "taskMetadata": {"shots": len(run.get("measurements") or ()) or shots}}
