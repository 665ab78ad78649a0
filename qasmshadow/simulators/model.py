"""The `model` backend: outcomes drawn from a measurement's mathematics, for any number of copies."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qasmshadow.design.design import Design
from qasmshadow.design.measurement import Measurement
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.angles import Point
from qasmshadow.ir.binding import Binder
from qasmshadow.planning.job import Job
from qasmshadow.planning.planner import design_within
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.one_copy import MAX_SIMULATED_QUBITS
from qasmshadow.simulators.sampler import CompiledSampler, Draw, Sampler, require_room
from qasmshadow.support.errors import InputError
from qasmshadow.support.progress import progress

# Shots are simulated side by side, up to these limits.
_BATCH_AMPLITUDES = 2**18
_BATCH_SHOTS = 2**13
# Distinct shots times fields: 400 MB of outcomes.
MAX_STORED_OUTCOMES = 50_000_000


class ModelSampler(Sampler):
    """Samples each setting's exact distribution, with the spec's readout error."""

    name = "model"

    def __init__(self, max_qubits: int | None = None) -> None:
        self._max_qubits = max_qubits

    def prepare(self, job: Job, design: Design | None = None) -> CompiledSampler:
        if design is None:
            limit = self._max_qubits
            design = job.design if limit is None else design_within(job, job.style, limit)
        return _CompiledModel(design, design.allocate(job.request.shots or design.shots), job.problem.notes)


@dataclass(frozen=True, eq=False)
class _CompiledModel(CompiledSampler):
    def sample(self, draw: Draw, rng: np.random.Generator) -> list[Outcomes]:
        design = self.design
        if not all(setting.measurement.draws_counts for setting in design.settings):
            require_room(design, draw.shots)
        return [
            sample_model(measurement, shots, design.problem.flips, rng)
            for measurement, shots in zip(self._measurements_at(self.point(draw)), draw.shots, strict=True)
        ]

    def _measurements_at(self, point: Point) -> list[Measurement]:
        measurements = [setting.measurement for setting in self.design.settings]
        if not point:
            return measurements
        bound = zip(measurements, self._binder.at(point), strict=True)
        return [replace(measurement, preparation=preparation) for measurement, preparation in bound]

    @cached_property
    def _binder(self) -> Binder:
        return Binder([setting.measurement.preparation for setting in self.design.settings])


def sample_model(measurement: Measurement, shots: int, flips: Flips, rng: np.random.Generator) -> Outcomes:
    if measurement.copy_qubits > MAX_SIMULATED_QUBITS:
        raise InputError(
            f"one copy has {measurement.copy_qubits} qubits, and the model backend simulates at most "
            f"{MAX_SIMULATED_QUBITS}. Use --backend aer, which takes wide Clifford and shallow circuits."
        )
    if measurement.draws_counts:
        return measurement.counts(shots, flips, rng)
    fields = len(measurement.fields)
    batch = max(1, min(_BATCH_SHOTS, _BATCH_AMPLITUDES >> measurement.copy_qubits))
    # Equal shots share a row, so a small circuit takes the same memory for any number of them.
    rows: dict[bytes, int] = {}
    with progress("Sampling the model", shots * fields) as advance:
        for done in range(0, shots, batch):
            count = min(batch, shots - done)
            values = np.empty((count, fields), np.int64)
            for field, column in enumerate(measurement.sample(count, flips, rng)):
                values[:, field] = column
                advance(count)
            for row in map(bytes, values):
                rows[row] = rows.get(row, 0) + 1
            if len(rows) * (fields + 12) > MAX_STORED_OUTCOMES:
                raise InputError(
                    f"shots: the outcomes of {shots:,} shots of {fields:,} effects would not fit in memory. "
                    f"Ask for at most {MAX_STORED_OUTCOMES // (fields + 12):,}."
                )
    values = np.frombuffer(b"".join(rows), np.int64).reshape(-1, fields)
    return Outcomes(values, np.array(list(rows.values()), float), measurement.sampling_notes)
