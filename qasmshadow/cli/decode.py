"""`qasmshadow decode`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import qasmshadow
from qasmshadow.cli.options import AsJson, CsvFile, FirstBit, PlotFile, ProgramFile, ResultFormat
from qasmshadow.cli.output import print_estimates


def decode(
    program: ProgramFile,
    results: Annotated[
        list[Path],
        Argument(
            metavar="RESULTS...",
            help="A file for each program, in order, or one that holds them all. Several runs are pooled.",
        ),
    ],
    first_bit: FirstBit = None,
    format: ResultFormat = None,
    shots: Annotated[
        list[int] | None,
        Option(metavar="N", help="The shots behind probabilities. Repeat it for each program or run."),
    ] = None,
    as_given: Annotated[
        bool, Option("--as-given", help="Take results although they look swapped, repeated or foreign.")
    ] = False,
    csv: CsvFile = None,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Turn anyone's results for a program into estimates."""
    decoded = qasmshadow.decode(
        program,
        results if len(results) > 1 else results[0],
        first_bit=first_bit,
        format=format,
        shots=shots or None,
        as_given=as_given,
        csv=csv,
        plot=plot,
    )
    print_estimates(decoded, as_json)
