"""`run`: compile, simulate and decode."""

import secrets
from dataclasses import dataclass

import numpy as np

from qasmshadow.artifacts.job import Job
from qasmshadow.artifacts.targets import find_target
from qasmshadow.decoding.estimates import Estimates, estimate
from qasmshadow.decoding.outcomes import Outcomes
from qasmshadow.effects.one_copy import can_simulate, exact_values
from qasmshadow.planning.certificate import flips_of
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
        outcomes, notes = _execute(job, BACKENDS[backend], target, shots, seed)
    elif target:
        raise InputError(
            f"target: the {MODEL} backend runs no program. Leave it out, or choose another backend."
        )
    else:
        outcomes = sample_model(job.problem, job.sizes, shots, np.random.default_rng(seed))
        notes = job.problem.notes

    decoded = estimate(job.problem, job.sizes, outcomes)
    exact = tuple(exact_values(job.problem)) if can_simulate(job.problem) else None
    all_notes = tuple(dict.fromkeys((*notes, *decoded.notes)))
    result = RunResult(decoded.shots, decoded.estimates, all_notes, backend=backend, seed=seed, exact=exact)
    export_estimates(result, exact, csv=csv, plot=plot, inputs=job.inputs)
    return result


def _execute(
    job: Job, backend: Backend, target: str | None, shots: int, seed: int
) -> tuple[Outcomes, tuple[str, ...]]:
    row = find_target(target or backend.targets[0])
    if row.name not in backend.targets:
        raise InputError(
            f"target: {backend.name} does not read {row.name}. Use {' or '.join(backend.targets)}."
        )
    artifact = job.compile(row)
    if obstacle := backend.obstacle(artifact, shots):
        raise InputError(
            f"backend: {obstacle}. Use --backend {MODEL}, which works at any size, or make the circuit "
            f"smaller with fewer observables or a larger epsilon (`plan --max-qubits {backend.max_qubits}` "
            "finds one)."
        )
    with progress(f"Simulating on {backend.name}", None):
        outcomes = backend.execute(artifact.text().encode(), artifact.manifest, shots, seed)
    if job.problem.readout_error:
        outcomes = with_readout_error(outcomes, job.sizes, flips_of(job.problem), np.random.default_rng(seed))
    return outcomes, (*job.problem.notes, *artifact.layout_notes)
