"""The integrals of a molecule on the z axis in the STO-3G basis, by McMurchie and Davidson's recurrences."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import hyp1f1

Array = NDArray[np.float64]
Powers = tuple[int, int, int]

_1S = (0.15432897, 0.53532814, 0.44463454)
_LITHIUM_2 = (0.6362897, 0.1478601, 0.0480887)
# For each nuclear charge, its orbitals as (powers of x, y and z; exponents; coefficients).
STO_3G = {
    1: [((0, 0, 0), (3.42525091, 0.62391373, 0.16885540), _1S)],
    3: [
        ((0, 0, 0), (16.1195750, 2.9362007, 0.7946505), _1S),
        ((0, 0, 0), _LITHIUM_2, (-0.09996723, 0.39951283, 0.70011547)),
        *((p, _LITHIUM_2, (0.15591627, 0.60768372, 0.39195739)) for p in ((1, 0, 0), (0, 1, 0), (0, 0, 1))),
    ],
}


@dataclass(frozen=True)
class Orbital:
    """Three Gaussians times x, y, z or 1, around a point of the z axis."""

    z: float
    powers: Powers
    exponents: Array
    weights: Array


def basis(atoms: list[tuple[int, float]]) -> list[Orbital]:
    """`atoms` holds each nucleus's charge, and its place in bohr."""
    orbitals = []
    for charge, z in atoms:
        for powers, exponents, coefficients in STO_3G[charge]:
            a = np.array(exponents)
            norms = (2 * a / math.pi) ** 0.75 * (4 * a) ** (sum(powers) / 2)
            orbitals.append(Orbital(z, powers, a, norms * coefficients))
    return orbitals


class Product:
    """Two orbitals multiplied: nine Gaussians, each expanded in its own derivatives."""

    def __init__(self, left: Orbital, right: Orbital) -> None:
        self._a, self._b = np.repeat(left.exponents, 3), np.tile(right.exponents, 3)
        self._left, self._right = left, right
        self.p = self._a + self._b
        self.z = (self._a * left.z + self._b * right.z) / self.p
        self._weights = np.outer(left.weights, right.weights).ravel()
        self._weights *= np.exp(-self._a * self._b / self.p * (left.z - right.z) ** 2)
        orders = itertools.product(
            *(range(i + j + 1) for i, j in zip(left.powers, right.powers, strict=True))
        )
        self.terms = {order: self._coefficient(right.powers, order) for order in orders}

    def overlap(self, axis: int = 0, raised: int = 0) -> Array:
        """With the right orbital's power on one axis raised."""
        powers = tuple(power + raised * (n == axis) for n, power in enumerate(self._right.powers))
        return self._coefficient(powers, (0, 0, 0)) * (math.pi / self.p) ** 1.5

    def kinetic(self) -> float:
        lifted = sum(self.overlap(axis, 2) for axis in range(3))
        return float(
            (self._b * ((2 * sum(self._right.powers) + 3) * self.overlap() - 2 * self._b * lifted)).sum()
        )

    def potential(self, z: float) -> float:
        """Of a unit charge at z."""
        parts = (c * _coulomb(order, 0, self.p, self.z - z) for order, c in self.terms.items())
        return float((2 * math.pi / self.p * sum(parts)).sum())

    def repulsion(self, other: "Product") -> float:
        p, q, total = self.p[:, None], other.p[None], 0.0
        for (own, c), (their, d) in itertools.product(self.terms.items(), other.terms.items()):
            order = tuple(np.add(own, their))
            field = _coulomb(order, 0, p * q / (p + q), self.z[:, None] - other.z)
            total += (-1) ** sum(their) * c @ (2 * math.pi**2.5 / (p * q * np.sqrt(p + q)) * field) @ d
        return total

    def _coefficient(self, right: tuple[int, ...], order: tuple[int, ...]) -> Array:
        axes = (self._hermite(n, self._left.powers[n], right[n], order[n]) for n in range(3))
        return self._weights * math.prod(axes)

    def _hermite(self, axis: int, i: int, j: int, t: int) -> Array | float:
        if not 0 <= t <= i + j or i + j == 0:
            return float(t == 0)
        lower = (axis, i, j - 1) if j else (axis, i - 1, j)
        shift = (self.z - (self._right if j else self._left).z) * (axis == 2)
        below, same, above = (self._hermite(*lower, t + step) for step in (-1, 0, 1))
        return below / (2 * self.p) + shift * same + (t + 1) * above


def _coulomb(order: tuple[int, ...], n: int, p: Array, z: Array) -> Array | float:
    """Derivatives of the Boys function, for two centres that are z apart on the axis."""
    if min(order) < 0:
        return 0.0
    if not any(order):
        return (-2 * p) ** n * hyp1f1(n + 0.5, n + 1.5, -p * z**2) / (2 * n + 1)
    axis = int(np.flatnonzero(order)[0])
    once, twice = (tuple(t - steps * (k == axis) for k, t in enumerate(order)) for steps in (1, 2))
    return once[axis] * _coulomb(twice, n + 1, p, z) + (z * _coulomb(once, n + 1, p, z) if axis == 2 else 0.0)


def integrals(atoms: list[tuple[int, float]]) -> tuple[Array, Array, Array]:
    """The overlap, the one-electron energy, and the repulsion (ij|kl)."""
    orbitals = basis(atoms)
    size = len(orbitals)
    products = [Product(left, right) for left in orbitals for right in orbitals]
    overlap = np.reshape([one.overlap().sum() for one in products], (size, size))
    core = [one.kinetic() - sum(charge * one.potential(z) for charge, z in atoms) for one in products]
    repulsion = [one.repulsion(other) for one in products for other in products]
    return overlap, np.reshape(core, (size, size)), np.reshape(repulsion, (size,) * 4)
