"""What noise does to one copy. A fault there spoils that copy alone, so only one round counts."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qasmshadow.ir.channels import depolarized
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Circuit, Gate
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.statevector import ComplexArray, evolve
from qasmshadow.ir.walk import gate, inverse
from qasmshadow.machines.noise.disturbance import Disturbance
from qasmshadow.methods.clifford.setting import qubits_of
from qasmshadow.pauli.bit_sets import unpacked
from qasmshadow.pauli.conjugation import nearest_clifford
from qasmshadow.pauli.table import PauliTable
from qasmshadow.problem.problem import Effect, Problem
from qasmshadow.support.arrays import Floats

# Effects that are no Paulis are followed on the copy's density matrix, up to this many gates times entries.
_DENSITY_WORK = 2**21
_LEAST_ENTRIES = 2**12
# The part of a visit's disturbance that harms the copy. Fitted like the constants in disturbance.py.
_HARMFUL = 0.8


class Visit(NamedTuple):
    """A copy meets one pointer: each effect in turn is marked, coupled and unmarked, `steps` times over."""

    effects: tuple[int, ...]
    # For each effect, E cos φ of the phase kickback φ that it takes.
    coherences: tuple[float, ...] = (1.0,)
    # Of the flag, in one coupling.
    disturbance: float = 0.0
    steps: float = 1


class PauliStrings:
    """Many Paulis side by side, without signs, and the disturbance that each has met in gates."""

    def __init__(self, effects: Sequence[Effect]) -> None:
        """An effect that is no Pauli stands as Z on all its qubits."""
        paulis = [effect.pauli or Pauli(tuple((q, "Z") for q in qubits_of(effect))) for effect in effects]
        self._table = PauliTable.of(paulis)
        self.disturbance: Floats = np.zeros(len(effects))

    def on(self, *qubits: int) -> NDArray[np.bool_]:
        """Which of them act on any of these qubits."""
        table, acting = self._table, 0
        for qubit in qubits:
            acting |= table.xs.get(qubit, 0) | table.zs.get(qubit, 0)
        return np.asarray(unpacked([acting], table.size)[0], bool)

    def follow(self, circuit: Sequence[Gate], disturbance: Disturbance) -> None:
        """Rotations are rounded to Clifford gates. Without signs, a gate then acts as its inverse does."""
        for operation in circuit:
            strength = disturbance.of_gate(operation)
            if strength:
                self.disturbance += strength * self.on(*map(offset_of, operation.qubits))
            for step in nearest_clifford(operation):
                self._table.apply(step)


class NoisyCopy:
    """One copy of a problem's state, from the true chance of each effect."""

    def __init__(self, problem: Problem, chances: Floats) -> None:
        self.problem, self.chances = problem, chances
        # By identity, because hashing an effect walks through all its gates.
        self.numbers = {id(effect): number for number, effect in enumerate(problem.effects)}

    def prepared(self, disturbance: Disturbance) -> Floats:
        """For each effect, the part of its distance from 1/2 that a noisy preparation keeps."""
        strengths = [disturbance.pulse, disturbance.plain, disturbance.rotation, disturbance.copy_reset]
        return np.asarray(np.exp(-np.array(strengths) @ _exposure(self.problem)))

    def round(
        self, visits: Sequence[Visit], disturbance: Disturbance, kept: Floats
    ) -> list[tuple[Floats, Floats]]:
        """For each visit, the chances of its flags and their gains. `kept` is `prepared`."""
        effects = self.problem.effects
        gains = self._gains(visits, disturbance, kept)
        chances = [
            0.5 + (self.chances[list(v.effects)] - 0.5) * g for v, g in zip(visits, gains, strict=True)
        ]
        met = [effects[number] for visit in visits for number in visit.effects]
        if not all(effect.pauli for effect in met):
            gates = len(self.problem.preparation) + sum(2 * len(effect.marker) for effect in met)
            if gates * max(4**self.problem.qubits, _LEAST_ENTRIES) <= _DENSITY_WORK:
                chances = self._followed(visits, disturbance)
        return list(zip(chances, gains, strict=True))

    def _gains(self, visits: Sequence[Visit], disturbance: Disturbance, kept: Floats) -> list[Floats]:
        """A visit disturbs its effects' qubits evenly, and half of that comes in time to harm them."""
        problem, gains = self.problem, []
        by_qubit, after_kickback = np.zeros(problem.qubits), np.ones(len(problem.effects))
        for visit in visits:
            before, supports = (
                by_qubit.copy(),
                [qubits_of(problem.effects[number]) for number in visit.effects],
            )
            for number, qubits in zip(visit.effects, supports, strict=True):
                marker = disturbance.of_circuit(problem.effects[number].marker)
                by_qubit[qubits] += _HARMFUL * visit.steps * (2 * marker + visit.disturbance) / len(qubits)
            met = np.array([(before[qubits] + by_qubit[qubits]).sum() / 2 for qubits in supports])
            gains.append(np.exp(-met) * kept[list(visit.effects)] * after_kickback[list(visit.effects)])
            for number, coherence in zip(visit.effects, visit.coherences, strict=True):
                if visit is not visits[-1] and problem.commutators.clashes[number]:
                    after_kickback *= 1 - 2 * problem.commutators[number] * (1 - coherence)
        return gains

    def _followed(self, visits: Sequence[Visit], disturbance: Disturbance) -> list[Floats]:
        size = 1 << self.problem.qubits
        density = np.zeros((size, size), complex)
        density[0, 0] = 1
        for qubit in range(self.problem.qubits):
            density = depolarized(density, [qubit], disturbance.copy_reset)
        density, chances = _after(density, self.problem.preparation, disturbance), []
        for visit in visits:
            flags = []
            for number, coherence in zip(visit.effects, visit.coherences, strict=True):
                effect, coupling = self.problem.effects[number], visit.steps * visit.disturbance
                density = _after(density, effect.marker, disturbance)
                marked = density.diagonal().real.reshape(1 << effect.flag, 2, -1)[:, 1].sum()
                flags.append(0.5 + (marked - 0.5) * math.exp(-coupling / 2))
                dephased = _after(density, (gate("z", effect.flag),), disturbance)
                density = ((1 + coherence) * density + (1 - coherence) * dephased) / 2
                if visit is not visits[-1] or len(visit.effects) > 1:
                    density = _after(
                        depolarized(density, [effect.flag], coupling), inverse(effect.marker), disturbance
                    )
            chances.append(np.array(flags))
        return chances


@lru_cache(maxsize=2)
def _exposure(problem: Problem) -> Floats:
    """For each effect, how many gates of each kind in the preparation can harm it, and how many resets."""
    rows = []
    for unit in np.eye(3).tolist():
        strings = PauliStrings(problem.effects)
        strings.follow(problem.preparation[::-1], Disturbance(*unit))
        rows.append(strings.disturbance)
    rows.append(np.sum([strings.on(qubit) for qubit in range(problem.qubits)], axis=0))
    return np.array(rows)


def _after(density: ComplexArray, circuit: Circuit, disturbance: Disturbance) -> ComplexArray:
    for step in circuit:
        density = evolve(evolve(density, [step]).conj().T, [step])
        strength = disturbance.of_gate(step)
        if strength:
            density = depolarized(density, map(offset_of, step.qubits), strength)
    return density
