"""Counts as people save them: a table of outcomes and counts, or a dictionary as Python prints it."""

import ast
import csv
import re
from typing import Any

from qasmshadow.formats.output import program_id_in
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

_OUTCOME = re.compile(r"\d[\d ]*|0[xb][\da-fA-F]+")
_OUTCOME_HEADING = re.compile(
    r"(bit ?strings?|outcomes?|states?|bits|keys?|results?|measurements?|measurement outcome)"
    r"(\s*\((?P<remark>.*)\))?"
)
# The first that a column has is read.
_WEIGHT_HEADINGS = (
    re.compile(r"raw counts?"),
    re.compile(r"counts?|shots|occurrences|n"),
    re.compile(r"frequency|frequencies|values?"),
    re.compile(r"probability|probabilities|prob"),
)
_ROW_NUMBER_HEADINGS = ("", "index", "#", "row", "no")
_DELIMITERS = "\t;|:, "
_GROUPED = re.compile(r"[1-9]\d{0,2}([, '’_\u00a0\u202f]\d{3})+")
_NUMBER = re.compile(r"\+?(\d{1,20}([.,]\d*)?|\.\d+)([eE][-+]?\d{1,3})?")
_WRAPPER = re.compile(r"\A\s*(?:Counter|Counts)\((.*)\)\s*\Z", re.DOTALL)
_NUMPY_SCALAR = re.compile(r"np\.\w+\(([^()]*)\)")
# Python's parser takes hundreds of bytes for each one that it reads.
_MAX_PRINTED_BYTES = 2**23

Row = tuple[int, list[str]]


def printed_value(text: str) -> Any:
    """A dictionary or list as `print` writes it, or None.

    >>> printed_value("Counter({'01': np.int64(3)})")
    {'01': 3}
    """
    if len(text) > _MAX_PRINTED_BYTES:
        return None
    try:
        tree = ast.parse(_NUMPY_SCALAR.sub(r"\1", _WRAPPER.sub(r"\1", text)).strip(), mode="eval")
        value = ast.literal_eval(tree)
        for node in ast.walk(tree):
            if isinstance(node, ast.Dict) and len(ast.literal_eval(node)) < len(node.keys):
                return None
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        return None
    return value if isinstance(value, dict | list) else None


def counts_table(text: str, place: str) -> dict[str, Any] | None:
    """The table's counts, beside all else that it says. None if the text is no such table.

    >>> counts_table("bitstring,count\\n01,3\\n10,1\\nTotal,4", "table")
    {'Total': 4, 'counts': {'01': 3, '10': 1}}
    """
    lines = [(number, line.strip(" ")) for number, line in enumerate(text.split("\n"), 1)]
    lines = [(number, line) for number, line in lines if not line.startswith("```")]
    lines = [(number, line) for number, line in lines if line.strip(_DELIMITERS + '"-=')]
    for delimiter in _DELIMITERS:
        rows = _rows(lines[:100], delimiter)
        if any(_is_data(cells) for _, cells in rows):
            return _read(_rows(lines, delimiter), delimiter, place)
    return None


