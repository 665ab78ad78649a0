"""What plain measurement would give on the same machine for the same money."""

from collections.abc import Iterator
from dataclasses import replace

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.design.method import Method, Request
from qasmshadow.machines.machine import Machine
from qasmshadow.methods.registry import METHODS
from qasmshadow.planning.calibrating import Calibrating
from qasmshadow.planning.choice import best_fit
from qasmshadow.planning.fitting import Fitter
from qasmshadow.planning.forecast import QUICK_SECONDS, Forecast, forecast
from qasmshadow.planning.job import Job
from qasmshadow.planning.quote import Quote, QuotedArtifact
from qasmshadow.support.errors import InputError


def plain_forecast(job: Job, machine: Machine, fitted: QuotedArtifact) -> Forecast | None:
    """The better of `groups` and `naive`, calibrated if the job is. None if neither fits.

    Where no price is known, equal shots count as equal money.
    """
    quote = fitted.quote
    request, circuits = Fitter(job, machine).naive_circuits(quote.shots, quote.copies)
    rivals = [("naive", replace(request, copies=one.copies)) for one in circuits]
    if quote.algorithm != "groups" or job.request.options.get("grouping"):
        rivals.append(("groups", Request()))
    forecasts = [fitted.forecast] if quote.algorithm in ("groups", "naive") else []
    for name, asked in rivals:
        for artifact in _for_the_money(replace(job, method=_like(job, name), request=asked), machine, quote):
            forecasts.append(forecast(artifact, machine, QUICK_SECONDS))
    return min(filter(None, forecasts), key=lambda one: one.error, default=None)


def _like(job: Job, name: str) -> Method:
    return Calibrating(METHODS[name]) if isinstance(job.method, Calibrating) else METHODS[name]


def _for_the_money(job: Job, machine: Machine, quote: Quote) -> Iterator[Artifact]:
    """Nothing if it is refused. Any difference in the fees for tasks is made up in shots."""
    tariff, shots = machine.tariff, quote.shots
    try:
        choice = best_fit(job, machine, None, shots)
        if quote.cost_usd and tariff.price:
            saved = tariff.task_fee * (quote.tasks - len(choice.tasks))
            shots = min(shots + int(saved // tariff.price), max(shots, machine.max_shots))
        yield (choice if shots == quote.shots else best_fit(job, machine, None, max(shots, 1))).fit.artifact
    except InputError:
        return
