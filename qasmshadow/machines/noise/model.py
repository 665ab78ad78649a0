"""The bias of any design under a machine's errors, at any size and with no program simulated."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.design.design import Design
from qasmshadow.design.direct import Batch, DirectMeasurement
from qasmshadow.design.signals import Signal
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.machines.noise.copy_model import NoisyCopy, PauliStrings, Visit
from qasmshadow.machines.noise.disturbance import NO_DISTURBANCE, Disturbance
from qasmshadow.machines.noise.rates import Rates
from qasmshadow.methods.pointers.measurement import WeakMeasurement
from qasmshadow.methods.pointers.noisy import MOST_QUBITS, noisy_pointer
from qasmshadow.support.arrays import Floats, Integers

# Rows times fields, of the outcomes that stand for all pointers' distributions.
_MOST_OUTCOMES = 2**21

# Outcomes, and their probabilities.
_Distribution = tuple[Integers, Floats]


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
    copy, bias = NoisyCopy(problem, chances), np.zeros(len(problem.observables))
    # Several settings may read one effect. Its gain is their mean, by the weights that they have.
    gains, weights = np.zeros((2, len(chances)))
    served: list[list[Signal]] = [[] for _ in rates]
    for signal in design.estimator.signals():
        served[signal.setting].append(signal)
    for setting, its_rates, signals in zip(design.settings, rates, served, strict=True):
        direct = setting.measurement
        assert isinstance(direct, DirectMeasurement)
        disturbance, fields = Disturbance.shared_out(its_rates, direct), iter(direct.fields)
        kept = copy.prepared(disturbance)
        for number, batch in enumerate(direct.batches if signals else ()):
            flips = np.array([its_rates.of_field(next(fields)) for _ in batch.effects])
            members = signals if len(direct.batches) == 1 else [signals[number]]
            numbers = [signal.terms[0][0] for signal in members]
            read = _by_batch(copy, batch, numbers, disturbance, kept, flips).T.tolist()
            for signal, effect, (estimate, gain) in zip(members, numbers, read, strict=True):
                for row, weight in signal.uses:
                    bias[row] += weight * (estimate - chances[effect])
                    gains[effect] += abs(weight) * gain
                    weights[effect] += abs(weight)
    return Modelled(bias, np.divide(gains, weights, out=np.ones(len(gains)), where=weights > 0))


def _by_batch(
    copy: NoisyCopy, batch: Batch, numbers: list[int], disturbance: Disturbance, kept: Floats, flips: Floats
) -> Floats:
    """The expected estimate of each of these effects, and its gain. `flips` has a row for each bit."""
    problem, chances = copy.problem, copy.chances
    assumed, effects = problem.flips, [problem.effects[number] for number in numbers]
    contrasts = (1 - flips.sum(axis=1)) / assumed.contrast
    strings = PauliStrings(effects)
    strings.follow(batch.last_gates, disturbance)
    gains = kept[numbers] * np.exp(-strings.disturbance)
    # A Pauli is the parity of some bits. What unequal flips add to one of several bits is left out.
    sizes, shifts = np.zeros((2, len(numbers)))
    for bit in batch.at_once:
        uses = strings.on(batch.effects[bit].flag)
        gains *= np.where(uses, contrasts[bit], 1)
        sizes += uses
        shifts += uses * (assumed.undo((1 + flips[bit, 0] - flips[bit, 1]) / 2) - 0.5)
    estimates = 0.5 + (chances[numbers] - 0.5) * gains + shifts * (sizes == 1)

    # An effect that has a bit of its own comes after those that are read in turn.
    bits = [bit for bit in (*batch.in_turn, *batch.at_once) if id(batch.effects[bit]) in copy.numbers]
    visits = [Visit((copy.numbers[id(batch.effects[bit])],)) for bit in bits]
    for bit, visit, (chance, gain) in zip(bits, visits, copy.round(visits, disturbance, kept), strict=True):
        place, (p01, p10) = numbers.index(visit.effects[0]), flips[bit]
        estimates[place], gains[place] = (
            assumed.undo(p01 + chance[0] * (1 - p01 - p10)),
            gain[0] * contrasts[bit],
        )
    return np.array([estimates, gains])


def _by_pointers(
    design: Design, measurement: WeakMeasurement, rates: Rates, chances: Floats, shots: int
) -> Modelled:
    problem, copy = design.problem, NoisyCopy(design.problem, chances)
    flips = [rates.of_bits(field.start, field.size) for field in measurement.fields]
    assumed = [np.broadcast_to([problem.flips.p01, problem.flips.p10], rows.shape) for rows in flips]
    distributions, gains = _pointer_distributions(
        measurement, copy, Disturbance.shared_out(rates, measurement), flips
    )
    clean_distributions, clean_gains = _pointer_distributions(measurement, copy, NO_DISTURBANCE, assumed)
    outcomes, exact = _joined(distributions, shots)
    if exact and all(
        probe.pointer.tally or probe.pointer.qubits <= MOST_QUBITS for probe in measurement.probes
    ):
        reference = problem.values_from(chances.tolist())
    else:
        # Here the model has errors of its own, which it has without noise too.
        reference = design.estimator.estimate([_joined(clean_distributions, shots)[0]]).centres
    bias = design.estimator.estimate([outcomes]).centres - reference
    return Modelled(bias, gains / clean_gains.clip(1e-300))


def _pointer_distributions(
    measurement: WeakMeasurement, copy: NoisyCopy, disturbance: Disturbance, flips: Sequence[Floats]
) -> tuple[list[_Distribution], Floats]:
    """Each pointer's distribution, and each effect's gain."""
    pointers, visits, scales = [], [], []
    for number, (probe, probe_flips) in enumerate(zip(measurement.probes, flips, strict=True)):
        # A product formula meets most terms twice a step.
        terms = defaultdict[int, float](float)
        for effect, scale in probe.terms:
            terms[copy.numbers[id(effect)]] += scale * probe.steps
        couplings = len(probe.terms) * probe.steps
        on_pointer = disturbance.of_pointer_qubit(
            probe.pointer, measurement.copies * couplings, is_first=number == 0
        )
        pointer = noisy_pointer(probe.pointer, on_pointer, probe_flips)
        pointers.append(pointer)
        coherences, on_flag = (
            tuple(map(pointer.coherence, terms.values())),
            probe.pointer.qubits * disturbance.rotation,
        )
        visits.append(Visit(tuple(terms), coherences, on_flag, couplings / len(terms)))
        scales.append(np.array(list(terms.values())))
    distributions, gains = [], np.ones(len(copy.chances))
    met = copy.round(visits, disturbance, copy.prepared(disturbance))
    for pointer, visit, term_scales, (marked, gain) in zip(pointers, visits, scales, met, strict=True):
        distributions.append(pointer.distribution(marked.clip(0, 1), term_scales))
        gains[list(visit.effects)] = np.abs(gain) * pointer.gain
    return distributions, gains


def _joined(distributions: Sequence[_Distribution], shots: int) -> tuple[Outcomes, bool]:
    """Shots whose rows are the quantiles of each field's distribution, and whether they give it exactly."""
    cumulative = [np.cumsum(distribution) for _, distribution in distributions]
    rows = max(_MOST_OUTCOMES // len(distributions), 64)
    exact = sum(map(len, cumulative)) <= rows
    edges = np.unique(np.concatenate([[0.0], *cumulative])) if exact else np.linspace(0, 1, rows + 1)
    middles = (edges[1:] + edges[:-1]) / 2
    columns = [
        values[np.searchsorted(sums[:-1], middles)]
        for (values, _), sums in zip(distributions, cumulative, strict=True)
    ]
    return Outcomes(np.column_stack(columns), shots * np.diff(edges) / edges[-1]), exact
