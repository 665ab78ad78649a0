"""Showing quotes and tasks, and asking for agreement."""

import sys
from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING, TextIO

from qasmshadow.cli.output import print_json, print_notes
from qasmshadow.support.printable import one_line

if TYPE_CHECKING:
    from qasmshadow.braket.tasks import TaskStatus
    from qasmshadow.compiler.quote import Quote


def print_fields(fields: Iterable[tuple[str, object]], stream: TextIO) -> None:
    for name, value in fields:
        if value is not None:
            print(f"{name:<13}{one_line(str(value))}", file=stream)
    stream.flush()


def print_quote(quote: "Quote", stream: TextIO) -> None:
    asked = "" if quote.epsilon is None else f"; the spec asks for {quote.epsilon:g}"
    naive = (
        "nothing that fits certifies anything"
        if quote.naive_epsilon is None
        else f"ε = {quote.naive_epsilon:g}"
    )
    certified = "nothing" if quote.certified_epsilon is None else f"ε = {quote.certified_epsilon:g}"
    errors = "not known" if quote.gate_errors is None else f"about {quote.gate_errors:g} a shot"
    fields = {
        "device": f"{quote.device} ({quote.device_arn})" if quote.device_arn else quote.device,
        "circuit": f"{quote.algorithm}, {quote.copies:,} copies, {quote.qubits:,} qubits, "
        f"{quote.gates:,} gates ({quote.two_qubit_gates:,} on two qubits)",
        "shots": f"{quote.shots:,}",
        "price": quote.tariff if quote.cost_usd is None else f"{quote.price} ({quote.tariff})",
        "certifies": certified + asked,
        "naive": None if quote.algorithm == "naive" else f"{naive} for the same money",
        "gate errors": errors,
    }
    print_fields(fields.items(), stream)
    print_notes(quote.notes)


def print_status(status: "TaskStatus", as_json: bool) -> None:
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


def can_ask() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def ask(question: str) -> bool:
    print(f"{one_line(question)} [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")
