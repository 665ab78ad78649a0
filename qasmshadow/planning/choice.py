"""On a machine, the choice among what the spec leaves open: the method for `auto`, or the kind of groups."""

import math
from dataclasses import dataclass, replace

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.design.method import SMALL_COPIES
from qasmshadow.formats.targets import Target
from qasmshadow.machines.machine import Machine
from qasmshadow.machines.task_plans import TaskPlan, plan_tasks
from qasmshadow.planning.fitting import Fit, Fitter
from qasmshadow.planning.forecast import forecast
from qasmshadow.planning.job import Job
from qasmshadow.support.errors import InputError
from qasmshadow.support.rounding import round_up
from qasmshadow.support.units import counted

# A bias up to this part of ε is not worth a dearer run.
_BEARABLE_BIAS = 0.5


def expected_error(fit: Fit, machine: Machine) -> float:
    """The largest error to expect of a run on this machine, by which fits are compared."""
    outlook = forecast(fit.artifact, machine)
    return outlook.error if outlook else _faultless_error(fit)


def _faultless_error(fit: Fit) -> float:
    manifest = fit.artifact.manifest
    return min(fit.error, manifest.design.expected_error([part.shots for part in manifest.programs]))


@dataclass(frozen=True)
class Choice:
    """What one variant of the job comes to on the machine."""

    job: Job
    fitter: Fitter
    fit: Fit
    error: float
    # In USD, and 0 where no price is known.
    price: float
    tasks: tuple[TaskPlan, ...]
    notes: tuple[str, ...] = ()

    def __str__(self) -> str:
        kind = self.job.request.options.get("grouping")
        name = self.job.method.name + (f" ({kind})" if kind and len(self.fit.artifact.programs) > 1 else "")
        error = f"an error of {round_up(self.error, 3):g}" if self.error < math.inf else "no accuracy"
        price = f" for {self.price:,.2f} USD" if self.price else ""
        return f"{name}, with {error} expected from {counted(self.fit.shots, 'shot')}{price}"


def best_fit(job: Job, machine: Machine, target: Target | None, shots: int | None) -> Choice:
    """The least expected error from these shots. Without them, the cheapest way to meet ε or come near it."""
    choices, refusals = [], []
    for method, request in job.method.variants(job.problem, job.request):
        variant = replace(job, method=method, request=request)
        fitter = Fitter(variant, machine, target)
        try:
            fit = fitter.fit(shots)
        except InputError as refusal:
            refusals.append(refusal)
            continue
        tasks = _tasks(fit.artifact, machine)
        price = machine.tariff.cost(fit.shots, len(tasks))
        choices.append(Choice(variant, fitter, fit, expected_error(fit, machine), float(price or 0), tasks))
    if not choices:
        # The last variant has the plainest circuits, so its obstacle is the one to remove.
        raise refusals[-1]
    enough = 0.0 if shots else job.problem.epsilon or 0.0

    def shortfall(one: Choice) -> float:
        meets = _faultless_error(one.fit) <= enough and one.error <= enough * (1 + _BEARABLE_BIAS)
        return enough if meets else max(one.error, enough)

    def is_long(one: Choice) -> bool:
        """Shots of thousands of copies are no match for shots of one, though no price may show it."""
        copies = max(part.measurement.copies for part in one.fit.artifact.manifest.programs)
        return one.fit.shots > 1 and bool(shots) and copies > max(SMALL_COPIES, machine.usable_qubits)

    first, *others = sorted(
        choices,
        key=lambda one: (
            math.isinf(_faultless_error(one.fit)),
            is_long(one),
            shortfall(one),
            one.price,
            one.fit.shots,
            one.fit.artifact.counts.two_qubit_gates,
        ),
    )
    if first.job.method is job.method:
        return first
    second = next((f"Second came {one}." for one in others if one.job.method is not first.job.method), None)
    return replace(first, notes=(f"{job.method.name} chose {first}. {second or 'Nothing else fits.'}",))


def _tasks(artifact: Artifact, machine: Machine) -> tuple[TaskPlan, ...]:
    shots, sizes = [part.shots for part in artifact.manifest.programs], artifact.sizes
    if machine.program_sets and len(shots) > 1:
        sizes = tuple(machine.request_size([artifact.text(number)]) for number in range(len(shots)))
    return plan_tasks(machine, shots, sizes, artifact.counts.gates)
