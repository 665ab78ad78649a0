"""`qasmshadow bundle`."""

from pathlib import Path
from typing import Annotated

from typer import Option

import qasmshadow
from qasmshadow.cli.options import (
    TARGET_NAMES,
    Algorithm,
    AllowLarge,
    AsJson,
    Entangler,
    Layout,
    MaxQubits,
    SpecFile,
)
from qasmshadow.cli.output import print_json, print_notes
from qasmshadow.cli.quotes import (
    Device,
    MaxGates,
    MaxGateShots,
    MaxProgramBytes,
    MaxQubitInstructions,
    MaxTwoQubitGates,
    Native,
    Shots,
)
from qasmshadow.support.printable import one_line


def bundle(
    spec: SpecFile,
    output: Annotated[Path, Option("--output", "-o", metavar="DIR", help="A new or empty folder.")],
    target: Annotated[
        list[str] | None, Option(metavar="NAME", help=f"{TARGET_NAMES}. Repeat it for several.")
    ] = None,
    algorithm: Algorithm = None,
    layout: Layout = None,
    entangler: Entangler = None,
    allow_large: AllowLarge = False,
    device: Device = None,
    native: Native = False,
    shots: Shots = None,
    accept_fit: Annotated[
        bool, Option("--accept-fit", help="Take what fits the device even if it misses epsilon.")
    ] = False,
    max_qubits: MaxQubits = None,
    max_gates: MaxGates = None,
    max_gate_shots: MaxGateShots = None,
    max_program_bytes: MaxProgramBytes = None,
    max_two_qubit_gates: MaxTwoQubitGates = None,
    max_qubit_instructions: MaxQubitInstructions = None,
    as_json: AsJson = False,
) -> None:
    """Write the folder to hand to a hardware team."""
    result = qasmshadow.bundle(
        spec,
        output,
        targets=target or (),
        algorithm=algorithm,
        layout=layout,
        entangler=entangler,
        allow_large=allow_large,
        device=device,
        native=native,
        shots=shots,
        limits=qasmshadow.Limits(
            max_qubits,
            max_gates,
            max_gate_shots,
            max_program_bytes,
            max_two_qubit_gates,
            max_qubit_instructions,
        ),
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