def _rows(lines: list[tuple[int, str]], delimiter: str) -> list[Row]:
    rows = []
    for number, line in lines:
        try:
            cells = next(csv.reader([line.strip("|")], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            cells = [line]
        # A spreadsheet keeps leading zeros behind an apostrophe, or in a formula.
        cells = [cell.strip().removeprefix("=").strip("'\"") for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        rows.append((number, cells))
    return rows


def _is_data(cells: list[str]) -> bool:
    numbers = [cell for cell in cells if _OUTCOME.fullmatch(cell) or _is_number(cell)]
    return len(numbers) >= 2 and not cells[0].startswith("#")


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or _GROUPED.fullmatch(cell))


def _read(rows: list[Row], delimiter: str, place: str) -> dict[str, Any]:
    start = _first_data_row(rows)
    remarks = [cells for _, cells in rows[:start]]
    headings = remarks.pop() if remarks and _is_heading(remarks[-1], rows[start][1]) else None
    outcome, weight, members = _columns(headings, f"{place}, line {rows[start - 1][0]}")
    counts: dict[str, float] = {}
    for number, cells in rows[start:]:
        here = f"{place}, line {number}"
        if cells == headings or not cells:
            continue
        if cells[0].startswith("#") or _is_total(cells):
            remarks.append(cells)
            continue
        if not (
            max(outcome, weight) < len(cells) <= len(headings or "ab") and _OUTCOME.fullmatch(cells[outcome])
        ):
            raise InputError(
                f"{here}: found {excerpt(delimiter.join(cells))}. Each row of a table of counts is a bit "
                "string and its count. For more columns, add a header that names bitstring and count."
            )
        if cells[outcome] in counts:
            raise InputError(
                f"{here}: the outcome {excerpt(cells[outcome], 40)} stands twice. Give each outcome one row, "
                "and each run a file of its own."
            )
        counts[cells[outcome]] = _number(cells[weight], delimiter, here)
    for cells in remarks:
        members |= _remark(cells)
    return members | {"counts": counts}


def _first_data_row(rows: list[Row]) -> int:
    """A first row with a damaged count must not pass for a title."""
    for index, (_, cells) in enumerate(rows):
        if _is_data(cells) or (cells and _OUTCOME.fullmatch(cells[0])):
            return index
        names = [cell.lower().replace("_", " ") for cell in cells]
        names_weights = any(any(map(pattern.fullmatch, names)) for pattern in _WEIGHT_HEADINGS)
        if names_weights and any(map(_OUTCOME_HEADING.fullmatch, names)) and index + 1 < len(rows):
            return index + 1
    raise AssertionError("a table has a row of data")


def _is_heading(cells: list[str], first_row: list[str]) -> bool:
    is_remark = bool(cells) and (cells[0].startswith("# ") or _is_total(cells) or "first_bit" in cells[0])
    return len(cells) >= max(len(first_row), 2) and not is_remark and not any(map(_is_number, cells))


def _is_total(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return len(filled) > 1 and filled[0].lower() in ("total", "sum", "shots") and _is_number(filled[1])


def _columns(headings: list[str] | None, place: str) -> tuple[int, int, dict[str, Any]]:
    """The columns of the outcomes and of their counts, and what else the headings say."""
    if headings is None:
        return 0, 1, {}
    names = [heading.lower().replace("_", " ") for heading in headings]
    outcomes = [column for column, name in enumerate(names) if _OUTCOME_HEADING.fullmatch(name)]
    weights = []
    for pattern in _WEIGHT_HEADINGS:
        weights += [column for column, name in enumerate(names) if pattern.fullmatch(name)]
    if len(names) == 2:
        outcome = outcomes[0] if outcomes else int(weights == [0])
        weight = 1 - outcome
    elif len(outcomes) == 1 and weights:
        outcome, weight = outcomes[0], weights[0]
    else:
        raise InputError(
            f"{place}: the columns are {excerpt(headings)}. Name one of them bitstring, and one count."
        )
    members: dict[str, Any] = {}
    for column, name in enumerate(names):
        if column not in (outcome, weight, *weights) and name not in _ROW_NUMBER_HEADINGS:
            members[headings[column]] = True
    if not weights and not names[weight].isdecimal():
        members[headings[weight]] = True
    # A heading such as "bits (little endian)" or "q2 q1 q0" states an order.
    known = _OUTCOME_HEADING.fullmatch(names[outcome])
    if known and known["remark"]:
        members["order"] = known["remark"]
    elif len(re.findall(r"\d+", names[outcome])) > 1:
        members["order"] = headings[outcome]
    return outcome, weight, members


def _number(cell: str, delimiter: str, place: str) -> float:
    # Where semicolons part the cells, a comma is the decimal sign.
    ambiguous = re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}" if delimiter == ";" else r"[1-9]\d{0,2}\.\d{3}", cell)
    if ambiguous or not _is_number(cell):
        raise InputError(
            f"{place}: the count is {excerpt(cell, 40)}. Write a whole number without separators, such as "
            "2870, or a probability such as 0.25."
        )
    number = float(re.sub(r"\D", "", cell) if _GROUPED.fullmatch(cell) else cell.replace(",", "."))
    return int(number) if number.is_integer() else number


def _remark(cells: list[str]) -> dict[str, Any]:
    """A title, comment or total, as a member beside the counts."""
    text = " ".join(cell for cell in cells if cell).lstrip("# ")
    pair = re.fullmatch(r"(\w+(?: [a-z]+)?)\s*[:= ]\s*(\S+(?: endian)?)", text)
    if pair is None or program_id_in(text):
        return {text: text}
    key, value = pair.groups()
    digits = re.sub(r"[,'_]|\.0$", "", value)
    return {key: int(digits) if digits.isdecimal() and len(digits) < 16 else value}
