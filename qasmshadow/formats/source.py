"""The file under test, as numbered lines or as a whole."""

import contextlib
import io
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import TextIO

from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.support.errors import InputError
from qasmshadow.support.progress import progress

HEAD_BYTES = 1 << 16
_BATCH_BYTES = 1 << 20
_BITCODE_MARKS = (b"BC\xc0\xde", b"\xde\xc0\x17\x0b")


class Unreadable(Fault):
    """Text that our reader does not understand, though it may be valid."""


@dataclass(frozen=True)
class Source:
    path: Path
    size: int
    head: bytes
    # LLVM's rendering of the module, which is then read in place of the file.
    disassembly: str | None = None

    @classmethod
    def open(cls, path: Path) -> "Source":
        if not path.is_file():
            found = "this is not a file" if path.exists() else "no such file"
            raise InputError(f"{path}: {found}. Name a program that `compile` wrote.")
        try:
            with path.open("rb") as stream:
                return cls(path, path.stat().st_size, stream.read(HEAD_BYTES))
        except OSError as error:
            raise InputError(f"{path}: cannot read it ({error.strerror}).") from None

    @property
    def is_bitcode(self) -> bool:
        return self.head.startswith(_BITCODE_MARKS)

    def text(self) -> str:
        """As other people's tools would get it, so with any byte-order mark."""
        content = self.path.read_bytes()
        try:
            return content.decode()
        except UnicodeDecodeError as error:
            line = content.count(b"\n", 0, error.start) + 1
            raise Fault(f"the byte 0x{content[error.start]:02x} is not UTF-8 text.", line) from None

    @contextlib.contextmanager
    def lines(self) -> Iterator[Iterator[tuple[int, str]]]:
        size = self.size if self.disassembly is None else len(self.disassembly)
        with self._stream() as stream, progress("Reading", size) as advance:

            def batch() -> list[str]:
                lines = stream.readlines(_BATCH_BYTES)
                advance(sum(map(len, lines)))
                return lines

            yield enumerate(chain.from_iterable(iter(batch, [])), 1)

    def _stream(self) -> TextIO:
        if self.disassembly is not None:
            return io.StringIO(self.disassembly)
        return self.path.open(encoding="utf-8-sig", errors="replace")
