"""What one shot costs in each layout, in the default target's gates."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from qasmshadow.compiler.compile import trusted_part
from qasmshadow.compiler.lowering import lower
from qasmshadow.design.copy_circuits import OUTLINE_QUBITS, StandIn
from qasmshadow.design.design import Design
from qasmshadow.design.style import Style
from qasmshadow.formats.targets import DEFAULT_TARGET
from qasmshadow.ir.counting import count, smallest_angle
from qasmshadow.ir.depth import circuit_depth, depth
from qasmshadow.ir.nodes import Call, Circuit, Program
from qasmshadow.ir.walk import blocks_of, leaves
from qasmshadow.planning.fault_tolerant import NonClifford, non_clifford, settled_style

# With more gates than this in the preparation and markers, building every layout would take long.
MAX_BUILT_GATES = 15_000


@dataclass(frozen=True)
class LayoutCost:
    """What one shot takes in one layout."""

    layout: str
    qubits: int
    gates: int
    two_qubit_gates: int
    # An upper bound: the length of a valid schedule.
    depth: int
    smallest_angle: float | None
    # On a fault-tolerant machine: one-qubit rotations by arbitrary angles, and an estimate of all T gates.
    rotations: int = field(default=0, kw_only=True)
    t_gates: int = field(default=0, kw_only=True)


def layout_costs(design: Design, style: Style, max_qubits: float = math.inf) -> dict[str, LayoutCost]:
    """Of a set of programs, the one with the most gates."""
    measurement = design.settings[0].measurement
    gates = len(measurement.preparation) + sum(len(effect.marker) for effect in measurement.effects)
    outline = gates > MAX_BUILT_GATES and measurement.copies > 1
    # Every layout has the same stand-ins, under the same names.
    measured: dict[str, _Size] = {}
    costs = {}
    for layout in design.method.layouts:
        programs = design.build(
            settled_style(design, replace(style, layout=layout, outline=outline), max_qubits)
        )
        program = programs[0] if outline else max(programs, key=lambda one: count(one).gates)
        costs[layout] = _cost(layout, program, measurement.copy_qubits if outline else 0, design, measured)
    return costs


class _Size(NamedTuple):
    gates: int
    two_qubit_gates: int
    depth: int
    smallest_angle: float
    non_clifford: NonClifford


def _size(circuit: Circuit) -> _Size:
    return _Size(
        len(circuit),
        sum(len(step.qubits) == 2 for step in circuit),
        circuit_depth(circuit),
        smallest_angle({step.angle for step in circuit if step.angle}) or 0.0,
        non_clifford(circuit),
    )


def _cost(
    layout: str, program: Program, width: int, design: Design, measured: dict[str, _Size]
) -> LayoutCost:
    """In an outline each copy stands for `width` qubits, and each stand-in for its circuit.

    Those circuits are counted as they are before any gates cancel, and never overlap in time.
    """
    calls: Counter[str] = Counter()
    for leaf, times in leaves(program.body):
        if isinstance(leaf, Call) and isinstance(leaf.block, StandIn):
            calls[leaf.block.name] += times
            if leaf.block.name not in measured:
                measured[leaf.block.name] = _size(leaf.block.circuit)
    sizes = [(measured[name], times) for name, times in calls.items()]
    program = lower(program, trusted_part(DEFAULT_TARGET, design))
    counts = count(program)
    stand_ins = {
        block: measured[block.name].non_clifford for block in blocks_of(program.body) if block.name in calls
    }
    folded = sum(one.size for one in program.registers if one.name in ("copy", "copies", "flags", "others"))
    hard = non_clifford(program.body, stand_ins)
    return LayoutCost(
        layout,
        counts.qubits + folded // OUTLINE_QUBITS * max(width - OUTLINE_QUBITS, 0),
        counts.gates + sum(times * (size.gates - 1) for size, times in sizes),
        counts.two_qubit_gates + sum(times * size.two_qubit_gates for size, times in sizes),
        depth(program, {name: measured[name].depth for name in calls}),
        smallest_angle({counts.smallest_angle or 0.0, *(size.smallest_angle for size, _ in sizes)}),
        rotations=hard.rotations,
        t_gates=hard.t_gates(design.problem.delta),
    )
