"""Signs that a circuit's exporter has moved, renamed or added something, and what to tell the user."""

import re
from collections.abc import Mapping
from typing import Any

from qasmshadow.support.text import excerpt

_CIRQ_QUBITS = re.compile(r"^// Qubits: \[(.*)\]", re.MULTILINE)
_CIRQ_INVERSION = re.compile(
    r"^x \S+; +// (?:Invert the following measurement|Undo the inversion)", re.MULTILINE
)
_PENNYLANE_START = re.compile(r'\s*OPENQASM 2\.0;\s*include "qelib1\.inc";\s*qreg q\[\d+\];\s*creg c\[')
_DEVICE_GATES = frozenset(("rz", "sx", "x", "id", "cx", "cz", "ecr", "rx", "rzz", "delay"))

TROTTER = (
    "an evolution gate stands for its product formula (Trotter steps), which differs from the exact "
    "evolution unless its terms commute. For more steps, give it synthesis=SuzukiTrotter(reps=…)."
)


def without_inverted_readout(text: str) -> str:
    """Cirq inverts a measured bit by an x on each side of the measurement. They are no part of the state."""
    return _CIRQ_INVERSION.sub(lambda found: " " * len(found[0]), text)


def dropped_measurements(text: str) -> str:
    """The note on final measurements. PennyLane's file does not say that it is one."""
    note = "final measurements were dropped: the circuit stands for the state just before them."
    if _PENNYLANE_START.match(text):
        note += " From PennyLane, export with rotations=False and wires=range(n), or the state differs."
    return note


def renumbering(text: str, gate_names: set[str], is_physical: bool) -> str | None:
    """Why the user's qubit numbers may not be the file's."""
    if listed := _CIRQ_QUBITS.search(text[:200_000]):
        names = re.findall(r"(?:[^,(\s]|\([^)]*\))+", listed[1])
        if any(name not in (f"q({n})", str(n)) for n, name in enumerate(names)):
            return (
                f"Cirq has renumbered its qubits {excerpt(listed[1])} as 0, 1, … here, and observables use "
                "these numbers. To keep yours, export with qubit_order=cirq.LineQubit.range(n)."
            )
    elif (is_physical and "stdgates.inc" in text) or ({"sx", "rz"} <= gate_names <= _DEVICE_GATES):
        return (
            "if this circuit was transpiled, its qubits may have moved, and observables use the file's "
            "numbers. In Qiskit, move them too with operator.apply_layout(circuit.layout)."
        )
    return None


def measured_order(readouts: Mapping[str, Mapping[int, int]]) -> str | None:
    """From each register's qubit for each bit. A swap that a compiler has removed leaves only this trace."""
    for register, qubits in readouts.items():
        in_order = [qubits[bit] for bit in sorted(qubits)]
        is_shifted = len(readouts) == 1 and len(qubits) > 1 and in_order != sorted(qubits)
        if is_shifted or in_order != sorted(in_order):
            moves = [
                f"qubit {qubits[bit]} to {register}[{bit}]" for bit in sorted(qubits) if qubits[bit] != bit
            ]
            return (
                f"the measurements change the order ({', '.join(moves[:4])}{', …' * (len(moves) > 4)}), but "
                "observables act on the qubits, not the bits. If a compiler has moved the qubits, export "
                "before it does, or after pytket's replace_implicit_wire_swaps()."
            )
    return None


def given_name(declared: str, inputs: Mapping[str, Any]) -> str | None:
    """The key of `inputs` for a declared input. Qiskit writes its parameter θ[0] as _θ_0_."""
    if declared in inputs:
        return declared
    found = [name for name in inputs if "_" + re.sub(r"\W", "_", name) == declared]
    return found[0] if len(found) == 1 else None


def with_vectors_spread(inputs: Mapping[str, Any], text: str) -> dict[str, Any]:
    """Qiskit writes a vector of parameters as an input for each element."""
    spread: dict[str, Any] = {}
    for name, value in inputs.items():
        is_vector = isinstance(value, list) and f" _{name}_0_;" in text
        spread |= {f"{name}[{n}]": item for n, item in enumerate(value)} if is_vector else {name: value}
    return spread
