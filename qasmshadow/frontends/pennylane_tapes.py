"""A PennyLane tape as one tape for each of our groups, and the way back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, compress
from typing import Any

import numpy as np
import pennylane as qml

from qasmshadow.design.allocation import Allocation
from qasmshadow.frontends.cache import RecentCache
from qasmshadow.frontends.options import spec_options
from qasmshadow.frontends.parities import Parities, SettingParities, fewest_shots
from qasmshadow.ir.index import offset_of
from qasmshadow.planning.job import Job
from qasmshadow.support.arrays import Floats
from qasmshadow.support.errors import InputError

# A Pauli word, as (qubit, letter) pairs, and a sum of such words.
_Word = tuple[tuple[int, str], ...]
_Sum = tuple[tuple[_Word, float], ...]

# A gradient runs the same settings at shifted points, so shots follow the state only in part.
_UNKNOWN_SHARE = 0.05
_PLANS: RecentCache[Parities] = RecentCache(32)


def split_into_groups(tape: Any, **spec_keys: Any) -> tuple[list[Any], Callable[[Sequence[Any]], Any]]:
    """A tape for each group, and the function from their results to the tape's own."""
    options = spec_options(spec_keys, refused=("mitigation", "readout_error"))
    wires = _wires_in_order(tape.wires)
    sums: dict[_Sum, int] = {}
    combinations = [_combination(measurement, wires, sums) for measurement in tape.measurements]
    if not tape.shots or not sums:
        return [tape], lambda results: results[0]

    totals = list(tape.shots)
    with qml.QueuingManager.stop_recording():
        parities = _plan(tuple(sums), len(wires), max(totals), options)
        shares = _shares(parities, None if "planning_state" in options else tape, wires)
        # Shadows have settings for later questions too, which a QNode cannot ask.
        is_read = np.array([len(setting.masks) > 0 for setting in parities.settings])
        settings, shares = list(compress(parities.settings, is_read)), shares[is_read] / shares[is_read].sum()
        if min(totals) < len(shares):
            raise InputError(
                f"shots: found {min(totals):,}, but each of the {len(shares):,} groups needs shots of its "
                f"own. Give at least {len(shares):,}."
            )
        allocations = [Allocation.from_shares(total, shares) for total in totals]
        tapes = [
            _tape_of(tape, setting, wires, shots)
            for setting, shots in zip(settings, zip(*allocations, strict=True), strict=True)
        ]
        if any(number is None for number, _ in chain.from_iterable(filter(None, combinations))):
            # A gradient transform may stand between us and the device. A constant must then give 0.
            measurements = [*tapes[0].measurements, qml.expval(qml.Identity(wires[0]))]
            tapes[0] = tapes[0].copy(measurements=measurements, trainable_params=tapes[0].trainable_params)
        others = [mp for mp, found in zip(tape.measurements, combinations, strict=True) if found is None]
        if others:
            if not all(measurement.wires for measurement in others):
                # One without wires is of all the tape's, also of those that only our measurements name.
                others.insert(0, qml.expval(qml.Identity(tape.wires)))
            tapes.append(tape.copy(measurements=others))
    return tapes, _Reconstruction(settings, combinations, tapes, tape.shots.has_partitioned_shots)


@dataclass(frozen=True, eq=False)
class _Reconstruction:
    """From the tapes' results to the QNode's. It is linear, so every interface can differentiate it."""

    settings: list[SettingParities]
    # For each measurement: (the number of a measured sum, its coefficient) pairs. None is left to PennyLane.
    combinations: list[list[tuple[int | None, Any]] | None]
    tapes: list[Any]
    has_shot_vector: bool

    def __call__(self, results: Sequence[Any]) -> Any:
        if self.has_shot_vector:
            return tuple(map(self._values, zip(*results, strict=True)))
        return self._values(results)

    def _values(self, results: Sequence[Any]) -> Any:
        listed = [
            list(result) if len(tape.measurements) > 1 else [result]
            for tape, result in zip(self.tapes, results, strict=True)
        ]
        sums: Any = 0.0
        for setting, means in zip(self.settings, listed, strict=False):
            stacked = qml.math.stack(means[: len(setting.masks)])
            weights = qml.math.cast_like(qml.math.convert_like(setting.weights.toarray(), stacked), stacked)
            sums = sums + qml.math.tensordot(weights, stacked, axes=1)
        identity = qml.math.stack(listed[0][-1:])[0]
        others, values = iter(listed[-1][-self.combinations.count(None) :]), []
        for combination in self.combinations:
            if combination is None:
                values.append(next(others))
                continue
            # Zero, in the shape of a broadcast result.
            value = 0 * sums[0]
            for number, coefficient in combination:
                value = value + coefficient * (identity if number is None else sums[number])
            values.append(value)
        return tuple(values) if len(values) > 1 else values[0]


