"""The request that creates a task, and the client token that makes it safe to send again."""

import hashlib
import json
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, PositiveInt

from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

DEFAULT_PREFIX = "qasmshadow"
# The managed policies of Braket's users, and of the service itself, cover the buckets that are named so.
BUCKET_PREFIX = "amazon-braket-"
_PROGRAM = "braket.ir.openqasm.program"
_PROGRAM_SET = "braket.ir.openqasm.program_set"
_RESERVATION = "RESERVATION_TIME_WINDOW_ARN"


@dataclass(frozen=True)
class Destination:
    """Where in S3 each submission gets a folder of its own."""

    bucket: str
    prefix: str = DEFAULT_PREFIX

    @classmethod
    def parse(cls, text: str, place: str = "s3") -> "Destination":
        """
        >>> Destination.parse("s3://amazon-braket-mine/runs/")
        Destination(bucket='amazon-braket-mine', prefix='runs')
        """
        found = re.fullmatch(
            r"(?:s3://)?([a-z0-9][a-z0-9.-]{1,61}[a-z0-9])(?:/([\w./=-]{0,880}))?", text, re.ASCII
        )
        if not found:
            raise InputError(
                f"{place}: found {excerpt(text)}. Use s3://BUCKET or s3://BUCKET/FOLDER, such as "
                "s3://amazon-braket-mine/runs, with only letters, digits and . _ - = / in the folder."
            )
        prefix = re.sub("/+", "/", found[2] or "").strip("/")
        if "./" in f"{prefix}/":
            raise InputError(
                f"{place}: found {excerpt(text)}, and Braket takes no folder that holds ./ or ../. "
                "Use names that do not end in a dot, such as s3://amazon-braket-mine/runs."
            )
        return cls(found[1], prefix or DEFAULT_PREFIX)

    @classmethod
    def default(cls, region: str, account: str) -> "Destination":
        """The bucket that the Braket SDK would use."""
        if named := os.environ.get("AMZN_BRAKET_OUT_S3_BUCKET"):
            return cls.parse(named, "AMZN_BRAKET_OUT_S3_BUCKET")
        return cls(default_bucket(region, account))

    def folder(self, submission: str) -> str:
        """It holds the record's copy, and a folder for each request."""
        return f"{self.prefix}/{submission}"


class Request(BaseModel):
    """The arguments of CreateQuantumTask."""

    model_config = ConfigDict(frozen=True, defer_build=True, populate_by_name=True)

    token: str = Field(alias="clientToken")
    device_arn: str | None = Field(alias="deviceArn")
    shots: PositiveInt
    bucket: str = Field(alias="outputS3Bucket")
    folder: str = Field(alias="outputS3KeyPrefix")
    action: str
    device_parameters: str | None = Field(default=None, alias="deviceParameters")
    experimental: dict[str, str] | None = Field(default=None, alias="experimentalCapabilities")
    associations: list[dict[str, str]] | None = None
    job_token: str | None = Field(default=None, alias="jobToken")

    @classmethod
    def of(cls, device_arn: str | None, action: str, shots: int, bucket: str) -> "Request":
        """One that has yet to be `placed`."""
        return cls(
            clientToken="",
            deviceArn=device_arn,
            shots=shots,
            outputS3Bucket=bucket,
            outputS3KeyPrefix="",
            action=action,
        )

    def placed(self, home: str, serial: int) -> "Request":
        """As the request number `serial`, from 0, of the submission with the S3 folder `home`."""
        token = self.token_in(home, serial)
        # No other request shares the folder, so a search can tell the task that this one created.
        return self.model_copy(update={"token": token, "folder": f"{home}/{token[:16]}"})

    def token_in(self, home: str, serial: int) -> str:
        """Derived, not drawn: the same request has the same token even after every record of it is lost."""
        submission = home.rpartition("/")[2]
        return digest(submission, self.device_arn, self.action, self.shots, *[serial] * (serial > 0))

    def verbatim(self, provider: str, qubits: int, *, resets: bool) -> "Request":
        """With what Braket asks of a verbatim box: no rewiring on Rigetti, and consent to IQM's reset.

        A program set gets no device parameters, as it gets none from the Braket SDK.
        """
        paradigm = {
            **_header("braket.device_schema.gate_model_parameters"),
            "qubitCount": qubits,
            "disableQubitRewiring": True,
        }
        rigetti = {
            **_header("braket.device_schema.rigetti.rigetti_device_parameters"),
            "paradigmParameters": paradigm,
        }
        return self.model_copy(
            update={
                "device_parameters": json.dumps(rigetti)
                if provider == "rigetti" and len(self.sources) == 1
                else None,
                "experimental": {"enabled": "ALL"} if resets else None,
            }
        )

    def in_environment(self) -> "Request":
        """With the reservation and the hybrid job that the Braket SDK would take from AMZN_BRAKET_*."""
        arn = os.environ.get("AMZN_BRAKET_RESERVATION_TIME_WINDOW_ARN")
        reserved = arn and os.environ.get("AMZN_BRAKET_RESERVATION_DEVICE_ARN") == self.device_arn
        return self.model_copy(
            update={
                "associations": [{"arn": arn, "type": _RESERVATION}] if reserved else None,
                "job_token": os.environ.get("AMZN_BRAKET_JOB_TOKEN") or None,
            }
        )

    @property
    def reservation(self) -> str | None:
        """The ARN of the reservation in which the task runs."""
        return next((one.get("arn") for one in self.associations or []), None)

    @property
    def sources(self) -> list[str]:
        """The text of the program in each run of the action."""
        return [source for source, _ in self.runs]

    @property
    def runs(self) -> list[tuple[str, dict[str, float]]]:
        """The text and the inputs of each run. In a set, a program has a list of values for each input."""
        action = json.loads(self.action)
        if "programs" not in action:
            return [(str(action["source"]), action.get("inputs") or {})]
        runs = []
        for program in action["programs"]:
            columns = program.get("inputs") or {}
            for values in zip(*columns.values(), strict=True) if columns else [()]:
                runs.append((str(program["source"]), dict(zip(columns, values, strict=True))))
        return runs

    @property
    def source(self) -> str:
        """The text of the first program."""
        return self.sources[0]

    def wire(self) -> dict[str, Any]:
        """By the service's names, as they are sent."""
        return self.model_dump(by_alias=True, exclude_defaults=True)


def action_of(sources: Sequence[str], inputs: Sequence[Mapping[str, float]] = ()) -> str:
    """The JSON that carries one run, or a program set if there are several. Open programs have `inputs`."""
    if len(sources) == 1:
        return json.dumps(_program(sources[0], inputs[0] if inputs else {}))
    programs = [] if inputs else [_program(source, {}) for source in sources]
    for source, runs in groupby(zip(sources, inputs, strict=False), key=lambda run: run[0]):
        points = [point for _, point in runs]
        columns = {}
        for name in points[0]:
            columns[name] = [point[name] for point in points]
        programs.append(_program(source, columns))
    return json.dumps({**_header(_PROGRAM_SET), "programs": programs})


def _program(source: str, inputs: Mapping[str, Any]) -> dict[str, Any]:
    return {**_header(_PROGRAM), "source": source, "inputs": inputs}


def _header(name: str) -> dict[str, Any]:
    return {"braketSchemaHeader": {"name": name, "version": "1"}}


def default_bucket(region: str, account: str) -> str:
    """The Braket SDK's name for it."""
    return f"{BUCKET_PREFIX}{region}-{account}"


def digest(*parts: Any) -> str:
    """Tokens and the names of S3 folders rest on this, so it may never change."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()
