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
from qasmshadow.formats.results.form import REGISTER, Form, Reading, first, has, is_list, other_members
from qasmshadow.formats.results.members import shots_key
from qasmshadow.formats.results.weights import COUNT_TOLERANCE, dropped, shots_behind
from qasmshadow.support.notes import Information
from qasmshadow.support.text import excerpt

_ENVELOPES = ("data", "probabilities", "histogram", "shots")
_ALL_QUBITS = "output_all"
# IonQ neither debiases nor sharpens a job with fewer shots.
_FEWEST_SHARPENED_SHOTS = 500
_SHARPENED = "A sharpened histogram is no sample, and no interval can rest on it."


def _unwrapped(result: Any) -> tuple[Any, dict[str, Any]]:
    """What the envelopes hold, and the members beside it."""
    members: dict[str, Any] = {}
    for key in _ENVELOPES:
        if has(result, key) and (isinstance(result[key], Mapping) or is_list(result[key])):
            members |= other_members(result, key)
            result = result[key]
    return result, members


def _opened(result: Any) -> Any:
    return _unwrapped(result)[0]


def _members(part: Any) -> dict[str, Any]:
    content, members = _unwrapped(part)
    return members | (other_members(content, "registers") if has(content, "registers") else {})


def _recognises(result: Any) -> bool:
    content = _opened(result)
    return has(first(content) if is_list(content) else content, "registers")


def holds_ionq_results(result: Any) -> bool:
    """Of a result that is said to be IonQ's: whether it has IonQ's envelopes, or lists a job's children."""
    if not isinstance(result, Mapping):
        return False
    return _opened(result) is not result or shots_key(result) is None


def _split(result: Any) -> list[Any]:
    """A job of several circuits lists them under the ids of its children."""
    content = _opened(result)
    if isinstance(content, Mapping) and not _recognises(content):
        children = list(content.values())
        if children and all(isinstance(child, Mapping) for child in children):
            return children
    return [content]


def _read(part: Any, reading: Reading) -> Outcomes:
    content = _opened(part)
    if _recognises(content):
        reading.require_first_bit("left")
    else:
        # Qubit 0 is the least significant, so it would stand on the right of a bit string.
        reading.require_first_bit("right")
    if not isinstance(content, Mapping):
        return (
            _from_shots(content, reading)
            if _recognises(content)
            else _from_numbers(Counter(content), reading)
        )
    if _recognises(content):
        name = _register_name(content["registers"], reading)
        outcomes = _from_strings(name, content["registers"][name], reading)
    else:
        outcomes = _from_numbers(content, reading)
    return replace(outcomes, notes=(*outcomes.notes, *_sharpening_notes(outcomes)))


def _sharpening_notes(histogram: Outcomes) -> tuple[str, ...]:
    """A histogram does not say whether it was sharpened, but then it is seldom whole counts of the shots."""
    if histogram.shots < _FEWEST_SHARPENED_SHOTS:
        return ()
    if abs(histogram.weights - histogram.weights.round()).max() > COUNT_TOLERANCE:
        return (f"This histogram may be sharpened. {_SHARPENED} Fetch the results without sharpening.",)
    return (Information(f"This histogram is taken to have been fetched without sharpening. {_SHARPENED}"),)


def _from_shots(content: Any, reading: Reading) -> Outcomes:
    name = _register_name(content[0]["registers"], reading)
    whole = Counter(tuple(shot["registers"][name]) for shot in content if not shot.get("leakage_bits"))
    notes = dropped(len(content) - whole.total(), len(content), "leaked out of the qubits", reading)
    counts = Counter[str]()
    for shot, count in whole.items():
        counts["".join(str(int(bit)) for bit in shot)] += count
    outcomes = _from_strings(name, counts, replace(reading, shots=None))
    return replace(outcomes, notes=notes, dropped=len(content) - whole.total())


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


IONQ = Form(
    "ionq",
    "an IonQ result",
    _recognises,
    _read,
    _split,
    reads_bare=True,
    members=_members,
    outer_members=lambda result: _unwrapped(result)[1],
)
