"""The manifest: what a program means, and all that decoding needs. docs/manifest.md gives the format."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from qasmshadow.formats.output import Output
from qasmshadow.formats.targets import Target
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.problem import Problem


@dataclass(frozen=True)
class Provenance:
    """SHA-256 digests of the spec and of the files that it names."""

    sha256: str = ""
    files: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Manifest(Output):
    """The output has one field for each effect."""

    provenance: Provenance
    problem: Problem
    sizes: Sizes
    target: Target
    layout: str
    pointer_batch: int
