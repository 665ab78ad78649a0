"""`qasmshadow submit`, `status`, `cancel`, `fetch` and `devices`."""

import json
import shlex
import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import qasmshadow
from qasmshadow.cli.options import Algorithm, AsJson, CsvFile, Layout, MaxQubits, PlotFile, SpecFile
from qasmshadow.cli.output import print_estimates, print_json, print_notes, print_table
from qasmshadow.cli.quotes import (
    DEVICE_HELP,
    MaxGates,
    MaxGateShots,
    MaxProgramBytes,
    Native,
    Shots,
    ask,
    can_ask,
    print_fields,
    print_quote,
)
from qasmshadow.support.printable import one_line

if TYPE_CHECKING:
    from qasmshadow.api.devices import Device
    from qasmshadow.braket.submission import Submitted
    from qasmshadow.braket.tasks import TaskStatus
    from qasmshadow.planning.quote import Quote

TaskName = Annotated[
    str, Argument(metavar="TASK", help="A task record that `submit` wrote, or a task's ARN.")
]
Profile = Annotated[str | None, Option(metavar="NAME", help="The AWS profile.")]
Records = Annotated[
    Path | None, Option(metavar="DIR", help="The folder of task records, if not braket-tasks.")
]


def submit(
    spec: SpecFile,
    device: Annotated[str, Option(metavar="D", help=DEVICE_HELP)],
    shots: Shots = None,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Print the program and the request, and stay offline.")
    ] = False,
    yes: Annotated[bool, Option("--yes", help="Agree to the price. Required without a terminal.")] = False,
    accept_fit: Annotated[
        bool, Option("--accept-fit", help="With --yes, agree to a smaller circuit that misses epsilon.")
    ] = False,
    max_cost: Annotated[float | None, Option(metavar="USD", help="Refuse anything dearer.")] = None,
    task_number: Annotated[
        int | None,
        Option(metavar="N", help="Pay for a new task of the same spec and device: 2 for the second."),
    ] = None,
    resend_failed: Annotated[
        bool, Option("--resend-failed", help="Pay for only the runs that failed or were cancelled.")
    ] = False,
    s3: Annotated[
        str | None, Option("--s3", metavar="s3://BUCKET/FOLDER", help="Where the result goes.")
    ] = None,
    profile: Profile = None,
    region: Annotated[str | None, Option(metavar="NAME", help="The AWS region, for sv1 and dm1.")] = None,
    records: Records = None,
    algorithm: Algorithm = None,
    layout: Layout = None,
    native: Native = False,
    max_qubits: MaxQubits = None,
    max_gates: MaxGates = None,
    max_gate_shots: MaxGateShots = None,
    max_program_bytes: MaxProgramBytes = None,
    as_json: AsJson = False,
) -> None:
    """Fit a spec to a Braket device, show the price, and send it. Repeating the command resumes the task."""
    result = qasmshadow.submit(
        spec,
        device,
        shots,
        dry_run=dry_run,
        yes=yes,
        accept_fit=accept_fit,
        max_cost=max_cost,
        task_number=task_number,
        resend_failed=resend_failed,
        s3=s3,
        profile=profile,
        region=region,
        records=records,
        algorithm=algorithm,
        layout=layout,
        native=native,
        limits=qasmshadow.Limits(max_qubits, max_gates, max_gate_shots, max_program_bytes),
        # The quote belongs with the question, wherever stdout may lead.
        on_quote=lambda quote: print_quote(quote, sys.stdout if yes and not as_json else sys.stderr),
        confirm=_confirm if can_ask() else None,
    )
    if as_json:
        print_notes((*(result.quote.notes if dry_run else ()), *result.notes))
        _print_document(result, dry_run)
    elif dry_run:
        _print_rehearsal(result)
    else:
        _print_task(result)


def _confirm(quote: "Quote") -> bool:
    worse = "" if quote.meets_epsilon else ", although they miss the spec's epsilon"
    return ask(f"Send {quote.shots:,} shots to {quote.device} for {quote.price}{worse}?")


def _print_document(result: "Submitted", dry_run: bool) -> None:
    requests = [request.wire() for request in result.requests]
    outcome: dict[str, object] = (
        {"program": result.programs[0], "request": requests[0], "requests": requests}
        if dry_run
        else {"task_arn": result.task_arn, "task_arns": result.task_arns, "record": str(result.record)}
    )
    notes = (*result.quote.notes, *result.notes)
    outcome |= {"reservation_arn": result.request.reservation, "job_token": result.request.job_token}
    print_json(
        {"dry_run": dry_run, "resumed": result.resumed, **asdict(result.quote), **outcome, "notes": notes}
    )


