"""`qasmshadow compile`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Option

import qasmshadow
from qasmshadow.cli.options import TARGET_NAMES, Algorithm, AllowLarge, AsJson, Layout, SpecFile
from qasmshadow.cli.output import print_json, print_notes
from qasmshadow.support.printable import one_line
from qasmshadow.support.units import byte_size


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
    entangler: Annotated[str | None, Option(metavar="cx|cz|rzz", help="Use no other two-qubit gate.")] = None,
    allow_large: AllowLarge = False,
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
    )
    print_notes(artifact.notes)
    manifest, counts, size = artifact.manifest, artifact.counts, output.stat().st_size
    if not as_json:
        name = one_line(str(output))
        print(
            f"Wrote {name} ({byte_size(size)}, {manifest.target.name}) and {name}.json: "
            f"{manifest.sizes.algorithm}, {manifest.layout}, {manifest.sizes.copies:,} copies, "
            f"{counts.qubits:,} qubits, {counts.gates:,} gates."
        )
        return
    print_json(
        {
            "file": str(output),
            "manifest": f"{output}.json",
            "bytes": size,
            "target": manifest.target.name,
            "algorithm": manifest.sizes.algorithm,
            "layout": manifest.layout,
            "copies": manifest.sizes.copies,
            "certified_epsilon": manifest.sizes.certified_epsilon,
            **asdict(counts),
            "notes": artifact.notes,
        }
    )
