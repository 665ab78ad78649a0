"""One group: the effects that share a program, and how each is read from that program's bits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import gate, support
from qasmshadow.methods.direct import Batch
from qasmshadow.methods.groups.bit_sets import set_of
from qasmshadow.problem.problem import Effect, Problem

# A gate's name in `CLIFFORDS`, and its qubits.
Step = tuple[str, tuple[int, ...]]
# Each gate's name in Stim, and its number of qubits.
CLIFFORDS = {"h": ("H", 1), "sx": ("SQRT_X", 1), "cx": ("CX", 2)}


@dataclass(frozen=True, eq=False)
class Group:
    """Read a bit as +1 if it is 1, and else as −1. Then 2M − 1 of an effect M is a signed product of bits."""

    # The effects' numbers in the problem.
    effects: tuple[int, ...]
    # The circuit that turns the Paulis into products of Z.
    clifford: tuple[Step, ...]
    # What each bit measures.
    batch: Batch
    # For each effect: the sign, and the set of the bits.
    signs: tuple[int, ...]
    masks: tuple[int, ...]

    @classmethod
    def of(cls, problem: Problem, effects: Sequence[int], clifford: Sequence[Step]) -> "Group":
        """Raises a ValueError unless these effects can be measured together in this way."""
        paulis = joint_paulis(problem, effects)
        singly = [number for number in effects if number not in paulis]
        for one, other in combinations(singly, 2):
            if problem.commutators.clashes[one] >> other & 1:
                raise ValueError(f"the effects {one} and {other} of a group do not commute")
        generators, products = _generators(list(paulis.values()), clifford)
        readings = {number: (1, 1 << bit) for bit, number in enumerate(singly)}
        for number, (sign, mask) in zip(paulis, products, strict=True):
            readings[number] = sign, mask << len(singly)
        signs, masks = zip(*(readings[number] for number in effects), strict=True)
        batch = Batch(1, (*(problem.effects[number] for number in singly), *generators))
        return cls(tuple(effects), tuple(clifford), batch, signs, masks)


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


def _generators(paulis: list[Pauli], clifford: Sequence[Step]) -> tuple[list[Effect], list[tuple[int, int]]]:
    """The Pauli that each measured qubit reads after the circuit, and each of `paulis` as their product."""
    import stim

    qubits = {qubit for pauli in paulis for qubit, _ in pauli.factors}
    for name, operands in clifford:
        if name not in CLIFFORDS or not CLIFFORDS[name][1] == len(operands) == len(qubits & set(operands)):
            raise ValueError(f"{name} on the qubits {operands} is no gate for this group")
    circuit = stim.Circuit("\n".join(f"{CLIFFORDS[n][0]} {' '.join(map(str, on))}" for n, on in clifford))
    width = max(qubits, default=0) + 1

    def string_of(factors: Sequence[tuple[int, str]]) -> "stim.PauliString":
        letters = ["_"] * width
        for qubit, letter in factors:
            letters[qubit] = letter
        return stim.PauliString("".join(letters))

    images = [string_of(pauli.factors).after(circuit) for pauli in paulis]
    if any(image.pauli_indices("XY") for image in images):
        raise ValueError("a group's circuit does not turn its Paulis into products of Z")
    supports = [image.pauli_indices() for image in images]
    bit_of = {qubit: bit for bit, qubit in enumerate(sorted(set().union(*supports)))}
    sources = {qubit: string_of([(qubit, "Z")]).before(circuit) for qubit in bit_of}
    signs = {qubit: int(source.sign.real) for qubit, source in sources.items()}
    # A qubit reads 0 for Z = +1, and an effect's bit must be 1 there.
    marker = (*map(_gate_of, clifford), *(_gate_of(("x", (qubit,))) for qubit in signs if signs[qubit] == 1))
    generators = []
    for qubit, source in sources.items():
        pauli = Pauli(tuple(_factor(place, source[place]) for place in source.pauli_indices()))
        generators.append(Effect(pauli.label, marker, qubit, pauli))
    products = [
        (
            int(image.sign.real) * math.prod(signs[qubit] for qubit in read),
            set_of(map(bit_of.__getitem__, read)),
        )
        for image, read in zip(images, supports, strict=True)
    ]
    return generators, products


# Thousands of groups are made of the same few gates and factors, which these two let them share.
@lru_cache(maxsize=2**14)
def _gate_of(step: Step) -> Gate:
    name, qubits = step
    return gate("rx", *qubits, angle=math.pi / 2) if name == "sx" else gate(name, *qubits)


@lru_cache(maxsize=2**14)
def _factor(qubit: int, letter: int) -> tuple[int, str]:
    return qubit, "IXYZ"[letter]
