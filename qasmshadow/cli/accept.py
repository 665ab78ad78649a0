"""`qasmshadow accept`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

import qasmshadow
from qasmshadow.cli.options import AsJson, FirstBit, ResultsFile
from qasmshadow.cli.output import print_json
from qasmshadow.support.printable import one_line


def accept(
    program: Annotated[Path, Argument(metavar="FILE", help="A bundle's acceptance program.")],
    results: ResultsFile,
    first_bit: FirstBit = None,
    as_json: AsJson = False,
) -> None:
    """Judge the results of a bundle's acceptance program."""
    verdict = qasmshadow.accept(program, results, first_bit=first_bit)
    if as_json:
        print_json(asdict(verdict))
    else:
        print(one_line(str(verdict)))
    raise Exit(0 if verdict.passed else 1)
