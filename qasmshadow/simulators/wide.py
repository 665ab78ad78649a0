"""States too wide for a state vector: Aer's stabiliser and matrix-product methods, where they are exact."""

import math
from collections.abc import Iterable
from typing import Any

from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Gate
from qasmshadow.pauli.conjugation import is_clifford

STATE_VECTOR = "statevector"
STABILIZER = "stabilizer"
MATRIX_PRODUCT = "matrix_product_state"

# One tensor of this bond dimension takes 32 MB, and a gate on it some seconds.
MAX_BOND = 1024
_CLIFFORD_BASIS = ["h", "x", "y", "z", "s", "sdg", "sx", "rz", "cx", "cz", "reset"]
_ANY_BASIS = [*_CLIFFORD_BASIS, "t", "tdg", "rx", "ry", "u", "cp", "rzz"]


def matrix_product_work(gates: Iterable[Gate], qubits: int) -> tuple[float, float]:
    """Bounds on the work to make the state, Σ χ³ over the bonds that gates cross, and on Σ χ² in the end.

    A two-qubit gate of ours at most doubles the dimension χ of each bond that it crosses, and no bond has
    more than twice the dimension of its neighbour. Both are infinite if a bond could pass `MAX_BOND`.

    >>> matrix_product_work([Gate("cx", (0, 1)), Gate("cx", (1, 2)), Gate("cx", (1, 2))], 3)
    (24.0, 9.0)
    """
    # Bond k lies to the left of qubit k.
    bonds = [1] * (qubits + 1)
    work = 0.0
    for gate in gates:
        operands = [offset_of(qubit) for qubit in gate.qubits]
        crossed = range(min(operands) + 1, max(operands) + 1)
        for bond in crossed:
            bonds[bond] = 2 * min(bonds[bond], bonds[bond - 1])
        for bond in reversed(crossed):
            bonds[bond] = min(bonds[bond], 2 * bonds[bond + 1])
            if bonds[bond] > MAX_BOND:
                return math.inf, math.inf
            work += bonds[bond] ** 3
    return work, float(sum(bond**2 for bond in bonds[1:]))


def wide_seconds(gates: list[Gate], qubits: int, shots: int, dynamic: bool = False) -> dict[str, float]:
    """An order of magnitude for the time of each method. It is infinite where the method does not apply."""
    passes = shots if dynamic else 1
    to_make, to_read = matrix_product_work(gates, qubits)
    matrix_product = passes * (2e-5 * len(gates) + 2e-8 * to_make) + shots * (2e-6 * qubits + 4e-9 * to_read)
    stabilizer = passes * 1e-6 * len(gates) + shots * (1e-7 * qubits**2 + 1e-10 * qubits**3)
    return {
        STABILIZER: stabilizer if all(map(is_clifford, gates)) else math.inf,
        MATRIX_PRODUCT: matrix_product,
    }


def wide_method(seconds: dict[str, float], max_seconds: float) -> str | None:
    """The stabiliser method where it is quick enough, else the matrix-product one, else None."""
    return next((method for method in (STABILIZER, MATRIX_PRODUCT) if seconds[method] <= max_seconds), None)


def wide_simulator(method: str, seed: int = 0) -> Any:
    """With no limit on the bonds, and no threshold: only what rounding has left of a zero is dropped."""
    from qiskit_aer import AerSimulator

    return AerSimulator(
        method=method,
        seed_simulator=seed,
        matrix_product_state_max_bond_dimension=None,
        matrix_product_state_truncation_threshold=0.0,
        mps_sample_measure_algorithm="mps_probabilities",
        # Leaving out unread qubits renumbers the rest, after which Aer's expectation values are wrong.
        enable_truncation=False,
    )


def in_gates_of(method: str, circuit: Any) -> Any:
    """The same Qiskit circuit, in gates that the method has."""
    from qiskit import transpile

    basis = _CLIFFORD_BASIS if method == STABILIZER else _ANY_BASIS
    plain = transpile(circuit, basis_gates=[*basis, "if_else"], optimization_level=0)
    if method != STABILIZER:
        return plain
    for index, step in enumerate(plain.data):
        if step.name == "rz":
            # Aer's own tolerance for a Clifford angle is less than the transpiler's rounding.
            quarter_turns = round(step.params[0] / (math.pi / 2)) % 4
            operation = step.operation.base_class(quarter_turns * math.pi / 2)
            plain.data[index] = step.replace(operation=operation)
    return plain
