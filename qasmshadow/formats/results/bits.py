"""What all forms of results share: bits to outcomes, and the checks that they belong to the program."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Output, program_id_in
from qasmshadow.support.errors import InputError

Bits = NDArray[np.uint8]


def bit_rows(strings: Sequence[str], widths: Sequence[int], place: str) -> Bits:
    """One row for each string of 0s and 1s. All must have one and the same of the accepted widths."""
    if not strings:
        raise no_shots(place)
    for string in strings:
        if string.strip("01") or not string:
            raise InputError(f"{place}: {_shortened(string)} is not a bit string. Use only 0 and 1.")
        if len(string) not in widths:
            raise InputError(
                f"{place}: the shot {_shortened(string)} has {len(string)} bits, and this program gives "
                f"{widths[0]}. Give the results of this program, with every bit."
            )
        widths = [len(string)]
    return np.frombuffer("".join(strings).encode(), np.uint8).reshape(len(strings), -1) & np.uint8(1)


def outcomes_of(
    bits: Bits, weights: Sequence[float], output: Output, notes: tuple[str, ...] = ()
) -> Outcomes:
    """`bits` has one row for each weight, and bit 0 first."""
    columns = []
    for field in output.fields:
        own = bits[:, field.start : field.start + field.size]
        columns.append(own.sum(axis=1, dtype=np.int64) if field.tally else own @ (1 << np.arange(field.size)))
    weight_array = np.array(weights, float)
    seen = weight_array > 0
    return Outcomes(np.stack(columns, axis=1)[seen], weight_array[seen], notes)


def require_same_program(text: str, output: Output, place: str) -> None:
    """Refuse text that names another program than the manifest's. Text that names none passes."""
    found = program_id_in(text)
    if found not in (None, output.program_id):
        raise InputError(
            f"{place}: this belongs to the program {found}, and the manifest to {output.program_id}. "
            "Use the program, manifest and results of one and the same compilation."
        )


def no_shots(place: str) -> InputError:
    return InputError(f"{place}: it holds no shots. Give the results of at least one.")


def _shortened(string: str) -> str:
    return repr(string if len(string) <= 40 else string[:37] + "...")
