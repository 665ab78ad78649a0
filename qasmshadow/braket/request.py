"""The request that creates a task, and the client token that makes it safe to send again."""

import hashlib
import json
import re
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, PositiveInt

from qasmshadow.braket.capabilities import OPENQASM_ACTION
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

DEFAULT_PREFIX = "qasmshadow"
_RECORD_COPY = "task.json"


@dataclass(frozen=True)
class Destination:
    """Where in S3 each task gets a folder of its own."""

    bucket: str
    prefix: str = DEFAULT_PREFIX

    @classmethod
    def parse(cls, text: str) -> "Destination":
        found = re.fullmatch(
            r"(?:s3://)?([a-z0-9][a-z0-9.-]{1,61}[a-z0-9])(?:/([\w./=-]{0,900}))?", text, re.ASCII
        )
        if not found:
            raise InputError(
                f"s3: found {excerpt(text)}. Use s3://BUCKET or s3://BUCKET/FOLDER, such as "
                "s3://amazon-braket-mine/runs, with only letters, digits and . _ - = / in the folder."
            )
        return cls(found[1], (found[2] or "").strip("/") or DEFAULT_PREFIX)

    def folder(self, submission: str) -> str:
        return f"{self.prefix}/{submission}"


class Request(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True, populate_by_name=True)

    token: str = Field(alias="clientToken")
    device_arn: str | None = Field(alias="deviceArn")
    shots: PositiveInt
    bucket: str = Field(alias="outputS3Bucket")
    folder: str = Field(alias="outputS3KeyPrefix")
    action: str

    @classmethod
    def of(
        cls, submission: str, device_arn: str | None, source: str, shots: int, to: Destination
    ) -> "Request":
        action = json.dumps(
            {"braketSchemaHeader": {"name": OPENQASM_ACTION, "version": "1"}, "source": source, "inputs": {}}
        )
        return cls(
            clientToken=_token(submission, device_arn, action, shots),
            deviceArn=device_arn,
            shots=shots,
            outputS3Bucket=to.bucket,
            outputS3KeyPrefix=to.folder(submission),
            action=action,
        )

    @property
    def source(self) -> str:
        return str(json.loads(self.action)["source"])

    @property
    def submission(self) -> str:
        return self.folder.rpartition("/")[2]

    @property
    def is_intact(self) -> bool:
        return self.token == _token(self.submission, self.device_arn, self.action, self.shots)

    def wire(self) -> dict[str, Any]:
        """The arguments of CreateQuantumTask."""
        return self.model_dump(by_alias=True)


def record_key(folder: str) -> str:
    """Where the record's copy stands, beside the folder that the service makes for the result."""
    return f"{folder}/{_RECORD_COPY}"


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def _token(submission: str, device_arn: str | None, action: str, shots: int) -> str:
    # Derived, not drawn: the same submission has the same token even after every record of it is lost.
    return digest(submission, device_arn, action, shots)
