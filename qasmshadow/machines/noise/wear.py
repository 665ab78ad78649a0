"""A program's errors, shared among the gates that its measurement takes before any routing.

A gate's *wear* is w if it leaves its qubits unharmed with the chance exp(−w), and else fully mixed.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.design.measurement import Measurement
from qasmshadow.ir.gates import KINDS
from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Circuit, Gate
from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.ir.walk import inlined, leaves, light_cone, support
from qasmshadow.machines.noise.rates import Rates, native_gates
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.circuits.registers import register_of
from qasmshadow.methods.pointers.measurement import WeakMeasurement
from qasmshadow.support.arrays import Floats

# These were fitted to simulations of the seeds 100 to 179 of scripts/check_forecast.py, and rounded.
# A fault in a pointer's start or readout may come before a qubit matters, or after it has done its work.
_AT_THE_ENDS = 0.5
# A fault in a coupling can spread to a second qubit of the pointer.
_IN_COUPLINGS = 1.3
_EARLY = 0.25


class PointerWear(NamedTuple):
    """Of each of a pointer's qubits."""

    in_all: float
    # What has come by the time of a typical coupling, and so widens its kick.
    early: float


class Load(NamedTuple):
    """Pulses on one qubit, plain two-qubit gates, and two-qubit turns by any angle."""

    pulses: float = 0
    plain: float = 0
    turns: float = 0


@dataclass(frozen=True)
class Wear:
    """Of each kind of gate in a `Load`."""

    pulse: float
    plain: float
    turn: float

    @classmethod
    def shared_out(cls, rates: Rates, measurement: Measurement) -> "Wear":
        """Routing's gates fall on all alike. Gates that were saved do not make the others better."""
        load, a_turn = Load(*_load_of_shot(measurement)), native_gates(Gate("rzz", (0, 1), 1), rates.machine)
        pairs = load.plain + load.turns * a_turn
        # Each qubit of a two-qubit gate may need a pulse before it.
        pulse = rates.totals[1].errors / max(load.pulses + 2 * pairs, 1)
        plain = rates.totals[2].errors / max(min(pairs, rates.totals[2].gates), 1) + pulse
        return cls(pulse, plain, plain * a_turn)

    def of_gate(self, gate: Gate) -> float:
        kind = KINDS[gate.name]
        if kind.qubits == 1:
            return 0.0 if kind.is_diagonal else self.pulse
        return self.turn if kind.is_rotation else self.plain

    def of_circuit(self, circuit: Circuit) -> float:
        return sum(map(self.of_gate, circuit))

    def of_pointer_qubit(self, pointer: Pointer, couplings: float) -> "PointerWear":
        """In a shot with this many couplings."""
        start, read = (
            _loads_of_pointer(pointer) @ [self.pulse, 2 * self.plain, 2 * self.turn] / pointer.qubits
        )
        coupled = couplings * self.turn * _IN_COUPLINGS
        return PointerWear(_AT_THE_ENDS * (start + read) + coupled, _EARLY * (start + coupled))


NO_WEAR = Wear(0.0, 0.0, 0.0)


def depolarized(density: ComplexArray, qubits: Iterable[int], wear: float) -> ComplexArray:
    """After these qubits suffer this wear together. Qubit 0 is the most significant."""
    mixed = density
    for qubit in qubits:
        rest = len(density) >> qubit + 1
        blocks = mixed.reshape(1 << qubit, 2, rest, 1 << qubit, 2, rest)
        mixed = np.zeros_like(blocks)
        mixed[:, 0, :, :, 0] = mixed[:, 1, :, :, 1] = (blocks[:, 0, :, :, 0] + blocks[:, 1, :, :, 1]) / 2
    kept = np.exp(-wear)
    return np.asarray(kept * density + (1 - kept) * mixed.reshape(density.shape))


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
        a_round += probe.steps * (markers + Load(turns=len(probe.terms) * probe.pointer.qubits))
        total += _loads_of_pointer(probe.pointer).sum(axis=0)
    return total + float(measurement.copies) * a_round


def _loads_of_pointer(pointer: Pointer) -> Floats:
    """Of its start and its readout, which depend on its qubits and width alone."""
    sizes = {**pointer.sizes, **({"step": 1.0} if "step" in pointer.sizes else {})}
    return _loads_of_register(pointer.from_sizes(1, sizes))


@lru_cache(maxsize=256)
def _loads_of_register(pointer: Pointer) -> Floats:
    register = register_of(pointer, 0)
    return np.array(
        [
            np.sum(
                [
                    float(times) * _load([leaf])
                    for leaf, times in leaves(inlined(steps))
                    if isinstance(leaf, Gate)
                ],
                0,
            )
            for steps in (register.start(), register.read())
        ]
    )


def _load(circuit: Iterable[Gate]) -> Floats:
    pulses = plain = turns = 0
    for step in circuit:
        kind = KINDS[step.name]
        pulses += kind.qubits == 1 and not kind.is_diagonal
        plain += kind.qubits == 2 and not kind.is_rotation
        turns += kind.qubits == 2 and kind.is_rotation
    return np.array([pulses, plain, turns], float)
