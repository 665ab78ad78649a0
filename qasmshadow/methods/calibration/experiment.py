"""Any experiment, with calibration programs after its data programs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.calibration.correction import corrected, half_width
from qasmshadow.methods.calibration.states import LETTERS, KnownStates
from qasmshadow.methods.method import Experiment, Intervals, Setting, Sizes, Stored, Style
from qasmshadow.methods.pointers.search import least_value
from qasmshadow.methods.signals import Signal
from qasmshadow.support.arrays import Floats
from qasmshadow.support.rounding import round_up
from qasmshadow.support.units import counted

CALIBRATED = "calibrated, if the response is linear and the noise is that of the calibration runs"
_AMPLE_SHOTS = 10_000


def ample_shots(data: Experiment) -> int:
    """For the data programs together, where no epsilon says how many."""
    return max(data.shots, _AMPLE_SHOTS * len(data.settings))


@dataclass(frozen=True, eq=False)
class CalibratedExperiment(Experiment):
    data: Experiment
    # For each data program, the starts of its calibration programs.
    starts: tuple[tuple[str, ...], ...]
    # Of the data programs together, in the run that was planned. None stands for those that meet ε.
    fixed_shots: int | None

    def __post_init__(self) -> None:
        spelled = all(
            len(one) == self.problem.qubits and set(one) <= set(LETTERS) for s in self.starts for one in s
        )
        if not spelled or len(self.starts) != len(self.data.settings) or not all(self.starts):
            raise ValueError("the calibration's starts do not match the programs")

    @property
    def uncalibrated(self) -> Experiment:
        return self.data

    @cached_property
    def data_shots(self) -> int:
        """Searched for only when needed, since most candidates of a fit are refused for their width."""
        if self.fixed_shots is not None:
            return self.fixed_shots
        epsilon, ample = self.problem.epsilon, ample_shots(self.data)

        def attempt(shots: float) -> int | None:
            whole = math.ceil(round_up(shots, 3))
            return whole if replace(self, fixed_shots=whole).error() <= (epsilon or 0) else None

        found = least_value(attempt, self.data.shots, 1000 * ample, 1.02) if epsilon else None
        return found[1] if found else ample

    @cached_property
    def settings(self) -> tuple[Setting, ...]:
        data, calibration = [], []
        for setting, starts, shots in zip(
            self.data.settings, self.starts, self.data.split(self.data_shots), strict=True
        ):
            turned = [
                qubit for qubit, letters in enumerate(zip(*starts, strict=True)) if set(letters) != {"0"}
            ]
            own, *known = (
                replace(setting.measurement, preparation=self._states.preparation(start, turned))
                for start in (None, *starts)
            )
            data.append(Setting(own, shots))
            # The share at which a shot more does as much for the line as for the data.
            calibration += [
                Setting(one, math.ceil(shots / math.sqrt(len(known))), "calibration") for one in known
            ]
        return (*data, *calibration)

    @property
    def stored(self) -> Stored:
        stored = self.data.stored
        own = {"starts": [list(starts) for starts in self.starts], "data_shots": self.data_shots}
        return replace(stored, details={**stored.details, "calibration": own})

    @property
    def pointer_sizes(self) -> tuple[Sizes, ...]:
        return self.data.pointer_sizes

    @property
    def rests_on(self) -> tuple[str, ...]:
        return (CALIBRATED,) * len(self.problem.observables)

    def qubits(self, style: Style) -> int:
        return self.data.qubits(style)

    def tuned(self, shots: int) -> Experiment:
        data_shots = sum(self.split(shots)[: len(self.starts)])
        # Of several data programs, tuning would only move shots.
        data = self.data.tuned(data_shots) if len(self.starts) == 1 else self.data
        return replace(self, data=data, fixed_shots=data_shots)

    def errors(self, shots: Sequence[int]) -> Floats:
        """What the data programs are proved to meet, widened by what the calibration should add to it."""
        fewest = [min(shots[number] for number in numbers) for _, numbers in self._programs()]
        jumps = np.zeros((len(fewest), len(self.problem.observables)))
        for signal in self._signals:
            for observable, weight in signal.uses:
                jumps[signal.setting, observable] += abs(weight) * signal.spread / fewest[signal.setting]
        proved = np.hypot(self.data.errors(shots[: len(fewest)]), self.data.errors(fewest))
        return np.asarray(proved + half_width(np.zeros_like(proved), jumps.max(axis=0), self._risk))

    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        observables, shares = self.problem.observables, []
        for setting, numbers in self._programs():
            if signals := [signal for signal in self._signals if signal.setting == setting]:
                known = np.array([self._states.values(signals, start) for start in self.starts[setting]])
                runs = [outcomes[number] for number in numbers]
                shares.append(
                    corrected(signals, outcomes[setting], runs, known, len(observables), self._risk)
                )
        centres = np.array([one.offset for one in observables]) + np.sum(
            [one.values for one in shares], axis=0
        )
        variances, jumps = (
            np.sum([one.variances for one in shares], axis=0),
            np.max([one.jumps for one in shares], axis=0),
        )
        errors = half_width(variances, jumps, self._risk) + np.sum([one.allowances for one in shares], axis=0)
        gains, lost, bent = (
            np.concatenate([getattr(one, key) for one in shares]) for key in ("gains", "lost", "bent")
        )
        return Intervals.around(
            centres, errors, tuple(_notes(gains[~lost], int(lost.sum()), int(bent.sum())))
        )

    @cached_property
    def _states(self) -> KnownStates:
        return KnownStates(self.problem)

    @cached_property
    def _signals(self) -> Sequence[Signal]:
        return self.data.signals()

    @property
    def _risk(self) -> float:
        return self.problem.delta / len(self.problem.observables)

    def _programs(self) -> Iterator[tuple[int, range]]:
        """Each data program's number, and those of its calibration programs."""
        first = len(self.starts)
        for setting, starts in enumerate(self.starts):
            yield setting, range(first, first + len(starts))
            first += len(starts)


def _notes(gains: Floats, lost: int, bent: int) -> Iterator[str]:
    if len(gains):
        yield (
            f"Calibration found the signals at {gains.min():.2f} to {gains.max():.2f} of their faultless "
            "size, and corrected that. The noise of the state's own preparation is taken out with the rest."
        )
    if lost:
        yield (
            f"For {counted(lost, 'signal')} the calibration shows no clear response, so any value is "
            "allowed for. Take more shots or a shorter circuit, and check the order of the results."
        )
    if bent:
        yield (
            f"For {counted(bent, 'signal')} the calibration programs do not lie on one line. The intervals "
            "are widened by that, but what they assume is in doubt."
        )
