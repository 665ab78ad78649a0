"""The pass that places and routes a program. docs/explanation/performance.md describes the method."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from qasmshadow.ir.nodes import Program, Register
from qasmshadow.machines.machine import Machine
from qasmshadow.machines.routing.chip import Chip, chip_of, turn_gates
from qasmshadow.machines.routing.code import (
    Loop,
    Step,
    code_of,
    first_steps,
    operations_of,
    renewed,
    simple_steps,
    unrolled,
)
from qasmshadow.machines.routing.forest import Forest
from qasmshadow.machines.routing.loops import one_round, with_fans, working_qubits, write_code, write_loop
from qasmshadow.machines.routing.peephole import shorten_runs
from qasmshadow.machines.routing.placement import compact_layout, place_and_route, route_from
from qasmshadow.machines.routing.pricing import best_embedding, best_wires, price_of
from qasmshadow.machines.routing.search import Route
from qasmshadow.machines.routing.stretch import Stretch
from qasmshadow.machines.routing.writer import Writer
from qasmshadow.support.errors import InputError

# The work of a full search, in gates routed. Work is counted and never timed, so results repeat.
WORK = 16_000
QUICK_WORK = 1_000
# Code of no more steps than this is also tried with its loops written out.
MOST_UNROLLED = 1_200
# A loop that has the layout to itself beats its written-out form from this many rounds on.
FEWEST_ROUNDS = 4
MOST_REGIONS = 32
FINALISTS = 3


def route(program: Program, machine: Machine, quick: bool = False) -> Program:
    """The same outcome law on one register of the machine's labels, with two-qubit gates on edges only.

    A repeat whose rounds act on the same qubits is routed once and kept. Programs that differ only in
    pinned angles get the same gates on the same wires. A `quick` search is the first part of the full
    one, which therefore never expects more errors.
    """
    size = len(machine.qubits)
    _require_room(program.qubits, size, machine, "qubits")
    code = shorten_runs(code_of(program.body), turn_gates(machine))
    all_coupled = machine.edges is None or len(machine.edges) == size * (size - 1) // 2
    if all_coupled or all(len(step.qubits) == 1 for step, _ in simple_steps(code)):
        labels = best_wires(code, machine)
    else:
        chip = chip_of(machine, len(first_steps(code)))
        _require_room(len(first_steps(code)), len(chip.links), machine, "connected qubits")
        code = _routed(code, chip, [QUICK_WORK] if quick else [QUICK_WORK, WORK])
        labels = best_embedding(code, chip)
    register = Register("q", 0, max(labels.values(), default=0) + 1, f"the qubits of {machine.name}")
    return Program((register,), program.bits, operations_of(code, labels), program.fields, physical=True)


def _require_room(needed: int, present: int, machine: Machine, what: str) -> None:
    if needed > present:
        raise InputError(
            f"device: the program needs {needed:,} {what}, and {machine.name} has {present:,}. Use fewer "
            f"copies, smaller pointers or the layout read-once to fit in {present:,}, or a larger machine."
        )


def _routed(code: Sequence[Step], chip: Chip, efforts: list[int]) -> list[Step]:
    result: list[Step] = []
    clean = set(chip.links)
    stages = _stages(code)
    for stage in stages:
        writers = (one for work in efforts for one in _candidates(stage, chip, clean, work // len(stages)))
        best = min(writers, key=lambda writer: price_of(writer.code, chip))
        result += best.code
        clean = best.clean
    return result


def _stages(code: Sequence[Step]) -> list[Sequence[Step]]:
    """Cut beside each loop where no qubit's state is handed on, as in `naive`. Each part is placed afresh."""
    cuts = [0, len(code)]
    carried: set[int] = set()
    for position in range(len(code) - 1, 0, -1):
        step = code[position : position + 1]
        carried = (carried | first_steps(step).keys()) - renewed(step)
        if not carried and any(isinstance(near, Loop) for near in code[position - 1 : position + 1]):
            cuts.append(position)
    return [code[start:end] for start, end in pairwise(sorted(cuts))]


def _candidates(code: Sequence[Step], chip: Chip, clean: set[int], work: int) -> Iterator[Writer]:
    loops = [(position, step) for position, step in enumerate(code) if isinstance(step, Loop)]
    if loops:
        position, loop = loops[0]
        before, working = code[:position], working_qubits(loop)
        if len(loops) == 1 and working and not working & first_steps(before).keys():
            yield from _around_loop(before, loop, code[position + 1 :], chip, clean, work)
            if loop.count >= FEWEST_ROUNDS:
                return
        else:
            once = Stretch([step for step, _ in simple_steps(code)], first_steps(code))
            writer = Writer(place_and_route(once.traffic, chip, work // 2).start, clean)
            write_code(writer, code, chip, work // (4 * len(loops)))
            yield writer
    if not loops or sum(times for _, times in simple_steps(code)) <= min(work, MOST_UNROLLED):
        stretch = Stretch(list(unrolled(code)), first_steps(code))
        yield _written(stretch, place_and_route(stretch.traffic, chip, work), clean)


def _written(stretch: Stretch, found: Route, clean: set[int]) -> Writer:
    writer = Writer(found.start, clean)
    writer.write(stretch, found.moves)
    return writer


def _around_loop(
    before: Sequence[Step], loop: Loop, after: Sequence[Step], chip: Chip, clean: set[int], work: int
) -> Iterator[Writer]:
    """Choose the layout for the loop, route backwards from it to the start, and forwards to the end."""
    qubits = sorted(first_steps([*before, loop, *after]))
    loop, totals = with_fans(loop, working_qubits(loop))
    plans = sorted(_rounds(loop, chip, len(qubits), work), key=lambda plan: plan[0])
    start = Stretch([step for step, _ in simple_steps(before)], qubits)
    for _, region, inner, forest in plans[:FINALISTS]:
        free = (wire for wire in chip.centres(len(qubits)) if wire not in forest.place.values())
        layout = {qubit: forest.place[qubit] if qubit in forest.place else next(free) for qubit in qubits}
        share = work // (8 * FINALISTS)
        writer = _written(start, route_from(start.traffic.backwards, chip, layout, share).backwards, clean)
        write_loop(writer, loop, inner, region, forest)
        write_code(writer, [*totals, *after], chip, share)
        yield writer


def _rounds(loop: Loop, chip: Chip, qubits: int, work: int) -> Iterator[tuple[float, Chip, Writer, Forest]]:
    """Ways to lay out one round: its price, its working region, its code there, and the trees around it."""
    traffic = Stretch([step for step, _ in simple_steps(loop.body)]).traffic
    regions = max(1, min(MOST_REGIONS, work // (8 * (len(traffic.pairs) + qubits))))
    for seed in range(regions):
        layout = compact_layout(traffic, chip, seed, reach=qubits)
        region = chip.part(layout.values())
        # The layout that is best for the working qubits alone may hide the flags from the trees.
        if seed % 2 == 0:
            layout = place_and_route(traffic, region, work // (2 * regions)).start
        inner = one_round(loop, region, layout, work // (4 * regions))
        forest = Forest(chip, region, inner.code, layout, seed // 2)
        yield price_of(forest.expanded(inner.code), chip), region, inner, forest
