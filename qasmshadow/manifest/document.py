"""Manifests as JSON. Every released format version must stay readable here."""

import hashlib
import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, PositiveFloat, PositiveInt, ValidationError

from qasmshadow.formats.targets import ANY_DEVICE, find_target
from qasmshadow.ir.gates import GATES, can_rebase_to
from qasmshadow.ir.nodes import Circuit, Gate
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import support
from qasmshadow.manifest.manifest import Manifest, Provenance
from qasmshadow.methods.frame import output_fields
from qasmshadow.methods.layouts import require_layout
from qasmshadow.methods.registry import make_meter
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.commutators import Commutators, PauliCommutators, Tabulated
from qasmshadow.problem.problem import Effect, Observable, Problem, ReadoutError
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath
from qasmshadow.support.text import parse_json, read_text
from qasmshadow.support.version import VERSION

FORMAT = "qasmshadow-manifest"
FORMAT_VERSION = 1
MAX_MANIFEST_BYTES = 2**30


def manifest_path(program: StrPath) -> Path:
    return Path(f"{Path(program)}.json")


def manifest_to_json(manifest: Manifest) -> dict[str, Any]:
    problem, sizes, target = manifest.problem, manifest.sizes, manifest.target
    all_paulis = all(effect.pauli for effect in problem.effects)
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "generator": f"qasmshadow {VERSION}",
        "program_id": manifest.program_id,
        "spec": {"sha256": manifest.provenance.sha256, "files": dict(manifest.provenance.files)},
        "target": target.name,
        "device": target.device,
        "gate_set": [name for name in GATES if name in target.gates],
        "algorithm": sizes.algorithm,
        "layout": manifest.layout,
        "pointer_batch": manifest.pointer_batch,
        "copies": sizes.copies,
        "qubits": manifest.qubits,
        "bits": manifest.bits,
        "scratch_bits": manifest.bits - manifest.data_bits,
        "records": manifest.records,
        "bits_follow_qubits": manifest.bits_follow_qubits,
        "epsilon": problem.epsilon,
        "certified_epsilon": sizes.certified_epsilon,
        "delta": problem.delta,
        "readout_error": asdict(problem.readout_error) if problem.readout_error else None,
        "observables": [
            {key: value for key, value in vars(one).items() if value is not None}
            for one in problem.observables
        ],
        "effects": [
            {
                "name": effect.name,
                "first_bit": field.start,
                "bits": field.size,
                "pointer": meter.sizes,
                "pauli": effect.pauli.label if effect.pauli else None,
                "flag": effect.flag,
                "marker": _circuit_to_json(effect.marker),
            }
            for effect, meter, field in zip(problem.effects, sizes.pointers, manifest.fields, strict=True)
        ],
        "commutators": None
        if all_paulis
        else [problem.commutators[i, :i].tolist() for i in range(len(problem.effects))],
        "copy_qubits": problem.qubits,
        "preparation": _circuit_to_json(problem.preparation),
    }


def _circuit_to_json(circuit: Circuit) -> list[list[Any]]:
    return [[step.name, list(step.qubits), *([] if step.angle is None else [step.angle])] for step in circuit]


def manifest_text(manifest: Manifest) -> str:
    """One line for each key, and for each observable, effect or gate."""

    def value_text(key: str, value: Any) -> str:
        if key == "gate_set" or not isinstance(value, list) or not value:
            return json.dumps(value)
        return "[\n" + ",\n".join(f"    {json.dumps(item)}" for item in value) + "\n  ]"

    entries = [f'  "{key}": {value_text(key, value)}' for key, value in manifest_to_json(manifest).items()]
    return "{\n" + ",\n".join(entries) + "\n}\n"


def with_program_id(manifest: Manifest) -> Manifest:
    document = manifest_to_json(manifest)
    document["effects"] = [[e["pointer"], e["flag"], e["marker"]] for e in document["effects"]]
    shaping = [
        "target",
        "gate_set",
        "algorithm",
        "layout",
        "copies",
        "qubits",
        "bits",
        "effects",
        "preparation",
    ]
    digest = hashlib.sha256(json.dumps([document[key] for key in shaping]).encode())
    return replace(manifest, program_id=digest.hexdigest()[:16])