def _wires_in_order(wires: Any) -> list[Any]:
    """The wire of each qubit. Numbered wires keep their order, which is that of a planning state."""
    return sorted(wires) if all(isinstance(wire, int | np.integer) for wire in wires) else list(wires)


def _combination(
    measurement: Any, wires: list[Any], sums: dict[_Sum, int]
) -> list[tuple[int | None, Any]] | None:
    """The measurement in terms of `sums`, which gains what it needs. The number None stands for 1."""
    if not isinstance(measurement, qml.measurements.ExpectationMP) or measurement.obs is None:
        return None
    sentence = measurement.obs.pauli_rep
    if sentence is None:
        return None
    combination: list[tuple[int | None, Any]] = []
    fixed: list[tuple[_Word, float]] = []
    for pauli_word, coefficient in sentence.items():
        word = tuple(sorted((wires.index(wire), letter) for wire, letter in pauli_word.items()))
        if _is_traced(coefficient):
            # It must stay a factor of its own for its gradient to exist.
            number = sums.setdefault(((word, 1.0),), len(sums)) if word else None
            combination.append((number, qml.math.real(coefficient)))
        elif np.ndim(coefficient) or abs(complex(coefficient).imag) > 1e-12:
            return None
        elif not word:
            combination.append((None, complex(coefficient).real))
        elif coefficient:
            fixed.append((word, complex(coefficient).real))
    if fixed:
        combination.append((sums.setdefault(tuple(fixed), len(sums)), 1.0))
    return combination


def _is_traced(value: Any) -> bool:
    if isinstance(value, np.ndarray | np.generic | int | float | complex):
        return False
    return bool(qml.math.is_abstract(value) or qml.math.requires_grad(value))


def _plan(sums: tuple[_Sum, ...], width: int, shots: int, options: Mapping[str, Any]) -> Parities:
    entries = []
    for number, terms in enumerate(sums):
        labels = [" ".join(f"{letter}{qubit}" for qubit, letter in word) for word, _ in terms]
        weights = [weight for _, weight in terms]
        entries.append({"name": str(number), "terms": dict(zip(labels, weights, strict=True))})
    # An open circuit on every qubit says that the state is unknown, so one plan serves every call.
    state = {"qasm": f"input float unknown; qubit[{width}] q; ry(unknown) q;"}
    # Any plan gives unbiased values, so a key that misses part of a large option costs only shots.
    key = (sums, width, repr(sorted(options.items())))
    plan = _PLANS.get(key)
    if plan is None:
        spec = {**options, "state": state, "parameters": ["unknown"], "observables": entries}
        # With a shot for every term, no group is left to chance.
        job = Job.load(spec, shots=max(shots, 10 * sum(map(len, sums))))
        plan = _PLANS.put(key, Parities(job.design))
    return plan


def _shares(parities: Parities, tape: Any | None, wires: list[Any]) -> Floats:
    """Each setting's share of the shots: by the tape's state if that is quick to find, else as planned."""
    state = _state_of(tape, wires) if tape is not None and parities.is_small else None
    if state is None:
        return np.asarray(parities.planned_shares)
    variances = parities.variances(state) + _UNKNOWN_SHARE * parities.mixed_variances
    shots = fewest_shots(variances / variances.max(), np.full(len(parities.settings), 1e-9))
    return np.asarray(shots / shots.sum())


def _state_of(tape: Any, wires: list[Any]) -> Any:
    if tape.batch_size is not None or any(map(qml.math.is_abstract, tape.get_parameters(False))):
        return None
    if any(
        isinstance(operation, qml.operation.Channel | qml.ops.MidMeasure) for operation in tape.operations
    ):
        return None
    bare = qml.tape.QuantumScript(tape.operations, [qml.state()])
    (plain,), _ = qml.transforms.convert_to_numpy_parameters(bare)
    try:
        (state,) = qml.execute([plain], qml.device("default.qubit", wires=wires), interface=None)
    except qml.exceptions.DeviceError:
        # The QNode's own device may have gates that this one lacks.
        return None
    return np.asarray(state, complex)


def _tape_of(tape: Any, setting: SettingParities, wires: list[Any], shots: tuple[int, ...]) -> Any:
    gates = {"h": qml.Hadamard, "x": qml.X, "rx": qml.RX, "cx": qml.CNOT}
    rotation = [
        gates[gate.name](*gate.parameters, wires=[wires[offset_of(qubit)] for qubit in gate.qubits])
        for gate in setting.batch.last_gates
    ]
    read = [qml.Z(wires[effect.flag]) for effect in setting.batch.effects]
    measurements = []
    for mask in setting.masks:
        factors = [read[bit] for bit in np.flatnonzero(mask)]
        measurements.append(qml.expval(qml.prod(*factors) if len(factors) > 1 else factors[0]))
    gate_parameters = sum(len(operation.data) for operation in tape.operations)
    trainable = [number for number in tape.trainable_params if number < gate_parameters]
    return qml.tape.QuantumScript([*tape.operations, *rotation], measurements, shots, trainable)
