"""States with known answers that the spec's own preparation can make, by other angles alone.

Its rotations are rounded to quarter turns, which leaves a Clifford circuit C. Before it, each qubit is
turned to an eigenstate of X, Y or Z. A Pauli P is then known at any width: it is C†PC in that product state.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qasmshadow.design.signals import Signal
from qasmshadow.ir.angles import OpenAngle
from qasmshadow.ir.nodes import Circuit, Gate
from qasmshadow.ir.statevector import state_of
from qasmshadow.ir.walk import gate, support
from qasmshadow.pauli.conjugation import nearest_clifford
from qasmshadow.pauli.gf2 import Equations
from qasmshadow.pauli.table import PauliTable
from qasmshadow.problem.one_copy import probability
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError

QUARTER = math.pi / 2
# A start has one of these letters for each qubit of a copy: its Pauli, its sign, and its turns about Y and Z.
LETTERS = {
    "0": ("Z", 1, 0, 0),
    "1": ("Z", -1, 2, 0),
    "+": ("X", 1, 1, 0),
    "-": ("X", -1, 1, 2),
    "r": ("Y", 1, 1, 1),
    "l": ("Y", -1, 1, -1),
}
_LETTER_OF = {(axis, sign): letter for letter, (axis, sign, _, _) in LETTERS.items()}
_ROTATIONS = ("rx", "ry", "rz", "rzz")
_MOST_SIMULATED_QUBITS = 14
_SWEEPS = 3

# A sign, and (qubit, letter) pairs.
_Signed = tuple[int, tuple[tuple[int, str], ...]]


@dataclass(frozen=True, eq=False)
class KnownStates:
    problem: Problem

    def preparation(self, start: str | None, turned: Sequence[int]) -> Circuit:
        """For a start, or for the spec's own state. All have the same gates, whose angles are pinned."""
        layer = []
        for qubit in turned:
            _, _, about_y, about_z = LETTERS[start[qubit] if start else "0"]
            layer += [_pinned("ry", qubit, about_y * QUARTER), _pinned("rz", qubit, about_z * QUARTER)]
        return (*layer, *(self._rounded if start else self._skeleton))

    def values(self, signals: Sequence[Signal], start: str) -> list[float]:
        """Each signal's true value after this start."""
        effects = self.problem.effects
        simulated = any(effects[number].pauli is None for one in signals for number, _ in one.terms)
        state = (
            state_of(self.preparation(start, range(len(start))), len(start))
            if simulated
            else np.empty(0, complex)
        )

        def chance(number: int) -> float:
            if effects[number].pauli is None:
                return probability(effects[number], state)
            sign, factors = self._pulled_back[number]
            for qubit, letter in factors:
                axis, own_sign, _, _ = LETTERS[start[qubit]]
                if axis != letter:
                    return 0.5
                sign *= own_sign
            return (1 + sign) / 2

        return [sum(weight * chance(number) for number, weight in one.terms) for one in signals]

    def starts_for(self, signals: Sequence[Signal]) -> list[str]:
        """Few starts, among which every signal has a high value and a low one."""
        effects = self.problem.effects
        paulis = [one for one in signals if len(one.terms) == 1 and effects[one.terms[0][0]].pauli]
        starts = list(self._covering([self._pulled_back[one.terms[0][0]] for one in paulis]))
        for signal in (one for one in signals if one not in paulis):
            if self.problem.qubits > _MOST_SIMULATED_QUBITS and not effects[signal.terms[0][0]].pauli:
                raise InputError(
                    f"mitigation: {effects[signal.terms[0][0]].name!r} is no Pauli, so calibrating it takes "
                    f"a simulated copy of at most {_MOST_SIMULATED_QUBITS} qubits, and one has "
                    f"{self.problem.qubits}. Measure it in a spec of its own, without calibration."
                )
            starts += [self._extreme(signal, side, starts) for side in (1, -1)]
        return list(dict.fromkeys(starts))

    def _covering(self, paulis: Sequence[_Signed]) -> Iterator[str]:
        """Each start takes whichever wanted signs agree with its axes, and solve together over GF(2)."""
        wanted = [(factors, sign * side < 0) for sign, factors in paulis for side in (1, -1)]
        while wanted:
            axes: dict[int, str] = {}
            equations, left = Equations(), []
            for factors, odd in wanted:
                agrees = all(axes.get(qubit, axis) == axis for qubit, axis in factors)
                if agrees and equations.add(sum(1 << qubit for qubit, _ in factors), odd):
                    axes.update(factors)
                else:
                    left.append((factors, odd))
            minus = equations.solution()
            yield "".join(
                _LETTER_OF[axes.get(q, "Z"), 1 - 2 * (minus >> q & 1)] for q in range(self.problem.qubits)
            )
            wanted = left

    def _extreme(self, signal: Signal, side: int, others: Sequence[str]) -> str:
        """The best of some first guesses, improved a qubit at a time. A start already in use wins ties."""
        heaviest, unit = max(signal.terms, key=lambda term: abs(term[1]))

        def height(start: str) -> float:
            return round(side * self.values([signal], start)[0] / abs(unit), 9)

        own = self._covering([self._pulled_back[heaviest]]) if heaviest in self._pulled_back else ()
        best = max([*others, "0" * self.problem.qubits, *own], key=height)
        movable = sorted({*support(self.problem.preparation), *range(self.problem.state_qubits)})
        for _ in range(_SWEEPS):
            before = best
            for qubit in movable:
                best = max(
                    [best, *(best[:qubit] + letter + best[qubit + 1 :] for letter in LETTERS)], key=height
                )
            if best == before:
                break
        return best

    @cached_property
    def _skeleton(self) -> Circuit:
        return tuple(part for step in self.problem.preparation for part in _with_pinned_angles(step))

    @cached_property
    def _rounded(self) -> Circuit:
        return tuple(_rounded(step) if step.pinned else step for step in self._skeleton)

    @cached_property
    def _pulled_back(self) -> dict[int, _Signed]:
        effects = self.problem.effects
        steps = [step for operation in self._rounded for step in nearest_clifford(operation)]
        table = PauliTable.of([effect.pauli for effect in effects]).before(steps)
        return {
            number: (-1 if table.negative >> number & 1 else 1, pauli.factors)
            for number, pauli in enumerate(table.paulis())
            if effects[number].pauli
        }


