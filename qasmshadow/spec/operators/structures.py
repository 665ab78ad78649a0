"""From lists, dictionaries and strings to terms: JSON, and the same things as Python prints them."""

import cmath
import math
import re
from functools import lru_cache
from typing import Any

from qasmshadow.spec.arrays import read_number
from qasmshadow.spec.operators.algebra import Senseless, Sum, is_real, is_scalar, operand, scaled
from qasmshadow.spec.operators.columns import WEIGHT_ROLES, role_of
from qasmshadow.spec.operators.grammar import Parser
from qasmshadow.spec.operators.labels import is_label
from qasmshadow.spec.operators.terms import CONSTANT, MAY_BELONG, Reading, Term, require_term_count
from qasmshadow.spec.operators.weights import is_weight, read_weights
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

_LETTER = re.compile(r"(?:_?Pauli\.?|s(?=[IXYZ]))?([IXYZixyz])|(I)(?:dentity|D)")
_NUMBERS = {"pi": math.pi, "π": math.pi, "True": True, "False": False}
# Calls that only wrap their first argument.
_WRAPPER = re.compile(r"(?:float|int|complex|str_)[0-9]*|array|tensor|frozenset|LinearDict|LineQubit|Qubit|q")
# Calls that build an operator, and where their library puts qubit 0 in a dense label.
_BUILDERS = {
    **dict.fromkeys(("SparsePauliOp", "from_list", "PauliList", "Pauli"), "right"),
    "DensePauliString": "left",
    **dict.fromkeys(("from_sparse_list", "Hamiltonian", "LinearCombination", "dot", "QubitOperator")),
    **dict.fromkeys(("PauliSum", "PauliString", "QubitPauliOperator", "SparseObservable")),
}
_NAMED_QUBITS = (
    "qubits are numbered from 0 here. Put the operator on whole numbers, such as Cirq's LineQubit."
)


