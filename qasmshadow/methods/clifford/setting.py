"""A Clifford circuit and a readout, and the Pauli that each bit measures."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from qasmshadow.design.direct import Batch
from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import gate, support
from qasmshadow.pauli.table import PauliTable, Step
from qasmshadow.problem.problem import Effect

# The gates of a setting, each with its number of qubits.
_GATES = {"h": 1, "sx": 1, "cx": 2}
# The gate that rotates each letter into Z.
INTO_Z = {"X": "h", "Y": "sx"}


@dataclass(frozen=True, eq=False)
class CliffordSetting:
    """Apply `gates` and measure `qubits`. That reads every string which the gates make a product of Z there.

    Count a bit as +1 if it is 1, and else as −1. Each string that is read is then a signed product of bits.

    >>> bell = CliffordSetting((("cx", (0, 1)), ("h", (0,))), (0, 1))
    >>> [effect.name for effect in bell.batch.effects]
    ['X0 X1', 'Z0 Z1']
    """

    gates: tuple[Step, ...]
    qubits: tuple[int, ...]
    # Effects that are measured by their own markers, on other qubits. Theirs are the first bits.
    marked: tuple[Effect, ...] = ()

    def __post_init__(self) -> None:
        for name, operands in self.gates:
            if not _GATES.get(name) == len(operands) == len(set(operands)) or min(operands) < 0:
                raise ValueError(f"{name} on the qubits {operands} is no gate for a Clifford setting")
        if len(set(self.qubits)) < len(self.qubits) or min(self.qubits, default=0) < 0 or not self.bits:
            raise ValueError(f"a setting cannot measure the qubits {self.qubits}")
        if any(not self.touched.isdisjoint(qubits_of(effect)) for effect in self.marked):
            raise ValueError("a setting's circuit shares qubits with a marker")

    @classmethod
    def of_bases(cls, bases: Mapping[int, str]) -> "CliffordSetting":
        """Each of these qubits measured along X, Y or Z.

        >>> CliffordSetting.of_bases({0: "X", 1: "Z"}).gates
        (('h', (0,)),)
        """
        qubits = tuple(sorted(bases))
        return cls(tuple((INTO_Z[bases[qubit]], (qubit,)) for qubit in qubits if bases[qubit] != "Z"), qubits)

    @classmethod
    def reading(
        cls, paulis: Sequence[Pauli], gates: Sequence[Step], marked: Sequence[Effect] = ()
    ) -> "CliffordSetting":
        """These gates, and just the measurements that the Paulis need. They must come out diagonal."""
        images = PauliTable.of(paulis).after(gates)
        if any(images.xs.values()):
            raise ValueError("a group's circuit does not rotate its Paulis into products of Z")
        qubits = sorted(qubit for qubit, having in images.zs.items() if having)
        return cls(tuple(gates), tuple(qubits), tuple(marked))

    @property
    def bits(self) -> int:
        return len(self.marked) + len(self.qubits)

    @property
    def two_qubit_gates(self) -> int:
        return sum(len(operands) == 2 for _, operands in self.gates)

    @cached_property
    def touched(self) -> frozenset[int]:
        """The qubits of the circuit and the readout."""
        return frozenset(self.qubits).union(*(operands for _, operands in self.gates))

    @cached_property
    def generators(self) -> PauliTable:
        """What Z on each measured qubit was before the gates. Its bit measures that string, unsigned."""
        zs = {qubit: 1 << number for number, qubit in enumerate(self.qubits)}
        return PauliTable(len(zs), dict.fromkeys(zs, 0), zs).before(self.gates)

    @cached_property
    def batch(self) -> Batch:
        """What each bit measures: the marked effects, and then the generators."""
        # A qubit reads 0 for Z = +1, and an effect's bit must be 1 there.
        negative = self.generators.negative
        flips = [("x", (qubit,)) for number, qubit in enumerate(self.qubits) if not negative >> number & 1]
        marker = tuple(map(_gate_of, [*self.gates, *flips]))
        measured = zip(self.qubits, self.generators.paulis(), strict=True)
        return Batch(1, (*self.marked, *(Effect(pauli.label, marker, q, pauli) for q, pauli in measured)))


def gates_as_text(gates: Sequence[Step]) -> str:
    """As a manifest holds them.

    >>> gates_from_text(gates_as_text([("cx", (0, 1)), ("h", (0,))]))
    (('cx', (0, 1)), ('h', (0,)))
    """
    return "; ".join(" ".join([name, *map(str, qubits)]) for name, qubits in gates)


def gates_from_text(text: str) -> tuple[Step, ...]:
    steps = filter(None, map(str.split, text.split(";")))
    return tuple((name, tuple(map(int, qubits))) for name, *qubits in steps)


def qubits_of(effect: Effect) -> list[int]:
    """The qubits that measuring the effect disturbs."""
    if effect.pauli:
        return [qubit for qubit, _ in effect.pauli.factors]
    return sorted({effect.flag, *support(effect.marker)})


# Thousands of settings are made of the same few gates, which this lets them share.
@lru_cache(maxsize=2**14)
def _gate_of(step: Step) -> Gate:
    name, qubits = step
    return gate("rx", *qubits, angle=math.pi / 2) if name == "sx" else gate(name, *qubits)
