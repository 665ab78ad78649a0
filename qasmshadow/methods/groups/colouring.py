"""Splitting effects into sets without a conflict. A set of effects is an integer with one bit for each."""

from collections.abc import Sequence
from random import Random

from qasmshadow.pauli.bit_sets import lowest, members, neighbours_of

# For each effect, the effects that cannot be measured with it.
Conflicts = Sequence[int]

# Pairs of sets that `recoloured` may compare, which is under a second's work.
_RECOLOURING_WORK = 1_500_000
_MOST_ROUNDS = 150


def first_fit(conflicts: Conflicts, effects: int) -> list[int]:
    """Each effect in turn joins the first set that will take it: sorted insertion, if the heaviest lead.

    >>> first_fit([0b010, 0b101, 0b010], 0b111) == [0b101, 0b010]
    True
    """
    sets = []
    while effects:
        free, chosen = effects, 0
        while free:
            effect = lowest(free)
            chosen |= 1 << effect
            free &= ~(conflicts[effect] | 1 << effect)
        sets.append(chosen)
        effects ^= chosen
    return sets


def largest_first(conflicts: Conflicts, effects: int) -> list[int]:
    """Leighton's rule: add to a set the effect with the most conflicts among those already shut out."""
    sets = []
    while effects:
        free, chosen, shut_out = effects, 0, 0
        while free:
            rivals = shut_out or effects
            _, effect = min((-(conflicts[one] & rivals).bit_count(), one) for one in members(free))
            chosen |= 1 << effect
            shut_out |= conflicts[effect] & free
            free &= ~(shut_out | chosen)
        sets.append(chosen)
        effects ^= chosen
    return sets


def recoloured(conflicts: Conflicts, sets: list[int]) -> list[int]:
    """Culberson's iterated greedy: first fit, set by set in a new order, never needs more sets."""
    # Only `random()` gives the same numbers in every version of Python.
    draw = Random(0).random
    work = len(sets) ** 2 + 10 * sum(one.bit_count() for one in sets)
    for round_number in range(min(_MOST_ROUNDS, _RECOLOURING_WORK // work)):
        if len(sets) <= 2 or all(one.bit_count() == 1 for one in sets):
            break
        sets = sets[::-1]
        if round_number % 3 == 0:
            sets.sort(key=lambda one: -one.bit_count())
        elif round_number % 3 == 2:
            sets.sort(key=lambda _: draw())
        sets = _refilled(conflicts, sets)
    return sets


def _refilled(conflicts: Conflicts, old: list[int]) -> list[int]:
    sets: list[int] = []
    allowed: list[int] = []
    for left in old:
        for number, free in enumerate(allowed):
            moved = left & free
            if moved:
                sets[number] |= moved
                allowed[number] &= ~neighbours_of(conflicts, moved)
                left ^= moved
                if not left:
                    break
        else:
            sets.append(left)
            allowed.append(~neighbours_of(conflicts, left))
    return sets
