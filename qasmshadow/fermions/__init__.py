"""Fermionic operators, and their encodings in qubits."""
