"""Any Qiskit backend or `BaseSamplerV2` as a sampler."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.design.design import Design
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.qiskit_circuit import qiskit_circuit
from qasmshadow.formats.targets import TARGETS, Target
from qasmshadow.ir.counting import dynamic_features
from qasmshadow.ir.gates import can_rebase_to
from qasmshadow.machines.machine import JobLimits, Limits, Machine
from qasmshadow.machines.sources.qiskit import is_qiskit_device, read_qiskit_device
from qasmshadow.planning.job import Job
from qasmshadow.simulators.compiling import for_machine, for_target, planned_shots
from qasmshadow.simulators.equal_shots import SHOTS_A_RUN, common_unit, in_equal_runs
from qasmshadow.simulators.qiskit_jobs import (
    Run,
    Submission,
    is_aer,
    runs_on_aer,
    service_of,
)
from qasmshadow.simulators.sampler import CompiledSampler, Draw, Sampler, require_room
from qasmshadow.simulators.wide import MATRIX_PRODUCT
from qasmshadow.support.errors import InputError
from qasmshadow.support.notes import Information
from qasmshadow.support.printable import one_line
from qasmshadow.support.progress import progress

# Where Aer simulates shot by shot, as under noise, it seeds shot i of a job's circuit k with
# seed + 2113·k + i. With more shots a run, two runs of one circuit would return the very same shots.
_AER_SEED_STRIDE = 2113
_PLAIN = TARGETS["qasm3-flat"]


class QiskitSampler(Sampler):
    """Compiles for the backend's target, and sends a set of programs as one job where its limits allow.

    Args:
        backend: A `BackendV2` or a `BaseSamplerV2`.
        machine: What to compile for, in place of the backend's target.
        max_qubits: A limit on the circuits' width.
    """

    def __init__(self, backend: Any, machine: Machine | None = None, max_qubits: int | None = None) -> None:
        self.service = service_of(backend)
        device = self.service.backend if is_qiskit_device(self.service.backend) else None
        self.name = one_line(str(getattr(device, "name", type(backend).__name__)))
        # Aer builds its target whenever it is asked.
        self._target = None if device is None else device.target
        described = None if device is None else read_qiskit_device(device).with_limits(Limits(max_qubits))
        self.machine = machine or described
        self.files = machine.files if machine else ()
        self.limits = described.job_limits if described else JobLimits()
        if self.service.is_ibm_sampler:
            # IBM's primitives limit a job's shots, and not its circuits.
            self.limits = replace(self.limits, max_circuits=None)
        self._max_qubits = max_qubits
        self._plain = None if machine else self._plain_target(described)

    def prepare(
        self, job: Job, design: Design | None = None, machine: Machine | None = None
    ) -> "CompiledCircuits":
        """`machine` may be a part of the sampler's own."""
        machine = machine or self.machine
        if machine is None or (self._plain and not job.mitigations):
            artifact, notes = for_target(job, design, self._plain or _PLAIN, self._max_qubits)
        else:
            artifact, notes = for_machine(job, design, machine)
        return self._loaded(artifact, notes, exact_total=job.request.shots is not None)

    def _loaded(self, artifact: Artifact, notes: tuple[str, ...], exact_total: bool) -> "CompiledCircuits":
        """Compiled programs, ready to run. With `exact_total` they take at most the manifest's shots."""
        circuits = []
        for program, part in zip(artifact.programs, artifact.manifest.programs, strict=True):
            circuit = qiskit_circuit(program)
            circuit.metadata = {"program": part.label}
            circuits.append(circuit)
        self._require_supported(circuits)
        shots, most = planned_shots(artifact), self._most_shots(artifact)
        if exact_total:
            total, shots = sum(shots), in_equal_runs(shots, most)
            if sum(shots) < total:
                note = f"A job's circuits have equal shots, so {sum(shots):,} are taken of the {total:,}."
                notes = (*notes, Information(note))
        notes = (*notes, *self.simulation_notes())
        return CompiledCircuits(artifact.manifest.design, shots, notes, artifact, tuple(circuits), most, self)

    def submission(
        self,
        draws: Sequence[tuple["CompiledCircuits", Draw]],
        rng: np.random.Generator,
        unit: int | None = None,
    ) -> tuple[Submission, list[list[list[Run]]]]:
        """One submission for draws of any designs, and for each draw the runs of each setting."""
        for compiled, draw in draws:
            require_room(compiled.design, draw.shots)
        every_count = [count for _, draw in draws for count in draw.shots]
        unit = unit or common_unit(every_count, min(compiled.most_shots for compiled, _ in draws))
        runs_of_draws = [compiled.runs(draw, unit) for compiled, draw in draws]
        by_circuit: dict[int, list[Run]] = {}
        for runs_of_settings in runs_of_draws:
            for runs in runs_of_settings:
                by_circuit.setdefault(id(runs[0].circuit), []).extend(runs)
        in_order = [run for runs in by_circuit.values() for run in runs]
        return Submission(self.service, self.limits, in_order, unit, rng), runs_of_draws

    def _plain_target(self, machine: Machine | None) -> Target | None:
        """For a faultless simulator with every gate everywhere, which needs no routing and no pulses."""
        if machine is None or self._target is None or machine.edges is not None or self.is_noisy:
            return None
        gates = _PLAIN.gates.intersection(self._target.operation_names)
        return replace(_PLAIN, gates=gates) if can_rebase_to(gates) else None

    @property
    def is_noisy(self) -> bool:
        """Whether it may have errors, stated or not."""
        if not is_aer(self.service.backend):
            return not self.service.is_faultless
        sampler_options = getattr(getattr(self.service, "sampler", None), "options", None)
        run_options = getattr(sampler_options, "run_options", None) or {}
        of_ibm = getattr(sampler_options, "simulator", None)
        models = [getattr(of_ibm, name, None) for name in ("noise_model", "layer_noise_model")]
        return any([self._option("noise_model"), run_options.get("noise_model"), *models])

    def run_cost(self, qubits: int) -> int:
        """Of a circuit's run, in shots. A faultless simulator's time goes into making the state."""
        return SHOTS_A_RUN if self.is_noisy else SHOTS_A_RUN + 2 ** min(qubits, 14) // 2

    def _option(self, name: str) -> Any:
        return getattr(getattr(self.service.backend, "options", None), name, None)

    def _most_shots(self, artifact: Artifact) -> int:
        """Of one run."""
        most = min(self.limits.max_shots or 10**6, self.limits.max_total_shots or 10**6)
        is_dynamic = any(map(dynamic_features, artifact.programs))
        if runs_on_aer(self.service.backend) and (is_dynamic or self.is_noisy):
            return min(most, _AER_SEED_STRIDE)
        return most

    def _require_supported(self, circuits: list[Any]) -> None:
        if self._target is None:
            return
        width = max(circuit.num_qubits for circuit in circuits)
        # Aer's target says 63 qubits for this method, which has no such limit.
        if width > (self._target.num_qubits or math.inf) and self._option("method") != MATRIX_PRODUCT:
            remedy = f'method="{MATRIX_PRODUCT}"' if is_aer(self.service.backend) else "a wider backend"
            raise InputError(
                f"backend: the circuit has {width:,} qubits, and {self.name} takes at most "
                f"{self._target.num_qubits:,}. Use {remedy}, the groups algorithm or max_qubits."
            )
        names = {name for circuit in circuits for name in circuit.count_ops()}
        missing = names - {*self._target.operation_names, "barrier"}
        if missing:
            raise InputError(
                f"device: its programs use {', '.join(sorted(missing))}, which the backend {self.name} "
                "lacks. Leave the device out, so that the backend's own target is compiled for."
            )

    def simulation_notes(self) -> tuple[str, ...]:
        """Where the backend's own options undermine the intervals."""
        notes = []
        bond = self._option("matrix_product_state_max_bond_dimension")
        threshold = self._option("matrix_product_state_truncation_threshold") or 0
        if bond or threshold > 1e-16:
            notes.append(f"{self.name} may truncate the state, and the intervals do not cover that.")
        if self.service.is_ibm_sampler and self.service.seed is not None:
            notes.append(
                "With seed_simulator, IBM's local mode gives all circuits the same random numbers, which "
                "the standard errors and intervals do not allow for. Leave that option unset."
            )
        return tuple(notes)


