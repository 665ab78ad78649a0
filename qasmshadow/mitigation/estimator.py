"""From the outcomes of all variants to estimates, whatever the method and the mitigations."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from qasmshadow.design.design import Design
from qasmshadow.design.estimator import PROVED, Estimator, Intervals
from qasmshadow.design.signals import Signal
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.mitigation.means import Means, half_width
from qasmshadow.mitigation.mitigation import GATES, READOUT, Case, Mitigation
from qasmshadow.mitigation.totals import Totals
from qasmshadow.mitigation.tree import Leaf, Node, expanded, programs_of
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats
from qasmshadow.support.units import counted

# For each mitigation's name, what it has found.
Findings = Mapping[str, Mapping[str, Floats]]


@dataclass(frozen=True, eq=False)
class Expansion:
    """A method's design under some mitigations. It knows no shots."""

    design: Design
    # By rising stage.
    steps: tuple[Mitigation, ...]
    # For each of the design's settings.
    signals: Sequence[Sequence[Signal]]

    @classmethod
    def of(cls, design: Design, steps: Sequence[Mitigation] = ()) -> "Expansion":
        by_setting: list[list[Signal]] = [[] for _ in design.settings]
        for signal in design.estimator.signals():
            by_setting[signal.setting].append(signal)
        return cls(design, tuple(steps), by_setting)

    @property
    def named_steps(self) -> list[Mitigation]:
        """Without those that only help another."""
        helpers = {helper for step in self.steps for helper in step.helpers}
        return [step for step in self.steps if type(step) not in helpers]

    @property
    def corrects(self) -> frozenset[str]:
        return frozenset[str]().union(*(step.corrects for step in self.steps))

    @cached_property
    def trees(self) -> list[Node]:
        return [
            expanded(Case(self.design.problem, setting, self.signals[number], (number,)), self.steps)
            for number, setting in enumerate(self.design.settings)
        ]

    @cached_property
    def programs(self) -> list[Leaf]:
        return programs_of(self.trees)


