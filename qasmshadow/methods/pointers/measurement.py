"""Weak measurement by pointers: its exact joint law, and a sampler of each outcome at any size."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qasmshadow.design.measurement import Measurement
from qasmshadow.ir.nodes import Field, adjacent_fields
from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.levels import level_laws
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

    @property
    def is_sum(self) -> bool:
        """Whether the pointer reads more than a count of marked copies."""
        return len(self.terms) > 1 or self.terms[0][1] != 1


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
        if self._is_sampled_exactly:
            law = self._kept_law
            drawn = np.unravel_index(rng.choice(law.size, shots, p=law.ravel() / law.sum()), law.shape)
            for column, field in zip(drawn, self.fields, strict=True):
                yield flips.on_register(column, field.size, rng)
            return
        # The copy is one column until a kick makes the shots differ.
        copies = self.state[:, None]
        for probe in self.probes:
            if probe.is_sum:
                levels, chances = self._levels(probe, copies)
                counts = rng.multinomial(self.copies, chances, shots if len(chances) == 1 else None)
                marked = (counts * levels).sum(axis=1)
            else:
                reflected = reflection(probe.terms[0][0], copies)
                parts = np.einsum("ij,ij->j", copies.view(np.float64), reflected.view(np.float64))
                marked = rng.binomial(self.copies, (0.5 + (parts[::2] + parts[1::2]) / 2).clip(0, 1), shots)
            yield probe.pointer.sample_outcomes(marked, flips, rng)
            if probe.disturbs:
                halves = probe.pointer.sample_kicks(shots, rng) / 2
                for effect, scale in probe.terms * probe.steps:
                    turned = reflection(effect, copies) if probe.is_sum else reflected
                    # In place, once there is a column for each shot.
                    out = turned if turned.shape[1] == shots else None
                    turned = np.multiply(turned, -1j * np.sin(scale * halves), out=out)
                    turned += copies * np.cos(scale * halves)
                    copies = turned

    @property
    def sampling_notes(self) -> tuple[str, ...]:
        if self._is_sampled_exactly:
            return ()
        marginals = (
            "The model backend gives each effect its exact distribution, but the correlations between "
            "effects are not the circuit's. Nor, therefore, is the spread of a weighted sum."
        )
        ideal = (
            "The model backend reads a whole sum without the product formula's error. The intervals cover it."
        )
        return (marginals,) * (len(self.probes) > 1) + (ideal,) * any(probe.is_sum for probe in self.probes)

    @cached_property
    def _is_sampled_exactly(self) -> bool:
        """Small pointers kick hard, so a product formula's error shows in their law."""
        small = sum(field.size for field in self.fields) <= 9 and self.copy_qubits <= 8
        return small and any(probe.is_sum for probe in self.probes)

    @cached_property
    def _kept_law(self) -> Floats:
        return self.exact_law()

    @cached_property
    def _undisturbed_levels(self) -> dict[int, tuple[Floats, Floats]]:
        return {}

    def _levels(self, probe: Probe, copies: ComplexArray) -> tuple[Floats, Floats]:
        undisturbed = np.shares_memory(copies, self.state)
        kept = self._undisturbed_levels if undisturbed else {}
        if id(probe) not in kept:
            effects, weights = (
                {id(effect): effect for effect, _ in probe.terms},
                defaultdict[int, float](float),
            )
            for effect, scale in probe.terms:
                weights[id(effect)] += scale * probe.steps
            # The sum of many copies' levels depends on their first few moments alone.
            nodes = min(len(copies), 6 if self.copies >= 1000 else 32)
            kept[id(probe)] = level_laws([(effects[key], weights[key]) for key in effects], copies, nodes)
        return kept[id(probe)]
