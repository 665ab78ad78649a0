"""`qasmshadow validate`."""

from pathlib import Path
from typing import Annotated

from typer import Option

import qasmshadow
from qasmshadow.cli.options import AsJson, ProgramFile
from qasmshadow.cli.output import print_json
from qasmshadow.support.errors import QasmshadowError
from qasmshadow.support.printable import one_line

_AskedSpec = Annotated[
    Path | None,
    Option("--spec", metavar="SPEC", help="Also check that they measure what this spec asks for."),
]


def validate(program: ProgramFile, spec: _AskedSpec = None, as_json: AsJson = False) -> None:
    """Check that a program, and every other of its set, means what its manifest says."""
    report = qasmshadow.validate(program, spec=spec)
    if as_json:
        print_json(report.to_json())
    else:
        for check in report.checks:
            # Any further lines show the place with a caret, and are left to the error.
            sentence = check.reason.partition("\n")[0]
            print(f"{check.name:<12}{check.status:<13}{one_line(sentence)}")
    if failed := [check for check in report.checks if check.status == "failed"]:
        first = min(failed, key=lambda check: (check.line is None, "\n" not in check.reason))
        reason = "\n".join(map(one_line, first.reason.split("\n")))
        raise QasmshadowError(f"{program}{',' if reason.startswith('line ') else ':'} {reason}")
