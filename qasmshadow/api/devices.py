"""`devices`: the Braket devices that have short names."""

from dataclasses import replace

from qasmshadow.braket.device import Device
from qasmshadow.braket.profiles import PROFILES
from qasmshadow.support.errors import InputError


def devices(*, live: bool = False, profile: str | None = None) -> dict[str, Device]:
    """Our profiles by short name. With `live`, what the service says of each now, and its status."""
    return {name: _live(device, profile) if live else device for name, device in PROFILES.items()}


def _live(device: Device, profile: str | None) -> Device:
    from qasmshadow.braket.failures import ServiceError
    from qasmshadow.braket.service import Service

    service = Service.for_device(str(device.arn), None, profile)
    try:
        return service.device(str(device.arn))
    except InputError:
        return replace(device, status="UNAVAILABLE")
    except ServiceError as error:
        if error.code != "DeviceRetiredException":
            raise
        return replace(device, status="RETIRED")
