"""`validate`: whether a program file means what its manifest says."""

from pathlib import Path

from qasmshadow.support.files import StrPath
from qasmshadow.validation import validate_file
from qasmshadow.verify.report import ValidationReport


def validate(program: StrPath) -> ValidationReport:
    """Check a program's file, and the other files of its set, against the manifest beside it.

    The file may have been rewritten by another compiler. A wrong file raises nothing: see the report's `ok`.
    A missing file or a damaged manifest raises `InputError`.
    """
    return validate_file(Path(program))
