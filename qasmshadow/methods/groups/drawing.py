"""Fewer circuits than groups: one group is drawn at random from each stratum, and stands for all of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from qasmshadow.design.allocation import Allocation
from qasmshadow.design.design import Design, Stored
from qasmshadow.design.estimator import PROVED, Estimator, Intervals
from qasmshadow.design.setting import Setting
from qasmshadow.design.signals import Signal
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.clifford.split import terms_of
from qasmshadow.methods.groups.design import GroupsDesign
from qasmshadow.methods.groups.grouping import Grouping, group_numbers
from qasmshadow.methods.groups.partitions import Partition
from qasmshadow.problem.problem import Problem
from qasmshadow.statistics.bounds import bounded_quantile
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.errors import InputError

_DRAWN = f"{PROVED}, over the random draw of the groups"
# The odds of the heaviest group that is left to chance.
_MOST_ODDS = 10**6


@dataclass(frozen=True, eq=False)
class Draw:
    """Each group's stratum and its odds there, and the group that was drawn from each stratum."""

    problem: Problem
    partition: Partition
    strata: Integers
    odds: Integers
    drawn: Integers

    @classmethod
    def at_random(cls, grouping: Grouping, count: int, seed: int) -> "Draw":
        """Heavy groups are strata by themselves. The others make strata of about equal weight."""
        problem, weights = grouping.problem, np.zeros(len(grouping.partition))
        groups, rows, sizes = _sizes(problem, grouping.partition)
        np.maximum.at(weights, groups, sizes / problem.error_units[rows])
        strata, waiting = np.zeros(len(weights), np.int64), np.argsort(-weights, kind="stable")
        odds, rng, drawn = np.ones(len(weights), np.int64), np.random.default_rng(seed), []
        for stratum in range(count):
            running = np.cumsum(weights[waiting])
            size = np.abs(running - running[-1] / (count - stratum)).argmin() + 1
            size = len(waiting) if stratum == count - 1 else min(size, len(waiting) - (count - stratum - 1))
            members, waiting = waiting[:size], waiting[size:]
            strata[members] = stratum
            odds[members] = np.ceil(_MOST_ODDS * weights[members] / (weights[members[0]] or 1)).clip(
                1, _MOST_ODDS
            )
            drawn.append(rng.choice(members, p=odds[members] / odds[members].sum()))
        return cls(problem, grouping.partition, strata, odds, np.array(drawn))

    @classmethod
    def restored(cls, problem: Problem, details: Mapping[str, Any]) -> "Draw":
        entries = details["groups"]
        listed = [*entries, *details["not_drawn"]]
        partition = tuple(tuple(map(int, entry["effects"])) for entry in listed)
        strata = np.array([*range(len(entries)), *(int(entry["program"]) for entry in details["not_drawn"])])
        odds = np.array([int(entry["odds"]) for entry in listed])
        if not (
            0 <= strata.min() <= strata.max() < len(entries) and 1 <= odds.min() <= odds.max() <= _MOST_ODDS
        ):
            raise ValueError("the draw of the groups makes no sense")
        return cls(problem, partition, strata, odds, np.arange(len(entries)))

    @cached_property
    def chances(self) -> Floats:
        """Of each group to be drawn."""
        return np.asarray(self.odds / np.bincount(self.strata, self.odds)[self.strata])

    @cached_property
    def sampled(self) -> Problem:
        """What is measured: the drawn groups' terms, each divided by its chance. It gets half of δ."""
        factors = np.zeros(len(self.partition))
        factors[self.drawn] = 1 / self.chances[self.drawn]
        of_effect = factors[group_numbers(self.partition)].tolist()
        observables = []
        for observable, constant in zip(
            self.problem.observables, terms_of(self.problem).constants, strict=True
        ):
            weights = tuple((n, weight * of_effect[n]) for n, weight in observable.weights if of_effect[n])
            offset = float(constant) - sum(weight for _, weight in weights) / 2
            observables.append(replace(observable, offset=offset, weights=weights, variance=None))
        return replace(self.problem, observables=tuple(observables), delta=self.problem.delta / 2)

    @cached_property
    def errors(self) -> Floats:
        """How far each observable of `sampled` may be from the true one. No number of shots lessens it.

        A stratum adds a number between ±max(Σ|coefficients|/chance) that is right on average, independently
        of the others. Nor can the error exceed the sizes of the terms that were left out or magnified.
        """
        count, (groups, rows, sizes) = len(self.problem.observables), self._uncertain
        keys, places = np.unique(self.strata[groups] * count + rows, return_inverse=True)
        largest = np.zeros(len(keys))
        np.maximum.at(largest, places, sizes / self.chances[groups])
        spreads = np.sqrt(np.bincount(keys % count, largest**2, count))
        factors = np.where(np.isin(groups, self.drawn), 1 / self.chances[groups] - 1, 1)
        certain = np.bincount(rows, sizes * factors, count)
        return np.asarray(np.minimum(bounded_quantile(self.problem.delta / (4 * count)) * spreads, certain))

    @cached_property
    def unseen_variances(self) -> Floats:
        """For each observable, at most what the strata add in which the drawn group has none of its terms."""
        count, (groups, rows, sizes) = len(self.problem.observables), self._uncertain
        keys = self.strata[groups] * count + rows
        unseen = ~np.isin(keys, keys[np.isin(groups, self.drawn)])
        return np.bincount(rows, unseen * sizes**2 / self.chances[groups], count).astype(float)

    @cached_property
    def _uncertain(self) -> tuple[Integers, Integers, Floats]:
        groups, rows, sizes = _sizes(self.problem, self.partition)
        uncertain = self.chances[groups] < 1
        return groups[uncertain], rows[uncertain], sizes[uncertain]


