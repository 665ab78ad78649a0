"""Braket's circuits and observables as entries of a spec. Their qubit 0 stands on the left."""

import math
from functools import reduce
from itertools import product
from typing import Any

import numpy as np

from qasmshadow.spec.objects.paulis import Factors, decomposed, sum_entry
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_MATRIX_QUBITS, MAX_TERMS

_LEFT = {"first_qubit": "left"}


def state_entry(value: Any, place: str) -> dict[str, Any]:
    """Qubits keep their numbers. Any that the circuit skips stay in |0⟩."""
    from braket.circuits import Circuit
    from braket.circuits.serialization import IRType, OpenQASMSerializationProperties, QubitReferenceType

    if not isinstance(value, Circuit):
        raise InputError(f"{place}: Braket's {type(value).__name__} is not a state. Give a Circuit.")
    physical = OpenQASMSerializationProperties(QubitReferenceType.PHYSICAL)
    try:
        return {"qasm": value.to_ir(IRType.OPENQASM, serialization_properties=physical).source}
    except (ValueError, NotImplementedError) as error:
        raise InputError(f"{place}: Braket cannot write this circuit as OpenQASM ({error}).") from None


def observable_entry(value: Any, place: str) -> dict[str, Any]:
    """Paulis stay Paulis. Other factors give one matrix where they can, and else are decomposed."""
    from braket.circuits import Observable

    if not isinstance(value, Observable):
        raise InputError(
            f"{place}: Braket's {type(value).__name__} is not an observable. Give an Observable."
        )
    summands = [_factors(summand, place) for summand in getattr(value, "summands", [value])]
    if all(factor.name in "IXYZ" for _, factors in summands for factor in factors):
        terms = [(_label(factors), weight) for weight, factors in summands]
        is_one_pauli = len(terms) == 1 and terms[0][1] == 1
        return {"pauli": terms[0][0], **_LEFT} if is_one_pauli else {"terms": terms, **_LEFT}

    targets = {
        tuple(int(qubit) for factor in factors for qubit in factor.targets or ()) for _, factors in summands
    }
    widths = {sum(factor.qubit_count for factor in factors) for _, factors in summands}
    if len(targets) > 1 or len(widths) > 1 or max(widths) > MAX_MATRIX_QUBITS:
        return sum_entry((term for summand in summands for term in _as_paulis(*summand, place)), place)
    matrix = sum(weight * reduce(np.kron, map(_unscaled_matrix, factors)) for weight, factors in summands)
    qubits = targets.pop()
    return {"matrix": matrix, **_LEFT, **({"qubits": qubits} if qubits else {})}


def _factors(summand: Any, place: str) -> tuple[Any, list[Any]]:
    """A product's weight, which already holds its factors' weights, and its factors."""
    weight = summand.coefficient
    if not isinstance(weight, int | float | complex | np.number):
        raise InputError(f"{place}: the observable has a free parameter. Give it a number.")
    return weight, list(getattr(summand, "factors", [summand]))


def _label(factors: list[Any]) -> str:
    if all(factor.targets for factor in factors):
        return " ".join(f"{factor.name}{int(factor.targets[0])}" for factor in factors)
    return "".join(factor.name for factor in factors)


def _unscaled_matrix(factor: Any) -> Any:
    return factor.to_matrix() / factor.coefficient


def _as_paulis(weight: Any, factors: list[Any], place: str) -> list[tuple[Factors, complex]]:
    """Factors without targets stand on the qubits 0, 1, … in turn."""
    sums, start = [], 0
    for factor in factors:
        qubits = [int(qubit) for qubit in factor.targets or range(start, start + factor.qubit_count)]
        sums.append(decomposed(_unscaled_matrix(factor), qubits))
        start += factor.qubit_count
    if math.prod(map(len, sums)) > MAX_TERMS:
        raise InputError(f"{place}: as Paulis, it has more terms than the limit of {MAX_TERMS:,}.")
    return [
        ([pair for pairs, _ in choice for pair in pairs], weight * math.prod(part for _, part in choice))
        for choice in product(*sums)
    ]
