"""The names, numbers and comments that every printer writes in the same way."""

from collections import Counter
from collections.abc import Iterable

from qasmshadow.ir.nodes import Block
from qasmshadow.support.printable import one_line

# Qiskit silently replaces a defined gate whose name it knows.
PREFIX = "qs_"
LONGEST_COMMENT = 200


def block_names(blocks: Iterable[Block]) -> dict[Block, str]:
    """A unique name for each block. Blocks that share a name are lettered in order of appearance."""
    blocks = list(blocks)
    wanted = Counter(block.name for block in blocks)
    given: Counter[str] = Counter()
    names = {}
    for block in blocks:
        suffix = f"_{_letters(given[block.name])}" if wanted[block.name] > 1 else ""
        given[block.name] += 1
        names[block] = PREFIX + block.name + suffix
    return names


def _letters(number: int) -> str:
    rest, last = divmod(number, 26)
    return (_letters(rest - 1) if rest else "") + chr(ord("a") + last)


def float_literal(value: float) -> str:
    """Every digit, and always a decimal point: LLVM and OpenQASM 2 refuse `1e-07`."""
    mantissa, e, exponent = repr(value).partition("e")
    return f"{mantissa if '.' in mantissa else mantissa + '.0'}{e}{exponent}"


def comment(marker: str, text: str) -> str:
    """One comment line that no reader can take for anything else, even one that strips /* */ first."""
    safe = one_line(text, ascii_only=True).replace("*/", "* /").replace("/*", "/ *")
    if len(safe) > LONGEST_COMMENT:
        safe = safe[: LONGEST_COMMENT - 3] + "..."
    return f"{marker} {safe}\n"
