"""Searches for the state and order in which a `compact` plan misses most: python scripts/worst_case.py

For each order of a family of Paulis it plans, and attacks the last effect, which has suffered most. It climbs
from random states to those with the widest drift, on one sample of kicks. On a fresh sample it then finds the
law of the pointer's reading, which is exact but for the sampling of the kicks, and from that the chance that
the mean of the shots lies outside its interval. The certificate allows δ/m, so no ratio may exceed 1.
"""

import argparse
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.stats import binom

from qasmshadow.design.method import Request
from qasmshadow.ir.pauli import Pauli
from qasmshadow.methods.pointers.certificate import certify
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.fourier_law import position_laws
from qasmshadow.methods.registry import find_method
from qasmshadow.problem.build import reduce_to_effects
from qasmshadow.problem.commutators import PauliCommutators
from qasmshadow.problem.one_copy import signed_permutation
from qasmshadow.spec.forms import PauliSum, UserCircuit

EPSILON = 0.2
SHOTS = (1, 100)
# How hard each climb is pulled towards an eigenstate of the last Pauli, which moves its value between ticks.
PULLS = (0.0, 0.003, 0.01, 0.03, 1.0)
CLIMB_STEPS = 12


class Vectors:
    """Any Paulis on a few qubits. States are vectors, and a column of `kicks` is one shot's."""

    def __init__(self, paulis: Sequence[Pauli], kicks: np.ndarray) -> None:
        self.qubits = 1 + max(qubit for pauli in paulis for qubit, _ in pauli.factors)
        self.actions = [signed_permutation(pauli, 2**self.qubits) for pauli in paulis]
        self.cosines, self.sines = np.cos(kicks / 2), np.sin(kicks / 2)

    def random_state(self, rng: np.random.Generator) -> np.ndarray:
        state = rng.normal(size=(2**self.qubits, 2)) @ [1, 1j]
        return state / np.linalg.norm(state)

    def values(self, state: np.ndarray) -> tuple[float, np.ndarray]:
        """The last Pauli's value before the kicks, and after those of each shot."""
        turned = self._turned(state[:, None], 1)
        before = np.vdot(state, self._apply(-1, state[:, None])).real
        return before, (turned.conj() * self._apply(-1, turned)).real.sum(axis=0)

    def climbed(self, state: np.ndarray, before: float, after: np.ndarray) -> np.ndarray:
        """A step up the sum of those values with these weights."""
        slope = self._turned(self._apply(-1, self._turned(state[:, None], 1)), -1) @ after
        slope += before * self._apply(-1, state[:, None])[:, 0]
        state = state + slope / max(np.linalg.norm(slope), 1e-300)
        return state / np.linalg.norm(state)

    def _apply(self, number: int, vectors: np.ndarray) -> np.ndarray:
        sources, phases = self.actions[number]
        return vectors[sources] * phases.reshape(-1, 1)

    def _turned(self, vectors: np.ndarray, sign: int) -> np.ndarray:
        for number in range(len(self.cosines))[::sign]:
            moved = self._apply(number, vectors) * (1j * sign * self.sines[number])
            vectors = vectors * self.cosines[number] - moved
        return vectors


