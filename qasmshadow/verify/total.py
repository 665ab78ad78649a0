"""The `log-memory` layout, whose pointers meet the copies only through a register that counts them.

While that register is in use the copies act through commuting Paulis, each ±1. For given values its qubits
stay unentangled, so it can be followed at any size. This is done for the ends of the range, for each power
of two and for random values. If the pointer's turn is linear in them, and the register comes back the same
for all, its terms are replaced by plain couplings.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence, Set

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.support.arrays import Floats
from qasmshadow.verify.paulis import (
    IDENTITY,
    NOWHERE,
    Clashes,
    Pauli,
    Qubits,
    letters,
    negated,
    parted,
    support,
    times,
)
from qasmshadow.verify.terms import Label, Term
from qasmshadow.verify.trace import Trace
from qasmshadow.verify.verdicts import Differs, DiffersInCouplings, NotProved, Unrecognised

_SAMPLES = 128
_MATRICES = {1: np.array([[0, 1], [1, 0]]), 2: np.diag([1, -1]), 3: np.array([[0, -1j], [1j, 0]])}


def total_qubits(trace: Trace, pointers: Set[int]) -> Qubits:
    """The register's virtual qubits, wherever a router has put them: each is coupled to a pointer alone.

    The lowest bit may be missing. It is the copies' parity, which Clifford gates can compute.
    """
    virtuals = trace.virtuals
    excited: set[int] = set()
    total: set[int] = set()
    for rotation in trace.rotations:
        excited.update(rotation.pauli[0])
        qubits = support(rotation.pauli) & excited
        others = qubits.difference(pointers)
        if len(others) == 1 and len(qubits) > 1:
            total.update(others)
    return frozenset(total.difference(virtuals.families, virtuals.unknown))


def without_total(terms: Sequence[Term], total: Qubits, copies_of: Callable[[Qubits], int]) -> Iterator[Term]:
    """`total` are the register's virtual qubits. `copies_of` says how many copies some others stand for."""
    use = _Use(
        dict.fromkeys(total, np.tile(np.array([1, 0], complex), (_SAMPLES, 1))), copies_of, 1e-10, Clashes()
    )
    queue = deque(terms)
    parities = {support(term.pauli) - total for term in terms if term.weights}
    # A router mixes the undoing of one effect with the adding up of the next, whose terms then wait here.
    waiting: list[Term] = []
    blocked = Clashes()
    while queue or waiting:
        retry = False
        if (not queue or use.meets_another(queue[0])) and use.turns and use.is_undone():
            yield from use.couplings(undone=True)
            use, retry = use.following(), True
        elif not queue:
            raise Unrecognised("this acts on a copy while the total still depends on it.", waiting[0].line)
        else:
            term = queue.popleft()
            apart = total.isdisjoint(support(term.pauli)) and not term.weights
            fits = not use.clashes.any(term.pauli) if apart else use.can_take(term, total, parities)
            if not fits or blocked.any(term.pauli):
                waiting.append(term)
                blocked.add(term.pauli)
                continue
            use.flips.add((term.pauli[0] - total, NOWHERE, 0))
            if apart:
                yield term
            else:
                counted = use.counted
                use.apply(term, total)
                retry = use.counted > counted
        if retry and waiting:
            queue.extendleft(reversed(waiting))
            waiting, blocked = [], Clashes()
    # After the last effect nothing can tell whether the total is undone.
    yield from use.couplings(undone=False)


