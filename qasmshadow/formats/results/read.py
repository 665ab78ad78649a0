"""Anyone's results, recognised by their content and checked against the programs that they are given for."""

import os
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from numbers import Integral
from pathlib import Path
from typing import Any

from qasmshadow.formats.outcomes import Outcomes, joined
from qasmshadow.formats.output import Output
from qasmshadow.formats.results.azure import AZURE
from qasmshadow.formats.results.bits import OtherProgram, require_same_program
from qasmshadow.formats.results.braket_sdk import BRAKET
from qasmshadow.formats.results.cirq import CIRQ
from qasmshadow.formats.results.content import content_of, is_file
from qasmshadow.formats.results.counts import COUNTS
from qasmshadow.formats.results.executor import EXECUTOR
from qasmshadow.formats.results.form import FIRST_BITS, Form, Reading, first, is_list
from qasmshadow.formats.results.ionq import IONQ, holds_ionq_results
from qasmshadow.formats.results.members import Members, shots_key
from qasmshadow.formats.results.pytket import PYTKET
from qasmshadow.formats.results.qir_log import QIR_LOG
from qasmshadow.formats.results.qiskit import QISKIT
from qasmshadow.formats.results.rows import ROWS
from qasmshadow.formats.results.selene import SELENE
from qasmshadow.formats.results.task_records import recorded_programs
from qasmshadow.formats.results.weights import MAX_COUNT
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.files import last_change
from qasmshadow.support.notes import Information, at_place
from qasmshadow.support.text import excerpt
from qasmshadow.support.units import counted

# The first that recognises a result reads it, so those that anyone might write come last.
FORMS = (QIR_LOG, BRAKET, EXECUTOR, QISKIT, CIRQ, PYTKET, AZURE, IONQ, SELENE, ROWS, COUNTS)
_BARE_FORMS = (ROWS, COUNTS)
_ALIASES = {"ibm": "qiskit", "tket": "pytket"}
_MAX_NESTING = 4
# A program's id stands within this many bytes of its start.
HEAD_BYTES = 4096

# A file, its text or parsed content, a library's result object, or a list of any of these.
Results = Any


