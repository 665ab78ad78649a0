"""How many shots each setting needs at one point for a standard error."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qasmshadow.design.design import Design
from qasmshadow.frontends.parities import Parities, fewest_shots
from qasmshadow.ir.angles import Point
from qasmshadow.ir.binding import Binder
from qasmshadow.ir.statevector import state_of
from qasmshadow.support.arrays import Floats

# A measured standard error scatters too, so the aim is a little below the precision.
_AIM = 0.95
# With fewer shots than this, a setting shows too little of its own scatter.
_LEAST_SHOTS = 8
# For a state that is not simulated, a sum's variance is taken as this many times that in the mixed state.
_UNKNOWN_STATE = 2.0
_MANY_SHOTS = 10**8


@dataclass(frozen=True, eq=False)
class Need:
    """The standard errors at one point meet the precision if Σ load/shots ≤ 1 in each row of `loads`."""

    # A row for each observable that is wanted, and a column for each setting of the unmitigated design.
    loads: Floats
    floors: Floats
    # The model's `correction` that the loads include.
    correction: float
    # For a mitigated design: each program's share of the shots, and the shots that a setting of the
    # unmitigated design would need to do as well as one shot of all programs.
    shares: Floats | None = None
    worth: Floats | None = None

    def shots(self, least: float = 0.0) -> Floats:
        """The fewest that do, if every program takes at least `least`."""
        if self.shares is None or self.worth is None:
            return fewest_shots(self.loads, np.maximum(self.floors, least))
        total = max((self.loads / self.worth).sum(axis=1).max(), self.floors.sum())
        return np.asarray(np.maximum(total * self.shares, max(least, _LEAST_SHOTS)))

    def with_at_least(self, total: int) -> "Need":
        """The same need, with floors that add up to this many shots in the best proportions."""
        if not total:
            return self
        shots = fewest_shots(self.loads, self.floors)
        return replace(self, floors=np.maximum(self.floors, shots * total / shots.sum()))

    def used(self, shots: Floats) -> float:
        """The largest variance to expect of these shots, as a fraction of that aimed for."""
        if self.shares is not None and self.worth is not None:
            # Shots out of proportion scatter as much as 1/Σ share²/shots in proportion.
            shots = self.worth / (self.shares**2 / shots).sum()
        return float((self.loads / shots).sum(axis=1).max())

    def spare(self, shots: Floats) -> float:
        """By what factor all of these shots could be divided and still do."""
        floors = self.floors if self.shares is None else _LEAST_SHOTS
        return float(min(1 / max(self.used(shots), 1e-12), (shots / floors).min()))


class VarianceModel:
    """Foresees a design's variances, and learns from each job by how much it was wrong.

    A small state is simulated at each point. Otherwise the planning state stands in for it, or else the
    maximally mixed state. Only the shots depend on it: values and standard errors come from the data.
    """

    def __init__(self, design: Design, noise: float) -> None:
        """`noise` is about the chance that a shot has an error."""
        base = design.unmitigated
        self._base, self._parities, self._noise = base, Parities(base), noise
        self._preparation = Binder([base.problem.preparation])
        self._shares = self._worth = None
        if design.mitigations:
            self._shares, self._worth = _mitigated_worth(design, noise)
        # What measured variances have been, as a multiple of those foreseen.
        self.correction = 1.0

    @property
    def is_exact(self) -> bool:
        """Whether the variances are those of the very state that is sampled."""
        faultless = not self._noise and self._base.problem.readout_error is None
        return self._parities.is_small and faultless and self._shares is None

    def need(self, point: Point, rows: Sequence[int], precision: float) -> Need:
        """For the observables with these numbers."""
        parities = self._parities
        if parities.is_small:
            (preparation,) = self._preparation.at(point)
            variances = parities.variances(state_of(preparation, self._base.problem.qubits), self._noise)
        else:
            variances = self._guessed_variances
        loads = variances[list(rows)] * (self.correction / (_AIM * precision) ** 2)
        # An outcome that is too rare to foresee then moves no value by more than the precision.
        floors = np.maximum(parities.ranges[list(rows)].max(axis=0) / precision, _LEAST_SHOTS)
        return Need(loads, floors, self.correction, self._shares, self._worth)

    @cached_property
    def _guessed_variances(self) -> Floats:
        design, parities = self._base, self._parities
        expect = getattr(design, "expected_standard_errors", None)
        if design.problem.planning_state is None or expect is None:
            return np.minimum(_UNKNOWN_STATE * parities.mixed_variances, parities.ranges**2 / 4)
        # The planned shots suit the planning state, so each setting's deviation is in proportion to them.
        planned = np.outer(expect(design.allocation) ** 2 * design.shots, parities.planned_shares**2)
        return np.asarray((1 - self._noise) * planned + self._noise * parities.mixed_variances)

    def learn(self, findings: Sequence[tuple[Need, Floats, float]]) -> None:
        """Each finding has a need, the shots taken, and the largest standard error over the precision."""
        if self.is_exact:
            return
        corrections = [self.correction / 2, 1.0 if self._parities.is_small and self._shares is None else 0.01]
        for need, shots, error in findings:
            # Where floors set the shots, a variance that is many times the foreseen one did no harm.
            corrections.append(need.correction * (error / _AIM) ** 2 / max(need.used(shots), 0.25))
        self.correction = max(corrections)


def _mitigated_worth(design: Design, noise: float) -> tuple[Floats, Floats]:
    """Variants and calibration cost what they widen the planned errors by, and undoing noise costs more."""
    base = design.unmitigated
    shots, base_shots = design.allocate(_MANY_SHOTS), base.allocate(_MANY_SHOTS)
    widening = design.estimator.errors(shots).max() / base.estimator.errors(base_shots).max()
    overhead = np.clip(np.nan_to_num(widening, nan=1.0) ** 2, 1, 100) / (1 - noise) ** 2
    return np.array(shots) / _MANY_SHOTS, np.array(base_shots) / _MANY_SHOTS / overhead
