"""What all forms of results share: bits to outcomes, and the checks that they belong to the program."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Output, program_id_in
from qasmshadow.formats.results.form import REGISTER, Reading
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

Bits = NDArray[np.uint8]

# Cirq's name for a bit of our register, OpenQASM's, and our QIR label.
_BIT_NAME = re.compile(rf"{REGISTER}_(\d{{1,9}})|{REGISTER}\[(\d{{1,9}})\]|r(\d{{1,9}})")


class OtherProgram(InputError):
    """The results name a program, and it is not the one that they were given for."""

    def __init__(self, place: str, found: str, wanted: str) -> None:
        super().__init__(
            f"{place}: this belongs to the program {found}, and the manifest to {wanted}. "
            "Use the program, manifest and results of one and the same compilation."
        )
        self.found = found


def require_same_program(text: str, output: Output, place: str) -> bool:
    """Refuse text that names another program than the manifest's. Returns whether it names one at all."""
    found = program_id_in(text)
    if found is not None and found != output.program_id:
        raise OtherProgram(place, found, output.program_id)
    return found is not None


def no_shots(place: str) -> InputError:
    """The error for results without a shot."""
    return InputError(f"{place}: it holds no shots. Give the results of at least one.")


def bit_rows(strings: Sequence[str], widths: Sequence[int], place: str) -> Bits:
    """One row for each string of 0s and 1s. All must have one and the same of the accepted widths."""
    if not strings:
        raise no_shots(place)
    width = len(strings[0]) if len(strings[0]) in widths else widths[0]
    digits = np.frombuffer("".join(strings).encode("ascii", "replace"), np.uint8) - np.uint8(ord("0"))
    if set(map(len, strings)) == {width} and digits.max(initial=0) <= 1:
        return digits.reshape(len(strings), width)
    odd = next(string for string in strings if string.strip("01") or len(string) != width)
    if odd.strip("01") or not odd:
        raise InputError(f"{place}: {excerpt(odd, 40)} is not a bit string. Use only 0 and 1.")
    raise InputError(
        f"{place}: the shot {excerpt(odd, 40)} has {len(odd)} bits, and this program gives {width}. "
        "Give the results of this program, with every bit and any leading zeros."
    )


