"""The baseline that measures commuting effects together, each group on copies of its own."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.synthesis import walsh_spectrum
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.arrays import Floats, Integers

_MAX_GENERATORS = 14
# i^k·X^x·Z^z as (x, z, k), with one bit for each qubit.
_Operator = tuple[int, int, int]


def commuting_groups(commutators: Floats, weights: Floats) -> Integers:
    """Each effect's group, by sorted insertion: heaviest first, into the first group that will take it."""
    groups = np.full(len(weights), -1)
    for effect in np.argsort(-weights, kind="stable"):
        blocked = np.bincount(groups[commutators[effect] > 0] + 1, minlength=groups.max() + 3)[1:]
        groups[effect] = blocked.argmin()
    return groups


def group_ranges(problem: Problem, groups: Integers) -> Weights:
    """For each observable of several terms, how far its part in each group can range on one copy."""
    parts = defaultdict(list)
    for row, observable in enumerate(problem.observables):
        for effect, weight in observable.weights if len(observable.weights) > 1 else ():
            parts[row, int(groups[effect])].append((problem.effects[effect].pauli, weight))
    rows, columns = np.array(list(parts), np.int64).reshape(-1, 2).T
    ranges = np.array([_range_of(terms) for terms in parts.values()])
    return Weights(rows, columns, ranges, (len(problem.observables), int(groups.max()) + 1))


def _range_of(terms: Sequence[tuple[Pauli | None, float]]) -> float:
    """Of Σ weight·(I + P)/2. Commuting Paulis are signed products of generators, each of which is ±1."""
    generators: dict[tuple[int, int], tuple[_Operator, int]] = {}
    products: dict[int, float] = {}
    for pauli, weight in terms:
        if pauli is None or len(generators) > _MAX_GENERATORS:
            return sum(abs(weight) for _, weight in terms)
        x, z = (sum(1 << qubit for qubit, letter in pauli.factors if letter != other) for other in "ZX")
        power, used = (x & z).bit_count(), 0
        while x or z:
            pivot = (x.bit_length(), 0 if x else z.bit_length())
            (by_x, by_z, by_power), bit = generators.setdefault(pivot, ((x, z, power), 1 << len(generators)))
            x, z, power, used = x ^ by_x, z ^ by_z, power + by_power + 2 * (z & by_x).bit_count(), used | bit
        products[used] = weight * (1 - power % 4) / 2
    size = 1 << len(generators)
    return size * float(np.ptp(walsh_spectrum([products.get(used, 0.0) for used in range(size)])))
