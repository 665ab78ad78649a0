"""From a fitted artifact to the requests that carry it, and what a user should know of them."""

import json
from collections.abc import Sequence
from dataclasses import replace

from qasmshadow.braket.arns import DeviceArn
from qasmshadow.braket.downloads import download, runs_in
from qasmshadow.braket.machine import BraketMachine
from qasmshadow.braket.record import Record, Task
from qasmshadow.braket.request import BUCKET_PREFIX, Request, action_of
from qasmshadow.braket.service import Service
from qasmshadow.braket.tasks import TaskStatus
from qasmshadow.formats.symbols import input_names
from qasmshadow.ir.angles import Point
from qasmshadow.machines.task_plans import TaskPlan, within_set_minimum
from qasmshadow.planning.quote import Quote, QuotedArtifact
from qasmshadow.planning.sweep import plan_sweep
from qasmshadow.support.notes import Information
from qasmshadow.support.units import counted


def packed(
    artifact: QuotedArtifact, points: Sequence[Point], device: BraketMachine, bucket: str, home: str
) -> tuple[Quote, tuple[Task, ...]]:
    """The quote and the unsent tasks of the submission whose S3 folder is `home`, at all `points` if any."""
    texts, tasks = list(map(artifact.text, range(len(artifact.programs)))), []
    names = input_names(artifact.parameters)
    sweep = [dict(zip(names.values(), point.values(), strict=True)) for point in points]
    plans = _plans_of_sweep(artifact, texts, sweep, device) if sweep else artifact.tasks
    for serial, plan in enumerate(plans):
        programs, at_points, action = _runs_of(plan, texts, sweep)
        request = Request.of(device.arn, action, plan.shots, bucket).placed(home, serial).in_environment()
        if artifact.manifest.target.verbatim:
            parts = [artifact.manifest.programs[number] for number in programs]
            resets = any(artifact.each_counts[number].resets for number in programs)
            request = request.verbatim(device.provider, max(part.qubits for part in parts), resets=resets)
        tasks.append(Task(task_arn=None, request=request, programs=programs, points=at_points, serial=serial))
    return _quote_of_sweep(artifact.quote, plans, len(sweep), device) if sweep else artifact.quote, tuple(
        tasks
    )


def _plans_of_sweep(
    artifact: QuotedArtifact, texts: Sequence[str], sweep: Sequence[Point], device: BraketMachine
) -> tuple[TaskPlan, ...]:
    # At most, a run takes its own copy of the text and of the inputs, each value in brackets.
    inputs = max(len(json.dumps(point)) + 2 * len(point) for point in sweep)
    sizes = [device.request_size([text]) + inputs for text in texts]
    shots = [part.shots for part in artifact.manifest.programs]
    return plan_sweep(device, shots, sizes, artifact.counts.gates, len(sweep))


def _quote_of_sweep(quote: Quote, plans: Sequence[TaskPlan], points: int, device: BraketMachine) -> Quote:
    shots = sum(plan.shots for plan in plans)
    cost = device.tariff.cost(shots, len(plans))
    note = Information(
        f"These shots and this price are for the whole sweep of {counted(points, 'point')}. The errors refer "
        f"to the {quote.shots:,} shots of each."
    )
    cost_usd = None if cost is None else float(cost)
    return replace(quote, shots=shots, cost_usd=cost_usd, tasks=len(plans), notes=(*quote.notes, note))


def _runs_of(
    plan: TaskPlan, texts: Sequence[str], sweep: Sequence[Point]
) -> tuple[tuple[int, ...], tuple[int, ...], str]:
    """The program and the point of each run, and their action. `plan` numbers runs as `plan_sweep` does."""
    programs = tuple(number // max(len(sweep), 1) for number in plan.programs)
    points = tuple(number % len(sweep) for number in plan.programs) if sweep else ()
    return programs, points, action_of([texts[n] for n in programs], [sweep[point] for point in points])


def with_failed_runs_again(service: Service, record: Record, status: TaskStatus) -> Record:
    """With further tasks for each one that has ended with runs missing. What did run is kept."""
    for index, (task, outcome) in enumerate(zip(record.tasks, status.each, strict=True)):
        whole = outcome.state == "COMPLETED" and outcome.successful_shots == outcome.shots
        if task.arn is None or task.resent or outcome.under_way or whole:
            continue
        runs = runs_in(download(service, outcome, task), task, outcome)
        points = max(len(record.sweep), 1)
        missing = tuple(run.program * points + run.point for run in runs if run.readings is None)
        if not missing:
            continue
        plans = [TaskPlan(missing, task.request.shots // len(task.programs))]
        if len(missing) > 1:
            plans = within_set_minimum(plans[0], service.device(str(record.device_arn)))
        record = record.with_task(index, resent=True)
        for plan in plans:
            record = record.but(tasks=(*record.tasks, _repeat_of(task, plan, record)))
    return record


def _repeat_of(task: Task, plan: TaskPlan, record: Record) -> Task:
    serial = len(record.tasks)
    programs, points, action = _runs_of(plan, record.sources, record.sweep)
    changes = {"action": action, "shots": plan.shots}
    request = task.request.model_copy(update=changes).placed(record.s3_folder, serial)
    manifest = record.read_manifest("the task record")
    if manifest.target.verbatim:
        # A program that leaves its set needs the device parameters that a set does not carry.
        provider = DeviceArn.parse(str(record.device_arn)).provider
        qubits = max(manifest.programs[number].qubits for number in programs)
        request = request.verbatim(provider, qubits, resets=request.experimental is not None)
    return Task(task_arn=None, request=request, programs=programs, points=points, serial=serial)


def in_environment(record: Record) -> Record:
    """A reservation or a job can end between two runs, so what is still to be sent takes today's."""
    for index in record.unanswered:
        record = record.with_task(index, request=record.tasks[index].request.in_environment())
    return record


def quote_of_the_rest(record: Record, device: BraketMachine) -> Quote:
    """For the requests that are still to be sent, at today's price."""
    rest = [record.tasks[index].request.shots for index in record.unanswered]
    tariff = device.tariff
    cost = tariff.cost(sum(rest), len(rest))
    paid = (
        f"This is the rest of a submission of {record.quote.shots:,} shots, to which the errors refer. "
        f"Its {counted(len(record.arns), 'task')} so far will not be paid for again."
    )
    return replace(
        record.quote,
        shots=sum(rest),
        tasks=len(rest),
        cost_usd=None if cost is None else float(cost),
        tariff=str(tariff),
        notes=(*record.quote.notes, *[paid] * bool(record.arns)),
    )


def request_notes(request: Request, device: BraketMachine) -> list[str]:
    """What belongs in the quote, and depends on the moment or the account and not on the programs."""
    notes = []
    if device.status == "PAUSED":
        notes.append(f"{device.name} is paused{device.why}. A task waits in its queue until it resumes.")
    if not request.bucket.startswith(BUCKET_PREFIX):
        notes.append(
            f"The bucket {request.bucket} is not named {BUCKET_PREFIX}…, so Braket's managed policies do not "
            "cover it unless it is tagged for them. Braket may be unable to write the result there."
        )
    if request.reservation:
        notes.append(
            f"This runs in the reservation {request.reservation} (AMZN_BRAKET_RESERVATION_TIME_WINDOW_ARN), "
            "and only during it. A reservation is paid by the hour; the price shown is that without one."
        )
    if request.job_token:
        notes.append(
            f"This joins the hybrid job with the job token {request.job_token} (AMZN_BRAKET_JOB_TOKEN)."
        )
    return notes
