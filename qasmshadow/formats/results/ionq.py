"""IonQ's probabilities, histograms and shots.

Version 1 writes a reading of all qubits as a decimal number, with qubit 0 the least significant. That looks
like anything else, so it must be named. Version 2 has `registers`, each with its first bit on the left.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.results.bits import (
    bit_rows,
    by_qubit,
    integer_rows,
    no_shots,
    outcomes_of,
    qubits_of_bits,
)
from qasmshadow.formats.results.counts import read_strings
from qasmshadow.formats.results.form import REGISTER, Form, Reading, first, has, is_list
from qasmshadow.formats.results.weights import dropped, shots_behind
from qasmshadow.support.text import excerpt

_ENVELOPES = ("data", "probabilities", "histogram", "shots")
_ALL_QUBITS = "output_all"


def _opened(result: Any) -> Any:
    for key in _ENVELOPES:
        if has(result, key) and (isinstance(result[key], Mapping) or is_list(result[key])):
            result = result[key]
    return result


def _recognises(result: Any) -> bool:
    content = _opened(result)
    return has(first(content) if is_list(content) else content, "registers")


def _split(result: Any) -> list[Any]:
    """A job of several circuits lists them under the ids of its children."""
    content = _opened(result)
    if isinstance(content, Mapping) and not _recognises(content):
        children = list(content.values())
        if children and all(isinstance(child, Mapping) for child in children):
            return list(map(_opened, children))
    return [content]


def _read(content: Any, reading: Reading) -> Outcomes:
    if not _recognises(content):
        return _from_numbers(content if isinstance(content, Mapping) else Counter(content), reading)
    if isinstance(content, Mapping):
        name = _register_name(content["registers"], reading)
        return _from_strings(name, content["registers"][name], reading)
    name = _register_name(content[0]["registers"], reading)
    whole = Counter(tuple(shot["registers"][name]) for shot in content if not shot.get("leakage_bits"))
    notes = dropped(len(content) - whole.total(), len(content), "leaked out of the qubits", reading)
    counts = Counter[str]()
    for shot, count in whole.items():
        counts["".join(str(int(bit)) for bit in shot)] += count
    outcomes = _from_strings(name, counts, replace(reading, shots=None))
    return replace(outcomes, notes=notes)


def _register_name(registers: Mapping[str, Any], reading: Reading) -> str:
    name = first(name for name in (REGISTER, _ALL_QUBITS) if name in registers)
    if name is None:
        raise reading.fault(
            f"it has the registers {excerpt(list(registers))}, and neither {REGISTER} nor {_ALL_QUBITS}. "
            "Give the results of this program."
        )
    return str(name)


def _from_strings(name: str, histogram: Mapping[str, Any], reading: Reading) -> Outcomes:
    if name == REGISTER:
        return read_strings(histogram, replace(reading, first_bit="left"))
    weights, notes = shots_behind(histogram, reading)
    table = bit_rows(list(histogram), [len(first(histogram))], reading.place)
    if table[:, _span(reading) :].any():
        raise reading.fault(
            f"a qubit beyond this program's {_span(reading)} reads 1. Give the results of this program."
        )
    return outcomes_of(by_qubit(table, reading), weights, reading.output, notes)


def _from_numbers(histogram: Mapping[Any, Any], reading: Reading) -> Outcomes:
    if not histogram:
        raise no_shots(reading.place)
    for key in map(str, histogram):
        if not (key.isascii() and key.isdecimal()) or (key[0] == "0" and len(key) > 1):
            raise reading.fault(
                f"{excerpt(key, 40)} is not one of IonQ's decimal outcomes. For bit strings, leave out "
                "--format and pass --first-bit."
            )
    weights, notes = shots_behind(histogram, reading, usually_probabilities=True)
    table = integer_rows(list(map(int, histogram)), _span(reading), reading, "qubits")
    return outcomes_of(by_qubit(table, reading), weights, reading.output, notes)


def _span(reading: Reading) -> int:
    return max(reading.output.qubits, max(qubits_of_bits(reading)) + 1)


IONQ = Form("ionq", "an IonQ result", _recognises, _read, _split, reads_bare=True)
