"""How a shadow shares its shots: evenly over the base, and in part as suits the listed observables.

Where settings with the shares m_g read a term, its variance is at most 1/Σ m_g a shot.
"""

import numpy as np

from qasmshadow.methods.clifford.split import terms_of
from qasmshadow.methods.shadows.choice import Chosen
from qasmshadow.support.arrays import Floats

# The parts of the shots that may go to the listed observables. A larger one must gain this factor.
_BIASES = (0.1, 0.25, 0.5, 0.75)
_MIN_GAIN = 1.05
_STEPS = 40


def shares_of(chosen: Chosen) -> Floats:
    """For each setting. They make the largest variance small, with a quarter at least left to the base."""
    from scipy.sparse import csr_array

    readings, problem = chosen.readings, chosen.readings.problem
    terms, settings = terms_of(problem), len(readings.cliffords)
    even = (np.arange(settings) < chosen.base) / chosen.base
    if not chosen.listed[terms.rows].any():
        return even
    reads = csr_array((np.ones(len(readings.effects)), (readings.effects, readings.settings)))
    reads.resize(len(problem.effects), settings)
    relative = np.abs(terms.coefficients) / problem.error_units[terms.rows]
    shape = len(problem.observables), len(problem.effects)
    squares = csr_array(((relative / relative.max()) ** 2, (terms.rows, terms.effects)), shape=shape)
    listed = squares[np.flatnonzero(chosen.listed)]

    best, least = even, np.inf
    for bias in _BIASES:
        favoured, prices = np.full(settings, 1 / settings), np.ones(listed.shape[0])
        for _ in range(_STEPS):
            coverage = reads @ ((1 - bias) * even + bias * favoured)
            variances = listed @ (1 / coverage) + 1e-300
            # The observables that do worst gain in price, and the settings that serve them in share.
            prices *= np.sqrt(variances / variances.max())
            prices = np.maximum(prices / prices.max(), 1e-9)
            favoured *= np.sqrt(reads.T @ (listed.T @ prices / coverage**2)) + 1e-150
            favoured = np.maximum(favoured / favoured.sum(), 1e-9)
        shares = (1 - bias) * even + bias * favoured / favoured.sum()
        largest = (squares @ (1 / (reads @ shares))).max()
        if largest * _MIN_GAIN < least:
            best, least = shares, largest
    return best
