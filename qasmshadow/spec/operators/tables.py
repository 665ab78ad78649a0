"""Tables of terms: which column holds the Paulis, which the weights, and what the others are."""

import math
import re
from dataclasses import dataclass

from qasmshadow.spec.operators.columns import WEIGHT_ROLES, role_of
from qasmshadow.spec.operators.rows import Row
from qasmshadow.spec.operators.structures import StructureReader, as_label
from qasmshadow.spec.operators.terms import MAY_BELONG, Term
from qasmshadow.spec.operators.weights import is_weight, read_weights
from qasmshadow.support.numbers import number_in
from qasmshadow.support.text import excerpt

_WHOLE = re.compile(r"([0-9]{1,9})\.?")
COMMA_ADVICE = "If a comma is a decimal sign or parts thousands, write the number without it."
_NAME_THEM = 'Name the columns in a first line, such as "label,weight" or "label,real,imag".'


@dataclass(frozen=True, eq=False)
class Column:
    """`name` is None in a table without a heading."""

    name: str | None
    cells: list[str]

    @property
    def role(self) -> str | None:
        """What its name says that it holds."""
        return role_of(self.name or "")

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]

    @property
    def is_other_data(self) -> bool:
        """Whether its name says that it holds no weights."""
        return self.role == "result" or (self.role == "row" and all(map(str.isdigit, self.cells)))

    @property
    def counts_rows(self) -> bool:
        """Whether it goes 0, 1, … or 1, 2, …"""
        numbers = [int(match[1]) if (match := _WHOLE.fullmatch(cell)) else -2 for cell in self.cells]
        return numbers[0] in (0, 1) and numbers == list(range(numbers[0], numbers[0] + len(numbers)))


