"""Sending circuits to a Qiskit backend or sampler, in as few jobs as its limits allow."""

import contextlib
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import numpy as np

from qasmshadow.formats.outcomes import Outcomes, joined
from qasmshadow.formats.output import Output
from qasmshadow.formats.results.bits import integer_rows, outcomes_of
from qasmshadow.formats.results.form import Reading
from qasmshadow.machines.machine import JobLimits
from qasmshadow.problem.flips import Flips
from qasmshadow.simulators.readout import with_readout_error
from qasmshadow.simulators.sampler import SEEDS
from qasmshadow.support.errors import InputError, TaskError
from qasmshadow.support.printable import one_line
from qasmshadow.support.text import excerpt
from qasmshadow.support.units import counted


@dataclass(frozen=True, eq=False)
class Run:
    """One execution of a circuit at one point."""

    circuit: Any
    output: Output
    # In the order of the circuit's parameters.
    values: tuple[float, ...]
    # A spec's readout error, which is laid over the outcomes of a faultless simulator.
    simulated_flips: Flips | None = None


class BackendService:
    """`backend.run`."""

    is_ibm_sampler = False

    def __init__(self, backend: Any) -> None:
        self.backend = backend
        self.is_faultless = is_instance(backend, "qiskit.providers.basic_provider", "BasicSimulator")
        # The one that the user gave the backend, if any.
        self.seed = getattr(backend.options, "seed_simulator", None)

    def submit(self, runs: Sequence[Run], shots: int, seed: int) -> Any:
        options: dict[str, Any] = {"shots": shots}
        if hasattr(self.backend.options, "seed_simulator") or runs_on_aer(self.backend):
            options["seed_simulator"] = seed
        if is_aer(self.backend) and all(run.values for run in runs):
            # Aer then converts each circuit once, and binds it natively.
            tables = _tables(runs)
            binds = [dict(zip(circuit.parameters, rows.T.tolist(), strict=True)) for circuit, rows in tables]
            return self.backend.run([circuit for circuit, _ in tables], parameter_binds=binds, **options)
        return self.backend.run([_bound(run) for run in runs], **options)

    def outcomes(self, job: Any, runs: Sequence[Run]) -> list[Outcomes | None]:
        """None for a circuit that failed."""
        result = job.result()
        if len(result.results) != len(runs):
            raise TaskError(
                f"it gave {len(result.results)} results for {len(runs)} circuits: {result.status}"
            )
        outcomes: list[Outcomes | None] = []
        for number, run in enumerate(runs):
            if not result.results[number].success:
                outcomes.append(None)
                continue
            _require_tag(run, _metadata_of(result.results[number]))
            counts = result.data(number)["counts"]
            numbers = [
                int(key, 16) if key.startswith("0x") else int(key.replace(" ", ""), 2) for key in counts
            ]
            bits = integer_rows(numbers, run.output.bits, Reading(run.output, "the backend's counts"))
            outcomes.append(outcomes_of(bits, list(counts.values()), run.output))
        if not any(outcomes):
            raise TaskError(str(result.status))
        return outcomes


