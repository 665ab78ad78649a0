"""`decouple`: two X pulses in each long wait of a qubit, which echo its slow dephasing away."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from qasmshadow.formats.targets import Target
from qasmshadow.ir.index import Index, offset_of
from qasmshadow.ir.nodes import Gate, Idle, Leaf, Measure, Program, Reset
from qasmshadow.ir.walk import expanded, final_measurements, gate
from qasmshadow.machines.machine import Machine
from qasmshadow.mitigation.mitigation import Case, Mitigation, Situation, Variant
from qasmshadow.mitigation.rewriting import unrolled
from qasmshadow.support.errors import InputError

# Times are whole numbers of X pulses, which keeps them on the machine's own grid. Two are the pulses.
_SHORTEST_WAIT = 6


@dataclass(frozen=True)
class Decouple(Mitigation):
    """Dynamical decoupling. It changes the program, and leaves its outcomes to be read as they are."""

    name = "decouple"
    stage = 70

    @classmethod
    def plan(cls, situation: Situation) -> Self:
        _timed(situation.machine)
        return cls()

    @property
    def rests_on(self) -> str:
        return "dynamically decoupled"

    def expand(self, case: Case) -> Sequence[Variant]:
        return [Variant(case.setting.rewritten(_decoupled) if case.setting.gate_repeats else case.setting)]


def _timed(machine: Machine | None) -> Machine:
    if (
        machine
        and machine.routed
        and any(name == "x" and time for (name, _), time in machine.durations.items())
    ):
        return machine
    lack = f"{machine.name} states no duration of an x gate" if machine else "no device is given"
    raise InputError(
        f"mitigation: decouple needs the durations of a device's gates, and {lack}. Use a Qiskit backend "
        "that has them, or leave decouple out."
    )


def _decoupled(program: Program, target: Target, machine: Machine | None) -> Program:
    """Gates start as early as they can, and the last measurements start together."""
    timed = _timed(machine)
    if not target.physical:
        # Only a planner's sketch is not placed on the machine's qubits.
        return program
    gates, measurements = final_measurements(unrolled(program, Decouple.name).body)
    body: list[Leaf] = []
    # When each qubit is next free, in seconds. Those that are still in |0⟩ have no phase to lose.
    free: dict[Index, float] = {}
    excited: set[Index] = set()

    def wait_until(start: float, qubits: Sequence[Index]) -> None:
        for qubit in qubits:
            if qubit in excited:
                body.extend(_echo(qubit, start - free[qubit], timed.duration("x", offset_of(qubit))))

    for step in expanded(gates):
        start = max(free.get(qubit, 0.0) for qubit in step.qubits)
        wait_until(start, step.qubits)
        body.append(step)
        seconds = _seconds(step, timed)
        free.update(dict.fromkeys(step.qubits, start + seconds))
        if isinstance(step, Reset):
            excited.discard(step.qubit)
        elif seconds:
            excited.update(step.qubits)
    wait_until(max(free.values(), default=0.0), [step.qubits[0] for step in expanded(measurements)])
    return replace(program, body=(*body, *measurements))


def _seconds(step: Leaf, machine: Machine) -> float:
    if not isinstance(step, Gate | Measure | Reset):
        return 0.0
    name = step.name if isinstance(step, Gate) else "measure" if isinstance(step, Measure) else "reset"
    qubits = [offset_of(qubit) for qubit in step.qubits]
    return machine.duration(name, *qubits) or machine.duration(name, *qubits[::-1]) or 0.0


def _echo(qubit: Index, wait: float, pulse: float | None) -> list[Leaf]:
    """The qubit spends as long flipped as not. Less than two pulses of the wait are left over."""
    if not pulse or wait / pulse + 1e-6 < _SHORTEST_WAIT:
        return []
    flipped = int(wait / pulse + 1e-6 - 2) // 2
    before, between, after = (
        Idle((qubit,), round(pulses * pulse * 1e9, 9))
        for pulses in (flipped // 2, flipped, flipped - flipped // 2)
    )
    return [before, gate("x", qubit), between, gate("x", qubit), after]
