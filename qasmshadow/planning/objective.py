"""What the planner knows of a candidate, and the one rule by which it ranks them."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from qasmshadow.design.design import Design
from qasmshadow.design.method import Method, Request

# A forecast bias up to this part of ε is not worth a dearer run.
BEARABLE_BIAS = 0.5
# A circuit that certifies ε, or is its method's own plan, gives way only to a forecast this much better.
MIN_FORECAST_GAIN = 1.25
# This much more error is a fair price for fewer noisy gates.
_ERROR_SLACK = 1.05
_ROUNDING = 1 + 1e-12


@dataclass(frozen=True, eq=False)
class Candidate:
    """A design with its shots, and what is expected of that run."""

    method: Method
    # What the method was asked, with its open options settled.
    request: Request
    design: Design
    # Of all programs together.
    shots: int
    # The largest error of any observable: proved for faultless gates, expected of them on the spec's own
    # state, and expected with the machine's noise. Each is infinite if it says no more than the ranges.
    certified: float
    faultless: float
    error: float
    copies: int
    # In USD, and 0 where no price is known.
    price: float = 0.0
    two_qubit_gates: int = 0
    # Whether it is the method's own plan, and not a smaller circuit in its place.
    is_planned: bool = True
    # Why the method's own plan does not fit, if it does not.
    obstacle: str | None = None
    # Whether its shots hold so many copies that they are no match for shots of one.
    has_long_shots: bool = False


def price_or_copies(candidate: Candidate) -> float:
    """Where no price is known, copies stand for the machine's time."""
    return candidate.price or candidate.copies


@dataclass(frozen=True)
class Objective:
    """Meet ε at the least cost. If the budget is fixed or ε is out of reach, come as near as can be."""

    # 0 where no accuracy is asked.
    epsilon: float
    # Whether the user has fixed what may be spent, so that nothing is gained by spending less.
    fixed_budget: bool
    cost: Callable[[Candidate], float] = price_or_copies

    def certifies(self, candidate: Candidate) -> bool:
        return candidate.certified <= self.epsilon * _ROUNDING

    def is_met(self, candidate: Candidate) -> bool:
        allowed = self.epsilon * _ROUNDING
        if self.fixed_budget:
            return max(candidate.faultless, candidate.error) <= allowed
        return candidate.faultless <= allowed and candidate.error <= allowed * (1 + BEARABLE_BIAS)

    def handicap(self, candidate: Candidate) -> float:
        """The factor on its forecast, which is 1 for a circuit that the user has reason to expect."""
        return 1 if candidate.is_planned or self.certifies(candidate) else MIN_FORECAST_GAIN

    def best(self, candidates: Sequence[Candidate]) -> Candidate:
        """Of equals the last wins, since methods with plainer circuits are registered later."""
        left = _least(candidates, lambda candidate: math.isinf(candidate.faultless))
        left = _least(left, attrgetter("has_long_shots"))
        left = _least(left, lambda candidate: not self.is_met(candidate))
        if self.is_met(left[0]) and not self.fixed_budget:
            left = _least(left, self.cost)
        leader = min(left, key=lambda candidate: candidate.error * self.handicap(candidate))
        left = [other for other in left if other.error <= _ERROR_SLACK * leader.error]
        left = [other for other in left if self.handicap(other) <= self.handicap(leader)]
        if self.fixed_budget:
            return _least(left, attrgetter("price", "two_qubit_gates", "error"))[-1]
        return _least(left, attrgetter("price", "two_qubit_gates", "copies"))[-1]

    def ranked(self, candidates: Sequence[Candidate]) -> Iterator[Candidate]:
        """From the best."""
        left = list(candidates)
        while left:
            best = self.best(left)
            left.remove(best)
            yield best


def _least(candidates: Sequence[Candidate], key: Callable[[Candidate], Any]) -> list[Candidate]:
    least = min(map(key, candidates))
    return [candidate for candidate in candidates if key(candidate) == least]
