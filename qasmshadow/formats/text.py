"""Text with holes for indices, and its expansion in constant memory.

Printers describe a file as `Text`, whose size follows the IR's. Only `stream` writes repeats out.
It renders a repeat's body once and then fills the holes, so the cost is that of copying bytes.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from qasmshadow.ir.index import Affine, Index, bind

CHUNK_BYTES = 1 << 20


@dataclass(frozen=True, slots=True)
class Unrolled:
    """`body`, written once for each value of the counter."""

    counter: str
    count: int
    body: Text


Piece = str | Index | Unrolled
Text = Sequence[Piece]


def joined(separator: str, items: Sequence[Text]) -> list[Piece]:
    """As `str.join` does."""
    return [piece for item in items for piece in (separator, *item)][1:]


def size_bound(text: Text, largest: Mapping[str, int] | None = None) -> int:
    """The bytes that `stream` gives, a little over: every hole counts at its widest."""
    largest = largest or {}
    total = 0
    for piece in text:
        if isinstance(piece, Unrolled):
            total += piece.count * size_bound(piece.body, {**largest, piece.counter: piece.count - 1})
        else:
            total += len(piece.encode() if isinstance(piece, str) else str(bind(piece, largest)))
    return total


def stream(text: Text, values: Mapping[str, int] | None = None) -> Iterator[bytes]:
    """The text in chunks, with its repeats written out."""
    values = values or {}
    pending: list[str] = []
    for piece in text:
        if isinstance(piece, Unrolled):
            yield "".join(pending).encode()
            pending.clear()
            yield from _rounds(piece, values)
        else:
            pending.append(piece if isinstance(piece, str) else str(bind(piece, values)))
    yield "".join(pending).encode()


def _rounds(loop: Unrolled, values: Mapping[str, int]) -> Iterator[bytes]:
    round_bytes = size_bound(loop.body, {**values, loop.counter: loop.count - 1})
    if round_bytes > CHUNK_BYTES:
        for value in range(loop.count):
            yield from stream(loop.body, {**values, loop.counter: value})
        return

    template = _Template(loop.body, values)
    rounds_a_chunk = CHUNK_BYTES // max(round_bytes, 1)
    for start in range(0, loop.count, rounds_a_chunk):
        yield template.fill(start, min(start + rounds_a_chunk, loop.count))


class _Template:
    """One round of a repeat: literal parts, and between them holes that depend on its counter alone."""

    def __init__(self, body: Text, values: Mapping[str, int]) -> None:
        literals: list[list[str]] = [[]]
        holes: list[Affine] = []
        for piece in _flattened(body, values):
            if isinstance(piece, Affine):
                holes.append(piece)
                literals.append([])
            else:
                literals[-1].append(str(piece))
        parts = ["".join(literal) for literal in literals]
        self._parts = [part.encode() for part in parts]
        self._holes = {hole: number for number, hole in enumerate(dict.fromkeys(holes))}
        fields = [*(f"{{{self._holes[hole]}}}" for hole in holes), ""]
        self._format = "".join(
            part.replace("{", "{{").replace("}", "}}") + field
            for part, field in zip(parts, fields, strict=True)
        )

    def fill(self, start: int, stop: int) -> bytes:
        columns = []
        for hole in self._holes:
            ((_, stride),) = hole.strides
            columns.append(range(hole.offset + start * stride, hole.offset + stop * stride, stride))
        if not columns:
            return self._parts[0] * (stop - start)
        if len(columns) == 1:
            return b"".join([(b"%d" % value).join(self._parts) for value in columns[0]])
        return "".join(map(self._format.format, *columns)).encode()


def _flattened(text: Text, values: Mapping[str, int]) -> Iterator[str | Index]:
    for piece in text:
        if isinstance(piece, Unrolled):
            for value in range(piece.count):
                yield from _flattened(piece.body, {**values, piece.counter: value})
        else:
            yield piece if isinstance(piece, str) else bind(piece, values)
