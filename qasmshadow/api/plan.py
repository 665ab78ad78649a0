"""`plan`: sizes, cost and baselines, before anything is built or paid for."""

from dataclasses import replace
from pathlib import Path

from qasmshadow.compiler.budget import best_sizes_within
from qasmshadow.compiler.job import Job
from qasmshadow.methods.layouts import DEFAULT_LAYOUT, qubit_counter, require_layout
from qasmshadow.methods.pointers.planner import choose_sizes
from qasmshadow.methods.registry import ALGORITHMS
from qasmshadow.problem.generic import generic_problem
from qasmshadow.reports.plan import Plan, describe_plan
from qasmshadow.reports.plots import copies_plot, plot_format
from qasmshadow.spec.load import SpecSource
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.files import StrPath, protect_inputs, write_file

_WITHOUT_SPEC = (
    "Without a spec, epsilon is on effects between 0 and 1 (half that on a Pauli), and no two effects are "
    "taken to commute. A copy counts as one qubit; add your own state's qubits, preparation and markers to "
    "the costs."
)


def plan(
    spec: SpecSource | None = None,
    *,
    algorithm: str | None = None,
    layout: str | None = None,
    effects: int | None = None,
    epsilon: float | None = None,
    delta: float | None = None,
    copies: int | None = None,
    max_qubits: int | None = None,
    plot: StrPath | None = None,
) -> Plan:
    """Plan a spec, or any `effects` effects if there is none.

    `epsilon`, `delta` and `copies` override the spec's. `copies` asks what accuracy they give, and
    `max_qubits` what accuracy fits. `plot` is a file for copies against m.
    """
    _check_numbers(effects, epsilon, delta, copies)
    if (spec is None) == (effects is None):
        raise InputError(
            "plan needs either a spec, or --effects M with --epsilon E or --copies N, but not both."
        )
    image_format = plot_format(plot) if plot else ""
    pointer, batch = None, 1
    inputs: tuple[Path, ...] = ()
    if spec is not None:
        job = Job.load(spec, algorithm, layout)
        problem, inputs = job.problem, job.inputs
        algorithm, layout, batch = job.spec.algorithm, job.spec.layout, job.spec.pointer_batch
        if copies is None and epsilon is None:
            copies, pointer = job.spec.copies, job.spec.pointer
    else:
        if epsilon is None and copies is None:
            raise InputError("plan: --effects needs --epsilon E or --copies N as well.")
        problem = replace(generic_problem(effects or 0), notes=(_WITHOUT_SPEC,))
    algorithm, layout = algorithm or next(iter(ALGORITHMS)), layout or DEFAULT_LAYOUT
    if algorithm not in ALGORITHMS:
        raise unknown_name("algorithm", algorithm, ALGORITHMS)
    require_layout(algorithm, layout)
    problem = replace(problem, epsilon=epsilon or problem.epsilon, delta=delta or problem.delta)

    sizes = choose_sizes(problem, algorithm, copies=copies, pointer=pointer)
    if max_qubits is not None:
        sizes = best_sizes_within(problem, sizes, max_qubits, qubit_counter(problem, layout, batch))
    result = describe_plan(problem, sizes, layout, batch, as_asked=copies is None)
    if plot:
        protect_inputs([plot], inputs)
        write_file(plot, copies_plot(problem, result, image_format, mark_plan=spec is not None))
    return result


def _check_numbers(
    effects: int | None, epsilon: float | None, delta: float | None, copies: int | None
) -> None:
    for name, count in (("effects", effects), ("copies", copies)):
        if count is not None and count < 1:
            raise InputError(f"{name}: found {count}. Use a whole number from 1 up.")
    if epsilon is not None and not 0 < epsilon < float("inf"):
        raise InputError(f"epsilon: found {epsilon}. Use a number above 0, such as 0.1.")
    if delta is not None and not 0 < delta < 1:
        raise InputError(f"delta: found {delta}. Use a number between 0 and 1, such as 0.05.")
