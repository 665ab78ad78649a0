"""The planner: every method offers candidates, and one `Objective` ranks them. `auto` is all methods at once.

This file chooses with no machine in view. finalists.py does so for a machine.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.compile import built_for
from qasmshadow.design.design import Design
from qasmshadow.design.method import Method, Request, require_sensible
from qasmshadow.design.style import Style
from qasmshadow.formats.targets import Target
from qasmshadow.machines.machine import Machine
from qasmshadow.mitigation.registry import mitigated
from qasmshadow.planning.fault_tolerant import run_cost
from qasmshadow.planning.ideal import candidates_within, planned_candidates
from qasmshadow.planning.job import Job
from qasmshadow.planning.objective import Candidate, Objective
from qasmshadow.support.errors import InputError
from qasmshadow.support.notes import Information
from qasmshadow.support.progress import progress
from qasmshadow.support.rounding import round_up


def choose(job: Job) -> Design:
    """The design with the fewest copies or T gates that meet ε, or the least error from the job's copies."""
    require_sensible(job.problem, job.request)
    first, *others = job.methods
    if not others and job.algorithm == first.name:
        return plan_mitigated(job, first, job.request.for_method(first))
    ranked, refusals = ranked_plans(job), []
    for position, candidate in enumerate(ranked):
        design = candidate.design
        try:
            if job.request.shots or job.mitigations:
                design = plan_mitigated(job, candidate.method, candidate.request)
        except InputError as refusal:
            refusals.append(refusal)
        else:
            return design.with_notes(_choice_note(job, ranked[position:]))
    raise refusals[0]


def ranked_plans(job: Job) -> list[Candidate]:
    """Each method's own plan, from the best."""
    candidates = planned_candidates(job, by_copies=job.preparation_t_gates is None)
    return list(_objective(job).ranked(candidates))


def t_gates_of(job: Job, max_qubits: float = math.inf) -> Callable[[Candidate], float] | None:
    """A candidate's T gates in all, if the job says how many one preparation takes."""
    preparation = job.preparation_t_gates
    if preparation is None:
        return None

    @cache
    def t_gates(candidate: Candidate) -> float:
        planned = run_cost(candidate.design.unmitigated, job.style, max_qubits)
        # A candidate may have other shots than its design's planned run.
        return planned.t_gates(preparation) * candidate.copies / planned.copies

    return t_gates


def plan_mitigated(job: Job, method: Method, request: Request, machine: Machine | None = None) -> Design:
    """One method's plan, with the settings that the job's mitigations add."""
    shots = request.shots if request.shots and request.shots > 0 else None
    if not job.mitigations:
        return method.plan(job.problem, replace(request, shots=shots))
    # Shots that are shared by a faultless state's variances would starve the programs that noise spreads.
    # But a planning state that the user has named is there to be used.
    by_shots = not request.has_own_size(job.problem) or job.problem.planning_state is not None
    design = method.plan(job.problem, replace(request, shots=shots if by_shots else None))
    return mitigated(design, job.mitigations, shots, machine)


def design_within(job: Job, style: Style, max_qubits: int | None) -> Design:
    """The job's design if it fits in so many qubits, or else the best that does."""
    if max_qubits is not None and max_qubits < 1:
        raise InputError(f"max-qubits: found {max_qubits}. Use a whole number from 1 up.")
    # A batch that is left to the planner shrinks before any accuracy is given up. That costs T gates, so
    # where those decide among methods, the choice is made again.
    style = replace(style, copy_batch=job.style.copy_batch or 1)
    is_open = job.preparation_t_gates is not None and len(job.methods) > 1 and job.request.copies is None
    needed = replace(style, copy_batch=job.style.copy_batch) if is_open else style
    if max_qubits is None or job.design.qubits(needed) <= max_qubits:
        return job.warned(job.design)
    with progress("Planning", None):
        best = _objective(job, max_qubits).best(candidates_within(job, style, max_qubits))
    design = mitigated(best.design, job.mitigations)
    if job.algorithm == best.method.name:
        return design
    return design.with_notes(
        Information(f"{job.algorithm} chose {best.method.name}, which does best of all that fit.")
    )


def compile_within(job: Job, target: Target, max_qubits: int | None) -> Artifact:
    """With the sizes that `plan` finds for this many qubits, in the layout that the target gets."""
    if max_qubits is None:
        return job.compile(target)
    style, _, _ = built_for(target, job.design, job.request.layout, job.style)
    return job.compile(target, design_within(job, style, max_qubits), max_qubits=max_qubits)


def _objective(job: Job, max_qubits: float = math.inf) -> Objective:
    def copies(candidate: Candidate) -> float:
        return 1 if _has_enough_shots(candidate) else candidate.copies

    fixed = job.request.copies is not None or job.problem.epsilon is None
    return Objective(job.problem.epsilon or 0.0, fixed, t_gates_of(job, max_qubits) or copies)


def _has_enough_shots(candidate: Candidate) -> bool:
    """Where one shot is one copy and the user's shots are enough, no method can consume less."""
    design = candidate.design
    return design.copies == design.shots and candidate.copies <= (candidate.request.shots or 0)


def _choice_note(job: Job, ranked: list[Candidate]) -> str:
    first, *others = ranked
    note = f"{job.algorithm} chose {first.method.name}, which {_reason(job, first)}."
    if others:
        note += f" Second came {others[0].method.name}, which {_reason(job, others[0])}."
    if job.request.shots is None and job.request.copies is None:
        for candidate in ranked:
            expected = candidate.design.expected_copies
            if expected is not None and expected < first.copies:
                note += (
                    f" On this state, {candidate.method.name} should do with about {expected:,}: add --shots "
                    f"{expected}."
                )
    return Information(note)


def _reason(job: Job, candidate: Candidate) -> str:
    if _objective(job).fixed_budget:
        if math.isinf(candidate.error):
            return "certifies nothing"
        verb = "certifies" if candidate.error == candidate.certified else "should reach"
        return f"{verb} {round_up(candidate.error, 3):g} with these copies"
    verb = "needs" if candidate.copies == candidate.design.copies else "should need about"
    ending = " and takes one a shot" if _has_enough_shots(candidate) else ""
    t_gates = t_gates_of(job)
    if t_gates:
        ending = f" and {round(t_gates(candidate)):,} T gates in all"
    return f"{verb} {candidate.copies:,} copies{ending}"
