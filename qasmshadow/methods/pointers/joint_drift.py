"""The drift of a Pauli under all earlier kickbacks together, which cannot all be at their worst at once.

docs/explanation/pointers.md proves the bound, in the same letters.
"""

from dataclasses import dataclass

import numpy as np

from qasmshadow.methods.pointers.chernoff import USELESS
from qasmshadow.support.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class KickSums:
    """For each of several Paulis, sums of s² over earlier kickbacks, as columns."""

    # W: over the widest kickback of each clique.
    cliques: Floats
    # D: over the kickbacks that disturb it. E: their sum of s²/2 − E[1 − cos φ].
    disturbing: Floats
    excess: Floats
    # T: over the kickbacks that rotate what a later kickback would add. B: over those that also disturb.
    rotating: Floats
    both: Floats
    # The largest s² of all.
    widest: Floats

    def exponent(self, t: Floats) -> Floats:
        """Bounds on ln E exp(±t·drift), less its mean, with a row for each Pauli."""
        slope = t / 2
        plain = slope**2 * self.cliques / 2
        # Any p > 1 will do. This p − 1 is the best to first order.
        overlap = plain * self.both / 2
        extra = np.sqrt(overlap / (1 + overlap)) + 1e-9
        a = (slope + 4 * (1 + extra) * plain) * self.widest
        room = np.maximum(1 - a, 0.5)
        nu = (1 + extra) * plain / room
        first_order = nu * self.rotating
        exponent = nu + first_order + slope * self.excess
        exponent += (first_order + slope * self.disturbing / 2) * 0.75 * a / room
        exponent += nu**2 * (self.rotating + self.both / extra) / (2 * room)
        return np.where(a <= 0.5, np.minimum(exponent, USELESS), USELESS)


def largest_sum(tallies: Floats, values: Floats, many: Integers) -> Floats:
    """For each row, the sum of its `many` largest items, when it has `tallies[row, k]` items of `values[k]`.

    >>> largest_sum(np.array([[3.0, 1.0]]), np.array([1.0, 5.0]), np.array([2])).tolist()
    [6.0]
    """
    order = np.argsort(-values, kind="stable")
    ordered = tallies[:, order]
    before = np.cumsum(ordered, axis=1) - ordered
    return np.asarray(np.clip(many[:, None] - before, 0, ordered) @ values[order])
