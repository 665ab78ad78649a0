"""The task record: all that it takes to resume, follow and decode a task. docs/braket.md gives the format.

Every released format version must stay readable here.
"""

import json
from dataclasses import asdict
from typing import Annotated, Any

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field, PositiveInt, ValidationError

from qasmshadow.braket.arns import TaskArn, require_region
from qasmshadow.braket.request import Request
from qasmshadow.compiler.quote import Quote
from qasmshadow.formats.output import program_id_in
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.manifest.read import manifest_from_json
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import parse_json
from qasmshadow.support.version import VERSION

FORMAT = "qasmshadow-task"
FORMAT_VERSION = 1

_IF_DAMAGED = (
    "Restore it, or move it aside and repeat the `submit` command, which finds the task again from the "
    "record's copy in S3."
)


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    # None until the service's reply has arrived. A task may exist all the same.
    task_arn: str | None
    created: AwareDatetime
    number: PositiveInt
    # A digest of the spec, its files and the options that shape the program.
    inputs: Annotated[str, Field(min_length=1)]
    region: str
    account: str
    profile: str | None
    quote: Quote
    request: Request
    manifest: dict[str, Any]

    def read_manifest(self, place: str) -> Manifest:
        return manifest_from_json(self.manifest, place)

    def with_task(self, arn: str) -> "Record":
        return self.model_copy(update={"task_arn": arn})

    def text(self) -> str:
        head = {"format": FORMAT, "format_version": FORMAT_VERSION, "generator": f"qasmshadow {VERSION}"}
        body = {**self.model_dump(mode="json"), "quote": asdict(self.quote), "request": self.request.wire()}
        return json.dumps({**head, **body}, indent=2) + "\n"


def record_from_text(text: str, place: str) -> Record:
    try:
        document = parse_json(text, place)
    except InputError:
        raise InputError(f"{place}: this is not JSON, so it is no whole task record. {_IF_DAMAGED}") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            f'{place}: this is not a task record. One that `submit` wrote has "format": "{FORMAT}", and a '
            "name that ends in .task.json."
        )
    if document.get("format_version") != FORMAT_VERSION:
        raise InputError(
            f"{place}: the format version is {document.get('format_version')!r}, and qasmshadow {VERSION} "
            f"reads version {FORMAT_VERSION}. Upgrade qasmshadow."
        )
    try:
        record = Record.model_validate(document)
        _require_consistent(record)
    except ValidationError as error:
        first = error.errors()[0]
        damage = f"{'.'.join(map(str, first['loc']))}: {first['msg']}"
    except ValueError as error:
        damage = str(error).split(". ")[0].rstrip(".")
    else:
        return record
    raise InputError(f"{place}: the task record is damaged ({damage}). {_IF_DAMAGED}")


def _require_consistent(record: Record) -> None:
    # Sending an altered request, or the same one under another token, would buy a second task.
    if not record.request.is_intact:
        raise ValueError("the client token does not belong to the request")
    if program_id_in(record.request.action) != record.read_manifest("manifest").program_id:
        raise ValueError("the manifest belongs to another program")
    require_region(record.region)
    if record.task_arn is not None:
        TaskArn.parse(record.task_arn)
