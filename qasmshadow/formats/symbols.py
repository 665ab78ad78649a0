"""The names, numbers and comments that every printer writes in the same way."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from qasmshadow.ir.angles import OpenAngle
from qasmshadow.ir.nodes import Block
from qasmshadow.support.printable import one_line

# Qiskit silently replaces a defined gate whose name it knows.
PREFIX = "qs_"
LONGEST_COMMENT = 200
# What an input may not be called: the words of OpenQASM, the gates of any target, and our own variables.
_TAKEN = re.compile(
    r"OPENQASM|include|defcalgrammar|def|cal|defcal|gate|extern|box|let|break|continue|if|else|end|return|for"
    r"|while|in|switch|case|default|pragma|input|output|const|readonly|mutable|qreg|qubit|creg|bool|bit|int"
    r"|uint|float|angle|complex|array|void|duration|stretch|gphase|inv|pow|ctrl|negctrl|durationof|delay"
    r"|reset|measure|barrier|true|false|im|dt|ns|us|ms|pi|π|tau|τ|euler|ℇ|sizeof|real|imag|mod|popcount"
    r"|rot[lr]|(arc)?(sin|cos|tan)|exp|log|sqrt|floor|ceiling|U|CX|id|u[123]?|c?c?[xyzhp]|[st](dg|i)?|sx|vi?"
    r"|c?r[xyz]|r?(xx|yy|zz)|c?swap|cu|c?phase(shift)?|c?cnot|ecr|prx|gpi2?|cc_prx|measure_ff"
    r"|[qcik]|batch|step|[ap][0-9]+|copy|copies|records|pointer[0-9]*|total|spares?|ancillas?|flags|others|carr(y|ies)"
    r"|qs_.*"
)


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


def input_names(parameters: Sequence[str]) -> dict[str, str]:
    """What a program's text calls each parameter: its own name, where OpenQASM allows that.

    >>> input_names(["theta", "w[0]", "t"])
    {'theta': 'theta', 'w[0]': '_w_0_', 't': '_t'}
    """
    names = {name: name for name in parameters}
    used = set(parameters)
    for name in parameters:
        plain = "".join(letter if _suits_a_name(letter) else "_" for letter in name)
        if plain == name and name[:1] not in "0123456789" and not _TAKEN.fullmatch(name):
            continue
        while names[name] in used:
            plain = names[name] = f"_{plain}"
        used.add(names[name])
    return names


def _suits_a_name(letter: str) -> bool:
    return letter in "_0123456789" or unicodedata.category(letter) in ("Lu", "Ll")


def angle_text(angle: float, names: Mapping[str, str]) -> str:
    """A literal, or an open angle as an expression in the inputs of these names.

    >>> angle_text(0.5 - 2 * OpenAngle.of("w[0]"), {"w[0]": "_w_0_"})
    '-2.0*_w_0_ + 0.5'
    """
    if not isinstance(angle, OpenAngle):
        return float_literal(angle)
    terms = []
    for name, coefficient in angle.terms:
        terms.append(names[name] if coefficient == 1 else f"{float_literal(coefficient)}*{names[name]}")
    if angle.constant or not terms:
        terms.append(float_literal(angle.constant))
    return " + ".join(terms).replace("+ -", "- ")


def float_literal(value: float) -> str:
    """Every digit, and always a decimal point: LLVM and OpenQASM 2 refuse `1e-07`."""
    mantissa, e, exponent = repr(float(value)).partition("e")
    return f"{mantissa if '.' in mantissa else mantissa + '.0'}{e}{exponent}"


def comment(marker: str, text: str) -> str:
    """One comment line that no reader can take for anything else, even one that strips /* */ first."""
    safe = one_line(text, ascii_only=True).replace("*/", "* /").replace("/*", "/ *")
    if len(safe) > LONGEST_COMMENT:
        safe = safe[: LONGEST_COMMENT - 3] + "..."
    return f"{marker} {safe}\n"
