"""A machine's limits on a program, each checked and named."""

from collections import Counter

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Gate, Measure, Program
from qasmshadow.ir.walk import leaves
from qasmshadow.machines.machine import Machine

# How IBM weighs what a qubit does. Its other gates count like those of their size.
_RZ, _PULSE, _TWO_QUBITS, _MEASURE, _RESET = 1, 2, 5, 10, 17


def too_wide(qubits: int, machine: Machine) -> str | None:
    """Why a program on this many qubits does not fit, if it does not."""
    usable, present = machine.usable_qubits, len(machine.qubits)
    if qubits <= usable:
        return None
    if usable == present:
        return f"it takes {qubits:,} qubits, and {machine.name} has {usable:,}"
    if usable == machine.limits.max_qubits:
        return f"it takes {qubits:,} qubits, and --max-qubits allows {usable:,}"
    return (
        f"it takes {qubits:,} connected qubits, and {machine.name} is disconnected: its working couplers "
        f"join at most {usable:,} of its {present:,} qubits"
    )


def too_long(artifact: Artifact, machine: Machine, shots: int) -> str | None:
    """Why these programs do not fit with `shots` shots of each, if they do not."""
    limits, counts = machine.limits, artifact.counts
    if limits.max_gates and counts.gates > limits.max_gates:
        return f"it takes {counts.gates:,} gates, and the limit is {limits.max_gates:,} (--max-gates)"
    pairs = max(each.two_qubit_gates for each in artifact.each_counts)
    most = limits.max_two_qubit_gates
    if most and pairs > most:
        return f"it takes {pairs:,} two-qubit gates, and the limit is {most:,} (--max-two-qubit-gates)"
    most = limits.max_qubit_instructions
    busiest = max(map(_busiest, artifact.programs)) if most else 0
    if most and busiest > most:
        return (
            f"it takes {busiest:,} instructions on one qubit, and the limit is {most:,} "
            "(--max-qubit-instructions)"
        )
    if limits.max_gate_shots and counts.gates * shots > limits.max_gate_shots:
        return (
            f"{counts.gates:,} gates × {shots:,} shots are above the limit of {limits.max_gate_shots:,} "
            f"(--max-gate-shots), which allows {limits.max_gate_shots // counts.gates:,} shots"
        )
    most = limits.max_program_bytes
    size = _request_size(artifact, machine, most) if most else 0
    if most and size > most:
        return f"it takes {size:,} bytes, and the limit is {most:,} (--max-program-bytes)"
    return None


def _busiest(program: Program) -> int:
    instructions: Counter[Index] = Counter()
    for leaf, times in leaves(program.body):
        if isinstance(leaf, Gate):
            weight = _TWO_QUBITS if len(leaf.qubits) == 2 else _RZ if leaf.name == "rz" else _PULSE
        else:
            weight = _MEASURE if isinstance(leaf, Measure) else _RESET
        instructions.update(dict.fromkeys(leaf.qubits, weight * times))
    return max(instructions.values(), default=0)


def _request_size(artifact: Artifact, machine: Machine, limit: int) -> int:
    """Of the largest program as it is sent. Far from the limit its own size tells, with no text made."""
    if not (limit - machine.request_size([""])) / 3 < artifact.size < 2 * limit:
        return artifact.size
    texts = (artifact.text(number, allow_large=True) for number in range(len(artifact.programs)))
    return max(machine.request_size([text]) for text in texts)