class SamplerService:
    """A `BaseSamplerV2`, with one PUB for each circuit."""

    def __init__(self, sampler: Any) -> None:
        self.sampler = sampler
        self.is_ibm_sampler = any(
            kind.__module__.startswith("qiskit_ibm_runtime") for kind in type(sampler).__mro__
        )
        self.is_faultless = is_instance(sampler, "qiskit.primitives", "StatevectorSampler")
        # Samplers give their backend as an attribute or by a method, and Aer's gives none in public.
        backend = getattr(sampler, "backend", None) or getattr(sampler, "_backend", None)
        self.backend = backend() if callable(backend) else backend

    def submit(self, runs: Sequence[Run], shots: int, seed: int) -> Any:
        pubs = [(circuit, rows, shots) for circuit, rows in _tables(runs)]
        holder, name = self._seed_option()
        if holder is None:
            return self.sampler.run(pubs)
        # A fixed seed would give every job the same random numbers, and pooled shots would repeat.
        original = getattr(holder, name)
        # With a number for its seed, this one would give the same shots for every circuit.
        takes_generator = is_instance(self.sampler, "qiskit.primitives", "StatevectorSampler")
        setattr(holder, name, np.random.default_rng(seed) if takes_generator else seed)
        try:
            job = self.sampler.run(pubs)
            # These samplers read their seed in another thread. A failure is met again in `outcomes`.
            with contextlib.suppress(Exception):
                job.result()
            return job
        finally:
            setattr(holder, name, original)

    def outcomes(self, job: Any, runs: Sequence[Run]) -> list[Outcomes | None]:
        """As `BackendService.outcomes`. A sampler's job fails whole."""
        outcomes: list[Outcomes | None] = []
        for result, (circuit, rows) in zip(job.result(), _tables(runs), strict=True):
            registers = [result.data[register.name].to_bool_array("little") for register in circuit.cregs]
            tables = np.concatenate(registers, axis=-1).reshape(len(rows), -1, circuit.num_clbits)
            _require_tag(runs[len(outcomes)], result.metadata.get("circuit_metadata"))
            output = runs[len(outcomes)].output
            outcomes += [outcomes_of(table.view(np.uint8), None, output) for table in tables]
        return outcomes

    @property
    def seed(self) -> Any:
        """The one that the user gave the sampler, if any."""
        holder, name = self._seed_option()
        return getattr(holder, name, None)

    def _seed_option(self) -> tuple[Any, str]:
        """The object and the attribute that hold the seed of a sampler that simulates."""
        if hasattr(self.sampler, "_seed"):
            return self.sampler, "_seed"
        options = getattr(self.sampler, "options", None)
        if hasattr(options, "seed_simulator") and runs_on_aer(self.backend):
            return options, "seed_simulator"
        # IBM's local mode gives every PUB the one seed, so it is better left without.
        simulator = getattr(options, "simulator", None)
        if isinstance(getattr(simulator, "seed_simulator", None), int) and runs_on_aer(self.backend):
            return simulator, "seed_simulator"
        return None, ""


Service = BackendService | SamplerService


def service_of(backend: Any) -> Service:
    """The way to run circuits on a `BackendV2` or a `BaseSamplerV2`."""
    from qiskit.primitives import BaseSamplerV2
    from qiskit.providers import BackendV2

    if isinstance(backend, BaseSamplerV2):
        return SamplerService(backend)
    if is_instance(backend, "qiskit_ibm_runtime", "IBMBackend"):
        from qiskit_ibm_runtime import SamplerV2

        # IBM's backends have no `run` of their own.
        return SamplerService(SamplerV2(mode=backend))
    if isinstance(backend, BackendV2):
        return BackendService(backend)
    raise InputError(
        f"backend: found {excerpt(backend)}. Give a Qiskit backend, such as AerSimulator(), or a "
        "BaseSamplerV2, such as SamplerV2(mode=session)."
    )


def is_aer(backend: Any) -> bool:
    return is_instance(backend, "qiskit_aer.backends.aerbackend", "AerBackend")


def runs_on_aer(backend: Any) -> bool:
    """Whether it is one of Aer's simulators, or a fake backend that hands its circuits to one."""
    return (
        is_aer(backend)
        or is_instance(backend, "qiskit.providers.fake_provider", "GenericBackendV2")
        or is_instance(backend, "qiskit_ibm_runtime.fake_provider.fake_backend", "FakeBackendV2")
    )


