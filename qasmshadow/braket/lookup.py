"""From what a user calls a device, a short name, an ARN or a file, to the device. Nothing here is online."""

import os
from pathlib import Path
from typing import Any

from qasmshadow.braket.arns import DeviceArn
from qasmshadow.braket.capabilities import device_from_document
from qasmshadow.braket.machine import BraketMachine
from qasmshadow.braket.profiles import PROFILES, is_retired, namesake
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.files import StrPath
from qasmshadow.support.text import parse_json, read_text


def find_device(device: StrPath) -> BraketMachine:
    """From a built-in profile or a capability document."""
    text = os.fspath(device)
    if path := document_path(device):
        return device_from_document(read_document(path), text, path.stem)
    if text.lower() in PROFILES:
        return PROFILES[text.lower()]
    arn = DeviceArn.parse(text) if text.startswith("arn:") else None
    if is_retired(arn.name if arn else text):
        raise InputError(f"device: {text} is retired. Use one of: {', '.join(PROFILES)}.")
    if arn is None:
        raise InputError(
            f"{unknown_name('device', text, PROFILES)} An ARN or a capability document also works."
        )
    known = namesake(arn)
    if known is None:
        raise InputError(
            f"device: there is no profile of {text} for offline work. Save its capability document with "
            "`aws braket get-device --device-arn ARN > device.json`, and pass that file."
        )
    if known.arn != text:
        raise InputError(f"device: {text} has the wrong region. Use {known.arn}.")
    return known


def read_document(path: Path) -> Any:
    """The JSON of a file that describes a device."""
    return parse_json(read_text(path), str(path))


def device_arn(device: StrPath) -> str:
    """Where a task would go. Any well-formed ARN passes, since the service knows more devices than we do."""
    if isinstance(device, str) and device.startswith("arn:"):
        DeviceArn.parse(device)
        return device
    if arn := find_device(device).arn:
        return arn
    raise InputError(
        f"{device}: this capability document holds no ARN, so there is nowhere to send a task. Name the "
        f"device by its ARN, or as one of: {', '.join(PROFILES)}."
    )


def document_path(device: StrPath) -> Path | None:
    """The file that `device` names, if it is meant as one."""
    if not isinstance(device, str):
        return Path(device)
    if device.lower() in PROFILES or device.startswith("arn:"):
        return None
    return Path(device) if os.path.exists(device) or os.sep in device or device.endswith(".json") else None
