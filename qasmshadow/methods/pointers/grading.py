"""Graded pointers: each effect, in order, gets the noisiest pointer that still meets its share of ε."""

import math
from collections.abc import Callable
from functools import lru_cache, partial

from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.certificate import allowance_of, effect_error
from qasmshadow.methods.pointers.chernoff import Count
from qasmshadow.methods.pointers.drift import Drift
from qasmshadow.methods.pointers.shares import error_shares
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.rounding import round_to

Pointers = tuple[Pointer, ...]

# Pointers come from a ladder whose rung r has the noise 2^(−r/RUNGS_PER_OCTAVE) in effect units.
RUNGS_PER_OCTAVE = 32
# A pointer this much sharper than its share of ε adds nothing to the error that a sharper one would not.
_SHARPEST = 128
# Keeps rounding from lifting a sum's certified error above ε.
_SAFETY = 1 - 1e-9


class Grader:
    def __init__(self, problem: Problem, kind: type[Pointer]) -> None:
        self.problem, self.kind = problem, kind
        weights = Weights.of(problem)
        self._shares: list[float] = error_shares(problem, weights).tolist()
        self._allowance = allowance_of(problem, weights, kind, 1)
        self._flips = problem.flips

    def least_copies(self, epsilon: float) -> float:
        """What sampling alone asks of the certificate, with perfect pointers and no drift."""
        error = epsilon * min(self._shares)
        return math.log(2 / self._allowance.risk) / 2 / error / error

    def pointers(self, copies: int, epsilon: float, shape: int) -> Pointers | None:
        """None if some effect cannot meet its share."""
        drift = Drift(self.problem, copies, 1)
        chosen: list[Pointer] = []
        # The last effect's noise relative to its share is a close guess for the next one's.
        relative = 2 * RUNGS_PER_OCTAVE
        for share in self._shares:
            error = epsilon * share * _SAFETY
            base = _rung(min(error, 1))
            passing = partial(self._passing, copies, shape, error, *drift.next_count())
            found = _first_found(passing, base + relative, base + RUNGS_PER_OCTAVE, base - _rung(_SHARPEST))
            if found is None:
                return None
            relative = found[0] - base
            chosen.append(found[1])
            drift.add(found[1])
        return tuple(chosen)

    def equal_pointers(self, copies: int) -> Pointers:
        """For copies too few to certify one shot: the noise that balances readout and drift over many."""
        harm = max(float(row[:effect] @ row[:effect]) for effect, row in enumerate(self.problem.commutators))
        rung = _rung(math.sqrt(max(math.sqrt(harm) / 2, 0.1) / copies))
        candidates = (_on_ladder(self.kind, copies, rung, shape, 1e-4) for shape in self.kind.shapes)
        return (next(pointer for pointer in candidates if pointer),) * len(self._shares)

    def _passing(
        self, copies: int, shape: int, error: float, count: Count, damping: float, rung: int
    ) -> Pointer | None:
        # A wrapped shot is off by the whole range, so it must stay rare among the 1/ε shots it could spoil.
        tail_risk = self._allowance.spare or self._allowance.risk
        wrap_chance = round_to(tail_risk * min(error, 1) / 10, 1)
        pointer = _on_ladder(self.kind, copies, rung, shape, wrap_chance)
        if pointer and effect_error(pointer, count, damping, self._allowance, self._flips) <= error:
            return pointer
        return None


def _rung(noise: float) -> int:
    return round(-RUNGS_PER_OCTAVE * math.log2(noise))


@lru_cache(maxsize=4096)
def _on_ladder(kind: type[Pointer], copies: int, rung: int, shape: int, wrap_chance: float) -> Pointer | None:
    return kind.with_noise(copies, 2 ** (-rung / RUNGS_PER_OCTAVE), shape, wrap_chance)


def _first_found(
    find: Callable[[int], Pointer | None], guess: int, lowest: int, highest: int
) -> tuple[int, Pointer] | None:
    """The lowest rung at which `find` succeeds, by strides that double away from the guess, then halving."""
    failing, passing, best = lowest - 1, highest + 1, None
    rung, stride = guess, 1
    while passing - failing > 1:
        if found := find(rung):
            passing, best = rung, (rung, found)
        else:
            failing = rung
        if best is None:
            rung = min(rung + stride, highest)
        elif failing < lowest:
            rung = max(rung - stride, lowest)
        else:
            rung = (failing + passing) // 2
        stride *= 2
    return best
