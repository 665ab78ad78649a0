"""Anyone's results, recognised by their content and checked against the manifest."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Output
from qasmshadow.formats.results.bits import require_same_program
from qasmshadow.formats.results.braket import braket_outcomes, is_braket_result
from qasmshadow.formats.results.counts import count_outcomes
from qasmshadow.formats.results.qir_log import is_qir_log, qir_outcomes
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath
from qasmshadow.support.text import parse_json, read_text

MAX_RESULTS_BYTES = 2**30
# A program's id stands within this many bytes of its start.
HEAD_BYTES = 4096

# A file, or what a JSON file would hold.
Results = StrPath | Mapping[str, Any] | Sequence[str]


def read_results(results: Results, output: Output, first_bit: str | None = None) -> Outcomes:
    if isinstance(results, Mapping | Sequence) and not isinstance(results, str):
        return _from_document(results, output, first_bit, "results")
    place = str(results)
    text = read_text(results, max_bytes=MAX_RESULTS_BYTES)
    if text.lstrip().startswith(("{", "[")):
        return _from_document(parse_json(text, place), output, first_bit, place)
    if is_qir_log(text):
        return qir_outcomes(text, output, place)
    raise InputError(
        f"{place}: it starts with {text.strip()[:30]!r}, which is no form of results. Give a JSON object of "
        "bit string to count, a Braket result, or a QIR output log."
    )


def require_matching_program(program: Path, output: Output) -> None:
    """A manifest from another compilation would decode to wrong numbers. The program itself may be absent."""
    try:
        with program.open("rb") as stream:
            head = stream.read(HEAD_BYTES)
    except OSError:
        return
    require_same_program(head.decode("ascii", "replace"), output, str(program))


def _from_document(document: Any, output: Output, first_bit: str | None, place: str) -> Outcomes:
    if not isinstance(document, Mapping):
        # One bit string a shot. Anything else becomes a key that is refused as no bit string.
        document = Counter(shot if isinstance(shot, str) else repr(shot) for shot in document)
    if is_braket_result(document):
        return braket_outcomes(document, output, place)
    return count_outcomes(document, output, first_bit, place)
