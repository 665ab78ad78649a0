"""What may stand above the terms: titles, and the names of a table's columns."""

import re

from qasmshadow.spec.operators.columns import role_of
from qasmshadow.spec.operators.grammar import PLAIN_SIGNS
from qasmshadow.spec.operators.labels import NUMBERED, is_label
from qasmshadow.spec.operators.rows import Row
from qasmshadow.spec.operators.structures import as_label
from qasmshadow.spec.operators.terms import MAY_BELONG
from qasmshadow.spec.operators.weights import is_weight

_NUMBERED_COLUMNS = (["", "0"], ["0", "1"], ["", "0", "1"])
_SIGNS_OF_DATA = re.compile(
    "|".join(
        (
            rf"(?<![a-wA-W])(?=[IXYZ])(?:{NUMBERED})(?! [a-z]{{3}})",
            r"""[IXYZixyz]\(|\w\(['"\[({]|['"][IXYZ]+['"]""",
            # A weight beside a dense label.
            r"[0-9)][\s*;,|]*[IXYZ]+\b(?! [a-z])|[0-9)][\s*]+[IXYZ][0-9]|\b[IXYZ]+[\s;,|:]+[-+(]*[0-9.]",
            r"[(\[{][^)\]}]*[(\[{]|\n",
        )
    )
)


def may_be_data(row: Row) -> bool:
    """A first term with a slip in it must not be dropped as a title."""
    text = row.text.translate(PLAIN_SIGNS)
    cells = row.cells(row.delimiter)
    if _SIGNS_OF_DATA.search(text) or (any(map(as_label, cells)) and any(map(is_weight, cells))):
        return True
    if row.delimiter and len(cells) == 2 and any("." in cell and is_weight(cell) for cell in cells):
        return True
    words = re.findall(r"""[^\s;|,:"'*=⊗^]+""", text)
    numbers = [word for word in words if is_weight(word)]
    prose = [word for word in words if word not in numbers and not _is_like_pauli(word)]
    if numbers and MAY_BELONG.search(text):
        return True
    has_label = any(is_label(word.strip("[]")) for word in words)
    return len(prose) < 2 and (not prose or has_label or any("." in number for number in numbers))


def _is_like_pauli(word: str) -> bool:
    return 2 * len(re.findall(r"[IXYZixyz0-9\[\]()+@._-]", word)) > len(word)


def column_names(row: Row, following: Row | None) -> list[str] | None:
    """The row's cells, if it heads a table."""
    names = [name for name in row.cells(row.delimiter) if name != "*"]
    # pandas numbers the columns that have no names.
    if following and row.delimiter == following.delimiter and names in _NUMBERED_COLUMNS:
        return ["" if not name else f"column {name}" for name in names]
    if any(map(is_weight, names)) or re.search(r"[=+\n]|:\s*$|^\s*[(\[{]", row.text):
        return None
    words = [name for name in names if name and not as_label(name)]
    known = [role for word in words if (role := role_of(word)) not in (None, "result", "row", "qubits")]
    if following is None:
        return names if known else None
    if len(set(known)) > 1:
        return names
    below = following.cells(row.delimiter or following.delimiter)
    if not any(map(as_label, below)) and not is_weight(below[-1]):
        return None
    if row.delimiter:
        in_other_words = len(words) > 1 and not may_be_data(row)
        return names if following.delimiter == row.delimiter and (known or in_other_words) else None
    # "Pauli terms" is a title, and so is one word over several columns.
    return names if len(known) == 1 and len(below) == len(names) and following.spaced_cells() else None
