"""Telling a router's moves from other gates.

A router may move a state into a |0⟩ with two cx, where a swap takes three. That leaves the two tangled in
the tableau, though the state is not. Untangling a qubit whose state is known changes no state, so a poor
guess here can only keep a file from being proved.
"""

from typing import NamedTuple

from qasmshadow.verify.frame import Frame, Virtuals, rows_of
from qasmshadow.verify.paulis import support


class _Gate(NamedTuple):
    name: str
    qubits: tuple[int, ...]
    angle: float | None
    line: int


class Moves:
    """Hands gates on to a frame. Those on a pair with a blank qubit wait until it shows what they are."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        # Under both qubits of a pair, their gates since they met.
        self._runs: dict[int, list[_Gate]] = {}

    def gate(self, name: str, qubits: tuple[int, ...], angle: float | None, line: int) -> None:
        """As `Frame.gate`."""
        run = self._runs.get(qubits[0])
        if len(qubits) > 1 and (run is None or run is not self._runs.get(qubits[1])):
            self.finish(*qubits)
            run = [] if any(map(self._frame.blank, qubits)) else None
            if run is not None:
                self._runs |= dict.fromkeys(qubits, run)
        if run is None:
            self._frame.gate(name, qubits, angle, line)
        else:
            run.append(_Gate(name, qubits, angle, line))

    def finish(self, *qubits: int) -> None:
        """Let no gate of these qubits wait."""
        for qubit in qubits:
            if run := self._runs.get(qubit):
                for each in run[0].qubits:
                    self._runs.pop(each, None)
                self._apply(run)

    def finish_all(self) -> None:
        """Let no gate wait."""
        self.finish(*self._runs)

    def _apply(self, run: list[_Gate]) -> None:
        frame, pair = self._frame, run[0].qubits
        joints = [number for number, gate in enumerate(run) if len(gate.qubits) > 1]
        blanks = list(map(frame.blank, pair))
        for number, gate in enumerate(run):
            frame.gate(*gate)
            if [number] == joints[1:2] and (len(joints) == 2 or _tangles(run)):
                for (source, destination), blank in zip((pair[::-1], pair), blanks, strict=True):
                    if blank:
                        frame.vacate(source, destination, blank)
        for blank in filter(None, blanks) if frame.virtuals.drops_idle_gates else ():
            frame.vacate(pair[0], pair[1], blank)
            frame.vacate(pair[1], pair[0], blank)


def _tangles(run: list[_Gate]) -> bool:
    """Whether the Clifford gates of a run do more than turn and swap its qubits."""
    frame = Frame(Virtuals(0.0), rows_of)
    for gate in run:
        frame.gate(*gate)
    frame.settle()
    return any(len(support(x) | support(z)) > 1 for x, z in frame.rows.values())
