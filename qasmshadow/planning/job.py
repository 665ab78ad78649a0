"""A spec on its way to its programs."""

from dataclasses import dataclass, replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.compile import compile_design
from qasmshadow.design.design import Design, shortfall_notes, variance_note
from qasmshadow.design.method import Method, Request
from qasmshadow.design.style import DEFAULT_LAYOUT, Style
from qasmshadow.formats.targets import Target
from qasmshadow.machines.machine import Machine
from qasmshadow.manifest.manifest import Provenance
from qasmshadow.methods.registry import AUTO, METHODS, find_methods
from qasmshadow.problem.build import build_problem
from qasmshadow.problem.problem import Problem
from qasmshadow.spec.load import Spec, SpecSource, load_spec
from qasmshadow.support.errors import InputError


@dataclass(frozen=True)
class Job:
    """A problem, and all that the user has said about how to measure it."""

    problem: Problem
    # A method's name, or "auto" for all methods.
    algorithm: str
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
        """Read a spec. The other arguments override it."""
        if algorithm is not None:
            find_methods(algorithm)
        spec = load_spec(source, algorithm=algorithm, layout=layout)
        request = Request(spec.copies, shots, spec.layout, _options_of(spec))
        try:
            algorithm = _algorithm_for(spec, shots)
            notes = _checked_options(algorithm, request)
        except InputError as error:
            raise InputError(f"{spec.place}: {error}") from None
        spec_file = [Path(source)] if isinstance(source, str | PathLike) else []
        folder = spec_file[0].parent if spec_file else Path()
        inputs = (*spec_file, *(folder / name for name in spec.file_hashes))
        problem = build_problem(spec)
        return cls(replace(problem, notes=(*problem.notes, *notes)), algorithm, request, spec, inputs)

    @property
    def spec(self) -> Spec:
        if self.source is None:
            raise InputError("this needs a spec, with the state and the observables. Give one.")
        return self.source

    @property
    def methods(self) -> tuple[Method, ...]:
        """Those among which the planner chooses."""
        methods, effects = find_methods(self.algorithm, self.request.layout), len(self.problem.effects)
        able = tuple(method for method in methods if effects <= method.max_effects)
        if not able:
            others = " or ".join(name for name, method in METHODS.items() if effects <= method.max_effects)
            raise InputError(
                f"observables: found {effects:,} different effects, and the limit for {self.algorithm} is "
                f"{methods[0].max_effects:,}. Split the spec, or use the algorithm {others}."
            )
        return tuple(method for method in able if method.competes(self.problem)) or able

    @property
    def mitigations(self) -> tuple[str, ...]:
        asked = self.source.mitigation if self.source else "none"
        names = (asked,) if isinstance(asked, str) else tuple(asked)
        return tuple(name for name in names if name != "none")

    @property
    def preparation_t_gates(self) -> float | None:
        """If it is given, the planner minimises T gates in place of copies or price."""
        return self.source.preparation_t_gates if self.source else None

    @property
    def style(self) -> Style:
        """How the user wants the circuits built."""
        options, fewest_t_gates = self.request.options, self.preparation_t_gates is not None
        wants_adders = fewest_t_gates or "copy_batch" in options
        return Style(
            self.request.layout or DEFAULT_LAYOUT,
            pointer_batch=options.get("pointer_batch", 1),
            coupling=options.get("coupling", "adder" if wants_adders else "rotations"),
            copy_batch=options.get("copy_batch"),
            fewest_t_gates=fewest_t_gates,
        )

    def asking(self, request: Request) -> "Job":
        return replace(self, request=request)

    @cached_property
    def design(self) -> Design:
        """The planner's choice, with no regard to any machine."""
        from qasmshadow.planning.planner import choose

        return choose(self)

    def warned(self, design: Design) -> Design:
        """With a note if sizes or shots that the user fixed fall short of epsilon."""
        if self.request.copies is None and self.request.shots is None:
            return design
        shots = self.request.shots or design.shots
        note = variance_note(design, design.allocate(shots))
        if note:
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
        sketch: bool = False,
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
            sketch=sketch,
        )


def _algorithm_for(spec: Spec, shots: int | None) -> str:
    """Shots alone ask for the best that they can give, which the default's pointers cannot size for."""
    if spec.epsilon is not None or spec.copies is not None:
        return spec.algorithm
    if shots is None:
        raise InputError(
            'the key "epsilon" is missing. Give the error allowed on each value, fix "copies", or give shots '
            "to have the best that they can do."
        )
    return spec.algorithm if "algorithm" in spec.self_contained() else AUTO


def _options_of(spec: Spec) -> dict[str, Any]:
    """What the spec says under the keys that methods own."""
    keys = dict.fromkeys(key for method in METHODS.values() for key in method.options)
    options = {key: getattr(spec, key, None) for key in keys}
    if spec.pointer_batch == 1:
        del options["pointer_batch"]
    return {key: value for key, value in options.items() if value is not None}


def _checked_options(algorithm: str, request: Request) -> list[str]:
    """Refuse what the algorithm cannot take, and warn of each option that it would pass over."""
    methods = find_methods(algorithm, request.layout)
    if algorithm != AUTO:
        methods[0].check(request)
    elif "pointer" in request.options:
        raise InputError(
            "pointer: these sizes belong to one algorithm, and auto chooses among them. Remove "
            '"pointer", or name its algorithm.'
        )
    notes = []
    for key in request.options:
        if not any(key in method.options for method in methods):
            owners = " and ".join(method.name for method in METHODS.values() if key in method.options)
            notes.append(f'"{key}" has no effect on the {algorithm} algorithm. It is an option of {owners}.')
    return notes
