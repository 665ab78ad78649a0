"""Whether the values that the manifest reports are the spec's observables, in any order."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

from qasmshadow.ir.pauli import Pauli
from qasmshadow.problem.problem import Observable, Problem
from qasmshadow.spec.families import Family
from qasmshadow.spec.load import Spec
from qasmshadow.support.text import excerpt
from qasmshadow.verify.against_spec.operators import Copy
from qasmshadow.verify.against_spec.pauli_frame import IDENTITY, Terms, Word, factors_of
from qasmshadow.verify.verdicts import Differs, NotProved

# Of the sum of an observable's absolute weights. A thousandth of ε applies where that is less.
_TOLERANCE = 1e-7
# The names of entries that have none say only where they stand.
_POSITIONAL_NAME = re.compile(r"(circuit|overlap|matrix|sum) \d+")


def matched_observables(claims: Problem, spec: Spec, copy: Copy) -> list[tuple[int, int]]:
    """Pairs of numbers, the spec's and the manifest's, among which every observable of both appears."""
    matcher = _Matcher(claims, spec, copy)
    pairs = [(asked, matcher.row_for(asked)) for asked in range(len(spec.observables))]
    for row in sorted(set(range(len(claims.observables))) - {row for _, row in pairs}):
        pairs.append((matcher.asked_for(row), row))
    matcher.require_same_functions()
    return pairs


class _Matcher:
    def __init__(self, claims: Problem, spec: Spec, copy: Copy) -> None:
        self._claims, self._spec, self._copy = claims, spec, copy
        self._effects = [copy.terms_of_effect(effect) for effect in claims.effects]
        self._reported = [self._terms_of(observable) for observable in claims.observables]
        self._asked = [copy.terms_of_form(form) for form in spec.observables]
        self._by_name: defaultdict[str, list[int]] = defaultdict(list)
        self._by_words: defaultdict[frozenset[Word], list[int]] = defaultdict(list)
        for row, observable in enumerate(claims.observables):
            self._by_words[_main_words(self._reported[row])].append(row)
            if not _POSITIONAL_NAME.fullmatch(observable.name):
                self._by_name[observable.name].append(row)

    def row_for(self, asked: int) -> int:
        """A name that both sides use must mean the same on both."""
        name, rows = self._spec.observables[asked].name, range(len(self._reported))
        alike = self._by_words[_main_words(self._asked[asked])]
        candidates = self._by_name[name] or dict.fromkeys(chain(rows[asked : asked + 1], alike))
        for row in chain(candidates, () if self._by_name[name] else rows):
            if self._same(asked, row):
                return row
        wanted = self._asked[asked]
        if wanted is None or any(self._reported[row] is None for row in self._by_name[name] or rows):
            raise NotProved(
                f"no reported value is shown to be {excerpt(name)}. An operator is too large to write out."
            )
        row = min(self._by_name[name] or rows, key=lambda row: _distance(wanted, self._reported[row] or {}))
        found = self._reported[row] or {}
        word = max(sorted({*wanted, *found}), key=lambda word: abs(wanted.get(word, 0) - found.get(word, 0)))
        nearest = excerpt(self._claims.observables[row].name)
        raise Differs(
            f"{excerpt(name)} is not measured. The nearest value, {nearest}, "
            f"has {found.get(word, 0):.10g} for {self._described(word)}, where the spec has "
            f"{wanted.get(word, 0):.10g}."
        )

    def asked_for(self, row: int) -> int:
        """For a value that is reported twice."""
        for asked in range(len(self._asked)):
            if self._same(asked, row):
                return asked
        name = excerpt(self._claims.observables[row].name)
        raise Differs(f"the manifest also reports {name}, which the spec does not ask for.")

    def require_same_functions(self) -> None:
        """Each non-linear value must be the same function of the same operators on both sides."""
        wanted = [family for family in self._spec.families if family.is_nonlinear]
        found = [family for family in self._claims.families if family.is_nonlinear]
        names = {family.name for family in wanted} & {family.name for family in found}

        def agree(asked: Family, claimed: Family) -> bool:
            if asked.name != claimed.name and asked.name in names:
                return False
            shapes = [(family.kind, len(family.qubits), family.size) for family in (asked, claimed)]
            return shapes[0] == shapes[1] and all(map(self._same, asked.rows, claimed.rows))

        for asked in wanted:
            if not any(agree(asked, claimed) for claimed in found):
                raise Differs(f"{excerpt(asked.name)} is not reported as the spec defines it.")
        for claimed in found:
            if not any(agree(asked, claimed) for asked in wanted):
                raise Differs(
                    f"the manifest reports {excerpt(claimed.name)}, which the spec does not ask for."
                )

    def _same(self, asked: int, row: int) -> bool:
        wanted, found = self._asked[asked], self._reported[row]
        if wanted is None or found is None:
            observable = self._claims.observables[row]
            if observable.offset != 0 or [weight for _, weight in observable.weights] != [1]:
                return False
            effect = self._claims.effects[observable.weights[0][0]]
            return self._copy.marks(effect, self._spec.observables[asked])
        size = math.fsum(abs(weight) for word, weight in wanted.items() if word != IDENTITY)
        rounding = 1e-11 * size + 16 * math.ulp(wanted.get(IDENTITY, 0))
        allowed = min(_TOLERANCE * size, min(self._spec.epsilons[asked : asked + 1], default=math.inf) / 1000)
        return _distance(wanted, found) <= allowed + rounding

    def _terms_of(self, observable: Observable) -> Terms | None:
        parts: defaultdict[Word, list[float]] = defaultdict(list, {IDENTITY: [observable.offset]})
        for effect, weight in observable.weights:
            terms = self._effects[effect]
            if terms is None:
                return None
            for word, share in terms.items():
                parts[word].append(weight * share)
        return {word: math.fsum(shares) for word, shares in parts.items()}

    def _described(self, word: Word) -> str:
        if word == IDENTITY:
            return "the constant"
        return f"the weight of {excerpt(Pauli(tuple(self._in_spec(word))).label)}"

    def _in_spec(self, word: Word) -> Iterator[tuple[int, str]]:
        qubits = {place: qubit for qubit, place in enumerate(self._copy.places)}
        return ((qubits.get(place, place), letter) for place, letter in factors_of(word))


def _distance(left: Terms, right: Terms) -> float:
    """It bounds the difference of the two expectation values in any state."""
    return math.fsum(abs(left.get(word, 0) - right.get(word, 0)) for word in {*left, *right})


def _main_words(terms: Terms | None) -> frozenset[Word]:
    """A key under which equal operators nearly always meet."""
    floor = 1e-6 * max(map(abs, (terms or {}).values()), default=0)
    return frozenset(word for word, weight in (terms or {}).items() if abs(weight) > floor)
