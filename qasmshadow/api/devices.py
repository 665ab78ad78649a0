"""`devices`: the Braket devices that have short names."""

from qasmshadow.braket.device import Device
from qasmshadow.braket.profiles import PROFILES


def devices(*, live: bool = False, profile: str | None = None) -> dict[str, Device]:
    """Our profiles by short name. With `live`, what the service says of each now, and its status."""
    if not live:
        return dict(PROFILES)
    from qasmshadow.braket.service import live_devices

    return live_devices(PROFILES, profile)
