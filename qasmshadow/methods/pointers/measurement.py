"""Weak measurement by pointers: its exact joint law, and a sampler of each outcome at any size."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qasmshadow.ir.nodes import Field, adjacent_fields
from qasmshadow.methods.measurement import Measurement
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.one_copy import project, reflection
from qasmshadow.problem.problem import Effect
from qasmshadow.support.arrays import Floats, Integers


@dataclass(frozen=True)
class Probe:
    """A pointer, and what it is coupled to.

    A basis state of the pointer in which one marked copy gains the phase θ (the sum of `qubit_phases`)
    turns each copy by exp(iθ·scale·M) for each (M, scale) of `terms` in order, `steps` times over.
    """

    pointer: Pointer
    terms: tuple[tuple[Effect, float], ...]
    steps: int = 1
    # False if it commutes with every later probe, so that a sampler can skip its kick.
    disturbs: bool = True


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

    def exact_law(self) -> Floats:
        """For kicks a, one copy becomes U(a)|ψ⟩ with U(a) = Π exp(−iφ(a_j)·M_j).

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
        """Given the kicks, the copies stay identical and independent.

        So draw the kicks, turn one copy, draw the number of marked copies, and draw the pointer's reading.
        """
        # The copy is one column until a kick makes the shots differ.
        copies = self.state[:, None]
        for probe in self.probes:
            ((effect, _),) = probe.terms
            reflected = reflection(effect, copies)
            parts = np.einsum("ij,ij->j", copies.view(np.float64), reflected.view(np.float64))
            probabilities = (0.5 + (parts[::2] + parts[1::2]) / 2).clip(0, 1)
            yield probe.pointer.sample_outcomes(rng.binomial(self.copies, probabilities, shots), flips, rng)
            if probe.disturbs:
                halves = probe.pointer.sample_kicks(shots, rng) / 2
                reflected = reflected * (-1j * np.sin(halves))
                reflected += copies * np.cos(halves)
                copies = reflected

    @property
    def sampling_notes(self) -> tuple[str, ...]:
        return (
            "The model backend gives each effect its exact distribution, but the correlations between "
            "effects are not the circuit's. Nor, therefore, is the spread of a weighted sum.",
        ) * (len(self.probes) > 1)
