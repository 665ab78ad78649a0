"""The search over copies, or over ε, for the least value at which graded pointers exist."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from qasmshadow.methods.pointers.base import Shape
from qasmshadow.methods.pointers.grading import Pointers
from qasmshadow.support.progress import progress
from qasmshadow.support.search import PRECISION, least_value, narrow


@dataclass(frozen=True)
class Search:
    """`attempt(value, shape)` gets easier as the value grows. The value is the copies, or ε²."""

    attempt: Callable[[float, Shape], Pointers | None]
    shapes: Sequence[Shape]

    def best(self, low: float, high: float) -> tuple[float, Pointers] | None:
        """The least value over all shapes."""
        best = None
        with progress("Planning", len(self.shapes)) as advance:
            # The widest shape is usually the best, and then each other one takes a single attempt.
            for shape in reversed(self.shapes):
                attempt = partial(self._attempt, shape)
                if best is None:
                    best = least_value(attempt, low, high)
                else:
                    value = best[0] / PRECISION**2
                    found = attempt(value)
                    if found:
                        best = narrow(attempt, _failing_below(attempt, value, low), value, found)
                advance(1)
        return best

    def smallest(self, least: float, pointers: Pointers, slack: float) -> Pointers:
        """The fewest qubits at a value up to `slack` times the least, at the least value that keeps them."""
        value = least * slack
        attempts = [(shape, self.attempt(value, shape)) for shape in self.shapes]
        options = [(qubits_of(found), shape, found) for shape, found in attempts if found]
        if not options or min(options)[0] >= qubits_of(pointers):
            return pointers
        fewest, shape, found = min(options)

        def as_small(lower: float) -> Pointers | None:
            found = self.attempt(lower, shape)
            return found if found and qubits_of(found) <= fewest else None

        return narrow(as_small, least, value, found)[1]

    def _attempt(self, shape: Shape, value: float) -> Pointers | None:
        return self.attempt(value, shape)


def qubits_of(pointers: Pointers) -> int:
    return sum(pointer.qubits for pointer in pointers)


def _failing_below(attempt: Callable[[float], Pointers | None], value: float, low: float) -> float:
    ratio = 1.03
    while value / ratio > low and attempt(value / ratio):
        ratio **= 2
    return max(value / ratio, low)
