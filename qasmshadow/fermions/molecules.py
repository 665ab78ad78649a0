"""A molecule's Hamiltonian and Hartree–Fock determinant, from its integrals over real orbitals."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from qasmshadow.fermions.encodings import Bits
from qasmshadow.fermions.majoranas import LadderTerms, MajoranaSum, added_up, majorana_sum
from qasmshadow.support.arrays import Floats, Integers

SpinOrder = Literal["interleaved", "blocked"]

# The orders of its indices in which an integral is the same, by the number of indices.
_SYMMETRIES: dict[int, list[tuple[int, ...]]] = {
    2: [(0, 1), (1, 0)],
    4: [
        *[(0, 1, 2, 3), (1, 0, 2, 3), (0, 1, 3, 2), (1, 0, 3, 2)],
        *[(2, 3, 0, 1), (3, 2, 0, 1), (2, 3, 1, 0), (3, 2, 1, 0)],
    ],
}
# In hartree. Determinants this close are degenerate, and the earlier orbitals are kept.
_SAME_ENERGY = 1e-7
# In hartree; what a converged Hartree–Fock calculation may leave off the diagonal of the Fock matrix.
_CONVERGED = 1e-4


def modes_of_spin_orbitals(orbitals: int, order: SpinOrder) -> Integers:
    """Entry 2p + s is the mode of orbital p with spin s, where α is 0.

    >>> modes_of_spin_orbitals(3, "blocked").tolist()
    [0, 3, 1, 4, 2, 5]
    """
    modes = np.arange(2 * orbitals)
    return modes if order == "interleaved" else modes.reshape(2, orbitals).T.ravel()


def lowest_filled(orbitals: int, electrons: tuple[int, int]) -> Bits:
    """The occupation of spin orbital 2p + s, with the α and β electrons in the first orbitals."""
    return (np.arange(orbitals)[:, None] < np.array(electrons)).ravel()


class Integrals(NamedTuple):
    """h[p,q] or (pq|rs), with a row of indices for each value. One of each symmetric set is enough."""

    indices: Integers
    values: Floats

    @classmethod
    def from_array(cls, array: Floats) -> "Integrals":
        return cls(np.argwhere(array), array[array != 0])

    def with_both_spins(self) -> "Integrals":
        """From spatial orbitals to the spin orbitals 2p + s. Each pair of indices shares a spin."""
        spins = np.repeat(list(product((0, 1), repeat=self.indices.shape[1] // 2)), 2, axis=1)
        indices = np.concatenate([2 * self.indices + row for row in spins])
        return Integrals(indices, np.tile(self.values, len(spins)))

    def completed(self) -> "Integrals":
        """With every order of the indices that symmetry gives, each once."""
        orders = _SYMMETRIES[self.indices.shape[1]]
        indices = np.concatenate([self.indices[:, order] for order in orders])
        keys = np.ravel_multi_index(tuple(indices.T), (indices.max(initial=0) + 1,) * indices.shape[1])
        _, first = np.unique(keys, return_index=True)
        return Integrals(indices[first], np.tile(self.values, len(orders))[first])


@dataclass(frozen=True, eq=False)
class Molecule:
    """H = core_energy + Σ h[p,q] a†ₚ a_q + ½ Σ (pq|rs) a†ₚ a†ᵣ aₛ a_q, over the spin orbitals 2p + s."""

    orbitals: int
    # α and β.
    electrons: tuple[int, int]
    core_energy: float
    one_electron: Integrals
    two_electron: Integrals
    # Whether both spins have the same spatial orbitals.
    is_restricted: bool = True

    def hamiltonian(self, order: SpinOrder = "interleaved") -> MajoranaSum:
        """H, with the spin orbitals numbered as modes in this order."""
        modes = modes_of_spin_orbitals(self.orbitals, order)
        hops, repulsions = self._completed
        p, q, r, s = repulsions.indices.T
        # Exchanging the electrons gives the same term, so half of them make up for the factor ½.
        kept = (p < r) & (q != s)
        rows = np.column_stack([p, r, np.minimum(s, q), np.maximum(s, q)])[kept]
        rows, weights = added_up(rows, (np.sign(q - s) * repulsions.values)[kept].astype(complex))
        return majorana_sum(
            [
                LadderTerms((), np.zeros((1, 0), np.int64), np.array([self.core_energy])),
                LadderTerms((True, False), modes[hops.indices], hops.values),
                LadderTerms((True, True, False, False), modes[rows], weights),
            ]
        )

    def hartree_fock(self, electrons: tuple[int, int]) -> Bits:
        """The occupation of each spin orbital in the Hartree–Fock determinant.

        Molpro and Psi4 list orbitals by symmetry, so the occupied ones need not come first. The energy is
        lowered step by step, from the first orbitals and from those of lowest one-electron energy. The first
        self-consistent determinant on the way is taken, since at a stretched bond another may lie lower.
        If there is none, the lowest is taken.
        """
        levels, _ = self._diagonal
        ranks = np.argsort(np.argsort(levels.reshape(-1, 2), axis=0, kind="stable"), axis=0)
        lowest, lowest_energy = lowest_filled(self.orbitals, electrons), np.inf
        for start in (lowest, (ranks < np.array(electrons)).ravel()):
            for occupations, energy in self._descent(start):
                if self._is_self_consistent(occupations):
                    return occupations
                if energy < lowest_energy - _SAME_ENERGY:
                    lowest, lowest_energy = occupations, energy
        return lowest

    @cached_property
    def _completed(self) -> tuple[Integrals, Integrals]:
        return self.one_electron.completed(), self.two_electron.completed()

    @cached_property
    def _diagonal(self) -> tuple[Floats, Floats]:
        """h[p,p] and W[p,r] = (pp|rr) − (pr|rp). A determinant n has the energy h·n + ½ n·W·n."""
        levels, interactions = np.zeros(2 * self.orbitals), np.zeros((2 * self.orbitals,) * 2)
        hops, (indices, values) = self._completed
        p, q = hops.indices.T
        levels[p[p == q]] = hops.values[p == q]
        p, q, r, s = indices.T
        np.add.at(interactions, (p, r), values * ((p == q) & (r == s)) - values * ((p == s) & (q == r)))
        return levels, interactions

    def _is_self_consistent(self, occupations: Bits) -> bool:
        """Whether its Fock matrix is diagonal, and lowest on the occupied orbitals of each spin."""
        hops, (indices, values) = self._completed
        fock = np.zeros((2 * self.orbitals,) * 2)
        fock[tuple(hops.indices.T)] = hops.values
        p, q, r, s = indices.T
        np.add.at(fock, (p, q), values * (r == s) * occupations[r])
        np.add.at(fock, (p, s), -values * (q == r) * occupations[r])
        energies, filled = np.diag(fock).reshape(-1, 2), occupations.reshape(-1, 2)
        highest_filled = energies.max(axis=0, where=filled, initial=-np.inf)
        lowest_empty = energies.min(axis=0, where=~filled, initial=np.inf)
        is_diagonal = np.abs(fock - np.diag(np.diag(fock))).max() < _CONVERGED
        return bool(is_diagonal and (highest_filled < lowest_empty).all())

    def _descent(self, start: Bits) -> Iterator[tuple[Bits, float]]:
        """Determinants and their energies, as the best two orbitals exchange their occupations each time."""
        levels, interactions = self._diagonal
        # Restricted orbitals keep their electrons together, or a stretched bond would break its spin.
        spin_sets = [[0, 1]] if self.is_restricted else [[0], [1]]
        first, second = np.triu_indices(self.orbitals, 1)
        left = np.concatenate([2 * first[:, None] + spins for spins in spin_sets])
        right = np.concatenate([2 * second[:, None] + spins for spins in spin_sets])
        touched, exchanged = np.hstack([left, right]), np.hstack([right, left])
        among = interactions[touched[:, :, None], touched[:, None, :]]
        filled = start.astype(float)
        while True:
            fields = levels + interactions @ filled
            yield filled.astype(bool), float(filled @ (levels + fields) / 2)
            steps = filled[exchanged] - filled[touched]
            changes = (steps * fields[touched]).sum(axis=1)
            changes += np.einsum("ti,tij,tj->t", steps, among, steps) / 2
            if changes.min(initial=0) > -_SAME_ENERGY:
                return
            best = changes.argmin()
            filled[touched[best]] += steps[best]
