"""OpenQASM text as a stream of tokens."""

import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.support.limits import MAX_NESTING
from qasmshadow.support.text import excerpt

T = TypeVar("T")

_TOKEN = re.compile(
    r"""
    (?P<skipped> //[^\n]* | /\*.*?\*/ | \n\s* )
    | (?P<pragma> (?:\#\s*pragma\b|pragma[ ]+[^\W\d]\w*+(?![\[;,]))[^\n]* )
    | (?P<name> [^\W\d]\w* | \$[0-9]+ )
    | (?P<number> 0[xXoObB][0-9a-fA-F_]+ | (?:[0-9][0-9_]*\.?[0-9_]*|\.[0-9][0-9_]*)(?:[eE][-+]?[0-9]+)? )
    | (?P<string> "[^"\n]*" | '[^'\n]*' )
    | (?P<sign> -> | \+\+ | && | \|\| | /\* | (?:\*\*|<<|>>|[-+*/%&|^<>=!])=? | \S )
    """,
    re.VERBOSE | re.DOTALL,
)


class Tokens:
    """A cursor on the current token: its `kind`, `text`, `line` and `position`. The last is empty."""

    def __init__(self, source: str) -> None:
        self._matches: Iterator[re.Match[str]] = _TOKEN.finditer(source)
        self._depth = 0
        self.kind = self.text = ""
        self.line = self._previous_line = 1
        self.position = self._previous_end = 0
        self.take()

    def take(self) -> str:
        taken, self._previous_line = self.text, self.line
        self._previous_end = self.position + len(taken)
        for match in self._matches:
            if match.lastgroup != "skipped":
                self.kind, self.text, self.position = match.lastgroup or "", match[0], match.start()
                if self.text == "/*":
                    raise self.fault("this comment never ends. Close it with */.")
                return taken
            self.line += match[0].count("\n")
        self.kind, self.text, self.position = "", "", self._previous_end
        return taken

    def accept(self, text: str) -> bool:
        if self.text != text:
            return False
        self.take()
        return True

    def expect(self, text: str) -> None:
        if not self.accept(text):
            # What is missing belongs after the token before, which may be lines away.
            raise self.unexpected(repr(text), self._previous_line)

    def name(self) -> str:
        if self.kind != "name":
            raise self.unexpected("a name")
        return self.take()

    def unexpected(self, wanted: str, line: int | None = None) -> Fault:
        if not self.kind:
            return Fault(
                f"syntax error: expected {wanted}, but the text ends.",
                self._previous_line,
                self._previous_end,
            )
        later = f" on line {self.line}" if line and line != self.line else ""
        reason = f"syntax error: expected {wanted}, found {excerpt(self.text)}{later}."
        return Fault(reason, line, self._previous_end) if later else self.fault(reason)

    def fault(self, reason: str) -> Fault:
        """A fault at the current token."""
        return Fault(reason, self.line, self.position)

    def separated(self, read: Callable[[], T], end: str) -> list[T]:
        """Items with commas between them, and then `end`."""
        items = []
        while self.text != end:
            items.append(read())
            if not self.accept(","):
                break
        self.expect(end)
        return items

    def nested(self, read: Callable[[], T]) -> T:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self.fault(f"brackets and blocks are nested deeper than the limit of {MAX_NESTING}.")
        result = read()
        self._depth -= 1
        return result
