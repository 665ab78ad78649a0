"""Gates with any number of controls and an exact global phase, and their lowering to the IR's gates."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from qasmshadow.ir.angles import OpenAngle
from qasmshadow.ir.gates import GATES
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.synthesis import multiplexed_rotation
from qasmshadow.ir.walk import gate, inverse

# Up to here, 2^controls two-qubit gates are fewer than the linear construction takes.
_MAX_GRAY_CONTROLS = 6
_PHASES = {"z": math.pi, "s": math.pi / 2, "sdg": -math.pi / 2, "t": math.pi / 4, "tdg": -math.pi / 4}
# For each gate, the diagonal one that it becomes, and the turn that comes before.
_DIAGONALISED = {
    "x": ("z", "h", None),
    "y": ("z", "rx", math.pi / 2),
    "h": ("z", "ry", -math.pi / 4),
    "rx": ("rz", "h", None),
    "ry": ("rz", "rx", math.pi / 2),
}


class Step(NamedTuple):
    """A one-qubit gate of the IR, `rzz`, `p` or `gphase`, applied where all the controls are 1."""

    name: str
    targets: tuple[int, ...]
    angle: float | None = None
    controls: tuple[int, ...] = ()


def step_of(gate: Gate) -> Step:
    qubits = tuple(map(offset_of, gate.qubits))
    controls = int(gate.name.startswith("c"))
    return Step(gate.name[controls:], qubits[controls:], gate.angle, qubits[:controls])


def moved(steps: Iterable[Step], places: Sequence[int] | dict[int, int]) -> list[Step]:
    at = places.__getitem__
    return [Step(name, tuple(map(at, on)), angle, tuple(map(at, by))) for name, on, angle, by in steps]


def controlled(steps: Iterable[Step], *controls: int) -> list[Step]:
    return [step._replace(controls=controls + step.controls) for step in steps]


def inverted(steps: Sequence[Step]) -> list[Step]:
    return [
        step._replace(name=GATES[step.name].inverse or step.name)
        if step.angle is None
        else step._replace(angle=-step.angle)
        for step in reversed(steps)
    ]


def lowered(steps: Iterable[Step]) -> Iterator[Gate]:
    """The IR's gates, equal up to a global phase. No extra qubit is used."""
    for step in steps:
        if step.angle == 0:
            continue
        if step.controls:
            yield from _lower_controlled(step)
        elif step.name != "gphase":
            yield from _gates("rz" if step.name == "p" else step.name, step.targets, step.angle)


def _gates(name: str, qubits: tuple[int, ...], angle: float | None) -> list[Gate]:
    """One gate, unless it has two qubits and an open angle: only one-qubit rotations can be pinned."""
    if len(qubits) == 1 or not isinstance(angle, OpenAngle):
        return [Gate(name, qubits, angle)]
    if name == "rzz":
        return [gate("cx", *qubits), gate("rz", qubits[1], angle=angle), gate("cx", *qubits)]
    rotated = qubits if name == "cp" else qubits[1:]
    return [*(gate("rz", qubit, angle=angle / 2) for qubit in rotated), *_gates("rzz", qubits, -angle / 2)]


def _lower_controlled(step: Step) -> Iterator[Gate]:
    name, targets, angle, controls = step
    if len(controls) == 1 and f"c{name}" in GATES:
        yield from _gates(f"c{name}", controls + targets, angle)
    elif name in _DIAGONALISED:
        diagonal, turn_name, turn_angle = _DIAGONALISED[name]
        turn = [Gate(turn_name, targets, turn_angle)]
        yield from turn
        yield from _lower_controlled(step._replace(name=diagonal))
        yield from inverse(turn)
    elif angle is None:
        yield from _lower_controlled(Step("p", targets, _PHASES[name], controls))
    elif name == "rzz":
        yield gate("cx", *targets)
        yield from _lower_controlled(Step("rz", targets[1:], angle, controls))
        yield gate("cx", *targets)
    elif name == "rz":
        yield from controlled_rotation("rz", angle, controls, targets[0])
    else:
        yield from _phase_on_ones(angle, controls + targets)


def _phase_on_ones(angle: float, qubits: tuple[int, ...]) -> Iterator[Gate]:
    while len(qubits) > 2:
        yield from controlled_rotation("rz", angle, qubits[:-1], qubits[-1])
        angle, qubits = angle / 2, qubits[:-1]
    yield from _gates("cp" if len(qubits) == 2 else "rz", qubits, angle)


def controlled_rotation(name: str, angle: float, controls: Sequence[int], target: int) -> Iterator[Gate]:
    """`ry` or `rz` where all the controls are 1, at a cost linear in their number.

    Each half of the controls flips the target twice, borrowing the other half as scratch; the four
    quarter turns add up only if both halves do.
    """
    if len(controls) <= _MAX_GRAY_CONTROLS:
        yield from multiplexed_rotation(name, [0.0] * (2 ** len(controls) - 1) + [angle], controls, target)
        return
    first, second = controls[::2], controls[1::2]
    flips = {1: _flip(first, target, second), -1: _flip(second, target, first)}
    for sign in (1, -1, 1, -1):
        yield gate(name, target, angle=sign * angle / 4)
        yield from flips[sign]


def _flip(controls: Sequence[int], target: int, borrowed: Sequence[int]) -> list[Gate]:
    """X under three or more controls: Barenco et al. (1995), lemma 7.2. Borrowed qubits are restored."""
    rungs = len(controls) - 3
    descent = [
        part
        for rung in range(rungs, 0, -1)
        for part in _toffoli_up_to_sign(controls[rung + 1], borrowed[rung - 1], borrowed[rung])
    ]
    ladder = [*descent, *_toffoli_up_to_sign(controls[0], controls[1], borrowed[0]), *inverse(descent)]
    top = list(_lower_controlled(Step("x", (target,), None, (controls[-1], borrowed[rungs]))))
    return [*top, *ladder, *top, *inverse(ladder)]


def _toffoli_up_to_sign(first: int, second: int, target: int) -> list[Gate]:
    half = [
        gate("ry", target, angle=math.pi / 4),
        gate("cx", second, target),
        gate("ry", target, angle=math.pi / 4),
    ]
    return [*half, gate("cx", first, target), *inverse(half)]
