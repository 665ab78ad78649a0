"""Routing one round of a loop so that it can be repeated: every qubit that lasts ends where it began."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby

import rustworkx

from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.walk import gate
from qasmshadow.machines.routing.chip import Chip
from qasmshadow.machines.routing.code import (
    Fan,
    Loop,
    Step,
    as_turns,
    axis_of,
    first_steps,
    qubits_of,
    renewed,
    simple_steps,
)
from qasmshadow.machines.routing.forest import Forest
from qasmshadow.machines.routing.placement import route_from
from qasmshadow.machines.routing.stretch import Layout, Stretch
from qasmshadow.machines.routing.writer import Writer


def working_qubits(loop: Loop) -> set[int]:
    """Those that the loop does more to than turn them about Z and ZZ. The others rest."""
    return {
        qubit
        for step, _ in simple_steps(loop.body)
        if not (isinstance(step, Gate) and step.name in ("rz", "rzz", "cz"))
        for qubit in qubits_of(step)
    }


def with_fans(loop: Loop, working: Collection[int]) -> tuple[Loop, list[Gate]]:
    """The loop on its working qubits alone, and the turns of the resting ones, summed over all rounds."""
    totals: defaultdict[tuple[int, ...], float] = defaultdict(float)

    def gathered(code: Iterable[Step], times: int) -> tuple[Step, ...]:
        result: list[Step] = []
        # For each qubit, the position of the fan that its next turn can join.
        open_fans: dict[int, int] = {}
        for step in _without_cz_on_resting(code, working):
            if isinstance(step, Loop):
                open_fans.clear()
                result.append(Loop(step.counter, step.count, gathered(step.body, times * step.count)))
                continue
            qubits = qubits_of(step)
            resting = [qubit for qubit in qubits if qubit not in working]
            if not resting or not isinstance(step, Gate):
                result.append(step)
                for operand, qubit in enumerate(qubits):
                    if axis_of(step, operand) != "z":
                        open_fans.pop(qubit, None)
            elif len(resting) == len(qubits):
                totals[qubits] += times * (step.angle or 0.0)
            else:
                (flag,) = set(qubits) - set(resting)
                position = open_fans.setdefault(flag, len(result))
                earlier = result[position] if position < len(result) else None
                turns = earlier.turns if isinstance(earlier, Fan) else ()
                result[position : position + 1] = [Fan((flag,), (*turns, (resting[0], step.angle or 0.0)))]
        return tuple(result)

    inner = Loop(loop.counter, loop.count, gathered(loop.body, loop.count))
    return inner, [gate("r" + "z" * len(qubits), *qubits, angle=angle) for qubits, angle in totals.items()]


def _without_cz_on_resting(code: Iterable[Step], working: Collection[int]) -> Iterator[Step]:
    for step in code:
        if isinstance(step, Gate) and step.name == "cz" and any(q not in working for q in qubits_of(step)):
            yield from as_turns(step)
        else:
            yield step


def write_code(writer: Writer, code: Sequence[Step], chip: Chip, work: int, nested: bool = False) -> None:
    """Route code from the writer's layout onwards. In a `nested` loop every qubit counts as working."""
    for is_loop, steps in groupby(code, key=lambda step: isinstance(step, Loop)):
        if not is_loop:
            blank = [qubit for qubit, wire in writer.place.items() if wire in writer.clean]
            stretch = Stretch([step for step, _ in simple_steps(steps)], blank)
            writer.write(stretch, route_from(stretch.traffic, chip, writer.place, work).moves)
            continue
        for loop in steps:
            assert isinstance(loop, Loop)
            if nested:
                inner = one_round(loop, chip, writer.place, work)
                writer.code.append(Loop(loop.counter, loop.count, tuple(inner.code)))
                writer.take_over(inner, chip.links)
            else:
                _write_in_place(writer, loop, chip, work)


def _write_in_place(writer: Writer, loop: Loop, chip: Chip, work: int) -> None:
    qubits = working_qubits(loop) or first_steps(loop.body)
    region = chip.part(_joined([writer.place[qubit] for qubit in sorted(qubits)], chip))
    inside = {qubit: wire for qubit, wire in writer.place.items() if wire in region.links}
    loop, totals = with_fans(loop, inside)
    inner = one_round(loop, region, inside, work)
    write_loop(writer, loop, inner, region, Forest(chip, region, inner.code, writer.place))
    write_code(writer, totals, chip, work)


def write_loop(writer: Writer, loop: Loop, inner: Writer, region: Chip, forest: Forest) -> None:
    """Repeat the round that `inner` has written, with its fans carried by the forest."""
    differences = forest.differences(writer.clean)
    writer.code += [*differences, Loop(loop.counter, loop.count, forest.expanded(inner.code))]
    writer.code += reversed(differences)
    writer.take_over(inner, region.links)


def one_round(loop: Loop, region: Chip, layout: Layout, work: int) -> Writer:
    """A round within a region. Qubits that the next round resets may end anywhere in it."""
    writer = Writer(layout, clean=())
    write_code(writer, loop.body, region, work, nested=True)
    anywhere = renewed(loop.body)
    homes = {writer.place[qubit]: wire for qubit, wire in layout.items() if qubit not in anywhere}
    if any(wire != home for wire, home in homes.items()):
        for u, v in rustworkx.graph_token_swapper(
            region.graph, homes, trials=4, seed=0, parallel_threshold=2**30
        ):
            writer.swap(u, v)
    return writer


def _joined(wires: Sequence[int], chip: Chip) -> set[int]:
    """The wires, and enough others to connect them."""
    region, apart = {wires[0]}, list(wires[1:])
    while apart:
        _, start, end = min((chip.distance[u][v], u, v) for u in apart for v in region)
        region.update(chip.path(start, end))
        apart = [wire for wire in apart if wire not in region]
    return region
