"""Capability documents, as the service returns them or as a user saved them."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, PositiveInt, ValidationError
from pydantic.alias_generators import to_camel

from qasmshadow.braket.arns import DeviceArn
from qasmshadow.braket.calibration import calibrated_parts
from qasmshadow.braket.machine import FEED_FORWARD, FEED_FORWARD_RESET_ERROR, TASK_FEE, BraketMachine
from qasmshadow.braket.profiles import limits_of
from qasmshadow.formats.targets import Wiring, device_target
from qasmshadow.machines.machine import Errors, ProgramSets, Tariff
from qasmshadow.machines.sources.listed import MAX_QUBITS
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import parse_json

OPENQASM_ACTION = "braket.ir.openqasm.program"
_Label = Annotated[int, Field(ge=0, lt=MAX_QUBITS)]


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
    connectivity_graph: dict[_Label, list[_Label]] = {}


class _Paradigm(_Model):
    qubit_count: Annotated[int, Field(ge=1, le=MAX_QUBITS)]
    connectivity: _Connectivity | None = None
    native_gate_set: list[str] = []


class _Header(_Model):
    name: str


class _Capabilities(_Model):
    braket_schema_header: _Header | None = None
    action: _Actions
    service: _Service
    paradigm: _Paradigm


def device_from_document(document: Any, place: str, name: str) -> BraketMachine:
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
    name = parsed.name if parsed else name
    operations = frozenset(operation.lower() for operation in stated.action.openqasm.supported_operations)
    native_gates = frozenset(gate.lower() for gate in paradigm.native_gate_set)
    wiring, errors = _working_parts(paradigm, document)
    if errors and native_gates >= FEED_FORWARD:
        errors = replace(errors, reset=FEED_FORWARD_RESET_ERROR)
    cost = service.device_cost
    return BraketMachine(
        name=name,
        arn=arn,
        provider=provider,
        listed_qubits=paradigm.qubit_count,
        wiring=wiring,
        operations=operations,
        target=device_target(name, operations),
        native_gates=native_gates,
        native_zz=not native_gates.isdisjoint({"zz", "xx", "rxx"}),
        errors=errors,
        # A simulator's 0 shots ask for exact results, which hold no bits.
        min_shots=max(service.shots_range[0], 1),
        max_shots=service.shots_range[1],
        tariff=Tariff(cost.price, cost.unit, TASK_FEE) if cost else Tariff(task_fee=TASK_FEE),
        limits=limits_of(provider),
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


def _working_parts(paradigm: _Paradigm, document: Mapping[str, Any]) -> tuple[Wiring, Errors | None]:
    connectivity = paradigm.connectivity
    if connectivity is None:
        return calibrated_parts(range(paradigm.qubit_count), None, document)
    labels, couplers = set(connectivity.connectivity_graph), []
    for qubit, neighbours in connectivity.connectivity_graph.items():
        labels.update(neighbours)
        couplers += [(qubit, neighbour) for neighbour in neighbours if neighbour != qubit]
    return calibrated_parts(
        labels or range(paradigm.qubit_count), None if connectivity.fully_connected else couplers, document
    )
