"""Showing where in a text a fault lies: the line, with a caret under the place."""

import unicodedata

from qasmshadow.support.printable import one_line

# Characters shown on each side of the caret. Some files are one line of many megabytes.
_REACH = 50


def caret(line: str, column: int | None = None) -> str:
    """Two indented lines to append to a message. Columns count from 0; None is the line's first word.

    >>> print("unknown gate." + caret("h q[0]; hh q[1];", 8))
    unknown gate.
        h q[0]; hh q[1];
                ^
    """
    line = line.rstrip()
    indent = len(line) - len(line.lstrip())
    column = indent if column is None else min(max(column, indent), len(line))
    start, end = max(indent, column - _REACH), column + _REACH
    before = "…" * (start > indent) + _shown(line[start:column])
    after = _shown(line[column:end]) + "…" * (end < len(line))
    return f"\n    {before}{after}\n    {' ' * sum(map(_cells, before))}^"


def caret_at(text: str, position: int) -> str:
    """`caret` for a position in a whole text."""
    start, end = text.rfind("\n", 0, position) + 1, text.find("\n", position)
    return caret(text[start : end if end >= 0 else None], position - start)


def line_at(text: str, position: int) -> int:
    """The number, from 1, of the line that holds a position."""
    return text.count("\n", 0, position) + 1


def _shown(text: str) -> str:
    return one_line(text.replace("\t", " "))


def _cells(character: str) -> int:
    """How many columns of a terminal a character fills."""
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1
