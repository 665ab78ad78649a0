"""A spec's readout error, laid over the outcomes of a simulator that has none."""

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.nodes import Field
from qasmshadow.problem.flips import Flips


def with_readout_error(
    outcomes: Outcomes, fields: tuple[Field, ...], flips: Flips, rng: np.random.Generator
) -> Outcomes:
    shots = np.repeat(outcomes.values, np.rint(outcomes.weights).astype(int), axis=0)
    columns = [
        (flips.on_tally if field.tally else flips.on_register)(column, field.size, rng)
        for field, column in zip(fields, shots.T, strict=True)
    ]
    return Outcomes(np.column_stack(columns), np.ones(len(shots)), outcomes.notes)
