"""Fewer two-qubit gates where several follow each other on one pair, also across the borders of blocks.

No coupling, small angle or pinned gate is ever part of such a run, so the signal is never touched.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import product

import numpy as np
import rustworkx

from qasmshadow.ir.nodes import Circuit, Gate
from qasmshadow.ir.statevector import ComplexArray, unitary_of
from qasmshadow.ir.unitaries import synthesise
from qasmshadow.ir.walk import gate, placed
from qasmshadow.machines.routing.code import Loop, Step, first_steps, is_turn, qubits_of, simple_steps

# Among more qubits than this only Clifford gates are written, since `validate` could not follow others.
WIDEST_REWRITTEN = 8
SMALLEST_ANGLE = 1e-4
# Three gates make any run, so one of four can always be shortened.
_LONGEST_RUN = 4
_EXACT = 1e-13
_AXES = ((), (gate("h", 0),), (gate("rx", 0, angle=math.pi / 2),))


def shorten_runs(code: Sequence[Step], turn_gates: int) -> list[Step]:
    """The same code with each run on a pair in fewer two-qubit gates, where a ZZ turn takes `turn_gates`."""
    return _Shortener(code, turn_gates).shortened(code)


class _Shortener:
    def __init__(self, code: Sequence[Step], turn_gates: int) -> None:
        self._turn_gates = turn_gates
        flips = [
            step for step, _ in simple_steps(code) if isinstance(step, Gate) and step.name in ("cx", "cz")
        ]
        joined: rustworkx.PyGraph[None, None] = rustworkx.PyGraph(multigraph=False)
        joined.extend_from_edge_list([(a, b) for a, b in map(qubits_of, flips)])
        parts = rustworkx.connected_components(joined)
        self._narrow = {qubit for part in parts if len(part) <= WIDEST_REWRITTEN for qubit in part}
        # A flag and a pointer's qubit never share both a cx and a turn.
        self._within_copy_or_pointer = {frozenset(step.qubits) for step in flips if step.name == "cx"}

    def _is_plain(self, step: Step | None, qubits: int) -> bool:
        if not isinstance(step, Gate) or step.pinned or len(step.qubits) != qubits:
            return False
        if step.angle is not None and abs(step.angle) < SMALLEST_ANGLE:
            return False
        return not is_turn(step) or frozenset(step.qubits) in self._within_copy_or_pointer

    def shortened(self, code: Sequence[Step]) -> list[Step]:
        steps: list[Step | None] = []
        # For each qubit, the positions of its steps.
        lines: defaultdict[int, list[int]] = defaultdict(list)

        def append(step: Step) -> None:
            for qubit in first_steps([step]):
                lines[qubit].append(len(steps))
            steps.append(step)

        for step in code:
            if isinstance(step, Loop):
                append(Loop(step.counter, step.count, tuple(self.shortened(step.body))))
                continue
            append(step)
            if not self._is_plain(step, 2):
                continue
            a, b = qubits_of(step)
            for positions in self._runs(steps, lines[a], lines[b]):
                run = [one for position in positions if isinstance(one := steps[position], Gate)]
                shorter = _shorter(placed(run, {a: 0, b: 1}), a in self._narrow, self._turn_gates)
                if shorter is None:
                    continue
                for position, one in zip(positions, run, strict=True):
                    steps[position] = None
                    for qubit in qubits_of(one):
                        lines[qubit].pop()
                for one in placed(shorter, (a, b)):
                    append(one)
                break
        return [step for step in steps if step]

    def _runs(self, steps: Sequence[Step | None], *lines: list[int]) -> list[list[int]]:
        """The positions of the plain gates that end both lines, from each shared gate but the last."""
        depths, runs = [0, 0], []
        for _ in range(_LONGEST_RUN):
            for side, line in enumerate(lines):
                depths[side] += 1
                while depths[side] <= len(line) and self._is_plain(steps[line[-depths[side]]], 1):
                    depths[side] += 1
            tails = [line[-depth:] for line, depth in zip(lines, depths, strict=True) if depth <= len(line)]
            if len(tails) < 2 or tails[0][0] != tails[1][0] or not self._is_plain(steps[tails[0][0]], 2):
                break
            runs.append(sorted({*tails[0], *tails[1]}))
        return runs[1:]


@lru_cache(maxsize=4096)
def _shorter(run: Circuit, any_angles: bool, turn_gates: int) -> Circuit | None:
    """A circuit on the qubits 0 and 1 with fewer two-qubit gates, if one is found."""

    def cost(circuit: Circuit) -> int:
        return sum(turn_gates if is_turn(step) else len(step.qubits) - 1 for step in circuit)

    matrix = unitary_of(run, 2)
    for start, undone in _starts():
        ends = [
            _one_qubit(factor, qubit, any_angles) for qubit, factor in enumerate(_factors(matrix @ undone))
        ]
        if ends and ends[0] is not None and ends[1] is not None:
            return (*start, *ends[0], *ends[1])
    if any_angles and cost(run) > 2 and cost(found := synthesise(matrix, (0, 1))) < cost(run):
        return found
    return None


@cache
def _starts() -> list[tuple[Circuit, ComplexArray]]:
    """Nothing, and a cz between any two axes, each with its inverse matrix."""
    starts = [(), *((*one, *placed(other, [1]), gate("cz", 0, 1)) for one, other in product(_AXES, _AXES))]
    return [(start, unitary_of(start, 2).conj().T) for start in starts]


def _factors(matrix: ComplexArray) -> list[ComplexArray]:
    """The two one-qubit unitaries whose product it is, or none."""
    left, sizes, right = np.linalg.svd(matrix.reshape(2, 2, 2, 2).transpose(0, 2, 1, 3).reshape(4, 4))
    return [] if sizes[1] > _EXACT else [math.sqrt(2) * side.reshape(2, 2) for side in (left[:, 0], right[0])]


def _one_qubit(matrix: ComplexArray, qubit: int, any_angles: bool) -> Circuit | None:
    for word, clifford in _cliffords():
        if np.abs(matrix - clifford * np.vdot(clifford, matrix) / 2).max() < _EXACT:
            return placed(word, [qubit])
    return synthesise(matrix, [qubit]) if any_angles else None


@cache
def _cliffords() -> list[tuple[Circuit, ComplexArray]]:
    """The 24 on one qubit: an order of the axes, and then a Pauli."""
    words = product(("", "s", "h", "hs", "sh", "hsh"), ("", "x", "y", "z"))
    circuits = [tuple(gate(name, 0) for name in axes + pauli) for axes, pauli in words]
    return [(circuit, unitary_of(circuit, 1)) for circuit in circuits]
