"""Flipping bits before they are measured and back afterwards, so that 0 and 1 are misread alike.

A misread bit has the mean a·z + b, where z = ±1 is its true sign. A parity of several bits therefore holds
its substrings, each with the b of every bit left out. Flipping a bit changes the sign of its b. Each bit gets
a colour, and the patterns of flips are such that any product of one, two or three colours' signs averages to
0. They are a fixed design and no sample, so they add no scatter.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar, Self

import numpy as np

from qasmshadow.design.direct import Batch, DirectMeasurement
from qasmshadow.design.signals import Signal
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.targets import Target
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Circuit, Field, Leaf, Measure, Program
from qasmshadow.ir.walk import final_measurements, gate, rewritten
from qasmshadow.machines.machine import Machine
from qasmshadow.mitigation.means import Means
from qasmshadow.mitigation.mitigation import Case, Mitigation, Situation, Variant
from qasmshadow.mitigation.rewriting import x_gates
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

# Up to this many programs before flips, a setting may have this many colours. It has twice as many patterns.
_COLOURS = ((32, 4), (128, 2))


@dataclass(frozen=True)
class FlipBits(Mitigation):
    """Flips the bits of every setting."""

    name = "flip-bits"
    stage = 40
    # A setting is left alone unless one of its signals is a parity of at least this many bits.
    least_parity: ClassVar[int] = 0

    # For each setting, the colour of each field as a digit.
    colours: tuple[str, ...]

    @classmethod
    def plan(cls, situation: Situation) -> Self:
        most = next((colours for programs, colours in _COLOURS if situation.programs <= programs), 1)
        colours = []
        for setting, signals in zip(situation.design.settings, situation.signals, strict=True):
            # A setting that has no signals is there for later questions.
            needed = not signals or any(len(signal.parity_of) >= cls.least_parity for signal in signals)
            colours.append(_colouring(signals, len(setting.measurement.fields), most) if needed else "")
        return cls(tuple(colours))

    def require_answerable(self, compiled: Problem, asked: Situation) -> None:
        for colours, signals in zip(self.colours, asked.signals, strict=True):
            needing = [signal for signal in signals if len(signal.parity_of) >= self.least_parity]
            if needing and not colours:
                name = asked.design.problem.observables[needing[0].uses[0][0]].name
                raise InputError(
                    f"observables: the data cannot answer {excerpt(name)}. Its mitigation needs programs "
                    "with flipped bits, which the compiled ones did not. Compile with it in the spec."
                )

    @property
    def growth(self) -> float:
        return sum(len(_patterns(colours)) for colours in self.colours) / len(self.colours)

    def expand(self, case: Case) -> Sequence[Variant]:
        setting, measurement = case.setting, case.setting.measurement
        unflipped, *patterns = _patterns(self.colours[case.path[0]])
        weight = 1 / (1 + len(patterns))
        variants = [Variant(setting, weight)]
        for pattern in patterns:
            if not isinstance(measurement, DirectMeasurement) or len(unflipped) != len(measurement.fields):
                raise ValueError("the flips do not match the programs")
            flipped = setting.rewritten(partial(_flip, pattern), _inverted(measurement, pattern))
            variants.append(Variant(flipped, weight, undo=partial(_flip_back, measurement.fields, pattern)))
        return variants

    def reduce(self, case: Case, variants: Sequence[Variant], means: Sequence[Means]) -> Means:
        pooled, colours = Means.average(means), self.colours[case.path[0]]
        if not colours:
            return pooled
        # Two bits of one colour leave the product of their b. The patterns differ by the sum of all b.
        repeats = [len({colours[bit] for bit in s.parity_of}) < len(s.parity_of) for s in case.signals]
        asymmetry = 2 * np.max([np.abs(part.values - pooled.values) for part in means], axis=0)
        return pooled.allowing(np.array(repeats) * asymmetry**2 / 2)


@dataclass(frozen=True)
class FlipParities(FlipBits):
    """Flips only where a gain and an offset for each signal would not do."""

    name = "flip-parities"
    least_parity = 2


def _colouring(signals: Sequence[Signal], fields: int, most: int) -> str:
    """Greedily, so that as few parities as possible have two bits of one colour."""
    colours = np.zeros(fields, np.int64)
    parities: list[list[tuple[int, ...]]] = [[] for _ in range(fields)]
    for signal in signals:
        for bit in signal.parity_of:
            parities[bit].append(signal.parity_of)
    for bit in range(fields if most > 1 else 0):
        earlier = [other for parity in parities[bit] for other in parity if other < bit]
        colours[bit] = np.bincount(colours[earlier], minlength=most).argmin()
    return "".join(map(str, colours))


def _patterns(colours: str) -> list[tuple[bool, ...]]:
    """Whether each field is flipped: the rows of a Hadamard matrix, each followed by its complement."""
    if not colours:
        return [()]
    columns = [2 * int(colour) + 1 for colour in colours]
    rows = range(1 << max(columns).bit_length())
    return [tuple((row & column).bit_count() % 2 == 1 for column in columns) for row in rows]


def _inverted(measurement: DirectMeasurement, pattern: Sequence[bool]) -> DirectMeasurement:
    """The measurement of each flipped effect's complement. Effects that shared a marker still do."""
    flips, batches = iter(pattern), []
    for batch in measurement.batches:
        flipped = [next(flips) for _ in batch.effects]
        markers: dict[int, Circuit] = {id(effect.marker): effect.marker for effect in batch.effects}
        for effect, is_flipped in zip(batch.effects, flipped, strict=True):
            if is_flipped:
                markers[id(effect.marker)] += (gate("x", effect.flag),)
        effects = tuple(
            replace(effect, marker=markers[id(effect.marker)], pauli=None if is_flipped else effect.pauli)
            for effect, is_flipped in zip(batch.effects, flipped, strict=True)
        )
        batches.append(Batch(batch.copies, effects))
    return replace(measurement, batches=tuple(batches))


def _flip(pattern: Sequence[bool], program: Program, target: Target, _: Machine | None) -> Program:
    """The X gates are not merged with others, so that calibration and data have the same ones."""
    fields = [field for field, is_flipped in zip(program.fields, pattern, strict=True) if is_flipped]

    def flips_for(leaf: Leaf) -> list[Leaf]:
        if not isinstance(leaf, Measure):
            return []
        is_flipped = any(0 <= offset_of(leaf.bit) - field.start < field.size for field in fields)
        return [*x_gates(leaf.qubit, target)] if is_flipped else []

    gates, measurements = final_measurements(program.body)
    # A qubit that is measured early is used again, and so is flipped back.
    gates = rewritten(gates, lambda leaf: [*flips_for(leaf), leaf, *flips_for(leaf)])
    return replace(program, body=(*gates, *rewritten(measurements, flips_for), *measurements))


def _flip_back(fields: Sequence[Field], pattern: Sequence[bool], seen: Outcomes) -> Outcomes:
    sizes = np.array([field.size for field in fields])
    return Outcomes(np.where(pattern, sizes - seen.values, seen.values), seen.weights)
