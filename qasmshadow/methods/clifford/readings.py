"""Which effects each setting reads, and from which bits. A *reading* is one effect in one setting."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from qasmshadow.methods.clifford.setting import CliffordSetting
from qasmshadow.pauli.bit_sets import incidences, packed, set_of, unpacked
from qasmshadow.pauli.table import PauliTable
from qasmshadow.problem.problem import Effect, Problem
from qasmshadow.support.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class Readings:
    """Flat arrays, by setting and then by effect. In a reading, 2·effect − 1 = sign × the product of bits."""

    problem: Problem
    cliffords: tuple[CliffordSetting, ...]
    # For each reading: the number of its setting and of its effect, its sign, and how many bits it takes.
    settings: Integers
    effects: Integers
    signs: Floats
    sizes: Integers
    # The bits of all readings, end to end.
    bits: Integers

    @classmethod
    def of(
        cls,
        problem: Problem,
        cliffords: Sequence[CliffordSetting],
        only: Sequence[Sequence[int]] | None = None,
    ) -> "Readings":
        """Every effect that each setting can read, or just those that `only` lists for it."""
        table, paulis = effect_table(problem)
        numbers = _marked_numbers(problem, cliffords)
        found = [[np.zeros(0, np.int64)] * 5]
        for number, setting in enumerate(cliffords):
            wanted = paulis if only is None else paulis & set_of(only[number])
            columns, negative = _parities(setting, table, wanted)
            marked = [1 << numbers[id(effect)] if id(effect) in numbers else 0 for effect in setting.marked]
            owners, bits = incidences(marked + columns, table.size)
            effects, sizes = np.unique(owners, return_counts=True)
            odd = unpacked([negative], table.size)[0, effects]
            found.append([np.full(len(effects), number), effects, odd, sizes, bits])
        settings, effects, odd, sizes, bits = map(np.concatenate, zip(*found, strict=True))
        return cls(problem, tuple(cliffords), settings, effects, 1.0 - 2 * odd, sizes, bits)

    @cached_property
    def counts(self) -> Integers:
        """For each effect, how many settings read it."""
        return np.bincount(self.effects, minlength=len(self.problem.effects))

    def of_effects(self, effects: Integers) -> tuple[Integers, Integers]:
        """All readings of each of these effects in turn, and for each the place of its effect in the list."""
        counts = self.counts[effects]
        firsts = (np.cumsum(self.counts) - self.counts)[effects]
        by_effect = np.argsort(self.effects, kind="stable")
        return by_effect[runs(firsts, counts)], np.repeat(np.arange(len(effects)), counts)

    def bits_of(self, readings: Integers) -> tuple[Integers, Integers]:
        """The bits of these readings end to end, and where each reading starts among them."""
        sizes = self.sizes[readings]
        return self.bits[runs(self._starts[readings], sizes)], np.cumsum(sizes) - sizes

    @cached_property
    def _starts(self) -> Integers:
        return np.cumsum(self.sizes) - self.sizes


def runs(firsts: Integers, lengths: Integers) -> Integers:
    """Runs of consecutive numbers, end to end.

    >>> runs(np.array([5, 1]), np.array([2, 3])).tolist()
    [5, 6, 1, 2, 3]
    """
    return np.asarray(np.repeat(firsts - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum()))


@lru_cache(maxsize=2)
def effect_table(problem: Problem) -> tuple[PauliTable, int]:
    """The effects' strings, and the set of the effects that are Paulis."""
    paulis = [effect.pauli for effect in problem.effects]
    return PauliTable.of(paulis), packed([pauli is not None for pauli in paulis])


def _parities(setting: CliffordSetting, table: PauliTable, wanted: int) -> tuple[list[int], int]:
    """For each measured qubit, the strings whose product takes its bit. Then those with a minus sign."""
    images = table.after(setting.gates)
    read = images.diagonal_on(setting.qubits) & wanted
    columns = [images.zs.get(qubit, 0) & read for qubit in setting.qubits]
    negative = images.negative & read
    for number, column in enumerate(columns):
        if setting.generators.negative >> number & 1:
            negative ^= column
    return columns, negative


def _marked_numbers(problem: Problem, cliffords: Sequence[CliffordSetting]) -> dict[int, int]:
    """The number in the problem of each marked effect that it has, by identity, since hashing is slow."""
    marked: dict[int, Effect] = {}
    for setting in cliffords:
        marked |= {id(effect): effect for effect in setting.marked}
    if not marked:
        return {}
    numbers = {id(effect): number for number, effect in enumerate(problem.effects) if id(effect) in marked}
    if len(numbers) < len(marked):
        alike = {(effect.marker, effect.flag): number for number, effect in enumerate(problem.effects)}
        for key, effect in marked.items():
            if key not in numbers and (effect.marker, effect.flag) in alike:
                numbers[key] = alike[effect.marker, effect.flag]
    return numbers
