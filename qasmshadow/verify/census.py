"""Counting a file's copies: each of their parts must be one of the manifest's, as many times."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from qasmshadow.verify.copies import Part, Row, first_difference, unequal_angle
from qasmshadow.verify.verdicts import Differs, DiffersInCouplings, NotProved


@dataclass
class _Kind:
    part: Part
    wanted: int = 0
    found: int = 0
    line: int | None = None


class Census:
    """First `expect` every part of the manifest, then `count` every part of the file."""

    def __init__(self, names: Sequence[str], bound_lines: Mapping[str, int]) -> None:
        self._names, self._bound_lines = names, bound_lines
        self._kinds: defaultdict[frozenset[int], list[_Kind]] = defaultdict(list)
        self._known: dict[tuple[Row, ...], _Kind] = {}

    def expect(self, part: Part, copies: int) -> None:
        """Of the manifest."""
        if part.rows:
            kind = self._kind_of(part)
            if kind is None:
                self._kinds[part.fields].append(kind := _Kind(part))
            kind.wanted += copies

    def count(self, part: Part, copies: int, families: frozenset[str]) -> None:
        """Of the file, standing for this many by the loops of these families."""
        if part.rows:
            kind = self._kind_of(part)
            if kind is None:
                raise self._difference(part)
            kind.found += copies
            if families or not kind.line:
                kind.line = min((self._bound_lines[family] for family in families), default=part.lines[-1])

    def require_all(self) -> None:
        """That the numbers agree."""
        for fields, kinds in self._kinds.items():
            for kind in kinds:
                if kind.found != kind.wanted:
                    raise Differs(
                        f"{kind.found:,} copies reach {self._names[min(fields)]}, where the manifest has "
                        f"{kind.wanted:,}.",
                        kind.line,
                    )

    def _kind_of(self, part: Part) -> _Kind | None:
        if part.rows not in self._known:
            kinds = self._kinds.get(part.fields, [])
            kind = next((kind for kind in kinds if part.has_terms_of(kind.part)), None)
            if kind is None and part.can_simulate:
                kind = next((one for one in kinds if one.part.can_simulate and part.acts_as(one.part)), None)
            if kind is None:
                return None
            self._known[part.rows] = kind
        return self._known[part.rows]

    def _difference(self, part: Part) -> Differs | NotProved:
        """Against the manifest's part that is most like it."""
        kinds = [
            kind.part for kinds in self._kinds.values() for kind in kinds if kind.part.fields & part.fields
        ]
        if not kinds:
            return DiffersInCouplings(
                f"this copy is not in the state in which the manifest has it meet {self._names[min(part.fields)]}.",
                part.lines[0],
            )
        wanted = min(
            kinds, key=lambda one: (len(one.fields ^ part.fields), abs(len(one.rows) - len(part.rows)))
        )
        last = min(len(part.rows), len(wanted.rows)) - 1
        number, other = first_difference(part, part.as_written, wanted, wanted.as_written) or (last, last)
        row, due = part.rows[number], wanted.rows[other]
        what = "what a copy undergoes from here on is not the manifest's preparation and couplings"
        match unequal_angle(row, due, part.slacks[number] + wanted.slacks[other]):
            case (field, qubit), found, right if (
                row.weights and row.weights[0][0][0] == field and due.weights
            ):
                what = (
                    f"a copy is coupled to qubit {qubit} of {self._names[field]} by an angle of {2 * found:.12g}, "
                    f"where the manifest has {2 * right:.12g}"
                )
            case None, found, right:
                what = f"a copy is turned by an angle of {found:.12g}, where the manifest has {right:.12g}"
            case None if due.weights:
                what = f"{self._names[due.weights[0][0][0]]} meets another Pauli, or another state, than the manifest's"
        if part.can_simulate and wanted.can_simulate:
            return DiffersInCouplings(f"{what}.", part.lines[number])
        return NotProved(
            f"{what}, and a copy of {part.qubits:,} qubits is too wide to simulate.", part.lines[number]
        )
