"""Changing a routed program, with the result in the target's own gates on the same qubits."""

from qasmshadow.formats.targets import Target
from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.walk import gate
from qasmshadow.machines.native.euler import euler_of
from qasmshadow.machines.native.pulses import Pulses


def x_gates(qubit: Index, target: Target) -> list[Gate]:
    """The gates that make an X."""
    if "x" in target.gates:
        return [gate("x", qubit)]
    return Pulses(target.gates, target.quarter_turns).exactly(euler_of(gate("x", qubit)), qubit)
