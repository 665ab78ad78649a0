"""`run`: compile, sample and decode."""

import secrets
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from qasmshadow.api.machine import DeviceSource, find_machine
from qasmshadow.api.run_rounds import sample_rounds
from qasmshadow.api.run_sweep import sample_sweep
from qasmshadow.data.dataset import Dataset
from qasmshadow.data.estimates import Estimates
from qasmshadow.data.sweep import swept
from qasmshadow.machines.machine import Limits
from qasmshadow.planning.job import Job
from qasmshadow.problem.levels import require_promises_kept
from qasmshadow.problem.one_copy import MAX_SIMULATED_QUBITS
from qasmshadow.problem.problem import Problem
from qasmshadow.reports.estimates import export_estimates
from qasmshadow.reports.plots import plot_format
from qasmshadow.simulators.aer import AER
from qasmshadow.simulators.exact import true_values
from qasmshadow.simulators.registry import MODEL, find_sampler
from qasmshadow.simulators.sampler import SEEDS, CompiledSampler, Draw, Sampler
from qasmshadow.spec.load import SpecSource
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath, protect_inputs, require_writable


@dataclass(frozen=True, kw_only=True, repr=False)
class RunResult(Estimates):
    """Estimates from a run, beside the true values."""

    backend: str
    # Passing it back repeats a simulated run.
    seed: int
    # The true values, in the order of `estimates`; None when no exact method is quick for this state.
    exact: tuple[float, ...] | None
    # Of the state, in all shots together.
    copies: int = 0


def run(
    spec: SpecSource,
    *,
    backend: str | Any | None = None,
    shots: int | None = None,
    seed: int | None = None,
    algorithm: str | None = None,
    layout: str | None = None,
    target: str | None = None,
    max_qubits: int | None = None,
    csv: StrPath | None = None,
    plot: StrPath | None = None,
    device: DeviceSource | None = None,
    native: bool = False,
    entangler: str | None = None,
    until_precise: bool = False,
    resume: Dataset | StrPath | None = None,
    save: StrPath | None = None,
) -> RunResult:
    """Compile a spec, run it, and estimate its observables.

    With a `sweep` it is compiled once, and the result has `points`. The shots and δ are then for each point.

    Args:
        backend: `model`, the default, samples the exact distributions with no circuit. `aer`, `qir` and
            `braket-local` execute the text, and `aer` is the default for a state of over 22 qubits. A Qiskit
            backend or `BaseSamplerV2` gets the circuits as one job, compiled for its target.
        shots: The total of all programs. Without it they are the planned shots, which meet epsilon.
        seed: Makes a simulated run repeatable.
        device: The machine to compile for. Without a Qiskit backend, Aer runs the programs under its errors.
        until_precise: Sample in rounds, and stop once every interval is within its epsilon. The intervals
            allow for that stop. `shots` is then the most to take.
        resume: A dataset of this spec, or its file, to go on from until precise.
        save: A file for the dataset. In rounds it is written after each, and it may be the one resumed from.

    >>> from qiskit_aer import AerSimulator
    >>> spec = {"state": {"qasm": "qubit q; x q;"}, "observables": ["Z0"], "epsilon": 0.1}
    >>> result = run(spec, algorithm="groups", backend=AerSimulator(), shots=100)
    >>> result["Z0"].value, result.copies
    (-1.0, 100)
    """
    seed = checked_seed(seed)
    job = Job.load(spec, algorithm, layout, shots)
    # A plan that draws its settings at random draws them anew for each seed.
    job = job.asking(job.request.with_options(seed=seed))
    sampler = sampler_for(job, backend, device, native, entangler, target, max_qubits)
    inputs = (*job.inputs, *sampler.files)
    # A backend's shots may be paid for, so whatever can be refused is refused first.
    protect_inputs([csv, plot, save], inputs)
    for output in filter(None, (csv, plot, save)):
        require_writable(Path(output))
    if plot:
        plot_format(plot)
    if until_precise or resume is not None:
        require_promises_kept(job.problem)
        compiled, dataset = sample_rounds(job, sampler, seed, resume, save)
        result = run_result(dataset, job.problem, compiled, sampler.name, seed)
    elif job.problem.parameters:
        if save:
            raise InputError("save: a sweep has a dataset for each point. Save those of `result.points`.")
        compiled, sampled = sample_sweep(job, sampler, seed)
        points = [run_result(*point, compiled, sampler.name, seed) for point in sampled]
        result = replace(swept(points), exact=None, copies=sum(point.copies for point in points))
    else:
        require_promises_kept(job.problem)
        compiled = sampler.prepare(job)
        outcomes = compiled.sample(Draw(compiled.shots), np.random.default_rng(seed))
        result = run_result(
            Dataset(compiled.design, tuple(outcomes)), job.problem, compiled, sampler.name, seed
        )
    export_estimates(result, csv=csv, plot=plot, save=save, inputs=inputs)
    return result


def checked_seed(seed: int | None) -> int:
    """The user's seed, or a fresh one."""
    if seed is None:
        return secrets.randbelow(SEEDS)
    if not 0 <= seed < SEEDS:
        raise InputError(f"seed: found {seed}. Use a whole number from 0 to {SEEDS - 1}.")
    return seed


def sampler_for(
    job: Job,
    backend: str | Any | None,
    device: DeviceSource | None = None,
    native: bool = False,
    entangler: str | None = None,
    target: str | None = None,
    max_qubits: int | None = None,
) -> Sampler:
    """The sampler that these options of `run` choose."""
    if backend is None:
        is_wide = job.problem.qubits > MAX_SIMULATED_QUBITS
        backend = AER.name if device is not None or is_wide else MODEL
    if device is None and not isinstance(backend, str) and (entangler or target):
        device = backend
    if device is None:
        if entangler or (native and isinstance(backend, str)):
            option = "native" if native else "entangler"
            raise InputError(f"{option}: this applies to a device. Add --device, or leave it out.")
        return find_sampler(backend, None, target, max_qubits)
    limits = Limits(max_qubits)
    machine = find_machine(device, native=native, target=target, entangler=entangler, limits=limits)
    return find_sampler(backend, machine)


def run_result(
    dataset: Dataset, problem: Problem, compiled: CompiledSampler, backend: str, seed: int
) -> RunResult:
    """The dataset's estimates, beside the true values of `problem`, which has no open parameters."""
    decoded = dataset.estimate()
    # A saved dataset must still say that it is about a noisy state.
    dataset = replace(dataset, forecast_bias=dataset.forecast_bias or compiled.forecast_bias)
    notes = tuple(dict.fromkeys((*compiled.notes, *compiled.design.notes, *decoded.notes)))
    return RunResult(
        decoded.shots,
        decoded.estimates,
        notes,
        backend=backend,
        seed=seed,
        exact=true_values(problem),
        copies=dataset.copies,
        source=dataset,
    )
