"""What Clifford gates make of Pauli strings, and the Clifford gates nearest to any gate."""

import math

from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Gate

# A Clifford gate's name and its qubits. sx and sy are rotations by π/2 about X and Y.
Step = tuple[str, tuple[int, ...]]

_QUARTER_ROTATIONS = {"rx": "sx", "ry": "sy", "rz": "s"}


def conjugated(name: str, x: int, z: int, negative: int) -> tuple[int, int, int]:
    """U·P·U† for a one-qubit gate U, on sets of strings: those with X or Y, with Z or Y, and with sign −1.

    >>> conjugated("h", 0b011, 0b110, 0)  # X, Y and Z become Z, −Y and X.
    (6, 3, 2)
    """
    match name:
        case "h":
            return z, x, negative ^ (x & z)
        case "s" | "sdg":
            return x, z ^ x, negative ^ (x & z) ^ (x if name == "sdg" else 0)
        case "sx" | "sxdg":
            return x ^ z, z, negative ^ (x & z) ^ (z if name == "sx" else 0)
        case "sy" | "sydg":
            return z, x, negative ^ (x & z) ^ (x if name == "sy" else z)
        case "x" | "y" | "z":
            return x, z, negative ^ (z if name != "z" else 0) ^ (x if name != "x" else 0)
    raise ValueError(f"{name} is no gate by which Pauli strings are conjugated")


def nearest_clifford(gate: Gate) -> list[Step]:
    """The gate with its angle rounded so that it is a Clifford gate, as steps for a `PauliTable`.

    >>> nearest_clifford(Gate("rx", (2,), 3.0))
    [('sx', (2,)), ('sx', (2,))]
    """
    qubits = tuple(map(offset_of, gate.qubits))
    first, last = qubits[:1], qubits[-1:]
    cz: list[Step] = [("h", last), ("cx", qubits), ("h", last)]
    if gate.angle is None:
        return [] if gate.name in ("t", "tdg") else cz if gate.name == "cz" else [(gate.name, qubits)]
    times = round(gate.angle / _period(gate)) % 4
    match gate.name:
        case "rzz":
            return [*cz, ("s", first), ("s", last)] * times
        case "cp":
            return cz * times
        case "crz":
            return [*cz, ("sdg", first)] * times
    return [(_QUARTER_ROTATIONS[gate.name], qubits)] * times


def is_clifford(gate: Gate) -> bool:
    """Whether `nearest_clifford` is the gate itself, up to a phase and to rounding."""
    if gate.name in ("t", "tdg") or len(gate.qubits) > 2:
        return False
    return all(abs(math.remainder(angle, _period(gate))) < 1e-12 for angle in gate.parameters)


def _period(gate: Gate) -> float:
    return math.pi if gate.name in ("cp", "crz") else math.pi / 2
