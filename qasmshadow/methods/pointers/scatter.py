"""The covariance of pointers' estimates: from the scatter between shots, or from a model if there are few.

To first order in the phase kickback φ, one shot of n copies has

    Cov(xᵢ, xⱼ) = δᵢⱼ·σᵢ² + Re Gᵢⱼ / n + 4·Σ_{k < i, j} E[sin² φₖ]·Im Gₖᵢ·Im Gₖⱼ

where Gᵢⱼ = ⟨AᵢAⱼ⟩ − ⟨Aᵢ⟩⟨Aⱼ⟩ for the coupled operators A. The three terms are the pointer's own noise, the
sampling of the copies, and the disturbance by earlier pointers. docs/explanation/standard-errors.md has more.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from qasmshadow.design.estimator import Estimator
from qasmshadow.design.method import SMALL_COPIES
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.pointers.readers import EffectReader, Reader
from qasmshadow.problem.one_copy import copy_state, fits_state_vector, reflection
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# From this many shots on, their scatter gives a standard error to about 16%.
SHOTS_FOR_SCATTER = 20
# The spec's state is simulated within these limits, which allow a few seconds and 130 MB.
_MAX_STORED_AMPLITUDES = 2**23
_MAX_POINTERS = 1536
# An estimate this many standard errors from the spec's state shows that another state was measured.
_MAX_DEVIATION = 6
_ROWS_AT_ONCE = 1024


@dataclass(frozen=True, eq=False)
class _Scatter:
    """The covariance diag(independent) + sharedᵀ·shared of the pointers' estimates."""

    independent: Floats
    shared: Floats
    # Standard deviations of further errors, whose correlations are unknown.
    unknown: Floats | None = None

    @cached_property
    def variances(self) -> Floats:
        return np.asarray(self.independent + np.einsum("ij,ij->j", self.shared, self.shared))


@dataclass(frozen=True, eq=False)
class _SimulatedState:
    """What one shot of the spec's state gives, before the pointers' own noise."""

    values: Floats
    # F, where FᵀF is the covariance from sampling and disturbance.
    factor: Floats


