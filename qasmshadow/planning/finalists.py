"""The planner on a machine: rank every method's candidates on cheap forecasts, and route only the best."""

import math
from dataclasses import dataclass, replace
from itertools import islice

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.design.method import SMALL_COPIES, Method, Request, require_sensible
from qasmshadow.formats.targets import Target
from qasmshadow.machines.machine import Machine
from qasmshadow.planning.fit import Fit
from qasmshadow.planning.ideal import SOME_EFFECTS
from qasmshadow.planning.job import Job
from qasmshadow.planning.objective import Candidate, Objective, price_or_copies
from qasmshadow.planning.on_machine import Search
from qasmshadow.planning.planner import ranked_plans, t_gates_of
from qasmshadow.support.errors import InputError
from qasmshadow.support.notes import Information
from qasmshadow.support.progress import progress
from qasmshadow.support.rounding import round_up
from qasmshadow.support.units import counted

# So many candidates are routed and rated again, as long as they have no more programs than this in all.
_FINALISTS = 3
_MOST_PROGRAMS_COMPARED = 24


@dataclass(frozen=True)
class Fitted:
    """The planner's choice for a machine, compiled."""

    fit: Fit
    candidate: Candidate
    artifact: Artifact
    # Why the planned circuit was given up, where that has cost the accuracy of one shot.
    obstacle: str | None
    notes: tuple[str, ...]


def fitted(job: Job, machine: Machine, target: Target | None, shots: int | None) -> Fitted:
    """The least expected error from these shots. Without them, the cheapest way to meet ε or come near it."""
    fit = Fit(job, machine, target)
    with progress("Fitting", None):
        best, ranked = best_candidate(fit, shots)
        artifact = fit.finished(best.design, best.shots)
    notes, obstacle = _choice_notes(job, best, ranked), best.obstacle
    displaced = _displaced(_objective(fit, shots), best, ranked)
    if displaced:
        if obstacle:
            notes.append(f"The planned circuit does not fit: {obstacle}.")
        rival = "the planned one" if displaced.is_planned else "the best one that certifies epsilon"
        notes.append(
            f"A smaller circuit was chosen for its forecast: a total error of {best.error:g} with noise, "
            f'against {displaced.error:g} for {rival}. Fix "copies" and "pointer" to choose the sizes '
            "yourself."
        )
        # ε was within reach, so it was not given up to fit.
        obstacle = None
    return Fitted(fit, best, artifact, obstacle, tuple(notes))


def best_candidate(fit: Fit, shots: int | None) -> tuple[Candidate, list[Candidate]]:
    """The winner among the routed finalists, and all `contenders`."""
    ranked = contenders(fit, shots)
    best = _after_routing(fit, ranked, shots)
    if best is None:
        # Routing has broken a limit, so sketches cannot be trusted here.
        ranked = contenders(fit, shots, routed=True)
        best = _after_routing(fit, ranked, shots)
    return best or ranked[0], ranked


def contenders(fit: Fit, shots: int | None, *, routed: bool = False) -> list[Candidate]:
    """The candidates of all of the job's methods, from the best. None is routed unless `routed`."""
    job, objective = fit.job, _objective(fit, shots)
    require_sensible(job.problem, job.request)
    found: list[Candidate] = []
    refusals = []
    for method, request in _variants(fit, shots):
        # Nothing is passed over until there is a runner-up to name.
        rival = objective.best(found) if len({other.method for other in found}) > 1 else None
        try:
            candidates = Search(fit, objective, method, request, routed, rival).candidates()
        except InputError as refusal:
            refusals.append(refusal)
            continue
        if shots and len(job.methods) > 1:
            longest = max(SMALL_COPIES, fit.machine.usable_qubits) * shots
            candidates = [
                replace(new, has_long_shots=shots > 1 and new.copies > longest) for new in candidates
            ]
        # Of equals the last wins, which is then the shorter circuit and the plainer method.
        found = [*reversed(candidates), *found]
    if not found:
        # The first variant has the plainest circuits, so its obstacle is the one to remove.
        raise refusals[0]
    return list(objective.ranked(found))


def _objective(fit: Fit, shots: int | None) -> Objective:
    cost = t_gates_of(fit.job, fit.machine.usable_qubits) or price_or_copies
    return Objective(fit.epsilon, bool(shots), cost)


def _variants(fit: Fit, shots: int | None) -> list[tuple[Method, Request]]:
    """Each method with each of its open options, from the plainest circuits."""
    job, methods = fit.job, fit.job.methods
    request = replace(fit.with_machine_options(job.request), shots=shots)
    if len(methods) > 1 and len(job.problem.effects) > SOME_EFFECTS:
        best = [candidate.method for candidate in ranked_plans(job.asking(request))[:2]]
        methods = tuple(method for method in methods if method in best)
    variants = []
    for method in methods:
        variants += method.variants(job.problem, request.for_method(method))
    return variants[::-1]


def _after_routing(fit: Fit, ranked: list[Candidate], shots: int | None) -> Candidate | None:
    """The best of the finalists. None if routing takes the first beyond one of the machine's limits."""
    if not fit.routes_late:
        return ranked[0]
    if fit.too_long(fit.routed(ranked[0].design), ranked[0].shots):
        return None
    if fit.machine.errors is None:
        return ranked[0]
    finalists: list[Candidate] = []
    programs = 0
    for candidate in islice(ranked, _FINALISTS):
        programs += len(candidate.design.settings)
        if finalists and programs > _MOST_PROGRAMS_COMPARED:
            break
        gates = fit.routed(candidate.design)
        if not fit.too_long(gates, candidate.shots):
            again = fit.rated(candidate.request, candidate.design, candidate.shots, gates)
            finalists.append(replace(candidate, error=again.error, two_qubit_gates=again.two_qubit_gates))
    return _objective(fit, shots).best(finalists[::-1])


def _displaced(objective: Objective, best: Candidate, ranked: list[Candidate]) -> Candidate | None:
    """The circuit of the same method that the user had reason to expect, if a forecast overruled it."""
    if best.is_planned:
        return None
    others = [other for other in ranked if other.request is best.request]
    planned = [other for other in others if other.is_planned]
    certifying = [] if objective.certifies(best) else list(filter(objective.certifies, others))
    return min(planned or certifying, key=lambda other: other.error, default=None)


def _choice_notes(job: Job, best: Candidate, ranked: list[Candidate]) -> list[str]:
    if len(job.methods) == 1 and job.algorithm == best.method.name:
        return []
    second = next((other for other in ranked if other.method is not best.method), None)
    rest = f"Second came {_described(second)}." if second else "Nothing else fits."
    return [Information(f"{job.algorithm} chose {_described(best)}. {rest}")]


def _described(candidate: Candidate) -> str:
    name, kind = candidate.method.name, candidate.request.options.get("grouping")
    if kind and len(candidate.design.settings) > 1:
        name += f" ({kind})"
    error = f"an error of {round_up(candidate.error, 3):g}" if candidate.error < math.inf else "no accuracy"
    price = f" for {candidate.price:,.2f} USD" if candidate.price else ""
    return f"{name}, with {error} expected from {counted(candidate.shots, 'shot')}{price}"
