"""From whatever a user calls a device to the one description of a machine. Nothing here is online."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from qasmshadow.api.devices import Device
from qasmshadow.braket.capabilities import device_from_document
from qasmshadow.braket.lookup import document_path, find_device, read_document
from qasmshadow.braket.machine import BraketMachine
from qasmshadow.braket.profiles import PROFILES as BRAKET_PROFILES
from qasmshadow.braket.profiles import is_retired
from qasmshadow.formats.targets import TARGETS, Target, find_target, with_entangler
from qasmshadow.machines.machine import Limits, Machine
from qasmshadow.machines.sources.ibm_files import is_saved_backend, read_backend_files
from qasmshadow.machines.sources.machine_file import read_machine_file
from qasmshadow.machines.sources.profiles import PROFILES
from qasmshadow.machines.sources.qiskit import is_qiskit_device, read_qiskit_device
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.files import StrPath
from qasmshadow.support.text import excerpt

# A name, an ARN, a path, a file's JSON, a `Device`, a `Machine`, or a Qiskit `Target` or backend.
DeviceSource = StrPath | Mapping[str, Any] | Device | Machine | Any

_BRAKET_KEYS = ("deviceCapabilities", "braketSchemaHeader", "paradigm", "action", "service")


def find_machine(
    device: DeviceSource,
    *,
    native: bool = False,
    target: str | None = None,
    entangler: str | None = None,
    limits: Limits | None = None,
) -> Machine:
    """The machine, with the form of text that these options choose as its `target`.

    >>> machine = find_machine({"name": "pair", "qubits": 2, "gates": ["prx", "cz"]})
    >>> machine.qubits, machine.routed, find_machine("ionq", native=True).target.verbatim
    ((0, 1), True, True)
    """
    machine, files = _described(device, entangler)
    if native and isinstance(machine, BraketMachine):
        machine = machine.verbatim()
    elif native and not machine.routed:
        raise InputError(
            f"native: {machine.name} picks its own pulses, and takes no others. Leave --native out."
        )
    row = _in_form(machine, target) if target else machine.target
    machine = machine.with_target(with_entangler(row, entangler) if entangler else row)
    return replace(machine, files=(*machine.files, *files)).with_limits(limits)


def _described(device: DeviceSource, entangler: str | None) -> tuple[Machine, tuple[Path, ...]]:
    if isinstance(device, Machine):
        return device, ()
    if isinstance(device, Device):
        return device.machine, ()
    # A Qiskit Target is a mapping too.
    if is_qiskit_device(device):
        return read_qiskit_device(device, entangler), ()
    if isinstance(device, Mapping):
        return _from_json(dict(device), None, entangler), ()
    if not isinstance(device, str | os.PathLike):
        raise InputError(
            f"device: found {excerpt(device)}. Give a name, an ARN, a path, a machine file's content, or a "
            "Qiskit Target or backend."
        )
    if isinstance(device, str) and device.lower() in PROFILES:
        return PROFILES[device.lower()], ()
    if path := document_path(device):
        if path.is_dir():
            return read_backend_files(path, None, entangler), ()
        return _from_json(read_document(path), path, entangler), (path,)
    name = os.fspath(device)
    if name.lower() in BRAKET_PROFILES or name.startswith("arn:") or is_retired(name):
        return find_device(name), ()
    raise InputError(
        f"{unknown_name('device', name, [*BRAKET_PROFILES, *PROFILES])} An ARN also works, as does the path "
        "of a machine file, a capability document or an IBM backend's saved configuration."
    )


def _from_json(content: Any, path: Path | None, entangler: str | None) -> Machine:
    place, name = (str(path), path.stem) if path else ("device", "the device")
    if is_saved_backend(content):
        return read_backend_files(path, content, entangler)
    if not isinstance(content, Mapping) or any(key in content for key in _BRAKET_KEYS):
        return device_from_document(content, place, name)
    return read_machine_file(content, place, name)


def _in_form(machine: Machine, name: str) -> Target:
    """The machine's gates and wiring, as another target writes them."""
    current, asked = machine.target, find_target(name)
    if current.is_qir:
        able = [other for other, row in TARGETS.items() if row.is_qir]
    else:
        able = ["qasm3-flat", "ibm"] if current.physical and not current.verbatim else [current.name]
    if name not in able:
        raise InputError(
            f"target: found {name!r}, but {current.title} takes only the target {' or '.join(able)}. "
            "Leave it out."
        )
    return replace(asked, device=current.device) if current.is_qir else replace(current, name=name)
