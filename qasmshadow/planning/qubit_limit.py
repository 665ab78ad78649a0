"""The planner's question turned round: the best accuracy on so many qubits, with no machine in view."""

import math
from dataclasses import replace
from operator import itemgetter

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.design.design import Design
from qasmshadow.design.method import MANY_SHOTS
from qasmshadow.design.style import Style
from qasmshadow.formats.targets import Target
from qasmshadow.planning.job import Job
from qasmshadow.support.errors import InputError
from qasmshadow.support.progress import progress
from qasmshadow.support.rounding import round_up
from qasmshadow.support.search import least_value

_PRECISION = 1.02


def compile_within(job: Job, target: Target, max_qubits: int | None) -> Artifact:
    """With the sizes that `plan` finds for this many qubits, in the layout that the target gets."""
    planned = job.compile(target)
    if max_qubits is None:
        return planned
    return job.compile(target, within_qubits(job, planned.manifest.style, max_qubits), max_qubits=max_qubits)


def within_qubits(job: Job, style: Style, qubits: int) -> Design:
    """The plan if it fits. Else more copies, else a larger error, else a small circuit for many shots."""

    def fits(design: Design) -> bool:
        return design.qubits(style) <= qubits

    def attempt(error: float) -> Design | None:
        return next(filter(fits, job.method.alternatives(problem, job.request, error)), None)

    if qubits < 1:
        raise InputError(f"max-qubits: found {qubits}. Use a whole number from 1 up.")
    problem, planned = job.problem, job.design
    if fits(planned):
        return job.warned(planned)
    with progress("Planning", None):
        if epsilon := problem.epsilon or planned.certified_epsilon:
            if exact := attempt(epsilon):
                return exact
            if found := least_value(attempt, epsilon, problem.widest_range / 2, _PRECISION):
                return found[1].with_notes(
                    f"Nothing that fits certifies an error of {epsilon:g}. This is the most accurate plan "
                    "that fits."
                )
        unsized = replace(job.request.with_options(pointer=None), copies=None)
        small = [one.tuned(MANY_SHOTS) for one in job.method.small(problem, unsized, qubits, fits)]
    error, best = min(
        ((one.error(MANY_SHOTS), one) for one in small), key=itemgetter(0), default=(math.inf, planned)
    )
    if math.isinf(error):
        raise InputError(
            f"max-qubits: no {job.method.name} circuit in this layout certifies anything on {qubits:,} "
            "qubits. Allow more, ask for fewer observables, or use the naive algorithm in the read-once "
            f"layout, which needs {problem.qubits:,}."
        )
    return best.with_notes(
        f"What fits is a small circuit for many shots: {MANY_SHOTS:,} certify an error of "
        f"{round_up(error, 3):g}."
    )
