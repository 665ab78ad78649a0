"""One group: the effects that share a program, and how each is read from that program's bits."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import combinations
from typing import TYPE_CHECKING

from qasmshadow.design.direct import Batch
from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import gate, support
from qasmshadow.problem.problem import Effect, Problem

if TYPE_CHECKING:
    import stim

# A gate's name in `CLIFFORDS`, and its qubits.
Step = tuple[str, tuple[int, ...]]
# Each gate's name in Stim, and its number of qubits.
CLIFFORDS = {"h": ("H", 1), "sx": ("SQRT_X", 1), "cx": ("CX", 2)}


class Group:
    """Read a bit as +1 if it is 1, and else as −1. Then 2M − 1 of an effect M is a signed product of bits."""

    def __init__(self, problem: Problem, effects: Sequence[int], clifford: Sequence[Step]) -> None:
        """`clifford` must turn the Paulis among the effects into products of Z, or that is a ValueError."""
        self.effects, self.clifford = tuple(effects), tuple(clifford)
        paulis = joint_paulis(problem, effects)
        singly = [number for number in effects if number not in paulis]
        for one, other in combinations(singly, 2):
            if problem.commutators.clashes[one] >> other & 1:
                raise ValueError(f"the effects {one} and {other} of a group do not commute")
        self._singly = tuple(problem.effects[number] for number in singly)
        self._sources, products = _generators(list(paulis.values()), clifford)
        readings = {number: (1, 1 << bit) for bit, number in enumerate(singly)}
        for number, (sign, mask) in zip(paulis, products, strict=True):
            readings[number] = sign, mask << len(singly)
        # For each effect: the sign, and the set of the bits.
        self.signs = tuple(readings[number][0] for number in effects)
        self.masks = tuple(readings[number][1] for number in effects)

    @cached_property
    def batch(self) -> Batch:
        """What each bit measures: the effects that keep their own markers, then independent Paulis."""
        # A qubit reads 0 for Z = +1, and an effect's bit must be 1 there.
        flips = [("x", (qubit,)) for qubit, source in self._sources.items() if source.sign == 1]
        marker = tuple(map(_gate_of, [*self.clifford, *flips]))
        generators = []
        for qubit, source in self._sources.items():
            pauli = Pauli(tuple(_factor(place, source[place]) for place in source.pauli_indices()))
            generators.append(Effect(pauli.label, marker, qubit, pauli))
        return Batch(1, (*self._singly, *generators))


def joint_paulis(problem: Problem, effects: Sequence[int]) -> dict[int, Pauli]:
    """The Paulis that one Clifford circuit serves. None, if another kind of effect shares their qubits."""
    paulis = {number: pauli for number in effects if (pauli := problem.effects[number].pauli)}
    taken = {q for number in effects if number not in paulis for q in qubits_of(problem.effects[number])}
    if taken and any(qubit in taken for pauli in paulis.values() for qubit, _ in pauli.factors):
        return {}
    return paulis


def qubits_of(effect: Effect) -> list[int]:
    """The qubits that measuring the effect disturbs."""
    if effect.pauli:
        return [qubit for qubit, _ in effect.pauli.factors]
    return sorted({effect.flag, *support(effect.marker)})


def _generators(
    paulis: list[Pauli], clifford: Sequence[Step]
) -> tuple[dict[int, "stim.PauliString"], list[tuple[int, int]]]:
    """What Z on each measured qubit was before the circuit, and each of `paulis` as a product of those."""
    import stim

    qubits = {qubit for pauli in paulis for qubit, _ in pauli.factors}
    for name, operands in clifford:
        if name not in CLIFFORDS or CLIFFORDS[name][1] != len(operands) or not qubits.issuperset(operands):
            raise ValueError(f"{name} on the qubits {operands} is no gate for this group")
    circuit = stim.Circuit("\n".join(map(_line_of, clifford)))
    width = max(qubits, default=0) + 1

    def string_of(factors: Sequence[tuple[int, str]]) -> "stim.PauliString":
        letters = bytearray(b"_" * width)
        for qubit, letter in factors:
            letters[qubit] = ord(letter)
        return stim.PauliString(letters.decode())

    def z_on(qubit: int) -> "stim.PauliString":
        string = stim.PauliString(width)
        string[qubit] = 3
        return string

    images = [string_of(pauli.factors).after(circuit) for pauli in paulis]
    if any(image.pauli_indices("XY") for image in images):
        raise ValueError("a group's circuit does not turn its Paulis into products of Z")
    supports = [image.pauli_indices() for image in images]
    sources = {qubit: z_on(qubit).before(circuit) for qubit in sorted(set().union(*supports))}
    bit_of = {qubit: 1 << bit for bit, qubit in enumerate(sources)}
    negative = sum(bit_of[qubit] for qubit, source in sources.items() if source.sign != 1)
    masks = (sum(map(bit_of.__getitem__, read)) for read in supports)
    return sources, [
        (int(image.sign.real) * (-1) ** (mask & negative).bit_count(), mask)
        for image, mask in zip(images, masks, strict=True)
    ]


# Thousands of groups are made of the same few gates and factors, which these let them share.
@lru_cache(maxsize=2**14)
def _line_of(step: Step) -> str:
    return " ".join([CLIFFORDS[step[0]][0], *map(str, step[1])])


@lru_cache(maxsize=2**14)
def _gate_of(step: Step) -> Gate:
    name, qubits = step
    return gate("rx", *qubits, angle=math.pi / 2) if name == "sx" else gate(name, *qubits)


@lru_cache(maxsize=2**14)
def _factor(qubit: int, letter: int) -> tuple[int, str]:
    return qubit, "IXYZ"[letter]
