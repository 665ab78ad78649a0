"""`submit`, `status`, `cancel` and `fetch`: from a spec to tasks on Amazon Braket, and on to estimates."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from qasmshadow.api.decode import decode
from qasmshadow.braket import store
from qasmshadow.braket.lookup import device_arn, find_device
from qasmshadow.braket.order import Order
from qasmshadow.braket.request import Destination
from qasmshadow.braket.saving import save_results
from qasmshadow.braket.submission import Submission, Submitted, rehearse
from qasmshadow.braket.tasks import Remote, TaskStatus
from qasmshadow.data.estimates import Estimates
from qasmshadow.data.sweep import swept
from qasmshadow.machines.machine import Limits
from qasmshadow.planning.job import Job
from qasmshadow.planning.quote import Quote
from qasmshadow.reports.estimates import export_estimates
from qasmshadow.spec.load import SpecSource
from qasmshadow.support.errors import InputError, TaskError
from qasmshadow.support.files import StrPath

_NOBODY_TO_ASK = (
    "submit: a task costs money, and there is no terminal on which to ask for your agreement. Nothing was "
    "sent. See the price with --dry-run, then add --yes."
)


def submit(
    spec: SpecSource,
    device: StrPath,
    shots: int | None = None,
    *,
    dry_run: bool = False,
    yes: bool = False,
    accept_fit: bool = False,
    max_cost: float | None = None,
    task_number: int | None = None,
    s3: str | None = None,
    profile: str | None = None,
    region: str | None = None,
    records: StrPath | None = None,
    algorithm: str | None = None,
    layout: str | None = None,
    limits: Limits | None = None,
    native: bool = False,
    resend_failed: bool = False,
    on_quote: Callable[[Quote], None] | None = None,
    confirm: Callable[[Quote], bool] | None = None,
) -> Submitted:
    """Fit the spec to the device and send its programs. The same call again resumes that submission.

    Nothing is paid for without `yes`, or a `confirm` that returns True. `yes` does not cover a shrunk circuit
    that misses the spec's epsilon; `accept_fit` does. `on_quote` sees the quote before either is consulted.
    Another submission of the same spec and device takes a `task_number` from 2 up, and `resend_failed` pays
    for only the runs that failed or were cancelled. `native` sends verbatim boxes. A `dry_run` stays offline.
    With a `sweep`, `shots` are those of each point, and the quote is for all points.
    """
    if max_cost is not None and not 0 <= max_cost < float("inf"):
        raise InputError(f"max-cost: found {max_cost}. Use an amount in USD, such as 25.")
    if task_number is not None and task_number < 1:
        raise InputError(
            f"task-number: found {task_number}. Use 2 for a second task, 3 for a third, and so on."
        )
    if shots is not None and shots < 1:
        raise InputError(f"shots: found {shots}. Use a whole number from 1 up, within the device's range.")
    if yes and not dry_run and shots is None and max_cost is None:
        raise InputError("shots: with --yes, nothing would bound the price. Add --shots N or --max-cost USD.")

    offline = find_device(device) if dry_run else None
    spec_path = Path(spec) if isinstance(spec, str | PathLike) else None
    order = Order(
        device_arn=offline.arn if offline else device_arn(device),
        s3=None if s3 is None else Destination.parse(s3),
        job=Job.load(spec, algorithm, layout, shots),
        spec_path=spec_path,
        shots=shots,
        task_number=task_number,
        limits=limits or Limits(),
        native=native,
        folder=Path(records) if records else _folder_beside(spec_path),
        region=region,
        profile=profile,
    )
    if offline:
        rehearsal = rehearse(order, offline)
        rehearsal.quote.require_within(max_cost)
        return rehearsal

    if not yes and confirm is None and order.local_record() is None:
        raise InputError(_NOBODY_TO_ASK)

    def agree(quote: Quote) -> None:
        quote.require_within(max_cost)
        if on_quote:
            on_quote(quote)
        if yes:
            _require_accepted(quote, accept_fit)
        elif confirm is None:
            raise InputError(_NOBODY_TO_ASK)
        elif not confirm(quote):
            raise TaskError("not agreed to, so nothing was sent.")

    return Submission(order, agree, resend_failed=resend_failed).send()


def _folder_beside(spec: Path | None) -> Path:
    """Beside the spec itself, so that neither the working directory nor a link can hide a record."""
    if spec is None:
        return Path(store.FOLDER)
    return (spec.resolve() if spec.is_symlink() else spec).parent / store.FOLDER


def _require_accepted(quote: Quote, accept_fit: bool) -> None:
    if quote.needs_agreement and not accept_fit:
        raise InputError(
            f"epsilon: what fits {quote.device} certifies {quote.certified_epsilon:g} from {quote.shots:,} "
            f"shots, and the spec asks for {quote.epsilon:g}. Nothing was sent. Add --accept-fit to agree to "
            "that, or take more shots, or relax epsilon."
        )


def status(task: StrPath, *, profile: str | None = None, records: StrPath | None = None) -> TaskStatus:
    """Where a record's tasks stand, or the one task of an ARN. A failed task is a state, not an error."""
    return Remote.open(task, records, profile).status()


def cancel(task: StrPath, *, profile: str | None = None, records: StrPath | None = None) -> TaskStatus:
    """Cancel a record's tasks, or the one task of an ARN. Raises TaskError if it is too late for all."""
    return Remote.open(task, records, profile).cancel()


@dataclass(frozen=True, kw_only=True, repr=False)
class Fetched(Estimates):
    """Estimates, with the files from which `decode` gives them again."""

    # Of the first task.
    task_arn: str
    # The result as Braket wrote it. For several programs or tasks, all their runs in one file.
    results: Path
    # The first program. The others and the manifest stand beside it.
    program: Path
    task_arns: tuple[str, ...] = ()


def fetch(
    task: StrPath,
    *,
    wait: bool = False,
    timeout: float | None = None,
    output: StrPath | None = None,
    profile: str | None = None,
    records: StrPath | None = None,
    csv: StrPath | None = None,
    plot: StrPath | None = None,
    on_status: Callable[[TaskStatus], None] | None = None,
) -> Fetched:
    """Save a submission's raw results, beside its record or as `output`, and decode them.

    `task` is a task record's path, or the ARN of any of its tasks. An unfinished task is a TaskError, unless
    `wait` or a `timeout` in seconds is given; `on_status` then hears of each change of state or of position.
    """
    if timeout is not None and not timeout >= 0:
        raise InputError(f"timeout: found {timeout}. Use a number of seconds from 0 up.")
    remote = Remote.open(task, records, profile).whole()
    found = remote.wait((math.inf if wait else 0) if timeout is None else timeout, on_status)
    if found.under_way or not all(one.task_arn for one in found.each):
        found.require_alive()
        raise TaskError(
            f"the task {found.task_arn} has no result yet: it is {found.summary}. It goes on; fetch it "
            "later, or wait for it with --wait."
        )
    saved = save_results(remote, found, output, others=[csv, plot])
    if saved.points:
        decoded = swept([decode(saved.program, document) for document in saved.points])
        export_estimates(decoded, csv=csv, plot=plot, inputs=[saved.program, saved.results])
    else:
        decoded = decode(saved.program, saved.document, csv=csv, plot=plot)
    arns = tuple(str(one.task_arn) for one in found.each)
    return Fetched(
        decoded.shots,
        decoded.estimates,
        (*saved.notes, *decoded.notes, *found.notes),
        task_arn=arns[0],
        task_arns=arns,
        results=saved.results,
        program=saved.program,
        points=decoded.points,
        source=None if decoded.points else decoded.dataset,
    )
