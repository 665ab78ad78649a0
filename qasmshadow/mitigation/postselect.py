"""`postselect`: shots that break a symmetry of the ideal state are thrown away."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Self

import numpy as np

from qasmshadow.design.signals import Signal
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.statevector import can_afford
from qasmshadow.mitigation.means import Means
from qasmshadow.mitigation.mitigation import Case, Mitigation, Situation, Variant
from qasmshadow.problem.one_copy import exact_values
from qasmshadow.problem.problem import Effect, Observable, Problem
from qasmshadow.support.arrays import Floats
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.notes import Information
from qasmshadow.support.text import excerpt

# Of the symmetry's range.
_TOLERANCE = 1e-6

_exact_values = lru_cache(maxsize=1)(exact_values)


@dataclass(frozen=True)
class Postselect(Mitigation):
    """The symmetry is one of the spec's observables. Only settings that read all its terms can select."""

    name = "postselect"
    stage = 80
    argument = "OBSERVABLE = VALUE"
    # Selecting removes most misread shots, so a measured gain would overcorrect.
    excludes = frozenset({"readout", "calibrate"})
    discards_shots = True

    symmetry: str

    @classmethod
    def plan(cls, situation: Situation) -> Self:
        step, problem = cls(situation.argument), situation.design.problem
        number, value = step._stated(problem)
        observable = problem.observables[number]
        if problem.flips.contrast < 1:
            raise InputError(
                "mitigation: postselect and a declared readout_error would correct the same errors twice. "
                "Leave one of them out."
            )
        if not any(_terms_read(observable, signals) for signals in situation.signals):
            raise InputError(
                f"mitigation: no program reads all terms of {excerpt(observable.name)} in one copy, so no "
                'shot can be tested. Use "algorithm": "groups", and a symmetry whose terms commute.'
            )
        if problem.has_known_state and can_afford(
            len(problem.preparation) + len(problem.effects), problem.qubits
        ):
            exact = _exact_values(problem)[number]
            if abs(exact - value) > _TOLERANCE * (observable.high - observable.low):
                raise InputError(
                    f"mitigation: {excerpt(observable.name)} is {exact:.7g} in the spec's state, and not "
                    f"{value:g}. Select on a value that the ideal state always has."
                )
        return step

    def cautions(self, situation: Situation) -> Iterator[str]:
        problem = situation.design.problem
        observable = problem.observables[self._stated(problem)[0]]
        blind = sum(not _terms_read(observable, signals) for signals in situation.signals)
        if blind:
            yield (
                f"{blind:,} of the {len(situation.signals):,} settings do not read "
                f"{excerpt(observable.name)}, so all their shots are kept."
            )

    def require_answerable(self, compiled: Problem, asked: Situation) -> None:
        symmetry, problem = compiled.observables[self._stated(compiled)[0]], asked.design.problem
        namesakes = [observable for observable in problem.observables if observable.name == symmetry.name]
        if not namesakes or _operator(problem, namesakes[0]) != _operator(compiled, symmetry):
            raise InputError(
                f"observables: the shots are post-selected on {excerpt(symmetry.name)}. List it among the "
                "later questions too, as the spec has it."
            )

    @property
    def entry(self) -> str:
        return f"{self.name} {self.symmetry}"

    @property
    def rests_on(self) -> str:
        return f"post-selected on {excerpt(self.symmetry)} in the settings that read it"

    def expand(self, case: Case) -> Sequence[Variant]:
        number, value = self._stated(case.problem)
        observable = case.problem.observables[number]
        terms = _terms_read(observable, case.signals)
        return [Variant(case.setting, undo=partial(_selected, observable, terms, value) if terms else None)]

    def reduce(self, case: Case, variants: Sequence[Variant], means: Sequence[Means]) -> Means:
        return means[0]

    def notes(self, findings: Mapping[str, Floats]) -> Iterator[str]:
        kept = findings["kept"]
        note = f"Post-selection kept {kept.min():.0%} to {kept.max():.0%} of each program's shots."
        if kept.min() < 0.5:
            yield f"{note} Either the noise is heavy, or the state does not have that symmetry."
        else:
            yield Information(note)

    def _stated(self, problem: Problem) -> tuple[int, float]:
        """The observable's number, and its value."""
        name, _, text = self.symmetry.rpartition("=")
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not name or not math.isfinite(value):
            raise InputError(
                f'mitigation: found {excerpt(self.entry)}. Write it as "{self.name} {self.argument}", with '
                "the name of one of the spec's observables and a number."
            )
        names = [observable.name for observable in problem.observables]
        if name.strip() not in names:
            raise unknown_name("observable to select on", name.strip(), names[:100])
        return names.index(name.strip()), value


def _operator(problem: Problem, observable: Observable) -> tuple[float, dict[Effect, float]]:
    return observable.offset, {problem.effects[number]: weight for number, weight in observable.weights}


def _terms_read(observable: Observable, signals: Sequence[Signal]) -> list[tuple[Signal, float]]:
    """The signal and the weight of each term, or nothing if one of them is not read."""
    parities = {signal.terms: signal for signal in signals if signal.parity_of}
    try:
        return [(parities[((effect, 1.0),)], weight) for effect, weight in observable.weights]
    except KeyError:
        return []


def _selected(
    observable: Observable, terms: Sequence[tuple[Signal, float]], value: float, seen: Outcomes
) -> Outcomes:
    misses = sum(weight * signal.read(seen.values) for signal, weight in terms) + observable.offset - value
    return Outcomes(
        seen.values, seen.weights * (np.abs(misses) <= _TOLERANCE * (observable.high - observable.low))
    )
