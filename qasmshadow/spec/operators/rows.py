"""Cutting an operator's file into rows, and a row into cells."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from qasmshadow.spec.operators.grammar import PLAIN_SIGNS
from qasmshadow.spec.operators.labels import DENSE, NUMBERED
from qasmshadow.spec.operators.terms import MAY_BELONG
from qasmshadow.spec.operators.weights import is_weight
from qasmshadow.support.carets import caret
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

DELIMITERS = ";\t|,:"
# A spreadsheet's errors start as a comment does, and a column may be called "#".
_COMMENT = re.compile(
    r"""(?:"[^"]*"|[^#/]|/(?!/)|^#(?=[;,|])|#(?:N/A|[A-Z/0]+[!?]|#{3,}(?=[;,])))*+(.*)""", re.DOTALL
)
# Empty rows, rules, Markdown's fences and pandas' footer.
_RULE = re.compile(rf"""[{DELIMITERS} "]*|[-=+*|: ]*[-=*]{{2}}[-=+*|: ]*|```\w*|(?:Name: .*, )?dtype: \w+""")
# A doubled sign only adorns a title.
_WAITS = re.compile(r"(?<![-*=])[-*@⊗/=\\]$")
_ENCLOSED = re.compile(r'"[^"]*"|\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}|::')
_REAL = r"(?:[0-9][0-9.,]*+|\.[0-9]++)(?:[eEdD][-+]?[0-9]++)?+"
_NUMBER = rf"[-+]?(?:{_REAL}(?:[-+]{_REAL}[ij]|[ij]|/{_REAL})?|\([-+0-9.,eEdDij ]++\)|(?i:nan|inf))"
# Alone on its line, "I 2" is twice the identity.
_LABEL = rf"(?!^[Ii] +[0-9]+$)[-+]?(?:{NUMBERED})|[-+]?{DENSE}|\[ *(?:{NUMBERED}|{DENSE})? *\]"
_SPACED_ROW = re.compile(
    rf"((?:{_NUMBER}(?:\s*+\*\s*+(?![-+0-9.(])|\s++|(?=\[)))*+)({_LABEL})((?:\s++{_NUMBER})*+)"
)
_NUMBERS = re.compile(_NUMBER)
_SPLIT_PAIR = re.compile(r"[(\[][-+0-9.eEdD ]++,[-+0-9.eEdD, ]++[)\]]")
_QUOTED_CELL = re.compile(r"""(?:^|([,;\t|])) *"(?:[^"]|"")*+("?)""")


