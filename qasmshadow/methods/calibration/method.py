"""`"mitigation": "calibrate"`: any method, with calibration programs added to whatever it plans."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from qasmshadow.ir.nodes import Program
from qasmshadow.methods.calibration.experiment import CalibratedExperiment, ample_shots
from qasmshadow.methods.calibration.states import KnownStates
from qasmshadow.methods.method import Experiment, Fits, Method, Request, Stored, Style
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError

MOST_PROGRAMS = 2_000
_NO_PROOF = (
    "With calibration, a certified error is what faultless gates should give. The decoded intervals grow as "
    "noise shrinks the signal, and are no proof."
)


@dataclass(frozen=True)
class Calibrating(Method):
    plain: Method

    @property
    def name(self) -> str:  # type: ignore[override]
        return self.plain.name

    @property
    def layouts(self) -> tuple[str, ...]:  # type: ignore[override]
        return self.plain.layouts

    def check(self, request: Request) -> None:
        self.plain.check(request)

    def plan(self, problem: Problem, request: Request) -> Experiment:
        # Shots that are shared by a faultless state's variances would starve the programs that noise spreads.
        planned = _calibrated(self.plain.plan(problem, replace(request, shots=None)))
        if request.shots is None:
            return planned
        return replace(planned, fixed_shots=sum(planned.split(request.shots)[: len(planned.starts)]))

    def variants(self, problem: Problem, request: Request) -> list[tuple[Method, Request]]:
        options = self.plain.variants(problem, request)
        return [(self if method is self.plain else Calibrating(method), asked) for method, asked in options]

    def alternatives(self, problem: Problem, request: Request, epsilon: float) -> Iterator[Experiment]:
        for plan in self.plain.alternatives(problem, request, epsilon):
            yield _calibrated(plan)

    def small(self, problem: Problem, request: Request, qubits: int, fits: Fits) -> Iterator[Experiment]:
        # The calibration programs have the data programs' gates, but for a few on one qubit.
        for plan in self.plain.small(problem, request, qubits, lambda one: fits(_calibrated(one))):
            yield replace(_calibrated(plan), fixed_shots=ample_shots(plan))

    def restore(self, problem: Problem, stored: Stored) -> Experiment:
        own = stored.details["calibration"]
        details = {key: value for key, value in stored.details.items() if key != "calibration"}
        data = self.plain.restore(problem, replace(stored, details=details))
        return CalibratedExperiment(
            data.method, problem, data, tuple(map(tuple, own["starts"])), own["data_shots"]
        )

    def build(self, measurement: Any, style: Style) -> Program:
        return self.plain.build(measurement, style)


def _calibrated(data: Experiment) -> CalibratedExperiment:
    states, signals, programs = KnownStates(data.problem), data.signals(), len(data.settings)
    own = ([signal for signal in signals if signal.setting == setting] for setting in range(programs))
    starts = tuple(tuple(states.starts_for(each)) for each in own)
    if (count := sum(map(len, starts))) > MOST_PROGRAMS:
        raise InputError(
            f"mitigation: calibrating these {len(signals):,} effects takes {count:,} programs, above the "
            f"limit of {MOST_PROGRAMS:,}. Ask for fewer observables, or leave the calibration out."
        )
    return CalibratedExperiment(data.method, data.problem, data, starts, None, notes=(*data.notes, _NO_PROOF))
