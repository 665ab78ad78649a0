"""The pass that places and routes a program."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from qasmshadow.ir.nodes import Gate, Measure, Program, Register
from qasmshadow.machines.machine import Errors, Machine
from qasmshadow.machines.routing.chip import Chip, chips_of
from qasmshadow.machines.routing.code import (
    Loop,
    Step,
    code_of,
    first_steps,
    operations_of,
    qubits_of,
    renewed,
    simple_steps,
    unrolled,
)
from qasmshadow.machines.routing.forest import Forest
from qasmshadow.machines.routing.loops import one_round, with_fans, working_qubits, write_code, write_loop
from qasmshadow.machines.routing.placement import (
    WORK,
    compact_layout,
    embeddings,
    place_and_route,
    route_from,
)
from qasmshadow.machines.routing.search import Route
from qasmshadow.machines.routing.stretch import Layout, Stretch
from qasmshadow.machines.routing.writer import Writer
from qasmshadow.support.errors import InputError

# A program with no more steps than this is also tried with its loops written out.
MOST_UNROLLED = 1_200
MOST_REGIONS = 32
FINALISTS = 3
MOST_EMBEDDINGS = 1_000


def route(program: Program, machine: Machine, quick: bool = False) -> Program:
    """The same outcome law on one register of the machine's labels, with two-qubit gates on edges only.

    A repeat whose rounds act on the same qubits is routed once and kept. The result depends on no angle,
    and on no one-qubit gate of a sealed block. A `quick` search is the first part of the full one.
    """
    code = code_of(program.body)
    qubits = sorted(first_steps(code))
    _require_room(len(qubits), len(machine.qubits), machine, "qubits")
    size = len(machine.qubits)
    if machine.edges is None or len(machine.edges) == size * (size - 1) // 2 or not _two_qubit_gates(code):
        labels = _best_qubits(code, machine)
    else:
        chips = chips_of(machine)
        _require_room(len(qubits), len(chips[0].links), machine, "connected qubits")
        code, labels = _routed(code, chips[0], [0] if quick else [0, WORK])
    register = Register("q", 0, max(labels.values(), default=0) + 1, f"the qubits of {machine.name}")
    return Program((register,), program.bits, operations_of(code, labels), program.fields, physical=True)


def _require_room(needed: int, present: int, machine: Machine, what: str) -> None:
    if needed > present:
        raise InputError(
            f"device: the program needs {needed:,} {what}, and {machine.name} has {present:,}. Use fewer "
            f"copies, smaller pointers or the layout read-once to fit in {present:,}, or a larger machine."
        )


def _two_qubit_gates(code: Sequence[Step]) -> int:
    return sum(times for step, times in simple_steps(code) if len(step.qubits) == 2)


def _best_qubits(code: Sequence[Step], machine: Machine) -> Layout:
    """Where no swap is ever needed, the busiest qubit takes the wire on which it errs least, and so on."""
    errors = machine.errors or Errors()
    pairs, measured = _usage(code, 1 if machine.native_zz else 2)
    partners: dict[int, Counter[int]] = {qubit: Counter() for qubit in sorted(first_steps(code))}
    for (a, b), times in pairs.items():
        partners[a][b] = partners[b][a] = partners[a][b] + times
    free = sorted(machine.qubits)
    if not (errors.by_qubit or errors.by_edge or errors.readout_by_qubit):
        return dict(zip(partners, free, strict=False))
    layout: Layout = {}

    def faults(qubit: int, wire: int) -> float:
        total = measured[qubit] * sum(errors.of_readout(wire)) / 2 + errors.of_gate(wire)
        for other, times in partners[qubit].items():
            wires = [layout[other]] if other in layout else [spare for spare in free if spare != wire]
            total += times * (errors.of_gate(wire) + min(errors.of_gate(wire, spare) for spare in wires))
        return total

    for qubit in sorted(partners, key=lambda qubit: -partners[qubit].total() - measured[qubit]):
        layout[qubit] = min(free, key=lambda wire: faults(qubit, wire))
        free.remove(layout[qubit])
    return layout


def _routed(code: Sequence[Step], chip: Chip, efforts: list[int]) -> tuple[list[Step], Layout]:
    """The code on wires, and the label that each of those wires then takes."""
    result: list[Step] = []
    clean = set(chip.links)
    for stage in _stages(code):
        writers = (writer for work in efforts for writer in _candidates(stage, chip, clean, work))
        best = min(writers, key=lambda writer: _price(*_usage(writer.code, chip.turn_gates), chip))
        result += best.code
        clean = best.clean
    return result, _best_embedding(result, chip)


def _stages(code: Sequence[Step]) -> Iterator[Sequence[Step]]:
    """Cut around each loop that hands no qubit's state on, as in `naive`. Each part is placed afresh."""
    cuts = [len(code)]
    carried: set[int] = set()
    for position in range(len(code) - 1, 0, -1):
        step = code[position : position + 1]
        carried = (carried | first_steps(step).keys()) - renewed(step)
        if not carried and any(isinstance(near, Loop) for near in code[position - 1 : position + 1]):
            cuts.append(position)
    cuts.append(0)
    return (code[start:end] for start, end in zip(cuts[::-1], cuts[-2::-1], strict=False))


