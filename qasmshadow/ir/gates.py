"""The IR's gate set, with OpenQASM 3's names and meanings. Global phases are never observable here."""

from collections.abc import Collection
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class GateKind:
    qubits: int
    # The gate that undoes this one. A rotation has none: it is undone by the opposite angle.
    inverse: str | None
    # For each operand, the Pauli that the gate commutes with there, or "-".
    axes: str
    symmetric: bool = False

    @property
    def is_rotation(self) -> bool:
        return self.inverse is None

    @property
    def is_diagonal(self) -> bool:
        return set(self.axes) == {"z"}


GATES = {
    "h": GateKind(1, "h", "-"),
    "x": GateKind(1, "x", "x"),
    "y": GateKind(1, "y", "y"),
    "z": GateKind(1, "z", "z"),
    "s": GateKind(1, "sdg", "z"),
    "sdg": GateKind(1, "s", "z"),
    "t": GateKind(1, "tdg", "z"),
    "tdg": GateKind(1, "t", "z"),
    "rx": GateKind(1, None, "x"),
    "ry": GateKind(1, None, "y"),
    "rz": GateKind(1, None, "z"),
    "cx": GateKind(2, "cx", "zx"),
    "cz": GateKind(2, "cz", "zz", symmetric=True),
    "cp": GateKind(2, None, "zz", symmetric=True),
    "crz": GateKind(2, None, "zz"),
    "rzz": GateKind(2, None, "zz", symmetric=True),
}
ROTATIONS = frozenset({"rx", "ry", "rz"})
ENTANGLERS = ("cx", "cz", "rzz")


def can_rebase_to(gates: Collection[str]) -> bool:
    """Whether every gate can be written in these."""
    return ROTATIONS.issubset(gates) and any(entangler in gates for entangler in ENTANGLERS)
