"""`qasmshadow submit`."""

import json
import shlex
import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

from typer import Option

import qasmshadow
from qasmshadow.cli.braket_options import (
    DEVICE_HELP,
    MaxGates,
    MaxGateShots,
    MaxProgramBytes,
    Profile,
    Records,
    Shots,
)
from qasmshadow.cli.braket_output import ask, can_ask, print_fields, print_quote
from qasmshadow.cli.options import Algorithm, AsJson, Layout, MaxQubits, SpecFile
from qasmshadow.cli.output import print_json, print_notes
from qasmshadow.support.printable import one_line

if TYPE_CHECKING:
    from qasmshadow.braket.submission import Submitted
    from qasmshadow.compiler.quote import Quote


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
    s3: Annotated[
        str | None, Option("--s3", metavar="s3://BUCKET/FOLDER", help="Where the result goes.")
    ] = None,
    profile: Profile = None,
    region: Annotated[str | None, Option(metavar="NAME", help="The AWS region, for sv1 and dm1.")] = None,
    records: Records = None,
    algorithm: Algorithm = None,
    layout: Layout = None,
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
        s3=s3,
        profile=profile,
        region=region,
        records=records,
        algorithm=algorithm,
        layout=layout,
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
    outcome: dict[str, object] = (
        {"program": result.request.source, "request": result.request.wire()}
        if dry_run
        else {"task_arn": result.task_arn, "record": str(result.record)}
    )
    notes = (*result.quote.notes, *result.notes)
    outcome |= {"reservation_arn": result.request.reservation, "job_token": result.request.job_token}
    print_json(
        {"dry_run": dry_run, "resumed": result.resumed, **asdict(result.quote), **outcome, "notes": notes}
    )


def _print_rehearsal(result: "Submitted") -> None:
    print(f"Program:\n{result.request.source}\nRequest:\n{json.dumps(result.request.wire(), indent=2)}\n")
    print_quote(result.quote, sys.stdout)
    print_notes(result.notes)
    print("\nThis was a dry run: nothing was sent. At submission, the device's live document decides.")


def _print_task(result: "Submitted") -> None:
    print_notes((*result.notes, *(result.status.notes if result.status else ())))
    state = result.status.summary if result.status else None
    print_fields([("task", result.task_arn), ("state", state), ("record", result.record)], sys.stdout)
    done = "Resumed the earlier submission; there is no second task." if result.resumed else "Submitted."
    print(f"\n{done} Next: qasmshadow fetch {one_line(shlex.quote(str(result.record)))} --wait")
