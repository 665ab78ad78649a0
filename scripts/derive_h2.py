"""Derive the `h2` template from first principles: python scripts/derive_h2.py

The hydrogen molecule in the STO-3G basis, mapped to four qubits by the Jordan-Wigner transformation.
Qubits 0 and 1 are the bonding orbital with spin up and down, and 2 and 3 the antibonding one.
"""

import itertools
import json
import math
from functools import reduce
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

TEMPLATES = Path(__file__).resolve().parents[1] / "templates"
BOND_ANGSTROM = 0.7414
BOND = BOND_ANGSTROM / 0.529177210903
# Hydrogen's 1s orbital in STO-3G, as (exponent, coefficient).
STO_3G = [(3.42525091, 0.15432897), (0.62391373, 0.53532814), (0.16885540, 0.44463454)]
PAULIS = {"I": np.eye(2), "X": np.eye(2)[::-1], "Y": np.array([[0, -1j], [1j, 0]]), "Z": np.diag([1.0, -1.0])}

Array = NDArray[np.float64]


def boys(x: float) -> float:
    return math.sqrt(math.pi / x) * math.erf(math.sqrt(x)) / 2 if x > 1e-14 else 1.0


def gaussian_products(left: float, right: float) -> list[tuple[float, float, float, float]]:
    """Two atoms' orbitals multiplied, as Gaussians: (weight, exponent, centre, reduced exponent)."""
    products = []
    for (a, a_weight), (b, b_weight) in itertools.product(STO_3G, repeat=2):
        reduced = a * b / (a + b)
        weight = (
            a_weight * b_weight * (4 * a * b / math.pi**2) ** 0.75 * math.exp(-reduced * (left - right) ** 2)
        )
        products.append((weight, a + b, (a * left + b * right) / (a + b), reduced))
    return products


def atomic_integrals() -> tuple[Array, Array, Array]:
    """The overlap, the one-electron energy, and the repulsion (ij|kl)."""
    atoms = (0.0, BOND)
    overlap, core, repulsion = np.zeros((2, 2)), np.zeros((2, 2)), np.zeros((2, 2, 2, 2))
    pairs = {(i, j): gaussian_products(atoms[i], atoms[j]) for i in (0, 1) for j in (0, 1)}
    for (i, j), products in pairs.items():
        for weight, p, centre, reduced in products:
            volume = weight * (math.pi / p) ** 1.5
            overlap[i, j] += volume
            core[i, j] += volume * reduced * (3 - 2 * reduced * (atoms[i] - atoms[j]) ** 2)
            core[i, j] -= weight * 2 * math.pi / p * sum(boys(p * (centre - atom) ** 2) for atom in atoms)
            for other_pair, others in pairs.items():
                for other_weight, q, other_centre, _ in others:
                    strength = 2 * math.pi**2.5 / (p * q * math.sqrt(p + q)) * weight * other_weight
                    repulsion[i, j][other_pair] += strength * boys(
                        p * q / (p + q) * (centre - other_centre) ** 2
                    )
    return overlap, core, repulsion


def hamiltonian() -> Array:
    overlap, core, repulsion = atomic_integrals()
    # Symmetry fixes the molecular orbitals: the sum and the difference of the atomic ones.
    orbitals = np.array([[1.0, 1.0], [1.0, -1.0]])
    orbitals /= np.sqrt(np.diag(orbitals.T @ overlap @ orbitals))
    one = orbitals.T @ core @ orbitals
    two = np.einsum("ijkl,ip,jq,kr,ls->pqrs", repulsion, *[orbitals] * 4)

    lower = np.array([[0.0, 1.0], [0.0, 0.0]])
    remove = [reduce(np.kron, [PAULIS["Z"]] * mode + [lower] + [np.eye(2)] * (3 - mode)) for mode in range(4)]
    same_spin = [(p, q) for p in range(4) for q in range(4) if p % 2 == q % 2]
    total = np.eye(16) / BOND
    for p, q in same_spin:
        total += one[p // 2, q // 2] * remove[p].T @ remove[q]
        for r, s in same_spin:
            total += (
                two[p // 2, q // 2, r // 2, s // 2] / 2 * remove[p].T @ remove[r].T @ remove[s] @ remove[q]
            )
    return total


def pauli_terms(matrix: Array) -> dict[str, float]:
    terms = {}
    for letters in itertools.product("IZXY", repeat=4):
        weight = round(
            np.trace(reduce(np.kron, [PAULIS[letter] for letter in letters]) @ matrix).real / 16, 9
        )
        if weight:
            terms[" ".join(f"{letter}{q}" for q, letter in enumerate(letters) if letter != "I") or "I"] = (
                weight
            )
    return terms


def template_files() -> dict[str, str]:
    matrix = hamiltonian()
    # The ground state mixes |1100⟩, both electrons bonding, with |0011⟩.
    mixed = [0b1100, 0b0011]
    bonding, antibonding = np.linalg.eigh(matrix[np.ix_(mixed, mixed)]).eigenvectors[:, 0]
    circuit = [
        "OPENQASM 3.0;",
        'include "stdgates.inc";',
        "// The ground state, a|1100> + b|0011>.",
        "qubit[4] q;",
        f"ry({2 * math.atan(antibonding / bonding):.9f}) q[2];",
        "cx q[2], q[3];",
        "cx q[2], q[0];",
        "cx q[2], q[1];",
        "x q[0];",
        "x q[1];",
    ]
    spec = {
        "description": f"The energy of H2 in hartree: STO-3G, {BOND_ANGSTROM} angstrom, 15 Pauli terms",
        "state": {"file": "h2.qasm"},
        "observables": [{"name": "energy", "terms": pauli_terms(matrix)}],
        "epsilon": 0.05,
        "delta": 0.05,
    }
    return {"h2.qasm": "\n".join(circuit) + "\n", "h2.json": json.dumps(spec, indent=2) + "\n"}


if __name__ == "__main__":
    for name, text in template_files().items():
        (TEMPLATES / name).write_text(text, encoding="utf-8", newline="\n")
