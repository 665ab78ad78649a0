"""Rewriting gates into a smaller gate set, which must hold rx, ry, rz and one of cx, cz and rzz."""

import math
from collections.abc import Collection, Iterable
from dataclasses import replace

from qasmshadow.compiler.passes.blockwise import Body, rewrite_blocks
from qasmshadow.ir.gates import can_rebase_to
from qasmshadow.ir.nodes import Call, Conditional, Gate, Leaf, Operation, Program
from qasmshadow.ir.walk import gate, rewritten

_AS_ROTATIONS = {
    "h": [("rz", math.pi), ("ry", math.pi / 2)],
    "x": [("rx", math.pi)],
    "y": [("ry", math.pi)],
    "z": [("rz", math.pi)],
    "s": [("rz", math.pi / 2)],
    "sdg": [("rz", -math.pi / 2)],
    "t": [("rz", math.pi / 4)],
    "tdg": [("rz", -math.pi / 4)],
}


def rebase(program: Program, gates: Collection[str]) -> Program:
    """The same program in these gates, with its blocks and repeats kept."""
    if not can_rebase_to(gates):
        raise ValueError(f"the gates {sorted(gates)} are not enough")

    def in_body(body: Iterable[Gate | Call]) -> Body:
        return tuple(
            part for step in body for part in (_lowered(step, gates) if isinstance(step, Gate) else [step])
        )

    def outside_blocks(leaf: Leaf) -> Iterable[Operation]:
        if isinstance(leaf, Conditional):
            return [
                Conditional(leaf.bit, tuple(part for step in leaf.body for part in _lowered(step, gates)))
            ]
        return in_body([leaf]) if isinstance(leaf, Gate) else [leaf]

    program = rewrite_blocks(program, in_body)
    return replace(program, body=rewritten(program.body, outside_blocks))


def _lowered(step: Gate, gates: Collection[str]) -> list[Gate]:
    # QDK reads angles modulo 2π, which changes a crz by a Z on its control.
    misread = step.name == "crz" and not 0 <= (step.angle or 0) < math.tau
    # A ccx is written only for targets that have it.
    if (step.name in gates and not misread) or step.name == "ccx":
        return [step]
    return [part for simpler in _one_step(step, gates) for part in _lowered(simpler, gates)]


def _one_step(step: Gate, gates: Collection[str]) -> list[Gate]:
    if step.name in _AS_ROTATIONS:
        return [Gate(name, step.qubits, angle) for name, angle in _AS_ROTATIONS[step.name]]
    a, b = step.qubits
    angle = step.angle or 0.0
    match step.name:
        case "cx":
            return [gate("h", b), gate("cz", a, b), gate("h", b)]
        case "cz" if "cx" in gates:
            return [gate("h", b), gate("cx", a, b), gate("h", b)]
        case "cz":
            return [gate("s", a), gate("s", b), gate("rzz", a, b, angle=-math.pi / 2)]
        case "cp":
            return [
                gate("rz", a, angle=angle / 2),
                gate("rz", b, angle=angle / 2),
                gate("rzz", a, b, angle=-angle / 2),
            ]
        case "crz" if "cp" in gates and "rzz" not in gates:
            return [gate("rz", a, angle=-angle / 2), gate("cp", a, b, angle=angle)]
        case "crz":
            return [gate("rz", b, angle=angle / 2), gate("rzz", a, b, angle=-angle / 2)]
        case "rzz" if "cp" in gates:
            return [
                gate("rz", a, angle=angle),
                gate("rz", b, angle=angle),
                gate("cp", a, b, angle=-2 * angle),
            ]
        case _:
            return [gate("cx", a, b), gate("rz", b, angle=angle), gate("cx", a, b)]