def read_manifest(program: StrPath) -> Manifest:
    """The manifest that stands beside a program file."""
    path = manifest_path(program)
    if not path.exists():
        hint = " Name the program, not its manifest." if Path(program).suffix == ".json" else ""
        raise InputError(
            f"{path}: no such file. A program needs the manifest that `compile` wrote beside it.{hint}"
        )
    return manifest_from_json(parse_json(read_text(path, max_bytes=MAX_MANIFEST_BYTES), str(path)), str(path))


def manifest_from_json(document: Any, place: str) -> Manifest:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            f'{place}: this is not a manifest. One that `compile` wrote has "format": "{FORMAT}".'
        )
    if document.get("format_version") != FORMAT_VERSION:
        raise InputError(
            f"{place}: the format version is {document.get('format_version')!r}, and qasmshadow {VERSION} "
            f"reads version {FORMAT_VERSION}. Upgrade qasmshadow."
        )
    try:
        return _Version1.model_validate(document).manifest()
    except ValidationError as error:
        first = error.errors()[0]
        damage = f"{'.'.join(map(str, first['loc']))}: {first['msg']}"
    except (KeyError, TypeError, ValueError) as error:
        damage = str(error).rstrip(".")
    raise InputError(f"{place}: the manifest is damaged ({damage}). Restore it, or compile the spec again.")


_Gates = list[tuple[str, tuple[NonNegativeInt, ...]] | tuple[str, tuple[NonNegativeInt, ...], float]]


class _Model(BaseModel):
    model_config = ConfigDict(defer_build=True, allow_inf_nan=False)


class _Effect(_Model):
    name: str
    first_bit: int
    bits: int
    pointer: dict[str, PositiveInt | PositiveFloat]
    pauli: Annotated[str, Field(pattern=r"^[XYZ]\d+( [XYZ]\d+)*$")] | None
    flag: NonNegativeInt
    marker: _Gates


class _Version1(_Model):
    program_id: str
    spec: Provenance
    target: str
    device: str | None
    gate_set: frozenset[str]
    algorithm: str
    layout: str
    pointer_batch: PositiveInt
    copies: PositiveInt
    qubits: PositiveInt
    bits: PositiveInt
    records: Literal["bits", "counts"]
    bits_follow_qubits: bool
    epsilon: PositiveFloat | None
    certified_epsilon: float | None
    delta: Annotated[float, Field(gt=0, lt=1)]
    readout_error: ReadoutError | None
    observables: Annotated[tuple[Observable, ...], Field(min_length=1)]
    effects: Annotated[list[_Effect], Field(min_length=1)]
    commutators: list[list[Annotated[float, Field(ge=0, le=0.5)]]] | None
    copy_qubits: PositiveInt
    preparation: _Gates

    def manifest(self) -> Manifest:
        meters = tuple(make_meter(self.algorithm, self.copies, effect.pointer) for effect in self.effects)
        require_layout(self.algorithm, self.layout)
        _require(can_rebase_to(self.gate_set), "gate_set is incomplete")
        row = replace(ANY_DEVICE, device=self.device) if self.device else find_target(self.target)
        sizes = Sizes(self.copies, meters, self.certified_epsilon)
        manifest = Manifest(
            program_id=self.program_id,
            qubits=self.qubits,
            bits=self.bits,
            records=self.records,
            bits_follow_qubits=self.bits_follow_qubits,
            fields=output_fields(sizes),
            provenance=self.spec,
            problem=self._problem(),
            sizes=sizes,
            target=replace(row, gates=self.gate_set),
            layout=self.layout,
            pointer_batch=self.pointer_batch,
        )
        stated = [(effect.first_bit, effect.bits) for effect in self.effects]
        implied = [(field.start, field.size) for field in manifest.fields]
        _require(stated == implied and manifest.data_bits <= self.bits, "the bits do not match the pointers")
        return manifest

    def _problem(self) -> Problem:
        effects = tuple(
            Effect(e.name, self._circuit(e.marker), e.flag, Pauli.from_label(e.pauli) if e.pauli else None)
            for e in self.effects
        )
        _require(all(effect.flag < self.copy_qubits for effect in effects), "a flag lies outside the copy")
        named = {effect for observable in self.observables for effect, _ in observable.weights}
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
            self.observables,
            commutators,
            self.epsilon,
            self.delta,
            self.readout_error,
        )

    def _circuit(self, gates: _Gates) -> Circuit:
        circuit = tuple(Gate(*step) for step in gates)
        _require(all(qubit < self.copy_qubits for qubit in support(circuit)), "a gate lies outside the copy")
        return circuit


def _require(holds: bool, damage: str) -> None:
    if not holds:
        raise ValueError(damage)
