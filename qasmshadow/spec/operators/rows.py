"""Cutting an operator's file into rows, and a row into cells."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from qasmshadow.spec.operators.grammar import PLAIN_SIGNS
from qasmshadow.spec.operators.labels import DENSE, NUMBERED
from qasmshadow.spec.operators.terms import MAY_BELONG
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


class Row(NamedTuple):
    """A line without its comment, or several lines that hold one expression."""

    text: str
    line: int
    file: str

    @property
    def place(self) -> str:
        """What messages call the row."""
        return f"{self.file}, line {self.line}"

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

    def cells(self, delimiter: str | None) -> list[str]:
        """Without a delimiter, spaces part the cells, but not the factors of a label."""
        if delimiter is None:
            return self.spaced_cells() or re.split(
                r"\s{2,}" if "  " in self.text.strip() else r"\s", self.text.strip()
            )
        try:
            pieces = next(csv.reader([self.text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            return [self.text]
        cells: list[str] = []
        for piece in pieces:
            if cells and len(cells[-1]) < 10_000 and _depth(cells[-1]) > 0:
                cells[-1] += delimiter + piece
            else:
                cells.append(piece)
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


def _lines(text: str, file: str, notes: list[str]) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        if line.lstrip().startswith(("%", "!")):
            comment = line
        else:
            comment = found[1] if ("#" in line or "//" in line) and (found := _COMMENT.match(line)) else ""
        if MAY_BELONG.search(comment) and re.search(r"[0-9]\.[0-9]", comment):
            notes.append(f"{file}, line {number}: {excerpt(comment)} is a comment, and is not in the sum.")
        line = line[: len(line) - len(comment)].rstrip(" ")
        if line.strip() and not _RULE.fullmatch(line):
            yield number, line


def _depth(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))
