"""A spec on its way to its programs."""

from dataclasses import dataclass, replace
from functools import cached_property
from os import PathLike
from pathlib import Path

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.compile import compile_design
from qasmshadow.design.design import Design, shortfall_notes, variance_note
from qasmshadow.design.method import Method, Request, plan_design
from qasmshadow.design.style import DEFAULT_LAYOUT, Style
from qasmshadow.formats.targets import Target
from qasmshadow.machines.machine import Machine
from qasmshadow.manifest.manifest import Provenance
from qasmshadow.methods.registry import find_method
from qasmshadow.planning.calibrating import Calibrating
from qasmshadow.problem.build import build_problem
from qasmshadow.problem.problem import Problem
from qasmshadow.spec.load import Spec, SpecSource, load_spec
from qasmshadow.support.errors import InputError


@dataclass(frozen=True)
class Job:
    """A problem, and all that the user has said about how to measure it."""

    problem: Problem
    method: Method
    request: Request
    # None in a plan for effects of any kind.
    source: Spec | None = None
    # The files that were read, which no output may overwrite.
    inputs: tuple[Path, ...] = ()

    @classmethod
    def load(
        cls,
        source: SpecSource,
        algorithm: str | None = None,
        layout: str | None = None,
        shots: int | None = None,
    ) -> "Job":
        if algorithm is not None:
            find_method(algorithm)
        spec = load_spec(source, algorithm=algorithm, layout=layout)
        request = Request(spec.copies, shots, spec.layout).with_options(
            pointer=spec.pointer, grouping=spec.grouping, sums=spec.sums
        )
        try:
            method = find_method(spec.algorithm, spec.layout)
            method.check(request)
        except InputError as error:
            raise InputError(f"{spec.place}: {error}") from None
        if spec.mitigation == "calibrate":
            method = Calibrating(method)
        own = [Path(source)] if isinstance(source, str | PathLike) else []
        folder = own[0].parent if own else Path()
        inputs = (*own, *(folder / name for name in spec.file_hashes))
        return cls(build_problem(spec), method, request, spec, inputs)

    @property
    def spec(self) -> Spec:
        if self.source is None:
            raise InputError("this needs a spec, with the state and the observables. Give one.")
        return self.source

    @property
    def style(self) -> Style:
        """How the user wants the circuits built."""
        style = Style(self.request.layout or DEFAULT_LAYOUT)
        if self.source is None:
            return style
        return replace(
            style,
            pointer_batch=self.source.pointer_batch,
            coupling=self.source.coupling or ("adder" if self.source.copy_batch else "rotations"),
            copy_batch=self.source.copy_batch,
        )

    def asking(self, request: Request) -> "Job":
        return replace(self, request=request)

    @cached_property
    def design(self) -> Design:
        """As planned, with no regard to any machine."""
        return plan_design(self.method, self.problem, self.request)

    def warned(self, design: Design) -> Design:
        """With a note if sizes or shots that the user fixed fall short of epsilon."""
        if self.request.copies is None and self.request.shots is None:
            return design
        shots = self.request.shots or design.shots
        if note := variance_note(design, design.allocate(shots)):
            return design.with_notes(note)
        return design.with_notes(*shortfall_notes(self.problem, design.error(shots), shots))

    def compile(
        self,
        target: Target,
        design: Design | None = None,
        shots: int | None = None,
        machine: Machine | None = None,
        quick: bool = False,
        max_qubits: int | None = None,
    ) -> Artifact:
        """The planned design for the shots that were asked for, unless others are given."""
        return compile_design(
            design or self.warned(self.design),
            target,
            self.request.layout,
            self.style,
            shots=shots or self.request.shots,
            machine=machine,
            provenance=Provenance(self.spec.sha256, self.spec.file_hashes),
            quick=quick,
            max_qubits=max_qubits,
        )
