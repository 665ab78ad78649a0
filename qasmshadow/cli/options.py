"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

SpecFile = Annotated[Path, Argument(metavar="SPEC", help="The spec, a JSON file.")]
ProgramFile = Annotated[Path, Argument(metavar="FILE", help="A compiled program, with FILE.json beside it.")]
AsJson = Annotated[bool, Option("--json", help="Print one JSON document.")]
Algorithm = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="auto, groups, shadows, blocks, compact, rotation, counter or naive. Overrides the spec.",
    ),
]
Layout = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="read-once, sequential, constant-memory, log-memory or static. Overrides the spec.",
    ),
]
FirstBit = Annotated[
    str | None,
    Option(metavar="left|right", help="Where bit 0 stands in bit strings. Qiskit puts it on the right."),
]
ResultFormat = Annotated[
    str | None, Option("--format", metavar="NAME", help="The results' form, where it cannot be told: ionq.")
]
CsvFile = Annotated[Path | None, Option("--csv", metavar="FILE", help="Also write the estimates as CSV.")]
PlotFile = Annotated[
    Path | None, Option("--plot", metavar="FILE", help="Also draw the estimates (.png, .svg, .pdf).")
]
Entangler = Annotated[str | None, Option(metavar="cx|cz|rzz|ecr", help="Use no other two-qubit gate.")]
MaxQubits = Annotated[int | None, Option(metavar="N", help="Take the best circuit that fits N qubits.")]
AllowLarge = Annotated[bool, Option("--allow-large", help="Write a file above the size limit of 4 GB.")]

TARGET_NAMES = "qasm3, qasm3-indexed, qasm3-flat, qasm2, ibm, braket, qir-base, qir-adaptive or qir-looped"
SaveFile = Annotated[
    Path | None,
    Option(metavar="FILE.npz", help="Save the dataset, for `decode` to open or to add to others."),
]
