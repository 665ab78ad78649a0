"""Any Qiskit `BackendV2` or `Target`."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from qasmshadow.formats.targets import DYNAMIC, TARGETS
from qasmshadow.ir.gates import KINDS
from qasmshadow.machines.machine import JobLimits, Limits, Machine
from qasmshadow.machines.native.pulses import needed_gates
from qasmshadow.machines.sources.listed import (
    ALIASES,
    DEAD,
    MAX_QUBITS,
    Pair,
    native_target,
    routed_machine,
    working_parts,
)
from qasmshadow.support.errors import InputError
from qasmshadow.support.printable import one_line

# From IBM's guide to job limits. The limit on two-qubit gates is the highest that any version of it gives.
_IBM_LIMITS = Limits(max_two_qubit_gates=5_000_000, max_qubit_instructions=26_800_000)
_IBM_SHOTS_PER_JOB = 10_000_000
# Qiskit takes a target that states no number of qubits to have any number.
_UNSTATED_QUBITS = 1024
_FIXED_ENTANGLERS = ("cz", "ecr", "cx")
_ZZ_ROTATIONS = ("rzz", "rxx")
# A ZZ rotation by any angle halves a coupling's gates, which is worth the loss of a few couplers.
_MIN_SHARE_WITH_ZZ = 0.9


class Properties(NamedTuple):
    """Of one instruction on some qubits, as far as they are known. The duration is in seconds."""

    error: float | None = None
    duration: float | None = None


# The qubits that an instruction exists on, where None stands for all of them.
Placements = Mapping[tuple[int, ...] | None, Properties]


def is_qiskit_device(device: object) -> bool:
    """Whether this is a Qiskit `Target` or backend."""
    return hasattr(getattr(device, "target", device), "operation_from_name")


def read_qiskit_device(device: Any, entangler: str | None = None) -> Machine:
    """The machine of a backend or a target, whose programs that target supports without transpiling.

    Args:
        device: A `BackendV2` or a `Target`. Gates that it holds for fixed angles only are not used.
        entangler: The one two-qubit gate to use. The default is the gate that couples the most pairs.

    >>> from qiskit.providers.fake_provider import GenericBackendV2
    >>> machine = read_qiskit_device(GenericBackendV2(3, coupling_map=[[1, 0], [1, 2]], seed=1))
    >>> sorted(machine.wiring.one_way), machine.duration("cx", 1, 0) > 0
    ([(1, 0), (1, 2)], True)
    """
    target = getattr(device, "target", device)
    name = one_line(str(getattr(device, "name", None) or target.description or "the Qiskit target"))[:200]
    size = target.num_qubits or _UNSTATED_QUBITS
    if size > MAX_QUBITS:
        raise InputError(f"device: {name} has {size:,} qubits. Give a target with at most {MAX_QUBITS:,}.")
    instructions: dict[str, Placements] = {}
    for gate in target.operation_names:
        is_known = qubits_of_gate(gate) or gate in ("measure", "reset")
        if is_known and _takes_any_angle(target.operation_from_name(gate)):
            instructions[gate] = {qubits: _properties(stated) for qubits, stated in target[gate].items()}
    flips = {qubit: (error, error) for qubit, error in _qubit_errors(instructions.get("measure", {})).items()}
    features = DYNAMIC if "reset" in instructions else frozenset()
    machine = machine_of_instructions(name, range(size), instructions, flips, features, entangler)

    configuration = device.configuration() if hasattr(device, "configuration") else None
    job_limits = JobLimits(
        max_circuits=getattr(device, "max_circuits", None) or None,
        max_shots=getattr(configuration, "max_shots", None) or _most_shots_allowed(device),
    )
    is_simulator = bool(getattr(configuration, "simulator", False)) and machine.errors is None
    machine = replace(machine, job_limits=job_limits, simulator=is_simulator)
    return at_ibm(machine) if type(device).__module__.startswith("qiskit_ibm_runtime") else machine


def _takes_any_angle(operation: Any) -> bool:
    # A target may hold a gate's class, which stands for the gate with any parameters.
    return isinstance(operation, type) or all(hasattr(angle, "parameters") for angle in operation.params)


def _properties(stated: Any) -> Properties:
    return Properties() if stated is None else Properties(stated.error, stated.duration)


def _most_shots_allowed(device: Any) -> int | None:
    """A backend can state its range of shots as the validator of that option."""
    allowed = getattr(getattr(device, "options", None), "validator", {}).get("shots")
    return int(allowed[1]) if isinstance(allowed, tuple) and allowed[1] < float("inf") else None


def at_ibm(machine: Machine) -> Machine:
    """With the limits of IBM's service."""
    job_limits = replace(machine.job_limits, max_total_shots=_IBM_SHOTS_PER_JOB)
    return replace(machine, limits=_IBM_LIMITS, max_shots=_IBM_SHOTS_PER_JOB, job_limits=job_limits)


