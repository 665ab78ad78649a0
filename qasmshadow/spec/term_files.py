"""Weighted Pauli sums in files: JSON, OpenFermion text, CSV, or one Pauli a line."""

import csv
import re
from collections.abc import Iterator

from qasmshadow.spec.arrays import read_number
from qasmshadow.spec.labels import is_label
from qasmshadow.spec.terms import LABEL_WORDS, WEIGHT_WORDS, Term, json_file_terms, require_term_count
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_TERMS
from qasmshadow.support.numbers import number_in
from qasmshadow.support.text import excerpt, parse_json

_DELIMITERS = ";\t|,:"
_MAX_HEADINGS = 10
_JSON_START = re.compile(r'\s*(\{|\[\s*["\[{]|\[\s*\]\s*$)')
_ROW = re.compile(r"[^\n]*\n?")


def file_terms(text: str, key: str | None, place: str, notes: list[str]) -> list[Term]:
    if key is not None or _JSON_START.match(text):
        return json_file_terms(parse_json(text, place), key, place)
    rows: list[tuple[str, str | None, str]] = []
    headings: list[str] = []
    for where, line in _lines(text, place):
        if halves := _split(line, indexed=any(heading[0] in _DELIMITERS for heading in headings)):
            _refuse_accountants_minus(line, halves[1], where)
            rows.append((*halves, where))
        elif rows or _ends_the_headings(headings) or _resembles_term(line):
            raise InputError(
                f"{where}: {excerpt(line)} is not a term. Write only a Pauli label and its weight, "
                'as in "X0 Z2, 0.5" or "0.5 [X0 Z2]".'
            )
        else:
            headings.append(line)
            if not _is_known_heading(line):
                notes.append(f"{where}: {excerpt(line)} was skipped as a title.")
        if len(rows) > MAX_TERMS:
            break
    require_term_count(len(rows), place)
    has_points = any("." in (weight or "") for _, weight, _ in rows)
    return [
        Term(label, None if weight is None else _weight(weight, has_points, where), where)
        for label, weight, where in rows
    ]


def _lines(text: str, place: str) -> Iterator[tuple[str, str]]:
    for number, row in enumerate(_ROW.finditer(text), 1):
        line = row[0].partition("#")[0].partition("//")[0].strip()
        if line.strip(_DELIMITERS + ' "'):
            yield f"{place}, line {number}", line


def _split(line: str, *, indexed: bool) -> tuple[str, str | None] | None:
    """A line's label and weight, in either order. `indexed` tables start with a column of row numbers."""
    # OpenFermion joins its lines with a plus sign.
    line = line.removesuffix("+").strip()
    if is_label(line):
        return line, None
    for cells in _divisions(line, indexed):
        if len(cells) == 1 and is_label(cells[0]):
            return cells[0], None
        for label, weight in (cells, cells[::-1]) if len(cells) == 2 else ():
            if is_label(label) and number_in(weight.replace(",", ".")) is not None:
                return label, weight
    return None


def _divisions(line: str, indexed: bool) -> Iterator[list[str]]:
    for delimiter in _DELIMITERS:
        if delimiter in line or '"' in line:
            try:
                cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            except csv.Error:
                continue
            filled = [cell.strip().strip("'") for cell in cells if cell.strip()]
            yield filled[1:] if indexed and len(filled) == 3 and filled[0].isdigit() else filled
    if label_start := re.search(r"[\s*][\[IXYZixyz]|(?<=[\d)])\[", line):
        yield [line[: label_start.start()].rstrip(" *"), line[label_start.start() :].lstrip(" *")]
    yield line.rsplit(maxsplit=1)


def _weight(text: str, has_points: bool, place: str) -> complex:
    if "," in text and has_points:
        raise InputError(
            f"{place}: the comma in {excerpt(text)} is ambiguous, because the file also has decimal points. "
            "Use one decimal sign, and no separator for thousands."
        )
    return read_number(text.replace(",", "."), place)


def _refuse_accountants_minus(line: str, weight: str | None, place: str) -> None:
    """Spreadsheets can write −0.5 as (0.5). Outside tables, brackets are only brackets."""
    if re.fullmatch(r"\([\d.,]+\)", weight or "") and any(delimiter in line for delimiter in _DELIMITERS):
        raise InputError(f"{place}: {excerpt(weight)} may or may not be negative. Write it with its sign.")


def _ends_the_headings(headings: list[str]) -> bool:
    """Below the columns' names there are only terms."""
    return len(headings) == _MAX_HEADINGS or any(
        len(_words(heading)) > 1 and _is_known_heading(heading) for heading in headings
    )


def _words(line: str) -> list[str]:
    return re.findall(r"""[^\s;|,:"'*]+""", line)


def _resembles_term(line: str) -> bool:
    """A first term with a slip in it must not be dropped as a title."""
    words = _words(line)
    numbers = [word for word in words if number_in(word) is not None]
    paulis = [word for word in words if 2 * sum(map(word.upper().count, "IXYZ0123456789[]")) > len(word)]
    prose = [word for word in words if word not in numbers and word not in paulis]
    has_label = any(is_label(word.strip("[]")) for word in words)
    return len(prose) < 2 and (not prose or has_label or any("." in number for number in numbers))


def _is_known_heading(line: str) -> bool:
    known = LABEL_WORDS | WEIGHT_WORDS | {"qubitoperator", "sep="}
    return all(word.lower() in known for word in _words(line))