class StructureReader:
    """Reads operators, and gathers what it learns on the way in `reading`."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self._skipped_keys: set[str] = set()

    def value(self, text: str, place: str, line: int | None = None) -> Any:
        """An expression or a printed object, which starts on this line if it is in a file."""
        return Parser(text, place, line, self._named).value()

    def terms(self, content: Any, place: str) -> list[Term]:
        """A whole operator."""
        if isinstance(content, Sum):
            return content.terms
        if isinstance(content, str):
            return self._product(content, place)
        if is_scalar(content):
            return [Term("I", content, place)]
        if isinstance(content, dict):
            entries = self._members(content, place)
        elif isinstance(content, list):
            listed = _listed(content, place)
            entries = [(entry, f"{place}[{index}]") for index, entry in enumerate(listed)]
        else:
            raise InputError(
                f"{place}: terms are a list of [label, weight] or an object from label to weight, "
                f"not {excerpt(content)}."
            )
        require_term_count(len(entries), place)
        terms = [term for entry, where in entries for term in self._entry(entry, where)]
        require_term_count(len(terms), place)
        return terms

    def _members(self, content: dict[str, Any], place: str) -> list[tuple[Any, str]]:
        if content.get("cirq_type") == "PauliSum":
            return [(item, f"{place}, items[{n}]") for n, item in enumerate(content.get("items", []))]
        if not _is_columns(content):
            return [([label, weight], f"{place}[{excerpt(label)}]") for label, weight in content.items()]
        columns = {
            name: list(column.values()) if isinstance(column, dict) else column
            for name, column in content.items()
        }
        if not all(isinstance(column, list) for column in columns.values()):
            return [(content, place)]
        if len({len(column) for column in columns.values()}) > 1:
            sizes = ", ".join(f"{len(column)} in {excerpt(name)}" for name, column in columns.items())
            raise InputError(f"{place}: the lists differ in length, with {sizes}. Give each label a weight.")
        rows = zip(*columns.values(), strict=True)
        return [(dict(zip(columns, row, strict=True)), f"{place}, term {n}") for n, row in enumerate(rows)]

    def _entry(self, entry: Any, place: str) -> list[Term]:
        if isinstance(entry, str | Sum):
            return self.terms(entry, place)
        parts = self._record(entry, place) if isinstance(entry, dict) else entry
        if isinstance(parts, list) and len(parts) == 3 and isinstance(parts[0], str):
            is_sparse = isinstance(parts[1], list)
            parts = [_sparse(parts[0], parts[1], place), parts[2]] if is_sparse else [parts[0], parts[1:]]
        if isinstance(parts, list) and len(parts) == 1 and isinstance(parts[0], str | list):
            return self._product(parts[0], place)
        if not isinstance(parts, list) or len(parts) != 2:
            raise InputError(
                f'{place}: a term is a label and a weight, as in ["X0 Z2", 0.5], not {_shown(entry)}.'
            )
        label, weight = parts[::-1] if _is_number(parts[0]) and not is_scalar(parts[1]) else parts
        return scaled(Sum(self._product(label, place)), weight_of(weight, place)).terms

    def _record(self, record: dict[str, Any], place: str) -> list[Any] | None:
        """A term with named parts, as [label, weight], or without the weight if none is named."""
        keys = {role: key for key in record if (role := role_of(key))}
        weight = next((role for role in WEIGHT_ROLES if role in keys), None)
        if "label" not in keys:
            return list(*record.items()) if len(record) == 1 else None
        roles = ("label", "qubits", weight, "imaginary") if weight else ("label", "qubits")
        used = {keys[role] for role in roles if role in keys}
        for key in (key for key in record if key not in used and key not in self._skipped_keys):
            may_be_weight = not weight and _is_number(record[key]) and role_of(key) not in ("row", "result")
            if may_be_weight or MAY_BELONG.search(key) or role_of(key) == "label":
                raise InputError(
                    f"{place}: {excerpt(key)} may be part of the term. Give only its "
                    '"label" and its "weight".'
                )
            self._skipped_keys.add(key)
            self.reading.notes.append(f"{place}: the key {excerpt(key)} was skipped in every term.")
        label = record[keys["label"]]
        if "qubits" in keys:
            label = _sparse(label, record[keys["qubits"]], place)
        if not weight:
            return [label]
        imaginary = weight_of(record[keys["imaginary"]], place) if "imaginary" in keys else 0
        return [label, weight_of(record[keys[weight]], place) + 1j * imaginary]

    def _product(self, label: Any, place: str) -> list[Term]:
        if isinstance(label, str):
            if is_label(label):
                return [Term(label, None, place)]
            if not label.strip() or CONSTANT.fullmatch(label.strip()):
                return [Term("I", None, place)]
            label = self.value(label.strip(), place)
        if isinstance(label, Sum):
            return label.terms
        if not isinstance(label, list):
            raise InputError(f'{place}: {_shown(label)} is not a Pauli label, such as "X0 Z2" or "XIZ".')
        # One factor in round brackets has lost the outer pair.
        factors = [label] if len(label) == 2 and any(map(is_real, label)) else label
        try:
            product = operand([_factor(factor, place) for factor in factors], place)
        except Senseless as fault:
            raise InputError(f"{place}: {fault}") from None
        return self.terms(product, place)

    def _named(self, name: str, arguments: list[Any] | None, keywords: dict[str, Any], place: str) -> Any:
        """The value of a name or a call. The library's prefix, as in qml.X or cudaq::spin::x, is idle."""
        word = re.split(r"\.|::", name)[-1]
        keywords = {
            key: value for key, value in keywords.items() if key not in ("requires_grad", "num_qubits")
        }
        given = [*(arguments or ()), *keywords.values()]
        if letter := _letter(word):
            qubits = given[0] if len(given) == 1 and isinstance(given[0], list) else given
            if letter == "I" or arguments is None:
                return Sum([Term(letter, None, place)])
            return Sum([Term(_sparse(letter, qubits, place), None, place)])
        if arguments is None and word in _NUMBERS:
            return _NUMBERS[word]
        if word in _BUILDERS and arguments is not None:
            self.reading.side = _BUILDERS[word] or self.reading.side
            is_one_term = len(given) == 2 and not all(isinstance(part, list) for part in given)
            return Sum(self.terms([given] if is_one_term else given[0] if len(given) == 1 else given, place))
        if word == "complex" and len(given) == 2:
            return operand(given, place)
        if word == "sqrt" and len(given) == 1 and is_scalar(given[0]):
            return cmath.sqrt(given[0])
        if _WRAPPER.fullmatch(word) and arguments is not None and len(given) < 2:
            return given[0] if given else []
        if word in ("q", "GridQubit", "NamedQubit"):
            raise Senseless(_NAMED_QUBITS)
        raise Senseless(f'{excerpt(name)} is neither a number nor a Pauli label such as "X0 Z2" or "XIZ".')


@lru_cache(maxsize=256)
def as_label(text: str) -> str | None:
    """The label that a cell or a key stands for, if it is one Pauli in any spelling.

    >>> as_label("((0, 'X'), (2, 'Z'))"), as_label("constant"), as_label("0.5")
    ('X0 Z2', 'I', None)
    """
    if not re.search(r"[^\W\d]|\(\)|\[\]", text):
        return None
    try:
        first, *others = StructureReader(Reading()).terms(text, "")
    except InputError:
        return None
    return first.label if not others and first.weight in (None, 1) else None


