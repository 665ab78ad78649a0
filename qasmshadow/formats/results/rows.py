"""Shots as lists of values, in the order in which the program records them.

QDK, Azure Quantum and pytket give these, one a shot or as the keys of a histogram.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.results.bits import no_shots, table_outcomes
from qasmshadow.formats.results.form import Form, Reading, first, has, is_a, is_list
from qasmshadow.formats.results.weights import dropped, shots_behind
from qasmshadow.support.text import excerpt

_LOST = -1
_WORDS = {"zero": 0, "one": 1, "false": 0, "true": 1, "loss": _LOST, "-": _LOST}
_VALUE_IN_TEXT = re.compile(r"[^\s,()\[\]'\"]+")


class _Values(dict[Any, int]):
    """Each distinct value is interpreted once, so that millions cost only a look-up each."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading

    def __missing__(self, value: Any) -> int:
        number = _number(value)
        if number is None:
            raise self._reading.fault(
                f"a shot holds {excerpt(value, 40)}. Its values must be One, Zero or whole numbers from 0 up."
            )
        self[value] = number
        return number


def read_rows(result: Any, reading: Reading) -> Outcomes:
    """A list or array of shots, or a mapping from a shot to its count or probability."""
    if isinstance(result, np.ndarray):
        return table_outcomes(_ordered(result, result.dtype == bool, reading), None, reading)
    if isinstance(result, Mapping):
        weights, notes = shots_behind(result, reading, usually_probabilities=isinstance(first(result), str))
        shots = list(result)
    else:
        weights, notes, shots = np.ones(len(result)), (), result
    if not set(map(type, shots)) <= {list, tuple}:
        shots = list(map(_values_of, shots))
    lengths = np.fromiter(map(len, shots), np.intp, len(shots))
    kept = lengths > 0
    table = _table(shots, lengths[kept], reading)
    whole = (table != _LOST).all(axis=1)
    kept[kept] = whole
    notes += dropped(weights[~kept].sum(), weights.sum(), "failed or lost a qubit", reading)
    sample = first(chain.from_iterable(shots))
    if isinstance(sample, int | float | np.generic) or str(sample).lower() in ("0", "1", "true", "false"):
        table = _ordered(table, str(sample).lower() in ("true", "false"), reading)
    else:
        reading.require_first_bit("left")
    outcomes = table_outcomes(
        table[whole], weights[kept] if isinstance(result, Mapping) else None, reading, notes
    )
    return replace(outcomes, dropped=round(weights[~kept].sum()))


def _table(shots: Sequence[Any], lengths: NDArray[np.intp], reading: Reading) -> NDArray[np.int32]:
    if not shots:
        raise no_shots(reading.place)
    width = int(lengths.max(initial=0))
    if (lengths != width).any():
        raise reading.fault(
            f"one shot has {lengths.min()} values and another {width}. Give the results of one program."
        )
    values = map(_Values(reading).__getitem__, chain.from_iterable(shots))
    return np.fromiter(values, np.int32, len(lengths) * width).reshape(len(lengths), width)


def _ordered(table: NDArray[Any], booleans: bool, reading: Reading) -> NDArray[Any]:
    """Item i of a list is bit i, but Qiskit's `to_bool_array` counts from the other end."""
    usual = reading.source.first_bit if reading.source else None
    if reading.first_bit is None and (usual == "right" or (booleans and usual is None)):
        raise reading.fault(
            "these lists of bits do not say at which end bit 0 stands. Pass --first-bit right for Qiskit's "
            "to_bool_array(), or --first-bit left if bit 0 comes first, as from IBM's Executor."
        )
    if usual == "left" or reading.output.records == "counts":
        reading.require_first_bit("left")
    return table[..., ::-1] if reading.first_bit == "right" else table


def _values_of(shot: Any) -> Sequence[Any]:
    """A failed shot has none."""
    if isinstance(shot, str):
        return _VALUE_IN_TEXT.findall(shot)
    if has(shot, "Error"):
        return ()
    return shot["result"] if has(shot, "result") else list(shot)


def _number(value: Any) -> int | None:
    # QDK's results print as their names.
    word = str(value).removeprefix("Result.").lower()
    if word in _WORDS:
        return _WORDS[word]
    return int(float(word)) if re.fullmatch(r"[0-9]{1,9}(\.0)?", word) else None


def _is_row(shot: Any) -> bool:
    if isinstance(shot, str):
        return shot.startswith(("[", "(")) and "{" not in shot
    if isinstance(shot, Mapping):
        return has(shot, "Error") or has(shot, "result", "events")
    if not (is_list(shot) or isinstance(shot, np.ndarray)) or not len(shot):
        return False
    value = shot[0]
    if isinstance(value, str):
        # A list of bit strings is a whole result.
        return value.removeprefix("Result.").lower() in _WORDS
    # QDK's compiled class names no module of its own.
    return isinstance(value, int | float | np.generic) or is_a(value, "builtins", "Result")


def _recognises(result: Any) -> bool:
    if isinstance(result, np.ndarray):
        return result.ndim == 2 and result.dtype.kind in "biuf"
    return (isinstance(result, Mapping) or is_list(result)) and _is_row(first(result))


ROWS = Form("qdk", "a set of shots as lists of values", _recognises, read_rows, first_bit="left")
