"""Rows without a heading. Each is a label with numbers beside it, or an expression, and all are added up."""

import re
from collections import defaultdict

from qasmshadow.spec.operators.documents import document_terms
from qasmshadow.spec.operators.labels import is_label
from qasmshadow.spec.operators.rows import Row
from qasmshadow.spec.operators.structures import StructureReader, as_label
from qasmshadow.spec.operators.tables import COMMA_ADVICE, Table, is_total
from qasmshadow.spec.operators.terms import Term
from qasmshadow.spec.operators.weights import is_weight, read_weights
from qasmshadow.support.text import excerpt

# "H =", "auto h =", "Hamiltonian:" and "H +=".
_NAMING = re.compile(r"\s*([^\W\d][\w ]{0,40}?) *(\+?=|:(?!:))")
_SPARSE_OBSERVABLE = re.compile(r"<SparseObservable with \d+ terms? on \d+ qubits?:(.*)>")
_GROUPED_WEIGHT = re.compile(r"(?<![\w.,(\[])[1-9][0-9]{0,2}(?:,[0-9]{3})+\.[0-9]+(?=[ *]*[(IXYZ])")
_DIFFERENCE = re.compile(r"(\s*[-+]?[^-+]+)([-+].*)")
_GOES_ON = re.compile(r"\s*[-+\u2212]\s").match


