"""`submit`: from a spec to a task on Amazon Braket."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path

from qasmshadow.braket import store
from qasmshadow.braket.lookup import device_arn, find_device
from qasmshadow.braket.request import Destination
from qasmshadow.braket.submission import Submission, Submitted
from qasmshadow.compiler.job import Job
from qasmshadow.compiler.quote import Quote
from qasmshadow.machines.machine import Limits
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
    on_quote: Callable[[Quote], None] | None = None,
    confirm: Callable[[Quote], bool] | None = None,
) -> Submitted:
    """Fit the spec to the device and send it as one task. The same call again resumes that task.

    Nothing is paid for without `yes`, or a `confirm` that returns True. `yes` does not cover a shrunk circuit
    that misses the spec's epsilon; `accept_fit` does. `on_quote` sees the quote before either is consulted.
    Another task of the same spec and device takes a `task_number` from 2 up. A `dry_run` stays offline.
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
    submission = Submission(
        device_arn=offline.arn if offline else device_arn(device),
        destination=None if s3 is None else Destination.parse(s3),
        job=Job.load(spec, algorithm, layout),
        spec_path=spec_path,
        shots=shots,
        task_number=task_number,
        limits=limits or Limits(),
        folder=Path(records) if records else _folder_beside(spec_path),
        region=region,
        profile=profile,
    )
    if offline:
        rehearsal = submission.rehearse(offline)
        rehearsal.quote.require_within(max_cost)
        return rehearsal

    if not yes and confirm is None and not submission.has_record:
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

    return submission.send(agree)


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
