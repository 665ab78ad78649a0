"""Sending a task exactly once.

A submission is one spec file, one device and one task number. Three things keep it from being paid for
twice: its record on disk, the record's copy in S3, and a client token that is derived from the request.
"""

import contextlib
import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from itertools import count
from pathlib import Path

from qasmshadow.braket import store
from qasmshadow.braket.arns import DeviceArn
from qasmshadow.braket.device import Device
from qasmshadow.braket.failures import ServiceError
from qasmshadow.braket.record import Record
from qasmshadow.braket.request import Destination, Request, digest, record_key
from qasmshadow.braket.service import DEFAULT_REGION, Service, device_region
from qasmshadow.braket.tasks import TaskStatus, require_same_account, status_from, stored_copy
from qasmshadow.compiler.job import Job
from qasmshadow.compiler.quote import Quote, QuotedArtifact, quoted
from qasmshadow.machines.machine import Limits
from qasmshadow.manifest.write import manifest_to_json
from qasmshadow.support.errors import InputError, TaskError

# AWS does not say how long it remembers a client token. After this we search for the task before we resend.
TOKEN_TRUSTED = timedelta(minutes=30)


@dataclass(frozen=True, kw_only=True)
class Submitted:
    quote: Quote
    request: Request
    record: Path
    # None after a dry run.
    task_arn: str | None
    # Whether the submission had a record already.
    resumed: bool
    # Of a task that existed already.
    status: TaskStatus | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Submission:
    job: Job
    # None for a spec that is not a file.
    spec_path: Path | None
    # None only in a dry run on a capability document.
    device_arn: str | None
    shots: int | None
    # None is the first, unless a later one is of this very submission.
    task_number: int | None
    limits: Limits
    folder: Path
    destination: Destination | None
    region: str | None
    profile: str | None

    def rehearse(self, device: Device) -> Submitted:
        """What `send` would send, as far as that is known offline."""
        found = self._local_record()
        if found and not self._difference(found[1]):
            path, record = found
            note = f"{path} holds this submission already, so `submit` would resume it."
            return Submitted(
                quote=record.quote,
                request=record.request,
                record=path,
                task_arn=None,
                resumed=True,
                notes=(note,),
            )
        notes = [f"Without --dry-run this would be refused: {self._conflict(*found)}"] if found else []
        region = device_region(self.device_arn, self.region) if self.device_arn else None
        artifact = quoted(self.job, device.with_limits(self.limits).machine, self.shots)
        request = self._request(artifact, self._destination(region or DEFAULT_REGION, lambda: "ACCOUNT"))
        if self.device_arn is None:
            notes.append(
                "The capability document holds no ARN. To send the task, name the device by its ARN."
            )
        return Submitted(
            quote=artifact.quote,
            request=request,
            record=self._path,
            task_arn=None,
            resumed=False,
            notes=tuple(notes),
        )

    @property
    def has_record(self) -> bool:
        return self._local_record() is not None

    def send(self, agree: Callable[[Quote], None]) -> Submitted:
        """`agree` is called before anything that could be charged for, and raises to stop it."""
        if found := self._local_record():
            return self._resume(*found, agree)
        service = Service.for_device(str(self.device_arn), self.region, self.profile)
        to = self._destination(service.region, lambda: service.account)
        if copy := stored_copy(service, to.bucket, to.folder(self._id)):
            with store.locked(self.folder):
                if not self._path.exists():
                    store.write_record(self._path, copy)
            return self._resume(self._path, store.read_record(self._path), agree)

        record = self._new_record(service, to)
        agree(record.quote)
        with store.locked(self.folder):
            # Another process may have sent it while the user was reading.
            if not (found := self._local_record()):
                return self._create(service, self._path, record, first_attempt=True)
        return self._resume(*found, agree)

    def _new_record(self, service: Service, to: Destination) -> Record:
        device = service.device(str(self.device_arn))
        if device.status == "OFFLINE":
            raise TaskError(
                f"the device {device.name} is offline, so nothing was sent. Try again later, or choose "
                "another from `qasmshadow devices --live`."
            )
        artifact = quoted(self.job, device.with_limits(self.limits).machine, self.shots)
        return Record(
            task_arn=None,
            created=datetime.now(UTC).replace(microsecond=0),
            number=self._number,
            inputs=self._inputs,
            region=service.region,
            account=service.account,
            profile=self.profile,
            quote=artifact.quote,
            request=self._request(artifact, to),
            manifest=manifest_to_json(artifact.manifest),
        )

    def _resume(self, path: Path, record: Record, agree: Callable[[Quote], None]) -> Submitted:
        if self._difference(record):
            raise InputError(self._conflict(path, record))
        service = Service(record.region, self.profile or record.profile)
        if record.task_arn is None:
            require_same_account(service, path, record)
            stale = datetime.now(UTC) - record.created > TOKEN_TRUSTED
            if stale and (arn := service.find_task(record.request)):
                record = record.with_task(arn)
                store.write_record(path, record)
        if record.task_arn is None:
            agree(record.quote)
            with store.locked(self.folder):
                record = store.read_record(path) if path.exists() else record
                if self._difference(record):
                    raise InputError(self._conflict(path, record))
                if record.task_arn is None:
                    return self._create(service, path, record, first_attempt=False)

        status = status_from(service.task(str(record.task_arn)))
        status.require_alive(f" To pay for another, add --task-number {self._unused_number()}.")
        return Submitted(
            quote=record.quote,
            request=record.request,
            record=path,
            task_arn=record.task_arn,
            resumed=True,
            status=status,
        )

    def _create(self, service: Service, path: Path, record: Record, *, first_attempt: bool) -> Submitted:
        request, key = record.request, record_key(record.request.folder)
        self._copy_to_s3(service, record)
        try:
            store.write_record(path, record)
            arn = service.create_task(request)
        except InputError:
            if first_attempt:
                with contextlib.suppress(ServiceError):
                    service.delete_object(request.bucket, key)
            raise
        except ServiceError as error:
            if not (first_attempt and error.refused):
                raise TaskError(
                    f"{error}\nThe task may exist all the same. Repeat this command: it resumes from {path}, "
                    "and cannot create a second one."
                ) from None
            # No task came of it, so nothing should stand in the way of a corrected submission.
            with contextlib.suppress(ServiceError):
                service.delete_object(request.bucket, key)
            store.remove_record(path)
            raise TaskError(f"{error}\nNo task was created.") from None

        record, notes = record.with_task(arn), []
        try:
            store.write_record(path, record)
        except InputError as error:
            notes.append(f"The task exists, but its ARN could not be added to the record: {error}")
        # The copy that is there already serves too, at the price of one search.
        with contextlib.suppress(ServiceError):
            service.write_object(request.bucket, key, record.text())
        return Submitted(
            quote=record.quote,
            request=request,
            record=path,
            task_arn=arn,
            resumed=not first_attempt,
            notes=tuple(notes),
        )

    def _copy_to_s3(self, service: Service, record: Record) -> None:
        """This also proves, before anything is paid, that the result has somewhere to go."""
        bucket, key = record.request.bucket, record_key(record.request.folder)
        try:
            service.write_object(bucket, key, record.text())
        except ServiceError as error:
            if not error.missing:
                raise
            if bucket != _default_bucket(record.region, record.account):
                raise InputError(
                    f"s3: the bucket {bucket} does not exist. Create it, or leave --s3 out for the default."
                ) from None
            service.create_default_bucket()
            service.write_object(bucket, key, record.text())

    def _request(self, artifact: QuotedArtifact, to: Destination) -> Request:
        return Request.of(self._id, self.device_arn, artifact.text(), artifact.quote.shots, to)

    def _destination(self, region: str, account: Callable[[], str]) -> Destination:
        named = os.environ.get("AMZN_BRAKET_OUT_S3_BUCKET")
        return self.destination or Destination(named or _default_bucket(region, account()))

    def _local_record(self) -> tuple[Path, Record] | None:
        """The record of this very submission under any name, or else whatever record stands in its place."""
        for path, record in store.readable_records(self.folder):
            if self.task_number in (None, record.number) and not self._difference(record):
                return path, record
        return (self._path, store.read_record(self._path)) if self._path.exists() else None

    def _difference(self, record: Record) -> str | None:
        if record.request.device_arn != self.device_arn:
            return f"on {record.request.device_arn}"
        if self.shots not in (None, record.request.shots):
            return f"with {record.request.shots:,} shots, not {self.shots:,}"
        if record.inputs != self._inputs:
            return "before the spec, its files or the options changed"
        return None

    def _conflict(self, path: Path, record: Record) -> str:
        return (
            f"{path}: this spec was submitted already, {self._difference(record)}. Follow that task with "
            f"`qasmshadow status {path}`, or pay for another by adding --task-number {self._unused_number()}."
        )

    def _unused_number(self) -> int:
        return next(n for n in count(self._number + 1) if not self._path_of(n).exists())

    @property
    def _number(self) -> int:
        return self.task_number or 1

    @property
    def _path(self) -> Path:
        return self._path_of(self._number)

    def _path_of(self, number: int) -> Path:
        spec = self.spec_path.stem[:100] if self.spec_path else f"spec-{self.job.spec.sha256[:8]}"
        device = (
            re.sub(r"\W", "-", DeviceArn.parse(self.device_arn).name.lower()) if self.device_arn else "device"
        )
        return self.folder / f"{spec}.{device}.{number}{store.ENDING}"

    @cached_property
    def _id(self) -> str:
        """Names the S3 folder. Shots and content stay out, so that a change of them meets the old record."""
        spec = str(self.spec_path.resolve()) if self.spec_path else self.job.spec.sha256
        return digest(spec, self.device_arn, self._number)[:24]

    @cached_property
    def _inputs(self) -> str:
        spec = self.job.spec
        return digest(spec.sha256, spec.file_hashes, spec.algorithm, self.limits.stated())


def _default_bucket(region: str, account: str) -> str:
    """The Braket SDK's name for it."""
    return f"amazon-braket-{region}-{account}"
