"""Collecting a circuit's gates, and refusing what makes it more than a unitary."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice

from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.steps import Step, lowered
from qasmshadow.support.limits import MAX_GATES, MAX_QUBITS

# Qiskit exports `initialize` as a gate whose body starts with resets. They are steps of this name.
RESET = "reset"


class Recorder:
    def __init__(self) -> None:
        self.width = 0
        self.gates: list[Gate] = []
        # The line of each qubit's first measurement, and of its reset.
        self.measured: dict[int, int] = {}
        self.resets: dict[int, int] = {}
        # For each register, the qubit that each of its bits is measured from.
        self.readouts: defaultdict[str, dict[int, int]] = defaultdict(dict)
        self._used: set[int] = set()

    def allocate(self, count: int) -> range:
        self.width += count
        if self.width > MAX_QUBITS:
            raise Fault(f"the circuit has {self.width:,} qubits, above the limit of {MAX_QUBITS:,}.")
        return range(self.width - count, self.width)

    def apply(self, qubits: list[int], steps: list[Step], line: int) -> None:
        if any(step.name == RESET for step in steps):
            for step in steps:
                if step.name == RESET:
                    self.reset(step.targets, line)
                else:
                    self.apply([*step.controls, *step.targets], [step], line)
            return
        for qubit in qubits:
            if qubit in self.measured:
                raise Fault(
                    f"this gate acts on qubit {qubit}, which is measured on line {self.measured[qubit]}. "
                    "Only a measurement after a qubit's last gate can be dropped: remove it, or move it "
                    "there."
                )
        self._used.update(qubits)
        self.gates += islice(lowered(steps), MAX_GATES + 1 - len(self.gates))
        if len(self.gates) > MAX_GATES:
            raise Fault(f"the circuit takes more than the limit of {MAX_GATES:,} one- and two-qubit gates.")

    def measure(self, qubits: Iterable[int], line: int) -> None:
        for qubit in qubits:
            self.measured.setdefault(qubit, line)

    def reset(self, qubits: Iterable[int], line: int) -> None:
        for qubit in qubits:
            if qubit in self._used or qubit in self.measured:
                raise Fault(
                    f"this resets qubit {qubit} after it was used, which no gate can do. "
                    "Remove the reset, or go on with a fresh qubit."
                )
            self.resets.setdefault(qubit, line)