@dataclass(frozen=True, eq=False)
class CompiledCircuits(CompiledSampler):
    """A design as Qiskit circuits, each tagged with its program's label."""

    artifact: Artifact
    circuits: tuple[Any, ...]
    # Of one run of a circuit.
    most_shots: int
    sampler: QiskitSampler

    @property
    def forecast_bias(self) -> tuple[float, ...]:
        return self.artifact.manifest.forecast_bias

    def sample(self, draw: Draw, rng: np.random.Generator) -> list[Outcomes]:
        return self.sample_many([draw], rng)[0]

    def sample_many(self, draws: Sequence[Draw], rng: np.random.Generator) -> list[list[Outcomes]]:
        submission, runs_of_draws = self.sampler.submission([(self, draw) for draw in draws], rng)
        with progress(f"Running on {self.sampler.name}", None):
            submission.complete()
        return [list(map(submission.pooled, runs_of_settings)) for runs_of_settings in runs_of_draws]

    def allocate(self, total: int) -> tuple[int, ...]:
        return in_equal_runs(self.design.allocate(total), self.most_shots)

    def runs(self, draw: Draw, unit: int) -> list[list[Run]]:
        """For each setting, enough runs of `unit` shots."""
        point, problem, runs = self.point(draw), self.design.problem, []
        # The estimates are corrected for a declared error, so it must happen.
        flips = problem.flips if problem.readout_error and not self.sampler.is_noisy else None
        for number, (circuit, shots) in enumerate(zip(self.circuits, draw.shots, strict=True)):
            part = self.artifact.manifest.programs[number]
            values = tuple(point[name] for name in self._parameter_names[number])
            runs.append([Run(circuit, part, values, flips) for _ in range(math.ceil(shots / unit))])
        return runs

    @cached_property
    def _parameter_names(self) -> list[list[str]]:
        return [list(map(attrgetter("name"), circuit.parameters)) for circuit in self.circuits]
