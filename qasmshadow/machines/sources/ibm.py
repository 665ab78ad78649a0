"""IBM's backends, from their saved configuration and properties."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, ValidationError

from qasmshadow.formats.targets import DYNAMIC
from qasmshadow.ir.counting import MID_CIRCUIT_MEASUREMENT
from qasmshadow.machines.machine import JobLimits, Machine
from qasmshadow.machines.sources.listed import MAX_QUBITS
from qasmshadow.machines.sources.qiskit import (
    Placements,
    Properties,
    at_ibm,
    machine_of_instructions,
    qubits_of_gate,
)
from qasmshadow.support.errors import InputError
from qasmshadow.support.printable import one_line

_SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "ns": 1e-9}


class _Model(BaseModel):
    model_config = ConfigDict(defer_build=True)


class _Value(_Model):
    name: str
    value: float | None = None
    unit: str | None = None


class _GateProperties(_Model):
    gate: str
    qubits: tuple[NonNegativeInt, ...]
    parameters: list[_Value] = []


class _Properties(_Model):
    qubits: list[list[_Value]]
    gates: list[_GateProperties]


class _GateConfiguration(_Model):
    name: str
    coupling_map: list[tuple[NonNegativeInt, ...]] | None = None


class _Configuration(_Model):
    backend_name: str
    n_qubits: Annotated[int, Field(ge=1, le=MAX_QUBITS)]
    basis_gates: list[str]
    coupling_map: list[tuple[NonNegativeInt, NonNegativeInt]] | None = None
    gates: list[_GateConfiguration] = []
    supported_instructions: list[str] = []
    multi_meas_enabled: bool = False
    max_experiments: int | None = None
    max_shots: int | None = None


def read_saved_backend(
    configuration: Any, properties: Any, place: str, entangler: str | None = None
) -> Machine:
    """From a backend's two documents. `properties` may be None. IBM's `rzz` is used only if asked for."""
    try:
        stated = _Configuration.model_validate(configuration)
        measured = _Properties.model_validate(
            {"qubits": [], "gates": []} if properties is None else properties
        )
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(
            f"{place}: this is not the configuration and properties of an IBM backend "
            f"({one_line('.'.join(map(str, first['loc'])))}: {first['msg']}). Save both with their to_dict()."
        ) from None
    name = one_line(stated.backend_name)
    if properties is not None and len(measured.qubits) != stated.n_qubits:
        raise InputError(
            f"{place}: the configuration of {name} has {stated.n_qubits} qubits, and the properties describe "
            f"{len(measured.qubits)}. Save both from the same backend."
        )

    names = {*stated.basis_gates, *stated.supported_instructions, *(gate.name for gate in stated.gates)}
    features = frozenset({MID_CIRCUIT_MEASUREMENT} if stated.multi_meas_enabled else ())
    qubits, readout_errors = set(range(stated.n_qubits)), {}
    for qubit, values in enumerate(measured.qubits):
        reading = {value.name: value.value for value in values}
        if reading.get("operational") == 0:
            qubits.remove(qubit)
        flips = _flips(reading)
        if flips:
            readout_errors[qubit] = flips
    machine = machine_of_instructions(
        name,
        qubits,
        _instructions(stated, measured, with_rzz=entangler == "rzz"),
        readout_errors,
        DYNAMIC if "reset" in names else features,
        entangler,
    )
    unknown = f"No properties of {name} were found, so its dead couplers and its errors are not known."
    job_limits = JobLimits(stated.max_experiments, stated.max_shots)
    return at_ibm(replace(machine, job_limits=job_limits, notes=(unknown,) if properties is None else ()))


def _instructions(stated: _Configuration, measured: _Properties, with_rzz: bool) -> dict[str, Placements]:
    coupling_maps = {gate.name: gate.coupling_map for gate in stated.gates}
    known = {(gate.gate, gate.qubits): _properties(gate) for gate in measured.gates}
    for qubit, values in enumerate(measured.qubits):
        known["measure", (qubit,)] = Properties(duration=_seconds(values, "readout_length"))
    rzz_pairs = [qubits for gate, qubits in known if gate == "rzz"]
    # The service takes its fractional gates only from those who ask for them.
    names = [name for name in stated.basis_gates if name not in ("rzz", "rx")]
    if with_rzz and (rzz_pairs or "rzz" in coupling_maps or "rzz" in stated.basis_gates):
        names.append("rzz")
    every_qubit = [(qubit,) for qubit in range(stated.n_qubits)]
    instructions: dict[str, Placements] = {}
    for name in [*names, "measure", "reset"]:
        width = 2 if qubits_of_gate(name) == 2 else 1
        calibrated = rzz_pairs if name == "rzz" else None
        places = calibrated or coupling_maps.get(name) or (stated.coupling_map if width == 2 else every_qubit)
        if places is None:
            instructions[name] = {None: Properties()}
        else:
            instructions[name] = {
                on: known.get((name, on), Properties()) for on in places if len(on) == width
            }
    return instructions


def _properties(gate: _GateProperties) -> Properties:
    values = {value.name: value.value for value in gate.parameters}
    error = 1.0 if values.get("operational") == 0 else values.get("gate_error")
    return Properties(error, _seconds(gate.parameters, "gate_length"))


def _seconds(values: list[_Value], name: str) -> float | None:
    for value in values:
        if value.name == name and value.value is not None and value.unit in _SECONDS:
            return value.value * _SECONDS[value.unit]
    return None


def _flips(reading: Mapping[str, float | None]) -> tuple[float, float] | None:
    either = reading.get("readout_error")
    up, down = reading.get("prob_meas1_prep0", either), reading.get("prob_meas0_prep1", either)
    return None if up is None or down is None else (up, down)
