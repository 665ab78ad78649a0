"""Manifests as JSON, in the current format."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from qasmshadow.design.design import Design
from qasmshadow.design.style import Style
from qasmshadow.formats.targets import Target, Wiring
from qasmshadow.ir.angles import OpenAngle
from qasmshadow.ir.gates import KINDS
from qasmshadow.ir.nodes import Circuit
from qasmshadow.manifest.families import families_to_json
from qasmshadow.manifest.manifest import Manifest, Part
from qasmshadow.support.version import VERSION

FORMAT = "qasmshadow-manifest"
# Format 3 only adds keys to format 2, but a reader that passed over them would decode wrongly.
FORMAT_VERSION = 3
# Decoding uses none of these. `validate` computes the certified epsilon again.
_UNSEALED = ("generator", "checksum", "spec", "certified_epsilon")


def manifest_to_json(manifest: Manifest) -> dict[str, Any]:
    document = _content(manifest)
    return document | {"checksum": checksum_of(document)}


def checksum_of(document: Mapping[str, Any]) -> str:
    """It survives tools that reorder keys, or that write 1.0 as 1."""
    sealed = json.dumps({key: value for key, value in document.items() if key not in _UNSEALED})
    return digest(json.loads(sealed, parse_float=_plain_number), sort_keys=True)


def digest(content: Any, sort_keys: bool = False) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=sort_keys).encode()).hexdigest()[:16]


def with_program_ids(manifest: Manifest) -> Manifest:
    """Each program's id is a digest of all that shapes its outcomes, and of its place in the set."""
    document = _content(manifest)
    document["effects"] = [[e["pointer"], e["flag"], e["marker"]] for e in document["effects"]]
    shaping = ("target", "gate_set", "algorithm", "layout", "copies", "effects", "preparation", "sizes")
    shared = digest([document[key] for key in shaping] + list(document.get("parameters", ())))
    parts = (
        replace(
            part,
            program_id=digest(
                [shared, number, part.qubits, part.bits, part.hints, *(part.measured_qubits or ())]
            ),
        )
        for number, part in enumerate(manifest.programs)
    )
    return replace(manifest, programs=tuple(parts))


def manifest_text(document: Mapping[str, Any]) -> str:
    """One line for each key, and for each observable, effect, gate or program."""

    def value_text(key: str, value: Any) -> str:
        if (
            key in ("gate_set", "measured_qubits", "forecast_bias")
            or not isinstance(value, list)
            or not value
        ):
            return json.dumps(value)
        return "[\n" + ",\n".join(f"    {json.dumps(item)}" for item in value) + "\n  ]"

    return (
        "{\n"
        + ",\n".join(f'  "{key}": {value_text(key, value)}' for key, value in document.items())
        + "\n}\n"
    )


def _content(manifest: Manifest) -> dict[str, Any]:
    first = manifest.programs[0]
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "generator": f"qasmshadow {VERSION}",
        "program_id": first.program_id,
        "checksum": "",
        "spec": {"sha256": manifest.provenance.sha256, "files": dict(manifest.provenance.files)},
        "target": first.target.name,
        "device": first.target.device,
        "gate_set": [name for name in KINDS if name in first.target.gates],
        **({"machine": _machine(first.target, first.target.wiring)} if first.target.wiring else {}),
        "layout": manifest.style.layout,
        "pointer_batch": manifest.style.pointer_batch,
        **_coupling(manifest.style),
        **_output(first),
        "certified_epsilon": manifest.certified_epsilon,
        **({"forecast_bias": list(manifest.forecast_bias)} if manifest.forecast_bias else {}),
        "programs": [
            {
                "program_id": part.program_id,
                "role": part.role,
                "shots": part.shots,
                **_output(part),
                "hints": dict(part.hints),
            }
            for part in manifest.programs
        ],
        **({"inputs": manifest.inputs} if manifest.inputs else {}),
        **design_to_json(manifest.design),
    }


def design_to_json(design: Design) -> dict[str, Any]:
    """The keys of a manifest that say what is measured, whatever the programs' text."""
    problem, stored = design.problem, design.stored
    # An effect has bits of its own only where each has sizes of its own.
    fields = design.settings[0].measurement.fields if all(stored.pointers) else (None,) * len(problem.effects)
    families, unlisted_rows, unlisted_effects = families_to_json(problem, not any(stored.pointers))
    effects = enumerate(zip(problem.effects, stored.pointers, fields, strict=True))
    return {
        "algorithm": design.algorithm,
        "copies": stored.copies,
        "epsilon": problem.epsilon,
        "delta": problem.delta,
        "readout_error": asdict(problem.readout_error) if problem.readout_error else None,
        "sizes": dict(stored.details),
        **families,
        "observables": [
            {key: value for key, value in vars(observable).items() if value is not None}
            for row, observable in enumerate(problem.observables)
            if row not in unlisted_rows
        ],
        "effects": [
            {
                "name": effect.name,
                "first_bit": field and field.start,
                "bits": field and field.size,
                "pointer": dict(sizes),
                "pauli": effect.pauli.label if effect.pauli else None,
                "flag": effect.flag,
                "marker": _circuit(effect.marker),
            }
            for number, (effect, sizes, field) in effects
            if number not in unlisted_effects
        ],
        "commutators": None
        if all(effect.pauli for effect in problem.effects)
        else [problem.commutators[i, :i].tolist() for i in range(len(problem.effects))],
        "copy_qubits": problem.qubits,
        **({"parameters": problem.parameters, "guess": problem.guess} if problem.parameters else {}),
        "preparation": _circuit(problem.preparation),
    }


def _coupling(style: Style) -> dict[str, Any]:
    return {"coupling": style.coupling, "copy_batch": style.copy_batch} if style.coupling == "adder" else {}


def _output(part: Part) -> dict[str, Any]:
    return {
        "qubits": part.qubits,
        "bits": part.bits,
        "scratch_bits": part.bits - part.data_bits,
        "records": part.records,
        "bits_follow_qubits": part.bits_follow_qubits,
        **({"measured_qubits": part.measured_qubits} if part.measured_qubits else {}),
    }


def _machine(target: Target, wiring: Wiring) -> dict[str, Any]:
    return {
        "verbatim": target.verbatim,
        "gate_names": {} if isinstance(target.language, str) else dict(target.language.names),
        "quarter_turns": target.quarter_turns,
        "features": sorted(target.features),
        "qubits": wiring.qubits,
        "edges": None if wiring.edges is None else sorted(wiring.edges),
        "one_way": sorted(wiring.one_way),
    }


def _circuit(circuit: Circuit) -> list[list[Any]]:
    return [[step.name, list(step.qubits), *map(_angle, step.parameters)] for step in circuit]


def _angle(angle: float) -> Any:
    return {"constant": angle.constant, "terms": dict(angle.terms)} if isinstance(angle, OpenAngle) else angle


def _plain_number(text: str) -> float:
    number = float(text)
    return int(number) if number.is_integer() else number
