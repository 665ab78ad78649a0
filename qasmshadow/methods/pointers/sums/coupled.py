"""A sum as its pointer meets it: scaled to a range of 1, and rotated by a symmetric product formula."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from qasmshadow.ir.pauli import Pauli
from qasmshadow.pauli.bit_sets import unpacked
from qasmshadow.problem.commutators import PauliCommutators
from qasmshadow.problem.problem import Effect, Problem
from qasmshadow.problem.spectrum import Terms, level_range
from qasmshadow.support.arrays import Floats
from qasmshadow.support.rounding import round_up

# Beyond these sizes, cancellations between commutators are no longer looked for.
_MOST_MULTIPLIED = 2500
_MOST_PAIRS = 200_000


@dataclass(frozen=True, eq=False)
class CoupledSum:
    """An observable that is `offset + span·A`, where A = Σ scale·M over its effects."""

    problem: Problem = field(repr=False)
    observable: int
    # The effects that are split in halves, outermost first, and then those between the halves.
    outer: tuple[int, ...]
    inner: tuple[int, ...]
    # The observable's levels are taken to lie from `low` to `low + span`. `is_enclosed` proves it.
    low: float
    span: float

    @classmethod
    def of(cls, problem: Problem, observable: int) -> "CoupledSum":
        """The heaviest terms that commute with each other go in the middle, where they need no splitting."""
        weights = dict(problem.observables[observable].weights)
        inner = 0
        for effect in sorted(weights, key=lambda effect: -abs(weights[effect])):
            inner |= (not problem.commutators.clashes[effect] & inner) << effect
        outer = tuple(effect for effect in weights if not inner >> effect & 1)
        low, high = _levels(problem, observable)
        # Four digits and a little room make the range the same on every machine, and proved on each.
        # Beside a large constant, the room must also outlast the rounding of the range's ends.
        span = round_up(max((high - low) * 1.001, 1e4 * math.ulp(max(-low, high))), 4)
        centre = round((low + high) / 2, 4 - math.floor(math.log10(span)))
        return cls(
            problem, observable, outer, tuple(e for e in weights if inner >> e & 1), centre - span / 2, span
        )

    def __post_init__(self) -> None:
        if not self.span > 0 or sorted(self.outer + self.inner) != sorted(self.scales):
            raise ValueError("a sum's order or range does not suit its observable")

    @property
    def error_unit(self) -> float:
        return self.problem.observables[self.observable].error_unit

    @cached_property
    def scales(self) -> dict[int, float]:
        return {
            effect: weight / self.span for effect, weight in self.problem.observables[self.observable].weights
        }

    @property
    def lowest(self) -> float:
        """A's levels lie from here to 1 more."""
        return (self.low - self.problem.observables[self.observable].offset) / self.span

    @property
    def variance(self) -> float | None:
        """Of A, as promised."""
        promised = self.problem.observables[self.observable].variance
        return None if promised is None else promised / self.span**2

    @cached_property
    def is_enclosed(self) -> bool:
        low, high = _levels(self.problem, self.observable)
        return self.low <= low and high <= self.low + self.span

    def terms(self, steps: int) -> tuple[tuple[Effect, float], ...]:
        """One of `steps` steps of the formula."""
        effects, scales = self.problem.effects, self.scales
        halves = [(effects[number], scales[number] / (2 * steps)) for number in self.outer]
        return (*halves, *((effects[number], scales[number] / steps) for number in self.inner), *halves[::-1])

    @cached_property
    def formula_error(self) -> float:
        """W, where r steps are within W·|φ|³/r² of exp(iφA). Any pair that anticommutes adds to it."""
        order = self.outer + self.inner
        sizes = np.array([abs(self.scales[effect]) / 2 for effect in order])
        clashes = PauliCommutators([_pauli(self.problem, effect) for effect in order]).clashes
        table = unpacked(clashes, len(order))
        if any(others >> len(self.outer) for others in clashes[len(self.outer) :]):
            return math.inf
        # For each term, the weight of the later ones, and of those among them that anticommute with it.
        later = sizes.sum() - sizes.cumsum()
        against = np.array([row[k + 1 :] @ sizes[k + 1 :] for k, row in enumerate(table)])
        nested: Floats = against * later
        if len(order) <= _MOST_MULTIPLIED:
            # A third Pauli adds to [B, [B, H]] only if it anticommutes with exactly one of the other two.
            every = np.triu(np.broadcast_to(sizes, table.shape), 1)
            clashing = every * table
            nested = ((clashing @ table.astype(float)) * (every - 2 * clashing)).sum(axis=1) + against**2
        return float(sizes @ nested.clip(0) / 3 + sizes**2 @ against / 6) * (1 + 1e-9)

    def commutator(self, other: dict[int, float]) -> float:
        """A bound on ‖[A, B]‖ for B = Σ scale·M over these effects, if B's range is at most 1."""
        problem, members = self.problem, sum(1 << effect for effect in self.scales)
        clashing = [effect for effect in other if problem.commutators.clashes[effect] & members]
        if len(clashing) * len(self.scales) <= _MOST_PAIRS and all(
            problem.effects[e].pauli for e in clashing
        ):
            return min(_pauli_commutator(self._masks(self.scales), self._masks(other)), 0.5)
        columns, sizes = list(self.scales), np.abs(list(self.scales.values()))
        return min(sum(abs(other[e]) * float(problem.commutators[e][columns] @ sizes) for e in clashing), 0.5)

    def _masks(self, scales: dict[int, float]) -> list[tuple[int, int, float]]:
        paulis = [(self.problem.effects[effect].pauli, scale / 2) for effect, scale in scales.items()]
        return [(*_x_and_z(pauli), weight) for pauli, weight in paulis if pauli]


def _pauli(problem: Problem, effect: int) -> Pauli:
    pauli = problem.effects[effect].pauli
    if pauli is None:
        raise ValueError("a sum that is coupled whole holds an effect that is no Pauli")
    return pauli


def _levels(problem: Problem, number: int) -> tuple[float, float]:
    observable = problem.observables[number]
    terms: Terms = tuple((_pauli(problem, effect), weight / 2) for effect, weight in observable.weights)
    constant = observable.offset + math.fsum(weight for _, weight in terms)
    low, high = level_range(terms)
    return constant + low, constant + high


def _x_and_z(pauli: Pauli) -> tuple[int, int]:
    x, z = (sum(1 << qubit for qubit, letter in pauli.factors if letter != other) for other in "ZX")
    return x, z


def _pauli_commutator(
    left: Sequence[tuple[int, int, float]], right: Sequence[tuple[int, int, float]]
) -> float:
    """The commutator's absolute weights, after like terms are collected: conserved quantities give 0."""
    products: defaultdict[tuple[int, int], complex] = defaultdict(complex)
    for x, z, weight in left:
        for other_x, other_z, other_weight in right:
            if ((x & other_z) ^ (z & other_x)).bit_count() & 1:
                # A Pauli is i^|x∧z|·X^x·Z^z.
                power = (x & z).bit_count() + (other_x & other_z).bit_count() + 2 * (z & other_x).bit_count()
                products[x ^ other_x, z ^ other_z] += (2, 2j, -2, -2j)[power % 4] * weight * other_weight
    return math.fsum(map(abs, products.values()))
