"""`twirl`: random Paulis around each two-qubit gate, which make its coherent errors stochastic."""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from itertools import product
from typing import Annotated, Self

import numpy as np
from pydantic import Field

from qasmshadow.formats.targets import Target
from qasmshadow.ir.nodes import Gate, Program
from qasmshadow.ir.statevector import matrix_of, unitary_of
from qasmshadow.ir.walk import gate
from qasmshadow.machines.machine import Machine
from qasmshadow.mitigation.means import Means
from qasmshadow.mitigation.mitigation import Case, Mitigation, Situation, Variant
from qasmshadow.mitigation.rewriting import replacing_pairs, unrolled
from qasmshadow.support.arrays import Floats
from qasmshadow.support.notes import Information

# Twirls are added until a set has about this many programs, which one program set holds.
_PROGRAMS = 100
_MOST_BLOCKS = 8
# A Pauli on one qubit is its place here, so that a product is an exclusive or.
_PAULIS = ("", "x", "z", "y")
# Over these four, every error that holds an X or a Z changes its sign twice.
_BALANCED = ((0, 0), (3, 0), (0, 3), (3, 3))

_Pair = tuple[int, int]


@dataclass(frozen=True)
class Twirl(Mitigation):
    """Independent blocks of twirls. In a block of four, the first order of most coherent errors cancels."""

    name = "twirl"
    stage = 60

    blocks: Annotated[int, Field(ge=2, le=_MOST_BLOCKS)]
    block_size: Annotated[int, Field(ge=1, le=len(_BALANCED))]

    @classmethod
    def plan(cls, situation: Situation) -> Self:
        room = int(_PROGRAMS / situation.programs + 0.5)
        # It takes two blocks to see their scatter.
        size = len(_BALANCED) if room >= 2 * len(_BALANCED) else 1
        return cls(min(max(room // size, 2), _MOST_BLOCKS), size)

    @property
    def growth(self) -> float:
        return self.blocks * self.block_size

    @property
    def rests_on(self) -> str:
        return "twirled, with the scatter that was seen between twirls"

    def expand(self, case: Case) -> Sequence[Variant]:
        if not case.setting.gate_repeats:
            return [Variant(case.setting)]
        return [
            Variant(
                case.setting.rewritten(partial(_twirled, f"{case.path} {block}", member)), 1 / self.growth
            )
            for block, member in product(range(self.blocks), range(self.block_size))
        ]

    def reduce(self, case: Case, variants: Sequence[Variant], means: Sequence[Means]) -> Means:
        if len(means) == 1:
            return means[0].allowing()
        size = self.block_size
        pooled = Means.of_draws([Means.average(means[at : at + size]) for at in range(0, len(means), size)])
        values = np.array([part.values for part in means])
        seen, of_shots = values.var(axis=0, ddof=1), np.mean([part.variances for part in means], axis=0)
        return pooled.allowing(variances=np.array([seen, of_shots]) / case.ranges[1] ** 2)

    def notes(self, findings: Mapping[str, Floats]) -> Iterator[str]:
        seen, of_shots = findings["variances"].mean(axis=1)
        if seen > 2 * of_shots:
            yield Information(
                f"Single twirls differ by about {math.sqrt(seen):.2g} in a Pauli's value, more than their "
                "shots explain. That is a sign of coherent errors or damping. The standard errors hold it."
            )


def _twirled(seed: str, member: int, program: Program, target: Target, machine: Machine | None) -> Program:
    """The members of a block share their seed, and each takes its own of four draws for every gate."""
    rng = random.Random(seed)

    def surrounded(step: Gate) -> list[Gate]:
        is_quarter = not step.pinned and step.angle is not None and abs(step.angle) == math.pi / 2
        # Any other angle takes only the Paulis that commute with the gate.
        images = _images(step.name, step.angle if is_quarter or step.angle is None else 1.0)
        draws = rng.choices(list(images), k=len(_BALANCED))
        before = draws[member]
        if len(images) == len(_PAULIS) ** 2:
            shift = rng.sample(_BALANCED, len(_BALANCED))[member]
            before = draws[0][0] ^ shift[0], draws[0][1] ^ shift[1]
        return [*_gates(before, step), step, *_gates(images[before], step)]

    return replacing_pairs(unrolled(program, Twirl.name), target, machine, surrounded)


@lru_cache(maxsize=4096)
def _gates(paulis: _Pair, step: Gate) -> list[Gate]:
    return [gate(_PAULIS[pauli], qubit) for pauli, qubit in zip(paulis, step.qubits, strict=True) if pauli]


@cache
def _images(name: str, angle: float | None) -> dict[_Pair, _Pair]:
    """G·P·G† for every Pauli P that the gate G maps to a Pauli."""
    step = Gate(name, (0, 1), angle)
    unitary, pairs = matrix_of(step), list(product(range(4), range(4)))
    matrices = {pair: unitary_of(_gates(pair, step), 2) for pair in pairs}
    images = {}
    for before, after in product(pairs, pairs):
        if abs(np.vdot(matrices[after], unitary @ matrices[before] @ unitary.conj().T)) > 4 - 1e-9:
            images[before] = after
    return images
