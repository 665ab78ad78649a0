"""From terms as the user wrote them to Pauli sums on the state's qubits."""

from collections.abc import Iterator

from qasmshadow.ir.pauli import Pauli
from qasmshadow.spec.forms import PauliSum
from qasmshadow.spec.operators.labels import Width, read_label
from qasmshadow.spec.operators.terms import Term
from qasmshadow.spec.order import QubitOrder
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_WEIGHT
from qasmshadow.support.text import excerpt

# Relative to the largest weight; what rounding leaves in the imaginary parts of a Hermitian sum.
_IMAGINARY_NOISE = 1e-9


def pauli_sum(name: str, terms: list[Term], width: Width, order: QubitOrder, side: str | None) -> PauliSum:
    """Repeated terms are added up, and the result must be Hermitian."""
    weights: dict[Pauli, complex] = {}
    sources: dict[Pauli, Term] = {}
    for term in terms:
        pauli, sign = read_label(term.label, width, order, side, term.place)
        weight = 1 if term.weight is None else term.weight
        if not abs(weight.real) + abs(weight.imag) <= MAX_WEIGHT:
            raise InputError(f"{term.place}: the weight is not a finite number within ±{MAX_WEIGHT:g}.")
        weights[pauli] = weights.get(pauli, 0) + sign * weight
        sources[pauli] = term
    largest = max(abs(weight) for weight in weights.values())
    for pauli, weight in weights.items():
        if abs(weight.imag) > _IMAGINARY_NOISE * largest:
            raise InputError(
                f"{sources[pauli].place}: {excerpt(sources[pauli].label)} has the complex weight "
                f"{weight:.6g}, so the sum is not Hermitian. Weights must be real."
            )
    return PauliSum(name, tuple((pauli, float(weight.real)) for pauli, weight in weights.items()))


def each_term(name: str | None, terms: list[Term]) -> Iterator[tuple[str, list[Term]]]:
    """Each term as a sum of its own, with a name."""
    prefix = f"{name}: " if name else ""
    for term in terms:
        weight = "" if term.weight is None or term.weight == 1 else f"{term.weight.real:g} "
        yield f"{prefix}{weight}{term.label.strip()}", [term]


def require_all_or_no_weights(terms: list[Term]) -> None:
    """Among weighted terms, a Pauli without a weight has lost it."""
    bare = [term for term in terms if term.weight is None]
    if 0 < len(bare) < len(terms):
        raise InputError(f"{bare[0].place}: {excerpt(bare[0].label)} has no weight, unlike other terms.")
