"""An operator's file. Its form is told from its content, and no line of it is dropped in silence."""

import re

from qasmshadow.spec.operators.documents import document_terms
from qasmshadow.spec.operators.headings import column_names, may_be_data
from qasmshadow.spec.operators.labels import is_label
from qasmshadow.spec.operators.lines import Lines
from qasmshadow.spec.operators.rows import Row, rows_of, table_rows
from qasmshadow.spec.operators.structures import StructureReader
from qasmshadow.spec.operators.tables import headed_terms
from qasmshadow.spec.operators.terms import Term, require_term_count
from qasmshadow.spec.operators.weights import is_weight
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt, parse_json

_MAX_TITLES = 10
_JSON_START = re.compile(r'\s*(?:\{\s*["}]|\[\s*["\[{]|\[\s*\]\s*$)')
_PYTHON_ONLY = re.compile(r"['(]|[0-9.]j")
_SHADOW_ROW = re.compile(r"\s*([0-9]+)((?:\s+[XYZ]\s+[0-9]+)+)(?:\s+(\S+))?\s*")
# What tools print, and how many digits they leave of a weight.
_ROUNDED = (
    (r"\.[0-9]{3}(?:j?\))?\*[XYZ]\(q", "Cirq prints 3 decimals. For more, save f'{operator:.16f}'"),
    (r"coeffs=\[[^\]]*\.[0-9]{8}", "Qiskit prints 8 decimals. For more, save operator.to_list()"),
    (r"[1-9](?:\.?[0-9]){5}(?:e-[0-9]+)?[-+]0i\) \*", "CUDA-Q prints 6 digits. For more, pass the object"),
)


def file_terms(text: str, key: str | None, place: str, qubits: int, reader: StructureReader) -> list[Term]:
    """The terms in a file, for a state of this many qubits."""
    if key is not None or is_json(text):
        return document_terms(parse_json(text, place), key, place, reader)
    notes = reader.reading.notes
    rows = list(rows_of(text, place, notes))
    terms = _shadow_list(rows, qubits, notes) or _row_terms(text, _paired(rows), qubits, reader)
    require_term_count(len(terms), place)
    notes += [
        f"{place}: the weights may be rounded: {why}." for sign, why in _ROUNDED if re.search(sign, text)
    ]
    return terms


def typed_terms(text: str, place: str, reader: StructureReader) -> list[Term]:
    """A label or a sum that stands in the spec itself."""
    if is_label(text):
        return [Term(text, None, place)]
    cells = Row(text, 1, place).spaced_cells()
    if not text.strip() or is_weight(text) or (cells and is_weight(cells[-1]) and not is_weight(cells[0])):
        raise InputError(
            f'{place}: {excerpt(text)} is not a Pauli label. Write I, X, Y and Z as in "X0 Z2" or "XIZ", '
            'or a sum as in "0.5 X0 Z2 - 2".'
        )
    return reader.terms(reader.value(text.strip(), place), place)


def is_json(text: str) -> bool:
    """As against what Python prints."""
    return bool(_JSON_START.match(text)) and not _PYTHON_ONLY.search(re.sub(r'"(?:[^"\\]|\\.)*+"', "", text))


def _shadow_list(rows: list[Row], qubits: int, notes: list[str]) -> list[Term] | None:
    """The list of classical-shadow codes: the number of qubits, then rows such as "2 X 0 Z 1"."""
    head = rows[0] if rows and re.fullmatch(r"\s*[0-9]{1,9}\s*", rows[0].text) else None
    body = [(row, _SHADOW_ROW.fullmatch(row.text)) for row in rows[bool(head) :]]
    counted = [(row, match) for row, match in body if match and match[1] == str(len(match[2].split()) // 2)]
    if not counted:
        return None
    if head is None:
        if len(counted) == len(body) and any(match[1] != "1" for _, match in counted):
            raise rows[0].fault(
                "the first number of each line may be a weight, or count the factors. Put the number of "
                "qubits on a line above, or write the weights with a point."
            )
        return None
    if len(counted) < len(body):
        good = {row for row, _ in counted}
        raise next(row for row, _ in body if row not in good).fault(
            'a line of this list counts its factors and then names them, as in "2 X 0 Z 1".'
        )
    if int(head.text) != qubits:
        raise head.fault(f"the list is for {int(head.text)} qubit(s), but the state has {qubits}.")
    if trailing := [row for row, match in counted if match[3]]:
        notes.append(
            f"{trailing[0].place}: a number after a Pauli is its priority in this format. It was skipped, "
            "and is not a weight."
        )
    return [Term(re.sub(r"([XYZ])\s+", r"\1", " ".join(m[2].split())), None, row.place) for row, m in counted]


def _paired(rows: list[Row]) -> list[Row]:
    """Some files give each label a line, and its weight the next."""
    labels, weights = rows[::2], rows[1::2]
    is_paired = len(labels) == len(weights) and all(
        is_label(label.text) and re.match(r"\s*\(?[-+]?[0-9.]", weight.text) and is_weight(weight.text)
        for label, weight in zip(labels, weights, strict=True)
    )
    # "Z0" above "+2" is a sum.
    if not is_paired or (len(labels) == 1 and weights[0].text.lstrip()[0] in "+-"):
        return rows
    return [a._replace(text=f"{a.text} {b.text.strip()}") for a, b in zip(labels, weights, strict=True)]


def _row_terms(text: str, rows: list[Row], qubits: int, reader: StructureReader) -> list[Term]:
    """Titles come first, and then a table under its heading, or rows without one."""
    for index, row in enumerate(rows):
        body = rows[index + 1 :]
        names = column_names(row, body[0].first_line() if body else None)
        if names:
            if row.delimiter:
                body = list(table_rows(text, row, len(names), reader.reading.notes))
            return headed_terms(row, names, body, reader)
        if index == _MAX_TITLES or may_be_data(row):
            return Lines(rows[index:], qubits, reader).terms()
        if not re.fullmatch(r"(?i)qubitoperator:?|sep=.?", row.text.strip()):
            reader.reading.notes.append(f"{row.place}: {excerpt(row.text)} was skipped as a title.")
    return []
