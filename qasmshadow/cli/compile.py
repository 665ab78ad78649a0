"""`qasmshadow compile`."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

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
    ask,
    can_ask,
    print_quote,
)
from qasmshadow.support.printable import one_line
from qasmshadow.support.units import byte_size, counted

if TYPE_CHECKING:
    from qasmshadow.planning.quote import Quote


def compile(
    spec: SpecFile,
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", help="The program. .ll and .bc choose QIR.")
    ],
    target: Annotated[
        str | None, Option(metavar="NAME", help=f"{TARGET_NAMES}. The first is the default.")
    ] = None,
    algorithm: Algorithm = None,
    layout: Layout = None,
    entangler: Entangler = None,
    allow_large: AllowLarge = False,
    device: Device = None,
    native: Native = False,
    shots: Shots = None,
    accept_fit: Annotated[
        bool,
        Option("--accept-fit", help="Take what fits the device even if it misses epsilon."),
    ] = False,
    max_qubits: MaxQubits = None,
    max_gates: MaxGates = None,
    max_gate_shots: MaxGateShots = None,
    max_program_bytes: MaxProgramBytes = None,
    max_two_qubit_gates: MaxTwoQubitGates = None,
    max_qubit_instructions: MaxQubitInstructions = None,
    as_json: AsJson = False,
) -> None:
    """Write the program to FILE and its manifest to FILE.json."""
    artifact = qasmshadow.compile(
        spec,
        output,
        target=target,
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
        confirm=_confirm if can_ask() else None,
    )
    quote = getattr(artifact, "quote", None)
    if quote and not as_json:
        print_quote(quote, sys.stdout)
    else:
        print_notes(artifact.notes)
    manifest, counts, size = artifact.manifest, artifact.counts, output.stat().st_size
    design, paths = manifest.design, manifest.paths(output)
    if not as_json:
        name = one_line(str(output))
        print(
            f"Wrote {name} ({byte_size(size)}, {manifest.target.name}) and {name}.json: "
            f"{design.algorithm}, {manifest.style.layout}, "
            f"{counted(design.stored.copies, 'copy', 'copies')}, {counts.qubits:,} qubits, "
            f"{counts.gates:,} gates."
        )
        if len(paths) > 1:
            print(
                f"It is the first of {len(paths):,} programs, up to {one_line(str(paths[-1]))}, with "
                f"{manifest.shots:,} shots in all. The manifest and --json list the shots of each."
            )
        return
    print_json(
        {
            "file": str(output),
            "manifest": f"{output}.json",
            "programs": [
                {"file": str(path), "shots": part.shots, "role": part.role}
                for path, part in zip(paths, manifest.programs, strict=True)
            ],
            "bytes": size,
            "target": manifest.target.name,
            "algorithm": design.algorithm,
            "layout": manifest.style.layout,
            "copies": design.stored.copies,
            "certified_epsilon": manifest.certified_epsilon,
            **asdict(counts),
            **({"quote": asdict(quote)} if quote else {}),
            "notes": artifact.notes,
        }
    )


def _confirm(quote: "Quote") -> bool:
    print_quote(quote, sys.stderr)
    return ask("Write the smaller circuit?")
