"""Weak measurement by pointers: its exact joint distribution, and a sampler for any number of copies."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np

from qasmshadow.design.measurement import Measurement
from qasmshadow.ir.nodes import Field, adjacent_fields
from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.copula import binomial_quantiles, level_totals
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.levels import level_laws
from qasmshadow.problem.one_copy import project, reflection
from qasmshadow.problem.problem import Effect
from qasmshadow.support.arrays import Floats, Integers

# From this many copies on, their totals are near enough to normal for a Gaussian copula.
_COPIES_FOR_CORRELATIONS = 32


@dataclass(frozen=True)
class Probe:
    """A pointer, and what it is coupled to.

    A basis state of the pointer in which one marked copy gains the phase θ (the sum of `qubit_phases`)
    rotates each copy by exp(iθ·scale·M) for each (M, scale) of `terms` in order, `steps` times over.
    """

    pointer: Pointer
    terms: tuple[tuple[Effect, float], ...]
    steps: int = 1
    # False if it commutes with every later probe, so that a sampler can skip its kick.
    disturbs: bool = True

    @property
    def is_sum(self) -> bool:
        """Whether the pointer reads more than a count of marked copies."""
        return len(self.terms) > 1 or self.terms[0][1] != 1

    @cached_property
    def operator(self) -> list[tuple[Effect, float]]:
        """A = Σ weight·M, which the pointer reads: each effect once, with its scales over all steps added."""
        effects = {id(effect): effect for effect, _ in self.terms}
        weights = dict.fromkeys(effects, 0.0)
        for effect, scale in self.terms:
            weights[id(effect)] += scale * self.steps
        return [(effects[key], weights[key]) for key in effects]


@dataclass(frozen=True, eq=False)
class WeakMeasurement(Measurement):
    """Every copy meets every probe, in order, and only the pointers are measured: one field for each."""

    probes: tuple[Probe, ...]

    @property
    def copies(self) -> int:
        return self.probes[0].pointer.copies

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        return adjacent_fields((probe.pointer.qubits, probe.pointer.tally) for probe in self.probes)

    @property
    def effects(self) -> tuple[Effect, ...]:
        return tuple(effect for probe in self.probes for effect, _ in probe.terms)

    def exact_distribution(self) -> Floats:
        """For kickbacks a, one copy becomes U(a)|ψ⟩ with U(a) = Π exp(−iφ(a_j)·M_j).

        Tracing out n such copies leaves the pointers with the coherences ⟨ψ|U(a′)†U(a)|ψ⟩^n.
        """
        tables = [probe.pointer.kraus_table() for probe in self.probes]
        branches = self.state[:, None]
        for probe, (kicks, _) in zip(self.probes, tables, strict=True):
            every_kick = np.tile(kicks, branches.shape[1])
            branches = branches.repeat(len(kicks), axis=1)
            for effect, scale in probe.terms * probe.steps:
                branches = branches + project(effect, branches) * (np.exp(-1j * scale * every_kick) - 1)
        # Axes: outcomes so far, then this pointer and the later ones for a, and the same for a′.
        density = (branches.T @ branches.conj()) ** self.copies
        later = len(density)
        for kicks, amplitudes in tables:
            later //= len(kicks)
            density = density.reshape(-1, len(kicks), later, len(kicks), later)
            half_read = np.einsum("oa,parbs->porbs", amplitudes, density, optimize=True)
            density = np.einsum("ob,porbs->pors", amplitudes.conj(), half_read)
        return np.asarray(density.real.clip(0)).reshape([probe.pointer.outcomes for probe in self.probes])

    def sample(self, shots: int, flips: Flips, rng: np.random.Generator) -> Iterator[Integers]:
        if not self._is_sampled_exactly:
            yield from self.sample_by_kicks(shots, flips, rng)
            return
        joint = self._kept_distribution
        drawn = np.unravel_index(rng.choice(joint.size, shots, p=joint.ravel() / joint.sum()), joint.shape)
        for column, field in zip(drawn, self.fields, strict=True):
            yield (flips.on_tally if field.tally else flips.on_register)(column, field.size, rng)

    def sample_by_kicks(self, shots: int, flips: Flips, rng: np.random.Generator) -> Iterator[Integers]:
        """Given the phase kickbacks, the copies stay identical and independent.

        So draw those, rotate one copy, draw the total of the copies' levels, and draw the pointer's reading.
        Each outcome then has its exact distribution.

        In the circuit, two totals also have the covariance n·Re⟨ΔAᵢ·ΔAⱼ⟩, because they come from the same
        copies. A Gaussian vector g is rotated with the copy, and each total follows the normal variable
        Re⟨g|ΔA|ψ⟩. That gives them this covariance, up to terms that vanish for large n.
        """
        # The copy is one column until a kickback makes the shots differ.
        copies = self.state[:, None]
        gaussian = rng.standard_normal((len(copies), 2 * shots)).view(complex)
        for probe in self.probes:
            reflected = _reflected(probe, copies)
            mean = _overlaps(copies, reflected)
            deviation = reflected - mean * copies
            length = np.sqrt(_overlaps(deviation, deviation))
            normals = _overlaps(gaussian, deviation) / np.where(length > 0, length, 1)
            if probe.is_sum:
                # Only counters read sums, and they take fractions as well.
                marked = cast(Integers, level_totals(self.copies, *self._levels(probe, copies), normals, rng))
            else:
                marked = binomial_quantiles(self.copies, (0.5 + mean / 2).clip(0, 1), normals)
            yield probe.pointer.sample_outcomes(marked, flips, rng)
            if probe.disturbs:
                half_kicks = probe.pointer.sample_kicks(shots, rng) / 2
                for effect, scale in probe.terms * probe.steps:
                    reflected = reflection(effect, copies) if probe.is_sum else reflected
                    copies = _rotated(copies, reflected, scale * half_kicks)
                    gaussian = _rotated(gaussian, reflection(effect, gaussian), scale * half_kicks)

    @property
    def sampling_notes(self) -> tuple[str, ...]:
        if self._is_sampled_exactly:
            return ()
        few_copies = (
            "The model backend gives each effect its exact distribution. With so few copies, the "
            "correlations between effects are only near the circuit's, and so is the spread of a sum."
        )
        ideal = (
            "The model backend reads a whole sum without the product formula's error. The intervals cover it."
        )
        notes = [few_copies] if len(self.probes) > 1 and self.copies < _COPIES_FOR_CORRELATIONS else []
        if any(probe.is_sum for probe in self.probes):
            notes.append(ideal)
        return tuple(notes)

    @cached_property
    def _is_sampled_exactly(self) -> bool:
        """Small pointers disturb much, so a product formula's error shows in their distribution."""
        small = sum(field.size for field in self.fields) <= 9 and self.copy_qubits <= 8
        few_copies = len(self.probes) > 1 and self.copies < _COPIES_FOR_CORRELATIONS
        return small and (few_copies or any(probe.is_sum for probe in self.probes))

    @cached_property
    def _kept_distribution(self) -> Floats:
        return self.exact_distribution()

    @cached_property
    def _undisturbed_levels(self) -> dict[int, tuple[Floats, Floats]]:
        return {}

    def _levels(self, probe: Probe, copies: ComplexArray) -> tuple[Floats, Floats]:
        undisturbed = np.shares_memory(copies, self.state)
        kept = self._undisturbed_levels if undisturbed else {}
        if id(probe) not in kept:
            # The sum of many copies' levels depends on their first few moments alone.
            nodes = min(len(copies), 6 if self.copies >= 1000 else 32)
            kept[id(probe)] = level_laws(probe.operator, copies, nodes)
        return kept[id(probe)]


def _reflected(probe: Probe, vectors: ComplexArray) -> ComplexArray:
    """Σ weight·(2M − I) on each column, which is 2A less a constant."""
    if not probe.is_sum:
        return reflection(probe.terms[0][0], vectors)
    total = np.zeros_like(vectors)
    for effect, weight in probe.operator:
        total += weight * reflection(effect, vectors)
    return total


def _overlaps(left: ComplexArray, right: ComplexArray) -> Floats:
    """Re⟨left|right⟩ for each column. `right` may have one column for all."""
    if right.shape[1] < left.shape[1]:
        return np.asarray((right[:, 0].conj() @ left).real)
    parts = np.einsum("ij,ij->j", left.view(np.float64), right.view(np.float64))
    return np.asarray(parts[::2] + parts[1::2])


def _rotated(vectors: ComplexArray, reflected: ComplexArray, half_angles: Floats) -> ComplexArray:
    """exp(−i·half_angle·R) on each column, from R on it. `reflected` is overwritten if it has the room."""
    out = reflected if reflected.shape[1] == len(half_angles) else None
    rotated: ComplexArray = np.multiply(reflected, -1j * np.sin(half_angles), out=out)
    rotated += vectors * np.cos(half_angles)
    return rotated
