"""Braket's circuits and observables as entries of a spec. Their qubit 0 stands on the left."""

from functools import reduce
from typing import Any

import numpy as np

from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_MATRIX_QUBITS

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
        raise InputError(
            f"{place}: with factors other than Paulis, every term must act on the same qubits, and on at "
            f"most {MAX_MATRIX_QUBITS}. Give each term as an observable of its own."
        )
    matrix = sum(weight * reduce(np.kron, map(_unscaled_matrix, factors)) for weight, factors in summands)
    qubits = targets.pop()
    return {"matrix": matrix, **_LEFT, **({"qubits": qubits} if qubits else {})}


def _factors(product: Any, place: str) -> tuple[Any, list[Any]]:
    """A product's weight, which already holds its factors' weights, and its factors."""
    weight = product.coefficient
    if not isinstance(weight, int | float | complex | np.number):
        raise InputError(f"{place}: the observable has a free parameter. Give it a number.")
    return weight, list(getattr(product, "factors", [product]))


def _label(factors: list[Any]) -> str:
    if all(factor.targets for factor in factors):
        return " ".join(f"{factor.name}{int(factor.targets[0])}" for factor in factors)
    return "".join(factor.name for factor in factors)


def _unscaled_matrix(factor: Any) -> Any:
    return factor.to_matrix() / factor.coefficient