def _is_columns(content: dict[str, Any]) -> bool:
    """Whether an object names the parts of terms, as {"paulis": …, "coeffs": …} does."""
    return any(role_of(key) == "label" for key in list(content)[:20])


def weight_of(value: Any, place: str) -> complex:
    """A number, [re, im], {"real": re, "imag": im} or a number in a string."""
    if isinstance(value, str):
        return read_weights([(value, place)])[0]
    if isinstance(value, dict) and "real" in value and set(value) <= {"real", "imag", "cirq_type"}:
        value = [value["real"], value.get("imag", 0)]
    # SymPy, and so pytket, prints the imaginary unit as I.
    if isinstance(value, Sum):
        if any(term.label != "I" for term in value.terms) or len(value.terms) > 2:
            raise InputError(f"{place}: {_shown(value)} stands where a weight belongs.")
        *real, imaginary = [1 if term.weight is None else term.weight for term in value.terms]
        value = sum(real) + 1j * imaginary
    return read_number([value.real, value.imag] if isinstance(value, complex) else value, place)


def _is_number(value: Any) -> bool:
    if isinstance(value, list):
        return len(value) == 2 and all(map(is_real, value))
    return is_scalar(value) or isinstance(value, dict) or (isinstance(value, str) and is_weight(value))


def _listed(content: list[Any], place: str) -> list[Any]:
    """A list's terms."""
    if len(content) == 2 and isinstance(content[0], str) and is_scalar(content[1]):
        return [content]
    if len(content) > 1 and all(
        isinstance(entry, list) and len(entry) == 2 and type(entry[0]) is int and entry[0] == index
        for index, entry in enumerate(content)
    ):
        raise InputError(f"{place}: 0, 1, … may be row numbers or weights. Remove them, or write 0.0, 1.0, …")
    return _zipped(content, place) or content


def _zipped(content: list[Any], place: str) -> list[Any] | None:
    """Weights in one list and Paulis in another, as in PennyLane's `terms()`."""
    if len(content) != 2 or not all(isinstance(part, list) and part for part in content):
        return None
    weights, labels = content if _is_number(content[0][0]) else content[::-1]
    if not all(map(_is_number, weights)) or not all(isinstance(label, str | Sum) for label in labels):
        return None
    if len(weights) != len(labels):
        raise InputError(f"{place}: {len(labels)} Paulis have {len(weights)} weights. Give each its own.")
    return [list(pair) for pair in zip(labels, weights, strict=True)]


def _letter(value: Any) -> str | None:
    if isinstance(value, Sum) and len(value.terms) == 1 and value.terms[0].weight is None:
        value = value.terms[0].label
    if isinstance(value, dict) and value.get("exponent") == 1:
        value = value.get("cirq_type")
    match = _LETTER.fullmatch(value) if isinstance(value, str) else None
    return (match[1] or match[2]).upper() if match else None


def _factor(factor: Any, place: str) -> Any:
    """A Pauli on one qubit, which OpenFermion, Cirq and pytket keep as a pair."""
    if isinstance(factor, list) and len(factor) == 2:
        for qubit, pauli in (factor, factor[::-1]):
            if letter := _letter(pauli):
                return Sum([Term(_sparse(letter, [qubit], place), None, place)])
    return Sum([Term(factor, None, place)]) if isinstance(factor, str) and is_label(factor) else factor


def _sparse(letters: Any, qubits: Any, place: str) -> str:
    """A label from letters and the qubit of each."""
    numbers = [_qubit(qubit, place) for qubit in (qubits if isinstance(qubits, list) else [qubits])]
    if isinstance(letters, list):
        letters = "".join(_letter(letter) or "?" for letter in letters)
    if letters == "I" and not numbers:
        return "I"
    if not isinstance(letters, str) or letters.upper().strip("IXYZ") or len(letters) != len(numbers):
        raise InputError(
            f"{place}: the letters {_shown(letters)} do not go with the qubits {_shown(qubits)}. "
            'Give one of I, X, Y and Z for each qubit, as in ["XZ", [0, 2], 0.5].'
        )
    return " ".join(f"{letter}{qubit}" for letter, qubit in zip(letters, numbers, strict=True)) or "I"


def _qubit(qubit: Any, place: str) -> int:
    match qubit:
        case {"cirq_type": "LineQubit", "x": number} | ["q", [number]] | number:
            if type(number) is int and 0 <= number < 10**9:
                return number
    raise InputError(f"{place}: found the qubit {_shown(qubit)}, but {_NAMED_QUBITS}")


def _shown(value: Any) -> str:
    def plain(part: Any) -> Any:
        if isinstance(part, Sum):
            return " + ".join(term.label for term in part.terms[:9])
        return [plain(item) for item in part[:30]] if isinstance(part, list) else part

    return excerpt(plain(value))
