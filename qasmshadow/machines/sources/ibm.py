"""IBM's backends, from their saved configuration and properties, and any Qiskit `Target` or backend."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from pydantic import BaseModel, ConfigDict, NonNegativeInt, PositiveInt, ValidationError

from qasmshadow.formats.targets import DYNAMIC, TARGETS
from qasmshadow.ir.counting import MID_CIRCUIT_MEASUREMENT
from qasmshadow.ir.gates import KINDS
from qasmshadow.machines.machine import Limits, Machine
from qasmshadow.machines.native.pulses import pulse_gate
from qasmshadow.machines.sources.hardware import ALIASES, DEAD, Hardware
from qasmshadow.support.errors import InputError
from qasmshadow.support.printable import one_line

# From IBM's guide to job limits. The limit on two-qubit gates is the highest that any version of it gives.
_LIMITS = Limits(max_two_qubit_gates=5_000_000, max_qubit_instructions=26_800_000)
_MOST_SHOTS = 10_000_000
_FIXED_ENTANGLERS = ("cz", "ecr", "cx")
_ZZ_TURNS: tuple[str, ...] = ("rzz", "rxx")
# A ZZ turn by any angle halves a coupling's gates, which is worth the loss of a few couplers.
_KEPT_FOR_ZZ = 0.9

# For each gate, the qubits that it exists on (None for all of them), and its error there if that is known.
_Table = dict[str, dict[tuple[int, ...] | None, float | None]]


class _Model(BaseModel):
    model_config = ConfigDict(defer_build=True)


class _Value(_Model):
    name: str
    value: float | None = None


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
    n_qubits: PositiveInt
    basis_gates: list[str]
    coupling_map: list[tuple[NonNegativeInt, NonNegativeInt]] | None = None
    gates: list[_GateConfiguration] = []
    supported_instructions: list[str] = []
    multi_meas_enabled: bool = False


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

    readings = [{value.name: value.value for value in qubit} for qubit in measured.qubits]
    instructions = {
        *stated.basis_gates,
        *stated.supported_instructions,
        *(gate.name for gate in stated.gates),
    }
    features = (
        DYNAMIC
        if "reset" in instructions
        else frozenset({MID_CIRCUIT_MEASUREMENT} if stated.multi_meas_enabled else ())
    )
    hardware = _hardware(
        [
            qubit
            for qubit in range(stated.n_qubits)
            if not readings or readings[qubit].get("operational") != 0
        ],
        _saved_table(stated, measured, with_rzz=entangler == "rzz"),
        {qubit: flips for qubit, reading in enumerate(readings) if (flips := _flips(reading))},
        features,
        entangler,
    )
    unknown = f"No properties of {name} were found, so its dead couplers and its errors are not known."
    return replace(_at_ibm(hardware.machine(name, TARGETS["ibm"])), notes=(unknown,) * (properties is None))


def _saved_table(stated: _Configuration, measured: _Properties, with_rzz: bool) -> _Table:
    own_maps = {gate.name: gate.coupling_map for gate in stated.gates}
    errors = {(gate.gate, gate.qubits): _gate_error(gate) for gate in measured.gates}
    # The service takes its fractional gates only from those who ask for them.
    names = [name for name in stated.basis_gates if name not in ("rzz", "rx")]
    if with_rzz and (any(name == "rzz" for name, _ in errors) or "rzz" in {*own_maps, *stated.basis_gates}):
        names.append("rzz")
    table: _Table = {}
    for name in names:
        everywhere = stated.coupling_map if _width(name) == 2 else [(q,) for q in range(stated.n_qubits)]
        calibrated = [qubits for gate, qubits in errors if gate == name == "rzz"]
        places = calibrated or own_maps.get(name) or everywhere
        table[name] = {None: None} if places is None else {on: errors.get((name, on)) for on in places}
    return table


def _gate_error(gate: _GateProperties) -> float | None:
    values = {value.name: value.value for value in gate.parameters}
    return 1.0 if values.get("operational") == 0 else values.get("gate_error")


def _flips(reading: Mapping[str, float | None]) -> tuple[float, float] | None:
    either = reading.get("readout_error")
    up, down = reading.get("prob_meas1_prep0", either), reading.get("prob_meas0_prep1", either)
    return None if up is None or down is None else (up, down)


def is_qiskit_device(device: object) -> bool:
    """Whether this is a Qiskit `Target` or backend."""
    return hasattr(getattr(device, "target", device), "operation_from_name")


def read_qiskit_device(device: Any, entangler: str | None = None) -> Machine:
    """From a `Target` or a backend, with every gate that it holds for any angle."""
    target = getattr(device, "target", device)
    name = one_line(str(getattr(device, "name", None) or target.description or "the Qiskit target"))[:200]
    if not target.num_qubits:
        raise InputError(f"device: {name} states no number of qubits. Give a target that does.")
    table: _Table = {
        gate: {on: getattr(properties, "error", None) for on, properties in target[gate].items()}
        for gate in target.operation_names
        if (_width(gate) or gate == "measure") and _takes_any_angle(target.operation_from_name(gate))
    }
    measures = table.pop("measure", {None: None})
    hardware = _hardware(
        [qubit for qubit in range(target.num_qubits) if None in measures or (qubit,) in measures],
        table,
        {on[0]: (error, error) for on, error in measures.items() if on and error is not None},
        DYNAMIC if "reset" in target.operation_names else frozenset(),
        entangler,
    )
    machine = hardware.machine(name, TARGETS["ibm"])
    return _at_ibm(machine) if type(device).__module__.startswith("qiskit_ibm_runtime") else machine


def _takes_any_angle(operation: Any) -> bool:
    return all(hasattr(parameter, "parameters") for parameter in operation.params)


def _at_ibm(machine: Machine) -> Machine:
    return replace(machine, limits=_LIMITS, max_shots=_MOST_SHOTS)


def _width(gate: str) -> int:
    """The qubits of a gate that we know, else 0."""
    kind = KINDS.get(ALIASES.get(gate, gate))
    return kind.qubits if kind else 0


def _hardware(
    qubits: Collection[int],
    table: _Table,
    readout: Mapping[int, tuple[float, float]],
    features: frozenset[str],
    entangler: str | None,
) -> Hardware:
    """Keep the gates, qubits and couplers such that every gate exists everywhere."""
    one_qubit = [gate for gate in table if _width(gate) == 1]
    pulse = pulse_gate({ALIASES.get(gate, gate) for gate in one_qubit})
    pulses = [gate for gate in one_qubit if ALIASES.get(gate, gate) == pulse]
    needed = [gate for gate in one_qubit if gate in ("rz", "x", *pulses) and None not in table[gate]]
    entanglers = _entanglers(table, entangler)
    listed = [set(_working(table[gate])) for gate in entanglers if None not in table[gate]]
    return Hardware(
        qubits=[qubit for qubit in qubits if all((qubit,) in table[gate] for gate in needed)],
        couplers=set.intersection(*listed) if listed else None,
        directed=True,
        gates=[*one_qubit, *entanglers],
        features=features,
        one_qubit_errors={
            on[0]: error for gate in pulses for on, error in table[gate].items() if on and error is not None
        },
        two_qubit_errors={
            (on[0], on[1]): error
            for gate in entanglers[:1]
            for on, error in table[gate].items()
            if on and error is not None
        },
        readout_errors=readout,
    )


def _working(places: Mapping[tuple[int, ...] | None, float | None]) -> list[tuple[int, int]]:
    return [(on[0], on[1]) for on, error in places.items() if on and len(on) == 2 and (error or 0) < DEAD]


def _entanglers(table: _Table, asked: str | None) -> list[str]:
    """The fixed gate that couples the most pairs, and a ZZ turn if it couples nearly all of those."""
    if asked in table:
        return [str(asked)]

    def reach(gate: str) -> float:
        return float("inf") if None in table[gate] else len(set(map(frozenset, _working(table[gate]))))

    fixed = max((gate for gate in _FIXED_ENTANGLERS if gate in table), key=reach, default=None)
    turns = [gate for gate in _ZZ_TURNS if gate in table][:1]
    if fixed is None:
        return turns
    return [fixed, *(gate for gate in turns if reach(gate) >= _KEPT_FOR_ZZ * reach(fixed))]