def _pinned(name: str, qubit: int, angle: float) -> Gate:
    return Gate(name, (qubit,), angle, pinned=True)


def _quarters(step: Gate) -> int:
    return round((step.angle or 0.0) / QUARTER)


def _rounded(step: Gate) -> Gate:
    angle = _quarters(step) * QUARTER
    # It must be compiled as the open angle is, to get the same pulses.
    return replace(step, angle=OpenAngle(angle) if isinstance(step.angle, OpenAngle) else angle)


def _with_pinned_angles(step: Gate) -> list[Gate]:
    """The same gate as Clifford gates and pinned rotations of one qubit."""
    if step.pinned:
        return [step]
    if step.name in ("t", "tdg"):
        return [Gate("rz", step.qubits, QUARTER / 2 if step.name == "t" else -QUARTER / 2, pinned=True)]
    if step.angle is None or (
        step.name in _ROTATIONS and abs(step.angle - _quarters(step) * QUARTER) < 1e-14
    ):
        return [step]
    if len(step.qubits) == 1:
        return [replace(step, pinned=True)]
    if step.name == "rzz":
        return [
            gate("cx", *step.qubits),
            Gate("rz", step.qubits[1:], step.angle, pinned=True),
            gate("cx", *step.qubits),
        ]
    turned = step.qubits if step.name == "cp" else step.qubits[1:]
    parts = [
        *(gate("rz", qubit, angle=step.angle / 2) for qubit in turned),
        gate("rzz", *step.qubits, angle=-step.angle / 2),
    ]
    return [piece for part in parts for piece in _with_pinned_angles(part)]
