"""From terms as the user wrote them to Pauli sums on the state's qubits."""

from collections.abc import Iterable, Iterator

from qasmshadow.ir.pauli import Pauli
from qasmshadow.spec.arrays import require_measurable
from qasmshadow.spec.forms import PauliSum
from qasmshadow.spec.operators.labels import Width, read_label
from qasmshadow.spec.operators.terms import Term
from qasmshadow.spec.order import QubitOrder
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_WEIGHT
from qasmshadow.support.numbers import ROUNDING_ERROR
from qasmshadow.support.text import excerpt

# Relative to the constant; what double precision may leave of it in the other weights.
_CONSTANT_NOISE = 1e-9


def pauli_sum(name: str, terms: list[Term], width: Width, order: QubitOrder, side: str | None) -> PauliSum:
    """The sum of terms whose labels are still text."""
    read = []
    for label, weight, place in terms:
        pauli, sign = read_label(label, width, order, side, place)
        read.append((pauli, sign * (1 if weight is None else weight), label, place))
    return hermitian_sum(name, read)


def hermitian_sum(name: str, terms: Iterable[tuple[Pauli, complex, str, str]]) -> PauliSum:
    """Add up terms given as (Pauli, weight, label as written, place). The result must be Hermitian.

    Imaginary parts no larger than single precision leaves are dropped.
    """
    weights: dict[Pauli, complex] = {}
    sources: dict[Pauli, tuple[str, str]] = {}
    place = name
    for pauli, weight, label, place in terms:
        if not abs(weight.real) + abs(weight.imag) <= MAX_WEIGHT:
            raise InputError(f"{place}: the weight is not a finite number within ±{MAX_WEIGHT:g}.")
        weights[pauli] = weights.get(pauli, 0) + weight
        sources[pauli] = label, place
    # A large constant must not hide a fault in the rest.
    largest = max((abs(weight) for pauli, weight in weights.items() if pauli.factors), default=0)
    require_measurable(largest, place)
    noise = _CONSTANT_NOISE * abs(weights.get(Pauli(()), 0))
    for pauli, weight in weights.items():
        if abs(weight.imag) > ROUNDING_ERROR * max(largest, abs(weight.real)) + noise:
            label, place = sources[pauli]
            raise InputError(
                f"{place}: {excerpt(label or pauli.label)} has the complex weight {weight:.6g}, so the "
                "sum is not Hermitian. Weights must be real."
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
