"""`QiskitEstimator`."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from qiskit.primitives import BaseEstimatorV2
from qiskit.primitives.containers.estimator_pub import EstimatorPub

from qasmshadow.api.machine import DeviceSource, find_machine
from qasmshadow.frontends.options import spec_options
from qasmshadow.frontends.qiskit_job import EstimatorJob, Evaluation, PubWork
from qasmshadow.frontends.qiskit_plans import Plans
from qasmshadow.frontends.qiskit_pubs import FlatCircuit, questions_of
from qasmshadow.simulators.qiskit_sampler import QiskitSampler
from qasmshadow.support.errors import InputError, unknown_name

# Where no precision is stated. Qiskit's estimators then give every group this many shots, so the error
# would rise on switching if a point could take fewer.
_DEFAULT_PRECISION = 1 / 64
_DEFAULT_SHOTS = 4096


@dataclass(slots=True)
class Options:
    """Named as in Qiskit's own estimators."""

    default_precision: float | None = None


class QiskitEstimator(BaseEstimatorV2):  # type: ignore[misc]
    """A Qiskit estimator that measures by groups of commuting terms, with shots where the variance is.

    A PUB's precision is the standard error to reach, and `stds` are the standard errors that the data show.
    Its metadata has intervals, `low` and `high`, which at each point hold together with probability 1 − δ.
    A circuit and its observables are planned and routed once, and each call is one job of the backend. A
    further job is sent only for points whose standard error came out well above the precision.

    Args:
        backend: A Qiskit backend, or any `BaseSamplerV2`. Circuits need not be transpiled for it.
        seed: Makes a simulator's results repeatable.
        default_precision: For PUBs and calls that state none. Without any, it is 1/64, and each point
            takes at least 4,096 shots.
        device: The machine to compile for, in place of the backend's target.
        options: `default_precision` and `seed_simulator`, as `BackendEstimatorV2` takes them.
        **spec_keys: Keys of a spec, such as `mitigation`, `grouping`, `planning_state` and `delta`.

    >>> from qiskit import QuantumCircuit
    >>> from qiskit_aer import AerSimulator
    >>> circuit = QuantumCircuit(2)
    >>> _ = circuit.h(0), circuit.cx(0, 1)
    >>> (result,) = QiskitEstimator(AerSimulator()).run([(circuit, ["XX", "YY", "ZZ"])]).result()
    >>> result.data.evs
    array([ 1., -1.,  1.])
    """

    def __init__(
        self,
        backend: Any,
        *,
        seed: int | np.random.Generator | None = None,
        default_precision: float | None = None,
        device: DeviceSource | None = None,
        options: Mapping[str, Any] | None = None,
        **spec_keys: Any,
    ) -> None:
        stated = dict(options or {})
        simulator_seed = stated.pop("seed_simulator", None)
        for name in stated.keys() - {option.name for option in fields(Options)}:
            raise unknown_name("option", name, ["default_precision", "seed_simulator"])
        self.backend, self.options = backend, Options(**stated)
        if default_precision is not None:
            self.options.default_precision = default_precision
        self._sampler = QiskitSampler(backend, None if device is None else find_machine(device))
        self._plans = Plans(self._sampler, spec_options(spec_keys))
        seeds = (seed, simulator_seed, self._sampler.service.seed)
        self._rng = np.random.default_rng(next((each for each in seeds if each is not None), None))

    @property
    def default_precision(self) -> float | None:
        """For PUBs and calls that state none."""
        return self.options.default_precision

    def run(self, pubs: Iterable[Any], *, precision: float | None = None) -> EstimatorJob:
        """Send the PUBs as one job. Whatever is wrong with any of them is raised before anything is sent."""
        default = self.default_precision if precision is None else precision
        coerced = [EstimatorPub.coerce(pub, default) for pub in pubs]
        work = [self._work(pub, f"pubs[{number}]") for number, pub in enumerate(coerced)]
        return EstimatorJob(self._sampler, work, np.random.default_rng(self._rng.integers(2**62)))

    def _work(self, pub: EstimatorPub, place: str) -> PubWork:
        is_stated = pub.precision is not None
        precision, least = (pub.precision, 0) if is_stated else (_DEFAULT_PRECISION, _DEFAULT_SHOTS)
        if not 0 < precision < math.inf:
            raise InputError(f"{place}: the precision is {precision}. Give a standard error above 0.")
        circuit = FlatCircuit(pub.circuit, place)
        questions, constants = questions_of(pub)
        evaluations = []
        for question in questions:
            try:
                plan = self._plans.find(circuit, question, precision, pub.circuit.layout is not None)
            except InputError as error:
                raise InputError(f"{place}: {str(error).removeprefix('spec: ')}") from None
            names = plan.compiled.design.problem.parameters
            angles = circuit.angles_at(pub.parameter_values, plan.open_places, list(question.wanted))
            for row, (places, rows) in zip(angles.tolist(), question.wanted.values(), strict=True):
                values = dict(zip(names, row, strict=True))
                need = plan.model.need(values, rows, precision).with_at_least(least)
                evaluations.append(Evaluation(plan, values, precision, places, rows, need))
        return PubWork(pub.shape, precision, constants, evaluations, dict(pub.circuit.metadata))