def integer_rows(numbers: Sequence[int], width: int, reading: Reading, unit: str = "bits") -> Bits:
    """One row of `width` bits for each number, with the least significant bit first."""
    if not numbers:
        raise no_shots(reading.place)
    if min(numbers) < 0:
        raise reading.fault(f"the outcome {min(numbers)} is negative. Give the results as they were saved.")
    if (needed := max(numbers).bit_length()) > width:
        raise reading.fault(
            f"an outcome needs {needed} {unit}, and this program has {width}. "
            "Give the results of this program."
        )
    packed = b"".join([number.to_bytes(-(-width // 8), "little") for number in numbers])
    return np.unpackbits(
        np.frombuffer(packed, np.uint8).reshape(len(numbers), -1), axis=1, count=width, bitorder="little"
    )


def position_of(name: object) -> int | None:
    """Which of a shot's values a name stands for, if any.

    >>> [position_of(name) for name in ("c_10", "c[2]", "r7", "meas")]
    [10, 2, 7, None]
    """
    found = _BIT_NAME.fullmatch(name) if isinstance(name, str) else None
    return int(found[found.lastindex or 0]) if found else None


def in_bit_order(named: Mapping[str, Any], reading: Reading) -> list[Any]:
    """The values of a mapping from the names of bits. As text, c_10 would sort before c_2."""
    by_position = {position_of(name): value for name, value in named.items()}
    if len(by_position) < len(named) or by_position.keys() != set(range(len(named))):
        raise reading.fault(
            f"its bits are named {excerpt(list(named))}, and this program's are {REGISTER}[0] to "
            f"{REGISTER}[{reading.output.bits - 1}], each once. Give the results of this program."
        )
    return [by_position[position] for position in range(len(named))]


def table_outcomes(
    table: NDArray[Any], weights: ArrayLike | None, reading: Reading, notes: tuple[str, ...] = ()
) -> Outcomes:
    """From a row for each weight (or shot) of what the program records: its bits from 0 up, or its counts."""
    output = reading.output
    if not len(table):
        raise no_shots(reading.place)
    counting = output.records == "counts"
    widths = [len(output.fields)] if counting else [output.bits, output.data_bits]
    if table.ndim != 2 or table.shape[1] not in widths:
        raise reading.fault(
            f"a shot has {table[0].size} values, and this program gives {widths[0]} {output.records}. "
            "Give the results of this program, with every value."
        )
    limits = np.array([field.size for field in output.fields] if counting else 1)
    wrong = (table < 0) | (table > limits)
    if table.dtype.kind not in "biu":
        wrong |= table % 1 != 0
    if wrong.any():
        wanted = f"counts of at most {', '.join(map(str, limits)):.60}" if counting else "bits, 0 or 1"
        raise reading.fault(
            f"a shot records {excerpt(table[wrong.any(axis=1).argmax()].tolist())}, and this program gives "
            f"{widths[0]} {wanted}. Give the results of this program."
        )
    if counting:
        return _weighted(table.astype(np.int64), weights, notes)
    return outcomes_of(table.astype(np.uint8, copy=False), weights, output, notes)


def outcomes_of(
    bits: Bits, weights: ArrayLike | None, output: Output, notes: tuple[str, ...] = ()
) -> Outcomes:
    """`bits` has one row for each weight, or without weights for each shot, and bit 0 first."""
    if weights is None:
        bits, weights = _distinct(bits[:, : output.data_bits])
    columns = []
    for field in output.fields:
        own = bits[:, field.start : field.start + field.size]
        columns.append(own.sum(axis=1, dtype=np.int64) if field.tally else own @ (1 << np.arange(field.size)))
    return _weighted(np.stack(columns, axis=1), weights, notes)


def by_qubit(table: Bits, reading: Reading) -> Bits:
    """The program's bits, from a table with a column for each qubit."""
    qubits = qubits_of_bits(reading)
    if max(qubits) >= table.shape[1]:
        raise reading.fault(
            f"it lists {table.shape[1]} qubits, and this program reads qubit {max(qubits)}. "
            "Give the results of this program."
        )
    return table[:, qubits]


def qubits_of_bits(reading: Reading) -> list[int]:
    """The qubit whose last reading is each of the program's bits, for results that are listed by qubit."""
    output = reading.output
    if output.measured_qubits is not None:
        return list(output.measured_qubits[: output.data_bits])
    if output.records == "counts" or not output.bits_follow_qubits:
        raise reading.fault(
            "it lists each qubit's last reading, and this program's output is not such a list: it reuses "
            "qubits or adds up readings. Give results that hold the program's own output."
        )
    return list(range(output.data_bits))


def _weighted(values: NDArray[np.int64], weights: ArrayLike | None, notes: tuple[str, ...]) -> Outcomes:
    if weights is None:
        return Outcomes(values, np.ones(len(values)), notes)
    weight_array = np.asarray(weights, float)
    seen = weight_array > 0
    return Outcomes(values[seen], weight_array[seen], notes)


def _distinct(bits: Bits) -> tuple[Bits, NDArray[np.intp]]:
    """Equal shots as one row. Beyond 64 bits few are equal, and sorting would cost more than it saves."""
    width = bits.shape[1]
    if width > 64:
        return bits, np.ones(len(bits), np.intp)
    words = np.zeros((len(bits), 8), np.uint8)
    words[:, : -(-width // 8)] = np.packbits(bits, axis=1)
    kinds, counts = np.unique(words.view(np.uint64), return_counts=True)
    return np.unpackbits(kinds.view(np.uint8).reshape(-1, 8), axis=1, count=width), counts
