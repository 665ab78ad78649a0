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
from qasmshadow.methods.method import Experiment, Style
from qasmshadow.problem.problem import Effect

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


def layout_costs(experiment: Experiment, pointer_batch: int) -> dict[str, LayoutCost]:
    """Of a set of programs, the one with the most gates."""
    problem, styles = experiment.problem, [Style(name, pointer_batch) for name in experiment.method.layouts]
    gates = len(problem.preparation) + sum(len(effect.marker) for effect in problem.effects)
    if gates > MAX_BUILT_GATES and experiment.settings[0].measurement.copies > 1:
        outline = _Outline(experiment)
        return {style.layout: outline.cost(style) for style in styles}
    return {
        style.layout: _cost(style.layout, max(experiment.build(style), key=lambda one: count(one).gates), {})
        for style in styles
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

    def __init__(self, experiment: Experiment) -> None:
        problem, stand_in = experiment.problem, (gate("x", 0),)
        effects = tuple(Effect("", stand_in, 0) for _ in problem.effects)
        self._bare = replace(
            experiment, problem=replace(problem, qubits=1, preparation=stand_in, effects=effects)
        )
        self._width = problem.qubits
        self._gates: dict[str, int] = {}
        self._two_qubit_gates: dict[str, int] = {}
        self._durations: dict[str, int] = {}
        self._angles: set[float] = set()
        self._take((PREPARE,), problem.preparation)
        for number, effect in enumerate(
            {id(one): one for one in experiment.settings[0].measurement.effects}.values()
        ):
            self._take(marker_names(number), effect.marker)

    def _take(self, names: tuple[str, ...], circuit: Circuit) -> None:
        self._gates |= dict.fromkeys(names, len(circuit))
        self._two_qubit_gates |= dict.fromkeys(names, sum(len(step.qubits) == 2 for step in circuit))
        self._durations |= dict.fromkeys(names, circuit_depth(circuit))
        self._angles |= {step.angle for step in circuit if step.angle}

    def cost(self, style: Style) -> LayoutCost:
        program = self._bare.build(style)[0]
        calls: Counter[str] = Counter()
        for leaf, times in leaves(program.body):
            if isinstance(leaf, Call) and leaf.block.name in self._gates:
                calls[leaf.block.name] += times
        # The copies' register is always the last.
        live_copies = program.registers[-1].size
        bare = _cost(style.layout, program, self._durations)
        return replace(
            bare,
            qubits=bare.qubits + live_copies * (self._width - 1),
            gates=bare.gates + sum(times * (self._gates[name] - 1) for name, times in calls.items()),
            two_qubit_gates=bare.two_qubit_gates
            + sum(n * self._two_qubit_gates[name] for name, n in calls.items()),
            smallest_angle=smallest_angle({*self._angles, bare.smallest_angle or 0.0}),
        )
