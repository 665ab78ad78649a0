"""`run`: compile, simulate and decode."""

import secrets
from dataclasses import dataclass

import numpy as np

from qasmshadow.api.machine import DeviceSource, find_machine
from qasmshadow.compiler.artifact import Artifact
from qasmshadow.data.estimates import Estimates, estimate
from qasmshadow.design.design import Design
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.targets import Target, find_target
from qasmshadow.machines.machine import Limits
from qasmshadow.planning.job import Job
from qasmshadow.planning.planner import compile_within, design_within
from qasmshadow.planning.quote import quoted
from qasmshadow.problem.levels import require_promises_kept
from qasmshadow.problem.one_copy import can_simulate, exact_values
from qasmshadow.reports.estimates import export_estimates
from qasmshadow.simulators.aer import AER
from qasmshadow.simulators.backend import Backend
from qasmshadow.simulators.model import sample_model
from qasmshadow.simulators.noisy import run_noisy, simulation_notes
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


@dataclass(frozen=True, kw_only=True, repr=False)
class RunResult(Estimates):
    """Estimates from a simulation, beside the true values."""

    backend: str
    # Passing it back repeats the run.
    seed: int
    # The true values, in the order of `estimates`; None when one copy is too wide to simulate.
    exact: tuple[float, ...] | None


def run(
    spec: SpecSource,
    *,
    backend: str | None = None,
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
) -> RunResult:
    """`model`, the default, samples each estimate's exact law at any size. Other backends execute the text.

    `shots` is the total of all programs. Without it, they are the planned shots, which meet epsilon.
    With a `device`, Aer runs the programs that `compile` would fit to it, under that machine's errors.
    """
    backend = (MODEL if device is None else AER.name) if backend is None else backend
    if backend != MODEL and backend not in BACKENDS:
        raise unknown_name("backend", backend, [MODEL, *BACKENDS])
    if device is not None and backend != AER.name:
        raise InputError(
            f"backend: found {backend!r}, but a device is simulated on {AER.name}. Leave it out."
        )
    if device is None and (stray := "native" if native else "entangler" if entangler else ""):
        raise InputError(f"{stray}: this applies to a device. Add --device, or leave it out.")
    seed = secrets.randbelow(SEEDS) if seed is None else seed
    if not 0 <= seed < SEEDS:
        raise InputError(f"seed: found {seed}. Use a whole number from 0 to {SEEDS - 1}.")
    job = Job.load(spec, algorithm, layout, shots)
    if backend == MODEL and target:
        raise InputError(
            f"target: the {MODEL} backend runs no program. Leave it out, or choose another backend."
        )
    require_promises_kept(job.problem)
    rng, notes, inputs = np.random.default_rng(seed), job.problem.notes, job.inputs
    if device is not None:
        limits = Limits(max_qubits)
        machine = find_machine(device, native=native, target=target, entangler=entangler, limits=limits)
        fitted = quoted(job, machine, shots)
        design, inputs = fitted.manifest.design, (*inputs, *machine.files)
        notes = (*fitted.notes, *simulation_notes(fitted, machine))
        outcomes = run_noisy(fitted, machine, rng)
    elif backend != MODEL:
        artifact = compile_within(job, _target_of(BACKENDS[backend], target), max_qubits)
        design, notes = artifact.manifest.design, (*notes, *artifact.layout_notes)
        _require_room(design, shots)
        outcomes = _execute(artifact, BACKENDS[backend], seed, rng)
    else:
        design = job.design if max_qubits is None else design_within(job, job.style, max_qubits)
        if not all(setting.measurement.draws_counts for setting in design.settings):
            _require_room(design, shots)
        outcomes = [
            sample_model(setting.measurement, share, job.problem.flips, rng)
            for setting, share in zip(design.settings, design.allocate(shots or design.shots), strict=True)
        ]

    decoded = estimate(design, outcomes)
    exact = tuple(exact_values(job.problem)) if can_simulate(job.problem) else None
    all_notes = tuple(dict.fromkeys((*notes, *design.notes, *decoded.notes)))
    result = RunResult(
        decoded.shots,
        decoded.estimates,
        all_notes,
        backend=backend,
        seed=seed,
        exact=exact,
        source=decoded.dataset,
    )
    export_estimates(result, exact, csv=csv, plot=plot, inputs=inputs)
    return result


def _target_of(backend: Backend, name: str | None) -> Target:
    target = find_target(name or backend.targets[0])
    if target.name not in backend.targets:
        raise InputError(
            f"target: {backend.name} does not read {target.name}. Use {' or '.join(backend.targets)}."
        )
    return target


def _require_room(design: Design, shots: int | None) -> None:
    most = MAX_OUTCOMES // max(len(setting.measurement.fields) for setting in design.settings)
    if max(design.allocate(shots or design.shots)) > most:
        raise InputError(f"shots: found {shots or design.shots}. Use from 1 to {most:,} for this spec.")


def _execute(artifact: Artifact, backend: Backend, seed: int, rng: np.random.Generator) -> list[Outcomes]:
    if obstacle := backend.obstacle(artifact):
        raise InputError(
            f"backend: {obstacle}. Use --backend {MODEL}, which works at any size, or make the circuit "
            "smaller with fewer observables, a larger epsilon or --max-qubits 16."
        )
    problem, outcomes = artifact.manifest.problem, []
    with progress(f"Simulating on {backend.name}", None):
        for number, part in enumerate(artifact.manifest.programs):
            # A simulator's neighbouring seeds may share shots, so later programs draw theirs.
            own_seed = int(rng.integers(SEEDS)) if number else seed
            seen = backend.execute(artifact.text(number).encode(), part, part.shots, own_seed)
            outcomes.append(
                with_readout_error(seen, part.fields, problem.flips, rng) if problem.readout_error else seen
            )
    return outcomes
