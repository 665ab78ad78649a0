"""Any design, with each setting replaced by its variants."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property

import numpy as np

from qasmshadow.design.allocation import Allocation
from qasmshadow.design.design import Design, Sizes, Stored
from qasmshadow.design.setting import Setting
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Program
from qasmshadow.mitigation.estimator import Expansion, MitigatedEstimator
from qasmshadow.mitigation.mitigation import Outlook, Situation
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.arrays import Floats
from qasmshadow.support.limits import ENDLESS_SHOTS
from qasmshadow.support.rounding import round_up
from qasmshadow.support.search import least_value

_AMPLE_SHOTS = 10_000


@dataclass(frozen=True, eq=False, repr=False)
class MitigatedDesign(Design):
    """Its first programs stand for the method's settings, one each and in their order."""

    expansion: Expansion
    # The shots of the method's settings together, which each variant takes its share of. None stands for
    # those that meet ε, or for ample ones if `total_shots` fixes the sum of all.
    data_shots: int | None = None
    total_shots: int | None = None

    @property
    def unmitigated(self) -> Design:
        return self.expansion.design

    @property
    def mitigations(self) -> tuple[str, ...]:
        return tuple(step.entry for step in self.expansion.named_steps)

    @cached_property
    def settings(self) -> tuple[Setting, ...]:
        return tuple(leaf.setting for leaf in self.expansion.programs)

    @cached_property
    def estimator(self) -> MitigatedEstimator:
        return MitigatedEstimator(self.problem, self.expansion)

    @cached_property
    def allocation(self) -> Allocation:
        planned = self._allocation_for(self._planned_data_shots)
        return planned.scaled_to(self.total_shots) if self.total_shots else planned

    @property
    def stored(self) -> Stored:
        stored = self.unmitigated.stored
        details = {
            "data_shots": self._planned_data_shots,
            "total_shots": self.total_shots,
            "steps": [{"name": step.name, **asdict(step)} for step in self.expansion.steps],
        }
        return replace(stored, details={**stored.details, "mitigation": details})

    @property
    def pointer_sizes(self) -> tuple[Sizes, ...]:
        return self.unmitigated.pointer_sizes

    def qubits(self, style: Style) -> int:
        return self.unmitigated.qubits(style)

    def build(self, style: Style) -> tuple[Program, ...]:
        """The circuits before their rewrites. Settings of one origin get the same object."""
        origins = dict.fromkeys(setting.built_from for setting in self.settings)
        programs = {origin: self.method.build(origin, style) for origin in origins}
        return tuple(programs[setting.built_from] for setting in self.settings)

    def tuned(self, shots: int) -> Design:
        expansion = self.expansion
        # Of several settings, tuning would only move shots.
        if len(self.unmitigated.settings) == 1:
            data_shots = self.estimator.effective_shots(self.allocate(shots))["data"][0]
            expansion = replace(expansion, design=self.unmitigated.tuned(data_shots))
        return replace(self, expansion=expansion, data_shots=None, total_shots=shots)

    def asking(self, problem: Problem) -> Design:
        design = self.unmitigated.asking(problem)
        expansion = Expansion.of(design, self.expansion.steps)
        for step in expansion.steps:
            step.require_answerable(
                self.problem, Situation(design, expansion.signals, None, len(design.settings))
            )
        return replace(self, problem=design.problem, expansion=expansion, data_shots=self._planned_data_shots)

    def under_noise(
        self, shots: Sequence[int], bias: Floats, gains: Floats, contrasts: Sequence[Floats]
    ) -> tuple[Floats, Floats]:
        """Mitigations divide the bias out, and with it magnify the scatter and whatever they miss."""
        gains, readout_gains = gains.clip(1e-9, None), np.ones(len(gains))
        bends = np.zeros(len(self.problem.observables))
        for signals, of_fields in zip(self.expansion.signals, contrasts, strict=True):
            for signal in signals:
                gain = of_fields[list(signal.parity_of)].prod() if signal.parity_of else of_fields.mean()
                readout_gains[[effect for effect, _ in signal.terms]] = gain
                for observable, weight in signal.uses:
                    bends[observable] += abs(weight) * signal.bend
        readout_gains = np.maximum(readout_gains, gains)
        outlook = Outlook(gains / readout_gains, readout_gains, np.ones(len(gains)), np.zeros(len(gains)))
        for step in reversed(self.expansion.steps):
            outlook = step.forecast(outlook)

        totals = Weights.of(self.problem).totals
        # What no shots remove from a small pointer's error is calibrated away too, but for its bend.
        floor = self.estimator.errors([ENDLESS_SHOTS] * len(self.settings))
        scatter = (self.estimator.errors(shots) - np.where(np.isinf(floor), 0, floor)).clip(0)
        magnification = totals(outlook.magnification) / totals(np.ones(len(gains))).clip(1e-300)
        loss_before = totals(np.abs(1 - gains))
        loss_after = totals(np.abs(1 - outlook.gate_gains * outlook.readout_gains))
        bias_left = np.divide(loss_after, loss_before, out=np.zeros_like(bias), where=loss_before > 0)
        return bias * bias_left, scatter * magnification + 2 * bends + totals(outlook.allowance)

    @cached_property
    def _planned_data_shots(self) -> int:
        """Searched for only when needed, since most candidates of a fit are refused for their width."""
        if self.data_shots is not None:
            return self.data_shots
        design, epsilon = self.unmitigated, self.problem.epsilon
        ample = max(design.shots, _AMPLE_SHOTS * len(design.settings))
        if self.total_shots or not epsilon:
            return ample

        def attempt(shots: float) -> int | None:
            whole = math.ceil(round_up(shots, 3))
            errors = self.estimator.errors(self._allocation_for(whole))
            return whole if self.problem.worst_error(errors) <= epsilon else None

        found = least_value(attempt, design.shots, 1000 * ample, 1.02)
        return found[1] if found else ample

    def _allocation_for(self, data_shots: int) -> Allocation:
        base = self.unmitigated.allocate(data_shots)
        wanted = (base[leaf.base] * leaf.share for leaf in self.expansion.programs)
        return Allocation(max(1, math.ceil(shots - 1e-9)) for shots in wanted)
