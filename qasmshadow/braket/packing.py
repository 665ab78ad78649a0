"""From a fitted artifact to the requests that carry it, and what a user should know of them."""

from qasmshadow.braket.device import Device
from qasmshadow.braket.record import Task
from qasmshadow.braket.request import BUCKET_PREFIX, Request, action_of
from qasmshadow.compiler.quote import QuotedArtifact


def tasks_of(artifact: QuotedArtifact, device: Device, bucket: str, home: str) -> tuple[Task, ...]:
    """The unsent tasks of the submission whose S3 folder is `home`."""
    texts, tasks = list(map(artifact.text, range(len(artifact.programs)))), []
    for serial, plan in enumerate(artifact.tasks):
        action = action_of([texts[number] for number in plan.programs])
        request = Request.of(device.arn, action, plan.shots, bucket).placed(home, serial).in_environment()
        tasks.append(Task(task_arn=None, request=request, programs=plan.programs, serial=serial))
    return tuple(tasks)


def request_notes(request: Request, device: Device) -> list[str]:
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
