"""Amazon's names for devices and tasks."""

import re
from dataclasses import dataclass

from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

_REGION = r"[a-z]{2,4}(?:-[a-z]+)+-\d+"
_DEVICE = re.compile(rf"arn:aws[a-z-]*:braket:({_REGION})?:\d*:device/[\w-]+/([\w-]+)/([\w.-]+)", re.ASCII)
_TASK = re.compile(rf"arn:aws[a-z-]*:braket:({_REGION}):\d+:quantum-task/([\w-]+)", re.ASCII)


@dataclass(frozen=True)
class DeviceArn:
    """The parts of a device's ARN."""

    # None for Amazon's simulators, which run in several regions.
    region: str | None
    provider: str
    name: str

    @classmethod
    def parse(cls, text: str) -> "DeviceArn":
        """Anything else is refused, with an example."""
        if not (found := _DEVICE.fullmatch(text)):
            raise InputError(
                f"device: {excerpt(text, 100)} is not a device's ARN. One looks like "
                "arn:aws:braket:us-east-1::device/qpu/ionq/Forte-1."
            )
        return cls(found[1], found[2], found[3])


@dataclass(frozen=True)
class TaskArn:
    """The parts of a task's ARN."""

    region: str
    id: str

    @classmethod
    def parse(cls, text: str) -> "TaskArn":
        """Anything else is refused, with an example."""
        if not (found := _TASK.fullmatch(text)):
            raise InputError(
                f"task: {excerpt(text, 100)} is not a task's ARN. One looks like "
                "arn:aws:braket:us-east-1:123456789012:quantum-task/ID."
            )
        return cls(found[1], found[2])


def require_region(region: str) -> None:
    """Refuse what is not shaped like the name of an AWS region."""
    if not re.fullmatch(_REGION, region):
        raise InputError(f"region: found {excerpt(region)}. Use an AWS region, such as us-east-1.")
