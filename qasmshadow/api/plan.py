"""`plan`: sizes, cost and baselines, before anything is built or paid for."""

from dataclasses import replace

from qasmshadow.api.machine import DeviceSource, find_machine
from qasmshadow.design.method import Request
from qasmshadow.machines.machine import Limits
from qasmshadow.methods.registry import METHODS
from qasmshadow.planning.forecast import PATIENT_SECONDS
from qasmshadow.planning.job import Job
from qasmshadow.planning.planner import design_within
from qasmshadow.planning.quote import quoted
from qasmshadow.planning.rivals import plain_forecast
from qasmshadow.problem.generic import generic_problem
from qasmshadow.reports.plan import Plan, describe_fit, describe_plan
from qasmshadow.reports.plots import copies_plot, plot_format
from qasmshadow.spec.load import SpecSource
from qasmshadow.support.errors import InputError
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
    device: DeviceSource | None = None,
    native: bool = False,
    entangler: str | None = None,
    shots: int | None = None,
) -> Plan:
    """Plan a spec, or any `effects` effects if there is none.

    `epsilon`, `delta` and `copies` override the spec's. `copies` asks what accuracy they give, and
    `max_qubits` what accuracy fits. `plot` is a file for copies against m.
    With a `device` the plan is what `compile` would fit to it for `shots` shots, and has a `quote`.
    If the device states its errors, it also has a `forecast`.
    """
    _check_numbers(effects, epsilon, delta, copies)
    if (spec is None) == (effects is None):
        raise InputError(
            "plan needs either a spec, or --effects M with --epsilon E or --copies N, but not both."
        )
    if device is None and (stray := "native" if native else "entangler" if entangler else ""):
        raise InputError(f"{stray}: this applies to a device. Add --device, or leave it out.")
    image_format = plot_format(plot) if plot else ""
    if spec is not None:
        job = Job.load(spec, algorithm, layout, shots)
    elif epsilon is None and copies is None:
        raise InputError("plan: --effects needs --epsilon E or --copies N as well.")
    else:
        problem = replace(generic_problem(effects or 0), notes=(_WITHOUT_SPEC,))
        job = Job(
            problem,
            algorithm or next(iter(METHODS)),
            Request(shots=shots, layout=layout),
        )
    if copies is not None or epsilon is not None:
        job = job.asking(replace(job.request.with_options(pointer=None), copies=copies))
    problem = replace(job.problem, epsilon=epsilon or job.problem.epsilon, delta=delta or job.problem.delta)
    job = replace(job, problem=problem)

    inputs = job.inputs
    if device is not None:
        machine = find_machine(device, native=native, entangler=entangler, limits=Limits(max_qubits))
        inputs += machine.files
        fitted = quoted(job, machine, shots, seconds=PATIENT_SECONDS)
        result = describe_fit(job, fitted, machine)
        if fitted.forecast:
            plain = plain_forecast(job, machine, fitted)
            result = replace(result, forecast=replace(fitted.forecast, plain=plain))
    else:
        result = describe_plan(job, design_within(job, job.style, max_qubits), max_qubits)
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
