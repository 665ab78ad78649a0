"""Intervals that stay valid when a run stops because of what its data show.

A fixed-sample interval holds only for numbers of shots that were chosen without looking. So the sizes at
which a run may stop form a ladder that is fixed beforehand: each rung has 1.5 times the shots of the one
before. Rung k gets the part 3/((k + 2)(k + 3)) of δ. These parts add up to 1, so the intervals of all rungs
hold together, and any rule for stopping is sound.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

from qasmshadow.design.design import Design
from qasmshadow.mitigation.registry import restore_design

GROWTH = 1.5


@dataclass(frozen=True)
class Stopping:
    """How far the shots of a dataset were chosen by looking at it.

    >>> Stopping().share, Stopping(rung=1).share, Stopping(rung=2).share
    (1.0, 0.25, 0.15)
    """

    # Where its present ladder stands, counted from 1. It is 0 if the shots were fixed beforehand.
    rung: int = 0
    # The part of δ that is left after the ladders of datasets that were added into it.
    inherited: float = 1.0

    def __post_init__(self) -> None:
        if self.rung < 0 or not 0 < self.inherited <= 1:
            raise ValueError("its rounds make no sense")

    @property
    def share(self) -> float:
        """The part of δ that its intervals may use."""
        return self.inherited * (3 / ((self.rung + 2) * (self.rung + 3)) if self.rung else 1)

    def __add__(self, other: "Stopping") -> "Stopping":
        """A sum could have come from any pair of rungs, and the pairs share δ by their product."""
        return Stopping(0, self.share * other.share)

    def design_for(self, design: Design) -> Design:
        """The same design, with the smaller δ."""
        return design if self.share == 1 else _with_share(design, self.share)


@lru_cache(maxsize=8)
def _with_share(design: Design, share: float) -> Design:
    problem = replace(design.problem, delta=design.problem.delta * share)
    return restore_design(design.method, problem, design.stored)
