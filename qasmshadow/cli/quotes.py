"""What the commands that fit a device share: their options, the quote, and asking for agreement."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, TextIO

from typer import Option

from qasmshadow.cli.output import print_notes
from qasmshadow.support.printable import one_line

if TYPE_CHECKING:
    from qasmshadow.planning.quote import Quote

DEVICE_HELP = "A short name from `devices`, an ARN, or the path of a capability document."

Device = Annotated[
    str | None,
    Option(
        metavar="D",
        help="Fit a machine: a machine file, an IBM backend's saved configuration, helios, or a Braket "
        "device by short name, ARN or capability document.",
    ),
]
Native = Annotated[
    bool, Option("--native", help="On Braket, a verbatim box: placed, routed and in native gates.")
]
Shots = Annotated[
    int | None, Option(metavar="N", help="Shots on the device. Default: the fewest that meet epsilon.")
]
MaxGates = Annotated[int | None, Option(metavar="N", help="Override the device's limit on gates.")]
MaxGateShots = Annotated[int | None, Option(metavar="N", help="Override its limit on gates times shots.")]
MaxProgramBytes = Annotated[int | None, Option(metavar="N", help="Override its limit on a program's size.")]
MaxTwoQubitGates = Annotated[int | None, Option(metavar="N", help="Override its limit on two-qubit gates.")]
MaxQubitInstructions = Annotated[
    int | None, Option(metavar="N", help="Override IBM's limit on the instructions of one qubit.")
]


def print_fields(fields: Iterable[tuple[str, object]], stream: TextIO) -> None:
    """A line for each name whose value is not None."""
    for name, value in fields:
        if value is not None:
            print(f"{name:<13}{one_line(str(value))}", file=stream)
    stream.flush()


def print_quote(quote: "Quote", stream: TextIO) -> None:
    """Its figures go to `stream`, and its warnings to stderr."""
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
        "shots": f"{quote.shots:,}" + (f" in {quote.tasks:,} tasks" if quote.tasks > 1 else ""),
        "price": quote.tariff if quote.cost_usd is None else f"{quote.price} ({quote.tariff})",
        "certifies": certified + asked,
        "naive": f"{naive} for the same money",
        "gate errors": errors,
    }
    print_fields(fields.items(), stream)
    print_notes(quote.notes)


def can_ask() -> bool:
    """Whether there is a terminal."""
    return sys.stdin is not None and sys.stdin.isatty()


def ask(question: str) -> bool:
    """Only "y" and "yes" agree."""
    print(f"{one_line(question)} [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")
