"""How each observable's coefficients are divided among the settings that read its terms."""

import base64
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from qasmshadow.design.design import Unread
from qasmshadow.methods.clifford.ranges import bit_values
from qasmshadow.methods.clifford.readings import Readings
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.text import excerpt


@dataclass(frozen=True, eq=False)
class Terms:
    """observable = constant + Σ coefficient·⟨2·effect − 1⟩, as flat arrays in the problem's order."""

    constants: Floats
    rows: Integers
    effects: Integers
    coefficients: Floats

    @cached_property
    def largest(self) -> Floats:
        """The size of each observable's largest coefficient."""
        largest = np.zeros(len(self.constants))
        np.maximum.at(largest, self.rows, np.abs(self.coefficients))
        return largest


@lru_cache(maxsize=2)
def terms_of(problem: Problem) -> Terms:
    rows, effects, weights = [], [], []
    for row, observable in enumerate(problem.observables):
        for effect, weight in observable.weights:
            if weight:
                rows.append(row)
                effects.append(effect)
                weights.append(weight)
    constants = problem.values_from([0.5] * len(problem.effects))
    return Terms(constants, np.array(rows, np.int64), np.array(effects, np.int64), np.array(weights) / 2)


def unread_terms(readings: Readings) -> tuple[Integers, Integers]:
    """The observable and the effect of each term that no setting reads."""
    terms = terms_of(readings.problem)
    unread = readings.counts[terms.effects] == 0
    return terms.rows[unread], terms.effects[unread]


@dataclass(frozen=True, eq=False)
class Split:
    """A sparse matrix of observables × readings, with an entry for every reading of every term.

    The weights of a term add up to its coefficient. So the estimate Σ weight·mean(reading) is unbiased,
    whatever they are, as long as they do not depend on the outcomes.
    """

    readings: Readings
    # For each entry: its term's number in `terms_of`, its reading, and its weight.
    terms: Integers
    columns: Integers
    weights: Floats
    # What `from_text` made it from. Empty if it is `in_proportion`.
    text: str = ""

    @classmethod
    def in_proportion(cls, readings: Readings, shots: Sequence[float] | Floats) -> "Split":
        """Each reading weighs as its setting's shots, which is best in the maximally mixed state.

        A reading that undoing readout errors magnifies by g has 1/g² of that weight. A term that no setting
        reads is an InputError, which `unread_terms` can foresee.
        """
        problem, terms = readings.problem, terms_of(readings.problem)
        rows, effects = unread_terms(readings)
        if len(rows):
            raise Unread(
                f"observables: no setting reads {excerpt(problem.effects[effects[0]].name)}, a term of "
                f"{excerpt(problem.observables[rows[0]].name)}. Compile with that observable in the spec.",
                rows,
                effects,
            )
        columns, numbers = readings.of_effects(terms.effects)
        worth = np.asarray(shots, float)[readings.settings[columns]]
        if problem.flips.contrast < 1:
            sizes = readings.sizes[columns]
            fewest = np.full(len(terms.effects), sizes.max(initial=0))
            np.minimum.at(fewest, numbers, sizes)
            worth *= np.mean(np.square(bit_values(problem.flips))) ** (fewest[numbers] - sizes)
        fractions = worth / np.bincount(numbers, worth)[numbers]
        return cls(readings, numbers, columns, terms.coefficients[numbers] * fractions)

    @classmethod
    def from_text(cls, readings: Readings, text: str) -> "Split":
        """As a manifest holds it. A term's heaviest reading makes up what rounding took from the sum."""
        plain = cls.in_proportion(readings, np.ones(len(readings.cliffords)))
        terms = terms_of(readings.problem)
        try:
            # The limit keeps a damaged file from filling the memory.
            content = zlib.decompressobj().decompress(base64.b64decode(text), 2 * len(plain.weights) + 2)
        except zlib.error:
            raise ValueError("the split cannot be read") from None
        relative = np.frombuffer(content, "<f2").astype(float)
        if len(relative) != len(plain.weights) or not np.isfinite(relative).all():
            raise ValueError("the split does not match the settings")
        weights = relative * terms.largest[plain.rows]
        heaviest = np.lexsort((np.abs(weights), plain.terms))[np.cumsum(np.bincount(plain.terms)) - 1]
        weights[heaviest] = 0
        weights[heaviest] = terms.coefficients - np.bincount(plain.terms, weights)
        return replace(plain, weights=weights, text=text)

    @classmethod
    def rounded(cls, readings: Readings, relative: Floats) -> "Split":
        """From each entry's weight in units of its observable's largest term, as a 16-bit float."""
        largest = float(np.finfo(np.float16).max)
        content = relative.clip(-largest, largest).astype("<f2").tobytes()
        return cls.from_text(readings, base64.b64encode(zlib.compress(content)).decode())

    @property
    def rows(self) -> Integers:
        """The observable of each entry."""
        return terms_of(self.readings.problem).rows[self.terms]
