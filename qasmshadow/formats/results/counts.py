"""Results as an object of bit string to count."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Output
from qasmshadow.formats.results.bits import bit_rows, no_shots, outcomes_of
from qasmshadow.support.errors import InputError, unknown_name

FIRST_BITS = ("left", "right")
# Above this, a float no longer counts shots one by one.
MAX_COUNT = 2**53


def count_outcomes(counts: Mapping[str, Any], output: Output, first_bit: str | None, place: str) -> Outcomes:
    if output.records == "counts":
        raise InputError(
            f"{place}: these are bit strings, and this program records integers. Give its QIR output log."
        )
    # Qiskit puts spaces between registers.
    bits = bit_rows([str(key).replace(" ", "") for key in counts], [output.bits, output.data_bits], place)
    for key, count in counts.items():
        whole = isinstance(count, Real) and not isinstance(count, bool) and count % 1 == 0
        if not whole or not 0 <= count <= MAX_COUNT:
            raise InputError(
                f"{place}: the count of {str(key)[:40]!r} is {count!r:.40}. Counts are whole numbers of "
                "shots from 0 up; probabilities do not say how many shots there were."
            )
    if not any(counts.values()):
        raise no_shots(place)
    if first_bit is None:
        raise InputError(
            f"{place}: bit strings do not say at which end bit 0 stands. Pass --first-bit right for Qiskit's "
            "counts, or --first-bit left for Braket's and most others."
        )
    if first_bit not in FIRST_BITS:
        raise unknown_name("place for the first bit", first_bit, FIRST_BITS)
    return outcomes_of(bits[:, ::-1] if first_bit == "right" else bits, list(counts.values()), output)
