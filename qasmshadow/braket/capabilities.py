"""Capability documents, as the service returns them or as a user saved them."""

from collections.abc import Mapping
from datetime import UTC, datetime
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, PositiveInt, ValidationError
from pydantic.alias_generators import to_camel

from qasmshadow.braket.arns import DeviceArn
from qasmshadow.braket.calibration import with_errors
from qasmshadow.braket.device import Device, GateErrors
from qasmshadow.braket.profiles import limits_of
from qasmshadow.ir.counting import RESET
from qasmshadow.machines.machine import ProgramSets
from qasmshadow.machines.sources.hardware import Hardware
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import parse_json

OPENQASM_ACTION = "braket.ir.openqasm.program"


class _Model(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, defer_build=True)


class _Cost(_Model):
    price: Annotated[Decimal, Field(ge=0)]
    unit: str


class _Service(_Model):
    shots_range: tuple[NonNegativeInt, PositiveInt]
    device_cost: _Cost | None = None


class _Action(_Model):
    supported_operations: list[str]


class _SetAction(_Model):
    maximum_executables: NonNegativeInt
    maximum_total_shots: NonNegativeInt
    minimum_total_shots: PositiveInt | None = None

    @property
    def limits(self) -> ProgramSets | None:
        stated = ProgramSets(
            self.maximum_executables, self.maximum_total_shots, self.minimum_total_shots or 1
        )
        return stated if stated.most_programs > 1 and stated.most_shots > 1 else None


class _Actions(_Model):
    openqasm: _Action = Field(validation_alias=OPENQASM_ACTION)
    program_set: _SetAction | None = Field(default=None, validation_alias=f"{OPENQASM_ACTION}_set")


class _Connectivity(_Model):
    fully_connected: bool
    connectivity_graph: dict[NonNegativeInt, list[NonNegativeInt]] = {}


class _Paradigm(_Model):
    qubit_count: PositiveInt
    connectivity: _Connectivity | None = None
    native_gate_set: list[str] = []


class _Header(_Model):
    name: str


class _Capabilities(_Model):
    braket_schema_header: _Header | None = None
    action: _Actions
    service: _Service
    paradigm: _Paradigm


def device_from_document(document: Any, place: str, name: str) -> Device:
    """From a capability document, or from a whole GetDevice reply, which also gives the ARN and status."""
    reply = document if isinstance(document, Mapping) and "deviceCapabilities" in document else {}
    document = reply.get("deviceCapabilities", document)
    if isinstance(document, str):
        document = parse_json(document, place)
    try:
        stated = _Capabilities.model_validate(document)
    except ValidationError as error:
        first = error.errors()[0]
        fault = f"{'.'.join(map(str, first['loc']))}: {first['msg']}" if first["loc"] else "no JSON object"
        raise InputError(
            f"{place}: this is not the capability document of a gate-model device that takes OpenQASM "
            f"({fault}). Give the output of `aws braket get-device`, or a name from `qasmshadow devices`."
        ) from None

    arn = str(reply["deviceArn"]) if reply.get("deviceArn") else None
    parsed = DeviceArn.parse(arn) if arn else None
    schema = stated.braket_schema_header.name if stated.braket_schema_header else ""
    family = schema.removeprefix("braket.device_schema.").split(".")[0]
    provider = parsed.provider if parsed else family
    service, paradigm = stated.service, stated.paradigm
    hardware = with_errors(_hardware(paradigm), document)
    errors, native_zz = hardware.errors(), not {"zz", "xx", "rxx"}.isdisjoint(hardware.gates)
    return Device(
        name=parsed.name if parsed else name,
        arn=arn,
        provider=provider,
        qubits=paradigm.qubit_count,
        operations=frozenset(operation.lower() for operation in stated.action.openqasm.supported_operations),
        # A simulator's 0 shots ask for exact results, which hold no bits.
        min_shots=max(service.shots_range[0], 1),
        max_shots=service.shots_range[1],
        price=service.device_cost.price if service.device_cost else None,
        price_unit=service.device_cost.unit if service.device_cost else "shot",
        limits=limits_of(provider),
        gate_errors=GateErrors(errors.one_qubit, errors.two_qubit, native_zz)
        if errors and errors.two_qubit
        else None,
        hardware=hardware,
        all_to_all=paradigm.connectivity.fully_connected if paradigm.connectivity else True,
        program_sets=stated.action.program_set.limits if stated.action.program_set else None,
        simulator=family == "simulators",
        status=reply.get("deviceStatus"),
        status_reason=_status_reason(reply.get("deviceStatusReason")),
    )


def _status_reason(stated: Any) -> str | None:
    if not isinstance(stated, Mapping) or not stated.get("reason"):
        return None
    end = stated.get("estimatedEndAt")
    until = f"{end.astimezone(UTC):%Y-%m-%d %H:%M} UTC" if isinstance(end, datetime) else end
    return str(stated["reason"]).lower().replace("_", " ") + (f", until about {until}" if until else "")


def _hardware(paradigm: _Paradigm) -> Hardware:
    gates = [gate.lower() for gate in paradigm.native_gate_set]
    graph = paradigm.connectivity.connectivity_graph if paradigm.connectivity else {}
    labels = {*graph, *(other for others in graph.values() for other in others)}
    everywhere = paradigm.connectivity is None or paradigm.connectivity.fully_connected
    return Hardware(
        qubits=sorted(labels) or range(paradigm.qubit_count),
        couplers=None if everywhere else [(a, b) for a, others in graph.items() for b in others if a != b],
        gates=gates,
        features=frozenset({RESET} if {"measure_ff", "cc_prx"}.issubset(gates) else ()),
        # A capability document does not say which angles its rx takes, and Rigetti's takes only these.
        quarter_turns="rx" in gates,
    )
