"""The little Markdown that the data sheet needs."""

import re
from collections.abc import Iterable, Sequence

from qasmshadow.support.printable import one_line


def literal(text: str) -> str:
    """Users' text, with nothing left in it that Markdown or HTML would act on."""
    return re.sub(r"([\\`*_\[\]<>|&#!~$@]|:(?! ))", r"\\\1", one_line(text))


def table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [columns, ["---"] * len(columns), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def fenced(lines: Iterable[str], language: str = "text") -> str:
    return "\n".join([f"```{language}", *lines, "```"])


def span(first: int, size: int) -> str:
    return str(first) if size == 1 else f"{first} to {first + size - 1}"
