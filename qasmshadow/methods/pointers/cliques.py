"""Finds, among the earlier effects that disturb a Pauli, sets of Paulis that all anticommute: cliques.

Any cover by cliques gives a true bound, so the search is greedy. It uses integers alone, and its work is
counted in steps, so it finds the same cover on every machine. Sets of effects are the bits of an integer.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from qasmshadow.problem.commutators import Commutators
from qasmshadow.support.arrays import Integers

# Members that may be added to cliques: about a second's worth, and a few more for each effect.
_STEPS = 400_000
_STEPS_EACH = 4
# Each further so many effects make a step cost as much again.
_EFFECTS_A_STEP = 3_000
# A known clique is used again if it covers one in so many of what is left.
_WORTH_REUSING = 6


@dataclass(frozen=True, eq=False)
class Covers:
    """For each effect, what is known of the earlier ones."""

    # How many cliques cover those that disturb it. A clique may have a single member.
    cliques: Integers
    # How many commute with it, but maybe not with all that disturb it.
    bystanders: Integers


@dataclass(frozen=True)
class _Clique:
    members: int
    # The effects that may not commute with some member.
    touching: int


@lru_cache(maxsize=4)
def covers_of(commutators: Commutators, paulis: int) -> Covers:
    """The covers for effects with these commutators, of which the set `paulis` are Paulis."""
    search = _Search(commutators.clashes, paulis)
    found = np.array([search.cover(effect) for effect in range(len(commutators))], np.int64)
    return Covers(found[:, 0], found[:, 1])


class _Search:
    """Takes the effects in order. A clique found for one effect is kept for its later members."""

    def __init__(self, clashes: list[int], paulis: int) -> None:
        self._clashes, self._paulis = clashes, paulis
        self._known: list[list[_Clique]] = [[] for _ in clashes]
        self._steps = _STEPS // (1 + len(clashes) // _EFFECTS_A_STEP) + _STEPS_EACH * len(clashes)

    def cover(self, effect: int) -> tuple[int, int]:
        earlier = (1 << effect) - 1
        disturbing = self._clashes[effect] & earlier
        left, cliques, touching = disturbing, 0, 0
        for clique in self._cliques(effect, disturbing & self._paulis) if self._paulis >> effect & 1 else ():
            left &= ~clique.members
            cliques += 1
            touching |= clique.touching
        bystanders = earlier & ~disturbing & (earlier if left else touching)
        return cliques + left.bit_count(), bystanders.bit_count()

    def _cliques(self, effect: int, left: int) -> Iterator[_Clique]:
        known, self._known[effect] = self._known[effect], []
        for clique in sorted(known, key=lambda clique: -(clique.members & left).bit_count()):
            if left and (clique.members & left).bit_count() * _WORTH_REUSING >= left.bit_count():
                left &= ~clique.members
                yield clique
        while left and self._steps > 0:
            clique = self._grown(effect, left)
            left &= ~clique.members
            yield clique

    def _grown(self, effect: int, wanted: int) -> _Clique:
        """A clique round the effect that no Pauli can join, with as many of the wanted as come easily."""
        clashes, later = self._clashes, []
        members, touching, candidates = 1 << effect, clashes[effect], clashes[effect] & self._paulis
        while candidates:
            # The better of two, which keeps a large clique from ending early as a triangle.
            pool = candidates & wanted or candidates
            member = pool.bit_length() - 1
            remaining = candidates & clashes[member]
            if pool := pool ^ 1 << member:
                rival = pool.bit_length() - 1
                if (others := candidates & clashes[rival]).bit_count() > remaining.bit_count():
                    member, remaining = rival, others
            members, touching, candidates = members | 1 << member, touching | clashes[member], remaining
            self._steps -= 1
            if member > effect:
                later.append(member)
        clique = _Clique(members, touching)
        for member in later:
            self._known[member].append(clique)
        return clique
