"""Bare bit strings, with counts or one a shot. They never say at which end bit 0 stands."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import repeat
from numbers import Integral
from typing import Any

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Output
from qasmshadow.formats.results.bits import Bits, bit_rows, integer_rows, outcomes_of
from qasmshadow.formats.results.form import Form, Reading, first, is_list
from qasmshadow.formats.results.weights import shots_behind
from qasmshadow.support.text import excerpt

_NUMERAL = re.compile(r"[\d ]+|0[xb][\da-fA-F]+")


def count_outcomes(counts: Mapping[Any, Any], output: Output, first_bit: str | None, place: str) -> Outcomes:
    """The outcomes of a mapping from bit string to count."""
    return read_strings(counts, Reading(output, place, first_bit))


def read_strings(strings: Any, reading: Reading) -> Outcomes:
    """A mapping to counts or probabilities, or a list of shots. A string may be written as a number: 0x2a."""
    output = reading.output
    if output.records == "counts":
        raise reading.fault(
            "these are bit strings, and this program records integers. Give its QIR output log, or its "
            "shots as lists of integers."
        )
    if not isinstance(strings, Mapping) and isinstance(first(strings), Integral):
        raise reading.fault(
            "a list of numbers could be one shot or many. Give a list of bit strings or of lists of bits, "
            "or pass --format ionq for IonQ's shots."
        )
    counts = strings if isinstance(strings, Mapping) else Counter(strings)
    bits = _as_written(list(counts), reading)
    weights, notes = shots_behind(counts, reading)
    first_bit = _first_bit(reading)
    placed = list(output.measured_qubits or ())
    if first_bit == "left" and placed != sorted(placed):
        notes += (
            "The strings were read in the order of the program's bits, which is not that of its qubits. If "
            "they list qubits, as Braket's measurement_counts may, give the whole result instead.",
        )
    return outcomes_of(bits[:, ::-1] if first_bit == "right" else bits, weights, output, notes)


def _first_bit(reading: Reading) -> str:
    source = reading.source
    if source and source.first_bit:
        if reading.first_bit not in (None, source.first_bit):
            raise reading.fault(
                f"--format {source.name} has bit 0 on the {source.first_bit}, and --first-bit says "
                f"{reading.first_bit}. Leave out the one that is wrong."
            )
        return source.first_bit
    if reading.first_bit is None:
        raise reading.fault(
            "bit strings do not say at which end bit 0 stands. Pass --first-bit right for Qiskit's counts, "
            "or --first-bit left for Braket's and most others."
        )
    return reading.first_bit


def is_numeral(value: object) -> bool:
    """Whether this could be one shot's bits, as a string or a number."""
    return isinstance(value, Integral) or (isinstance(value, str) and bool(_NUMERAL.fullmatch(value)))


def _as_written(keys: list[Any], reading: Reading) -> Bits:
    output = reading.output
    if keys and all(isinstance(key, Integral) for key in keys):
        return integer_rows(list(map(int, keys)), output.bits, reading)[:, ::-1]
    # Qiskit puts spaces between registers.
    strings = [str(key).replace(" ", "") for key in keys]
    if strings and all(map(str.startswith, strings, repeat(("0x", "0b")))):
        return integer_rows(list(map(int, strings, repeat(0))), output.bits, reading)[:, ::-1]
    widths = [output.bits, output.data_bits]
    if all(map(str.isdecimal, strings)) and not set(map(len, strings)) <= set(widths):
        padded = any(len(string) > 1 and string[0] == "0" for string in strings)
        if not padded and (odd := first(string for string in strings if string.strip("01"))):
            raise reading.fault(
                f"{excerpt(odd, 40)} is not a bit string. If these are IonQ's decimal outcomes, pass "
                "--format ionq."
            )
    return bit_rows(strings, widths, reading.place)


def _recognises(result: Any) -> bool:
    return (isinstance(result, Mapping) or is_list(result)) and (not result or is_numeral(first(result)))


COUNTS = Form("counts", "a set of bit strings", _recognises, read_strings)
