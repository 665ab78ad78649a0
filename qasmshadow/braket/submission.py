"""Deciding what a `submit` command means: a new submission, the rest of one, or one that is complete.

A submission is one spec file, one device and one task number. Four things keep it from being paid for twice:
its record on disk, the record's copy in S3, a search for its tasks, and tokens derived from its requests.
A record binds only if a task came of it, or may yet turn out to have.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import cached_property
from itertools import count
from pathlib import Path

from qasmshadow.braket import history, store
from qasmshadow.braket.arns import DeviceArn
from qasmshadow.braket.device import Device
from qasmshadow.braket.failures import ServiceError
from qasmshadow.braket.packing import request_notes, tasks_of
from qasmshadow.braket.record import Record
from qasmshadow.braket.request import Destination, Request, digest
from qasmshadow.braket.sending import Sender
from qasmshadow.braket.service import DEFAULT_REGION, Listed, Service, device_region
from qasmshadow.braket.tasks import Remote, TaskStatus
from qasmshadow.compiler.job import Job
from qasmshadow.compiler.quote import Quote, quoted
from qasmshadow.machines.machine import Limits
from qasmshadow.manifest.write import manifest_to_json
from qasmshadow.support.errors import InputError, TaskError

Held = tuple[Path, Record]


@dataclass(frozen=True, kw_only=True)
class Submitted:
    """What `submit` sent, would send, or had sent before."""

    quote: Quote
    # Of the first task, as is `task_arn`, which is None after a dry run.
    request: Request
    record: Path
    task_arn: str | None
    # Whether the submission had a record already.
    resumed: bool
    # Of tasks that existed already.
    status: TaskStatus | None = None
    notes: tuple[str, ...] = ()
    # Of every task.
    requests: tuple[Request, ...] = ()
    task_arns: tuple[str, ...] = ()
    # The text of each program, in the manifest's order.
    programs: tuple[str, ...] = ()

    @classmethod
    def of(cls, path: Path, record: Record, *notes: str, resumed: bool) -> "Submitted":
        """As the record has it."""
        return cls(
            quote=record.quote,
            request=record.tasks[0].request,
            record=path,
            task_arn=record.tasks[0].arn,
            resumed=resumed,
            notes=notes,
            requests=tuple(task.request for task in record.tasks),
            task_arns=record.arns,
            programs=tuple(record.sources),
        )


@dataclass(frozen=True, kw_only=True)
class Submission:
    """The arguments of one `submit` command."""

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
    resend_failed: bool = False
    _services: dict[tuple[str, str | None], Service] = field(default_factory=dict, init=False, repr=False)

    @property
    def has_record(self) -> bool:
        """Whether `send` may have nothing to pay for."""
        return self._local_record() is not None

    def rehearse(self, device: Device) -> Submitted:
        """What `send` would send, as far as that is known offline."""
        notes = []
        if (found := self._local_record()) and not self._difference(found[1]):
            note = f"{found[0]} holds this submission already, so `submit` would resume it."
            rehearsed = Submitted.of(found[0], _in_environment(found[1]), note, resumed=True)
            rehearsed = replace(rehearsed, task_arn=None, task_arns=())
        else:
            if found:
                unless = "" if found[1].arns else ", if its request turns out to have become a task"
                notes.append(f"Without --dry-run this would be refused{unless}: {self._conflict(*found)}")
            if self.device_arn is None:
                notes.append(
                    "The capability document holds no ARN. To send the task, name the device by its ARN."
                )
            region = device_region(self.device_arn, self.region) if self.device_arn else None
            record = self._new_record(device, region or DEFAULT_REGION, "ACCOUNT")
            rehearsed = Submitted.of(self._path, record, *notes, resumed=False)
        return _noted(rehearsed, request_notes(rehearsed.requests[-1], device))

    def send(self, agree: Callable[[Quote], None]) -> Submitted:
        """`agree` is called before anything that could be charged for, and raises to stop it."""
        held = self._binding_record()
        if held:
            path, record = held
            service = self._service_of(record)
            store.catch_up(path, record)
            if record.arns:
                status = self._status(service, path, record)
                record = self._without_failed(record, status)
                if not record.unanswered:
                    return replace(Submitted.of(path, record, resumed=True), status=status)
            device, record = self._live_device(service), _in_environment(record)
            paid = (
                f"Of these {len(record.tasks)} tasks, {len(record.arns)} exist, and are not paid for again."
            )
            notes = [paid] if record.arns else []
        else:
            path, service = self._path, self._service
            device = self._live_device(service)
            record, notes = self._in_history(self._new_record(device, service.region, service.account))
            if record.arns:
                store.catch_up(path, record, required=True)
                return self.send(agree)

        notes += request_notes(record.tasks[record.unanswered[0]].request, device)
        agree(replace(record.quote, notes=(*record.quote.notes, *notes)))
        with store.locked(self.folder):
            # Another process may have sent it while the user was reading.
            if _progress(self._binding_record()) == _progress(held):
                sender = Sender(service, path, record)
                sender.send()
                return _noted(Submitted.of(path, sender.record, *sender.notes, resumed=bool(held)), notes)
        return self.send(agree)

    def _binding_record(self) -> Held | None:
        """The record from which this command must go on. Raises if that is of another request."""
        if (found := self._local_record()) and (held := self._if_binding(*found)):
            return held
        to = self._destination(self._service.region, self._service.account)
        copy = history.stored_copy(self._service, to.bucket, to.folder(self._id))
        return self._if_binding(self._path, copy) if copy and copy.maybe_sent else None

    def _if_binding(self, path: Path, record: Record) -> Held | None:
        if not (record.arns and self._difference(record)):
            record = history.with_lost_replies(self._service_of(record), path, record)
        if record.arns and self._difference(record):
            store.catch_up(path, record)
            raise InputError(self._conflict(path, record))
        # A search can lag, so the same command sends the stored request again, with the token that it had.
        if record.arns or not (self._difference(record) or (path == self._path and self._redirects(record))):
            return path, record
        return None

    def _redirects(self, record: Record) -> bool:
        region = self.region or record.region
        stored = Destination(record.bucket, record.s3_folder.rpartition("/")[0])
        return (region, self._destination(region, record.account)) != (record.region, stored)

    def _status(self, service: Service, path: Path, record: Record) -> TaskStatus:
        another = f"To pay for another, add --task-number {self._unused_number()}."
        try:
            status = Remote(service, path, record).status()
        except ServiceError as error:
            raise (TaskError(f"{error} {another}") if error.missing else error) from None
        if not self.resend_failed:
            alone = "To send only the tasks without a result again, add --resend-failed. "
            for task in status.tasks or [status]:
                if task.task_arn:
                    task.require_alive(f" {alone if status.tasks else ''}{another}")
        return status

    @staticmethod
    def _without_failed(record: Record, status: TaskStatus) -> Record:
        """With a new request in place of each task that ended without a result."""
        serials = count(max(task.serial for task in record.tasks) + 1)
        for index, task in enumerate(status.tasks or [status]):
            if task.dead:
                serial = next(serials)
                request = record.tasks[index].request.placed(record.s3_folder, serial)
                record = record.with_task(index, arn=None, request=request, serial=serial)
        return record

    def _live_device(self, service: Service) -> Device:
        device = service.device(str(self.device_arn))
        if device.status == "OFFLINE":
            raise TaskError(
                f"the device {device.name} is offline{device.why}, so nothing was sent. Try again later, or "
                "choose another from `qasmshadow devices --live`."
            )
        return device

    def _new_record(self, device: Device, region: str, account: str) -> Record:
        device, to = device.with_limits(self.limits), self._destination(region, account)
        artifact = quoted(self.job, device.machine, self.shots)
        return Record(
            created=datetime.now(UTC).replace(microsecond=0),
            number=self._number,
            inputs=self._inputs,
            shots_asked=self.shots,
            region=region,
            account=account,
            profile=self.profile,
            s3_folder=to.folder(self._id),
            maybe_sent=False,
            quote=artifact.quote,
            tasks=tasks_of(artifact, device, to.bucket, to.folder(self._id)),
            manifest=manifest_to_json(artifact.manifest),
        )

    def _in_history(self, record: Record) -> tuple[Record, list[str]]:
        """The record with any tasks that outlived its copies, and warnings of equal submissions."""
        service = self._service
        try:
            tasks = history.recent_tasks(service, record)
            twins = list(history.same_submissions(service, record, tasks))
        except ServiceError as error:
            return record, [f"Whether this was sent before could not be checked: {error}"]
        places = {(record.bucket, task.request.folder): n for n, task in enumerate(record.tasks)}
        for task in tasks:
            if (index := places.get((task.bucket, task.folder))) is not None:
                record = record.with_task(index, arn=task.arn).but(maybe_sent=True)
            elif _name(str(history.submission_folder(task))) == self._id and not task.dead:
                return history.record_of(service, task) or self._refuse_orphan(task), []
        # A task number asks for a repeat of the lower ones.
        own = {self._id_of(number) for number in range(1, min(self._number, 1000))}
        return record, [_twin_note(twin) for twin in twins if _name(twin.s3_folder) not in own][:1]

    def _refuse_orphan(self, task: Listed) -> Record:
        raise InputError(
            f"{self._path}: this spec was submitted already, as {task.arn}, and its record is lost. Restore "
            f"the record, save the result with `qasmshadow fetch {task.arn}`, or pay for another by adding "
            f"--task-number {self._unused_number()}."
        )

    @cached_property
    def _service(self) -> Service:
        service = Service.for_device(str(self.device_arn), self.region, self.profile)
        return self._services.setdefault((service.region, self.profile), service)

    def _service_of(self, record: Record) -> Service:
        key = (record.region, self.profile or record.profile)
        if key not in self._services:
            self._services[key] = Service(*key)
        return self._services[key]

    def _destination(self, region: str, account: str) -> Destination:
        return self.destination or Destination.default(region, account)

    def _local_record(self) -> Held | None:
        """The record of this very submission under any name, or else whatever record stands in its place."""
        same = [
            (path, record)
            for path, record in store.readable_records(self.folder)
            if record.maybe_sent
            and self.task_number in (None, record.number)
            and not self._difference(record)
        ]
        if same:
            return max(same, key=lambda held: bool(held[1].arns))
        record = store.read_record(self._path) if self._path.exists() else None
        return (self._path, record) if record and record.maybe_sent else None

    def _difference(self, record: Record) -> str | None:
        if record.device_arn != self.device_arn:
            return f"on {record.device_arn}"
        if self.shots not in (None, record.shots_asked, record.quote.shots):
            return f"with {record.quote.shots:,} shots, not {self.shots:,}"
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
        return self._id_of(self._number)

    def _id_of(self, number: int) -> str:
        """Names the S3 folder. Shots and content stay out, so that a change of them meets the old record."""
        spec = str(self.spec_path.resolve()) if self.spec_path else self.job.spec.sha256
        return digest(spec, self.device_arn, number)[:24]

    @cached_property
    def _inputs(self) -> str:
        """Of what the user gave, not of the gates, so that a newer compiler meets the old record."""
        spec = self.job.spec
        return digest(spec.sha256, spec.file_hashes, spec.algorithm, self.limits.stated())


def _in_environment(record: Record) -> Record:
    """A reservation or a job can end between two runs, so what is still to be sent takes today's."""
    for index in record.unanswered:
        record = record.with_task(index, request=record.tasks[index].request.in_environment())
    return record


def _progress(held: Held | None) -> list[tuple[str, str | None]]:
    return [(task.request.token, task.arn) for task in held[1].tasks] if held else []


def _noted(submitted: Submitted, notes: list[str]) -> Submitted:
    return replace(submitted, quote=replace(submitted.quote, notes=(*submitted.quote.notes, *notes)))


def _name(folder: str) -> str:
    return folder.rpartition("/")[2]


def _twin_note(twin: Record) -> str:
    task = twin.arns[0] if twin.arns else f"the task in s3://{twin.bucket}/{twin.s3_folder}"
    return (
        f"The same request has already been sent to this bucket, on {twin.created:%Y-%m-%d}, as {task}. "
        "Sending it again pays again; `qasmshadow fetch ARN` reads the earlier result."
    )
