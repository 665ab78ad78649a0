"""The acceptance program: a miniature of the real one, beside a probe of its small angles.

A miniature alone has large angles, and would pass on a compiler that drops small ones. So the probe
repeats the real program's smallest coupling until it adds up to a visible turn.
"""

import hashlib
import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qasmshadow.compiler.lowering import lower, render
from qasmshadow.formats.output import output_of
from qasmshadow.formats.text import stream
from qasmshadow.handoff.judge import FORMAT, FORMAT_VERSION
from qasmshadow.ir.counting import Counts, count
from qasmshadow.ir.nodes import Block, Call, Field, Leaf, Measure, Program, Register, Repeat
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import final_measurements, gate, rewritten, with_qubits
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.methods.method import Experiment, Style
from qasmshadow.methods.pointers.measurement import WeakMeasurement
from qasmshadow.problem.commutators import PauliCommutators
from qasmshadow.problem.paulis import pauli_effect
from qasmshadow.problem.problem import Problem

# The probe's turn in radians. Without it the law moves by sin(0.8)/2 = 0.36, over twice the tolerance.
PROBE_TURN = 0.8
PROBE_ROUNDS = range(8, 8001)
PROBE_QUBITS = 3
# In total variation distance. It leaves room for sampling and for a little gate noise.
TOLERANCE = 0.15
FALSE_ALARM = 1e-4

_ALWAYS_ONE = "it always reads 1, so check the order of the bits"
_PROBE_HINTS = [
    _ALWAYS_ONE,
    _ALWAYS_ONE,
    "it adds up small rotations, so check that none is dropped or rounded",
]
_POINTER_HINT = "it is a pointer, so check resets, mid-circuit measurements and gate noise"


@dataclass(frozen=True, eq=False)
class Acceptance:
    text: str
    counts: Counts
    # The angle that the probe repeats, how often, and the real program's smallest coupling.
    angle: float
    rounds: int
    coupling_angle: float | None
    # What judge.py reads.
    expected: dict[str, Any]


def miniature(manifest: Manifest) -> tuple[Program, NDArray[np.float64]]:
    """The same algorithm and layout for Z and X of one tilted qubit, and its exact law."""
    paulis = [Pauli.from_label("Z0"), Pauli.from_label("X0")]
    preparation = (gate("ry", 0, angle=0.9), gate("rz", 0, angle=2.7))
    problem = Problem(1, preparation, tuple(map(pauli_effect, paulis)), (), PauliCommutators(paulis), None)
    small = manifest.experiment.method.miniature(problem, 2)
    return small.build(Style(manifest.style.layout))[0], small.settings[0].measurement.exact_law()


def acceptance_for(manifest: Manifest) -> Acceptance:
    coupling_angle = _smallest_coupling(manifest.experiment)
    rounds = min(max(math.ceil(PROBE_TURN / (coupling_angle or 1)), PROBE_ROUNDS[0]), PROBE_ROUNDS[-1])
    small, small_law = miniature(manifest)
    program = _with_probe(small, rounds)
    lowered = lower(program, manifest.target)

    turned = (1 + math.sin(PROBE_TURN)) / 2
    distribution = {
        ",".join(map(str, (1, 1, probe, *outcome))): round(float(chance * probability), 12)
        for probe, chance in enumerate([1 - turned, turned])
        for outcome, probability in np.ndenumerate(small_law)
    }
    program_id = hashlib.sha256(f"acceptance of {manifest.programs[0].program_id}".encode()).hexdigest()[:16]
    output = output_of(program, lowered, manifest.target, program_id)
    header = [
        f"{output.title}: an acceptance test, to be run before the real program.",
        "Its small rotations add up to a visible turn: do not drop or round them.",
    ]
    text = b"".join(stream(render(lowered, manifest.target, header, output.label))).decode()
    hints = _PROBE_HINTS + [_POINTER_HINT] * len(small.fields)
    expected = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        **{key: value for key, value in vars(output).items() if key != "fields"},
        "groups": [
            {"first_bit": field.start, "bits": field.size, "tally": field.tally, "hint": hint}
            for field, hint in zip(program.fields, hints, strict=True)
        ],
        "tolerance": TOLERANCE,
        "least_shots": _least_shots(list(distribution.values())),
        "distribution": distribution,
    }
    return Acceptance(text, count(lowered), PROBE_TURN / rounds, rounds, coupling_angle, expected)


def _smallest_coupling(experiment: Experiment) -> float | None:
    measurement = experiment.settings[0].measurement
    pointers = (
        [probe.pointer for probe in measurement.probes] if isinstance(measurement, WeakMeasurement) else []
    )
    # A pointer's phases are equal or shrink from its first qubit to its last.
    phases = [pointer.qubit_phases(pointer.qubits - 1) for pointer in pointers]
    return min((abs(one - zero) for zero, one in phases), default=None)


def _with_probe(small: Program, rounds: int) -> Program:
    """The probe takes the first three qubits and bits: two controls in |1⟩, and the qubit that they turn."""
    start = Block("probe_start", 3, (gate("x", 0), gate("x", 1), gate("h", 2)), "start the probe")
    # The x and cx undo each other, as markers do. They keep a compiler from adding the angles up itself.
    turn = (gate("crz", 0, 2, angle=PROBE_TURN / rounds), gate("x", 0), gate("cx", 1, 0))
    read = Block("probe_read", 1, (gate("rx", 0, angle=-math.pi / 2),), "turn the probe for measurement")
    probe = (
        Call(start, (0, 1, 2)),
        Repeat("round", rounds, (Call(Block("probe_turn", 3, turn, "one small turn"), (0, 1, 2)),)),
        Call(read, (2,)),
    )

    def shifted(leaf: Leaf) -> list[Leaf]:
        if isinstance(leaf, Measure):
            return [Measure(leaf.qubit + PROBE_QUBITS, leaf.bit + PROBE_QUBITS)]
        return [with_qubits(leaf, [qubit + PROBE_QUBITS for qubit in leaf.qubits])]

    gates, measurements = final_measurements(rewritten(small.body, shifted))
    own = range(PROBE_QUBITS)
    return Program(
        registers=(
            Register("probe", 0, PROBE_QUBITS, "adds up small rotations"),
            *(replace(register, start=register.start + PROBE_QUBITS) for register in small.registers),
        ),
        bits=small.bits + PROBE_QUBITS,
        body=(*probe, *gates, *(Measure(qubit, qubit) for qubit in own), *measurements),
        fields=(
            *(Field(bit, 1, small.fields[0].tally) for bit in own),
            *(replace(field, start=field.start + PROBE_QUBITS) for field in small.fields),
        ),
    )


def _least_shots(probabilities: list[float]) -> int:
    """Enough that a faultless machine exceeds the tolerance with probability at most FALSE_ALARM.

    The distance has mean at most Σ√(p(1−p)/N)/2, and McDiarmid's inequality bounds its excess.
    """
    mean = sum(math.sqrt(p * (1 - p)) for p in probabilities) / 2
    excess = math.sqrt(math.log(1 / FALSE_ALARM) / 2)
    return 100 * math.ceil(((mean + excess) / TOLERANCE) ** 2 / 100)
