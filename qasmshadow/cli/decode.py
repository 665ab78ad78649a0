"""`qasmshadow decode`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import qasmshadow
from qasmshadow.cli.options import AsJson, CsvFile, FirstBit, PlotFile, ProgramFile, ResultFormat, SaveFile
from qasmshadow.cli.output import print_estimates
from qasmshadow.support.errors import InputError


def decode(
    program: ProgramFile,
    results: Annotated[
        list[Path] | None,
        Argument(
            metavar="RESULTS...",
            help="A file for each program, in order, or one that holds them all. Several runs are pooled.",
        ),
    ] = None,
    observables: Annotated[
        Path | None,
        Option(
            metavar="FILE", help="Ask for these in place of the compiled ones: a JSON list, or an operator."
        ),
    ] = None,
    skip_unanswerable: Annotated[
        bool, Option("--skip-unanswerable", help="Leave out, with a warning, what no setting reads.")
    ] = False,
    first_bit: FirstBit = None,
    format: ResultFormat = None,
    shots: Annotated[
        list[int] | None,
        Option(metavar="N", help="The shots behind probabilities. Repeat it for each program or run."),
    ] = None,
    as_given: Annotated[
        bool, Option("--as-given", help="Take results although they look swapped, repeated or foreign.")
    ] = False,
    input: Annotated[
        list[str] | None,
        Option(metavar="NAME=VALUE", help="The value at which an open parameter ran. Repeat it for each."),
    ] = None,
    csv: CsvFile = None,
    plot: PlotFile = None,
    save: SaveFile = None,
    as_json: AsJson = False,
) -> None:
    """Turn anyone's results for a program into estimates. A saved dataset can stand for both."""
    decoded = qasmshadow.decode(
        program,
        results[0] if results and len(results) == 1 else results or None,
        observables=observables,
        skip_unanswerable=skip_unanswerable,
        first_bit=first_bit,
        format=format,
        shots=shots or None,
        as_given=as_given,
        csv=csv,
        plot=plot,
        save=save,
        inputs=_point(input) if input else None,
    )
    print_estimates(decoded, as_json)


def _point(assignments: list[str]) -> dict[str, float]:
    point: dict[str, float] = {}
    for assignment in assignments:
        name, _, value = assignment.rpartition("=")
        if name in point:
            raise InputError(f"input: {name!r} is given twice. Give it one value.")
        try:
            point[name] = float(value)
        except ValueError:
            raise InputError(f"input: found {assignment!r}. Use NAME=VALUE, such as theta=0.5.") from None
    return point