class Majoranas:
    """Paulis iγ_aγ_b on any number of modes. A state is its antisymmetric matrix of their values."""

    def __init__(self, pairs: Sequence[tuple[int, int]], kicks: np.ndarray) -> None:
        self.size, self.last = 2 * (max(map(max, pairs)) // 2 + 1), pairs[-1]
        # The two operators of the last Pauli, as the kicks of each shot turn them.
        self.turned = np.zeros((self.size, 2, kicks.shape[1]), np.float32)
        self.turned[self.last, (0, 1)] = 1
        for (a, b), kick in zip(pairs[-2::-1], kicks[::-1], strict=True):
            cos, sin, one, other = np.cos(kick), np.sin(kick), self.turned[a], self.turned[b]
            self.turned[a], self.turned[b] = cos * one - sin * other, sin * one + cos * other

    def random_state(self, rng: np.random.Generator) -> np.ndarray:
        return self._purest(rng.normal(size=(self.size, self.size)))

    def values(self, state: np.ndarray) -> tuple[float, np.ndarray]:
        return state[self.last], (self.turned[:, 0] * (state @ self.turned[:, 1])).sum(axis=0)

    def climbed(self, state: np.ndarray, before: float, after: np.ndarray) -> np.ndarray:
        slope = (self.turned[:, 0] * after) @ self.turned[:, 1].T
        slope[self.last] += before
        return self._purest(slope + 1e-9 * np.abs(slope).max() * state)

    @staticmethod
    def _purest(slope: np.ndarray) -> np.ndarray:
        left, _, right = np.linalg.svd(slope - slope.T)
        return (left @ right - (left @ right).T) / 2


@dataclass(frozen=True)
class Family:
    """Paulis in order. `pairs` has their Majorana operators, if each is a product of two."""

    name: str
    paulis: tuple[Pauli, ...]
    pairs: tuple[tuple[int, int], ...] = ()

    def in_order(self, order: Sequence[int]) -> "Family":
        pairs = tuple(self.pairs[number] for number in order) if self.pairs else ()
        return Family(self.name, tuple(self.paulis[number] for number in order), pairs)

    def under(self, kicks: np.ndarray) -> Vectors | Majoranas:
        return Majoranas(self.pairs, kicks) if self.pairs else Vectors(self.paulis, kicks)


def of_pairs(name: str, pairs: Sequence[tuple[int, int]]) -> Family:
    """By Jordan and Wigner, and up to signs, which symmetric kicks do not see."""

    def pauli(a: int, b: int) -> Pauli:
        if a // 2 == b // 2:
            return Pauli(((a // 2, "Z"),))
        string = ((qubit, "Z") for qubit in range(a // 2 + 1, b // 2))
        return Pauli(((a // 2, "YX"[a % 2]), *string, (b // 2, "XY"[b % 2])))

    return Family(name, tuple(itertools.starmap(pauli, pairs)), tuple(pairs))


def anticommuting(count: int) -> Family:
    return of_pairs("anticommuting", [(0, other) for other in range(1, count + 1)])


def one_body(modes: int) -> Family:
    return of_pairs("one-body", list(itertools.combinations(range(2 * modes), 2)))


def random_paulis(count: int, qubits: int, seed: int = 1) -> Family:
    codes = 1 + np.random.default_rng(seed).choice(4**qubits - 1, count, replace=False)
    letters = ([(qubit, code >> 2 * qubit & 3) for qubit in range(qubits)] for code in codes.tolist())
    return Family("random", tuple(Pauli(tuple((q, " XYZ"[k]) for q, k in one if k)) for one in letters))


def orders(family: Family, shuffles: int, rng: np.random.Generator) -> Iterator[Family]:
    """As given, and shuffled. Each shuffle also with what disturbs its last Pauli put first, and last."""
    yield family
    clashes = PauliCommutators(family.paulis).clashes
    for _ in range(shuffles):
        *others, last = rng.permutation(len(clashes)).tolist()
        apart = sorted(others, key=lambda number, last=last: clashes[last] >> number & 1)
        for order in dict.fromkeys(map(tuple, (others, apart, apart[::-1]))):
            yield family.in_order([*order, last])


def widest_drift(
    copy: Vectors | Majoranas, damping: float, pull: float, rng: np.random.Generator
) -> np.ndarray:
    """A state at a peak of the drift's root mean square plus `pull` times the last Pauli's value."""
    state = copy.random_state(rng)
    for _ in range(CLIMB_STEPS):
        before, after = copy.values(state)
        drifts = after - damping * before
        weights = drifts / max(math.sqrt(len(drifts) * (drifts @ drifts)), 1e-300)
        state = copy.climbed(state, pull - damping * weights.sum(), weights)
    return state


def miss_chance(pointer: CompactPointer, values: np.ndarray, low: float, high: float, shots: int) -> float:
    """That the mean reading, as a Pauli's value, is outside [low, high] if each shot has one of `values`."""
    shares, edges = np.histogram((1 + values.clip(-1, 1)) / 2, 100)
    marked = np.arange(pointer.copies + 1)
    counts = (
        shares
        / len(values)
        @ binom.pmf(marked, pointer.copies, ((edges[1:] + edges[:-1]) / 2).clip(0, 1)[:, None])
    )
    likely = counts > 1e-16
    law = counts[likely] @ position_laws(pointer.outcomes, pointer.width, marked[likely] * pointer.step)
    size = shots * pointer.outcomes
    totals = np.fft.irfft(np.fft.rfft(np.roll(law, -pointer.window), size) ** shots, size)
    means = 2 * (np.arange(size) / shots + pointer.window) / pointer.scale - 1
    return float(totals[(means < low) | (means > high)].sum())


def worst_ratios(family: Family, samples: int, rng: np.random.Generator) -> tuple[int, list[float]]:
    """The plan's copies and, for each number of shots, the worst chance of a miss over the allowed one."""
    qubits = 1 + max(qubit for pauli in family.paulis for qubit, _ in pauli.factors)
    forms = [PauliSum(pauli.label, ((pauli, 1.0),)) for pauli in family.paulis]
    problem = replace(reduce_to_effects(UserCircuit(qubits, ()), forms), epsilon=EPSILON)
    pointers = find_method("compact").plan(problem, Request()).pointers
    certificates = [certify(problem, pointers, shots) for shots in SHOTS]
    damping, allowed = certificates[0].damping[-1], problem.delta / len(pointers)
    training, fresh = (
        family.under(np.array([pointer.sample_kicks(count, rng) for pointer in pointers[:-1]]))
        for count in (samples // 4, samples)
    )
    chances = []
    for pull in PULLS:
        before, after = fresh.values(widest_drift(training, damping, pull, rng))
        ends = [damping * (before + np.array([-1, 1]) * one.errors[-1]) for one in certificates]
        chances.append(
            [miss_chance(pointers[-1], after, *end, n) for end, n in zip(ends, SHOTS, strict=True)]
        )
    return pointers[0].copies, (np.max(chances, axis=0) / allowed).tolist()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=8000, help="of the kicks, for each order")
    parser.add_argument("--shuffles", type=int, default=1)
    arguments, rng = parser.parse_args(), np.random.default_rng(1)
    families = [*map(anticommuting, (16, 64, 256)), *map(one_body, (4, 12, 24))]
    families += [random_paulis(30, 3), random_paulis(200, 4)]
    print("| Paulis | m | orders | most copies |", " | ".join(f"worst ratio, {n} shots" for n in SHOTS), "|")
    print("|---" * (4 + len(SHOTS)) + "|")
    worst = 0.0
    for family in families:
        found = [worst_ratios(one, arguments.samples, rng) for one in orders(family, arguments.shuffles, rng)]
        ratios = np.max([ratio for _, ratio in found], axis=0)
        cells = [family.name, len(family.paulis), len(found), max(found)[0], *(f"{r:.2f}" for r in ratios)]
        print("|", " | ".join(map(str, cells)), "|", flush=True)
        worst = max(worst, *ratios)
    return int(worst > 1)


if __name__ == "__main__":
    raise SystemExit(main())
