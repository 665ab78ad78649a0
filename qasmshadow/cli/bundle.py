"""`qasmshadow bundle`."""

from pathlib import Path
from typing import Annotated

from typer import Option

import qasmshadow
from qasmshadow.cli.options import TARGET_NAMES, Algorithm, AllowLarge, AsJson, Layout, MaxQubits, SpecFile
from qasmshadow.cli.output import print_json, print_notes
from qasmshadow.cli.quotes import DEVICE_HELP, Shots
from qasmshadow.support.printable import one_line


def bundle(
    spec: SpecFile,
    output: Annotated[Path, Option("--output", "-o", metavar="DIR", help="A new or empty folder.")],
    target: Annotated[
        list[str] | None, Option(metavar="NAME", help=f"{TARGET_NAMES}. Repeat it for several.")
    ] = None,
    algorithm: Algorithm = None,
    layout: Layout = None,
    allow_large: AllowLarge = False,
    device: Annotated[str | None, Option(metavar="D", help=f"Fit a machine. {DEVICE_HELP}")] = None,
    shots: Shots = None,
    accept_fit: Annotated[
        bool, Option("--accept-fit", help="Take what fits the device even if it misses epsilon.")
    ] = False,
    max_qubits: MaxQubits = None,
    as_json: AsJson = False,
) -> None:
    """Write the folder to hand to a hardware team."""
    result = qasmshadow.bundle(
        spec,
        output,
        targets=target or (),
        algorithm=algorithm,
        layout=layout,
        allow_large=allow_large,
        device=device,
        shots=shots,
        limits=qasmshadow.Limits(max_qubits),
        accept_fit=accept_fit,
    )
    print_notes(result.notes)
    if as_json:
        reports = {name: report.to_json() for name, report in result.validation.items()}
        print_json(
            {"folder": str(output), "files": result.files, "validation": reports, "notes": result.notes}
        )
        return
    sheet = one_line(str(output / "README.md"))
    print(f"Wrote {len(result.files)} files for {', '.join(result.validation)}. The data sheet is {sheet}.")
