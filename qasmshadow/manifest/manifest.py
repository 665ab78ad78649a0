"""What a set of programs means, and all that decoding needs. docs/reference/manifest.md gives the format."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from qasmshadow.design.design import Design
from qasmshadow.design.measurement import Measurement
from qasmshadow.design.style import Style
from qasmshadow.formats.output import Emitted
from qasmshadow.formats.targets import Target
from qasmshadow.ir.angles import Point
from qasmshadow.problem.problem import Problem
from qasmshadow.support.files import StrPath
from qasmshadow.support.units import counted


@dataclass(frozen=True)
class Provenance:
    """SHA-256 digests of the spec and of the files that it names."""

    sha256: str = ""
    files: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, kw_only=True)
class Part(Emitted):
    """One program of a set: the measurement that it must be, and how often to run it."""

    measurement: Measurement
    role: str = "data"
    shots: int = 1
    layout: str
    coupling: str = "rotations"
    # What the compiler says of the text, as JSON. A checker may start from it, and never trusts it.
    hints: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, repr=False)
class Manifest:
    """A design and its programs. It also answers for the first program: `qubits`, `bits` and so on."""

    design: Design
    # One for each of the design's settings.
    programs: tuple[Part, ...]
    style: Style
    provenance: Provenance
    # As stated, for the planned run. `validate` computes it again.
    certified_epsilon: float | None
    # For each observable, as forecast for the machine that it was compiled for, if that stated its errors.
    forecast_bias: tuple[float, ...] = ()
    # The values at which an open design was bound. The design stays open; `problem` and `programs` are bound.
    inputs: Point | None = None

    @cached_property
    def problem(self) -> Problem:
        return self.design.problem if self.inputs is None else self.design.problem.at(self.inputs)

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names that the programs leave open."""
        return self.design.problem.parameters if self.inputs is None else ()

    @property
    def sizes(self) -> Design:
        """Another name for `design`."""
        return self.design

    experiment = sizes  # released name

    @property
    def target(self) -> Target:
        return self.programs[0].target

    @property
    def pointer_batch(self) -> int:
        return self.style.pointer_batch

    @property
    def shots(self) -> int:
        """Of all programs together."""
        return sum(part.shots for part in self.programs)

    @property
    def summary(self) -> str:
        return f"{counted(len(self.programs), 'program')} of {self.design.algorithm} for {self.target.name}"

    def __repr__(self) -> str:
        return f"<Manifest: {self.summary}>"

    def paths(self, first: StrPath) -> list[Path]:
        """The programs' files: out.qasm, out.1.qasm, out.2.qasm and so on."""
        return [program_path(first, number) for number in range(len(self.programs))]

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "programs")[0], name)


def program_path(first: StrPath, number: int) -> Path:
    """The file of a set's program, from that of its first."""
    path = Path(first)
    return path.with_name(f"{path.stem}.{number}{path.suffix}") if number else path


def manifest_path(program: StrPath) -> Path:
    return Path(f"{Path(program)}.json")
