"""Weights written as text. A number that can be read two ways is refused."""

import re
from collections.abc import Sequence

from qasmshadow.spec.arrays import read_number
from qasmshadow.support.errors import InputError
from qasmshadow.support.numbers import MINUS_SIGNS, number_in
from qasmshadow.support.text import excerpt

_LEAD = r"[-+]?[1-9][0-9]{0,2}"
_EXPONENT = r"(?:[eEdD][-+]?[0-9]+)?"
# One separator before three digits is either kind.
_EITHER = re.compile(rf"{_LEAD}([.,])[0-9]{{3}}")
_GROUPED = re.compile(
    rf"{_LEAD}([., '’\u00a0\u2009\u202f])[0-9]{{3}}(?:\1[0-9]{{3}})*(?:(?!\1)([.,])[0-9]+)?"
)
_DECIMAL = re.compile(rf"[-+]?[0-9]*([.,])[0-9]+{_EXPONENT}")
_PAIR = re.compile(r"([-+]?)[(\[]([^,]+),([^,]+)[)\]]")
# One division, so that a date is none.
_FRACTION = re.compile(r"([-+]?[0-9.]+) ?/ ?([0-9.]+)")
_WRAPPED = re.compile(r"(?:np|numpy)\.(?:float|complex|int)[0-9]+\((.*)\)")


def is_weight(text: str) -> bool:
    """Whether a text is one number, in any of the ways of writing it."""
    return _value(_plain(text)) is not None


def read_weights(cells: Sequence[tuple[str, str]], *, is_semicolon_table: bool = False) -> list[complex]:
    """A column of texts with their places. The column as a whole may settle what one comma means.

    >>> read_weights([("-1,250.25", "a"), ("2,500", "b")]), read_weights([("0,5", "a"), ("2,500", "b")])
    ([(-1250.25+0j), (2500+0j)], [(0.5+0j), (2.5+0j)])
    """
    texts = [_plain(text) for text, _ in cells]
    sure = [text for text in texts if not _EITHER.fullmatch(text)]
    grouped = [match for text in sure if (match := _GROUPED.fullmatch(text))]
    thousands = {match[1] for match in grouped}
    decimal = {match[2] for match in grouped if match[2]}
    decimal |= {match[1] for text in sure if (match := _DECIMAL.fullmatch(text))}
    # Spreadsheets that part cells by semicolons write 1250 as 1.250.
    doubts_points = is_semicolon_table and not decimal and any(text.lstrip("+-").isdigit() for text in sure)
    weights = []
    for text, (written, place) in zip(texts, cells, strict=True):
        if either := _EITHER.fullmatch(text):
            sign = either[1]
            is_decimal = decimal == {sign} or (sign == "." and "," not in decimal and not doubts_points)
            if is_decimal == (sign in thousands) or decimal == {".", ","}:
                raise InputError(
                    f"{place}: the {'comma' if sign == ',' else 'point'} in {excerpt(written)} is ambiguous: "
                    f"it may part thousands or be a decimal sign. Write {text.replace(sign, '')} or "
                    f"{text.replace(sign, '.')}0."
                )
            text = text.replace(sign, "." if is_decimal else "")
        number = _value(text)
        if number is None or not abs(number.real) + abs(number.imag) < 1e99:
            # It words the refusal.
            number = read_number(written, place)
        weights.append(number)
    return weights


def _plain(text: str) -> str:
    text = text.strip().translate(MINUS_SIGNS)
    return wrapped[1] if (wrapped := _WRAPPED.fullmatch(text)) else text


def _value(text: str) -> complex | None:
    if (number := number_in(text)) is not None:
        return number
    if grouped := _GROUPED.fullmatch(text):
        return number_in(text.replace(grouped[1], "").replace(",", "."))
    if parts := _PAIR.fullmatch(text):
        real, imaginary = number_in(parts[2]), number_in(parts[3])
        if real is not None and imaginary is not None:
            return (real + 1j * imaginary) * (-1 if parts[1] == "-" else 1)
    if parts := _FRACTION.fullmatch(text):
        above, below = number_in(parts[1]), number_in(parts[2])
        return above / below if above is not None and below else None
    return None if "." in text else number_in(text.replace(",", "."))
