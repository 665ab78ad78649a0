"""`calibrate`: each signal is corrected by the straight line through its means on known states."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from qasmshadow.design.setting import Setting
from qasmshadow.mitigation.calibration.states import LETTERS, KnownStates
from qasmshadow.mitigation.flips import FlipParities
from qasmshadow.mitigation.means import Means, second_order, usable_gains
from qasmshadow.mitigation.mitigation import GATES, READOUT, Case, Mitigation, Outlook, Situation, Variant
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats
from qasmshadow.support.errors import InputError
from qasmshadow.support.notes import Information
from qasmshadow.support.text import excerpt
from qasmshadow.support.units import counted

MOST_STARTS = 2_000
# The part of the noise's whole effect by which the data program's noise may differ from the calibration's.
MISMATCH = 0.1

# A planner calibrates many designs of one problem.
_known_states = lru_cache(maxsize=1)(KnownStates)


@dataclass(frozen=True)
class Calibrate(Mitigation):
    """Runs each setting's own gates on states whose answers are known."""

    name = "calibrate"
    stage = 20
    corrects = frozenset({GATES, READOUT})
    helpers = (FlipParities,)

    # For each setting, the starts of its calibration programs.
    starts: tuple[tuple[str, ...], ...]
    # Whether it comes from a manifest whose programs flip no bits.
    unflipped: bool = False

    @classmethod
    def plan(cls, situation: Situation) -> Self:
        states = _known_states(situation.design.problem)
        starts = tuple(tuple(states.starts_for(signals)) for signals in situation.signals)
        if sum(map(len, starts)) > MOST_STARTS:
            raise InputError(
                f"mitigation: calibrating these {sum(map(len, situation.signals)):,} effects takes "
                f"{sum(map(len, starts)):,} programs, above the limit of {MOST_STARTS:,}. Ask for fewer "
                "observables, or leave the calibration out."
            )
        return cls(starts)

    def require_answerable(self, compiled: Problem, asked: Situation) -> None:
        problem = asked.design.problem
        for starts, signals in zip(self.starts, asked.signals, strict=True):
            known = [_known_states(problem).values(signals, start) for start in starts]
            for number, signal in enumerate(signals):
                if len({round(values[number], 9) for values in known}) < 2:
                    name = problem.observables[signal.uses[0][0]].name
                    raise InputError(
                        f"observables: the data cannot answer {excerpt(name)}. No calibration program shows "
                        "its response. Compile with it in the spec."
                    )

    @property
    def growth(self) -> float:
        return 1 + sum(map(len, self.starts)) / len(self.starts)

    @property
    def rests_on(self) -> str:
        linear = "calibrated, if the response is linear and the noise is that of the calibration runs"
        unbiased = ", and if 0 and 1 are misread equally often wherever a value is a parity of several bits"
        return linear + unbiased * self.unflipped

    def expand(self, case: Case) -> Sequence[Variant]:
        starts, setting = self.starts[case.path[0]], case.setting
        if not all(len(start) == case.problem.qubits and set(start) <= set(LETTERS) for start in starts):
            raise ValueError("the calibration's starts do not match the programs")
        rotated = [qubit for qubit, letters in enumerate(zip(*starts, strict=True)) if set(letters) != {"0"}]
        states = _known_states(case.problem)
        unknown, *known = (
            replace(setting.measurement, preparation=states.preparation(start, rotated))
            for start in (None, *starts)
        )
        # Format 2 has each setting's calibration programs together, as one time for all leaves them.
        weight, time = -1 / math.sqrt(len(known) or 1), 0.5 if self.unflipped else None
        runs = [Variant(Setting(measurement, "calibration"), weight, time=time) for measurement in known]
        return [Variant(Setting(unknown)), *runs]

    def reduce(self, case: Case, variants: Sequence[Variant], means: Sequence[Means]) -> Means:
        data, *runs = means
        states = _known_states(case.problem)
        known = np.array([states.values(case.signals, start) for start in self.starts[case.path[0]]])
        middles, half_spans = case.ranges
        bends = np.nan_to_num([signal.bend for signal in case.signals], posinf=0.0)

        # Least squares: the gain, and the line at any value, are fixed combinations of the programs' means.
        centre = known.mean(axis=0)
        spread = ((known - centre) ** 2).sum(axis=0)
        # Known values that differ by rounding alone give no tilt, and so no gain.
        tilts = (known - centre) / np.where(spread > (2e-9 * half_spans) ** 2, spread, np.inf)
        gain, level = Means.weighted(runs, list(tilts)), Means.average(runs).values
        slopes, doubt, lost = usable_gains(gain, case.risk)
        values = centre + (data.values - level) / slopes
        line = 1 / len(runs) + tilts * (values.clip(middles - half_spans, middles + half_spans) - centre)
        corrected = Means.derived(values, means, [1 / slopes, *(-line / slopes)])

        # Programs whose answer lies between the ends test the line. What they miss it by is allowed for.
        misses = np.abs(np.array([run.values for run in runs]) - level - gain.values * (known - centre))
        chance = np.array([run.reach(case.risk / known.size) for run in runs])
        bent = (misses > chance + chance.mean(axis=0) + 2 * bends * slopes).any(axis=0)
        # Several other observables can leak into a signal at once.
        excess = bent * np.minimum(np.linalg.norm(misses, axis=0), 2 * misses.max(axis=0)) / slopes
        shift = np.abs(level + gain.values * (middles - centre) - middles)
        whole_effect = (np.abs(1 - gain.values) * np.ptp(known, axis=0) / 2 + shift) / slopes
        allowance = (
            bends * np.abs(line).sum(axis=0)
            + excess
            + second_order(corrected, doubt, case.risk)
            + MISMATCH * whole_effect
        )
        return corrected.allowing(allowance, lost, gains=gain.values[~lost], excess=excess[~lost])

    def notes(self, findings: Mapping[str, Floats]) -> Iterator[str]:
        gains = findings["gains"]
        if len(gains):
            yield Information(
                f"Calibration found the signals at {gains.min():.2f} to {gains.max():.2f} of their faultless "
                "size, and corrected that. The noise of the state's preparation is taken out with the rest."
            )
        bent = int(np.count_nonzero(findings["excess"]))
        if bent:
            yield (
                f"For {counted(bent, 'signal')} the calibration programs "
                "do not lie on one line. The intervals are widened by that, but what they assume is in doubt."
            )

    def forecast(self, outlook: Outlook) -> Outlook:
        losses = 1 / (outlook.gate_gains * outlook.readout_gains)
        allowance = outlook.allowance * losses + MISMATCH * (losses - 1).clip(0) / 2
        return Outlook(np.ones_like(losses), np.ones_like(losses), outlook.magnification * losses, allowance)
