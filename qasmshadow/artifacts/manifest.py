"""The manifest: what a program means, and all that decoding needs. docs/manifest.md gives the format."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from qasmshadow.artifacts.targets import Target
from qasmshadow.effects.problem import Problem
from qasmshadow.ir.nodes import Field
from qasmshadow.layouts.frame import output_fields
from qasmshadow.planning.sizes import Sizes

# A program states its id in its header and, in QIR, in the label of its output.
_ID_IN_TEXT = re.compile(r"qasmshadow[ _]program[ _]([0-9a-f]{16})")


@dataclass(frozen=True)
class Provenance:
    """SHA-256 digests of the spec and of the files that it names."""

    sha256: str = ""
    files: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Manifest:
    # A digest of everything that shapes the program's outcomes.
    program_id: str
    provenance: Provenance
    problem: Problem
    sizes: Sizes
    target: Target
    layout: str
    pointer_batch: int
    qubits: int
    # The width of the bit register, scratch bits included.
    bits: int
    # Whether a shot's output is its bits, or the number of ones for each effect.
    records: Literal["bits", "counts"]
    # Whether each effect's bit i is the reading of qubit i, so that results listed by qubit can be read.
    bits_follow_qubits: bool

    @property
    def fields(self) -> tuple[Field, ...]:
        return output_fields(self.sizes)

    @property
    def data_bits(self) -> int:
        return sum(meter.bits for meter in self.sizes.pointers)


def program_id_in(text: str) -> str | None:
    found = _ID_IN_TEXT.search(text)
    return found[1] if found else None
