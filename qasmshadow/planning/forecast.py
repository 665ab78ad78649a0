"""What a machine's errors are expected to do to the estimates, in the spec's own state."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.design.design import Design
from qasmshadow.design.signals import Signal
from qasmshadow.machines.machine import Machine
from qasmshadow.machines.noise.model import modelled
from qasmshadow.machines.noise.rates import Rates
from qasmshadow.machines.noise.simulation import MAX_DENSITY_QUBITS, Simulation
from qasmshadow.mitigation.calibration.states import KnownStates
from qasmshadow.pauli.conjugation import is_clifford
from qasmshadow.problem.one_copy import QUICK_WORK, can_simulate, effect_probabilities
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats
from qasmshadow.support.brief import Brief
from qasmshadow.support.rounding import round_to, round_up

SIMULATED, MODELLED = "simulated", "modelled"
# Programs are simulated if that takes about this long: for any quote, and for a plan.
QUICK_SECONDS = 0.5
PATIENT_SECONDS = 2.5
# No simulation gets through more.
_GATES_A_SECOND = 16_000
_FITTED_ON_ROTATIONS = (
    "The noise model was fitted to couplings by rotations, and is untested on adders. Take this forecast "
    "as rough."
)


@dataclass(frozen=True, kw_only=True, repr=False)
class Forecast(Brief):
    """What to expect of a run under the errors that its machine states. It is no proof."""

    algorithm: str
    shots: int
    observables: tuple[str, ...]
    # For each observable: its expected estimate less its true value, and how far its interval should reach.
    bias: tuple[float, ...]
    half_width: tuple[float, ...]
    # The total error: the largest |bias| + half-width, up to the observable's range. An observable with
    # an epsilon of its own counts in proportion to that.
    error: float
    # "simulated" or "modelled".
    basis: str
    notes: tuple[str, ...] = ()
    # In a plan: the best plain measurement on the same machine for the same money, if any fits.
    plain: "Forecast | None" = None


def forecast(artifact: Artifact, machine: Machine, seconds: float = 0.0) -> Forecast | None:
    """By the model, unless simulating takes no more than about `seconds`. None without error rates."""
    if machine.errors is None:
        return None
    manifest, problem = artifact.manifest, artifact.manifest.problem
    rates = [Rates(program, machine, problem.flips) for program in artifact.programs]
    shots = [part.shots for part in manifest.programs]
    simulations = _simulations(artifact, rates, seconds)
    if simulations is None or not _true_chances(problem)[1]:
        outlook = _modelled(manifest.design, rates, shots)
        is_rough = manifest.style.coupling == "adder"
        return replace(outlook, notes=(*outlook.notes, _FITTED_ON_ROTATIONS)) if is_rough else outlook
    found = manifest.design.estimator.estimate(list(map(Simulation.law, simulations, shots)))
    reach = found.reach
    return _described(manifest.design, sum(shots), found.centres - _truths(problem), reach, SIMULATED)


def modelled_forecast(design: Design, gates: Artifact, machine: Machine, shots: Sequence[int]) -> Forecast:
    """Of a design that differs from a compiled one in its angles and shots alone."""
    rates = [Rates(program, machine, design.problem.flips) for program in gates.programs]
    return _modelled(design, rates, shots)


def _modelled(design: Design, rates: Sequence[Rates], shots: Sequence[int]) -> Forecast:
    problem, data = design.problem, design.unmitigated
    programs = len(data.settings)
    model = modelled(data, rates[:programs], _true_chances(problem)[0], sum(shots[:programs]))
    contrasts = []
    for rate in rates[:programs] if design.mitigations else ():
        contrasts.append(np.array([1 - rate.of_field(field).sum() for field in rate.program.fields]))
    bias, reach = design.under_noise(shots, model.bias, model.gains, contrasts)
    if design.mitigations:
        # Where the signal is lost, decoding gives the middle of the range.
        middles = problem.values_from([0.5] * len(problem.effects))
        lost = reach >= np.array([observable.high - observable.low for observable in problem.observables])
        bias = np.where(lost, middles - _truths(problem), bias)
    return _described(design, sum(shots), bias, reach, MODELLED)


def _simulations(artifact: Artifact, rates: list[Rates], seconds: float) -> list[Simulation] | None:
    gates = sum(counts.gates + counts.resets for counts in artifact.each_counts)
    bits = max(part.data_bits for part in artifact.manifest.programs)
    if gates > _GATES_A_SECOND * seconds or bits > MAX_DENSITY_QUBITS or not seconds:
        return None
    simulations = list(map(Simulation, rates))
    return simulations if sum(each.exact_seconds for each in simulations) <= seconds else None


def _described(design: Design, shots: int, bias: Floats, reach: Floats, basis: str) -> Forecast:
    problem = design.problem
    truths, (lows, highs) = _truths(problem), np.array([(o.low, o.high) for o in problem.observables]).T
    bias, reach = (truths + bias).clip(lows, highs) - truths, np.fmin(reach, highs - lows)
    # What is left below this is rounding, which differs between computers.
    bias[np.abs(bias) < 1e-9 * (highs - lows)] = 0
    guessed = (
        "The state is too wide to simulate, so the forecast is for the stabiliser state nearest to it, with "
        "every effect that is no Pauli taken as certain."
    )
    notes = [] if _true_chances(problem)[1] else [guessed]
    if not problem.has_known_state:
        notes = ['The state is open and "inputs" gives no guess, so the forecast is for all parameters at 0.']
    elif problem.parameters:
        notes.append('The state is open, and the forecast is for the guess in "inputs".')
    return Forecast(
        algorithm=design.algorithm,
        shots=shots,
        observables=tuple(observable.name for observable in problem.observables),
        bias=tuple(round_to(shift, 3) for shift in bias.tolist()),
        half_width=tuple(round_up(width, 3) for width in reach.tolist()),
        error=round_up(
            float((np.minimum(np.abs(bias) + reach, highs - lows) / problem.error_units).max()), 3
        ),
        basis=basis,
        notes=tuple(notes),
    )


def _truths(problem: Problem) -> Floats:
    return problem.values_from(_true_chances(problem)[0].tolist())


@lru_cache(maxsize=2)
def _true_chances(problem: Problem) -> tuple[Floats, bool]:
    """Each effect's probability, and whether that is exact."""
    effects = problem.effects
    known = all(effect.pauli for effect in effects) and all(map(is_clifford, problem.preparation))
    known = known and problem.has_known_state
    steps = len(problem.preparation) + sum(
        1 if effect.pauli else 2 * len(effect.marker) for effect in effects
    )
    if can_simulate(problem, steps, QUICK_WORK >> 8 if known else QUICK_WORK):
        return np.array(effect_probabilities(problem)), True
    paulis = [number for number, effect in enumerate(effects) if effect.pauli]
    signals = [Signal(0, ((number, 1.0),), (), np.asarray, 1.0) for number in paulis]
    chances = np.ones(len(effects))
    chances[paulis] = KnownStates(problem).values(signals, "0" * problem.qubits)
    return chances, known
