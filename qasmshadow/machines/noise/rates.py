"""The errors that one program meets on a machine."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from qasmshadow.ir.gates import KINDS
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Field, Gate, Measure, Operation, Program, Repeat, Reset
from qasmshadow.ir.walk import expanded, inlined, leaves, rewritten
from qasmshadow.machines.machine import Errors, Machine
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats

# The depolarizing parameter for each unit of average infidelity, by the gate's qubits.
DEPOLARIZING = {1: 2.0, 2: 4 / 3}
_SWAP_GATES = 3
# The partners that a qubit keeps beside it, if the couplers are not known.
_USUAL_NEIGHBOURS = 3
# The allowance for routing looks at this many rounds of each repeat.
_ROUNDS_SEEN = 8
# With more bits than this, all are taken to flip alike.
_MOST_BITS_APART = 4096
_SURELY = 1 - 1e-9


class Total(NamedTuple):
    """A number of native gates or resets, all of which do no harm with the chance exp(−errors)."""

    gates: int
    errors: float


@dataclass(frozen=True, eq=False)
class Rates:
    """A placed program meets the errors of its own qubits and couplers, and any other the typical ones."""

    program: Program
    machine: Machine
    # The readout error that the spec states. It holds where the machine states none.
    assumed: Flips

    def of_gate(self, gate: Gate) -> float:
        """The chance that the gate leaves its qubits fully mixed."""
        kind, errors = KINDS[gate.name], self._errors
        if kind.qubits == 1 and kind.is_diagonal:
            return 0.0
        if self.program.physical:
            return DEPOLARIZING[kind.qubits] * errors.of_gate(*map(offset_of, gate.qubits))
        if kind.qubits == 1:
            return DEPOLARIZING[1] * errors.one_qubit
        gates = native_gates(gate, self.machine) * self.routing_factor
        return float(1 - (1 - DEPOLARIZING[2] * errors.two_qubit) ** gates)

    @cached_property
    def totals(self) -> dict[int, Total]:
        """Over one shot, for the gates on one qubit and on two."""
        gates, errors = Counter[int](), {1: 0.0, 2: 0.0}
        for leaf, times in leaves(inlined(self.program.body)):
            if isinstance(leaf, Gate):
                size = len(leaf.qubits)
                gates[size] += times * (native_gates(leaf, self.machine) if size == 2 else 1)
                errors[size] -= times * math.log1p(-min(self.of_gate(leaf), _SURELY))
        return {size: Total(gates[size], errors[size]) for size in errors}

    def of_reset(self, reset: Reset) -> tuple[float, float]:
        """The chances that it leaves |1⟩, from |0⟩ and from |1⟩."""
        errors = self._errors
        if self.program.physical:
            return errors.of_reset(offset_of(reset.qubit))
        typical = errors.readout if errors.reset is None else errors.reset
        return typical, typical

    @cached_property
    def resets(self) -> Total:
        """Over one shot, with each qubit as likely to come in |1⟩ as in |0⟩."""
        count, errors = 0, 0.0
        for leaf, times in leaves(self.program.body):
            if isinstance(leaf, Reset):
                count += times
                errors -= times * math.log1p(-min(sum(self.of_reset(leaf)), _SURELY))
        return Total(count, errors)

    def of_bits(self, start: int, size: int) -> Floats:
        """For each of these bits, the chances of reading 1 for 0, and 0 for 1."""
        flips = self._flips
        return flips[start : start + size] if flips.ndim > 1 else np.broadcast_to(flips, (size, 2))

    def of_field(self, field: Field) -> Floats:
        """The same two chances, on average over a field's bits."""
        return np.asarray(self.of_bits(field.start, min(field.size, _MOST_BITS_APART)).mean(axis=0))

    @cached_property
    def routing_factor(self) -> float:
        """By how much routing is expected to multiply the two-qubit gates of a program not yet routed.

        The busiest pairs are neighbours, as far as they form a forest within the machine's degree.
        Every gate on another pair takes one swap.
        """
        if self.program.physical or self.machine.edges is None:
            return 1.0
        import rustworkx

        degrees = Counter(qubit for edge in self.machine.edges for qubit in edge)
        most = max(degrees.values(), default=_USUAL_NEIGHBOURS)
        meetings, gates = Counter[tuple[int, ...]](), 0
        for leaf in expanded(_shortened(inlined(self.program.body))):
            if isinstance(leaf, Gate) and len(leaf.qubits) == 2:
                native = native_gates(leaf, self.machine)
                meetings[tuple(sorted(map(offset_of, leaf.qubits)))] += native
                gates += native
        forest: rustworkx.PyGraph[int, None] = rustworkx.PyGraph()
        node_of = {qubit: forest.add_node(qubit) for qubit in set(chain.from_iterable(meetings))}
        far = 0
        for pair, count in meetings.most_common():
            first, second = (node_of[qubit] for qubit in pair)
            if most in (forest.degree(first), forest.degree(second)) or rustworkx.has_path(
                forest, first, second
            ):
                far += count
            else:
                forest.add_edge(first, second, None)
        # Most gates come in twos, as the halves of a controlled rotation, and these share their swap.
        return 1 + _SWAP_GATES / 2 * far / max(gates, 1)

    @property
    def _errors(self) -> Errors:
        return self.machine.errors or Errors()

    @cached_property
    def _flips(self) -> Floats:
        """One row for each bit, or a single pair for all."""
        errors, program = self._errors, self.program
        if not errors.readout and not errors.readout_by_qubit:
            return np.array([self.assumed.p01, self.assumed.p10])
        if not program.physical or not errors.readout_by_qubit:
            return np.array([errors.readout] * 2)
        readings = rewritten(program.body, lambda leaf: [leaf] * isinstance(leaf, Measure))
        if program.bits > _MOST_BITS_APART:
            rows = [(errors.of_readout(offset_of(leaf.qubits[0])), times) for leaf, times in leaves(readings)]
            return np.asarray(np.average([row for row, _ in rows], 0, [times for _, times in rows]))
        table = np.zeros((program.bits, 2))
        for leaf in expanded(readings):
            if isinstance(leaf, Measure):
                table[offset_of(leaf.bit)] = errors.of_readout(offset_of(leaf.qubit))
        return table


def native_gates(gate: Gate, machine: Machine) -> int:
    """How many of the machine's own gates a two-qubit gate takes."""
    return 2 if KINDS[gate.name].is_rotation and not machine.native_zz else 1


def _shortened(body: tuple[Operation, ...]) -> tuple[Operation, ...]:
    return tuple(
        Repeat(step.counter, min(step.count, _ROUNDS_SEEN), _shortened(step.body))
        if isinstance(step, Repeat)
        else step
        for step in body
    )
