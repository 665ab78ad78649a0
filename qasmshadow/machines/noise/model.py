"""The bias of any design under a machine's errors, at any size and with no program simulated."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.design.design import Design
from qasmshadow.design.direct import Batch, DirectMeasurement
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.machines.noise.copy_model import PauliStrings, Visit, WornCopy
from qasmshadow.machines.noise.pointer_model import MOST_QUBITS, worn
from qasmshadow.machines.noise.rates import Rates
from qasmshadow.machines.noise.wear import NO_WEAR, Wear
from qasmshadow.methods.pointers.measurement import WeakMeasurement
from qasmshadow.support.arrays import Floats, Integers

# Rows times fields, of the outcomes that stand for all pointers' laws.
_MOST_OUTCOMES = 2**21

# Outcomes, and their probabilities.
_Law = tuple[Integers, Floats]


@dataclass(frozen=True, eq=False)
class Modelled:
    """What is expected of a design without calibration."""

    # For each observable, not clipped to its range.
    bias: Floats
    # For each effect, the part of the response to its value that is left.
    gains: Floats


def modelled(design: Design, rates: Sequence[Rates], chances: Floats, shots: int) -> Modelled:
    """`rates` has an entry for each setting, and `chances` the true chance of each effect."""
    measurement = design.settings[0].measurement
    if isinstance(measurement, WeakMeasurement):
        return _by_pointers(design, measurement, rates[0], chances, shots)
    problem = design.problem
    copy, read = WornCopy(problem, chances), np.full((2, len(chances)), [[0.5], [1.0]])
    served: list[list[int]] = [[] for _ in rates]
    for signal in design.estimator.signals():
        served[signal.setting] += (effect for effect, _ in signal.terms)
    for setting, own, effects in zip(design.settings, rates, served, strict=True):
        direct = setting.measurement
        assert isinstance(direct, DirectMeasurement)
        wear, fields = Wear.shared_out(own, direct), iter(direct.fields)
        kept = copy.prepared(wear)
        for number, batch in enumerate(direct.batches):
            flips = np.array([own.of_field(next(fields)) for _ in batch.effects])
            numbers = effects if len(direct.batches) == 1 else [effects[number]]
            read[:, numbers] = _by_batch(copy, batch, numbers, wear, kept, flips)
    return Modelled(problem.values_from(read[0].tolist()) - problem.values_from(chances.tolist()), read[1])


def _by_batch(
    copy: WornCopy, batch: Batch, numbers: list[int], wear: Wear, kept: Floats, flips: Floats
) -> Floats:
    """The expected estimate of each of these effects, and its gain. `flips` has a row for each bit."""
    problem, chances = copy.problem, copy.chances
    assumed, effects = problem.flips, [problem.effects[number] for number in numbers]
    contrasts = (1 - flips.sum(axis=1)) / assumed.contrast
    strings = PauliStrings(effects, problem.qubits)
    strings.follow(batch.last_gates, wear)
    gains = kept[numbers] * np.exp(-strings.wear)
    # A Pauli is the parity of some bits. What unequal flips add to one of several bits is left out.
    sizes, shifts = np.zeros((2, len(numbers)))
    for bit in batch.at_once:
        uses = strings.on(batch.effects[bit].flag)
        gains *= np.where(uses, contrasts[bit], 1)
        sizes += uses
        shifts += uses * (assumed.undo((1 + flips[bit, 0] - flips[bit, 1]) / 2) - 0.5)
    estimates = 0.5 + (chances[numbers] - 0.5) * gains + shifts * (sizes == 1)

    # An effect that has a bit of its own comes after those that are read in turn.
    own = [bit for bit in (*batch.in_turn, *batch.at_once) if id(batch.effects[bit]) in copy.numbers]
    visits = [Visit((copy.numbers[id(batch.effects[bit])],)) for bit in own]
    for bit, visit, (chance, gain) in zip(own, visits, copy.round(visits, wear, kept), strict=True):
        place, (p01, p10) = numbers.index(visit.effects[0]), flips[bit]
        estimates[place], gains[place] = (
            assumed.undo(p01 + chance[0] * (1 - p01 - p10)),
            gain[0] * contrasts[bit],
        )
    return np.array([estimates, gains])


def _by_pointers(
    design: Design, measurement: WeakMeasurement, rates: Rates, chances: Floats, shots: int
) -> Modelled:
    problem, copy = design.problem, WornCopy(design.problem, chances)
    flips = [rates.of_bits(field.start, field.size) for field in measurement.fields]
    assumed = [np.broadcast_to([problem.flips.p01, problem.flips.p10], one.shape) for one in flips]
    laws, gains = _pointer_laws(measurement, copy, Wear.shared_out(rates, measurement), flips)
    clean_laws, clean_gains = _pointer_laws(measurement, copy, NO_WEAR, assumed)
    outcomes, exact = _joined(laws, shots)
    if exact and all(one.pointer.tally or one.pointer.qubits <= MOST_QUBITS for one in measurement.probes):
        reference = problem.values_from(chances.tolist())
    else:
        # Here the model has errors of its own, which it has without noise too.
        reference = design.estimator.estimate([_joined(clean_laws, shots)[0]]).centres
    return Modelled(
        design.estimator.estimate([outcomes]).centres - reference, gains / clean_gains.clip(1e-300)
    )


def _pointer_laws(
    measurement: WeakMeasurement, copy: WornCopy, wear: Wear, flips: Sequence[Floats]
) -> tuple[list[_Law], Floats]:
    """Each pointer's law, and each effect's gain."""
    pointers, visits, scales = [], [], []
    for probe, own_flips in zip(measurement.probes, flips, strict=True):
        # A product formula meets most terms twice a step.
        terms = defaultdict[int, float](float)
        for effect, scale in probe.terms:
            terms[copy.numbers[id(effect)]] += scale * probe.steps
        couplings = len(probe.terms) * probe.steps
        own_wear = wear.of_pointer_qubit(probe.pointer, measurement.copies * couplings)
        pointers.append(pointer := worn(probe.pointer, own_wear, own_flips))
        coherences, on_flag = tuple(map(pointer.coherence, terms.values())), probe.pointer.qubits * wear.turn
        visits.append(Visit(tuple(terms), coherences, on_flag, couplings / len(terms)))
        scales.append(np.array(list(terms.values())))
    laws, gains = [], np.ones(len(copy.chances))
    met = copy.round(visits, wear, copy.prepared(wear))
    for pointer, visit, own_scales, (marked, gain) in zip(pointers, visits, scales, met, strict=True):
        laws.append(pointer.law(marked.clip(0, 1), own_scales))
        gains[list(visit.effects)] = np.abs(gain) * pointer.gain
    return laws, gains


def _joined(laws: Sequence[_Law], shots: int) -> tuple[Outcomes, bool]:
    """Shots in which each field has its law, and whether it has that exactly: row by row, its quantiles."""
    cumulative = [np.cumsum(law) for _, law in laws]
    rows = max(_MOST_OUTCOMES // len(laws), 64)
    exact = sum(map(len, cumulative)) <= rows
    edges = np.unique(np.concatenate([[0.0], *cumulative])) if exact else np.linspace(0, 1, rows + 1)
    middles = (edges[1:] + edges[:-1]) / 2
    columns = [
        values[np.searchsorted(own[:-1], middles)] for (values, _), own in zip(laws, cumulative, strict=True)
    ]
    return Outcomes(np.column_stack(columns), shots * np.diff(edges) / edges[-1]), exact