def _candidates(code: Sequence[Step], chip: Chip, clean: set[int], work: int) -> Iterator[Writer]:
    loops = [position for position, step in enumerate(code) if isinstance(step, Loop)]
    if loops:
        before, loop, after = code[: loops[0]], code[loops[0]], code[loops[0] + 1 :]
        assert isinstance(loop, Loop)
        working = working_qubits(loop)
        if len(loops) == 1 and working and not working & first_steps(before).keys():
            yield from _around_loop(before, loop, after, chip, clean, work)
        else:
            once = Stretch([step for step, _ in simple_steps(code)], first_steps(code))
            writer = Writer(place_and_route(once.traffic, chip, work // 2).start, clean)
            write_code(writer, code, chip, work // (4 * len(loops)))
            yield writer
    if not loops or (work and sum(times for _, times in simple_steps(code)) <= MOST_UNROLLED):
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
    round_ = Stretch([step for step, _ in simple_steps(loop.body)]).traffic
    regions = max(1, min(MOST_REGIONS, work // (8 * len(round_.pairs) + 8 * len(qubits))))
    plans = []
    for seed in range(regions):
        layout = compact_layout(round_, chip, seed, reach=len(qubits))
        region = chip.part(layout.values())
        if seed % 2 == 0:
            layout = place_and_route(round_, region, work // (2 * regions)).start
        inner = one_round(loop, region, layout, work // (4 * regions))
        forest = Forest(chip, region, inner.code, layout, seed // 2)
        plans.append(
            (_price(*_usage(forest.expanded(inner.code), chip.turn_gates), chip), seed, region, inner, forest)
        )
    start = Stretch([step for step, _ in simple_steps(before)], qubits)
    for _, _, region, inner, forest in sorted(plans, key=lambda plan: plan[:2])[:FINALISTS]:
        free = (wire for wire in chip.centres(len(qubits)) if wire not in forest.place.values())
        layout = {qubit: forest.place[qubit] if qubit in forest.place else next(free) for qubit in qubits}
        share = work // (8 * FINALISTS)
        writer = _written(start, route_from(start.traffic.backwards, chip, layout, share).backwards, clean)
        write_loop(writer, loop, inner, region, forest)
        write_code(writer, [*totals, *after], chip, share)
        yield writer


def _usage(code: Sequence[Step], turn_gates: int) -> tuple[Counter[tuple[int, int]], Counter[int]]:
    """How often each pair takes a native two-qubit gate, and how often each qubit is measured."""
    pairs: Counter[tuple[int, int]] = Counter()
    measured: Counter[int] = Counter()
    for step, times in simple_steps(code):
        if isinstance(step, Measure):
            measured[qubits_of(step)[0]] += times
        elif isinstance(step, Gate) and len(step.qubits) == 2:
            a, b = qubits_of(step)
            pairs[a, b] += times * (turn_gates if step.name == "rzz" else 1)
    return pairs, measured


def _price(
    pairs: Counter[tuple[int, int]], measured: Counter[int], chip: Chip, at: Layout | None = None
) -> float:
    at = at or {wire: wire for wire in chip.links}
    gates = sum(chip.links[at[u]][at[v]] * times for (u, v), times in pairs.items())
    return round(gates + sum(chip.readout[at[wire]] * times for wire, times in measured.items()), 9)


def _best_embedding(code: Sequence[Step], chip: Chip) -> Layout:
    """The routed code fits wherever the chip repeats its pattern of edges. Take the best such place."""
    wires = sorted(first_steps(code))
    layouts = [{wire: wire for wire in wires}]
    pairs, measured = _usage(code, chip.turn_gates)
    if not chip.is_uniform:
        layouts += islice(embeddings(wires, set(pairs), chip), MOST_EMBEDDINGS)
    return min(layouts, key=lambda layout: _price(pairs, measured, chip, layout))
