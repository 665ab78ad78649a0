"""Graded pointers: each effect, in order, gets the noisiest pointer that still meets its share of ε."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from qasmshadow.methods.pointers.base import TRUNCATION_ERROR, Pointer, Room, Shape
from qasmshadow.methods.pointers.certificate import allowance_of, sampling_copies
from qasmshadow.methods.pointers.chernoff import USELESS, Count, one_shot_bound
from qasmshadow.methods.pointers.drift import MAX_BLOCK, Drift, blocks
from qasmshadow.methods.pointers.shares import error_shares
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.rounding import round_to

Pointers = tuple[Pointer, ...]
# Whether each of some effects of a block meets its error on the given rung.
_Judge = Callable[[Integers, Integers], NDArray[np.bool_]]

# Pointers come from a ladder whose rung r has the noise 2^(−r/RUNGS_PER_OCTAVE) in effect units.
RUNGS_PER_OCTAVE = 32
# A pointer this many octaves sharper than its share of ε adds nothing that a sharper one would not.
_SHARPEST = 7
# The plan may take this many times the fewest copies, if that saves pointer qubits.
SLACK = 1.05
# With fine ticks it takes less, which keeps the copies within a quarter of the fewest that work.
_FINE_SLACK = 1.02
# Keeps rounding from lifting a certified error above ε.
_SAFETY = 1 - 1e-9
# Effects are graded in about this many blocks, or in more where they are many.
_BLOCKS = 8
# The part of an effect's risk that the start states of all pointers may take, where there is a choice.
_BLUR_SHARE = 0.02


class Grader:
    """Finds pointers of one kind for a problem, at any copies and ε."""

    def __init__(self, problem: Problem, kind: type[Pointer]) -> None:
        self.problem, self.kind = problem, kind
        weights = Weights.in_error_units(problem)
        self._shares = error_shares(problem, weights)
        self.allowance = allowance_of(problem, weights, kind, 1)
        # Where one reading must hit, coarse ticks make the chance of a miss depend on where the true value
        # lies between them, and the certificate pays for the worst place. They are left for tight limits.
        single = self.allowance.takes_tail_exponents and problem.flips.contrast == 1
        self.shapes = kind.shapes[-1:] if single else kind.shapes
        self.slack = SLACK if self.shapes == kind.shapes else _FINE_SLACK

    def least_copies(self, epsilon: float) -> float:
        """What sampling alone asks of the certificate, with perfect pointers and no drift."""
        return sampling_copies(self.allowance.risk, epsilon * float(self._shares.min()))

    def pointers(self, copies: int, epsilon: float, shape: Shape) -> Pointers | None:
        """None if some effect cannot meet its share."""
        errors = epsilon * self._shares * _SAFETY
        drift = Drift(self.problem, copies, 1)
        ladder = _Ladder(self, copies, shape, drift, errors)
        bases = np.rint(-RUNGS_PER_OCTAVE * np.log2(np.minimum(errors, 1))).astype(np.int64)
        chosen: list[Pointer] = []
        # The last effects' noise relative to their share is a close guess for the next ones'.
        relative = 2 * RUNGS_PER_OCTAVE
        for block in blocks(len(errors), min(-(-len(errors) // _BLOCKS), MAX_BLOCK)):
            drift.open(block)
            base = bases[block.start : block.stop]
            rungs, lowest = base + relative, base + RUNGS_PER_OCTAVE
            highest = base + _SHARPEST * RUNGS_PER_OCTAVE
            # The block's own kickbacks are left out at first. Rungs then only rise, until all of them hold.
            pointers = None
            while True:
                found = _first_passing(ladder.judge(block, *drift.counts(pointers)), rungs, lowest, highest)
                if found is None:
                    return None
                if pointers is not None and (found == rungs).all():
                    break
                rungs = lowest = found
                pointers = ladder.pointers(block, rungs)
            relative = int((rungs - base)[-1])
            drift.close(pointers)
            chosen += pointers
        return tuple(chosen)

    def equal_pointers(self, copies: int) -> Pointers:
        """For copies too few to certify one shot: the noise that balances readout and drift over many."""
        effects, rows = len(self._shares), self.problem.commutators.doubled_rows
        harm = max(
            float((np.tril(rows(block, block.stop), block.start - 1) ** 2).sum(axis=1).max()) / 4
            for block in blocks(effects)
        )
        rung = round(-RUNGS_PER_OCTAVE * math.log2(max(math.sqrt(harm) / 2, 0.1) / copies) / 2)
        rooms = (Room(1e-4, shape.width, exact=True) for shape in self.kind.shapes)
        return (next(filter(None, (_on_ladder(self.kind, copies, rung, room) for room in rooms))),) * effects


class _Ladder:
    """The pointers of one attempt, and whether they meet an effect's error. Each is worked out once."""

    def __init__(self, grader: Grader, copies: int, shape: Shape, drift: Drift, errors: Floats) -> None:
        self._grader, self._copies, self._grid, self._errors = grader, copies, drift.grid, errors
        tail_risk = grader.allowance.spare or grader.allowance.risk
        # Every effect is judged as if all pointers had truncated starts, if any can.
        most_blur = len(errors) * TRUNCATION_ERROR
        exact = most_blur > _BLUR_SHARE * tail_risk
        self._blur = most_blur if grader.kind.truncates(exact) else 0.0
        # Errors within an octave share their room, and so their pointers.
        octaves, self._room_of = np.unique(np.frexp(np.minimum(errors, 0.5))[1], return_inverse=True)
        # A wrapped shot is off by the whole range, so it must stay rare among the 1/ε shots it could spoil.
        self._rooms = [
            Room(round_to(tail_risk * error / 10, 1), shape.width, shape.ticks / error, exact)
            for error in np.ldexp(1.0, octaves).tolist()
        ]
        self._rows: dict[tuple[int, int], Floats] = {}

    def pointers(self, block: range, rungs: Integers) -> list[Pointer]:
        rooms = self._room_of[block.start : block.stop].tolist()
        return list(filter(None, map(self._pointer, rungs.tolist(), rooms)))

    def judge(self, block: range, count: Count, damping: Floats) -> _Judge:
        rooms = self._room_of[block.start : block.stop]
        allowed = self._errors[block.start : block.stop] * np.abs(damping)

        def passing(effects: Integers, rungs: Integers) -> NDArray[np.bool_]:
            rows = np.array([*map(self._row, rungs.tolist(), rooms[effects].tolist())])
            errors = one_shot_bound(count.of(effects), rows[:, 3:], rows[:, 0])
            return np.asarray(np.minimum(errors, rows[:, 1]) + rows[:, 2] <= allowed[effects])

        return passing

    def _pointer(self, rung: int, room: int) -> Pointer | None:
        return _on_ladder(self._grader.kind, self._copies, rung, self._rooms[room])

    def _row(self, rung: int, room: int) -> Floats:
        """The readout's tick, reach and bias, and then its costs."""
        row = self._rows.get((rung, room))
        if row is None:
            row = np.full(3 + 2 * len(self._grid.t), USELESS)
            pointer = self._pointer(rung, room)
            if pointer:
                allowance = self._grader.allowance
                readout = pointer.readout(self._grid, allowance, self._grader.problem.flips)
                row[:3] = readout.tick, readout.reach, readout.bias
                row[3:] = readout.costs(allowance, self._blur)
            self._rows[rung, room] = row
        return row


@lru_cache(maxsize=4096)
def _on_ladder(kind: type[Pointer], copies: int, rung: int, room: Room) -> Pointer | None:
    return kind.with_noise(copies, 2 ** (-rung / RUNGS_PER_OCTAVE), room)


def _first_passing(judge: _Judge, guess: Integers, lowest: Integers, highest: Integers) -> Integers | None:
    """Each effect's lowest rung that passes, by strides that double away from the guess, then by halving."""
    failing, passing, rungs, stride = lowest - 1, highest + 1, guess, 1
    while (passing - failing > 1).any():
        effects = np.flatnonzero(passing - failing > 1)
        passes = judge(effects, rungs[effects])
        passing[effects[passes]] = rungs[effects[passes]]
        failing[effects[~passes]] = rungs[effects[~passes]]
        lower = np.where(failing < lowest, np.maximum(passing - stride, lowest), (failing + passing) // 2)
        rungs = np.where(passing > highest, np.minimum(failing + stride, highest), lower)
        stride = min(2 * stride, _SHARPEST * RUNGS_PER_OCTAVE)
    return None if (passing > highest).any() else passing