@dataclass(frozen=True, eq=False)
class MitigatedEstimator(Estimator):
    """Reduces each setting's tree from its programs up, and then adds up the observables."""

    expansion: Expansion
    # Estimates and their standard errors are asked for in turn, of the same outcomes.
    _latest: dict[tuple[Outcomes, ...], tuple[Totals, Findings]] = field(default_factory=dict, init=False)

    @property
    def rests_on(self) -> tuple[str, ...]:
        corrects = self.expansion.corrects | ({READOUT} if self.problem.readout_error else set())
        subject = "about the noisy state that was prepared"
        if GATES in corrects:
            subject = "about the ideal state"
        if READOUT not in corrects:
            subject += ", with a faultless readout"
        clauses = "; ".join([*(step.rests_on for step in self.expansion.named_steps), subject])
        # A bend is the one thing that is taken from the method's own proof, with whatever that assumes.
        bent: set[int] = set()
        for signals in self.expansion.signals:
            bent.update(observable for signal in signals if signal.bend for observable, _ in signal.uses)
        return tuple(
            f"{clauses}; its pointer's bias is {proof}" if number in bent and proof != PROVED else clauses
            for number, proof in enumerate(self.expansion.design.estimator.rests_on)
        )

    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        totals, findings = self._reduced(outcomes)
        offsets = np.array([observable.offset for observable in self.problem.observables])
        errors = half_width(totals.variances, totals.jumps, self._risk) + totals.allowances
        notes = [note for step in self.expansion.steps for note in step.notes(findings.get(step.name, {}))]
        if totals.lost_signals:
            notes.append(
                f"For {counted(totals.lost_signals, 'signal')} the data show no clear response, so any value "
                "is allowed for. Take more shots or a shorter circuit, and check the order of the results."
            )
        return Intervals.around(offsets + totals.values, errors, tuple(notes))

    def standard_errors(self, outcomes: Sequence[Outcomes]) -> Floats:
        totals, _ = self._reduced(outcomes)
        return np.asarray(np.sqrt(totals.variances + totals.unknown_variances))

    def covariance(self, outcomes: Sequence[Outcomes]) -> Floats:
        return self._summed(outcomes, Totals(len(self.problem.observables), matrices=True))[0].covariance

    @property
    def keeping_all_shots(self) -> Estimator:
        steps = tuple(step for step in self.expansion.steps if not step.discards_shots)
        return replace(self, expansion=replace(self.expansion, steps=steps))

    def findings(self, outcomes: Sequence[Outcomes]) -> Findings:
        """The numbers behind the notes. The last axis of each array runs over the settings' signals."""
        return self._reduced(outcomes)[1]

    def errors(self, shots: Sequence[int]) -> Floats:
        """What faultless gates should give: the method's proved errors at the effective shots. No proof."""
        effective = self.effective_shots(shots)
        proved = [self.expansion.design.estimator.errors(role) for role in effective.values()]
        fewest = np.min(list(effective.values()), axis=0)
        jumps = np.zeros(len(self.problem.observables))
        for setting, (rows, spreads) in enumerate(self._spreads):
            jumps[rows] = np.maximum(jumps[rows], spreads / fewest[setting])
        return np.asarray(np.hypot.reduce(proved) + half_width(np.zeros_like(jumps), jumps, self._risk))

    def effective_shots(self, shots: Sequence[int]) -> dict[str, list[int]]:
        """For each role and setting, the plain shots that scatter as much: 1/Σ share²/shots."""
        variances: dict[str, Floats] = defaultdict(lambda: np.zeros(len(self.expansion.signals)))
        for leaf, count in zip(self.expansion.programs, shots, strict=True):
            variances[leaf.setting.role][leaf.base] += leaf.share**2 / count
        return {
            role: [
                max(1, round(1 / variance)) if variance else max(shots) for variance in by_setting.tolist()
            ]
            for role, by_setting in variances.items()
        }

    @cached_property
    def _spreads(self) -> list[tuple[list[int], Floats]]:
        """For each setting: the observables that it serves, and how far two shots can differ in each."""
        found = []
        for signals in self.expansion.signals:
            spreads: dict[int, float] = defaultdict(float)
            for signal in signals:
                for observable, weight in signal.uses:
                    spreads[observable] += abs(weight) * signal.spread
            found.append((list(spreads), np.array(list(spreads.values()))))
        return found

    @property
    def _risk(self) -> float:
        return self.problem.delta / len(self.problem.observables)

    def _reduced(self, outcomes: Sequence[Outcomes]) -> tuple[Totals, Findings]:
        key = tuple(outcomes)
        if key not in self._latest:
            self._latest.clear()
            self._latest[key] = self._summed(outcomes, Totals(len(self.problem.observables)))
        return self._latest[key]

    def _summed(self, outcomes: Sequence[Outcomes], totals: Totals) -> tuple[Totals, Findings]:
        runs: dict[int, list[tuple[Leaf, Outcomes]]] = defaultdict(list)
        for leaf, seen in zip(self.expansion.programs, outcomes, strict=True):
            runs[leaf.base].append((leaf, seen))
        # A mitigation that measures the readout's errors corrects them, and then the declared ones are idle.
        flips = Flips() if READOUT in self.expansion.corrects else self.problem.flips
        pieces: dict[str, dict[str, list[Floats]]] = defaultdict(lambda: defaultdict(list))
        for number, tree in enumerate(self.expansion.trees):
            if not tree.case.signals:
                continue
            reduced = {leaf.node: _raw_means(tree.case, leaf, seen, flips) for leaf, seen in runs[number]}
            for name, means in _reduce(tree, reduced):
                for key, finding in means.findings.items():
                    pieces[name][key].append(finding)
            totals.add(tree.case, reduced[tree])
        findings = {}
        for name, found in pieces.items():
            findings[name] = {key: np.concatenate(arrays, axis=-1) for key, arrays in found.items()}
        return totals, findings


def _reduce(node: Node, reduced: dict[Node, Means]) -> Iterator[tuple[str, Means]]:
    """Enter the means of this node and of those below it. Yields each new one with its mitigation's name."""
    if node in reduced or node.mitigation is None:
        return
    for child in node.children:
        yield from _reduce(child, reduced)
    means = [reduced[child] for child in node.children]
    reduced[node] = node.mitigation.reduce(node.case, node.variants, means)
    yield node.mitigation.name, reduced[node]


def _raw_means(case: Case, leaf: Leaf, seen: Outcomes, flips: Flips) -> Means:
    shots = seen.weights.sum()
    for undo in leaf.undos:
        seen = undo(seen)
    readings = np.column_stack([_readings(signal, seen, flips) for signal in case.signals])
    spreads = [signal.spread / flips.contrast ** (len(signal.parity_of) or 1) for signal in case.signals]
    means = Means.of_shots(readings, seen.weights, np.array(spreads), case.ranges[0])
    return means.allowing(kept=np.full(len(spreads), seen.weights.sum() / shots))


def _readings(signal: Signal, seen: Outcomes, flips: Flips) -> Floats:
    """With a declared readout error undone bit by bit."""
    if flips.contrast == 1 or signal.undoes_flips:
        return signal.read(seen.values)
    if not signal.parity_of:
        return (signal.read(seen.values) - flips.p01) / flips.contrast
    signs = 1 - 2 * (seen.values[:, signal.parity_of] - flips.p01) / flips.contrast
    on_zeros = signal.read(np.zeros((1, seen.values.shape[1]), np.int64))
    return np.asarray(0.5 + (on_zeros - 0.5) * signs.prod(axis=1))
