"""Anyone's results, recognised by their content and checked against the programs that they are given for."""

import os
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from numbers import Integral
from pathlib import Path
from typing import Any

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Output
from qasmshadow.formats.results.azure import AZURE
from qasmshadow.formats.results.bits import OtherProgram, require_same_program
from qasmshadow.formats.results.braket_sdk import BRAKET
from qasmshadow.formats.results.cirq import CIRQ
from qasmshadow.formats.results.content import content_of, is_file
from qasmshadow.formats.results.counts import COUNTS, FIRST_BITS
from qasmshadow.formats.results.form import REGISTER, Form, Reading, first, is_list
from qasmshadow.formats.results.ionq import IONQ
from qasmshadow.formats.results.pytket import PYTKET
from qasmshadow.formats.results.qir_log import QIR_LOG
from qasmshadow.formats.results.qiskit import QISKIT
from qasmshadow.formats.results.rows import ROWS
from qasmshadow.formats.results.selene import SELENE
from qasmshadow.formats.results.weights import MAX_COUNT
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.text import excerpt

# The first that recognises a result reads it, so those that anyone might write come last.
FORMS = (QIR_LOG, BRAKET, QISKIT, CIRQ, PYTKET, AZURE, IONQ, SELENE, ROWS, COUNTS)
_BARE_FORMS = (ROWS, COUNTS)
_ALIASES = {"ibm": "qiskit", "tket": "pytket"}
# Keys under which people and services keep bare results.
_ENVELOPES = (REGISTER, "counts", "memory", "histogram", "probabilities")
_MAX_NESTING = 4
# A program's id stands within this many bytes of its start.
HEAD_BYTES = 4096

# A file, its text or parsed content, a library's result object, or a list of any of these.
Results = Any


@dataclass(frozen=True)
class _Part:
    """The result of one circuit, before it is matched with a program."""

    form: Form
    content: Any
    place: str


def read_results(
    results: Results,
    output: Output,
    first_bit: str | None = None,
    *,
    format: str | None = None,
    shots: int | None = None,
) -> Outcomes:
    """The outcomes of one program."""
    return read_result_set(results, [output], first_bit=first_bit, format=format, shots=shots)[0]


def read_result_set(
    results: Results,
    outputs: Sequence[Output],
    *,
    first_bit: str | None = None,
    format: str | None = None,
    shots: int | Sequence[int] | None = None,
) -> list[Outcomes]:
    """The outcomes of each program, from results in the same order. One result may hold several circuits.

    `format` names a form, `first_bit` the end of bare bit strings at which bit 0 stands, and `shots` the
    shots behind each program's probabilities.
    """
    named = _named_form(format)
    first_bit = _first_bit(first_bit, named)
    each = _shots_of_each(shots, len(outputs))
    _require_distinct_files(files_among(results))
    parts = list(_parts(results, "results", named, 0))
    if len(parts) != len(outputs):
        raise _wrong_number(results, len(parts), len(outputs))
    return [
        _read(part, Reading(output, part.place, first_bit, count), outputs)
        for part, output, count in zip(parts, outputs, each, strict=True)
    ]


def files_among(results: Results) -> list[Path]:
    """The files that `results` names, which no output may overwrite."""
    listed = results if is_list(results) and _form_of(results, None, "results") is None else [results]
    return [Path(item) for item in listed if is_file(item)]


def require_matching_program(program: Path, output: Output) -> None:
    """A manifest from another compilation would decode to wrong numbers. The program itself may be absent."""
    try:
        with program.open("rb") as stream:
            head = stream.read(HEAD_BYTES)
    except OSError:
        return
    require_same_program(head.decode("ascii", "replace"), output, str(program))


def _require_distinct_files(paths: list[Path]) -> None:
    seen = set()
    for path in paths:
        if (real := os.path.realpath(path)) in seen:
            raise InputError(f"{path}: this file is given twice. Give each program's own results.")
        seen.add(real)


def _named_form(name: str | None) -> Form | None:
    forms = {form.name: form for form in FORMS}
    if name is None:
        return None
    wanted = str(name).lower()
    if (form := forms.get(_ALIASES.get(wanted, wanted))) is None:
        raise unknown_name("form of results", str(name), sorted(forms))
    return form


def _first_bit(given: str | None, named: Form | None) -> str | None:
    if given is not None and given not in FIRST_BITS:
        raise unknown_name("place for the first bit", str(given), FIRST_BITS)
    if named and named.first_bit and given not in (None, named.first_bit):
        raise InputError(
            f"--format {named.name} has bit 0 on the {named.first_bit}, and --first-bit says {given}. "
            "Leave out the one that is wrong."
        )
    return given or (named.first_bit if named else None)