def _print_rehearsal(result: "Submitted") -> None:
    for number, program in enumerate(result.programs):
        print(f"Program{f' {number}' * (len(result.programs) > 1)}:\n{program}")
    for request in result.requests:
        print(f"Request:\n{json.dumps(request.wire(), indent=2)}\n")
    print_quote(result.quote, sys.stdout)
    print_notes(result.notes)
    print("\nThis was a dry run: nothing was sent. At submission, the device's live document decides.")


def _print_task(result: "Submitted") -> None:
    print_notes((*result.notes, *(result.status.notes if result.status else ())))
    state = result.status.summary if result.status else None
    print_fields(
        [*(("task", arn) for arn in result.task_arns), ("state", state), ("record", result.record)],
        sys.stdout,
    )
    done = "Resumed the earlier submission; no task is paid for twice." if result.resumed else "Submitted."
    print(f"\n{done} Next: qasmshadow fetch {one_line(shlex.quote(str(result.record)))} --wait")


def status(task: TaskName, profile: Profile = None, records: Records = None, as_json: AsJson = False) -> None:
    """Show a Braket task's state and queue position. Exit status 1 if it will never have a result."""
    found = qasmshadow.status(task, profile=profile, records=records)
    _print_status(found, as_json)
    found.require_alive()


def cancel(task: TaskName, profile: Profile = None, records: Records = None, as_json: AsJson = False) -> None:
    """Cancel a Braket task that has not run yet."""
    _print_status(qasmshadow.cancel(task, profile=profile, records=records), as_json)


def _print_status(status: "TaskStatus", as_json: bool) -> None:
    print_notes(status.notes)
    if as_json:
        print_json(asdict(status))
        return
    fields = {
        "task": status.task_arn,
        "state": status.summary,
        "reason": status.failure_reason,
        "device": status.device_arn,
        "shots": f"{status.shots:,}",
        "successful": None
        if status.successful_shots in (None, status.shots)
        else f"{status.successful_shots:,}",
        "results": status.s3,
    }
    print_fields(fields.items(), sys.stdout)
    if status.tasks:
        rows = ([t.task_arn or "", t.summary + " (resent)" * t.resent, f"{t.shots:,}"] for t in status.tasks)
        print()
        print_table(["task", "state", "shots"], rows, text_columns=2)


def fetch(
    task: TaskName,
    wait: Annotated[bool, Option("--wait", help="Wait for the task, and show its queue position.")] = False,
    timeout: Annotated[float | None, Option(metavar="SECONDS", help="Wait, but no longer than this.")] = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help="The raw result, if not beside the record."),
    ] = None,
    profile: Profile = None,
    records: Records = None,
    csv: CsvFile = None,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Save a Braket task's result, and decode it."""
    result = qasmshadow.fetch(
        task,
        wait=wait,
        timeout=timeout,
        output=output,
        profile=profile,
        records=records,
        csv=csv,
        plot=plot,
        on_status=lambda status: print(f"waiting: {one_line(status.summary)}", file=sys.stderr),
    )
    extra = {
        "task_arn": result.task_arn,
        "task_arns": result.task_arns,
        "results": str(result.results),
        "program": str(result.program),
    }
    print_estimates(result, as_json, extra=extra)
    if not as_json:
        print(f"The raw result is in {one_line(str(result.results))}.")


def devices(
    live: Annotated[
        bool, Option("--live", help="Ask AWS for each device's status and capabilities.")
    ] = False,
    profile: Profile = None,
    as_json: AsJson = False,
) -> None:
    """List the Braket devices that have short names."""
    found = qasmshadow.devices(live=live, profile=profile)
    reasons = [(name, device) for name, device in found.items() if device.status_reason]
    print_notes(f"{name} is {str(device.status).lower()}: {device.status_reason}" for name, device in reasons)
    if as_json:
        print_json({"devices": [_entry(name, device) for name, device in found.items()]})
        return
    columns = ["name", "device", *["status"] * live, "price", "qubits", "shots", "most gates"]
    rows = (
        [
            name,
            device.name,
            *[str(device.status)] * live,
            device.tariff,
            str(device.qubits),
            f"{device.min_shots:,}–{device.max_shots:,}",
            f"{device.limits.max_gates:,}" if device.limits.max_gates else "",
        ]
        for name, device in found.items()
    )
    print_table(columns, rows, text_columns=3 + live)
    source = "" if live else "These profiles are built in; --live asks AWS. "
    print(f"\n{source}AWS confirms only IonQ's gate limit; --max-gates overrides any.")


def _entry(name: str, device: "Device") -> dict[str, Any]:
    return {
        "name": name,
        "device": device.name,
        "arn": device.arn,
        "status": device.status,
        "status_reason": device.status_reason,
        "qubits": device.qubits,
        "min_shots": device.min_shots,
        "max_shots": device.max_shots,
        "price_usd": None if device.price is None else float(device.price),
        "price_unit": device.price_unit,
        "operations": sorted(device.operations),
        "limits": device.limits.stated(),
    }
