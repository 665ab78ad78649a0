"""What happens to the copies, with the pointers' qubits taken as numbers.

Between its start and its readout a pointer acts only through its qubits' Z, each ±1. So a copy is turned
about a Pauli by a constant plus a weight for each such Z: a *term*. A measured copy is described alike, by a
term of weight 1 for each bit, since the same turns give the outcomes' characteristic function.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from qasmshadow.verify.paulis import (
    NOWHERE,
    Clashes,
    Groups,
    Pauli,
    Qubits,
    product_of_letters,
    sign_of,
    support,
)

# A field of the output, and one of its qubits.
Label = tuple[int, int]


@dataclass(slots=True, eq=False)
class Term:
    """exp(−i·P·(constant + Σ weight·Z)/2)."""

    pauli: Pauli
    constant: float = 0.0
    weights: dict[Label, float] = field(default_factory=dict)
    # How far rounding in the text can have moved its angles.
    slack: float = 0.0
    line: int = 0
    # Of a term that was merged: where each weight was written, and under None the constant.
    lines: dict[Label | None, int] = field(default_factory=dict)

    def scaled(self, sign: int) -> None:
        """Multiply its angles by ±1."""
        if sign < 0:
            self.constant = -self.constant
            self.weights = {label: -weight for label, weight in self.weights.items()}


@dataclass(frozen=True)
class Parts:
    """Terms, sorted by the qubits that they connect. A copy is one part, or several that never interact."""

    parts: list[list[Term]]
    # Terms whose Pauli is certain to be 1, so that they only give the pointers a phase, with its qubits.
    certain: list[tuple[Term, Qubits]]


def parts_of(terms: Iterable[Term], noise: float) -> Parts:
    """Of terms on qubits that start in |0⟩. The terms are changed."""
    excited: set[int] = set()
    moving, certain = [], []
    flips, seen = Clashes(), set()
    for term in terms:
        x, z, _ = term.pauli
        term.scaled(sign_of(term.pauli))
        excited.update(x)
        term.pauli = product_of_letters(x, z & excited)
        if x and x not in seen:
            seen.add(x)
            flips.add((x, NOWHERE, 0))
        if x or flips.any(term.pauli):
            moving.append(term)
        elif term.weights:
            certain.append((term, z))
    moving = needed(merged(moving, noise))
    groups, parts = Groups(), defaultdict(list)
    for qubits in {support(term.pauli) for term in moving}:
        groups.join(qubits)
    for term in moving:
        parts[groups.of(min(term.pauli[0] or term.pauli[1]))].append(term)
    return Parts(list(parts.values()), certain)


def _lines_of(term: Term) -> dict[Label | None, int]:
    labels: list[Label | None] = [*term.weights]
    return term.lines or dict.fromkeys(labels or [None], term.line)


def merged(terms: Iterable[Term], noise: float) -> list[Term]:
    """With terms of one Pauli added up wherever all between them commute with it. No Pauli has a sign."""
    kept: list[Term | None] = []
    clashes = Clashes()
    latest: dict[Pauli, int] = {}
    for term in terms:
        number = latest.get(term.pauli)
        if number is not None and (earlier := kept[number]) and not clashes.any(term.pauli, number):
            kept[number] = clashes.paulis[number] = None
            earlier.lines = _lines_of(earlier)
            earlier.lines |= _lines_of(term)
            earlier.constant += term.constant
            earlier.slack += term.slack
            for label, weight in term.weights.items():
                earlier.weights[label] = earlier.weights.get(label, 0.0) + weight
            earlier.line = earlier.line if len(earlier.weights) > len(term.weights) else term.line
            term = earlier
        if term.weights or abs(term.constant) > term.slack + noise:
            latest[term.pauli] = clashes.add(term.pauli)
            kept.append(term)
    return [term for term in kept if term]


def needed(terms: list[Term]) -> list[Term]:
    """Without the turns of the copy alone that no later coupling can tell."""
    later, seen, kept = Clashes(), set(), []
    for term in reversed(terms):
        if not later.any(term.pauli):
            term.constant = 0.0
        if term.weights or term.constant:
            kept.append(term)
            if term.pauli[:2] not in seen:
                seen.add(term.pauli[:2])
                later.add(term.pauli)
    return kept[::-1]
