"""The probe: the real program's weakest coupling that matters, repeated until it adds up to a visible turn.

A flag qubit is 0 whenever it is coupled to the first of two qubits, and 1 whenever to the second. Whatever a
compiler keeps of a coupling's one-qubit parts turns both alike. So they differ only if the coupling survives.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from qasmshadow.design.measurement import Measurement
from qasmshadow.ir.nodes import Block, Call, Field, Leaf, Measure, Program, Register, Repeat
from qasmshadow.ir.walk import final_measurements, gate, rewritten, with_qubits
from qasmshadow.methods.pointers.measurement import WeakMeasurement
from qasmshadow.support.arrays import Floats

FLAG, TURNED, QUBITS = 0, (1, 2), 3
# In radians. A wider turn is easier to see, and a narrower one keeps a long probe shorter.
WIDE_TURN, NARROW_TURN, LONG_ROUNDS = 1.5, 0.8, 1000
# Within these bounds, the probe has no more couplings than the real program.
LEAST_LIMIT, MAX_ROUNDS = 50, 100_000
# Both qubits also get this turn from one large rotation. Noise would shrink it along with the signal.
TILT = 0.5
# Without couplings whose angles sum to this, no probability of a shot moves by more than this.
NEGLIGIBLE_TURN = 0.01

# An angle, how often a shot uses it, and its gate.
Coupling = tuple[float, int, str]


@dataclass(frozen=True)
class Probe:
    """`rounds` couplings by `angle` to each of two qubits."""

    gate: str
    angle: float
    rounds: int
    # The real program's coupling that it stands for, if that has any.
    real_angle: float | None

    @classmethod
    def of(cls, measurement: Measurement) -> "Probe":
        """With the gate and the angle of the real coupling, unless that is very large or takes too long."""
        couplings = sorted(_couplings(measurement))
        real, _, name = _weakest(couplings) if couplings else (None, 0, "cp")
        limit = min(max(sum(uses for _, uses, _ in couplings) // 2, LEAST_LIMIT), MAX_ROUNDS)
        angle = min(max(real or math.inf, NARROW_TURN / limit), WIDE_TURN / 2)
        turn = WIDE_TURN if WIDE_TURN / angle <= min(LONG_ROUNDS, limit) else NARROW_TURN
        return cls(name, angle, min(math.ceil(turn / angle), limit), real)

    @property
    def falls_short(self) -> bool:
        """Whether the real program has weaker couplings than these."""
        return self.real_angle is not None and self.real_angle < self.angle

    @property
    def chances(self) -> tuple[float, float]:
        """That each turned qubit reads 1."""
        half = self.angle * self.rounds / 2
        return (1 + math.sin(TILT + half)) / 2, (1 + math.sin(TILT - half)) / 2

    @property
    def law(self) -> Floats:
        """Of the flag, which ends as 1, and the two turned qubits."""
        first, second = ([1 - chance, chance] for chance in self.chances)
        return np.asarray(np.einsum("f,a,b->fab", [0.0, 1.0], first, second))

    def beside(self, other: Program) -> Program:
        """One program, in which the probe has the first three qubits and bits."""

        def shifted(leaf: Leaf) -> list[Leaf]:
            if isinstance(leaf, Measure):
                return [Measure(leaf.qubit + QUBITS, leaf.bit + QUBITS)]
            return [with_qubits(leaf, [qubit + QUBITS for qubit in leaf.qubits])]

        gates, measurements = final_measurements(rewritten(other.body, shifted))
        own, tally = range(QUBITS), all(field.tally for field in other.fields)
        return Program(
            registers=(
                Register("probe", 0, QUBITS, "adds up small rotations"),
                *(replace(register, start=register.start + QUBITS) for register in other.registers),
            ),
            bits=other.bits + QUBITS,
            body=(*self._gates(), *gates, *(Measure(qubit, qubit) for qubit in own), *measurements),
            fields=(
                *(Field(bit, 1, tally) for bit in own),
                *(replace(field, start=field.start + QUBITS) for field in other.fields),
            ),
        )

    def _gates(self) -> tuple[Call | Repeat, ...]:
        start = (gate("x", FLAG), *(gate("h", qubit) for qubit in TURNED))
        # As a marker does, the x keeps a compiler from adding the angles up itself.
        turn = tuple(
            step
            for qubit in TURNED
            for step in (gate("x", FLAG), gate(self.gate, FLAG, qubit, angle=self.angle))
        )
        # From a phase φ, this reads 1 with probability (1 + sin(TILT + half the turn − φ)) / 2.
        lead = TILT + self.angle * self.rounds / 2
        read = (gate("rz", 0, angle=-lead), gate("rx", 0, angle=math.pi / 2))
        qubits = (FLAG, *TURNED)
        return (
            Call(Block("probe_start", QUBITS, start, "start the probe"), qubits),
            Repeat(
                "round", self.rounds, (Call(Block("probe_turn", QUBITS, turn, "one small turn"), qubits),)
            ),
            *(
                Call(Block("probe_read", 1, read, "turn a qubit for measurement"), (qubit,))
                for qubit in TURNED
            ),
        )


def _couplings(measurement: Measurement) -> Iterator[Coupling]:
    for probe in measurement.probes if isinstance(measurement, WeakMeasurement) else ():
        pointer = probe.pointer
        # The qubits of a tally are all alike.
        kinds, name = (1, "crz") if pointer.tally else (pointer.qubits, "cp")
        uses = pointer.copies * probe.steps * pointer.qubits // kinds
        for zero, one in map(pointer.qubit_phases, range(kinds)):
            yield from ((abs((one - zero) * scale), uses, name) for _, scale in probe.terms)


def _weakest(couplings: list[Coupling]) -> Coupling:
    """The first, by rising angle, that is not negligible together with those before it."""
    turns = list(accumulate(angle * uses for angle, uses, _ in couplings))
    return couplings[min(bisect_right(turns, NEGLIGIBLE_TURN), len(couplings) - 1)]
