"""What routed code costs on a chip, and the best wires for code that needs no further swap."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice

from qasmshadow.ir.nodes import Measure
from qasmshadow.machines.machine import Errors, Machine
from qasmshadow.machines.routing.chip import Chip
from qasmshadow.machines.routing.code import Step, first_steps, is_turn, qubits_of, simple_steps
from qasmshadow.machines.routing.placement import embeddings
from qasmshadow.machines.routing.stretch import Layout

MOST_EMBEDDINGS = 1_000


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
    """Where any wires will do, the busiest qubit takes the one on which it errs least, and so on."""
    errors, qubits, free = machine.errors or Errors(), sorted(first_steps(code)), sorted(machine.qubits)
    if not (errors.by_qubit or errors.by_edge or errors.readout_by_qubit):
        return dict(zip(qubits, free, strict=False))
    usage = Usage(code, 1 if machine.native_zz else 2)
    partners: dict[int, Counter[int]] = {qubit: Counter() for qubit in qubits}
    for (a, b), times in usage.pairs.items():
        partners[a][b] = partners[b][a] = partners[a][b] + times
    # What a gate is likely to cost with a partner that has no wire yet.
    typical = {u: sum(errors.of_gate(u, v) for v in free if v != u) / max(1, len(free) - 1) for u in free}
    layout: Layout = {}

    def faults(qubit: int, wire: int) -> float:
        total = usage.measured[qubit] * sum(errors.of_readout(wire)) / 2 + errors.of_gate(wire)
        for other, times in partners[qubit].items():
            fault = errors.of_gate(wire, layout[other]) if other in layout else typical[wire]
            total += times * (fault + errors.of_gate(wire))
        return total

    for qubit in sorted(qubits, key=lambda qubit: -partners[qubit].total() - usage.measured[qubit]):
        layout[qubit] = min(free, key=lambda wire: faults(qubit, wire))
        free.remove(layout[qubit])
    return layout