def _shots_of_each(shots: int | Sequence[int] | None, programs: int) -> Sequence[int | None]:
    if shots is None:
        return [None] * programs
    each: list[Any] = list(shots) if isinstance(shots, Sequence) and is_list(shots) else [shots]
    for count in each:
        if not isinstance(count, Integral) or isinstance(count, bool) or not 1 <= int(count) <= MAX_COUNT:
            raise InputError(f"shots: found {excerpt(count)}. Use a whole number from 1 up.")
    if len(each) != programs:
        raise InputError(
            f"shots: found {len(each)} for {programs} program{'s' * (programs > 1)}. Give --shots once for "
            "each program, in their order."
        )
    return [int(count) for count in each]


def _parts(result: Any, place: str, named: Form | None, depth: int, in_text: bool = False) -> Iterator[_Part]:
    if in_text and isinstance(result, str):
        # What a file holds is data. It may not send us to other files.
        raise _no_form(result, place)
    place = str(result) if is_file(result) else place
    in_text = in_text or isinstance(result, str | bytes | os.PathLike)
    content = content_of(result, place)
    form = _form_of(content, named, place)
    if form is not None:
        with _reporting(form, place):
            pieces = form.split(content)
        for number, piece in enumerate(pieces):
            yield _Part(form, piece, place if len(pieces) == 1 else f"{place}, circuit {number}")
    elif depth < _MAX_NESTING and is_list(content):
        for number, item in enumerate(content):
            yield from _parts(item, f"{place}[{number}]", named, depth + 1, in_text)
    elif depth < _MAX_NESTING and (key := _envelope(content)):
        yield from _parts(content[key], place, named, depth + 1, in_text)
    else:
        raise _no_form(content, place)


def _form_of(content: Any, named: Form | None, place: str) -> Form | None:
    form = next((form for form in FORMS if form.recognises(content)), None)
    if named is None or form is named:
        return form
    if named.reads_bare and (form is COUNTS or (form is None and isinstance(content, Mapping))):
        return named
    if form is not None and (form not in _BARE_FORMS or named.reads_bare):
        raise InputError(f"{place}: this is {form.title}, and --format says {named.name}. Leave it out.")
    return form


def _envelope(content: Any) -> str | None:
    keys = [key for key in _ENVELOPES if key in content] if isinstance(content, Mapping) else []
    return next((key for key in keys if not isinstance(content[key], str | os.PathLike | None)), None)


def _read(part: _Part, reading: Reading, outputs: Sequence[Output]) -> Outcomes:
    try:
        with _reporting(part.form, part.place):
            outcomes = part.form.read(part.content, reading)
    except OtherProgram as error:
        ids = [output.program_id for output in outputs]
        if error.found not in ids:
            raise
        raise reading.fault(
            f"these are the results of program {ids.index(error.found)}, in the place of program "
            f"{ids.index(reading.output.program_id)}. Give one result for each program, in their order."
        ) from None
    notes = outcomes.notes
    if reading.shots not in (None, outcomes.shots) and not notes:
        notes = (f"The results hold {outcomes.shots:,} shots, so --shots {reading.shots} was not used.",)
    if len(outputs) > 1:
        notes = tuple(f"{part.place}: {note}" for note in notes)
    return replace(outcomes, notes=notes, place=part.place)


@contextmanager
def _reporting(form: Form, place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if str(error).startswith(place):
            raise
        raise InputError(f"{place}: {error}") from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError, EOFError, zlib.error) as error:
        detail = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(
            f"{place}: this looks like {form.title}, but is damaged or of another kind ({detail:.100}). "
            "Give the results of a sampling run, as they were saved."
        ) from None


def _wrong_number(results: Results, found: int, wanted: int) -> InputError:
    place = results if is_file(results) else "results"
    if wanted == 1:
        return InputError(
            f"{place}: found the results of {found} circuits, and there is one program. Give one."
        )
    return InputError(
        f"{place}: found the results of {found} circuit{'s' * (found != 1)} for {wanted} programs. "
        "Give one result for each program, in the order of the manifest's `programs`."
    )


def _no_form(content: Any, place: str) -> InputError:
    if callable(getattr(content, "result", None)) or callable(getattr(content, "get_results", None)):
        return InputError(f"{place}: this is a {type(content).__name__}, not its result. Pass the result.")
    if isinstance(content, str):
        found = f"starts with {content.strip()[:30]!r}"
    elif isinstance(content, Mapping):
        found = f"has the key {excerpt(first(content), 40)}"
    else:
        found = f"is a {type(content).__name__}"
    return InputError(
        f"{place}: it {found}, which is no form of results. Give bit strings with counts, a QIR log, "
        "or a result of Qiskit, IBM, Braket, Cirq, pytket, Azure Quantum, QDK, Selene or IonQ."
    )
