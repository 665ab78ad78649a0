"""The task record: all that it takes to resume, follow and decode a submission.

docs/reference/manifest.md gives the format. Every released format version must stay readable here.
"""

import json
from dataclasses import asdict
from typing import Annotated, Any

from pydantic import (
    AwareDatetime,
    BaseModel,
    ConfigDict,
    Field,
    NonNegativeInt,
    PositiveInt,
    ValidationError,
)

from qasmshadow.braket import record_format_1
from qasmshadow.braket.arns import TaskArn, require_region
from qasmshadow.braket.request import Request
from qasmshadow.formats.output import program_id_in
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.manifest.read import manifest_from_json
from qasmshadow.planning.quote import Quote
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import parse_json
from qasmshadow.support.version import VERSION

FORMAT = "qasmshadow-task"
# Format 3 adds the points of a sweep to format 2.
FORMAT_VERSION = 3

_IF_DAMAGED = (
    "Restore it, or move it aside and repeat the `submit` command, which finds the task again from the "
    "record's copy in S3."
)


class Task(BaseModel):
    """One request, and the task that came of it."""

    model_config = ConfigDict(frozen=True, defer_build=True, populate_by_name=True)

    # None until the service's reply has arrived. A task may exist all the same.
    arn: str | None = Field(alias="task_arn")
    request: Request
    # For each program in the request's action, its place in the manifest. They share the shots equally.
    programs: Annotated[tuple[NonNegativeInt, ...], Field(min_length=1)]
    # Of a sweep: for each of those runs, the number of its point.
    points: tuple[NonNegativeInt, ...] = ()
    # Counts the submission's requests, so that two of the same program and shots have different tokens.
    serial: NonNegativeInt
    # Set if Braket reported fewer than were asked for. The result does not say so, and Braket forgets.
    successful_shots: NonNegativeInt | None = None

    # Whether a later task repeats the runs of this one that gave no result.
    resent: bool = False

    def but(self, **changes: Any) -> "Task":
        """A copy with these fields changed."""
        return self.model_copy(update=changes)

    @property
    def runs(self) -> list[tuple[int, int]]:
        """The program and the point of each run. Without a sweep, all are at point 0."""
        return list(zip(self.programs, self.points or [0] * len(self.programs), strict=True))

    def document(self) -> dict[str, Any]:
        """Its keys in the record."""
        unused = set() if self.points else {"points"}
        return {**self.model_dump(mode="json", by_alias=True, exclude=unused), "request": self.request.wire()}


class Record(BaseModel):
    """One submission: its tasks, what was agreed to, and the manifest that decodes the results."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    created: AwareDatetime
    number: PositiveInt
    # A digest of the spec, its files and the options that shape the programs.
    inputs: Annotated[str, Field(min_length=1)]
    # What the user asked for. The quote can have a few less, to share them equally in a program set.
    shots_asked: PositiveInt | None
    region: str
    account: str
    profile: str | None
    s3_folder: str
    # False once it is certain that no request became a task.
    maybe_sent: bool
    quote: Quote
    tasks: tuple[Task, ...]
    manifest: dict[str, Any]

    @property
    def arns(self) -> tuple[str, ...]:
        """Of the tasks that are known to exist."""
        return tuple(task.arn for task in self.tasks if task.arn)

    @property
    def unanswered(self) -> list[int]:
        """The places of the tasks that have no ARN."""
        return [index for index, task in enumerate(self.tasks) if task.arn is None]

    @property
    def bucket(self) -> str:
        """All tasks share it."""
        return self.tasks[0].request.bucket

    @property
    def device_arn(self) -> str | None:
        """All tasks share it."""
        return self.tasks[0].request.device_arn

    @property
    def sources(self) -> list[str]:
        """The text of each program, in the manifest's order."""
        texts = {n: text for t in self.tasks for n, text in zip(t.programs, t.request.sources, strict=True)}
        return [texts[number] for number in sorted(texts)]

    @property
    def sweep(self) -> list[dict[str, float]]:
        """The inputs at each point, by their names in the text. Empty for closed programs."""
        points: dict[int, dict[str, float]] = {}
        for task in self.tasks:
            points |= dict(zip(task.points, [inputs for _, inputs in task.request.runs], strict=False))
        return [points[number] for number in sorted(points)]

    def read_manifest(self, place: str) -> Manifest:
        """`place` names the record in errors."""
        return manifest_from_json(self.manifest, place)

    def but(self, **changes: Any) -> "Record":
        """A copy with these fields changed."""
        return self.model_copy(update=changes)

    def with_task(self, index: int, **changes: Any) -> "Record":
        """A copy with these fields of one task changed."""
        return self.but(tasks=tuple(t.but(**changes) if n == index else t for n, t in enumerate(self.tasks)))

    def text(self) -> str:
        """The first task's keys stand at the top level, as they do in format 1."""
        first, *further = (task.document() for task in self.tasks)
        document = {
            "format": FORMAT,
            "format_version": FORMAT_VERSION,
            "generator": f"qasmshadow {VERSION}",
            **self.model_dump(mode="json", exclude={"quote", "tasks", "manifest"}),
            "quote": asdict(self.quote),
            **first,
            "further_tasks": further,
            "manifest": self.manifest,
        }
        return json.dumps(document, indent=2) + "\n"


