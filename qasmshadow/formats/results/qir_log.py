"""A QIR output log, in the ordered or the labelled schema of the QIR specification: one record a line."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Output
from qasmshadow.formats.results.bits import require_same_program
from qasmshadow.formats.results.content import QIR_LOG_START
from qasmshadow.formats.results.form import Form, Reading, has, other_members
from qasmshadow.formats.results.records import Record, bare_label, record_outcomes
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt, plain_lines

_CHUNK = 2**20
_WORDS = ("HEADER", "METADATA", "START", "OUTPUT", "END")
_BITS = {("RESULT", "0"): 0, ("RESULT", "1"): 1, ("BOOL", "false"): 0, ("BOOL", "true"): 1}


def qir_outcomes(log: str, output: Output, place: str) -> Outcomes:
    """The outcomes of a log's text."""
    return _read(log, Reading(output, place))


def _log_in(result: Any) -> Any:
    """Quantinuum Nexus's QIRResult keeps the log as its `results`."""
    return result["results"] if has(result, "results") else getattr(result, "results", result)


def _recognises(result: Any) -> bool:
    log = _log_in(result)
    return isinstance(log, str) and QIR_LOG_START.search(log) is not None


def _read(log: str, reading: Reading) -> Outcomes:
    numbers = defaultdict[str, int](count().__next__)
    codes = np.fromiter(map(numbers.__getitem__, chain.from_iterable(_lines(plain_lines(log)))), np.int32)
    lines = [line.strip().split(None, 3) or [""] for line in numbers]

    def place_of(index: int) -> str:
        return f"{reading.place}, line {index + 1}"

    ends = _shot_ends(lines, codes, reading)
    kinds = [_record(fields, reading) for fields in lines]
    outcomes = record_outcomes(kinds, codes[: ends.max(initial=0)], ends, reading, place_of)
    stray = [code for code, fields in enumerate(lines) if fields[0] and fields[0] not in _WORDS]
    if not stray:
        return outcomes
    example = excerpt(" ".join(lines[stray[0]]))
    note = f"Lines that are no QIR records were skipped: {np.isin(codes, stray).sum():,}, such as {example}."
    return replace(outcomes, notes=(*outcomes.notes, note))


def _lines(log: str) -> Iterator[list[str]]:
    """A chunk at a time, since a list of all lines would take several times the log's memory."""
    start = 0
    while start < len(log):
        end = log.find("\n", start + _CHUNK)
        end = len(log) if end < 0 else end
        yield log[start:end].split("\n")
        start = end + 1


def _shot_ends(lines: list[list[str]], codes: NDArray[np.int32], reading: Reading) -> NDArray[np.intp]:
    words = np.array([fields[0] if fields[0] in _WORDS else "" for fields in lines])
    step = ((words == "START").astype(np.int8) - (words == "END"))[codes]
    # The first value outside 0 and 1 is reported, so a later overflow does not matter.
    depth = np.cumsum(step, dtype=np.int8)
    if (odd := (depth < 0) | (depth > 1) | ((words == "OUTPUT")[codes] & (depth == 0))).any():
        found = " ".join(lines[codes[odd.argmax()]])
        raise InputError(f"{reading.place}, line {odd.argmax() + 1}: {_misplaced(found, reading.output)}")
    if len(depth) and depth[-1]:
        raise reading.fault("the last shot has no END, so the log was cut short. Give the whole log.")
    return np.flatnonzero(step < 0) + 1


def _record(fields: list[str], reading: Reading) -> Record:
    output = reading.output
    match fields:
        case ["END"]:
            return Record()
        case ["END", status] if re.fullmatch(r"[-+]?[0-9]{1,20}", status):
            return Record(fails_shot=int(status) != 0)
        case ["OUTPUT", "ARRAY" | "TUPLE", _, *label]:
            return Record(names_program=require_same_program("".join(label), output, reading.place))
        case ["OUTPUT", kind, value, *label] if values := _values(kind, value, output):
            named = require_same_program("".join(label), output, reading.place)
            return Record(values, "" if named else bare_label("".join(label)), named)
        case ["OUTPUT" | "END", *_]:
            return Record(fault=_misplaced(" ".join(fields), output))
    return Record()


def _values(kind: str, value: str, output: Output) -> tuple[int, ...]:
    if output.records == "counts":
        return (int(value),) if kind == "INT" and re.fullmatch(r"\+?[0-9]{1,9}", value) else ()
    if kind == "RESULT_ARRAY" and not value.strip("01"):
        return tuple(map(int, value))
    return (_BITS[kind, value],) if (kind, value) in _BITS else ()


def _misplaced(found: str, output: Output) -> str:
    expected = "INT" if output.records == "counts" else "RESULT"
    return f"found {found:.60}. Each shot of this program is START, its OUTPUT {expected} records, and END."


QIR_LOG = Form(
    "qir",
    "a QIR output log",
    _recognises,
    _read,
    lambda result: [_log_in(result)],
    outer_members=lambda result: other_members(result, "results"),
)
