"""The exact joint law of all outcomes, for small pointers and any number of copies. It uses no circuit."""

import math
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.one_copy import copy_state, effect_probabilities, project
from qasmshadow.problem.problem import Problem

MAX_JOINT_OUTCOMES = 4096
MAX_BRANCH_AMPLITUDES = 2**24


def joint_law_fits(problem: Problem, sizes: Sizes) -> bool:
    outcomes = math.prod(
        meter.outcomes if isinstance(meter, Pointer) else meter.copies + 1 for meter in sizes.pointers
    )
    too_wide = any(meter.bits > 256 for meter in sizes.pointers)
    return (
        not too_wide
        and outcomes <= MAX_JOINT_OUTCOMES
        and outcomes << problem.qubits <= MAX_BRANCH_AMPLITUDES
    )


def joint_law(problem: Problem, sizes: Sizes) -> NDArray[np.float64]:
    """The probability of each tuple of outcomes, with one axis for each effect.

    For kicks a, one copy becomes U(a)|ψ⟩ with U(a) = Π exp(−iφ(a_j)·M_j). Tracing out n such copies
    leaves the pointers with the coherences ⟨ψ|U(a′)†U(a)|ψ⟩^n.
    """
    pointers = [meter for meter in sizes.pointers if isinstance(meter, Pointer)]
    if not pointers:
        return _independent_binomials(problem, sizes)

    tables = [pointer.kraus_table() for pointer in pointers]
    branches = copy_state(problem)[:, None]
    for effect, (kicks, _) in zip(problem.effects, tables, strict=True):
        turned = project(effect, branches)[..., None] * (np.exp(-1j * kicks) - 1)
        branches = (branches[..., None] + turned).reshape(len(branches), -1)

    # Axes: outcomes so far, then this pointer and the later ones for a, and the same for a′.
    density = (branches.T @ branches.conj()) ** sizes.copies
    later = len(density)
    for kicks, amplitudes in tables:
        later //= len(kicks)
        density = density.reshape(-1, len(kicks), later, len(kicks), later)
        half_read = np.einsum("oa,parbs->porbs", amplitudes, density, optimize=True)
        density = np.einsum("ob,porbs->pors", amplitudes.conj(), half_read)
    return np.asarray(density.real.clip(0)).reshape([pointer.outcomes for pointer in pointers])


def _independent_binomials(problem: Problem, sizes: Sizes) -> NDArray[np.float64]:
    from scipy.stats import binom

    laws = [
        binom.pmf(np.arange(meter.copies + 1), meter.copies, min(max(probability, 0.0), 1.0))
        for meter, probability in zip(sizes.pointers, effect_probabilities(problem), strict=True)
    ]
    return np.asarray(reduce(np.multiply.outer, laws))
