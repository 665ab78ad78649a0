"""A spec's readout error, laid over the outcomes of a simulator that has none."""

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.flips import Flips


def with_readout_error(outcomes: Outcomes, sizes: Sizes, flips: Flips, rng: np.random.Generator) -> Outcomes:
    shots = np.repeat(outcomes.values, np.rint(outcomes.weights).astype(int), axis=0)
    columns = [
        (flips.on_tally if meter.tally else flips.on_register)(column, meter.bits, rng)
        for meter, column in zip(sizes.pointers, shots.T, strict=True)
    ]
    return Outcomes(np.column_stack(columns), np.ones(len(shots)), outcomes.notes)
