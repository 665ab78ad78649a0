"""A spec on its way to a program."""

from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.budget import best_sizes_within
from qasmshadow.compiler.compile import compile_problem
from qasmshadow.formats.targets import Target
from qasmshadow.manifest.manifest import Provenance
from qasmshadow.methods.layouts import qubit_counter, require_layout
from qasmshadow.methods.pointers.planner import choose_sizes
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.build import build_problem
from qasmshadow.problem.problem import Problem
from qasmshadow.spec.load import Spec, SpecSource, load_spec


@dataclass(frozen=True)
class Job:
    spec: Spec
    problem: Problem
    # The files that were read, which no output may overwrite.
    inputs: tuple[Path, ...]

    @classmethod
    def load(cls, source: SpecSource, algorithm: str | None = None, layout: str | None = None) -> "Job":
        spec = load_spec(source, algorithm=algorithm, layout=layout)
        if spec.layout:
            require_layout(spec.algorithm, spec.layout)
        own = [Path(source)] if isinstance(source, str | PathLike) else []
        folder = own[0].parent if own else Path()
        return cls(spec, build_problem(spec), (*own, *(folder / name for name in spec.file_hashes)))

    @cached_property
    def sizes(self) -> Sizes:
        return choose_sizes(
            self.problem, self.spec.algorithm, copies=self.spec.copies, pointer=self.spec.pointer
        )

    def compile(self, target: Target, sizes: Sizes | None = None) -> Artifact:
        """With the planned sizes, unless others are given."""
        provenance = Provenance(self.spec.sha256, self.spec.file_hashes)
        return compile_problem(
            self.problem, sizes or self.sizes, target, self.spec.layout, self.spec.pointer_batch, provenance
        )

    def compile_within(self, target: Target, max_qubits: int | None) -> Artifact:
        """With the sizes that `plan` finds for this many qubits, in the layout that the target gets."""
        planned = self.compile(target)
        if max_qubits is None:
            return planned
        qubits_of = qubit_counter(self.problem, planned.manifest.layout, self.spec.pointer_batch)
        return self.compile(target, best_sizes_within(self.problem, self.sizes, max_qubits, qubits_of))
