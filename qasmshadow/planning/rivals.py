"""What plain measurement would give on the same machine for the same money."""

from dataclasses import replace

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.design.method import Request
from qasmshadow.machines.machine import Machine
from qasmshadow.methods.registry import METHODS
from qasmshadow.planning.finalists import contenders, fitted
from qasmshadow.planning.fit import Fit
from qasmshadow.planning.forecast import QUICK_SECONDS, Forecast, forecast
from qasmshadow.planning.job import Job
from qasmshadow.planning.naive_rival import naive_circuits
from qasmshadow.planning.quote import Quote, QuotedArtifact
from qasmshadow.support.errors import InputError

# A rival whose cheap forecast is this many times the best one so far is not routed.
_MAX_ERROR_RATIO = 1.25


def plain_forecast(job: Job, machine: Machine, artifact: QuotedArtifact) -> Forecast | None:
    """The best of the single-copy methods, with the job's mitigations. None if none fits.

    Where no price is known, equal shots count as equal money.
    """
    quote, ours = artifact.quote, artifact.manifest.design.method
    request, circuits = naive_circuits(Fit(job, machine), quote.shots, quote.copies)
    rivals = [replace(job, algorithm="naive", request=replace(request, copies=c.copies)) for c in circuits]
    for method in METHODS.values():
        # A method that plans from shots alone needs no sizes from us. Our own plan is already its best.
        is_ours = method is ours and not job.request.options
        if method.plans_from_shots and method.competes(job.problem) and not is_ours:
            rivals.insert(0, replace(job, algorithm=method.name, request=Request()))
    best = artifact.forecast if ours.single_copy else None
    for rival in rivals:
        programs = _for_the_money(rival, machine, quote, best)
        outlook = forecast(programs, machine, QUICK_SECONDS) if programs else None
        if outlook and (best is None or outlook.error < best.error):
            best = outlook
    return best


def _for_the_money(job: Job, machine: Machine, quote: Quote, best: Forecast | None) -> Artifact | None:
    """None if it is refused or has no chance. Any difference in the fees for tasks is made up in shots."""
    tariff, shots = machine.tariff, quote.shots
    try:
        sketched = contenders(Fit(job, machine), shots)[0]
        if quote.cost_usd and tariff.price:
            left_over = int((quote.cost_usd - sketched.price) / float(tariff.price) + 1e-6)
            shots = max(1, min(shots + left_over, max(shots, machine.max_shots)))
        if best and shots == quote.shots and sketched.error > _MAX_ERROR_RATIO * best.error:
            return None
        return fitted(job, machine, None, shots).artifact
    except InputError:
        return None
