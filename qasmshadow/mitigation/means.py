"""Means of signals that remember how they depend on each program, so that errors are computed once."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qasmshadow.support.arrays import Floats

Flags = NDArray[np.bool_]
# A gain that is uncertain by more than this part of itself is no gain.
_MOST_DOUBT = 0.7


@dataclass(frozen=True, eq=False)
class Scatter:
    """One independent cause of random error: a program's shots, or the choice of some random variants."""

    # A matrix D with a column for each signal. DᵀD is the covariance of the means.
    deviations: Floats
    # The most by which one shot can move each mean.
    jumps: Floats
    # The scatter between variants already holds that of their shots.
    includes: frozenset["Scatter"] = frozenset()


@dataclass(frozen=True, eq=False)
class Means:
    """An estimate of each signal of one setting. Every array has one entry for each signal."""

    values: Floats
    # The derivative of the values by the means of each cause of error.
    gradients: Mapping[Scatter, Floats]
    # How far the values may be off for reasons that do not average away.
    allowance: Floats
    # Where the data support no value at all.
    lost: Flags
    # What the last `reduce` found, for its notes. The last axis of each array runs over signals.
    findings: Mapping[str, Floats] = field(default_factory=dict)

    @classmethod
    def of_shots(cls, readings: Floats, weights: Floats, spreads: Floats, middles: Floats) -> "Means":
        """From a table with a row for each kind of shot, and the number of shots behind each row."""
        shots, nothing = weights.sum(), np.zeros(len(spreads))
        if shots <= 0:
            return cls(middles, {}, nothing, np.ones(len(spreads), bool))
        values = weights @ readings / shots
        # A single shot shows no scatter. Its distance from the middle of the range overstates it.
        centres, spare_shots = (values, shots - 1) if shots >= 2 else (middles, 1)
        deviations = (readings - centres) * np.sqrt(weights / (shots * spare_shots))[:, None]
        return cls(values, {Scatter(deviations, spreads / shots): nothing + 1}, nothing, nothing > 0)

    @classmethod
    def derived(cls, values: Floats, parts: Sequence["Means"], slopes: Sequence[ArrayLike]) -> "Means":
        """Values that are a function of other means, with its derivative by each: the chain rule."""
        gradients: dict[Scatter, Floats] = {}
        allowance = np.zeros(len(values))
        for part, slope in zip(parts, map(np.asarray, slopes), strict=True):
            allowance += np.abs(slope) * part.allowance
            for cause, gradient in part.gradients.items():
                gradients[cause] = gradients.get(cause, 0.0) + slope * gradient
        return cls(values, gradients, allowance, np.logical_or.reduce([part.lost for part in parts]))

    @classmethod
    def weighted(cls, parts: Sequence["Means"], weights: Sequence[ArrayLike]) -> "Means":
        """Σ weight·part."""
        terms = [np.asarray(weight) * part.values for part, weight in zip(parts, weights, strict=True)]
        return cls.derived(np.sum(terms, axis=0), parts, weights)

    @classmethod
    def average(cls, parts: Sequence["Means"]) -> "Means":
        return cls.weighted(parts, [1 / len(parts)] * len(parts))

    @classmethod
    def of_draws(cls, parts: Sequence["Means"]) -> "Means":
        """The average of two or more variants that were drawn at random, with the scatter between them."""
        pooled = cls.average(parts)
        deviations = np.array([part.values for part in parts]) - pooled.values
        deviations /= math.sqrt(len(parts) * (len(parts) - 1))
        between = Scatter(deviations, np.zeros_like(pooled.values), frozenset(pooled.gradients))
        return replace(pooled, gradients={**pooled.gradients, between: np.ones_like(pooled.values)})

    def allowing(self, allowance: ArrayLike = 0.0, lost: ArrayLike = False, **findings: Floats) -> "Means":
        """With a further allowance, further signals given up, and findings for the notes."""
        return Means(
            self.values,
            self.gradients,
            self.allowance + np.asarray(allowance),
            self.lost | np.asarray(lost),
            findings,
        )

    @property
    def variances(self) -> Floats:
        """Of each value: by the shots, or by the scatter between variants where that is larger."""
        by_shots, by_variants = np.zeros((2, len(self.values)))
        included = self.included
        for cause, gradient in self.gradients.items():
            variances = gradient**2 * (cause.deviations**2).sum(axis=0)
            by_shots += variances * (not cause.includes)
            by_variants += variances * (cause not in included)
        return np.asarray(np.maximum(by_shots, by_variants))

    @property
    def included(self) -> frozenset[Scatter]:
        """The causes that a scatter between variants stands for."""
        return frozenset[Scatter]().union(*(cause.includes for cause in self.gradients))

    def reach(self, risk: float) -> Floats:
        """How far chance alone can have moved each value."""
        jumps = np.zeros_like(self.values)
        for cause, gradient in self.gradients.items():
            jumps = np.maximum(jumps, np.abs(gradient) * cause.jumps)
        return half_width(self.variances, jumps, risk)


def half_width(variance: Floats, jump: Floats, risk: float) -> Floats:
    """Bernstein's bound √(2Lv) + 7/3·L·jump with L = ln(2/risk). Its second term is what few shots hide."""
    level = math.log(2 / risk)
    return np.sqrt(2 * level * variance) + 7 / 3 * level * jump


def usable_gains(gains: Means, risk: float) -> tuple[Floats, Floats, Flags]:
    """Gains to divide by, their relative uncertainty, and where that is too large for any to be used."""
    reach = gains.reach(risk)
    lost = gains.lost | ~(reach < _MOST_DOUBT * gains.values)
    divisors = np.where(lost, 1.0, gains.values)
    return divisors, np.minimum(reach / divisors, _MOST_DOUBT), lost


def second_order(quotient: Means, doubt: Floats, risk: float) -> Floats:
    """What the gradient of a quotient leaves out, where its divisor has this relative uncertainty."""
    return half_width(quotient.variances, np.zeros_like(doubt), risk) * doubt / (1 - doubt)
