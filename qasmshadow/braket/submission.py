"""Carrying out an order: as a new submission, as the rest of one, or by reporting one that is complete.

Four things keep a submission from being paid for twice: its record on disk, the record's copy in S3, a search
for its tasks, and client tokens that are derived from its requests. A record bars another request only if a
task came of it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

from qasmshadow.braket import history, packing, store
from qasmshadow.braket.failures import ServiceError
from qasmshadow.braket.machine import BraketMachine
from qasmshadow.braket.order import Held, Order
from qasmshadow.braket.record import Record
from qasmshadow.braket.request import Request
from qasmshadow.braket.sending import Sender
from qasmshadow.braket.service import DEFAULT_REGION, Service, device_region
from qasmshadow.braket.tasks import Remote, TaskStatus
from qasmshadow.manifest.write import manifest_to_json
from qasmshadow.planning.quote import Quote, quoted
from qasmshadow.planning.sweep import points_to_run
from qasmshadow.support.brief import Brief
from qasmshadow.support.errors import InputError, TaskError


@dataclass(frozen=True, kw_only=True, repr=False)
class Submitted(Brief):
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


def rehearse(order: Order, device: BraketMachine) -> Submitted:
    """What would be sent, as far as that is known offline."""
    notes = []
    if (found := order.local_record()) and not order.difference(found[1]):
        note = f"{found[0]} holds this submission already, so `submit` would resume it."
        rehearsed = Submitted.of(found[0], packing.in_environment(found[1]), note, resumed=True)
    else:
        if found:
            unless = "" if found[1].arns else ", if its request turns out to have become a task"
            notes.append(f"Without --dry-run this would be refused{unless}: {order.conflict(*found)}")
        if order.device_arn is None:
            notes.append(
                "The capability document holds no ARN. To send the task, name the device by its ARN."
            )
        region = device_region(order.device_arn, order.region) if order.device_arn else None
        record = _new_record(order, device, region or DEFAULT_REGION, "ACCOUNT")
        rehearsed = Submitted.of(order.path, record, *notes, resumed=False)
    quote = _noted(rehearsed.quote, packing.request_notes(rehearsed.requests[-1], device))
    return replace(rehearsed, quote=quote, task_arn=None, task_arns=())


class Submission:
    """An order on its way to AWS. `agree` is called before anything is charged for, and raises to stop it."""

    def __init__(self, order: Order, agree: Callable[[Quote], None], *, resend_failed: bool = False) -> None:
        self._order, self._agree, self._resend_failed = order, agree, resend_failed
        self._services: dict[tuple[str, str | None], Service] = {}

    def send(self) -> Submitted:
        """Send what has not been sent."""
        held = self._binding_record()
        notes: list[str] = []
        if held:
            path, record = held
            service = self._service_of(record)
            store.catch_up(path, record)
            if record.arns:
                record, status = self._followed(service, path, record)
                if not record.unanswered:
                    return replace(Submitted.of(path, record, resumed=True), status=status)
            device, record = self._live_device(service), packing.in_environment(record)
        else:
            path, service = self._order.path, self._service
            device = self._live_device(service)
            record, notes = self._in_history(
                _new_record(self._order, device, service.region, service.account)
            )
            if record.arns:
                store.catch_up(path, record, required=True)
                return self.send()

        notes += packing.request_notes(record.tasks[record.unanswered[0]].request, device)
        self._agree(_noted(packing.quote_of_the_rest(record, device), notes))
        with store.locked(self._order.folder):
            # Another process may have sent it while the user was reading.
            if _progress(self._binding_record()) == _progress(held):
                sender = Sender(service, path, record)
                sender.send()
                sent = Submitted.of(path, sender.record, *sender.notes, resumed=bool(held))
                return replace(sent, quote=_noted(sent.quote, notes))
        return self.send()

    def _binding_record(self) -> Held | None:
        """The record from which this command must go on. Raises if that is of another request."""
        order = self._order
        if (found := order.local_record()) and (held := self._if_binding(*found)):
            return held
        to = order.destination(self._service.region, self._service.account)
        copy = history.stored_copy(self._service, to.bucket, to.folder(order.name()))
        return self._if_binding(order.path, copy) if copy and copy.maybe_sent else None

    def _if_binding(self, path: Path, record: Record) -> Held | None:
        order = self._order
        differs = order.difference(record)
        if not (record.arns and differs):
            record = history.with_lost_replies(self._service_of(record), path, record)
        if record.arns and differs:
            store.catch_up(path, record)
            raise InputError(order.conflict(path, record))
        # A search can lag, so the same command sends the stored request again, with the token that it had.
        corrected = differs or (path == order.path and order.redirects(record))
        return (path, record) if record.arns or not corrected else None

    def _followed(self, service: Service, path: Path, record: Record) -> tuple[Record, TaskStatus]:
        """Raises if a task has ended without a result, unless it is to be sent again."""
        another = f"To pay for another submission, add {self._order.next_number}."
        remote = Remote(service, path, record)
        try:
            status = remote.status()
        except ServiceError as error:
            raise (TaskError(f"{error} {another}") if error.missing else error) from None
        record = remote.record or record
        if record.unanswered and any(task.state == "CANCELLING" for task in status.each):
            raise TaskError(f"{path}: its tasks are being cancelled, so the rest was not sent. {another}")
        if self._resend_failed:
            again = packing.with_failed_runs_again(service, record, status)
            # They may have been sent already, from another copy of this record.
            found = history.with_lost_replies(service, path, again)
            if found.arns == record.arns:
                return again, status
            store.catch_up(path, found, required=True)
            return self._followed(service, path, found)
        if status.dead:
            status.require_alive(f" {another}")
        return record, status

    def _live_device(self, service: Service) -> BraketMachine:
        device = service.device(str(self._order.device_arn))
        if device.status == "OFFLINE":
            raise TaskError(
                f"the device {device.name} is offline{device.why}, so nothing was sent. Try again later, or "
                "choose another from `qasmshadow devices --live`."
            )
        return device

    def _in_history(self, record: Record) -> tuple[Record, list[str]]:
        """A new record with any tasks that outlived its copies, and a warning of an equal submission."""
        order, service = self._order, self._service
        try:
            tasks = history.recent_tasks(service, record)
            twins = list(history.same_submissions(service, record, tasks))
        except ServiceError as error:
            return record, [f"Whether this was sent before could not be checked: {error}"]
        places = {(record.bucket, task.request.folder): n for n, task in enumerate(record.tasks)}
        for task in tasks:
            if (index := places.get((task.bucket, task.folder))) is not None:
                record = record.with_task(index, arn=task.arn).but(maybe_sent=True)
            elif _name(str(history.submission_folder(task))) == order.name() and not task.dead:
                if found := history.record_of(service, task):
                    return found, []
                raise InputError(
                    f"{order.path}: this spec was submitted already, as {task.arn}, and its record is lost. "
                    f"Restore the record, save the result with `qasmshadow fetch {task.arn}`, or pay for "
                    f"another by adding {order.next_number}."
                )
        # A task number asks for a repeat of the lower ones.
        own = {order.name(number) for number in range(1, min(order.number, 1000))}
        return record, [_twin_note(twin) for twin in twins if _name(twin.s3_folder) not in own][:1]

    @cached_property
    def _service(self) -> Service:
        order = self._order
        service = Service.for_device(str(order.device_arn), order.region, order.profile)
        return self._services.setdefault((service.region, order.profile), service)

    def _service_of(self, record: Record) -> Service:
        key = (record.region, self._order.profile or record.profile)
        if key not in self._services:
            self._services[key] = Service(*key)
        return self._services[key]


def _new_record(order: Order, device: BraketMachine, region: str, account: str) -> Record:
    device, to = device.with_limits(order.limits), order.destination(region, account)
    machine = device.verbatim() if order.native else device
    points = points_to_run(order.job)
    artifact, home = quoted(order.job, machine, order.shots), to.folder(order.name())
    quote, tasks = packing.packed(artifact, points, machine, to.bucket, home)
    return Record(
        created=datetime.now(UTC).replace(microsecond=0),
        number=order.number,
        inputs=order.inputs,
        shots_asked=order.shots,
        region=region,
        account=account,
        profile=order.profile,
        s3_folder=home,
        maybe_sent=False,
        quote=quote,
        tasks=tasks,
        manifest=manifest_to_json(artifact.manifest),
    )


def _progress(held: Held | None) -> list[tuple[str, str | None]]:
    return [(task.request.token, task.arn) for task in held[1].tasks] if held else []


def _noted(quote: Quote, notes: Sequence[str]) -> Quote:
    return replace(quote, notes=(*quote.notes, *notes))


def _name(folder: str) -> str:
    return folder.rpartition("/")[2]


def _twin_note(twin: Record) -> str:
    task = twin.arns[0] if twin.arns else f"the task in s3://{twin.bucket}/{twin.s3_folder}"
    return (
        f"The same request has already been sent to this bucket, on {twin.created:%Y-%m-%d}, as {task}. "
        "Sending it again pays again; `qasmshadow fetch ARN` reads the earlier result."
    )