class Lines:
    """Rows of one shape are read together as a table, so that a column can explain its cells."""

    def __init__(self, rows: list[Row], qubits: int, reader: StructureReader) -> None:
        self._qubits, self._reader, self._notes = qubits, reader, reader.reading.notes
        ends_in_plus = [row.text.rstrip().endswith("+") for row in rows]
        self._rows = [row.trimmed() if row.trimmed().text else row for row in rows]
        joints = [plus or bool(_GOES_ON(row.text)) for plus, row in zip(ends_in_plus, rows[1:], strict=False)]
        # Whether a sign ties the row to one of its neighbours, so that it surely is a term.
        self._is_joined = [a or b for a, b in zip([False, *joints], [*joints, False], strict=True)]

    def terms(self) -> list[Term]:
        """In the order of the rows."""
        found: dict[int, list[Term]] = {}
        shapes: defaultdict[tuple[bool, ...], dict[int, tuple[Row, list[str]]]] = defaultdict(dict)
        for index, row in enumerate(self._rows):
            if cells := self._cells(row):
                shapes[tuple(map(is_weight, cells))][index] = (row, cells)
            else:
                found[index] = self._expression(index, row)
        if len(shapes) > 1 and max(map(len, shapes)) > 2:
            row, _ = next(iter(min(shapes.values(), key=len).values()))
            raise row.fault(f"this row has other columns than the rest. {COMMA_ADVICE}")
        self._question_differences(list(found), has_weights_last=(False, True) in shapes)
        for shape in shapes.values():
            if found or len(self._rows) == 1:
                self._question_signs(list(shape.values()))
            terms = Table(None, list(shape.values()), self._reader).terms()
            found |= {index: [term] for index, term in zip(shape, terms, strict=True)}
        self._question_constants(found)
        if len(self._rows) > 1 and all(row.text.lstrip().startswith("- ") for row in self._rows):
            self._notes.append(
                f"{self._rows[0].file}: the dashes were read as minus signs, and not as bullets."
            )
        is_weighted = any(term.weight is not None for part in found.values() for term in part)
        return [
            term._replace(weight=1) if term.weight is None and self._is_term(index, is_weighted) else term
            for index in sorted(found)
            for term in found[index]
        ]

    def _is_term(self, index: int, is_weighted: bool) -> bool:
        """As against an item of a list, or a Pauli that has lost its weight."""
        return self._is_joined[index] or (is_weighted and self._rows[index].text.lstrip()[0] in "+-")

    def _question_signs(self, rows: list[tuple[Row, list[str]]]) -> None:
        """Outside a table, "Z0 -2" and "2 -Z0" may be differences."""
        for row, cells in rows:
            if len(cells) == 2 and cells[1][0] in "+-" and not row.delimiter:
                if not is_weight(cells[1]):
                    raise row.fault("this may be a sum or a product. Put a space after the sign.", cells[1])
                self._notes.append(f"{row.place}: {cells[1]} was read as a weight, and not as a constant.")

    def _question_differences(self, indices: list[int], *, has_weights_last: bool) -> None:
        """In columns of fixed width, a label may touch its weight's sign."""
        rows = [self._rows[index] for index in indices]
        halves = [_DIFFERENCE.fullmatch(row.text) for row in rows]
        doubtful = [
            row
            for row, half in zip(rows, halves, strict=True)
            if half and is_label(half[1]) and is_weight(half[2])
        ]
        if len(doubtful) + has_weights_last > 1:
            raise doubtful[0].fault("this number may be a weight or a constant. Put a comma before a weight.")

    def _question_constants(self, found: dict[int, list[Term]]) -> None:
        """A number alone on its line may also count the terms, or be their total."""
        weights = [term.weight or 0 for part in found.values() for term in part]
        for index, row in enumerate(self._rows):
            if len(self._rows) == 1 or self._is_joined[index] or not is_weight(row.text):
                continue
            if "." not in row.text and "(" not in row.text:
                raise row.fault('this may be a count or a constant. Remove it, or write "I" after it.')
            if is_total(found[index][0].weight or 0, weights):
                raise row.fault('this may be a total or a constant. Remove it, or write "I" after it.')
            self._notes.append(f"{row.place}: the number was read as a multiple of the identity.")

    def _cells(self, row: Row) -> list[str] | None:
        """Numbers and one label, if the row is no more than that."""
        if "\n" in row.text or is_weight(row.text):
            return None
        cells = row.spaced_cells()
        if cells is None or any(cell[-1] == "," or ("," in cell and not is_weight(cell)) for cell in cells):
            delimiter = row._replace(text=_ungrouped(row.text)).delimiter
            return self._delimited_cells(row, delimiter) if delimiter else None
        if (
            len(cells) == 1
            and (pair := re.fullmatch(r"([XYZxyz]) +([0-9]+)", cells[0]))
            and self._qubits == 1
        ):
            if not int(pair[2]):
                raise row.fault('0 may be a qubit or a weight. Write "Z0" for the qubit.')
            return list(pair.groups())
        # "0.7 Z0 -2" is a sum, where "7 Z0 -2" may have a row number.
        is_sum = (
            len(cells) == 3 and not is_weight(cells[1]) and cells[2][0] in "+-" and not cells[0].isdigit()
        )
        return None if is_sum else cells

    def _delimited_cells(self, row: Row, delimiter: str) -> list[str] | None:
        filled = [cell for cell in row.cells(delimiter) if cell]
        cells: list[str] = []
        for cell in filled:
            if not is_weight(cell) and not as_label(cell):
                # These also stand in expressions.
                if delimiter in ":\t":
                    return None
                has_numbers = delimiter == "," and re.search("[0-9],[0-9]", row.text)
                advice = COMMA_ADVICE if has_numbers else 'Write "X0 Z2, 0.5", or name the columns above.'
                raise row.fault(f"{excerpt(cell)} is neither a number nor a Pauli label. {advice}", cell)
            if cells and not is_weight(cell) and not is_weight(cells[-1]):
                cells[-1] += f" {cell}"
            else:
                cells.append(cell)
        if len(cells) == 1 < len(filled) and max(map(len, filled)) > 1:
            raise row.fault("these may be factors of one Pauli, or several. Give each Pauli a line.")
        if sum(not is_weight(cell) for cell in cells) != 1:
            raise row.fault('a row holds one Pauli and its weight, as in "X0 Z2, 0.5". The identity is "I".')
        return cells

    def _expression(self, index: int, row: Row) -> list[Term]:
        text = row.text
        if is_weight(text):
            return [Term("I", read_weights([(text, row.place)])[0], row.place)]
        if printed := _SPARSE_OBSERVABLE.fullmatch(text.strip()):
            text = printed[1]
        elif naming := _NAMING.match(text):
            name, text = naming[1], text[naming.end() :]
            if is_weight(text) and (label := as_label(name)):
                return [Term(label, read_weights([(text, row.place)])[0], row.place)]
            starts_sum = not is_weight(text) or self._is_joined[0] or name.lower() in ("h", "hamiltonian")
            if naming[2] != "+=" and (index > 0 or not starts_sum):
                raise row.fault(
                    f"{excerpt(name)} may be another operator or a part of this one. Keep one sum in a file."
                )
            self._is_joined[index] |= len(self._rows) > 1
        value = self._reader.value(_ungrouped(text), row.file, row.line)
        return document_terms(value, None, row.place, self._reader)


def _ungrouped(text: str) -> str:
    """Without the commas of a weight such as 1,250.25 in a sum."""
    return _GROUPED_WEIGHT.sub(lambda weight: weight[0].replace(",", ""), text)
