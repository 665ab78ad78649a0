"""The devices that we know without asking the service. A live capability document outranks all of this."""

from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from qasmshadow.braket.arns import DeviceArn
from qasmshadow.braket.device import Device, GateErrors
from qasmshadow.ir.counting import RESET
from qasmshadow.machines.machine import Limits, ProgramSets
from qasmshadow.machines.sources.hardware import Hardware

# Capability documents state no such limits, and none of these is confirmed. Users can override each.
_ANY_PROVIDER = Limits(max_program_bytes=5_000_000)
_LIMITS = {
    "ionq": replace(_ANY_PROVIDER, max_gates=2_000, max_gate_shots=1_000_000),
    "rigetti": replace(_ANY_PROVIDER, max_gates=20_000),
    "iqm": replace(_ANY_PROVIDER, max_gates=20_000),
    "aqt": replace(_ANY_PROVIDER, max_gates=2_000),
}

_PROGRAM_SETS = ProgramSets(most_programs=100, most_shots=200_000)

# Only the operations that we can emit.
_COMMON = frozenset({"h", "x", "y", "z", "s", "si", "t", "ti", "rx", "ry", "rz", "cnot"})
_EVERY = _COMMON | {"cz", "cphaseshift", "zz"}

_FORTE = Device(
    name="Forte-Enterprise-1",
    arn="arn:aws:braket:us-east-1::device/qpu/ionq/Forte-Enterprise-1",
    provider="ionq",
    qubits=36,
    operations=_COMMON | {"zz"},
    min_shots=100,
    max_shots=5_000,
    price=Decimal("0.08"),
    limits=_LIMITS["ionq"],
    gate_errors=GateErrors(1e-4, 0.0075, native_zz=True),
    hardware=Hardware(qubits=range(36), gates=("gpi", "gpi2", "zz"), typical=(1e-4, 0.0075, 0.0045)),
)
_IBEX = Device(
    name="Ibex-Q1",
    arn="arn:aws:braket:eu-north-1::device/qpu/aqt/Ibex-Q1",
    provider="aqt",
    qubits=12,
    operations=_COMMON,
    min_shots=1,
    max_shots=2_000,
    price=Decimal("0.0235"),
    limits=_LIMITS["aqt"],
    # We have seen no live document of it. These errors are those of an example of Braket's format.
    gate_errors=GateErrors(3e-6, 0.023, native_zz=True),
    hardware=Hardware(qubits=range(12), gates=("prx", "xx", "rz"), typical=(3e-6, 0.023, 0.0026)),
)
_CEPHEUS = Device(
    name="Cepheus-1-108Q",
    arn="arn:aws:braket:us-west-1::device/qpu/rigetti/Cepheus-1-108Q",
    provider="rigetti",
    qubits=107,
    operations=_COMMON | {"cz", "cphaseshift"},
    min_shots=10,
    max_shots=50_000,
    price=Decimal("0.000425"),
    limits=_LIMITS["rigetti"],
    gate_errors=GateErrors(0.002, 0.012),
    program_sets=_PROGRAM_SETS,
    all_to_all=False,
)
# Garnet's square lattice, row by row. Qubits count from 1, and 0 is a gap.
_LATTICE = ((0, 1, 2, 0, 0), (3, 4, 5, 6, 7), (8, 9, 10, 11, 12), (13, 14, 15, 16, 17), (0, 18, 19, 20, 0))
_GARNET = Device(
    name="Garnet",
    arn="arn:aws:braket:eu-north-1::device/qpu/iqm/Garnet",
    provider="iqm",
    qubits=20,
    operations=_EVERY,
    min_shots=1,
    max_shots=20_000,
    price=Decimal("0.00145"),
    limits=_LIMITS["iqm"],
    gate_errors=GateErrors(0.001, 0.006),
    hardware=Hardware(
        qubits=range(1, 21),
        couplers=[
            pair for line in (*_LATTICE, *zip(*_LATTICE, strict=True)) for pair in pairwise(line) if all(pair)
        ],
        gates=("prx", "cz"),
        features=frozenset({RESET}),
        typical=(0.001, 0.006, 0.019),
    ),
    program_sets=_PROGRAM_SETS,
    all_to_all=False,
)
_SV1 = Device(
    name="sv1",
    arn="arn:aws:braket:::device/quantum-simulator/amazon/sv1",
    provider="amazon",
    qubits=34,
    operations=_EVERY,
    min_shots=1,
    max_shots=50_000,
    price=Decimal("0.075"),
    price_unit="minute",
    limits=_ANY_PROVIDER,
    simulator=True,
)


def _sibling(device: Device, name: str) -> Device:
    return replace(device, name=name, arn=str(device.arn).removesuffix(device.name) + name)


PROFILES = {
    "ionq": _FORTE,
    "ionq-forte-1": _sibling(_FORTE, "Forte-1"),
    "rigetti": _CEPHEUS,
    "iqm": _GARNET,
    "iqm-emerald": replace(_sibling(_GARNET, "Emerald"), qubits=54, price=Decimal("0.0016"), hardware=None),
    "aqt": _IBEX,
    "sv1": _SV1,
    "dm1": replace(_sibling(_SV1, "dm1"), qubits=17),
}
_RETIRED_FAMILIES = ("aria", "harmony", "ankaa", "aspen", "tn1")


def limits_of(provider: str) -> Limits:
    """What we believe a provider's limits on size to be."""
    return _LIMITS.get(provider, _ANY_PROVIDER)


def namesake(arn: DeviceArn) -> Device | None:
    """The profile with this provider and name, in whichever region."""
    for device in PROFILES.values():
        own = DeviceArn.parse(str(device.arn))
        if (own.provider, own.name) == (arn.provider, arn.name):
            return device
    return None


def is_retired(name: str) -> bool:
    """Whether a device of this name is gone for good."""
    return name.lower().split("-")[0] in _RETIRED_FAMILIES
