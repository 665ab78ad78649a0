"""What a program costs and needs. No repeat is expanded."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from qasmshadow.ir.gates import KINDS
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Block, Call, Conditional, Gate, Idle, Measure, Operation, Program, Reset
from qasmshadow.ir.walk import blocks_of, final_measurements, leaves

RESET = "reset"
MID_CIRCUIT_MEASUREMENT = "mid-circuit measurement"
FEED_FORWARD = "feed-forward"
# The cx gates in each. The phase of a temporary AND is fixed by its ancilla's state, which saves three.
_CX_GATES = {"ccx": 6, "and": 3, "unand": 3}


@dataclass(frozen=True)
class Counts:
    """For one shot. A gate that depends on a measurement counts as if it always ran."""

    qubits: int
    gates: int
    # A Toffoli gate counts as the cx gates that it is made of.
    two_qubit_gates: int
    measurements: int
    resets: int
    by_gate: dict[str, int]
    # The least distance of a rotation from no rotation at all; None without rotations. Pinned ones carry no
    # signal, and do not count.
    smallest_angle: float | None


def count(program: Program) -> Counts:
    per_block: dict[Block, Counter[str]] = {}
    angles: set[float] = set()

    def tally(body: Iterable[Operation]) -> Counter[str]:
        total: Counter[str] = Counter()
        for leaf, times in leaves(body):
            if isinstance(leaf, Call):
                total.update({name: number * times for name, number in per_block[leaf.block].items()})
            elif isinstance(leaf, Conditional):
                total.update({name: number * times for name, number in tally(leaf.body).items()})
            elif isinstance(leaf, Gate):
                total[leaf.name] += times
                angles.add(0.0 if leaf.pinned else leaf.angle or 0.0)
            elif not isinstance(leaf, Idle):
                total["measure" if isinstance(leaf, Measure) else "reset"] += times
        return total

    for block in blocks_of(program.body):
        per_block[block] = tally(block.body)
    total = tally(program.body)
    by_gate = {name: total[name] for name in KINDS if total[name]}
    return Counts(
        qubits=len(qubits_in_use(program)) if program.physical else program.qubits,
        gates=sum(by_gate.values()),
        two_qubit_gates=sum(number * two_qubit_gates_in(name) for name, number in by_gate.items()),
        measurements=total["measure"],
        resets=total["reset"],
        by_gate=by_gate,
        smallest_angle=smallest_angle(angles),
    )


def two_qubit_gates_in(name: str) -> int:
    return _CX_GATES.get(name, KINDS[name].qubits - 1)


def qubits_in_use(program: Program) -> list[int]:
    """The labels that a physical program touches, in ascending order."""
    return sorted({offset_of(qubit) for leaf, _ in leaves(program.body) for qubit in leaf.qubits})


def smallest_angle(angles: Iterable[float]) -> float | None:
    return min({abs(math.remainder(angle, math.tau)) for angle in angles} - {0.0}, default=None)


def dynamic_features(program: Program) -> frozenset[str]:
    """What the program needs beyond gates followed by measurements."""
    before, _ = final_measurements(program.body)
    kinds = {type(leaf) for leaf, _ in leaves(before)}
    features = {Reset: RESET, Measure: MID_CIRCUIT_MEASUREMENT, Conditional: FEED_FORWARD}
    return frozenset(name for kind, name in features.items() if kind in kinds)
