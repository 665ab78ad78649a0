"""From the files that Braket leaves in S3 to one result for each program."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from qasmshadow.braket.failures import ServiceError
from qasmshadow.braket.history import RESULT
from qasmshadow.braket.record import Task
from qasmshadow.braket.service import Service
from qasmshadow.braket.tasks import TaskStatus
from qasmshadow.formats.output import program_id_in
from qasmshadow.formats.results.braket_sdk import with_set_metadata
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import parse_json

Document = dict[str, Any]
_READINGS = ("measuredQubits", "measurements", "measurementProbabilities")


class Run(NamedTuple):
    """One program's turn in a task."""

    # Its place in the manifest.
    program: int
    # As the result of a task of its own. None if it gave none, and then `failure` may say why.
    readings: Document | None
    failure: str | None = None
    # Its place in the sweep, if there is one.
    point: int = 0


def download(service: Service, status: TaskStatus, task: Task | None) -> bytes | None:
    """The task's result as Braket wrote it. That of a program set is many files, here put into one.

    None for a task that ended without a result. A program set that was cut short can have one.
    """
    if status.s3 is None or (status.dead and (task is None or len(task.programs) == 1)):
        return None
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


def runs_in(content: bytes | None, task: Task, status: TaskStatus) -> list[Run]:
    """Each run that `task` asked for, from what `download` gave. One of another program is refused."""
    place, count = f"{status.s3}/{RESULT}", len(task.programs)
    if content is None:
        return [Run(number, None, status.failure_reason, point) for number, point in task.runs]
    document = parse_json(content.decode(errors="replace"), place)
    try:
        if count == 1:
            metadata = document.get("additionalMetadata")
            sources, found = [str(metadata)], [document]
            _require_inputs((metadata or {}).get("action"), json.loads(task.request.action), place)
        else:
            sources, found = _runs_of_set(document["programResults"], task, place)
        _require_in_order(sources, task, place)
        # A program set's result states its successful shots, and the service may too. The lower is safe.
        stated = [(document.get("taskMetadata") or {}).get("successfulShots"), status.successful_shots]
        successful = min((shots for shots in stated if shots is not None), default=None)
        totals = {"requestedShots": task.request.shots, "successfulShots": successful}
        counted = with_set_metadata([dict(run) for run in found], totals)
        return [_run(*asked, run) for asked, run in zip(task.runs, counted, strict=True)]
    except (AttributeError, LookupError, TypeError):
        raise InputError(f"{place}: this is not the result of the task that was sent.") from None


def _runs_of_set(entries: list[Document], task: Task, place: str) -> tuple[list[str], list[Document]]:
    """The source and the result of each run. An open program has a run for each position in its inputs."""
    sources, found = [], []
    programs = json.loads(task.request.action)["programs"]
    for number, entry in enumerate(entries):
        sent = programs[number] if number < len(programs) else {}
        _require_inputs(entry.get("source"), sent, place)
        runs = max(map(len, (sent.get("inputs") or {}).values()), default=1)
        by_index = {run.get("inputsIndex"): run for run in entry["executableResults"]}
        sources += [str(entry.get("source"))] * runs
        if sent.get("inputs"):
            found += [by_index.get(index, {}) for index in range(runs)]
        else:
            found.append((entry["executableResults"] or [{}])[0])
    return sources, found


def _require_inputs(stated: Any, sent: Document, place: str) -> None:
    inputs = stated.get("inputs") if isinstance(stated, dict) else None
    if inputs and inputs != sent.get("inputs"):
        raise InputError(
            f"{place}: a result is for other inputs than were sent. It is out of order, or the result of "
            "another task: check the ARNs in the record."
        )


def _run(program: int, point: int, found: Document) -> Run:
    if not (found.get("measurements") or found.get("measurementProbabilities")):
        return Run(program, None, (found.get("failureMetadata") or {}).get("failureReason"), point)
    readings = {key: found[key] for key in _READINGS if found.get(key)}
    # Probabilities rest on the successful shots, and rows count themselves.
    shots = len(found.get("measurements") or ()) or found["taskMetadata"]["successfulShots"]
    return Run(program, {**readings, "taskMetadata": {"shots": shots}}, point=point)


def _require_in_order(sources: list[str], task: Task, place: str) -> None:
    advice = "It is out of order, or the result of another task: check the ARNs in the record."
    if len(sources) != len(task.programs):
        raise InputError(
            f"{place}: it holds {len(sources)} runs, and {len(task.programs)} were sent. {advice}"
        )
    for found, due in zip(map(program_id_in, sources), map(program_id_in, task.request.sources), strict=True):
        if found not in (None, due):
            raise InputError(
                f"{place}: a result belongs to the program {found}, where {due} was sent. {advice}"
            )


def gathered(runs: Sequence[Run], sources: Sequence[str], sweep: Sequence[Document] = ()) -> Document:
    """The runs of all tasks as the result of one program set, which `decode` reads."""
    programs = []
    for number, source in enumerate(sources):
        ran = sorted(
            (run for run in runs if run.program == number and run.readings), key=lambda run: run.point
        )
        inputs = {}
        for name in sweep[0] if sweep else ():
            inputs[name] = [sweep[run.point][name] for run in ran]
        program = {"source": source, "inputs": inputs} if inputs else source
        programs.append({"source": program, "executableResults": [run.readings for run in ran]})
    return {"programResults": programs}
