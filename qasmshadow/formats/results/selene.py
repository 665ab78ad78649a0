"""Selene and Helios: each shot is a list of (label, value), as `run_shots` and a `QsysResult` give them.

A shot may also be a mapping, as from `as_dict()` and `collated_shots()`.
"""

from collections import defaultdict
from collections.abc import Mapping
from itertools import chain, count
from typing import Any

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import program_id_in
from qasmshadow.formats.results.bits import position_of, require_same_program
from qasmshadow.formats.results.form import Form, Reading, first, is_a, is_list
from qasmshadow.formats.results.records import Record, bare_label, record_outcomes
from qasmshadow.support.text import excerpt

_FAILURES = ("exit:", "panic:")


def _recognises(result: Any) -> bool:
    if is_a(result, "hugr", "QsysResult"):
        return True
    shot = first(result) if is_list(result) else None
    if isinstance(shot, Mapping):
        return _is_label(first(shot))
    entry: Any = first(shot) if is_list(shot) else None
    return is_list(entry) and len(entry) == 2 and _is_label(entry[0])


def _is_label(value: Any) -> bool:
    if not isinstance(value, str):
        return False
    label = bare_label(value)
    ours = label.startswith("r") and position_of(label) is not None
    return ours or bool(program_id_in(label)) or label.lower().startswith(_FAILURES)


def _read(result: Any, reading: Reading) -> Outcomes:
    shots = [list(shot.items()) for shot in result] if isinstance(result[0], Mapping) else list(result)
    ends = np.cumsum(np.fromiter(map(len, shots), np.intp, len(shots)))
    numbers = defaultdict[Any, int](count().__next__)
    try:
        codes = np.fromiter(map(numbers.__getitem__, map(tuple, chain.from_iterable(shots))), np.int32)
    except TypeError:
        # A list as a value cannot be a key. It is rare, and this way is slower.
        entries = ((tag, tuple(v) if is_list(v) else v) for tag, v in chain.from_iterable(shots))
        codes = np.fromiter(map(numbers.__getitem__, entries), np.int32)

    def place_of(index: int) -> str:
        return f"{reading.place}, shot {np.searchsorted(ends, index, 'right') + 1}"

    kinds = [_record(tag, value, reading) for tag, value in numbers]
    return record_outcomes(kinds, codes, ends, reading, place_of)


def _record(tag: str, value: Any, reading: Reading) -> Record:
    label = bare_label(tag)
    if require_same_program(label, reading.output, reading.place):
        return Record(names_program=True)
    if label.lower().startswith(_FAILURES):
        return Record(fails_shot=True)
    values = value if isinstance(value, tuple) else (value,)
    if all(isinstance(item, int | np.integer) and 0 <= item < 2**31 for item in values):
        return Record(tuple(map(int, values)), label)
    return Record(fault=f"{excerpt(tag, 40)} is {excerpt(value, 40)}. This program records whole numbers.")


SELENE = Form("selene", "a set of Selene's shots", _recognises, _read)
