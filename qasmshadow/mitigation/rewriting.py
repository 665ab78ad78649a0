"""Changing a routed program, with the result in the target's own gates on the same qubits."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache

from qasmshadow.formats.targets import Target
from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Gate, Idle, Leaf, Operation, Program, Repeat
from qasmshadow.ir.walk import expanded, gate, inlined, leaves, rewritten
from qasmshadow.machines.machine import Machine
from qasmshadow.machines.native.euler import QUARTER, euler_of
from qasmshadow.machines.native.pulses import Pulses
from qasmshadow.machines.native.translate import to_native
from qasmshadow.support.errors import InputError

MOST_UNROLLED = 100_000


def x_gates(qubit: Index, target: Target) -> list[Gate]:
    """The gates that make an X."""
    if "x" in target.gates:
        return [gate("x", qubit)]
    return Pulses(target.gates, target.quarter_turns).exactly(euler_of(gate("x", qubit)), qubit)


def unrolled(program: Program, mitigation: str) -> Program:
    """Without repeats and calls."""
    body = inlined(program.body)
    operations = sum(times for _, times in leaves(body))
    if operations > MOST_UNROLLED:
        raise InputError(
            f"mitigation: {mitigation} writes every gate out, and a shot has {operations:,} operations, "
            f'above the limit of {MOST_UNROLLED:,}. Use fewer copies, or "algorithm": "groups".'
        )
    is_flat = not any(isinstance(operation, Repeat) for operation in body)
    return replace(program, body=body if is_flat else tuple(expanded(body)))


def replacing_pairs(
    program: Program, target: Target, machine: Machine | None, rule: Callable[[Gate], Iterable[Gate]]
) -> Program:
    """With each two-qubit gate replaced as `rule` says, and protected from any later compiler.

    New one-qubit gates are merged with their neighbours. No two-qubit gate is merged, cancelled or moved.
    """

    def replaced(leaf: Leaf) -> Iterable[Operation]:
        if not isinstance(leaf, Gate):
            return [] if isinstance(leaf, Idle) else [leaf]
        steps = rule(leaf) if len(leaf.qubits) == 2 else [leaf]
        return [part for step in steps for part in _translatable(step, target.native, target.gates)]

    needs_barriers = _needs_barriers(target, machine)
    program = replace(program, body=rewritten(inlined(program.body), replaced))
    if target.native:
        one_way = target.wiring.one_way if target.wiring else ()
        program = to_native(program, target.gates, quarter_turns=target.quarter_turns, one_way=one_way)
    return replace(program, body=rewritten(program.body, _fenced)) if needs_barriers else program


def _needs_barriers(target: Target, machine: Machine | None) -> bool:
    """A verbatim box needs none, and Braket's simulators take none."""
    if target.is_qir:
        raise InputError(
            f"mitigation: {target.title} is QIR, which has no barrier, so a compiler could remove the gates "
            'that twirl and extrapolate add. Use an OpenQASM target, or "readout" or "calibrate" alone.'
        )
    on_braket = target.name == "braket" and machine is not None
    if on_braket and machine and not (target.verbatim or machine.simulator):
        raise InputError(
            f"mitigation: the compiler of {machine.name} could remove the gates that twirl and extrapolate "
            "add. Add --native, which puts them in a verbatim box."
        )
    return not on_braket


def _fenced(leaf: Leaf) -> list[Leaf]:
    if isinstance(leaf, Gate) and len(leaf.qubits) == 2:
        return [Idle(leaf.qubits), leaf, Idle(leaf.qubits)]
    return [leaf]


@lru_cache(maxsize=4096)
def _translatable(step: Gate, native: bool, gates: frozenset[str]) -> list[Gate]:
    """In the gates that `to_native` reads, or else in the target's own. Global phases are dropped."""
    first, last = step.qubits[0], step.qubits[-1]
    if not native:
        is_missing = step.name in ("x", "y", "z") and step.name not in gates
        return [gate(f"r{step.name}", first, angle=math.pi)] if is_missing else [step]
    match step.name:
        case "sx":
            return [gate("rx", first, angle=QUARTER)]
        case "u3":
            after, before = step.phases
            return [
                gate("rz", first, angle=before),
                gate("ry", first, angle=step.angle),
                gate("rz", first, angle=after),
            ]
        case "prx" | "gpi" | "gpi2":
            tilt = {"gpi": math.pi, "gpi2": QUARTER}.get(step.name, step.angle)
            return [
                gate("rz", first, angle=-step.phases[0]),
                gate("rx", first, angle=tilt),
                gate("rz", first, angle=step.phases[0]),
            ]
        case "ecr":
            return [
                gate("s", first),
                gate("rx", last, angle=QUARTER),
                gate("cx", first, last),
                gate("x", first),
            ]
        case "rxx":
            hadamards = [gate("h", first), gate("h", last)]
            return [*hadamards, gate("rzz", first, last, angle=step.angle), *hadamards]
    return [step]
