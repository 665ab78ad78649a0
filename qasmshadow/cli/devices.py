"""`qasmshadow devices`."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

import qasmshadow
from qasmshadow.cli.braket_options import Profile
from qasmshadow.cli.options import AsJson
from qasmshadow.cli.output import print_json, print_notes, print_table

if TYPE_CHECKING:
    from qasmshadow.braket.device import Device


def devices(
    live: Annotated[
        bool, Option("--live", help="Ask AWS for each device's status and capabilities.")
    ] = False,
    profile: Profile = None,
    as_json: AsJson = False,
) -> None:
    """List the Braket devices that have short names."""
    found = qasmshadow.devices(live=live, profile=profile)
    reasons = [(name, device) for name, device in found.items() if device.status_reason]
    print_notes(f"{name} is {str(device.status).lower()}: {device.status_reason}" for name, device in reasons)
    if as_json:
        print_json({"devices": [_entry(name, device) for name, device in found.items()]})
        return
    columns = ["name", "device", *["status"] * live, "price", "qubits", "shots", "most gates"]
    rows = (
        [
            name,
            device.name,
            *[str(device.status)] * live,
            device.tariff,
            str(device.qubits),
            f"{device.min_shots:,}–{device.max_shots:,}",
            f"{device.limits.max_gates:,}" if device.limits.max_gates else "",
        ]
        for name, device in found.items()
    )
    print_table(columns, rows, text_columns=3 + live)
    source = "" if live else "These profiles are built in; --live asks AWS. "
    print(f"\n{source}The gate limits are unconfirmed, and --max-gates overrides them.")


def _entry(name: str, device: "Device") -> dict[str, Any]:
    return {
        "name": name,
        "device": device.name,
        "arn": device.arn,
        "status": device.status,
        "status_reason": device.status_reason,
        "qubits": device.qubits,
        "min_shots": device.min_shots,
        "max_shots": device.max_shots,
        "price_usd": None if device.price is None else float(device.price),
        "price_unit": device.price_unit,
        "operations": sorted(device.operations),
        "limits": device.limits.stated(),
    }
