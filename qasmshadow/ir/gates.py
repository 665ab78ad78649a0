"""The IR's gate set, with OpenQASM 3's names and meanings. Global phases are never observable here."""

from collections.abc import Collection
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class GateKind:
    """What passes may assume of a gate."""

    qubits: int
    # The gate that undoes this one, or "" if no one gate does. A rotation has None: the opposite angle.
    inverse: str | None
    # For each operand, the Pauli that the gate commutes with there, or "-".
    axes: str
    symmetric: bool = False
    # How many further parameters say about which axis it turns.
    phases: int = 0

    @property
    def is_rotation(self) -> bool:
        """Whether it takes an angle."""
        return self.inverse is None

    @property
    def is_diagonal(self) -> bool:
        """Whether it commutes with Z on every qubit."""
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
# What only a machine's own gate set holds. With A = X·cos φ + Y·sin φ: prx(θ, φ) = exp(−iθA/2),
# gpi(φ) = A and gpi2(φ) = exp(−iπA/4). They appear in the last pass before printing, and no earlier.
NATIVE_GATES = {
    "sx": GateKind(1, "", "x"),
    "prx": GateKind(1, None, "-", phases=1),
    "gpi": GateKind(1, "gpi", "-", phases=1),
    "gpi2": GateKind(1, "", "-", phases=1),
    "u3": GateKind(1, None, "-", phases=2),
    "ecr": GateKind(2, "ecr", "-x"),
    "rxx": GateKind(2, None, "xx", symmetric=True),
}
# What adders are made of. `and` is a ccx onto an ancilla in |0⟩, and `unand` one that leaves it in |0⟩.
# They stand only in blocks, and the first pass writes them in the target's gates.
TOFFOLIS = {
    "ccx": GateKind(3, "ccx", "zzx"),
    "and": GateKind(3, "unand", "zz-"),
    "unand": GateKind(3, "and", "zz-"),
}
KINDS = GATES | NATIVE_GATES | TOFFOLIS
ROTATIONS = frozenset({"rx", "ry", "rz"})
ENTANGLERS = ("cx", "cz", "rzz")
NATIVE_ENTANGLERS = (*ENTANGLERS, "ecr", "rxx")


def can_rebase_to(gates: Collection[str]) -> bool:
    """Whether every gate can be written in these."""
    return ROTATIONS.issubset(gates) and any(entangler in gates for entangler in ENTANGLERS)
