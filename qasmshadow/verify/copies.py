"""Whether two parts of a copy do the same to the pointers.

For values a of the pointers' qubits a part ends in a state φ(a), and all that the pointers keep of it is
⟨φ(a′)|φ(a)⟩. That does not depend on which qubits hold the part, or in which basis. So each part is written
in a basis that its own terms generate from |0…0⟩, and two parts are equal if their terms then are. Where
they are not, as when a compiler has fused gates, a narrow part is simulated.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.verify.dense import Masks, masks_times, phases_at
from qasmshadow.verify.paulis import QUARTER, negated, product_of_letters, sign_of, support, turned
from qasmshadow.verify.terms import Label, Term, merged, needed

# Of an angle's own size.
TOLERANCE = 1e-10
_SAMPLES = 6
_MAX_AMPLITUDE_UPDATES = 2**30
_MAX_SIMULATED_QUBITS = 20
_MAX_SORTED_TERMS = 6000


class Row(NamedTuple):
    """A term on numbered qubits, signed so that its first weight is positive."""

    pauli: Masks
    constant: float
    weights: tuple[tuple[Label, float], ...]


@dataclass(frozen=True, eq=False)
class Part:
    """Terms in a normal form: no weight of a Z above a quarter turn, and no constant above an eighth."""

    rows: tuple[Row, ...]
    slacks: tuple[float, ...]
    lines: tuple[int, ...]
    angle_lines: tuple[Mapping[Label | None, int], ...]
    # The pointers' qubits that gain a half turn by that form.
    flipped: frozenset[Label]

    @classmethod
    def of(cls, terms: list[Term], is_qubit: Mapping[int, bool], noise: float) -> "Part":
        """`is_qubit` tells the fields whose labels are only ever ±1."""
        flipped: Counter[Label] = Counter()
        moved = False
        for number, term in enumerate(terms):
            _orient(term, is_qubit)
            for label, weight in term.weights.items():
                if is_qubit[label[0]] and (halves := math.ceil(weight / math.pi - 0.5 - 1e-9)):
                    term.weights[label] -= halves * math.pi
                    term.constant += halves * math.pi
                    flipped[label] += halves
            if quarters := math.ceil(term.constant / QUARTER - 0.5 - 1e-9):
                term.constant -= quarters * QUARTER
                term.slack += abs(quarters) * 1e-15
                moved = True
                for later in terms[number + 1 :]:
                    later.pauli = turned(later.pauli, term.pauli, quarters)
            term.weights = {
                label: one for label, one in term.weights.items() if abs(one) > term.slack + noise
            }
        if moved:
            for term in terms:
                term.scaled(sign_of(term.pauli))
                term.pauli = product_of_letters(*term.pauli[:2])
            terms = merged(terms, noise)
        terms = needed(terms)
        bits: dict[int, int] = {}
        rows = []
        for term in terms:
            _orient(term, is_qubit)
            for qubit in sorted(support(term.pauli).difference(bits)):
                bits[qubit] = 1 << len(bits)
            x, z = (sum(map(bits.__getitem__, qubits)) for qubits in term.pauli[:2])
            rows.append(Row((x, z, term.pauli[2]), term.constant, tuple(sorted(term.weights.items()))))
        return cls(
            tuple(rows),
            tuple(term.slack + noise for term in terms),
            tuple(term.line for term in terms),
            tuple(term.lines for term in terms),
            frozenset(label for label, halves in flipped.items() if halves % 2),
        )

    @cached_property
    def fields(self) -> frozenset[int]:
        """Those that it is coupled to."""
        return frozenset(label[0] for row in self.rows for label, _ in row.weights)

    @cached_property
    def as_written(self) -> list[tuple[int, Masks]]:
        """Each row's number, and its Pauli in the part's own basis."""
        return _in_own_basis(self.rows, range(len(self.rows)))

    @cached_property
    def as_sorted(self) -> list[tuple[int, Masks]]:
        """The same in an order that does not depend on how commuting terms were written."""
        return _in_own_basis(self.rows, _sorted_order(self.rows))

    @property
    def qubits(self) -> int:
        """How many it takes in its own basis."""
        return max((pauli[0].bit_length() for _, pauli in self.as_written), default=0)

    @property
    def can_simulate(self) -> bool:
        """Within a few seconds."""
        return (
            self.qubits <= _MAX_SIMULATED_QUBITS
            and len(self.rows) * _SAMPLES << self.qubits <= _MAX_AMPLITUDE_UPDATES
        )

    def has_terms_of(self, other: "Part") -> bool:
        """Whether they are the same terms, but for the basis and the order of those that commute."""
        if len(self.rows) != len(other.rows):
            return False
        if first_difference(self, self.as_written, other, other.as_written) is None:
            return True
        return (
            len(self.rows) <= _MAX_SORTED_TERMS
            and first_difference(self, self.as_sorted, other, other.as_sorted) is None
        )

    def acts_as(self, wanted: "Part") -> bool:
        """Whether the overlaps agree at random values of the labels. They are analytic in them.

        Each label is scaled until it turns the copy by about a radian, so that the weakest counts in full.
        """
        totals: Counter[Label] = Counter()
        for row in wanted.rows:
            totals.update({label: abs(weight) for label, weight in row.weights})
        if {label for row in self.rows for label, _ in row.weights} != totals.keys():
            return False
        rng = np.random.default_rng(0)
        values = {label: rng.uniform(-1.5, 1.5, _SAMPLES) / totals[label] for label in sorted(totals)}
        blur = sum(
            slack * (1 + sum(1 / totals[label] for label, _ in row.weights))
            for part in (self, wanted)
            for row, slack in zip(part.rows, part.slacks, strict=True)
        )
        error = np.abs(self._overlaps(values) - wanted._overlaps(values)).max()
        return bool(error <= TOLERANCE / 10 + min(blur, 1e-5))

    def _overlaps(self, values: Mapping[Label, np.ndarray]) -> ComplexArray:
        states = np.ones((_SAMPLES, 1), complex)
        for number, pauli in self.as_written:
            if pauli[0] >= states.shape[1]:
                states = np.hstack([states, np.zeros_like(states)])
            row, basis = self.rows[number], np.arange(states.shape[1])
            angles = sum(
                (weight * values[label] for label, weight in row.weights), np.full(_SAMPLES, row.constant)
            )
            moved = (states * phases_at(pauli, basis))[:, basis ^ pauli[0]]
            states = np.cos(angles / 2)[:, None] * states - 1j * np.sin(angles / 2)[:, None] * moved
        return np.asarray(states.conj() @ states.T)


def first_difference(
    part: Part, rows: Sequence[tuple[int, Masks]], other: Part, other_rows: Sequence[tuple[int, Masks]]
) -> tuple[int, int] | None:
    """The numbers of the first two rows that differ, as far as both parts go."""
    for (number, pauli), (other_number, other_pauli) in zip(rows, other_rows, strict=False):
        slack = part.slacks[number] + other.slacks[other_number]
        if pauli != other_pauli or unequal_angle(part.rows[number], other.rows[other_number], slack):
            return number, other_number
    return None


def unequal_angle(row: Row, other: Row, slack: float) -> tuple[Label | None, float, float] | None:
    """The first weight in which they differ, or else the constant, with both values."""
    weights, other_weights = dict(row.weights), dict(other.weights)
    pairs: list[tuple[Label | None, float, float]] = [
        (label, weights.get(label, 0.0), other_weights.get(label, 0.0))
        for label in sorted(weights | other_weights)
    ]
    for label, one, two in [*pairs, (None, row.constant, other.constant)]:
        if abs(one - two) > TOLERANCE * abs(two) + slack:
            return label, one, two
    return None


def _orient(term: Term, is_qubit: Mapping[int, bool]) -> None:
    """Choose between P and −P by the first angle whose sign tells them apart."""
    angles = [
        math.sin(2 * weight) if is_qubit[label[0]] else weight
        for label, weight in sorted(term.weights.items())
    ]
    largest = max(map(abs, term.weights.values()), default=0.0)
    telling = next((angle for angle in angles if abs(angle) > 1e-9 * largest), term.constant)
    if telling < 0:
        term.scaled(-1)
        term.pauli = negated(term.pauli)


def _in_own_basis(rows: Sequence[Row], order: Sequence[int]) -> list[tuple[int, Masks]]:
    """A Pauli that leads out of the space reached so far becomes X on a new qubit, with Z for each earlier
    such Pauli that it anticommutes with. That fixes how every other one acts on the space."""
    basis: list[Masks] = []
    # By highest flipped qubit: products of the basis, each with its image.
    echelon: dict[int, tuple[Masks, Masks]] = {}
    result = []

    def clashes(pauli: Masks) -> int:
        x, z, _ = pauli
        return sum(
            (((x & one[1]) ^ (z & one[0])).bit_count() & 1) << place for place, one in enumerate(basis)
        )

    for number in order:
        pauli = rest = rows[number].pauli
        taken: Masks = (0, 0, 0)
        while rest[0].bit_length() in echelon:
            factor, factor_image = echelon[rest[0].bit_length()]
            rest, taken = masks_times(rest, factor), masks_times(taken, factor_image)
        if rest[0]:
            image = (1 << len(basis), clashes(pauli), 0)
            echelon[rest[0].bit_length()] = rest, masks_times(image, taken)
            basis.append(pauli)
        else:
            inverse = taken[0], taken[1], 2 * (taken[0] & taken[1]).bit_count() - taken[2]
            image = masks_times((0, clashes(rest), rest[2]), inverse)
        result.append((number, image))
    return result


def _sorted_order(rows: Sequence[Row]) -> list[int]:
    """By depth, then by what follows each term and cannot pass it, then by what precedes it so."""
    width = max((row.pauli[0] | row.pauli[1]).bit_length() for row in rows) // 8 + 1
    x, z = (
        np.unpackbits(
            np.frombuffer(b"".join(row.pauli[half].to_bytes(width) for row in rows), np.uint8).reshape(
                -1, width
            ),
            axis=1,
        ).astype(np.float32)
        for half in (0, 1)
    )
    crossings = (x @ z.T).astype(np.int32)
    clash = ((crossings + crossings.T) & 1).astype(bool)
    colours, depths = np.zeros(len(rows), np.int64), np.zeros(len(rows), np.int64)
    for number in reversed(range(len(rows))):
        row = rows[number]
        angles = [(label, float(f"{weight:.4e}")) for label, weight in row.weights] or float(
            f"{row.constant:.4e}"
        )
        later = int(colours[number:][clash[number, number:]].sum())
        colours[number] = hash((tuple(angles) if isinstance(angles, list) else angles, later)) >> 20
    for number in range(len(rows)):
        depths[number] = depths[:number][clash[number, :number]].max(initial=0) + 1
    order: list[int] = []
    for depth in range(1, depths.max() + 1):
        layer = np.flatnonzero(depths == depth).tolist()
        order += sorted(layer, key=lambda number: (colours[number], clash[number, order].tobytes()))
    return order
