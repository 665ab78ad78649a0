"""A program's errors, shared among the gates that its measurement takes before any routing.

A gate's *disturbance* is w if it is followed by a depolarizing channel that leaves its qubits unharmed with
the chance exp(−w). A reset that fails with the chance f is such a channel on |0⟩, with exp(−w) = 1 − 2f.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.design.measurement import Measurement
from qasmshadow.ir.counting import MID_CIRCUIT_MEASUREMENT, dynamic_features
from qasmshadow.ir.gates import KINDS
from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Circuit, Gate
from qasmshadow.ir.walk import inlined, leaves, light_cone, support
from qasmshadow.machines.noise.rates import Rates, native_gates
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.circuits.registers import register_of
from qasmshadow.methods.pointers.measurement import WeakMeasurement
from qasmshadow.methods.pointers.noisy import PointerDisturbance
from qasmshadow.support.arrays import Floats

# These were fitted to simulations of the seeds 100 to 179 of scripts/check_forecast.py, and rounded.
# A fault in a pointer's start or readout may come before a qubit matters, or after it has done its work.
_AT_THE_ENDS = 0.5
# A fault in a coupling can spread to a second qubit of the pointer.
_IN_COUPLINGS = 1.3
_EARLY = 0.25


class Load(NamedTuple):
    """Pulses on one qubit, plain two-qubit gates, and two-qubit rotations by any angle."""

    pulses: float = 0
    plain: float = 0
    rotations: float = 0


@dataclass(frozen=True)
class Disturbance:
    """Of each kind of gate in a `Load`, and of the resets."""

    pulse: float
    plain: float
    rotation: float
    # Of each qubit of a copy before its preparation, and of the first and later pointers before their start.
    copy_reset: float = 0.0
    first_pointer_reset: float = 0.0
    later_pointer_reset: float = 0.0

    @classmethod
    def shared_out(cls, rates: Rates, measurement: Measurement) -> "Disturbance":
        """Routing's gates fall on all alike. Gates that were saved do not make the others better."""
        load = Load(*_load_of_shot(measurement))
        per_rotation = native_gates(Gate("rzz", (0, 1), 1), rates.machine)
        pairs = load.plain + load.rotations * per_rotation
        # Each qubit of a two-qubit gate may need a pulse before it.
        pulse = rates.totals[1].errors / max(load.pulses + 2 * pairs, 1)
        plain = rates.totals[2].errors / max(min(pairs, rates.totals[2].gates), 1) + pulse
        return cls(pulse, plain, plain * per_rotation, *_resets(rates, measurement))

    def of_gate(self, gate: Gate) -> float:
        kind = KINDS[gate.name]
        if kind.qubits == 1:
            return 0.0 if kind.is_diagonal else self.pulse
        return self.rotation if kind.is_rotation else self.plain

    def of_circuit(self, circuit: Circuit) -> float:
        return sum(map(self.of_gate, circuit))

    def of_pointer_qubit(self, pointer: Pointer, couplings: float, is_first: bool) -> PointerDisturbance:
        """In a shot with this many couplings."""
        start, read = (
            _loads_of_pointer(pointer) @ [self.pulse, 2 * self.plain, 2 * self.rotation] / pointer.qubits
        )
        coupled = couplings * self.rotation * _IN_COUPLINGS
        reset = self.first_pointer_reset if is_first else self.later_pointer_reset
        in_all = reset + _AT_THE_ENDS * (start + read) + coupled
        return PointerDisturbance(in_all, reset + _EARLY * (start + coupled))


NO_DISTURBANCE = Disturbance(0.0, 0.0, 0.0)


def _resets(rates: Rates, measurement: Measurement) -> tuple[float, float, float]:
    """The disturbance by resets of each qubit of a copy, of the first pointer, and of the later ones."""
    resets = rates.resets
    each = resets.errors / max(resets.gates, 1)
    if not each or not isinstance(measurement, WeakMeasurement):
        return each, 0.0, 0.0
    if MID_CIRCUIT_MEASUREMENT not in dynamic_features(rates.program):
        return each, 0.0, 0.0
    # A layout that measures pointers on the way reuses their qubits, and keeps all its copies.
    first, *later = (probe.pointer.qubits for probe in measurement.probes)
    return 0.0, each * min(max(resets.gates - sum(later), 0) / first, 1), each


def _load_of_shot(measurement: Measurement) -> Floats:
    total = np.zeros(3)
    if isinstance(measurement, DirectMeasurement):
        for batch in measurement.batches:
            undone = [step for number in batch.in_turn for step in 2 * batch.effects[number].marker]
            circuit = (*measurement.preparation, *undone, *batch.last_gates)
            total += batch.copies * _load(light_cone(circuit, {effect.flag for effect in batch.effects}))
        return total
    assert isinstance(measurement, WeakMeasurement)
    used: set[Index] = {
        qubit for effect in measurement.effects for qubit in (effect.flag, *support(effect.marker))
    }
    a_round = _load(light_cone(measurement.preparation, used))
    for probe in measurement.probes:
        # A copy goes straight from one marker to the next, which takes about the gates of one.
        markers = _load(step for effect, _ in probe.terms for step in effect.marker)
        a_round += probe.steps * (markers + Load(rotations=len(probe.terms) * probe.pointer.qubits))
        total += _loads_of_pointer(probe.pointer).sum(axis=0)
    return total + float(measurement.copies) * a_round


def _loads_of_pointer(pointer: Pointer) -> Floats:
    """Of its start and its readout, which depend on its qubits and width alone."""
    sizes = {**pointer.sizes, **({"step": 1.0} if "step" in pointer.sizes else {})}
    return _loads_of_register(pointer.from_sizes(1, sizes))


@lru_cache(maxsize=256)
def _loads_of_register(pointer: Pointer) -> Floats:
    register = register_of(pointer, 0)
    loads = np.zeros((2, 3))
    for load, steps in zip(loads, (register.start(), register.read()), strict=True):
        for leaf, times in leaves(inlined(steps)):
            if isinstance(leaf, Gate):
                load += float(times) * _load([leaf])
    return loads


def _load(circuit: Iterable[Gate]) -> Floats:
    pulses = plain = rotations = 0
    for step in circuit:
        kind = KINDS[step.name]
        pulses += kind.qubits == 1 and not kind.is_diagonal
        plain += kind.qubits == 2 and not kind.is_rotation
        rotations += kind.qubits == 2 and kind.is_rotation
    return np.array([pulses, plain, rotations], float)
