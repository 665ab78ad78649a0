"""Parities of a direct measurement's bits whose exact frequencies are cheap to find at any width."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from qasmshadow.design.direct import Batch, DirectMeasurement
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.statevector import state_of
from qasmshadow.pauli.bit_sets import members, packed
from qasmshadow.pauli.conjugation import is_clifford, nearest_clifford
from qasmshadow.pauli.gf2 import null_space
from qasmshadow.support.arrays import Floats

# Readout errors leave nothing of a longer parity.
MAX_PARITY_BITS = 12
MAX_CONE_QUBITS = 10
# With this many more samples than bits, a parity that is not fixed looks fixed with a chance of 2⁻⁶⁴.
_EXTRA_SAMPLES = 65
_STIM_GATES = {"sdg": "S_DAG", "sx": "SQRT_X", "sy": "SQRT_Y"}

# Some bits, and the probability that an odd number of them read 1.
Parity = tuple[tuple[int, ...], float]


@dataclass(frozen=True)
class Parities:
    """Each parity's fields, and how often faultless gates make it odd. For a tally, its share of ones."""

    fields: tuple[tuple[int, ...], ...]
    expected: Floats
    sizes: tuple[int, ...]

    def frequencies(self, outcomes: Outcomes) -> Floats:
        """How often each is odd in these outcomes."""
        found = []
        for fields in self.fields:
            ones = outcomes.values[:, fields].sum(axis=1)
            odd = ones / self.sizes[fields[0]] if len(fields) == 1 else ones % 2
            found.append(np.average(odd, weights=outcomes.weights))
        return np.array(found)


def known_parities(measurement: DirectMeasurement, contrast: float, max_steps: int) -> Parities:
    """Single bits, neighbouring bits, and the parities that a Clifford circuit fixes.

    Other circuits are simulated within each parity's light cone where that is narrow. `max_steps` bounds the
    gates that are looked at. Each bit's readout shrinks a parity's expectation value by `contrast`.
    """
    fields, expected = [], []
    for first_field, circuit, flags in _readouts(measurement):
        max_steps -= len(circuit)
        if max_steps < 0:
            break
        parities = _clifford_parities(circuit, flags)
        if parities is None:
            wanted = _short_parities(len(flags))[: max_steps // (len(circuit) + 1)]
            max_steps -= len(wanted) * len(circuit)
            parities = list(_light_cone_parities(circuit, flags, wanted))
        for bits, odd in parities:
            fields.append(tuple(first_field + bit for bit in bits))
            expected.append(0.5 + (odd - 0.5) * contrast ** len(bits))
    return Parities(tuple(fields), np.array(expected), tuple(field.size for field in measurement.fields))


def _readouts(measurement: DirectMeasurement) -> Iterator[tuple[int, Circuit, list[int]]]:
    """For effects that are read side by side: their first field, the gates before that, and their qubits."""
    start = 0
    for batch in measurement.batches:
        together = [Batch(1, (effect,)) for effect in batch.effects] if batch.in_turn else [batch]
        for part in together:
            yield start, measurement.preparation + part.last_gates, [effect.flag for effect in part.effects]
            start += len(part.effects)


def _short_parities(bits: int) -> list[tuple[int, ...]]:
    return [*((bit,) for bit in range(bits)), *pairwise(range(bits))]


def _clifford_parities(circuit: Circuit, flags: Sequence[int]) -> list[Parity] | None:
    """A Clifford circuit's outcomes are uniform on an affine space, so each parity is fixed or fair."""
    import stim

    if not all(map(is_clifford, circuit)):
        return None
    steps = [step for gate in circuit for step in nearest_clifford(gate)]
    lines = [" ".join([_STIM_GATES.get(name, name.upper()), *map(str, qubits)]) for name, qubits in steps]
    sampler = stim.Circuit("\n".join([*lines, " ".join(["M", *map(str, flags)])])).compile_sampler(seed=0)
    samples = sampler.sample(len(flags) + _EXTRA_SAMPLES)
    fixed = [tuple(members(columns)) for columns in null_space(map(packed, (samples ^ samples[0]).T))]
    parities = []
    for bits in dict.fromkeys([*_short_parities(len(flags)), *fixed]):
        odd = samples[:, bits].sum(axis=1) % 2
        if len(bits) <= MAX_PARITY_BITS:
            parities.append((bits, float(odd[0]) if (odd == odd[0]).all() else 0.5))
    return parities


def _light_cone_parities(
    circuit: Circuit, flags: Sequence[int], wanted: Sequence[tuple[int, ...]]
) -> Iterator[Parity]:
    for bits in wanted:
        # The measured qubits come first, and the others as the cone reaches them.
        place = {flags[bit]: index for index, bit in enumerate(bits)}
        cone = []
        for gate in reversed(circuit):
            qubits = list(map(offset_of, gate.qubits))
            if place.keys().isdisjoint(qubits):
                continue
            cone.append(replace(gate, qubits=tuple(place.setdefault(qubit, len(place)) for qubit in qubits)))
            if len(place) > MAX_CONE_QUBITS:
                break
        else:
            amplitudes = state_of(reversed(cone), len(place)).reshape(1 << len(bits), -1)
            odd = [outcome for outcome in range(1 << len(bits)) if outcome.bit_count() % 2]
            yield bits, float((np.abs(amplitudes[odd]) ** 2).sum())
