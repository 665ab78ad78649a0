"""`qasmshadow decode`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import qasmshadow
from qasmshadow.cli.options import AsJson, CsvFile, FirstBit, PlotFile, ProgramFile, ResultFormat, SaveFile
from qasmshadow.cli.output import print_estimates


def decode(
    program: ProgramFile,
    results: Annotated[
        list[Path] | None,
        Argument(
            metavar="RESULTS...",
            help="A file for each program, in order, or one that holds them all. Several runs are pooled.",
        ),
    ] = None,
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
    save: SaveFile = None,
    as_json: AsJson = False,
) -> None:
    """Turn anyone's results for a program into estimates. A saved dataset can stand for both."""
    decoded = qasmshadow.decode(
        program,
        results[0] if results and len(results) == 1 else results or None,
        first_bit=first_bit,
        format=format,
        shots=shots or None,
        as_given=as_given,
        csv=csv,
        plot=plot,
        save=save,
    )
    print_estimates(decoded, as_json)
