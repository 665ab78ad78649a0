"""Products of one-qubit gates that leave a state as it is, followed through a circuit from |0…0⟩.

A file may differ from its manifest by a Z on a qubit that is still in |0⟩, as after a router's move. Clifford
gates carry that Z along unseen, so whether it is there shows only at a later gate.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.verify.two_qubit import IDENTITY, STEP_TOLERANCE, distance, kron, split

_Z = np.diag([1, -1 + 0j])


@dataclass(frozen=True)
class Stabiliser:
    """Gates by qubit, which together change the state by a phase, and by at most `error` beyond that."""

    gates: dict[int, ComplexArray]
    error: float = 0.0

    def on(self, qubit: int) -> ComplexArray:
        """Its gate on this qubit."""
        return self.gates.get(qubit, IDENTITY)

    def on_pair(self, qubits: tuple[int, int]) -> ComplexArray:
        """Its gates on these qubits, as one matrix."""
        return kron(self.on(qubits[0]), self.on(qubits[1]))

    def times(self, other: "Stabiliser") -> "Stabiliser":
        """The product."""
        gates, error = self.gates | other.gates, self.error + other.error
        for qubit in self.gates.keys() & other.gates.keys():
            gates[qubit] = self.gates[qubit] @ other.gates[qubit]
            from_identity = distance(gates[qubit], IDENTITY)
            if from_identity <= STEP_TOLERANCE:
                error += from_identity
                del gates[qubit]
        return Stabiliser(gates, error)

    def after(self, qubits: tuple[int, int], matrix: ComplexArray) -> "Stabiliser | None":
        """Of the state after this gate. None if it is then no product."""
        parts = split(matrix @ self.on_pair(qubits) @ matrix.conj().T)
        if parts.core is not None or parts.swaps:
            return None
        return Stabiliser(self.gates | dict(zip(qubits, parts.after, strict=True)), self.error + parts.error)


class Stabilisers:
    """A group of them. `take` those on a gate's qubits, and then `put_back` what outlasts the gate."""

    def __init__(self, zeros: Iterable[int]) -> None:
        self._generators = [Stabiliser({qubit: _Z}) for qubit in zeros]

    def take(self, qubits: Sequence[int]) -> list[Stabiliser]:
        """One for each way to act on these qubits. The bits of its place say which generators it holds."""
        span, others = [Stabiliser({})], []
        # The most accurate are multiplied into the others, which keeps their errors from growing quickly.
        for generator in sorted(self._generators, key=lambda generator: generator.error):
            if generator.gates.keys().isdisjoint(qubits):
                others.append(generator)
                continue
            for member in span:
                if all(abs(np.vdot(member.on(qubit), generator.on(qubit))) > 1.99 for qubit in qubits):
                    rest = generator.times(member)
                    others.append(_without(rest, qubits))
                    break
            else:
                span += [member.times(generator) for member in span]
        self._generators = [generator for generator in others if generator.gates]
        return span

    def put_back(self, span: Sequence[Stabiliser], image: Callable[[Stabiliser], Stabiliser | None]) -> None:
        """Generators of the members that have an image."""
        reached = {0}
        for place, member in enumerate(span):
            survivor = None if place in reached else image(member)
            if survivor is not None:
                self._generators.append(survivor)
                reached |= {place ^ other for other in reached}


def _without(stabiliser: Stabiliser, qubits: Sequence[int]) -> Stabiliser:
    error = stabiliser.error + sum(distance(stabiliser.on(qubit), IDENTITY) for qubit in qubits)
    return Stabiliser({qubit: gate for qubit, gate in stabiliser.gates.items() if qubit not in qubits}, error)
