"""The plans that an estimator keeps: one for each circuit's structure and set of observables."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from qasmshadow.design.design import NOISY_STATE
from qasmshadow.frontends.cache import RecentCache
from qasmshadow.frontends.precision import VarianceModel
from qasmshadow.frontends.qiskit_pubs import FlatCircuit, Question
from qasmshadow.machines.graphs import components
from qasmshadow.machines.machine import Machine
from qasmshadow.planning.job import Job
from qasmshadow.simulators.qiskit_sampler import CompiledCircuits, QiskitSampler
from qasmshadow.spec.objects.qiskit import observable_entry
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.errors import InputError

_MOST_PLANS = 32
# The chance of an error in a shot, on a noisy backend that states no rates.
_UNSTATED_NOISE = 0.1
_MOST_NOISE = 0.7
_MOST_PLANNED_SHOTS = 10**7


@dataclass(frozen=True, eq=False)
class LoopPlan:
    """Compiled circuits in which some angles are open."""

    compiled: CompiledCircuits
    model: VarianceModel
    # Each angle of the flat circuit as it was compiled, with NaN for those that are open.
    constants: Floats

    @property
    def open_places(self) -> Integers:
        return np.flatnonzero(np.isnan(self.constants))

    @property
    def notes(self) -> tuple[str, ...]:
        sampler = self.compiled.sampler
        is_noisy = sampler.machine and sampler.machine.errors and not self.compiled.design.mitigations
        return (*sampler.simulation_notes(), *([NOISY_STATE] if is_noisy else []))


class Plans:
    def __init__(self, sampler: QiskitSampler, options: Mapping[str, Any]) -> None:
        self._sampler, self._options = sampler, options
        self._cache: RecentCache[LoopPlan] = RecentCache(_MOST_PLANS)
        # How many were made.
        self.count = 0

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy starts without plans, which hold functions that cannot be pickled."""
        return Plans, (self._sampler, self._options)

    def find(self, circuit: FlatCircuit, question: Question, precision: float, laid_out: bool) -> LoopPlan:
        """An angle that differs from the last call's is opened, so that bound circuits share a plan."""
        key = (circuit.structure, tuple(question.observables), laid_out)
        constants, plan = circuit.constants, self._cache.get(key)
        if plan is not None:
            constants = np.where(plan.constants == constants, constants, np.nan)
            if np.array_equal(constants, plan.constants, equal_nan=True):
                return plan
        plan = self._planned(circuit, constants, list(question.observables.values()), precision, laid_out)
        self.count += 1
        return self._cache.put(key, plan)

    def _planned(
        self,
        circuit: FlatCircuit,
        constants: Floats,
        observables: list[Any],
        precision: float,
        laid_out: bool,
    ) -> LoopPlan:
        state, vector = circuit.opened(np.flatnonzero(np.isnan(constants)))
        entries = [
            {**observable_entry(observable, "observables"), "name": f"observable {number}"}
            for number, observable in enumerate(observables)
        ]
        spec = {**self._options, "state": state, "observables": entries}
        if len(vector):
            spec["parameters"] = [vector.name]
        job = Job.load(spec, shots=_rough_shots(observables, precision))
        job = job.asking(job.request.with_options(circuit_cost=self._sampler.run_cost(job.problem.qubits)))
        machine = self._sampler.machine
        if laid_out and machine is not None:
            machine = _on_qubits(machine, _qubits_used(circuit, observables))
        try:
            compiled = self._sampler.prepare(job, machine=machine)
        except InputError:
            if machine is self._sampler.machine:
                raise
            # Markers and mitigations may need more qubits than the user's layout has.
            compiled = self._sampler.prepare(job)
        if circuit.has_delays and self._sampler.is_noisy:
            warnings.warn("the circuit's delays are left out: only its gates are run.", stacklevel=2)
        return LoopPlan(compiled, VarianceModel(compiled.design, self._noise(compiled)), constants)

    def _noise(self, compiled: CompiledCircuits) -> float:
        """About the chance that a shot has an error."""
        # The first programs are the method's own, without any gates that a mitigation folds in.
        plain = compiled.artifact.each_counts[: len(compiled.design.unmitigated.settings)]
        machine, counts = compiled.artifact.machine, max(plain, key=lambda counts: counts.two_qubit_gates)
        if machine is None or machine.errors is None:
            return _UNSTATED_NOISE if self._sampler.is_noisy else 0.0
        errors = (machine.gate_errors(counts) or 0) + machine.errors.readout * counts.measurements
        # Stated rates leave out idling and crosstalk, and too few shots would cost a further job.
        return min(1 - math.exp(-1.5 * errors - 0.02), _MOST_NOISE)


def _rough_shots(observables: list[Any], precision: float) -> int:
    """If each observable were one group in the maximally mixed state, and with a shot for every term."""
    variance = 0.0
    for observable in observables:
        has_factors = np.diff(np.asarray(observable.boundaries)) > 0
        variance = max(variance, float((np.asarray(observable.coeffs).real[has_factors] ** 2).sum()))
    terms = sum(observable.num_terms for observable in observables)
    return int(max(min(variance / precision**2, _MOST_PLANNED_SHOTS), 10 * terms, 1000))


def _qubits_used(circuit: FlatCircuit, observables: list[Any]) -> set[int]:
    qubits: set[int] = set()
    for step in circuit.structure[1]:
        qubits.update(step.qubits)
    for observable in observables:
        qubits.update(np.asarray(observable.indices).tolist())
    return qubits


def _on_qubits(machine: Machine, qubits: set[int]) -> Machine:
    """The part of the machine that the user's layout chose, if working couplers join it. Else all of it."""
    if machine.edges is None or not machine.routed or not qubits <= set(machine.qubits):
        return machine
    edges = frozenset(filter(qubits.issuperset, machine.edges))
    if len(components(qubits, edges)) > 1:
        return machine
    one_way = frozenset(filter(qubits.issuperset, machine.wiring.one_way))
    wiring = replace(machine.wiring, qubits=tuple(sorted(qubits)), edges=edges, one_way=one_way)
    return replace(machine, wiring=wiring, target=replace(machine.target, wiring=wiring))