class Table:
    """Rows that are cut into equally many cells."""

    def __init__(
        self, names: list[str] | None, rows: list[tuple[Row, list[str]]], reader: StructureReader
    ) -> None:
        self._rows = [row for row, _ in rows]
        self._reader = reader
        self._first = self._rows[0]
        columns = zip(*(cells for _, cells in rows), strict=True)
        self._left = [Column(names[n] if names else None, list(cells)) for n, cells in enumerate(columns)]

    def terms(self) -> list[Term]:
        """Every column is read, refused, or named in a note."""
        leading = self._left[0]
        labels = self._labels()
        if self._left and self._left[0] is leading and self._is_row_numbers(leading):
            self._left.pop(0)
            if not leading.name or not self._left:
                self._note("the first column was skipped as row numbers.")
        weights = self._weights()
        for column in self._left:
            if column.filled and MAY_BELONG.search(column.name or ""):
                raise self._first.fault(
                    f"the column {excerpt(column.name)} may change the terms. Work it into the weights, "
                    "or remove it.",
                    column.cells[0],
                )
        if skipped := [column.name for column in self._left if column.filled]:
            self._note(f"the column(s) {excerpt(skipped, 200)} were skipped.")
        return [
            self._term(row, label, index, weights)
            for index, (row, label) in enumerate(zip(self._rows, labels, strict=True))
        ]

    def _note(self, text: str) -> None:
        self._reader.reading.notes.append(f"{self._first.file}: {text}")

    def _take(self, *roles: str) -> Column | None:
        for role in roles:
            found = [column for column in self._left if column.role == role]
            if len(found) > 1:
                names = " and ".join(excerpt(column.name) for column in found)
                raise self._first.fault(f"the columns {names} are of one kind. Keep one of them.")
            if found:
                self._left.remove(found[0])
                return found[0]
        return None

    def _labels(self) -> list[str]:
        found = [
            column
            for column in self._left
            if any(map(as_label, column.filled[:3])) and column.role in (None, "label", "row", "qubits")
        ]
        named = [column for column in found if column.role == "label"]
        # Without one that is named, each holds a factor.
        chosen = named or found or [column for column in self._left if column.role == "label"][:1]
        if not chosen or not chosen[0].filled or len(named) > 1:
            raise self._first.fault(f"cannot tell which column holds the Paulis. {_NAME_THEM}")
        self._left = [column for column in self._left if column not in chosen]
        labels = [" ".join(cells).strip() for cells in zip(*(column.cells for column in chosen), strict=True)]
        if not (qubits := self._take("qubits")):
            return labels
        return [self._on_qubits(*parts) for parts in zip(self._rows, labels, qubits.cells, strict=True)]

    def _on_qubits(self, row: Row, label: str, cell: str) -> str:
        letters, qubits = label.replace(" ", ""), re.findall(r"[^\s,;()\[\]]+", cell)
        if letters in ("", "I") and not qubits:
            return "I"
        if len(letters) != len(qubits) or not letters.isalpha() or not all(map(str.isdigit, qubits)):
            raise row.fault(f"{excerpt(label)} needs one qubit for each letter, not {excerpt(cell)}.", cell)
        return " ".join(letter + qubit for letter, qubit in zip(letters, qubits, strict=True))

    def _is_row_numbers(self, column: Column) -> bool:
        if (
            column.name is not None
            and column.role != "label"
            and (column.role or not column.name.strip("# "))
        ):
            return column.role in (None, "row") and all(map(str.isdigit, column.cells))
        if not column.counts_rows or len(column.cells) < 2:
            return False
        if any(other.filled and is_weight(other.filled[0]) for other in self._left[1:]):
            # Before imaginary parts, these would be real ones.
            return column.name is not None or not all(map(_is_zero, self._left[1].cells))
        if column.cells[0] == "1" and len(column.cells) == 2:
            self._note("1 and 2 were read as weights, and not as row numbers.")
            return False
        raise self._first.fault(
            'the first column may hold row numbers or weights. Call it "index" or "weight" in a first line.'
        )

    def _weights(self) -> list[complex] | None:
        real, imaginary = self._take(*WEIGHT_ROLES), self._take("imaginary")
        if real is None:
            numeric = [
                column
                for column in self._left
                if not column.is_other_data and any(map(is_weight, column.filled[:20]))
            ]
            if len(numeric) == 2 and numeric[1].name is None and all(map(_is_zero, numeric[1].cells)):
                imaginary = numeric.pop()
                self._left.remove(imaginary)
            if len(numeric) > 1 or (imaginary and not numeric):
                cause = "cannot tell which column holds the weights"
                if self._first.delimiter == ",":
                    cause += ", or whether a comma is a decimal sign or parts thousands"
                raise self._first.fault(f"{cause}. {_NAME_THEM}")
            if not numeric:
                self._refuse_unnamed_columns()
                return None
            real = numeric[0]
            self._left.remove(real)
            if real.counts_rows and real.cells[:2] == ["0", "1"]:
                self._note("0, 1, … were read as weights, and not as row numbers.")
            elif real.name is not None:
                self._note(f"the column {excerpt(real.name)} was read as the weights.")
        if imaginary is None:
            return self._numbers(real)
        parts = self._numbers(real), self._numbers(Column("", [cell or "0" for cell in imaginary.cells]))
        return [first + 1j * second for first, second in zip(*parts, strict=True)]

    def _refuse_unnamed_columns(self) -> None:
        """Weights that are empty or unreadable must not pass for ones."""
        for column in self._left:
            is_prose = bool(column.filled) and not any(re.search(r"[0-9#]", cell) for cell in column.filled)
            if column.name and column.role is None and not is_prose:
                raise self._first.fault(
                    f"the column {excerpt(column.name)} may be meant for weights, and holds no numbers. "
                    "Fill it, or remove it."
                )

    def _numbers(self, column: Column) -> list[complex]:
        for row, cell in zip(self._rows, column.cells, strict=True):
            if not cell:
                raise row.fault("the weight is empty. Fill it in, or remove the whole column of weights.")
            if re.fullmatch(r"\([0-9.]+\)|\([0-9,]+\.[0-9]+\)", cell) and row.delimiter:
                # Spreadsheets can write −0.5 as (0.5).
                raise row.fault(f"{excerpt(cell)} may or may not be negative. Write it with its sign.", cell)
            if not is_weight(cell):
                raise row.fault(f"the weight {excerpt(cell)} is not a number such as -0.5.", cell)
        cells = [(cell, row.place) for row, cell in zip(self._rows, column.cells, strict=True)]
        return read_weights(cells, is_semicolon_table=self._first.delimiter == ";")

    def _term(self, row: Row, label: str, index: int, weights: list[complex] | None) -> Term:
        if not label:
            if weights is None or is_total(weights[index], weights):
                raise row.fault('this row has no Pauli. Write "I" for the identity, or remove it.')
            self._reader.reading.notes.append(f"{row.place}: the empty label was read as the identity.")
        found = as_label(label or "I")
        if not found:
            raise row.fault(f'{excerpt(label)} is not a Pauli label, such as "X0 Z2" or "XIZ".', label)
        return Term(found, None if weights is None else weights[index], row.place)


def headed_terms(heading: Row, names: list[str], rows: list[Row], reader: StructureReader) -> list[Term]:
    """The terms of the rows under a heading."""
    if not rows:
        return []
    delimiter = heading.delimiter or (
        None if len(names) == 1 or rows[0].trimmed().spaced_cells() else rows[0].delimiter
    )
    cut = [(row, row.trimmed().cells(delimiter, len(names))) for row in rows]
    # R and pandas print no name above the row numbers.
    is_wider = all(len(cells) == len(names) + 1 and cells[-1] for _, cells in cut)
    if is_wider and len(cut) > 1 and Column(None, [cells[0] for _, cells in cut]).counts_rows:
        names = ["", *names]
    for row, cells in cut:
        if surplus := [cell for cell in cells[len(names) :] if cell]:
            raise row.fault(
                f"this row has more cells than the {len(names)} of line {heading.line}. {COMMA_ADVICE}",
                surplus[0],
            )
    return Table(
        names, [(row, (cells + [""] * len(names))[: len(names)]) for row, cells in cut], reader
    ).terms()


def is_total(number: complex, numbers: list[complex]) -> bool:
    """Whether one of the numbers is the sum of the others, as under a spreadsheet's column."""
    return math.isclose(abs(sum(numbers) - 2 * number), 0, abs_tol=1e-4 * abs(number))


def _is_zero(cell: str) -> bool:
    """An imaginary part, or what rounding leaves of one. "000" would be the end of a thousand."""
    number = number_in(cell)
    return number is not None and abs(number.real) + abs(number.imag) < 1e-12 and not cell.startswith("00")
