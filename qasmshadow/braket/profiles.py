"""The devices that we know without asking the service. A live capability document outranks all of this."""

from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import Any

from qasmshadow.braket.arns import DeviceArn
from qasmshadow.braket.machine import FEED_FORWARD, FEED_FORWARD_RESET_ERROR, TASK_FEE, BraketMachine
from qasmshadow.formats.targets import Wiring, device_target
from qasmshadow.machines.machine import Errors, Limits, ProgramSets, Tariff

# Capability documents state no such limits, and users can override each. AWS's page of quotas confirms the
# 5 MB and IonQ's 2,000 gates, and none of the others.
_ANY_PROVIDER = Limits(max_program_bytes=5_000_000)
_LIMITS = {
    "ionq": replace(_ANY_PROVIDER, max_gates=2_000, max_gate_shots=1_000_000),
    "rigetti": replace(_ANY_PROVIDER, max_gates=20_000),
    "iqm": replace(_ANY_PROVIDER, max_gates=20_000),
    "aqt": replace(_ANY_PROVIDER, max_gates=2_000),
}

# Only the operations that we can emit.
_COMMON = frozenset({"h", "x", "y", "z", "s", "si", "t", "ti", "rx", "ry", "rz", "cnot"})
_EVERY = _COMMON | {"cz", "cphaseshift", "zz"}
_NEIGHBOURS_UNKNOWN: frozenset[tuple[int, int]] = frozenset()


def limits_of(provider: str) -> Limits:
    """What we believe a provider's limits on size to be."""
    return _LIMITS.get(provider, _ANY_PROVIDER)


def _profile(arn: str, wiring: Wiring, operations: frozenset[str], **facts: Any) -> BraketMachine:
    parsed = DeviceArn.parse(arn)
    return BraketMachine(
        name=parsed.name,
        arn=arn,
        provider=parsed.provider,
        wiring=wiring,
        listed_qubits=len(wiring.qubits),
        operations=operations,
        target=device_target(parsed.name, operations),
        limits=limits_of(parsed.provider),
        **facts,
    )


def _per_shot(price: str) -> Tariff:
    return Tariff(Decimal(price), "shot", TASK_FEE)


def _forte(name: str) -> BraketMachine:
    return _profile(
        f"arn:aws:braket:us-east-1::device/qpu/ionq/{name}",
        Wiring(tuple(range(36))),
        _COMMON | {"zz"},
        native_gates=frozenset({"gpi", "gpi2", "zz"}),
        native_zz=True,
        errors=Errors(one_qubit=1e-4, two_qubit=0.0075, readout=0.0045),
        min_shots=100,
        max_shots=5_000,
        tariff=_per_shot("0.08"),
        program_sets=ProgramSets(most_programs=100, most_shots=100_000, least_shots=100),
    )


def _iqm(name: str, wiring: Wiring, price: str, readout_error: float = 0.0) -> BraketMachine:
    return _profile(
        f"arn:aws:braket:eu-north-1::device/qpu/iqm/{name}",
        wiring,
        _EVERY,
        native_gates=FEED_FORWARD | {"prx", "cz"},
        errors=Errors(0.001, 0.006, readout_error, reset=FEED_FORWARD_RESET_ERROR),
        max_shots=20_000,
        tariff=_per_shot(price),
        program_sets=ProgramSets(most_programs=100, most_shots=200_000),
    )


def _garnet_wiring() -> Wiring:
    # A square lattice, row by row. Qubits count from 1, and 0 is a gap.
    rows = ((0, 1, 2, 0, 0), (3, 4, 5, 6, 7), (8, 9, 10, 11, 12), (13, 14, 15, 16, 17), (0, 18, 19, 20, 0))
    edges: set[tuple[int, int]] = set()
    for line in (*rows, *zip(*rows, strict=True)):
        edges.update(pair for pair in pairwise(line) if all(pair))
    return Wiring(tuple(range(1, 21)), frozenset(edges))


def _simulator(name: str, qubits: int) -> BraketMachine:
    return _profile(
        f"arn:aws:braket:::device/quantum-simulator/amazon/{name}",
        Wiring(tuple(range(qubits))),
        _EVERY,
        max_shots=50_000,
        tariff=Tariff(Decimal("0.075"), "minute", TASK_FEE),
        simulator=True,
    )


PROFILES = {
    "ionq": _forte("Forte-Enterprise-1"),
    "ionq-forte-1": _forte("Forte-1"),
    "rigetti": _profile(
        "arn:aws:braket:us-west-1::device/qpu/rigetti/Cepheus-1-108Q",
        Wiring(tuple(range(107)), _NEIGHBOURS_UNKNOWN),
        _COMMON | {"cz", "cphaseshift"},
        native_gates=frozenset({"rx", "rz", "cz"}),
        errors=Errors(one_qubit=0.002, two_qubit=0.012),
        min_shots=10,
        max_shots=50_000,
        tariff=_per_shot("0.000425"),
        program_sets=ProgramSets(most_programs=100, most_shots=200_000),
    ),
    "iqm": _iqm("Garnet", _garnet_wiring(), "0.00145", readout_error=0.019),
    "iqm-emerald": _iqm("Emerald", Wiring(tuple(range(1, 55)), _NEIGHBOURS_UNKNOWN), "0.0016"),
    "aqt": _profile(
        "arn:aws:braket:eu-north-1::device/qpu/aqt/Ibex-Q1",
        Wiring(tuple(range(12))),
        _EVERY,
        native_gates=frozenset({"prx", "xx", "rz"}),
        native_zz=True,
        errors=Errors(one_qubit=2e-4, two_qubit=0.02, readout=0.0022),
        max_shots=2_000,
        tariff=_per_shot("0.0235"),
        program_sets=ProgramSets(most_programs=100, most_shots=10_000),
    ),
    "sv1": _simulator("sv1", 34),
    "dm1": _simulator("dm1", 17),
}
_RETIRED_FAMILIES = ("aria", "harmony", "ankaa", "aspen", "tn1")


def namesake(arn: DeviceArn) -> BraketMachine | None:
    """The profile with this provider and name, in whichever region."""
    for machine in PROFILES.values():
        if (machine.provider, machine.name) == (arn.provider, arn.name):
            return machine
    return None


def is_retired(name: str) -> bool:
    """Whether a device of this name is gone for good."""
    return name.lower().split("-")[0] in _RETIRED_FAMILIES
