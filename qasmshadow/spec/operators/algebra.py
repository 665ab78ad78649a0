"""Arithmetic on what the grammar reads: numbers, and sums of Paulis."""

from dataclasses import dataclass
from typing import Any

from qasmshadow.spec.operators.labels import is_numbered, sign_and_letters
from qasmshadow.spec.operators.terms import Term
from qasmshadow.support.limits import MAX_TERMS


class Senseless(Exception):
    """Values that cannot be joined. The parser knows where they stand."""


@dataclass(slots=True)
class Sum:
    """An operator, as against a list of things."""

    terms: list[Term]


Operand = complex | Sum


def is_real(value: Any) -> bool:
    """JSON's true and false are no numbers."""
    return type(value) in (int, float)


def is_scalar(value: Any) -> bool:
    """A number, real or complex."""
    return type(value) in (int, float, complex)


def operand(value: Any, place: str) -> Operand:
    """Brackets in arithmetic: C++'s (re, im), pytket's (Xq[0], Zq[1]) and the empty product."""
    if isinstance(value, Sum) or is_scalar(value):
        return value  # type: ignore[no-any-return]
    if isinstance(value, list) and len(value) == 2 and all(map(is_real, value)):
        return complex(*value)
    if isinstance(value, list) and all(isinstance(item, Sum) for item in value):
        product: Operand = value[0] if value else Sum([Term("I", None, place)])
        for factor in value[1:]:
            product = multiplied(product, factor)
        return product
    raise Senseless("this is neither a number nor a Pauli.")


def weighted(value: Operand, place: str) -> list[Term]:
    """As part of a sum, where a bare Pauli has the weight 1."""
    return scaled(value, 1).terms if isinstance(value, Sum) else [Term("I", value, place)]


def scaled(operator: Sum, factor: complex) -> Sum:
    """An operator times a number."""
    return Sum([Term(label, factor * _weight(weight), place) for label, weight, place in operator.terms])


def multiplied(left: Operand, right: Operand, *, tensor: bool = False) -> Operand:
    """The product. With `tensor`, dense labels are put side by side."""
    if not isinstance(left, Sum):
        return scaled(right, left) if isinstance(right, Sum) else left * right
    if not isinstance(right, Sum):
        return scaled(left, right)
    if len(left.terms) * len(right.terms) > MAX_TERMS:
        raise Senseless(f"this product has more terms than the limit of {MAX_TERMS:,}.")
    return Sum([_joined(first, second, tensor) for first in left.terms for second in right.terms])


def _weight(weight: complex | None) -> complex:
    return 1 if weight is None else weight


def _joined(first: Term, second: Term, tensor: bool) -> Term:
    (sign, left), (other_sign, right) = sign_and_letters(first.label), sign_and_letters(second.label)
    if is_numbered(left) and is_numbered(right):
        label = f"{left} {right}" if left[1] != " " and right[1] != " " else (left + right).replace(" ", "")
    elif tensor and not is_numbered(left + right):
        label = left + right
    elif "I" in (left, right) and (not tensor or is_numbered(left + right)):
        label = right if left == "I" else left
    else:
        raise Senseless('these Paulis do not say which qubits they act on. Write them as "X0 Z2" or "XIZ".')
    if first.weight is None and second.weight is None and sign == other_sign:
        return Term(label, None, first.place)
    return Term(label, sign * other_sign * _weight(first.weight) * _weight(second.weight), first.place)