def is_instance(value: Any, module: str, name: str) -> bool:
    """`isinstance` without an import: a module that is not loaded has made no object."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


class JobError(TaskError):
    """A backend's job failed or was cancelled.

    `submission.finished` has the outcomes of every circuit that did run, and `submission.complete()` sends
    the others again.
    """

    def __init__(self, message: str, submission: "Submission") -> None:
        super().__init__(message)
        self.submission = submission


@dataclass(eq=False)
class Submission:
    """Runs with equal shots, and the outcomes that have come back so far."""

    service: Service
    limits: JobLimits
    runs: Sequence[Run]
    shots: int
    rng: np.random.Generator
    finished: dict[Run, Outcomes] = field(default_factory=dict)
    # Every job that was sent, as its backend returned it.
    jobs: list[Any] = field(default_factory=list)
    cancelled: bool = False
    _waiting: list[tuple[Any, Sequence[Run]]] = field(default_factory=list)
    _errors: list[Exception] = field(default_factory=list)

    def complete(self) -> None:
        """`send` and `wait`."""
        self.send()
        self.wait()

    def send(self) -> None:
        """Send the runs that have neither outcomes nor a job. A refusal is raised by `wait`."""
        sent = {run for _, runs in self._waiting for run in runs}
        unsent = [run for run in self.runs if run not in self.finished and run not in sent]
        size = self.limits.max_circuits or len(self.runs)
        if self.limits.max_total_shots:
            size = min(size, max(self.limits.max_total_shots // self.shots, 1))
        self._errors.clear()
        for start in range(0, len(unsent), size):
            if self.cancelled:
                return
            runs = unsent[start : start + size]
            try:
                job = self.service.submit(runs, self.shots, int(self.rng.integers(1, SEEDS)))
            except Exception as error:  # Providers' errors have no common class.
                self._errors.append(error)
                return
            self.jobs.append(job)
            self._waiting.append((job, runs))

    def wait(self) -> None:
        """Collect every job. Raises `JobError` after a cancellation, or if any run is missing."""
        while self._waiting:
            job, runs = self._waiting[0]
            try:
                outcomes = zip(runs, self.service.outcomes(job, runs), strict=True)
                self.finished |= {run: self._as_read(run, seen) for run, seen in outcomes if seen is not None}
            except Exception as error:
                self._errors.append(error)
            # Only now, so that a wait that is interrupted can go on without sending anything twice.
            self._waiting.pop(0)
        if self.cancelled or len(self.finished) < len(self.runs):
            raise JobError(self._failure(), self) from next(iter(self._errors), None)

    @property
    def is_over(self) -> bool:
        """Whether `wait` would not block."""
        return all(job.in_final_state() for job, _ in self._waiting)

    def cancel(self) -> None:
        """Send nothing more, and ask the backend to cancel what has not come back."""
        self.cancelled = True
        for job, _ in list(self._waiting):
            _try_to_cancel(job)

    def pooled(self, runs: Sequence[Run]) -> Outcomes:
        """The shots of some finished runs of one circuit at one point."""
        return joined([self.finished[run] for run in runs])

    def has_finished(self, runs: Sequence[Run]) -> bool:
        return all(run in self.finished for run in runs)

    def _as_read(self, run: Run, seen: Outcomes) -> Outcomes:
        if run.simulated_flips is None:
            return seen
        return with_readout_error(seen, run.output.fields, run.simulated_flips, self.rng).merged()

    def _failure(self) -> str:
        errors = self._errors
        what = "was cancelled" if self.cancelled else "failed"
        reason = f" ({one_line(str(errors[0]))[:300] or type(errors[0]).__name__})" if errors else ""
        return (
            f"the backend's job {what}{reason}. {len(self.finished):,} of "
            f"{counted(len(self.runs), 'circuit')} ran, and their results are kept."
        )


def _metadata_of(experiment: Any) -> Any:
    header = getattr(experiment, "header", None)
    return header.get("metadata") if isinstance(header, dict) else getattr(header, "metadata", None)


def _require_tag(run: Run, metadata: Any) -> None:
    """Where a backend returns a circuit's metadata, results out of order cannot pass unseen."""
    label = metadata.get("program") if isinstance(metadata, dict) else None
    if label not in (None, run.output.label):
        raise TaskError(f"it gave the results of {excerpt(label)} in the place of {run.output.label}")


def _try_to_cancel(job: Any) -> None:
    # A job that has just finished refuses, and some backends cannot cancel at all.
    with contextlib.suppress(Exception):
        job.cancel()


def _bound(run: Run) -> Any:
    if not run.values:
        return run.circuit
    return run.circuit.assign_parameters(run.values)


def _tables(runs: Sequence[Run]) -> list[tuple[Any, np.ndarray]]:
    """Each stretch of runs of one circuit: the circuit, and a row of values for each run."""
    tables = []
    for _, stretch in groupby(runs, key=lambda run: id(run.circuit)):
        members = list(stretch)
        tables.append((members[0].circuit, np.array([run.values for run in members], float)))
    return tables
