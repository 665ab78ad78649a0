"""The algebra of Pauli strings: commutation, Clifford conjugation and linear algebra over GF(2)."""
