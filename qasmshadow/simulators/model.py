"""The `model` backend: outcomes drawn from a measurement's mathematics, at any size and with no circuit."""

import numpy as np

from qasmshadow.design.measurement import Measurement
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.one_copy import MAX_SIMULATED_QUBITS
from qasmshadow.support.errors import InputError
from qasmshadow.support.progress import progress

# Shots are simulated side by side, up to these limits.
_BATCH_AMPLITUDES = 2**18
_BATCH_SHOTS = 2**13
# Distinct shots times fields: 400 MB of outcomes.
MAX_STORED_OUTCOMES = 50_000_000


def sample_model(measurement: Measurement, shots: int, flips: Flips, rng: np.random.Generator) -> Outcomes:
    if measurement.copy_qubits > MAX_SIMULATED_QUBITS:
        raise InputError(
            f"one copy has {measurement.copy_qubits} qubits, and the model backend simulates at most "
            f"{MAX_SIMULATED_QUBITS}. The program can still be planned, compiled and decoded."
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
