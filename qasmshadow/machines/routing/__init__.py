"""Placing a program's qubits on a machine's wires, and bringing the operands of each gate together."""
