"""`run`: compile, simulate and decode."""

import secrets
from dataclasses import dataclass

import numpy as np

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.job import Job
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.targets import DEFAULT_TARGET, Target, find_target
from qasmshadow.methods.estimates import Estimates, estimate
from qasmshadow.methods.pointers.certificate import flips_of
from qasmshadow.problem.one_copy import can_simulate, exact_values
from qasmshadow.reports.estimates import export_estimates
from qasmshadow.simulators.backend import Backend
from qasmshadow.simulators.model import sample_model
from qasmshadow.simulators.readout import with_readout_error
from qasmshadow.simulators.registry import BACKENDS
from qasmshadow.spec.load import SpecSource
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.files import StrPath
from qasmshadow.support.progress import progress

MODEL = "model"
# Every shot's outcomes are held in memory.
MAX_OUTCOMES = 10**8
# Every simulator accepts seeds below this.
SEEDS = 2**31


@dataclass(frozen=True, kw_only=True)
class RunResult(Estimates):
    backend: str
    # Passing it back repeats the run.
    seed: int
    # The true values, in the order of `estimates`; None when one copy is too wide to simulate.
    exact: tuple[float, ...] | None


def run(
    spec: SpecSource,
    *,
    backend: str = MODEL,
    shots: int = 1,
    seed: int | None = None,
    algorithm: str | None = None,
    layout: str | None = None,
    target: str | None = None,
    max_qubits: int | None = None,
    csv: StrPath | None = None,
    plot: StrPath | None = None,
) -> RunResult:
    """`model` samples each estimate's exact law at any size. The other backends execute the emitted text."""
    if backend != MODEL and backend not in BACKENDS:
        raise unknown_name("backend", backend, [MODEL, *BACKENDS])
    seed = secrets.randbelow(SEEDS) if seed is None else seed
    if not 0 <= seed < SEEDS:
        raise InputError(f"seed: found {seed}. Use a whole number from 0 to {SEEDS - 1}.")
    job = Job.load(spec, algorithm, layout)
    most_shots = MAX_OUTCOMES // len(job.problem.effects)
    if not 1 <= shots <= most_shots:
        raise InputError(f"shots: found {shots}. Use from 1 to {most_shots:,} for this spec.")

    if backend != MODEL:
        artifact = job.compile_within(_target_of(BACKENDS[backend], target), max_qubits)
        sizes, notes = artifact.manifest.sizes, (*job.problem.notes, *artifact.layout_notes)
        outcomes = _execute(artifact, BACKENDS[backend], shots, seed)
    elif target:
        raise InputError(
            f"target: the {MODEL} backend runs no program. Leave it out, or choose another backend."
        )
    else:
        sizes = (
            job.sizes if max_qubits is None else job.compile_within(DEFAULT_TARGET, max_qubits).manifest.sizes
        )
        outcomes, notes = (
            sample_model(job.problem, sizes, shots, np.random.default_rng(seed)),
            job.problem.notes,
        )

    decoded = estimate(job.problem, sizes, outcomes)
    exact = tuple(exact_values(job.problem)) if can_simulate(job.problem) else None
    all_notes = tuple(dict.fromkeys((*notes, *decoded.notes)))
    result = RunResult(decoded.shots, decoded.estimates, all_notes, backend=backend, seed=seed, exact=exact)
    export_estimates(result, exact, csv=csv, plot=plot, inputs=job.inputs)
    return result


def _target_of(backend: Backend, name: str | None) -> Target:
    target = find_target(name or backend.targets[0])
    if target.name not in backend.targets:
        raise InputError(
            f"target: {backend.name} does not read {target.name}. Use {' or '.join(backend.targets)}."
        )
    return target


def _execute(artifact: Artifact, backend: Backend, shots: int, seed: int) -> Outcomes:
    if obstacle := backend.obstacle(artifact, shots):
        raise InputError(
            f"backend: {obstacle}. Use --backend {MODEL}, which works at any size, or make the circuit "
            "smaller with fewer observables, a larger epsilon or --max-qubits 16."
        )
    manifest = artifact.manifest
    with progress(f"Simulating on {backend.name}", None):
        outcomes = backend.execute(artifact.text().encode(), manifest, shots, seed)
    if manifest.problem.readout_error is None:
        return outcomes
    return with_readout_error(
        outcomes, manifest.sizes, flips_of(manifest.problem), np.random.default_rng(seed)
    )
