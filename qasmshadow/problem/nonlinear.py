"""Purities, entropies and connected correlators, as functions of their families' Pauli values."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from qasmshadow.problem.problem import Problem
from qasmshadow.spec.families import Family
from qasmshadow.support.arrays import Floats

_Item = TypeVar("_Item")
# Of the values ⟨A⟩, ⟨B⟩ and ⟨AB⟩.
_CONNECTED = np.array([[0, -0.5, 0], [-0.5, 0, 0], [0, 0, 0]])


@dataclass(frozen=True, eq=False)
class Quadratic:
    """f(x) = constant + linear·x + xᵀQx, which lies between `low` and `high`."""

    constant: float
    linear: Floats
    # Q times a vector or a matrix. Q is symmetric, and its entries have one sign.
    times: Callable[[Floats], Floats]
    low: float
    high: float

    @classmethod
    def of(cls, family: Family) -> "Quadratic":
        """⟨AB⟩ − ⟨A⟩⟨B⟩, or the purity Σ⟨P⟩²/2ᵏ over all strings on k qubits. An entropy has its purity."""
        if family.kind == "connected":
            return cls(0.0, np.array([0.0, 0.0, 1.0]), _CONNECTED.__matmul__, -1.0, 1.0)
        least = 0.5 ** len(family.qubits)
        return cls(least, np.zeros(family.size), lambda values: least * values, least, 1.0)

    def at(self, values: Floats) -> float:
        return float(self.constant + (self.linear + self.times(values)) @ values)

    def gradient(self, values: Floats) -> Floats:
        return self.linear + 2 * self.times(values)


def reported(family: Family, value: float) -> tuple[float, float]:
    """From the value of a family's `Quadratic` to the value that is reported, and the slope there.

    >>> reported(Family("renyi_entropy", "S", (0, 1), weight=2), 0.5)[0]
    1.0
    """
    if family.kind != "renyi_entropy":
        return value, 1.0
    purity = min(max(value, 0.5 ** len(family.qubits)), 1.0)
    return math.log2(1 / purity), -1 / (purity * math.log(2))


def nonlinear_families(problem: Problem) -> list[Family]:
    return [family for family in problem.families if family.is_nonlinear]


def in_place_of_members(problem: Problem, rows: Sequence[_Item], values: Sequence[_Item]) -> Iterator[_Item]:
    """`rows` has an item for each observable, and `values` one for each non-linear family."""
    done = 0
    for family, value in zip(nonlinear_families(problem), values, strict=True):
        yield from rows[done : family.first]
        yield value
        done = family.rows.stop
    yield from rows[done:]


def reported_values(problem: Problem, values: Sequence[float]) -> list[float]:
    """The true values that results list, from the true value of each observable."""
    functions = []
    for family in nonlinear_families(problem):
        members = np.array(values[family.first : family.rows.stop])
        functions.append(reported(family, Quadratic.of(family).at(members))[0])
    return list(in_place_of_members(problem, values, functions))
