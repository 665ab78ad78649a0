"""Opening manifests. Every released format version must stay readable here."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, PositiveFloat, PositiveInt, ValidationError

from qasmshadow.design.design import Design, Stored
from qasmshadow.design.style import Style
from qasmshadow.formats.qasm.printer import QASM3, VERBATIM
from qasmshadow.formats.targets import ANY_DEVICE, Target, Wiring, find_target
from qasmshadow.ir.angles import OpenAngle, checked_point
from qasmshadow.ir.gates import KINDS
from qasmshadow.ir.nodes import Circuit, Gate
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import support
from qasmshadow.machines.native.translate import is_universal
from qasmshadow.manifest import format_1
from qasmshadow.manifest.binding import ManifestBinder
from qasmshadow.manifest.families import Unlisted, with_members
from qasmshadow.manifest.manifest import Manifest, Part, Provenance, manifest_path
from qasmshadow.manifest.write import FORMAT, FORMAT_VERSION, checksum_of
from qasmshadow.methods.registry import find_method
from qasmshadow.mitigation.registry import restore_design
from qasmshadow.problem.commutators import Commutators, PauliCommutators, Tabulated
from qasmshadow.problem.problem import Effect, Observable, Problem, ReadoutError
from qasmshadow.spec.families import Family
from qasmshadow.spec.numbering import Numbering
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath
from qasmshadow.support.text import parse_json, read_text
from qasmshadow.support.version import VERSION

MAX_MANIFEST_BYTES = 2**30


def read_manifest(program: StrPath) -> Manifest:
    """The manifest that stands beside a program file."""
    path = manifest_path(program)
    if not path.exists():
        hint = " Name the program, not its manifest." if Path(program).suffix == ".json" else ""
        if Path(Path(program).stem).suffix[1:].isdigit():
            hint = " Of a set of programs, name the first, which has no number."
        raise InputError(
            f"{path}: no such file. A program needs the manifest that `compile` wrote beside it.{hint}"
        )
    return manifest_from_json(parse_json(read_text(path, max_bytes=MAX_MANIFEST_BYTES), str(path)), str(path))


def manifest_from_json(document: Any, place: str) -> Manifest:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            f'{place}: this is not a manifest. One that `compile` wrote has "format": "{FORMAT}".'
        )
    version = document.get("format_version")
    if version not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            f"{place}: the format version is {version!r}, and qasmshadow {VERSION} reads versions up to "
            f"{FORMAT_VERSION}. Upgrade qasmshadow."
        )
    try:
        manifest = _Document.model_validate(
            format_1.as_format_2(document) if version == 1 else document
        ).read()
        if (
            format_1.is_unchanged(document)
            if version == 1
            else document.get("checksum") == checksum_of(document)
        ):
            return manifest
        damage = "it was edited, and no longer matches its program_id" + " and checksum" * (version != 1)
    except ValidationError as error:
        damage = _first_fault(error)
    except (LookupError, TypeError, ValueError, OverflowError) as error:
        damage = str(error).rstrip(".")
    raise InputError(f"{place}: the manifest is damaged ({damage}). Restore it, or compile the spec again.")


def design_from_json(document: Any) -> Design:
    """The inverse of `design_to_json`. A damaged document raises a ValueError, LookupError or TypeError."""
    try:
        return _Design.model_validate(document).design()
    except ValidationError as error:
        raise ValueError(_first_fault(error)) from None


def _first_fault(error: ValidationError) -> str:
    first = error.errors()[0]
    return f"{'.'.join(map(str, first['loc']))}: {first['msg']}"


class _Model(BaseModel):
    model_config = ConfigDict(defer_build=True, allow_inf_nan=False)


class _OpenAngle(_Model):
    constant: float
    terms: dict[str, float]


_Qubits = tuple[NonNegativeInt, ...]
_Gates = list[tuple[str, _Qubits] | tuple[str, _Qubits, float] | tuple[str, _Qubits, _OpenAngle]]


class _Effect(_Model):
    name: str
    first_bit: int | None
    bits: int | None
    pointer: dict[str, PositiveInt | PositiveFloat]
    pauli: Annotated[str, Field(pattern=r"^[XYZ]\d+( [XYZ]\d+)*$")] | None
    flag: NonNegativeInt
    marker: _Gates


class _Program(_Model):
    program_id: str
    shots: PositiveInt
    qubits: PositiveInt
    bits: PositiveInt
    records: Literal["bits", "counts"]
    bits_follow_qubits: bool
    measured_qubits: tuple[NonNegativeInt, ...] | None = None
    hints: dict[str, Any]


class _Machine(_Model):
    verbatim: bool
    gate_names: dict[str, str]
    quarter_turns: bool
    features: frozenset[str]
    qubits: tuple[NonNegativeInt, ...]
    edges: frozenset[tuple[NonNegativeInt, NonNegativeInt]] | None
    one_way: frozenset[tuple[NonNegativeInt, NonNegativeInt]]

    def cut_down(self, row: Target) -> Target:
        return Target(
            row.name,
            VERBATIM if self.verbatim else replace(QASM3, names=self.gate_names),
            row.gates,
            features=self.features,
            native=True,
            wiring=Wiring(self.qubits, self.edges, self.one_way),
            quarter_turns=self.quarter_turns,
        )


class _Design(_Model):
    algorithm: str
    copies: PositiveInt
    sizes: dict[str, Any]
    epsilon: PositiveFloat | None
    delta: Annotated[float, Field(gt=0, lt=1)]
    readout_error: ReadoutError | None
    numbering: Numbering | None = None
    families: tuple[Family, ...] = ()
    unlisted: tuple[Unlisted, ...] = ()
    observables: tuple[Observable, ...]
    effects: list[_Effect]
    commutators: list[list[Annotated[float, Field(ge=0, le=0.5)]]] | None
    copy_qubits: PositiveInt
    parameters: tuple[str, ...] = ()
    guess: dict[str, float] | None = None
    preparation: _Gates

    def design(self, layout: str | None = None) -> Design:
        problem = self._problem()
        pointers = ({},) * len(problem.effects) if self.unlisted else tuple(e.pointer for e in self.effects)
        stored = Stored(self.copies, pointers, self.sizes)
        return restore_design(find_method(self.algorithm, layout), problem, stored)

    def _problem(self) -> Problem:
        effects = tuple(
            Effect(e.name, self._circuit(e.marker), e.flag, Pauli.from_label(e.pauli) if e.pauli else None)
            for e in self.effects
        )
        observables, effects = with_members(
            self.observables, effects, self.families, self.unlisted, self.numbering
        )
        _require(all(effect.flag < self.copy_qubits for effect in effects), "a flag lies outside the copy")
        named = {effect for observable in observables for effect, _ in observable.weights}
        _require(named <= set(range(len(effects))), "an observable names an effect that does not exist")
        commutators: Commutators
        if self.commutators is None:
            commutators = PauliCommutators([effect.pauli for effect in effects if effect.pauli])
        else:
            lower = np.array([row + [0.0] * (len(effects) - i) for i, row in enumerate(self.commutators)])
            commutators = Tabulated(lower + lower.T)
        _require(len(commutators) == len(effects), "the commutators do not match the effects")
        return Problem(
            self.copy_qubits,
            self._circuit(self.preparation),
            effects,
            observables,
            commutators,
            self.epsilon,
            self.delta,
            self.readout_error,
            families=self.families,
            numbering=self.numbering,
            parameters=self.parameters,
            guess=self.guess and checked_point(self.guess, self.parameters, "guess"),
        )

    def _circuit(self, gates: _Gates) -> Circuit:
        circuit = tuple(Gate(name, qubits, *map(self._angle, angle)) for name, qubits, *angle in gates)
        _require(all(qubit < self.copy_qubits for qubit in support(circuit)), "a gate lies outside the copy")
        return circuit

    def _angle(self, angle: Any) -> Any:
        if not isinstance(angle, _OpenAngle):
            return angle
        _require(all(name in self.parameters for name in angle.terms), "an angle names an unknown parameter")
        return OpenAngle(angle.constant, angle.terms.items()).guessed_at(self.guess)


class _Document(_Design):
    spec: Provenance
    target: str
    device: str | None
    gate_set: frozenset[str]
    machine: _Machine | None = None
    layout: str
    pointer_batch: PositiveInt
    coupling: Literal["rotations", "adder"] = "rotations"
    copy_batch: PositiveInt | None = None
    programs: list[_Program]
    certified_epsilon: float | None
    forecast_bias: tuple[float, ...] = ()
    inputs: dict[str, float] | None = None

    def read(self) -> Manifest:
        design = self.design(self.layout)
        _require(len(self.programs) == len(design.settings), "the programs do not match the sizes")
        _require(self.gate_set <= KINDS.keys() and is_universal(self.gate_set), "gate_set is incomplete")
        row = ANY_DEVICE if self.device and self.target == "braket" else find_target(self.target)
        row = self.machine.cut_down(row) if self.machine else row
        parts = tuple(
            Part(
                **vars(program),
                fields=setting.measurement.fields,
                target=replace(row, gates=self.gate_set, device=self.device),
                measurement=setting.measurement,
                role=setting.role,
                layout=self.layout,
                coupling=self.coupling,
            )
            for program, setting in zip(self.programs, design.settings, strict=True)
        )
        stated = [(effect.first_bit, effect.bits) for effect in self.effects if effect.bits is not None]
        implied = [(field.start, field.size) for field in parts[0].fields]
        roomy = all(part.data_bits <= part.bits for part in parts)
        _require(stated in ([], implied) and roomy, "the bits do not match the pointers")
        observables = len(design.problem.observables)
        _require(len(self.forecast_bias) in (0, observables), "forecast_bias has the wrong length")
        style = Style(self.layout, self.pointer_batch, coupling=self.coupling, copy_batch=self.copy_batch)
        manifest = Manifest(design, parts, style, self.spec, self.certified_epsilon, self.forecast_bias)
        if self.inputs is None:
            return manifest
        point = checked_point(self.inputs, self.parameters, "inputs")
        return ManifestBinder(manifest).at(point, new_ids=False)


def _require(holds: bool, damage: str) -> None:
    if not holds:
        raise ValueError(damage)