class _Use:
    """One adding up, reading and undoing. Arrays have one entry for each sample of the copies' values."""

    def __init__(
        self,
        states: dict[int, ComplexArray],
        copies_of: Callable[[Qubits], int],
        tolerance: float,
        flips: Clashes,
    ) -> None:
        self.turns: dict[Label, Floats] = {}
        self.clashes = Clashes()
        # The X parts of all terms so far. A product of Z that commutes with them is still 1.
        self.flips = flips
        self._states, self._copies_of = states, copies_of
        # Each copy's Pauli with how many it stands for, and how many of those are −1.
        self._copies: list[tuple[Pauli, int, np.ndarray]] = []
        self._copy_on: dict[int, int] = {}
        self.counted = self._line = 0
        self._slack = 0.0
        # It grows with the rounding of angles that many copies have added to.
        self._tolerance = tolerance
        self._rng = np.random.default_rng(0)
        self._densities = self._rng.random(_SAMPLES)

    def meets_another(self, term: Term) -> bool:
        """Whether the term couples the total to another pointer than the terms so far."""
        return bool(self.turns and term.weights) and min(term.weights)[0] != min(self.turns)[0]

    def can_take(self, term: Term, total: Qubits, parities: Set[Qubits]) -> bool:
        """Whether it acts on the copies through counted Paulis, or adds a copy before any reading."""
        rest = parted(term.pauli, total)[1]
        numbers = {self._copy_on[qubit] for qubit in support(rest) if qubit in self._copy_on}
        if self._is_new(rest):
            return not self.turns and support(rest) not in parities
        for number in numbers:
            rest = times(rest, self._copies[number][0])
        return not rest[0] and not self.flips.any(rest)

    def apply(self, term: Term, total: Qubits) -> None:
        inner, outer = parted(term.pauli, total)
        factor, moving = self._value_of(outer, term), []
        for qubit, letter in letters(inner):
            state = self._states[qubit]
            image = state @ _MATRICES[letter].T
            value = np.sign((state.conj() * image).sum(axis=1).real)
            if np.abs(image - value[:, None] * state).max() > self._tolerance:
                moving.append((qubit, image))
            else:
                factor = factor * value
        if len(moving) > 1 or (moving and term.weights):
            raise Differs("here the total does not hold the number of marked copies.", term.line)
        for label, weight in term.weights.items():
            self.turns[label] = self.turns.get(label, 0.0) + weight * factor
            self._line, self._slack = term.line, max(self._slack, term.slack)
        if term.constant:
            qubit, image = moving[0] if moving else (min(total), self._states[min(total)])
            halves = (term.constant * factor / 2)[:, None]
            self._tolerance += 4e-15 * float(np.abs(halves).max())
            self._states[qubit] = np.cos(halves) * self._states[qubit] - 1j * np.sin(halves) * image

    def _is_new(self, pauli: Pauli) -> bool:
        return bool(support(pauli)) and self._copy_on.keys().isdisjoint(support(pauli))

    def _value_of(self, pauli: Pauli, term: Term) -> Floats:
        """Summed over the copies that it stands for."""
        if self._is_new(pauli):
            self._add_copy(pauli if term.constant >= 0 else negated(pauli))
        numbers = {self._copy_on[qubit] for qubit in support(pauli) if qubit in self._copy_on}
        value = np.ones(_SAMPLES)
        for own, copies, marked in map(self._copies.__getitem__, numbers):
            pauli, value = times(pauli, own), value * (copies - 2 * marked)
            if copies > 1 and (len(numbers) > 1 or term.weights):
                raise NotProved("this joins the copies of a loop with other qubits.", term.line)
        return -value if pauli[2] else value

    def _add_copy(self, pauli: Pauli) -> None:
        copies = self._copies_of(support(pauli))
        marked = self._rng.binomial(copies, self._densities)
        # The first samples have 0, 1, 2, 4, … marked copies, and so in the end all.
        counts = [0, *(1 << power for power in range(63))]
        marked[: len(counts)] = [min(max(count - self.counted, 0), copies) for count in counts]
        self._copy_on |= dict.fromkeys(support(pauli), len(self._copies))
        self._copies.append((pauli, copies, marked))
        self.counted += copies
        self.clashes.add(pauli)

    def is_undone(self) -> bool:
        """Whether the register is the same for all samples, but for a phase."""
        return all(
            np.abs(state[:, 0] * state[0, 1] - state[:, 1] * state[0, 0]).max() <= self._tolerance
            for state in self._states.values()
        )

    def following(self) -> "_Use":
        states = {qubit: np.tile(state[0], (_SAMPLES, 1)) for qubit, state in self._states.items()}
        return _Use(states, self._copies_of, self._tolerance, self.flips)

    def couplings(self, undone: bool) -> Iterator[Term]:
        if self._tolerance > 1e-2:
            raise NotProved("over so many copies, rounding alone could spoil the total.", self._line)
        marked = sum((each for *_, each in self._copies), np.zeros(_SAMPLES, np.int64))
        quarters = 0
        if undone:
            phases = math.prod(state @ state[0].conj() for state in self._states.values()) * np.ones(_SAMPLES)
            quarters = round(float(np.angle(phases[1])) / (math.pi / 2))
            if np.abs(phases - 1j ** (quarters * marked % 4)).max() > 4 * self._tolerance:
                raise Differs("undoing the total leaves a phase on the copies.", self._line)
        weights, offsets = {}, {}
        for label, turn in self.turns.items():
            step = (turn[marked.argmax()] - turn[0]) / max(self.counted, 1)
            if np.abs(turn - turn[0] - step * marked).max() > 1e-10 * abs(step) + 4e-15 * np.abs(turn).max():
                raise DiffersInCouplings("the pointer does not turn in step with the total.", self._line)
            weights[label], offsets[label] = -step / 2, turn[0] + step * self.counted / 2
        slack = 16 * self._slack / max(self.counted, 1)
        for pauli, *_ in self._copies:
            yield Term(pauli, quarters * math.pi / 2, dict(weights), slack, self._line)
        yield Term(IDENTITY, 0.0, offsets, 16 * self._slack, self._line)