@dataclass(frozen=True, eq=False, repr=False)
class DrawnDesign(Design):
    """The design of a draw's sampled problem, whose intervals are widened by the error of the draw."""

    draw: Draw
    measured: GroupsDesign

    @property
    def settings(self) -> tuple[Setting, ...]:
        return self.measured.settings

    @property
    def allocation(self) -> Allocation:
        return self.measured.allocation

    @cached_property
    def estimator(self) -> Estimator:
        return DrawnEstimator(self.problem, self.draw, self.measured)

    @property
    def stored(self) -> Stored:
        draw, stored = self.draw, self.measured.stored
        drawn = zip(stored.details["groups"], draw.odds[draw.drawn].tolist(), strict=True)
        others = [
            {"program": int(draw.strata[n]), "odds": int(draw.odds[n]), "effects": list(draw.partition[n])}
            for n in np.delete(np.arange(len(draw.partition)), draw.drawn)
        ]
        groups = [entry | {"odds": odds} for entry, odds in drawn]
        return replace(stored, details={**stored.details, "groups": groups, "not_drawn": others})

    def tuned(self, shots: int) -> Design:
        return replace(self, measured=self.measured.tuned(shots))

    def asking(self, problem: Problem) -> Design:
        return self.measured.asking(problem)

    def require_mitigable(self) -> None:
        raise InputError(
            f"mitigation: these shots and circuits measure only {len(self.draw.drawn):,} of the "
            f"{len(self.draw.partition):,} groups, and a mitigation cannot allow for those left to chance. "
            'Give more shots, raise "max_circuits", or leave the mitigation out.'
        )

    def expected_standard_errors(self, shots: Sequence[int]) -> Floats:
        """Of the shots and the draw together, if the terms' values were independent signs."""
        terms, draw = terms_of(self.problem), self.draw
        chances = draw.chances[group_numbers(draw.partition)[terms.effects]]
        of_draw = np.bincount(terms.rows, terms.coefficients**2 * (1 / chances - 1), len(terms.constants))
        return np.asarray(np.hypot(self.measured.expected_standard_errors(shots), np.sqrt(of_draw)))


@dataclass(frozen=True, eq=False)
class DrawnEstimator(Estimator):
    """Horvitz and Thompson's estimator. It is unbiased over the draw, which repeated runs do not repeat."""

    draw: Draw
    measured: GroupsDesign

    def errors(self, shots: Sequence[int]) -> Floats:
        return self.measured.estimator.errors(shots) + self.draw.errors

    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        found, errors = self.measured.estimator.estimate(outcomes), self.draw.errors
        return replace(found, lows=found.lows - errors, highs=found.highs + errors)

    def signals(self) -> Sequence[Signal]:
        return self.measured.estimator.signals()

    def covariance(self, outcomes: Sequence[Outcomes]) -> Floats:
        return self.measured.estimator.covariance(outcomes) + np.diag(self._variances_of_draw(outcomes))

    def standard_errors(self, outcomes: Sequence[Outcomes]) -> Floats:
        of_shots = self.measured.estimator.standard_errors(outcomes)
        return np.asarray(np.hypot(of_shots, np.sqrt(self._variances_of_draw(outcomes))))

    @property
    def rests_on(self) -> tuple[str, ...]:
        return (_DRAWN,) * len(self.problem.observables)

    def _variances_of_draw(self, outcomes: Sequence[Outcomes]) -> Floats:
        """A stratum's variance is at most its mean square. That of a single shot is counted so already."""
        parts, shots = self.measured.scheme.parts, np.array([seen.shots for seen in outcomes])
        means = parts.lows + parts.ranges * parts.moments(outcomes).means
        # Disjoint groups have one piece in each part.
        uncertain = ((self.draw.chances[self.draw.drawn] < 1) & (shots > 1))[parts.piece_settings]
        return parts.by_row(uncertain * means**2) + self.draw.unseen_variances


def _sizes(problem: Problem, partition: Partition) -> tuple[Integers, Integers, Floats]:
    """For each observable's terms in each group: the group, the observable, and Σ|coefficients|."""
    terms, count = terms_of(problem), len(problem.observables)
    keys, places = np.unique(
        group_numbers(partition)[terms.effects] * count + terms.rows, return_inverse=True
    )
    return keys // count, keys % count, np.bincount(places, np.abs(terms.coefficients)).astype(float)
