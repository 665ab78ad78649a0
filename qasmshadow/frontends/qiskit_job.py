"""The job that `QiskitEstimator.run` returns."""

import math
import threading
import uuid
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from qiskit.primitives import BasePrimitiveJob, DataBin, PrimitiveResult, PubResult
from qiskit.providers import JobStatus

from qasmshadow.data.dataset import Dataset
from qasmshadow.data.estimates import Estimates
from qasmshadow.formats.outcomes import Outcomes, joined
from qasmshadow.frontends.precision import Need
from qasmshadow.frontends.qiskit_plans import LoopPlan
from qasmshadow.simulators.equal_shots import cheapest_unit
from qasmshadow.simulators.qiskit_jobs import JobError, Run
from qasmshadow.simulators.qiskit_sampler import QiskitSampler
from qasmshadow.simulators.sampler import Draw
from qasmshadow.support.arrays import Floats
from qasmshadow.support.errors import InputError

# A standard error above the precision by more than this factor gets further shots.
_TOLERANCE = 1.2
_MOST_JOBS = 3
# A further job multiplies a point's shots by at most this.
_MOST_GROWTH = 30.0
# Of one point. Beyond it a precision is more likely a slip than a wish.
_MOST_SHOTS = 10**9


@dataclass(eq=False)
class Evaluation:
    """One plan at one point."""

    plan: LoopPlan
    values: dict[str, float]
    precision: float
    # The places in its PUB's flattened result, and the number of the plan's observable in each.
    places: list[int]
    rows: list[int]
    need: Need
    outcomes: list[Outcomes] = field(default_factory=list)
    # From the first job, whose shots no data have chosen, and from all jobs.
    first: Estimates | None = None
    latest: Estimates | None = None

    def add(self, outcomes: list[Outcomes]) -> None:
        if self.outcomes:
            outcomes = list(map(joined, zip(self.outcomes, outcomes, strict=True)))
        self.outcomes = outcomes
        self.latest = Dataset(self.plan.compiled.design, tuple(outcomes)).estimate()
        self.first = self.first or self.latest

    @property
    def shots(self) -> Floats:
        return np.array([seen.shots for seen in self.outcomes], float)

    @property
    def error(self) -> float:
        """The largest standard error so far, over the precision."""
        if self.latest is None:
            return math.inf
        return max(self.latest[row].standard_error for row in self.rows) / self.precision


@dataclass(frozen=True, eq=False)
class PubWork:
    shape: tuple[int, ...]
    precision: float
    # Flattened, with NaN wherever an evaluation is needed.
    constants: Floats
    evaluations: list[Evaluation]
    circuit_metadata: dict[str, Any]


class EstimatorJob(BasePrimitiveJob):  # type: ignore[misc]
    """The backend's job, and the estimates from it. It is sent when made, and decoded when asked.

    If the backend fails or the job is cancelled, `result` raises a `TaskError`. Then `partial_result` has
    the points that did finish, and `retry` sends only the circuits that did not.
    """

    def __init__(self, sampler: QiskitSampler, pubs: list[PubWork], rng: np.random.Generator) -> None:
        super().__init__(str(uuid.uuid4()))
        self._sampler, self._pubs, self._rng = sampler, pubs, rng
        self._lock = threading.Lock()
        self._error: JobError | None = None
        self._result: PrimitiveResult | None = None
        self._earlier_jobs: list[Any] = []
        self._rounds = 0
        evaluations = [evaluation for pub in pubs for evaluation in pub.evaluations]
        if evaluations:
            self._send(evaluations, *_first_shots(evaluations))
        else:
            self._result = self.partial_result()

    @property
    def backend_jobs(self) -> list[Any]:
        """Every job that was sent, as the backend returned it."""
        return [*self._earlier_jobs, *(self._submission.jobs if self._rounds else ())]

    def result(self) -> PrimitiveResult:
        with self._lock:
            while self._result is None and self._error is None:
                self._advance()
        if self._error is not None:
            raise self._error
        return self._result

    def partial_result(self) -> PrimitiveResult:
        """What has been decoded so far, with NaN for every other value."""
        results = list(map(_pub_result, self._pubs))
        return PrimitiveResult(results, metadata={"version": 2, "jobs": len(self.backend_jobs)})

    def retry(self) -> "EstimatorJob":
        """After a failure or a cancellation, send again the circuits that have no results."""
        with self._lock:
            if self._error is not None:
                self._error, self._submission.cancelled = None, False
                self._submission.send()
        return self

    def status(self) -> JobStatus:
        if self._lock.acquire(blocking=False):
            try:
                while self._result is None and self._error is None and self._submission.is_over:
                    self._advance()
            finally:
                self._lock.release()
        if self._result is not None:
            return JobStatus.DONE
        if self._submission.cancelled:
            return JobStatus.CANCELLED
        return JobStatus.RUNNING if self._error is None else JobStatus.ERROR

    def cancel(self) -> bool:
        """Returns whether there was anything left to cancel."""
        if self._result is not None or self._error is not None:
            return False
        self._submission.cancel()
        return True

    def done(self) -> bool:
        return bool(self.status() == JobStatus.DONE)

    def running(self) -> bool:
        return bool(self.status() == JobStatus.RUNNING)

    def cancelled(self) -> bool:
        return bool(self.status() == JobStatus.CANCELLED)

    def in_final_state(self) -> bool:
        return not self.running()

    def _send(self, evaluations: list[Evaluation], shots: list[list[int]], unit: int) -> None:
        draws = [
            (evaluation.plan.compiled, Draw(counts, evaluation.values))
            for evaluation, counts in zip(evaluations, shots, strict=True)
        ]
        self._earlier_jobs = self.backend_jobs
        self._submission, runs = self._sampler.submission(draws, self._rng, unit)
        self._pending: dict[Evaluation, list[list[Run]]] = dict(zip(evaluations, runs, strict=True))
        self._rounds += 1
        self._submission.send()

    def _advance(self) -> None:
        """Wait for the backend and decode. Then finish, or send more shots for the points that need them."""
        try:
            self._submission.wait()
        except JobError as error:
            hint = "The job's partial_result() has the finished points, and its retry() sends the rest."
            self._error = JobError(f"{error} {hint}", error.submission)
            self._error.__cause__ = error.__cause__
        for evaluation, runs_of_settings in list(self._pending.items()):
            if all(map(self._submission.has_finished, runs_of_settings)):
                evaluation.add(list(map(self._submission.pooled, runs_of_settings)))
                del self._pending[evaluation]
        if self._error is not None:
            return
        evaluations = [evaluation for pub in self._pubs for evaluation in pub.evaluations]
        short = [each for each in evaluations if each.error > _TOLERANCE and not each.plan.model.is_exact]
        if short and self._rounds < _MOST_JOBS:
            self._send(short, *_further_shots(short))
            return
        for plan in {evaluation.plan for evaluation in evaluations}:
            plan.model.learn(
                [(each.need, each.shots, each.error) for each in evaluations if each.plan is plan]
            )
        self._result = self.partial_result()


