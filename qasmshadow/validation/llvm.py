"""LLVM's own reading of a QIR file, through pyqir."""

import re
from dataclasses import dataclass
from typing import Any

from qasmshadow.spec.circuits.syntax import Fault
from qasmshadow.validation.source import Source

# pyqir parses about 3 MB of text a second. Bitcode is quicker, has no other reader, and is always loaded.
MAX_TEXT_BYTES = 12 * 10**6


@dataclass(frozen=True)
class Loaded:
    """Neither is set if the file is too large to try."""

    module: Any = None
    fault: Fault | None = None


def load(source: Source) -> Loaded:
    if source.size > MAX_TEXT_BYTES and not source.is_bitcode:
        return Loaded()
    import pyqir

    try:
        if source.is_bitcode:
            module = pyqir.Module.from_bitcode(pyqir.Context(), source.path.read_bytes(), "file")
        else:
            module = pyqir.Module.from_ir(pyqir.Context(), source.text(), "file")
    except Fault as fault:
        return Loaded(fault=fault)
    except ValueError as error:
        found = re.match(r"file:(\d+):\d+: (?:error: )?(.*)", str(error))
        if found:
            return Loaded(fault=Fault(f"pyqir cannot parse it ({found[2]}).", int(found[1])))
        return Loaded(fault=Fault(f"pyqir cannot read its {source.size:,} bytes ({_first_lines(error)})."))
    if complaint := module.verify():
        return Loaded(fault=Fault(f"pyqir does not verify it ({_first_lines(complaint)})."))
    return Loaded(module)


def _first_lines(message: object) -> str:
    return " ".join(line.strip() for line in str(message).splitlines()[:2])[:200]
