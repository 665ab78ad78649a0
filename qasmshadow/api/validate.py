"""`validate`: whether a program file means what its manifest says, and what a spec asks for."""

from pathlib import Path

from qasmshadow.spec.load import SpecSource, load_spec
from qasmshadow.support.files import StrPath
from qasmshadow.validation import validate_file
from qasmshadow.verify.report import ValidationReport


def validate(program: StrPath, *, spec: SpecSource | None = None) -> ValidationReport:
    """Check a program's file, and the other files of its set, against the manifest beside it.

    The file may have been rewritten by another compiler. A wrong file raises nothing: see the report's `ok`.
    A missing file, a damaged manifest or a bad spec raises `InputError`.

    With `spec`, the programs and the manifest must also measure that spec's observables on its state, within
    its epsilon and delta. It may be worded otherwise than the spec that was compiled.
    """
    return validate_file(Path(program), None if spec is None else load_spec(spec))