def record_from_text(text: str, place: str) -> Record:
    """Of any released format. One that is damaged, or whose parts do not belong together, is refused."""
    try:
        document = parse_json(text, place)
    except InputError:
        raise InputError(f"{place}: this is not JSON, so it is no whole task record. {_IF_DAMAGED}") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            f'{place}: this is not a task record. One that `submit` wrote has "format": "{FORMAT}", and a '
            "name that ends in .task.json."
        )
    if document.get("format_version") == 1:
        document = record_format_1.upgraded(document)
    if document.get("format_version") not in (2, FORMAT_VERSION):
        raise InputError(
            f"{place}: the format version is {document.get('format_version')!r}, and qasmshadow {VERSION} "
            f"reads versions up to {FORMAT_VERSION}. Upgrade qasmshadow."
        )
    try:
        if not isinstance(further := document.get("further_tasks"), list):
            raise ValueError("further_tasks is no list")
        tasks = [Task.model_validate(task) for task in (document, *further)]
        record = Record.model_validate({**document, "tasks": tasks})
        _require_consistent(record)
    except ValidationError as error:
        first = error.errors()[0]
        damage = f"{'.'.join(map(str, first['loc'])) or 'further_tasks'}: {first['msg']}"
    except ValueError as error:
        damage = str(error).split(". ")[0].rstrip(".")
    else:
        return record
    raise InputError(f"{place}: the task record is damaged ({damage}). {_IF_DAMAGED}")


def _require_consistent(record: Record) -> None:
    require_region(record.region)
    ids = [part.program_id for part in record.read_manifest("manifest").programs]
    for task in record.tasks:
        # Sending an altered request, or the same one under another token, would buy a second task.
        if task.request.token != task.request.token_in(record.s3_folder, task.serial):
            raise ValueError("the client token does not belong to the request")
        due = [ids[number] if number < len(ids) else "" for number in task.programs]
        if list(map(program_id_in, task.request.sources)) != due:
            raise ValueError("the manifest belongs to another program")
        if task.arn is not None:
            TaskArn.parse(task.arn)
    if len(record.sources) != len(ids):
        raise ValueError("a program of the manifest has no task")
    _require_whole_sweep(record, len(ids))


def _require_whole_sweep(record: Record, programs: int) -> None:
    sweep, runs = record.sweep, set()
    for task in record.tasks:
        sent = [inputs for _, inputs in task.request.runs if inputs]
        if sent != [sweep[point] for point in task.points if point < len(sweep)]:
            raise ValueError("the points do not belong to the request")
        runs.update(task.runs)
    if len(runs) != programs * max(len(sweep), 1):
        raise ValueError("a point of the sweep has no task")
