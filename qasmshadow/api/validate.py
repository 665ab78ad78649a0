"""`validate`: whether a program file means what its manifest says."""

from pathlib import Path

from qasmshadow.support.files import StrPath
from qasmshadow.verify.report import ValidationReport
from qasmshadow.verify.validator import validate_file


def validate(program: StrPath) -> ValidationReport:
    """Check the file against the manifest beside it. A wrong file raises nothing: see the report's `ok`."""
    return validate_file(Path(program))