def _first_shots(evaluations: Sequence[Evaluation]) -> tuple[list[list[int]], int]:
    """Each evaluation's shots, in multiples of one unit, and that unit."""
    ideal = [evaluation.need.shots() for evaluation in evaluations]
    for evaluation, shots in zip(evaluations, ideal, strict=True):
        if not shots.sum() <= _MOST_SHOTS:
            raise InputError(
                f"precision: {evaluation.precision:g} would take about {shots.sum():.1e} shots a point, "
                f"and the limit is {_MOST_SHOTS:.0e}. Ask for a larger standard error."
            )
    unit = _unit(evaluations, ideal)
    # Settings that need less than a unit get it all the same, so the others can do with less.
    runs = [np.ceil(evaluation.need.shots(unit) / unit - 1e-9) for evaluation in evaluations]
    spare = min(each.need.spare(counts * unit) for each, counts in zip(evaluations, runs, strict=True))
    unit = math.ceil(unit / max(spare, 1))
    return [(counts.astype(int) * unit).tolist() for counts in runs], unit


def _further_shots(evaluations: Sequence[Evaluation]) -> tuple[list[list[int]], int]:
    wanted = [each.shots * (min(1.05 * each.error**2, _MOST_GROWTH) - 1) for each in evaluations]
    return [np.ceil(shots).astype(int).tolist() for shots in wanted], _unit(evaluations, wanted)


def _unit(evaluations: Sequence[Evaluation], shots: Sequence[Floats]) -> int:
    designs = {evaluation.plan.compiled for evaluation in evaluations}
    most = min(compiled.most_shots for compiled in designs)
    run_cost = max(compiled.sampler.run_cost(compiled.design.problem.qubits) for compiled in designs)
    return cheapest_unit(np.ceil(np.concatenate(shots)).astype(int).tolist(), most, run_cost)


def _pub_result(pub: PubWork) -> PubResult:
    values, lows, highs = pub.constants.copy(), pub.constants.copy(), pub.constants.copy()
    errors = 0 * pub.constants
    notes: dict[str, None] = {}
    assumptions: dict[str, None] = {}
    for evaluation in pub.evaluations:
        if evaluation.first is None or evaluation.latest is None:
            continue
        for place, row in zip(evaluation.places, evaluation.rows, strict=True):
            first, latest = evaluation.first[row], evaluation.latest[row]
            values[place], errors[place] = latest.value, latest.standard_error
            lows[place], highs[place] = min(first.low, latest.value), max(first.high, latest.value)
            assumptions[first.rests_on] = None
        notes |= dict.fromkeys((*evaluation.plan.notes, *evaluation.latest.notes))
    if (errors > _TOLERANCE * pub.precision).any():
        notes[f"The largest standard error is {np.nanmax(errors):.2g}, above the precision."] = None
    metadata = {
        "target_precision": pub.precision,
        "shots": int(sum(evaluation.shots.sum() for evaluation in pub.evaluations)),
        "low": lows.reshape(pub.shape),
        "high": highs.reshape(pub.shape),
        "rests_on": tuple(assumptions),
        "notes": tuple(notes),
        "circuit_metadata": pub.circuit_metadata,
    }
    data = DataBin(evs=values.reshape(pub.shape), stds=errors.reshape(pub.shape), shape=pub.shape)
    return PubResult(data, metadata)
