"""Measuring copies outright, as the methods without pointers do."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np
from numpy.typing import NDArray

from qasmshadow.design.measurement import Measurement
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.nodes import Circuit, Field, adjacent_fields
from qasmshadow.ir.statevector import ComplexArray, evolve
from qasmshadow.ir.walk import support
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.one_copy import probability, project
from qasmshadow.problem.problem import Effect
from qasmshadow.support.arrays import Floats, Integers

# A chance below this is what rounding has left of a zero.
_IMPOSSIBLE = 1e-20
_Bits = NDArray[np.uint8]


@dataclass(frozen=True)
class Batch:
    """Fresh copies, on each of which effects that commute are measured together.

    Each effect has a field with one bit for each copy, and the bit is 1 exactly on the effect's projector.
    A batch of several effects has a single copy, because a field keeps only its number of ones.
    """

    copies: int
    effects: tuple[Effect, ...]

    @cached_property
    def at_once(self) -> tuple[int, ...]:
        """The effects whose flags can be read side by side: they share their marker, or else no qubit."""
        chosen: dict[int, int] = {}
        # The qubits that are taken, each by the identity of a marker, and the markers that have theirs.
        owners: dict[int, int] = {}
        placed: set[int] = set()
        for number, effect in reversed(list(enumerate(self.effects))):
            marker = id(effect.marker)
            qubits = [effect.flag, *(() if marker in placed else support(effect.marker))]
            if effect.flag not in chosen and all(owners.get(qubit, marker) == marker for qubit in qubits):
                chosen[effect.flag] = number
                owners |= dict.fromkeys(qubits, marker)
                placed.add(marker)
        return tuple(sorted(chosen.values()))

    @cached_property
    def in_turn(self) -> tuple[int, ...]:
        """The other effects. They come first, and each marker is undone once its flag has been read."""
        return tuple(sorted(set(range(len(self.effects))) - set(self.at_once)))

    @cached_property
    def last_gates(self) -> Circuit:
        """The markers of the effects that are read at once."""
        markers = {id(self.effects[number].marker): self.effects[number].marker for number in self.at_once}
        return tuple(step for marker in markers.values() for step in marker)

    def simulation_steps(self, qubits: int) -> int:
        """At most how many gates `outcomes` applies to a state of this many qubits."""
        gates = len(self.last_gates) + sum(2 * len(self.effects[number].marker) for number in self.in_turn)
        return (gates + len(self.effects)) << min(len(self.in_turn), qubits)

    def outcomes(
        self, state: ComplexArray, shots: int, flips: Flips, rng: np.random.Generator | None = None
    ) -> Outcomes:
        """How often each kind of outcome comes on one copy a shot: drawn, or on average without `rng`."""
        flags = [self.effects[number].flag for number in self.at_once]
        qubits = len(state).bit_length() - 1
        rows, counts = [], []
        branches: list[tuple[tuple[int, ...], ComplexArray, float]] = [((), state, shots)]
        while branches:
            read, vector, share = branches.pop()
            if len(read) < len(self.in_turn):
                on = project(self.effects[self.in_turn[len(read)]], vector)
                halves = vector - on, on
                shares = _divided(share, np.array([np.vdot(half, half).real for half in halves]), rng)
                branches += [((*read, bit), halves[bit], shares[bit]) for bit in (0, 1) if shares[bit]]
                continue
            chances = (np.abs(evolve(vector, self.last_gates)) ** 2).reshape((2,) * qubits)
            chances = np.moveaxis(chances, flags, range(len(flags))).reshape(1 << len(flags), -1).sum(axis=1)
            shares = _divided(share, chances, rng)
            seen = np.flatnonzero(shares)
            bits = np.empty((len(seen), len(self.effects)), np.uint8)
            bits[:, self.in_turn] = read
            for shift, number in enumerate(reversed(self.at_once)):
                bits[:, number] = seen >> shift & 1
            rows.append(bits)
            counts.append(shares[seen])
        bits, weights = np.concatenate(rows), np.concatenate(counts)
        if flips.contrast < 1:
            bits, weights = _misread(bits, weights, flips, rng)
        return Outcomes(bits.astype(np.int64), weights)


@dataclass(frozen=True, eq=False)
class DirectMeasurement(Measurement):
    """Batches that share no copy, so their outcomes are independent."""

    batches: tuple[Batch, ...]

    @property
    def copies(self) -> int:
        return sum(batch.copies for batch in self.batches)

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        return adjacent_fields((batch.copies, True) for batch in self.batches for _ in batch.effects)

    @property
    def effects(self) -> tuple[Effect, ...]:
        return tuple(effect for batch in self.batches for effect in batch.effects)

    def exact_distribution(self) -> Floats:
        return np.asarray(reduce(np.multiply.outer, map(self._law_of, self.batches)))

    def sample(self, shots: int, flips: Flips, rng: np.random.Generator) -> Iterator[Integers]:
        for batch in self.batches:
            if len(batch.effects) == 1:
                ones = rng.binomial(batch.copies, probability(batch.effects[0], self.state), shots)
                yield flips.on_tally(ones, batch.copies, rng)
            else:
                drawn = batch.outcomes(self.state, shots, flips, rng)
                yield from rng.permutation(np.repeat(drawn.values, drawn.weights.astype(np.int64), axis=0)).T

    @property
    def draws_counts(self) -> bool:
        return self.copies == 1

    def counts(self, shots: int, flips: Flips, rng: np.random.Generator) -> Outcomes:
        return self.batches[0].outcomes(self.state, shots, flips, rng)

    def _law_of(self, batch: Batch) -> Floats:
        if batch.copies > 1:
            from scipy.stats import binom

            chance = probability(batch.effects[0], self.state)
            return np.asarray(binom.pmf(np.arange(batch.copies + 1), batch.copies, chance))
        law, exact = np.zeros((2,) * len(batch.effects)), batch.outcomes(self.state, 1, Flips())
        law[tuple(exact.values.T)] = exact.weights
        return law


def _divided(shots: float, chances: Floats, rng: np.random.Generator | None) -> Floats:
    chances = np.where(chances > _IMPOSSIBLE * chances.sum(), chances, 0)
    chances /= chances.sum()
    return shots * chances if rng is None else rng.multinomial(int(shots), chances).astype(float)


def _misread(
    bits: _Bits, shots: Floats, flips: Flips, rng: np.random.Generator | None
) -> tuple[_Bits, Floats]:
    for column in range(bits.shape[1]):
        chances = np.where(bits[:, column], flips.p10, flips.p01)
        moved = shots * chances if rng is None else rng.binomial(shots.astype(np.int64), chances)
        flipped = bits.copy()
        flipped[:, column] ^= 1
        bits, shots = np.concatenate([bits, flipped]), np.concatenate([shots - moved, moved])
        bits, shots = bits[shots > _IMPOSSIBLE], shots[shots > _IMPOSSIBLE]
        packed = np.packbits(bits, axis=1)
        _, first, kind = np.unique(packed.view(f"V{packed.shape[1]}").ravel(), True, True)
        bits, shots = bits[first], np.bincount(kind, shots).astype(float)
    return bits, shots
