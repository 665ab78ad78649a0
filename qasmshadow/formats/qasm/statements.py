"""Cutting OpenQASM into its top-level statements, a line at a time, so that no file is held whole."""

import re
from collections.abc import Iterator

from qasmshadow.formats.qasm.syntax import Fault

_MARK = re.compile(r'//|/\*|"[^"\n]*"|[;{}]')
_ENDS_WITH_BLOCK = re.compile(r"\s*(?:(?:gate|for|def|if|while|box)\b|\{)")


class Splitter:
    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._first_line = self._depth = 0
        self._comment_line: int | None = None

    @property
    def idle(self) -> bool:
        return not self._pieces and self._comment_line is None

    def feed(self, number: int, line: str) -> Iterator[tuple[int, str]]:
        """The statements that end on this line, without comments, each with the line on which it starts."""
        position = 0
        while True:
            if self._comment_line is not None:
                position = line.find("*/", position) + 2
                if position < 2:
                    self._add(number, "\n")
                    return
                self._comment_line = None
            mark = _MARK.search(line, position)
            if mark is None or mark[0] == "//":
                self._add(number, line[position : mark.start()] + "\n" if mark else line[position:])
                return
            if mark[0] == "/*":
                self._add(number, line[position : mark.start()] + " ")
                self._comment_line = number
            else:
                self._add(number, line[position : mark.end()])
                self._depth += (mark[0] == "{") - (mark[0] == "}")
                closes = mark[0] == ";" or (mark[0] == "}" and _ENDS_WITH_BLOCK.match(self._pieces[0]))
                if self._depth < 0 or (closes and not self._depth):
                    yield self._take()
            position = mark.end()

    def rest(self) -> Iterator[tuple[int, str]]:
        """What the end of the file has cut short."""
        if self._comment_line is not None:
            raise Fault("this comment never ends.", self._comment_line)
        if self._pieces:
            yield self._take()

    def _add(self, number: int, text: str) -> None:
        if not self._pieces:
            if not text.strip():
                return
            self._first_line = number
        self._pieces.append(text)

    def _take(self) -> tuple[int, str]:
        text = "".join(self._pieces)
        self._pieces, self._depth = [], 0
        return self._first_line, text