def qubits_of_gate(gate: str) -> int:
    """How many qubits a gate acts on, or 0 if we do not know the gate."""
    kind = KINDS.get(ALIASES.get(gate, gate))
    return kind.qubits if kind else 0


def machine_of_instructions(
    name: str,
    qubits: Collection[int],
    instructions: Mapping[str, Placements],
    readout_errors: Mapping[int, tuple[float, float]],
    features: frozenset[str],
    entangler: str | None,
) -> Machine:
    """A machine of such gates, qubits and couplers that every gate exists everywhere."""
    one_qubit_gates = {ALIASES.get(gate, gate): gate for gate in instructions if qubits_of_gate(gate) == 1}
    one_qubit_gates |= {gate: gate for gate in one_qubit_gates if gate in instructions}
    needed = [one_qubit_gates[gate] for gate in needed_gates(one_qubit_gates)]
    kept = set(qubits)
    for gate in [*needed, "measure"]:
        kept = _having(kept, instructions.get(gate))
    gates = [gate for gate in one_qubit_gates.values() if _having(kept, instructions[gate]) == kept]
    if _having(kept, instructions.get("reset")) != kept:
        features = frozenset()

    entanglers = _entanglers(instructions, entangler)
    coupled = [_working_pairs(instructions[gate]) for gate in entanglers if None not in instructions[gate]]
    wiring, errors = working_parts(
        kept,
        set.intersection(*coupled) if coupled else None,
        directed=True,
        one_qubit=_qubit_errors(instructions[needed[0]]) if needed else {},
        two_qubit=_pair_errors(instructions[entanglers[0]]) if entanglers else {},
        readout=readout_errors,
        # Qiskit's backends write 0 where they have not measured a reset's error.
        reset={q: error for q, error in _qubit_errors(instructions.get("reset", {})).items() if error},
    )
    target = native_target(name, TARGETS["ibm"], wiring, [*gates, *entanglers], features=features)
    durations = {}
    for gate in [*gates, *entanglers, "measure", "reset"]:
        for operands, properties in instructions.get(gate, {}).items():
            if properties.duration is not None:
                durations[ALIASES.get(gate, gate), operands or ()] = properties.duration
    return replace(routed_machine(target, errors), durations=durations)


def _having(qubits: set[int], placements: Placements | None) -> set[int]:
    """The qubits that have an instruction. One that is not listed at all rules no qubit out."""
    if placements is None or None in placements:
        return qubits
    return {qubit for qubit in qubits if (qubit,) in placements}


def _qubit_errors(placements: Placements) -> dict[int, float]:
    return {on[0]: stated.error for on, stated in placements.items() if on and stated.error is not None}


def _pair_errors(placements: Placements) -> dict[Pair, float]:
    return {
        (on[0], on[1]): stated.error for on, stated in placements.items() if on and stated.error is not None
    }


def _working_pairs(placements: Placements) -> set[Pair]:
    return {(on[0], on[1]) for on, stated in placements.items() if on and (stated.error or 0) < DEAD}


def _entanglers(instructions: Mapping[str, Placements], asked: str | None) -> list[str]:
    """The fixed gate that couples the most pairs, and a ZZ rotation if it couples nearly all of those."""
    if asked in instructions:
        return [str(asked)]

    def reach(gate: str) -> float:
        if None in instructions[gate]:
            return float("inf")
        return len(set(map(frozenset, _working_pairs(instructions[gate]))))

    fixed = max((gate for gate in _FIXED_ENTANGLERS if gate in instructions), key=reach, default=None)
    rotations = [gate for gate in _ZZ_ROTATIONS if gate in instructions][:1]
    if fixed is None:
        return rotations
    return [fixed, *(gate for gate in rotations if reach(gate) >= _MIN_SHARE_WITH_ZZ * reach(fixed))]
