"""Arguments and options that the Braket commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

DEVICE_HELP = "A short name from `devices`, an ARN, or the path of a capability document."

TaskName = Annotated[
    str, Argument(metavar="TASK", help="A task record that `submit` wrote, or a task's ARN.")
]
Shots = Annotated[
    int | None, Option(metavar="N", help="Shots on the device. Default: the fewest that meet epsilon.")
]
Profile = Annotated[str | None, Option(metavar="NAME", help="The AWS profile.")]
Records = Annotated[
    Path | None, Option(metavar="DIR", help="The folder of task records, if not braket-tasks.")
]
MaxGates = Annotated[int | None, Option(metavar="N", help="Override the device's limit on gates.")]
MaxGateShots = Annotated[int | None, Option(metavar="N", help="Override its limit on gates times shots.")]
MaxProgramBytes = Annotated[int | None, Option(metavar="N", help="Override its limit on a program's size.")]
