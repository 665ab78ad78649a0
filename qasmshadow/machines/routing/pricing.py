"""What routed code costs on a chip, and the best wires for code that needs no further swap."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice

from qasmshadow.ir.nodes import Measure
from qasmshadow.machines.machine import Errors, Machine
from qasmshadow.machines.routing.chip import Chip, turn_gates
from qasmshadow.machines.routing.code import Step, first_steps, is_turn, qubits_of, simple_steps
from qasmshadow.machines.routing.placement import embeddings
from qasmshadow.machines.routing.stretch import Layout

MOST_EMBEDDINGS = 1_000
SWEEPS = 3


class Usage:
    """How often each pair takes a native two-qubit gate, and how often each qubit is measured."""

    def __init__(self, code: Iterable[Step], turn_gates: int) -> None:
        self.pairs: Counter[tuple[int, int]] = Counter()
        self.measured: Counter[int] = Counter()
        for step, times in simple_steps(code):
            if isinstance(step, Measure):
                self.measured[qubits_of(step)[0]] += times
            elif len(step.qubits) == 2:
                a, b = qubits_of(step)
                self.pairs[a, b] += times * (turn_gates if is_turn(step) else 1)

    def price(self, chip: Chip, at: Layout) -> float:
        """With each qubit on the wire that `at` gives it."""
        gates = sum(chip.links[at[a]][at[b]] * times for (a, b), times in self.pairs.items())
        return round(gates + sum(chip.readout[at[qubit]] * n for qubit, n in self.measured.items()), 9)


def price_of(code: Iterable[Step], chip: Chip) -> float:
    """Of code that is on the chip's wires already."""
    return Usage(code, chip.turn_gates).price(chip, {wire: wire for wire in chip.links})


def best_embedding(code: Sequence[Step], chip: Chip) -> Layout:
    """Routed code fits wherever the chip repeats its pattern of edges. Take the best such place found."""
    wires = sorted(first_steps(code))
    usage, layouts = Usage(code, chip.turn_gates), [{wire: wire for wire in wires}]
    if not chip.is_uniform:
        layouts += islice(embeddings(wires, set(usage.pairs), chip), MOST_EMBEDDINGS)
    return min(layouts, key=lambda layout: usage.price(chip, layout))


def best_wires(code: Sequence[Step], machine: Machine) -> Layout:
    """Where any wires will do: each qubit in turn changes places with the wire that saves most errors."""
    errors, qubits, wires = machine.errors or Errors(), sorted(first_steps(code)), sorted(machine.qubits)
    if not (errors.by_qubit or errors.by_edge or errors.readout_by_qubit):
        return dict(zip(qubits, wires, strict=False))
    excess: dict[int, list[float]] = {wire: [] for wire in wires}
    for (u, v), error in errors.by_edge.items():
        if u in excess and v in excess:
            excess[u].append(error - errors.two_qubit)
            excess[v].append(error - errors.two_qubit)
    wires.sort(key=lambda wire: math.fsum(excess[wire]))
    layout = dict(zip(qubits, wires, strict=False))
    usage = Usage(code, turn_gates(machine))
    partners: dict[int, Counter[int]] = {qubit: Counter() for qubit in qubits}
    for (a, b), times in usage.pairs.items():
        partners[a][b] = partners[b][a] = partners[a][b] + times

    def faults(moving: Layout) -> float:
        """Of these qubits on these wires, while the others stay."""
        total = 0.0
        for qubit, wire in moving.items():
            total += usage.measured[qubit] * sum(errors.of_readout(wire)) / 2
            total += (1 + partners[qubit].total()) * errors.of_gate(wire)
            for other, times in partners[qubit].items():
                total += times * errors.of_gate(wire, moving.get(other, layout[other]))
        return total

    def change(moving: Layout) -> float:
        return round(faults(moving) - faults({qubit: layout[qubit] for qubit in moving}), 12)

    for qubit in qubits * SWEEPS:
        holder = {wire: other for other, wire in layout.items()}
        moves = [
            {qubit: wire, holder[wire]: layout[qubit]} if wire in holder else {qubit: wire}
            for wire in [layout[qubit], *wires]
        ]
        layout |= min(moves, key=change)
    return layout
