"""`qasmshadow accept`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import qasmshadow
from qasmshadow.cli.options import AsJson, FirstBit, ResultFormat
from qasmshadow.cli.output import print_json, print_notes
from qasmshadow.support.printable import one_line


def accept(
    program: Annotated[Path, Argument(metavar="FILE", help="A bundle's acceptance program.")],
    results: Annotated[Path, Argument(metavar="RESULTS", help="In any form that decode reads.")],
    first_bit: FirstBit = None,
    format: ResultFormat = None,
    shots: Annotated[int | None, Option(metavar="N", help="The shots behind probabilities.")] = None,
    as_json: AsJson = False,
) -> None:
    """Judge the results of a bundle's acceptance program."""
    verdict = qasmshadow.accept(program, results, first_bit=first_bit, format=format, shots=shots)
    print_notes(verdict.notes)
    if as_json:
        print_json(asdict(verdict))
    else:
        print(one_line(str(verdict)))
    raise Exit(0 if verdict.passed else 1)