@dataclass(frozen=True)
class _Part:
    """The result of one circuit, before it is matched with a program."""

    content: Any
    place: str = "results"
    form: Form = COUNTS
    members: Members = field(default_factory=Members)
    file: Path | None = None
    # How many circuits the result that it came from holds.
    circuits: int = 1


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

    Further runs are pooled. `format` names a form, `first_bit` the end of bare bit strings at which bit 0
    stands, and `shots` the shots behind each result's probabilities.
    """
    return list(map(pooled, read_runs(results, outputs, first_bit, format, shots)))


def read_runs(
    results: Results,
    outputs: Sequence[Output],
    first_bit: str | None = None,
    format: str | None = None,
    shots: int | Sequence[int] | None = None,
    any_order: bool = False,
) -> list[list[Outcomes]]:
    """The separate runs of each program. With `any_order`, one that names its program may stand anywhere."""
    named = _named_form(format)
    if first_bit is not None and first_bit not in FIRST_BITS:
        raise unknown_name("place for the first bit", str(first_bit), FIRST_BITS)
    _require_distinct_files(files_among(results))
    widths = {output.bits for output in outputs} | {output.data_bits for output in outputs}
    parts = list(_parts(_Part(results), named, widths))
    wrong_number = _wrong_number(results, len(parts), len(outputs))
    if len(parts) < len(outputs):
        raise wrong_number
    # Results that each hold the whole set, once or several times over, are known by their order.
    in_order = len(parts) == len(outputs) or all(part.circuits == len(outputs) for part in parts)
    runs: list[list[Outcomes]] = [[] for _ in outputs]
    for index, (part, count) in enumerate(zip(parts, _shots_of_each(shots, len(parts)), strict=True)):
        number = index % len(outputs)
        reading = Reading(outputs[number], part.place, first_bit, count, source=named)
        try:
            outcomes = _read(part, reading)
        except OtherProgram as error:
            number = _owner(error, reading, outputs, in_order and not any_order)
            outcomes = _read(part, replace(reading, output=outputs[number]))
        if not (in_order or outcomes.names_program):
            raise wrong_number
        notes = (at_place(part.place, note) if len(parts) > 1 else note for note in outcomes.notes)
        runs[number].append(replace(outcomes, notes=tuple(notes)))
    if not all(runs):
        raise InputError(f"results: none is of program {runs.index([])}. Give a result for each program.")
    return runs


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


def _shots_of_each(shots: int | Sequence[int] | None, programs: int) -> Sequence[int | None]:
    if shots is None:
        return [None] * programs
    each: list[Any] = list(shots) if isinstance(shots, Sequence) and is_list(shots) else [shots]
    for count in each:
        if not isinstance(count, Integral) or isinstance(count, bool) or not 1 <= int(count) <= MAX_COUNT:
            raise InputError(f"shots: found {excerpt(count)}. Use a whole number from 1 up.")
    if len(each) != programs:
        raise InputError(
            f"shots: found {len(each)} for {programs} result{'s' * (programs > 1)}. Give --shots once for "
            "each program or run, in their order."
        )
    return [int(count) for count in each]


def _parts(
    outer: _Part, named: Form | None, widths: set[int], depth: int = 0, in_text: bool = False
) -> Iterator[_Part]:
    result = outer.content
    if in_text and isinstance(result, str):
        # What a file holds is data. It may not send us to other files.
        raise _no_form(result, outer.place)
    if is_file(result):
        outer = replace(outer, place=str(result), file=Path(result))
    in_text = in_text or isinstance(result, str | bytes | os.PathLike)
    place, members = outer.place, outer.members
    content = content_of(result, place, widths)
    form = _form_of(content, named, place)
    key = None if form else shots_key(content)
    if form is not None:
        with _reporting(form, place):
            pieces = form.split(content)
            members = members.with_more(form.outer_members(content))
        for number, piece in enumerate(pieces):
            inner = place if len(pieces) == 1 else f"{place}, circuit {number}"
            yield _Part(piece, inner, form, members, outer.file, len(pieces))
    elif depth < _MAX_NESTING and is_list(content):
        for number, item in enumerate(content):
            part = replace(outer, content=item, place=f"{place}[{number}]")
            yield from _parts(part, named, widths, depth + 1, in_text)
    elif depth < _MAX_NESTING and key is not None:
        part = replace(outer, content=content[key], members=members.inside(content, key))
        yield from _parts(part, named, widths, depth + 1, in_text)
    else:
        raise _no_form(content, place)


def _form_of(content: Any, named: Form | None, place: str) -> Form | None:
    form = next((form for form in FORMS if form.recognises(content)), None)
    if named is None or form is named or (form, named) == (EXECUTOR, QISKIT):
        return form
    if named.reads_bare and (form is COUNTS or (form is None and holds_ionq_results(content))):
        return named
    if form is not None and (form not in _BARE_FORMS or named.reads_bare):
        raise InputError(f"{place}: this is {form.title}, and --format says {named.name}. Leave it out.")
    return form


def _read(part: _Part, reading: Reading) -> Outcomes:
    with _reporting(part.form, part.place):
        members = part.members.with_more(part.form.members(part.content))
        stated = members.statements(reading, bit_strings=part.form is COUNTS)
        outcomes = part.form.read(part.content, replace(stated.reading, stated_shots=stated.shots))
    if reading.shots not in (None, outcomes.shots) and not outcomes.notes:
        unused = f"The results hold {outcomes.shots:,} shots, so --shots {reading.shots} was not used."
        outcomes = replace(outcomes, notes=(unused,))
    outcomes = stated.applied_to(outcomes)
    if outcomes.task and not outcomes.names_program:
        sent = recorded_programs(outcomes.task, [Path(), *([part.file.parent] if part.file else [])])
        if sent and reading.output.program_id not in sent:
            raise OtherProgram(part.place, min(sent), reading.output.program_id)
        outcomes = replace(outcomes, names_program=len(sent) == 1)
    return replace(
        outcomes,
        place=part.place,
        saved_at=last_change(part.file) if part.file and part.file.is_file() else None,
    )


def _owner(error: OtherProgram, reading: Reading, outputs: Sequence[Output], in_order: bool) -> int:
    """The program of the set that a result names. Where order counts, it is in the wrong place."""
    ids = [output.program_id for output in outputs]
    if error.found not in ids:
        raise error
    if in_order:
        raise reading.fault(
            f"these are the results of program {ids.index(error.found)}, in the place of program "
            f"{ids.index(reading.output.program_id)}. Give one result for each program, in their order."
        )
    return ids.index(error.found)


def pooled(runs: list[Outcomes]) -> Outcomes:
    """The shots of all these runs of one program."""
    if len(runs) == 1:
        return runs[0]
    places: dict[str, str] = {}
    for run in runs:
        if run.task in places:
            raise InputError(
                f"{run.place}: this is the task {excerpt(run.task, 100)} again, after {places[run.task]}. "
                "Give each task's results once."
            )
        if run.task:
            places[run.task] = run.place
    outcomes = joined(runs)
    note = Information(f"{outcomes.place}: pooled with {counted(len(runs) - 1, 'more run')} of its program.")
    return replace(outcomes, notes=(*outcomes.notes, note), runs=tuple(runs))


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
            f"{place}: found the results of {found} circuits, and there is one program. Give its own. "
            "To pool several runs of it, give each as a result of its own."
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