@dataclass(frozen=True, eq=False)
class ReadingsEstimator(Estimator, ABC):
    """An estimator whose observables are weighted sums of its pointers' estimates."""

    @abstractmethod
    def readers(self, shots: int) -> Sequence[Reader]:
        """One for each pointer, in the order in which they couple."""

    @property
    @abstractmethod
    def reader_weights(self) -> "csr_array":
        """W, where the observables are their offsets plus W @ (the readers' estimates)."""

    @property
    @abstractmethod
    def largest_disturbances(self) -> Floats:
        """For each pointer, a bound on the variance that earlier pointers add to one shot, in any state."""

    def covariance(self, outcomes: Sequence[Outcomes]) -> Floats:
        scatter, weights = self._scatter(outcomes[0]), self.reader_weights
        total = ((weights * scatter.independent) @ weights.T).toarray()
        for start in range(0, len(scatter.shared), _ROWS_AT_ONCE):
            deviations = weights @ scatter.shared[start : start + _ROWS_AT_ONCE].T
            total += deviations @ deviations.T
        if scatter.unknown is not None:
            total[np.diag_indices_from(total)] += (abs(weights) @ scatter.unknown) ** 2
        return np.asarray(total)

    def standard_errors(self, outcomes: Sequence[Outcomes]) -> Floats:
        scatter, weights = self._scatter(outcomes[0]), self.reader_weights
        variances = weights.power(2) @ scatter.independent
        for start in range(0, len(scatter.shared), _ROWS_AT_ONCE):
            deviations = weights @ scatter.shared[start : start + _ROWS_AT_ONCE].T
            variances += np.einsum("ij,ij->i", deviations, deviations)
        if scatter.unknown is not None:
            variances += (abs(weights) @ scatter.unknown) ** 2
        return np.asarray(np.sqrt(variances))

    def reader_estimates(self, seen: Outcomes) -> Floats:
        columns = zip(self.readers(seen.shots), seen.values.T, strict=True)
        return np.array([reader.estimate(column, seen.weights) for reader, column in columns])

    def _scatter(self, seen: Outcomes) -> _Scatter:
        shots, readers = seen.shots, self.readers(seen.shots)
        copies = readers[0].pointer.copies
        # A small circuit's pointers disturb too much for a model of first order.
        if shots >= (SHOTS_FOR_SCATTER if copies > SMALL_COPIES else 2):
            return _between_shots(readers, seen)
        estimates, state = self.reader_estimates(seen), self._simulated_state
        if state is not None:
            copies_variances = np.einsum("ij,ij->j", state.factor, state.factor)
            added = _added_variances(readers, state.values, copies_variances, shots)
            scatter = _Scatter(added, state.factor / np.sqrt(shots))
            if ((estimates - state.values) ** 2 <= _MAX_DEVIATION**2 * scatter.variances).all():
                return scatter
        sampling = [reader.largest_variance(value) for reader, value in zip(readers, estimates, strict=True)]
        copies_variances = np.array(sampling) / copies + self.largest_disturbances
        added = _added_variances(readers, estimates, copies_variances, shots)
        return _Scatter(added, np.zeros((0, len(readers))), np.sqrt(copies_variances / shots))

    @cached_property
    def _simulated_state(self) -> _SimulatedState | None:
        problem, readers = self.problem, self.readers(1)
        if not self._is_quick_to_simulate(readers):
            return None
        state = copy_state(problem)[:, None]
        # Each row is (A − ⟨A⟩)|ψ⟩.
        deviations, values = np.zeros((len(readers), len(state)), complex), np.empty(len(readers))
        for number, reader in enumerate(readers):
            for effect, scale in reader.terms:
                deviations[number] += scale / 2 * (state + reflection(problem.effects[effect], state))[:, 0]
            values[number] = np.vdot(state[:, 0], deviations[number]).real
            deviations[number] -= values[number] * state[:, 0]
        gram = deviations.conj() @ deviations.T
        kick_sizes = np.sqrt([reader.pointer.kicks.double_shrink / 2 for reader in readers])
        shifts = 2 * kick_sizes[:, None] * np.triu(gram.imag, 1)
        dampings = _damping_scatter(problem, readers) * (values - 0.5)
        covariance = gram.real / readers[0].pointer.copies + shifts.T @ shifts + dampings.T @ dampings
        # It may be singular, as it is in an eigenstate.
        padding = 1e-9 * np.diag(covariance) + 1e-200
        return _SimulatedState(values, np.linalg.cholesky(covariance + np.diag(padding)).T)

    def _is_quick_to_simulate(self, readers: Sequence[Reader]) -> bool:
        problem = self.problem
        if len(readers) > _MAX_POINTERS or len(readers) << problem.qubits > _MAX_STORED_AMPLITUDES:
            return False
        passes = len(problem.preparation)
        for reader in readers:
            effects = (problem.effects[effect] for effect, _ in reader.terms)
            passes += sum(1 if effect.pauli else 2 * len(effect.marker) for effect in effects)
        return fits_state_vector(problem.qubits, passes)


def _between_shots(readers: Sequence[Reader], seen: Outcomes) -> _Scatter:
    frequencies = seen.weights / seen.weights.sum()
    deviations = np.empty(seen.values.shape, order="F")
    for number, reader in enumerate(readers):
        influences = reader.influences(seen.values[:, number], seen.weights)
        deviations[:, number] = influences - frequencies @ influences
    deviations *= np.sqrt(frequencies / (seen.shots - 1))[:, None]
    return _Scatter(np.zeros(len(readers)), deviations)


def _damping_scatter(problem: Problem, readers: Sequence[Reader]) -> Floats:
    """Row k, column j: the relative spread of the factor cos φₖ on ⟨Pⱼ⟩, if Pₖ anticommutes with Pⱼ.

    Estimates are divided by the mean of that factor alone. This is the largest term of second order.
    """
    effects = np.array([reader.terms[0][0] for reader in readers])
    is_pauli = np.array(
        [
            isinstance(reader, EffectReader) and bool(problem.effects[reader.terms[0][0]].pauli)
            for reader in readers
        ]
    )
    anticommute = problem.commutators.among(effects.tolist()).table > 0
    all_kicks = [reader.pointer.kicks for reader in readers]
    mean_cosines = np.array([1 - kicks.shrink for kicks in all_kicks])
    variances = np.array([kicks.cosine_variance for kicks in all_kicks])
    spreads = np.sqrt(variances.clip(0)) / np.maximum(np.abs(mean_cosines), 1e-6)
    return np.asarray(spreads[:, None] * np.triu(anticommute & np.outer(is_pauli, is_pauli), 1))


def _added_variances(readers: Sequence[Reader], values: Floats, variances: Floats, shots: int) -> Floats:
    pointers = zip(readers, values.tolist(), variances.tolist(), strict=True)
    return np.array([reader.added_variance(value, variance, shots) for reader, value, variance in pointers])
