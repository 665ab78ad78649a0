"""Circuits that cannot declare a qubit without a gate on it: those of Cirq, PennyLane and Braket."""

import re
from collections.abc import Iterator
from typing import Any

from qasmshadow.spec.operators.labels import NUMBERED
from qasmshadow.support.limits import MAX_QUBITS

LIBRARIES = ("cirq", "pennylane", "braket")


def widened(qasm: str, spec: dict[str, Any], notes: list[str]) -> str:
    """The exported circuit, with the qubits beyond its last that the spec's observables or modes name."""
    physical = [int(number) for number in re.findall(r"\$([0-9]+)", qasm)]
    declared = re.search(r"^qreg q\[([0-9]+)\];", qasm, re.MULTILINE)
    width = int(declared[1]) if declared else max(physical, default=0) + 1
    needed = 1 + max(_named_qubits(spec.get("observables"), width), default=0)
    if type(spec.get("modes")) is int:
        needed = max(needed, spec["modes"])
    if not width < needed <= MAX_QUBITS:
        return qasm
    notes.append(
        f"spec: state: the circuit ends at qubit {width - 1}, and the observables at qubit {needed - 1}. "
        "The qubits without gates are in |0⟩."
    )
    return f"{qasm}\nqreg idle[{needed - width}];" if declared else f"{qasm}\ni ${needed - 1};"


def _named_qubits(content: Any, width: int) -> Iterator[int]:
    match content:
        case str():
            # With a letter for each qubit, "X10" may be a label of projectors.
            if len(content) != width or not re.fullmatch(r"[IXYZ01+\-rl]{3,}", content):
                labels = " ".join(re.findall(rf"(?<![a-zA-Z])(?:{NUMBERED})", content))
                yield from map(int, re.findall("[0-9]+", labels))
        case [str(), list(qubits), _] | {"qubits": list(qubits)}:
            yield from (qubit for qubit in qubits if type(qubit) is int)
        case {"terms": dict(weights)}:
            yield from _named_qubits(list(weights), width)
        case {"terms": terms} | {"pauli": terms}:
            yield from _named_qubits(terms, width)
        case list():
            for item in content:
                yield from _named_qubits(item, width)
