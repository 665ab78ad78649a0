"""What one shot of a program gives back: all that it takes to read results and to know them for its own."""

import re
from dataclasses import dataclass
from typing import Literal

from qasmshadow.formats.qir.looped import records_counts
from qasmshadow.formats.targets import Target
from qasmshadow.ir.counting import MID_CIRCUIT_MEASUREMENT, dynamic_features, qubits_in_use
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Field, Measure, Program
from qasmshadow.ir.walk import expanded, final_measurements, leaves

_ID_IN_TEXT = re.compile(r"qasmshadow[ _]program[ _]([0-9a-f]{16})")


@dataclass(frozen=True, eq=False)
class Output:
    # A digest of everything that shapes the program's outcomes.
    program_id: str
    qubits: int
    # The width of the bit register, scratch bits included.
    bits: int
    # Whether a shot's output is its bits, or the number of ones in each field.
    records: Literal["bits", "counts"]
    # Whether each field's bit i is the reading of qubit i, so that results listed by qubit can be read.
    bits_follow_qubits: bool
    fields: tuple[Field, ...]
    # Of a placed program that measures only at its end, the physical qubit that each bit is read from.
    measured_qubits: tuple[int, ...] | None = None

    @property
    def data_bits(self) -> int:
        return sum(field.size for field in self.fields)

    @property
    def title(self) -> str:
        """How the program's header names it."""
        return f"qasmshadow program {self.program_id}"

    @property
    def label(self) -> str:
        """The same as the label of QIR's output array, from where it reaches the results."""
        return self.title.replace(" ", "_")


@dataclass(frozen=True, eq=False, kw_only=True)
class Emitted(Output):
    """With the form of its text."""

    target: Target


def output_of(program: Program, lowered: Program, target: Target, program_id: str = "") -> Output:
    counting = target.is_qir and target.loops != "none" and records_counts(lowered)
    measurements = [leaf for leaf, _ in leaves(program.body) if isinstance(leaf, Measure)]
    return Output(
        program_id=program_id,
        qubits=len(qubits_in_use(lowered)) if lowered.physical else lowered.qubits,
        bits=lowered.bits,
        records="counts" if counting else "bits",
        bits_follow_qubits=not lowered.physical
        and all(measure.qubit == measure.bit for measure in measurements),
        fields=lowered.fields,
        measured_qubits=_measured_qubits(lowered) if lowered.physical else None,
    )


def _measured_qubits(program: Program) -> tuple[int, ...] | None:
    if MID_CIRCUIT_MEASUREMENT in dynamic_features(program):
        return None
    _, measurements = final_measurements(program.body)
    read = {leaf.bit: offset_of(leaf.qubit) for leaf in expanded(measurements) if isinstance(leaf, Measure)}
    return tuple(read[bit] for bit in range(program.bits))


def program_ids_in(text: str) -> set[str]:
    return set(_ID_IN_TEXT.findall(text))


def program_id_in(text: str) -> str | None:
    found = _ID_IN_TEXT.search(text)
    return found[1] if found else None
