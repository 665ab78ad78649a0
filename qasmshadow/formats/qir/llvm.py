"""LLVM's own reading of a QIR file, through pyqir."""

import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass

from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.source import Source

# pyqir parses about 3 MB of text a second. Bitcode is quicker, has no other reader, and is always loaded.
MAX_TEXT_BYTES = 12 * 10**6

_DISASSEMBLE = """
import sys, pyqir
module = pyqir.Module.from_bitcode(pyqir.Context(), sys.stdin.buffer.read(), "file")
if complaint := module.verify():
    sys.exit(complaint.splitlines()[0])
sys.stdout.buffer.write(str(module).encode())
"""


@dataclass(frozen=True)
class Loaded:
    """Neither is set if the file is too large to try."""

    # Set if the module verifies.
    disassemble: Callable[[], str] | None = None
    fault: Fault | None = None


def load(source: Source) -> Loaded:
    try:
        if source.is_bitcode:
            return _bitcode(source)
        return _text(source) if source.size <= MAX_TEXT_BYTES else Loaded()
    except Fault as fault:
        return Loaded(fault=fault)


def _text(source: Source) -> Loaded:
    import pyqir

    try:
        module = pyqir.Module.from_ir(pyqir.Context(), source.text(), "file")
    except ValueError as error:
        found = re.match(r"file:(\d+):\d+: (?:error: )?(.*)", str(error))
        reason, line = (found[2], int(found[1])) if found else (_brief(str(error)), None)
        raise Fault(f"pyqir cannot parse it ({reason}).", line) from None
    if complaint := module.verify():
        raise Fault(f"pyqir does not verify it ({_brief(complaint)}).")
    return Loaded(module.__str__)


def _bitcode(source: Source) -> Loaded:
    # Some damage makes LLVM abort, so it gets a process of its own.
    with source.path.open("rb") as stream:
        child = subprocess.run([sys.executable, "-P", "-c", _DISASSEMBLE], stdin=stream, capture_output=True)
    if child.returncode:
        said = child.stderr.decode(errors="replace").splitlines() if child.returncode > 0 else []
        reason = _brief(said[-1].removeprefix("ValueError: ")) if said else "LLVM aborts"
        raise Fault(f"pyqir refuses these {source.size:,} bytes of bitcode ({reason}).")
    return Loaded(child.stdout.decode)


def _brief(message: str) -> str:
    return " ".join(line.strip() for line in message.splitlines()[:2])[:200]