class Row(NamedTuple):
    """A line without its comment, or several lines that hold one expression."""

    text: str
    line: int
    file: str

    @property
    def place(self) -> str:
        """What messages call the row."""
        return f"{self.file}, line {self.line}"

    def first_line(self) -> "Row":
        """Without the lines that an open bracket or a waiting sign has joined to it."""
        return self._replace(text=self.text.partition("\n")[0])

    def trimmed(self) -> "Row":
        """Without the plus sign that OpenFermion ends a line with, or the semicolon of C++."""
        return self._replace(text=self.text.rstrip().removesuffix("+").rstrip(";, \t"))

    def fault(self, reason: str, cell: str = "") -> InputError:
        """A refusal that shows the row, with a caret under a cell."""
        first = self.text.partition("\n")[0]
        return InputError(
            f"{self.place}: {reason}{caret(first, max(first.rfind(cell), 0) if cell else None)}"
        )

    @property
    def delimiter(self) -> str | None:
        """The first that stands outside quotes and brackets."""
        outside, count = self.text, 1
        for _ in range(8):
            if not count:
                break
            outside, count = _ENCLOSED.subn("", outside)
        if ":" in outside:
            outside = re.sub(r"(?<=[0-9]),(?=[0-9])", "", outside)
        return next((sign for sign in DELIMITERS if sign in outside), None)

    def cells(self, delimiter: str | None, columns: int | None = None) -> list[str]:
        """Without a delimiter, spaces part the cells, but not the factors of a label.

        Brackets hold a cell together, as in (0.5,0), unless the row has no more cells than `columns`.
        """
        if delimiter is None:
            return self.spaced_cells() or re.split(
                r"\s{2,}" if "  " in self.text.strip() else r"\s", self.text.strip()
            )
        try:
            cells = next(csv.reader([self.text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            return [self.text]
        if columns is None or any(cells[columns:]) or _SPLIT_PAIR.search(self.text):
            cells = _joined_in_brackets(cells, delimiter)
        return [re.sub(r"^'(.*)'$", r"\1", cell.strip()).strip() for cell in cells]

    def spaced_cells(self) -> list[str] | None:
        """The cells of a row that has one label, and only numbers around it."""
        match = _SPACED_ROW.fullmatch(self.text.strip().translate(PLAIN_SIGNS))
        return [*_NUMBERS.findall(match[1]), match[2], *_NUMBERS.findall(match[3])] if match else None


def rows_of(text: str, file: str, notes: list[str]) -> Iterator[Row]:
    """Lines are joined while a bracket is open, or a sign at their ends waits for what follows."""
    lines = list(_lines(text, file, notes))
    pending: list[str] = []
    depth = first = 0
    for index, (number, line) in enumerate(lines):
        if not pending:
            first = number
        pending += [""] * (number - first - len(pending)) + [line]
        depth += _depth(line)
        following = lines[index + 1][1].lstrip() if index + 1 < len(lines) else None
        goes_on = following and (_WAITS.search(line.rstrip()[-2:]) or re.match(r"[*@⊗](?!\*)", following))
        if following is None or not (depth > 0 or goes_on):
            yield Row("\n".join(pending), first, file)
            pending, depth = [], 0


def table_rows(text: str, heading: Row, columns: int, notes: list[str]) -> Iterator[Row]:
    """The records under a heading with delimiters. A cell is text: its brackets and signs join no lines."""
    for number, record in _records(text, heading.file):
        if number <= heading.line:
            continue
        whole = Row(record, number, heading.file)
        row = whole._replace(text=_without_comment(whole, notes))
        cells = whole.cells(heading.delimiter, columns)
        if not row.text.strip():
            if len(cells) == columns and any(map(is_weight, cells)):
                notes.append(f"{row.place}: {excerpt(record)} is a comment, and is not in the sum.")
        elif row.text != record and len(row.cells(heading.delimiter, columns)) < columns <= len(cells):
            # What looks like a comment is part of a cell, as in "see #3".
            yield whole
        elif not _RULE.fullmatch(row.text):
            yield row


def _lines(text: str, file: str, notes: list[str]) -> Iterator[tuple[int, str]]:
    for number, record in _records(text, file):
        line = _without_comment(Row(record, number, file), notes)
        if line.strip() and not _RULE.fullmatch(line):
            yield number, line


def _records(text: str, file: str) -> Iterator[tuple[int, str]]:
    """Lines with their numbers. The lines of a quoted cell are one record, with spaces for its breaks."""
    lines = text.split("\n")
    index = 0
    while index < len(lines):
        length = _record_length(lines, index, file) if '"' in lines[index] else 1
        yield index + 1, " ".join(lines[index : index + length])
        index += length


def _record_length(lines: list[str], start: int, file: str) -> int:
    first = lines[start]
    last_cell = [None, *_QUOTED_CELL.finditer(first)][-1]
    if last_cell is None or last_cell[2] or first.lstrip().startswith(("#", "//", "%", "!")):
        return 1
    rest = first[last_cell.start() :]
    for delimiter in last_cell[1] or DELIMITERS:
        following = (lines[index] for index in range(start + 1, len(lines)))
        reader = csv.reader(chain([rest], following), delimiter=delimiter, skipinitialspace=True, strict=True)
        with suppress(csv.Error):
            next(reader)
            return reader.line_num
    raise Row(first, start + 1, file).fault(
        'this quoted cell does not end. Close it, and write a quotation mark within it as "".', '"'
    )


def _without_comment(row: Row, notes: list[str]) -> str:
    line = row.text
    if line.lstrip().startswith(("%", "!")):
        comment = line
    else:
        comment = found[1] if ("#" in line or "//" in line) and (found := _COMMENT.match(line)) else ""
    if MAY_BELONG.search(comment) and re.search(r"[0-9]\.[0-9]", comment):
        notes.append(f"{row.place}: {excerpt(comment)} is a comment, and is not in the sum.")
    return line[: len(line) - len(comment)].rstrip(" ")


def _joined_in_brackets(pieces: list[str], delimiter: str) -> list[str]:
    cells: list[str] = []
    for piece in pieces:
        if cells and len(cells[-1]) < 10_000 and _depth(cells[-1]) > 0:
            cells[-1] += delimiter + piece
        else:
            cells.append(piece)
    return cells


def _depth(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))
