"""What a program costs where Clifford gates are cheap, and every other rotation is made of T gates."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from qasmshadow.ir.nodes import Block, Call, Gate, Operation
from qasmshadow.ir.walk import leaves

# The share of δ by which approximating all rotations may change the chance of any outcome.
SHARE_OF_DELTA = 0.1
SOURCE = "3·log₂(1/precision) a rotation (Ross and Selinger, arXiv:1403.2975)"

# Between cx gates, a controlled turn is this many one-qubit turns by half its angle.
_HALF_TURNS = {"cp": 3, "crz": 2}
_EIGHTH = math.pi / 4


@dataclass(frozen=True)
class NonClifford:
    """The one-qubit rotations by arbitrary angles, and the turns that are one T gate each."""

    rotations: int = 0
    exact_t_gates: int = 0

    def t_gates(self, delta: float) -> int:
        """An estimate by `SOURCE`, at the precision at which all errors add up to a tenth of δ.

        >>> NonClifford(rotations=512, exact_t_gates=7).t_gates(delta=0.625) == 512 * 3 * 13 + 7
        True
        """
        bits = math.log2(max(self.rotations, 1) / (SHARE_OF_DELTA * delta))
        return self.exact_t_gates + self.rotations * round(3 * bits)


def non_clifford(body: Iterable[Operation], known: dict[Block, NonClifford] | None = None) -> NonClifford:
    """Counted as written, without merging turns. The bodies of `known` blocks are not read."""
    known = {} if known is None else known
    rotations = exact = 0
    for leaf, times in leaves(body):
        if isinstance(leaf, Call):
            if leaf.block not in known:
                known[leaf.block] = non_clifford(leaf.block.body, known)
            rotations += times * known[leaf.block].rotations
            exact += times * known[leaf.block].exact_t_gates
        elif isinstance(leaf, Gate) and leaf.angle is not None:
            turns = _HALF_TURNS.get(leaf.name, 1)
            eighths = leaf.angle / _EIGHTH / min(turns, 2)
            # The test is relative, so that no small angle passes for 0.
            if not math.isclose(eighths, round(eighths), rel_tol=1e-14):
                rotations += times * turns
            elif round(eighths) % 2:
                exact += times * turns
        elif isinstance(leaf, Gate) and leaf.name in ("t", "tdg"):
            exact += times
    return NonClifford(rotations, exact)
