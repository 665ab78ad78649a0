"""Any design, with calibration programs after its data programs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qasmshadow.design.allocation import Allocation
from qasmshadow.design.design import Design, Sizes, Stored
from qasmshadow.design.estimator import Estimator, Intervals
from qasmshadow.design.setting import Setting
from qasmshadow.design.signals import Signal
from qasmshadow.design.style import Style
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.mitigation.calibration.correction import MISMATCH, Corrected, corrected, half_width
from qasmshadow.mitigation.calibration.states import LETTERS, KnownStates
from qasmshadow.support.arrays import Floats
from qasmshadow.support.limits import ENDLESS_SHOTS
from qasmshadow.support.rounding import round_up
from qasmshadow.support.search import least_value
from qasmshadow.support.units import counted

CALIBRATED = "calibrated, if the response is linear and the noise is that of the calibration runs"
_AMPLE_SHOTS = 10_000


def ample_shots(data: Design) -> int:
    """For the data programs together, where no epsilon says how many."""
    return max(data.shots, _AMPLE_SHOTS * len(data.settings))


@dataclass(frozen=True, eq=False, repr=False)
class CalibratedDesign(Design):
    data: Design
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
    def unmitigated(self) -> Design:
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
        data, calibration, states = [], [], KnownStates(self.problem)
        for setting, starts in zip(self.data.settings, self.starts, strict=True):
            rotated = [
                qubit for qubit, letters in enumerate(zip(*starts, strict=True)) if set(letters) != {"0"}
            ]
            unknown, *known = (
                replace(setting.measurement, preparation=states.preparation(start, rotated))
                for start in (None, *starts)
            )
            data.append(Setting(unknown))
            calibration += [Setting(measurement, "calibration") for measurement in known]
        return (*data, *calibration)

    @cached_property
    def allocation(self) -> Allocation:
        data, calibration = self.data.allocate(self.data_shots), []
        for shots, starts in zip(data, self.starts, strict=True):
            # The share at which a shot more does as much for the line as for the data.
            calibration += [math.ceil(shots / math.sqrt(len(starts)))] * len(starts)
        return Allocation([*data, *calibration])

    @property
    def stored(self) -> Stored:
        stored = self.data.stored
        own = {"starts": [list(starts) for starts in self.starts], "data_shots": self.data_shots}
        return replace(stored, details={**stored.details, "calibration": own})

    @property
    def pointer_sizes(self) -> tuple[Sizes, ...]:
        return self.data.pointer_sizes

    def qubits(self, style: Style) -> int:
        return self.data.qubits(style)

    def tuned(self, shots: int) -> Design:
        data_shots = sum(self.allocate(shots)[: len(self.starts)])
        # Of several data programs, tuning would only move shots.
        data = self.data.tuned(data_shots) if len(self.starts) == 1 else self.data
        return replace(self, data=data, fixed_shots=data_shots)

    @cached_property
    def estimator(self) -> "CalibratedEstimator":
        return CalibratedEstimator(self.problem, self.data, self.starts)

    @property
    def mitigations(self) -> tuple[str, ...]:
        return ("calibrate",)

    def under_noise(self, shots: Sequence[int], bias: Floats, gains: Floats) -> tuple[Floats, Floats]:
        """Calibration divides the bias out, and with it magnifies the scatter and whatever it misses."""
        problem, losses = self.problem, 1 / np.maximum(gains, 1e-9)
        sizes, worn, bends = np.zeros((3, len(problem.observables)))
        for number, observable in enumerate(problem.observables):
            sizes[number] = sum(abs(weight) for _, weight in observable.weights)
            worn[number] = sum(abs(weight) * losses[effect] for effect, weight in observable.weights)
        for signal in self.data.estimator.signals():
            for number, weight in signal.uses:
                bends[number] += abs(weight) * signal.bend
        # What no shots remove from a small pointer's error is calibrated away too, but for its bend.
        floor = self.estimator.errors([ENDLESS_SHOTS] * len(self.settings))
        scatter = (self.estimator.errors(shots) - np.where(np.isinf(floor), 0, floor)).clip(0)
        reach = scatter * worn / sizes.clip(1e-300) + 2 * bends + MISMATCH * (worn - sizes).clip(0) / 2
        return np.zeros_like(bias), reach


@dataclass(frozen=True, eq=False)
class CalibratedEstimator(Estimator):
    data: Design
    starts: tuple[tuple[str, ...], ...]

    @property
    def rests_on(self) -> tuple[str, ...]:
        return (CALIBRATED,) * len(self.problem.observables)

    def covariance(self, outcomes: Sequence[Outcomes]) -> Floats:
        return np.asarray(np.sum([share.covariance() for share in self._corrected(outcomes)], axis=0))

    def standard_errors(self, outcomes: Sequence[Outcomes]) -> Floats:
        return np.asarray(np.sqrt(np.sum([share.variances for share in self._corrected(outcomes)], axis=0)))

    def errors(self, shots: Sequence[int]) -> Floats:
        """What the data programs are proved to meet, widened by what the calibration should add to it."""
        fewest = [min(shots[number] for number in numbers) for _, numbers in self._programs()]
        jumps = np.zeros((len(fewest), len(self.problem.observables)))
        for signal in self._signals:
            for observable, weight in signal.uses:
                jumps[signal.setting, observable] += abs(weight) * signal.spread / fewest[signal.setting]
        proved = np.hypot(
            self.data.estimator.errors(shots[: len(fewest)]), self.data.estimator.errors(fewest)
        )
        return np.asarray(proved + half_width(np.zeros_like(proved), jumps.max(axis=0), self._risk))

    def _corrected(self, outcomes: Sequence[Outcomes]) -> list[Corrected]:
        count, shares = len(self.problem.observables), []
        for setting, numbers in self._programs():
            signals = [signal for signal in self._signals if signal.setting == setting]
            if signals:
                known = np.array([self._states.values(signals, start) for start in self.starts[setting]])
                runs = [outcomes[number] for number in numbers]
                shares.append(corrected(signals, outcomes[setting], runs, known, count, self._risk))
        return shares

    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        observables, shares = self.problem.observables, self._corrected(outcomes)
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
        return self.data.estimator.signals()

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
