"""The candidates of each method when no machine is in view: its plan, or what fits in so many qubits."""

import math
from collections.abc import Iterator
from dataclasses import replace

from qasmshadow.design.design import Design
from qasmshadow.design.method import MANY_SHOTS, Method, Request
from qasmshadow.design.style import Style
from qasmshadow.planning.job import Job
from qasmshadow.planning.objective import Candidate
from qasmshadow.support.errors import InputError
from qasmshadow.support.rounding import round_up
from qasmshadow.support.search import least_value

# Methods of one class, such as the pointers, are alike. The first speaks for the others if it is this far
# behind, or if there are so many effects that planning takes long.
_FAR_BEHIND = 1.5
_MANY_EFFECTS = 1_500
# With more effects, a lower bound on a method's copies may stand in for its plan.
SOME_EFFECTS = 200
_EPSILON_PRECISION = 1.02


def planned_candidates(job: Job, *, by_copies: bool = True) -> list[Candidate]:
    """Each method's plan, in the order of the methods. Those that refuse the request are left out.

    If candidates will be ranked `by_copies`, so are those that a quick look shows to need too many.
    """
    problem, methods = job.problem, job.methods
    effects = len(problem.effects)
    requests = {method: job.request.for_method(method) for method in methods}
    bounds = dict.fromkeys(methods, 0.0)
    if by_copies and job.request.copies is None and effects > SOME_EFFECTS:
        bounds = {method: method.least_copies(problem, requests[method]) for method in methods}
    found: dict[Method, Candidate] = {}
    scores: dict[Method, float] = {}
    refusals = []
    # Those with no bound go first, so that their plans can rule others out.
    for method in sorted(methods, key=lambda method: bounds[method] > 0):
        best = min(scores.values(), default=math.inf)
        alike = next((scores[other] for other in scores if isinstance(other, type(method))), None)
        if by_copies and alike is not None and (alike > _FAR_BEHIND * best or effects > _MANY_EFFECTS):
            continue
        if bounds[method] > best:
            scores[method] = bounds[method]
            continue
        try:
            candidate = found[method] = _planned(job, method, requests[method])
        except InputError as refusal:
            refusals.append(refusal)
        else:
            scores[method] = candidate.copies if job.request.copies is None else candidate.error
    if not found:
        raise refusals[0]
    return [found[method] for method in methods if method in found]


def _planned(job: Job, method: Method, request: Request) -> Candidate:
    """With named shots, the measure is the copies that should meet ε on the spec's own state."""
    has_own_size = request.has_own_size(job.problem)
    design = method.plan(job.problem, replace(request, shots=None) if has_own_size else request)
    if request.shots:
        design.allocate(request.shots)
    if request.copies is not None:
        return _rated(method, request, design, request.shots or design.shots)
    candidate = _rated(method, request, design, design.shots)
    if not has_own_size:
        return replace(candidate, error=design.expected_error(design.allocation))
    return replace(candidate, copies=design.likely_copies) if request.shots else candidate


def candidates_within(job: Job, style: Style, qubits: int) -> list[Candidate]:
    """On so many qubits: plans with more copies, else with a larger error, else small circuits."""
    problem = job.problem
    requests = {method: job.request.for_method(method) for method in job.methods}

    def fits(design: Design) -> bool:
        return design.qubits(style) <= qubits

    def meeting(epsilon: float) -> list[Candidate] | None:
        found = []
        for method, request in requests.items():
            design = next(filter(fits, method.alternatives(problem, request, epsilon)), None)
            if design is not None:
                found.append(_rated(method, request, design, design.shots))
        return found or None

    def small_circuits() -> Iterator[Candidate]:
        for method, request in requests.items():
            unsized = replace(request.with_options(pointer=None), copies=None)
            for design in method.small(problem, unsized, qubits, fits):
                yield _rated(method, request, design.tuned(MANY_SHOTS), MANY_SHOTS)

    epsilon = problem.epsilon or job.design.certified_epsilon
    if epsilon:
        exact = meeting(epsilon)
        if exact:
            return exact
        nearest = least_value(meeting, epsilon, problem.widest_range / 2, _EPSILON_PRECISION)
        if nearest:
            note = (
                f"Nothing that fits certifies an error of {epsilon:g}. This is the most accurate plan that "
                "fits."
            )
            return [_with_note(candidate, note) for candidate in nearest[1]]
    small = min(small_circuits(), key=lambda candidate: candidate.error, default=None)
    if small is None or math.isinf(small.error):
        raise InputError(
            f"max-qubits: no {job.algorithm} circuit in this layout certifies anything on {qubits:,} "
            "qubits. Allow more, ask for fewer observables, or use the naive algorithm in the read-once "
            f"layout, which needs {problem.qubits:,}."
        )
    note = (
        f"What fits is a small circuit for many shots: {MANY_SHOTS:,} certify an error of "
        f"{round_up(small.error, 3):g}."
    )
    return [_with_note(small, note)]


def _rated(method: Method, request: Request, design: Design, shots: int) -> Candidate:
    error = design.error(shots)
    return Candidate(method, request, design, shots, error, error, error, design.copies)


def _with_note(candidate: Candidate, note: str) -> Candidate:
    return replace(candidate, design=candidate.design.with_notes(note))
