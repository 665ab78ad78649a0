"""Specs that several tests share."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
TEMPLATES = ROOT / "templates"

HEADER = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'
GHZ = {
    "state": {"qasm": HEADER + "qubit[3] q; h q[0]; cx q[0], q[1]; cx q[1], q[2];"},
    "observables": ["XXX", "ZZI", "XYY", "YIZ"],
    "first_qubit": "left",
    "epsilon": 0.2,
}
# An asymmetric state, non-commuting observables, and a circuit that any simulator runs in moments.
SMALL = {
    "state": {"qasm": HEADER + "qubit[2] q; ry(1.1) q[0]; rx(0.4) q[1]; cx q[0], q[1]; rz(0.7) q[1];"},
    "observables": ["Z0", "X0 X1", {"name": "sum", "terms": {"Z0": 0.5, "I": 2.0, "X0 X1": -0.25}}],
    "algorithm": "rotation",
    "copies": 2,
    "pointer": {"qubits": 2},
}
SMALL_COMPACT = {**SMALL, "algorithm": "compact", "pointer": {"qubits": 3, "width": 1, "step": 1.5}}


def anticommuting(count):
    """Pairwise anticommuting Paulis on count/2 qubits."""
    strings = [
        " ".join([*(f"Z{q}" for q in range(last)), f"{letter}{last}"])
        for last in range(count)
        for letter in "XY"
    ]
    gates = "".join(f"ry({0.3 + 0.2 * q:.1f}) q[{q}];" for q in range(count // 2))
    return {"state": {"qasm": f"{HEADER}qubit[{count // 2}] q; {gates}"}, "observables": strings[:count]}


LAYOUTS = ("read-once", "sequential", "constant-memory", "log-memory", "static")
