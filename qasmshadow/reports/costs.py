"""What one shot costs in each layout, in the default target's gates."""

from collections import Counter
from dataclasses import dataclass, replace

from qasmshadow.compiler.lowering import lower
from qasmshadow.formats.targets import DEFAULT_TARGET
from qasmshadow.ir.counting import count, smallest_angle
from qasmshadow.ir.depth import circuit_depth, depth
from qasmshadow.ir.nodes import Call, Circuit, Program
from qasmshadow.ir.walk import gate, leaves
from qasmshadow.methods.copy_circuits import PREPARE, marker_names
from qasmshadow.methods.layouts import build_program, builders_for
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.problem import Effect, Problem

# With more gates than this in the preparation and markers, building every layout would take long.
MAX_BUILT_GATES = 15_000


@dataclass(frozen=True)
class LayoutCost:
    layout: str
    qubits: int
    gates: int
    two_qubit_gates: int
    # An upper bound: the length of a valid schedule.
    depth: int
    smallest_angle: float | None


def layout_costs(problem: Problem, sizes: Sizes, pointer_batch: int) -> dict[str, LayoutCost]:
    layouts = builders_for(sizes.algorithm)
    if len(problem.preparation) + sum(len(effect.marker) for effect in problem.effects) > MAX_BUILT_GATES:
        outline = _Outline(problem)
        return {layout: outline.cost(sizes, layout, pointer_batch) for layout in layouts}
    return {
        layout: _cost(layout, build_program(problem, sizes, layout, pointer_batch), {}) for layout in layouts
    }


def _cost(layout: str, program: Program, durations: dict[str, int]) -> LayoutCost:
    program = lower(program, DEFAULT_TARGET)
    counts = count(program)
    return LayoutCost(
        layout,
        counts.qubits,
        counts.gates,
        counts.two_qubit_gates,
        depth(program, durations),
        counts.smallest_angle,
    )


class _Outline:
    """The problem with a copy of one qubit, on which a single gate stands for each of its circuits.

    Their gates are added afterwards, as they are before any cancel. They never overlap in time.
    """

    def __init__(self, problem: Problem) -> None:
        stand_in = (gate("x", 0),)
        effects = (Effect("", stand_in, 0),) * len(problem.effects)
        self._problem = replace(problem, qubits=1, preparation=stand_in, effects=effects)
        self._width = problem.qubits
        self._gates: dict[str, int] = {}
        self._two_qubit_gates: dict[str, int] = {}
        self._durations: dict[str, int] = {}
        self._angles: set[float] = set()
        self._take((PREPARE,), problem.preparation)
        for number, effect in enumerate(problem.effects):
            self._take(marker_names(number), effect.marker)

    def _take(self, names: tuple[str, ...], circuit: Circuit) -> None:
        self._gates |= dict.fromkeys(names, len(circuit))
        self._two_qubit_gates |= dict.fromkeys(names, sum(len(step.qubits) == 2 for step in circuit))
        self._durations |= dict.fromkeys(names, circuit_depth(circuit))
        self._angles |= {step.angle for step in circuit if step.angle}

    def cost(self, sizes: Sizes, layout: str, pointer_batch: int) -> LayoutCost:
        program = build_program(self._problem, sizes, layout, pointer_batch)
        calls: Counter[str] = Counter()
        for leaf, times in leaves(program.body):
            if isinstance(leaf, Call) and leaf.block.name in self._gates:
                calls[leaf.block.name] += times
        # The copies' register is always the last.
        live_copies = program.registers[-1].size
        bare = _cost(layout, program, self._durations)
        return replace(
            bare,
            qubits=bare.qubits + live_copies * (self._width - 1),
            gates=bare.gates + sum(times * (self._gates[name] - 1) for name, times in calls.items()),
            two_qubit_gates=bare.two_qubit_gates
            + sum(n * self._two_qubit_gates[name] for name, n in calls.items()),
            smallest_angle=smallest_angle({*self._angles, bare.smallest_angle or 0.0}),
        )
