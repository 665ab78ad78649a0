"""Counting a file's copies: each of their parts must be one of the manifest's, as many times."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from qasmshadow.verify.copies import Part, Row, first_difference, unequal_angle
from qasmshadow.verify.verdicts import Differs, DiffersInCouplings, Unrecognised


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

    def require_all(self, last_line: int) -> None:
        """That the numbers agree."""
        for fields, kinds in self._kinds.items():
            for kind in kinds:
                if kind.found != kind.wanted:
                    raise Differs(
                        f"{kind.found:,} copies reach {self._names[min(fields)]}, where the manifest has "
                        f"{kind.wanted:,}.",
                        kind.line or last_line,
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

    def _difference(self, part: Part) -> Differs | Unrecognised:
        """Against the manifest's part that is most like it."""
        kinds = [kind.part for own in self._kinds.values() for kind in own if kind.part.fields & part.fields]
        if not kinds:
            name = self._names[min(part.fields)]
            return DiffersInCouplings(
                f"this copy meets {name} in another state than it should.", part.lines[0]
            )
        wanted = min(
            kinds, key=lambda one: (len(one.fields ^ part.fields), abs(len(one.rows) - len(part.rows)))
        )
        number, other = _telling_difference(part, wanted)
        row, due, line = part.rows[number], wanted.rows[other], part.lines[number]
        what = "from here on, a copy is not prepared and coupled as the manifest says"
        unequal = unequal_angle(row, due, part.slacks[number] + wanted.slacks[other])
        if unequal and dict(row.weights).keys() == dict(due.weights).keys():
            label, found, right = unequal
            line, factor = part.angle_lines[number].get(label, line), 2 if label else 1
            how = f"coupled to qubit {label[1]} of {self._names[label[0]]}" if label else "turned"
            what = f"a copy is {how} by {factor * found:.12g}, where the manifest has {factor * right:.12g}"
        if part.can_simulate and wanted.can_simulate:
            return DiffersInCouplings(f"{what}.", line)
        return Unrecognised(f"{what}, and {part.qubits:,} qubits are too many to simulate.", line)


def _telling_difference(part: Part, wanted: Part) -> tuple[int, int]:
    """A row of each to show. Commuting terms may stand in any order, so unmatched angles come first."""

    def unmatched(rows: Sequence[Row], others: Sequence[Row]) -> list[int]:
        known = set(map(sizes, others))
        return [number for number, row in enumerate(rows) if sizes(row) not in known]

    def sizes(row: Row) -> str:
        return str([f"{abs(row.constant):.7e}", *((label, f"{abs(one):.7e}") for label, one in row.weights)])

    if (found := unmatched(part.rows, wanted.rows)) and (due := unmatched(wanted.rows, part.rows)):
        return found[0], due[0]
    last = min(len(part.rows), len(wanted.rows)) - 1
    return first_difference(part, part.as_written, wanted, wanted.as_written) or (last, last)
