"""Turning routes into gates on wires. Whatever a search assumed, the gates written here are exact."""

from collections import deque
from collections.abc import Collection, Iterable
from dataclasses import replace

from qasmshadow.ir.nodes import Gate, Reset
from qasmshadow.ir.walk import gate
from qasmshadow.machines.routing.code import Simple, Step, moved, qubits_of
from qasmshadow.machines.routing.search import Move
from qasmshadow.machines.routing.stretch import Layout, Stretch


class Writer:
    """Follows where each qubit is, and which wires are known to be in |0⟩."""

    def __init__(self, layout: Layout, clean: Iterable[int]) -> None:
        self.place = dict(layout)
        self.clean = set(clean)
        self.code: list[Step] = []
        self._holder = {wire: qubit for qubit, wire in layout.items()}
        # One-qubit steps wait as long as they can: a qubit stays in |0⟩, and a swap can join a gate.
        self._waiting: dict[int, deque[tuple[int, int, Simple]]] = {}

    def write(self, stretch: Stretch, moves: Iterable[Move]) -> None:
        """Carry out a stretch from the present layout."""
        self._waiting = {qubit: deque(steps) for qubit, steps in stretch.singles.items()}
        left = {qubit: [len(run) for run in runs] for qubit, runs, _ in stretch.traffic.runs}
        finished = dict.fromkeys(left, 0)
        for qubit in left:
            self._reset_early(qubit, 0)
        for number, swap in moves:
            if number is None:
                assert swap is not None
                self.swap(*swap)
                continue
            runs = list(zip(stretch.traffic.pairs[number], stretch.run_numbers[number], strict=True))
            for qubit, run in runs:
                self._catch_up(qubit, run)
            self._two_qubit(stretch.gates[number], swap is not None)
            for qubit, run in runs:
                left[qubit][run] -= 1
                finished[qubit] += not left[qubit][run]
                self._reset_early(qubit, finished[qubit])
        for _, _, step in sorted(entry for waiting in self._waiting.values() for entry in waiting):
            self._single(step)

    def swap(self, u: int, v: int) -> None:
        """Exchange two wires: three cx, two if one is in |0⟩, and none if both are."""
        if u in self.clean:
            u, v = v, u
        if v not in self.clean:
            self.code += [gate("cx", u, v), gate("cx", v, u), gate("cx", u, v)]
        elif u not in self.clean:
            self.code += [gate("cx", u, v), gate("cx", v, u)]
            self.clean ^= {u, v}
        self._exchange(u, v)

    def take_over(self, inner: "Writer", wires: Collection[int]) -> None:
        """Go on from where the last round of a loop on these wires has left the qubits."""
        self.place |= inner.place
        self._holder = {wire: qubit for qubit, wire in self.place.items()}
        self.clean = self.clean.difference(wires) | inner.clean

    def _exchange(self, u: int, v: int) -> None:
        for qubit, wire in [(self._holder.pop(u, None), v), (self._holder.pop(v, None), u)]:
            if qubit is not None:
                self.place[qubit], self._holder[wire] = wire, qubit

    def _two_qubit(self, step: Gate, swapping: bool) -> None:
        u, v = (self.place[qubit] for qubit in qubits_of(step))
        self.clean -= {u, v}
        if not swapping:
            self.code.append(moved(step, (u, v)))
            return
        # Each gate ends in a cx, which cancels the first of the swap's three.
        if step.name == "rzz":
            self.code += [gate("cx", u, v), replace(step, name="rz", qubits=(v,))]
        elif step.name == "cz":
            self.code.append(gate("h", v))
        self.code += [gate("cx", v, u), gate("cx", u, v)]
        if step.name == "cz":
            self.code.append(gate("h", u))
        self._exchange(u, v)

    def _single(self, step: Simple) -> None:
        wire = self.place[qubits_of(step)[0]]
        self.code.append(moved(step, (wire,)))
        if isinstance(step, Reset):
            self.clean.add(wire)
        else:
            self.clean.discard(wire)

    def _catch_up(self, qubit: int, finished: int) -> None:
        waiting = self._waiting.get(qubit)
        while waiting and waiting[0][1] <= finished:
            self._single(waiting.popleft()[2])

    def _reset_early(self, qubit: int, finished: int) -> None:
        """A qubit that only awaits its reset gets it now, and then moves for less."""
        due = 0
        for count, (_, runs, step) in enumerate(self._waiting.get(qubit, ()), 1):
            if runs > finished:
                break
            if isinstance(step, Reset):
                due = count
        for _ in range(due):
            self._single(self._waiting[qubit].popleft()[2])
