"""Derive the `h2` and `lih` templates from first principles: python -m scripts.derive_molecules

Hartree-Fock orbitals in the STO-3G basis, mapped to qubits by the Jordan-Wigner transformation.
Qubits 2k and 2k + 1 are the k-th lowest orbital with spin up and down.
"""

import json
import math
from pathlib import Path

import numpy as np
from qiskit.quantum_info import SparsePauliOp
from scipy.linalg import eigh

from qasmshadow.fermions.encodings import Encoding
from qasmshadow.fermions.molecules import Integrals, Molecule
from qasmshadow.ir.pauli import Pauli
from scripts.integrals import Array, basis, integrals

TEMPLATES = Path(__file__).resolve().parents[1] / "templates"
BOHR_ANGSTROM = 0.529177210903
H2_ANGSTROM, LIH_ANGSTROM = 0.7414, 1.5949


def hartree_fock(atoms: list[tuple[int, float]]) -> tuple[Array, Array]:
    """The one- and two-electron integrals between the self-consistent orbitals."""
    overlap, core, repulsion = integrals(atoms)
    pairs = sum(charge for charge, _ in atoms) // 2
    # The two pi orbitals have the same energy, and are kept apart by solving each symmetry by itself.
    symmetries = [orbital.powers[:2] for orbital in basis(atoms)]
    density = np.zeros_like(core)
    for _ in range(100):
        fock = core + np.einsum("ijkl,kl->ij", 2 * repulsion - repulsion.swapaxes(1, 2), density)
        energies, orbitals = np.zeros(len(core)), np.zeros_like(core)
        for symmetry in set(symmetries):
            own = [number for number, one in enumerate(symmetries) if one == symmetry]
            energies[own], orbitals[np.ix_(own, own)] = eigh(
                fock[np.ix_(own, own)], overlap[np.ix_(own, own)]
            )
        orbitals = orbitals[:, np.argsort(energies.round(9), kind="stable")]
        density = orbitals[:, :pairs] @ orbitals[:, :pairs].T
    orbitals *= np.sign([column[np.abs(column) > 1e-3][0] for column in orbitals.T])
    two = np.einsum("ijkl,ip,jq,kr,ls->pqrs", repulsion, *[orbitals] * 4, optimize=True)
    return orbitals.T @ core @ orbitals, two


def hamiltonian(charges: tuple[int, int], angstrom: float) -> dict[str, float]:
    """From each Pauli's label to its weight."""
    bond = angstrom / BOHR_ANGSTROM
    one_electron, two_electron = hartree_fock([(charges[0], 0.0), (charges[1], bond)])
    molecule = Molecule(
        orbitals=len(one_electron),
        electrons=(sum(charges) // 2, sum(charges) // 2),
        core_energy=math.prod(charges) / bond,
        one_electron=Integrals.from_array(one_electron).with_both_spins(),
        two_electron=Integrals.from_array(two_electron).with_both_spins(),
    )
    majoranas = molecule.hamiltonian()
    strings = Encoding("jordan-wigner", 2 * molecule.orbitals).strings(majoranas.products)
    paulis, weights = strings.paulis(), (strings.phases * majoranas.weights).real.tolist()
    # In alphabetical order, where the alphabet is I, Z, X, Y.
    order = np.lexsort((strings.z + 2 * strings.x).T[::-1])
    return {paulis[term].label: weights[term] for term in order if abs(weights[term]) > 1e-9}


def template(
    name: str, angstrom: float, weights: dict[str, float], state: list[str], epsilon: float
) -> dict[str, str]:
    terms = {label: round(weight, 9) for label, weight in weights.items()}
    details = f"STO-3G, {angstrom} angstrom, {len(terms)} Pauli terms"
    spec = {
        "description": f"The energy of {name} in hartree: {details}",
        "state": {"file": f"{name.lower()}.qasm"},
        "observables": [{"name": "energy", "terms": terms}],
        "algorithm": "auto",
        "epsilon": epsilon,
        "delta": 0.05,
    }
    return {
        f"{name.lower()}.qasm": "\n".join(["OPENQASM 3.0;", 'include "stdgates.inc";', *state, ""]),
        f"{name.lower()}.json": json.dumps(spec, indent=2) + "\n",
    }


def template_files() -> dict[str, str]:
    h2 = hamiltonian((1, 1), H2_ANGSTROM)
    # The ground state mixes |1100⟩, both electrons bonding, with |0011⟩. Qiskit writes qubit 0 last.
    mixed = [0b0011, 0b1100]
    factors = [(dict(Pauli.from_label(label).factors), weight) for label, weight in h2.items()]
    operator = SparsePauliOp.from_sparse_list([("".join(on.values()), list(on), w) for on, w in factors], 4)
    bonding, antibonding = np.linalg.eigh(operator.to_matrix().real[np.ix_(mixed, mixed)]).eigenvectors[:, 0]
    ground_state = [
        "// The ground state, a|1100> + b|0011>.",
        "qubit[4] q;",
        f"ry({2 * math.atan(antibonding / bonding):.9f}) q[2];",
        *(f"cx q[2], q[{qubit}];" for qubit in (3, 0, 1)),
        *(f"x q[{qubit}];" for qubit in (0, 1)),
    ]
    filled = [
        "// The Hartree-Fock state: four electrons in the two lowest orbitals.",
        "qubit[12] q;",
        *(f"x q[{qubit}];" for qubit in range(4)),
    ]
    return {
        **template("H2", H2_ANGSTROM, h2, ground_state, 0.05),
        **template("LiH", LIH_ANGSTROM, hamiltonian((3, 1), LIH_ANGSTROM), filled, 0.0016),
    }


if __name__ == "__main__":
    for name, text in template_files().items():
        (TEMPLATES / name).write_text(text, encoding="utf-8", newline="\n")
