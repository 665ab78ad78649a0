"""Writing the folder. It appears whole or not at all."""

import hashlib
import json
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.handoff.acceptance import acceptance_for
from qasmshadow.handoff.data_sheet import data_sheet
from qasmshadow.handoff.delivery import Delivery
from qasmshadow.handoff.recipe import decoding_data
from qasmshadow.handoff.verdict import expectation_path
from qasmshadow.spec.load import Spec
from qasmshadow.support.brief import Brief
from qasmshadow.support.errors import InputError, TaskError
from qasmshadow.support.files import hidden_sibling, write_file
from qasmshadow.validation import validate_file
from qasmshadow.verify.report import FAILED, ValidationReport

# From a spec's file to an artifact for each target.
Compiler = Callable[[Path], Sequence[Artifact]]


@dataclass(frozen=True, repr=False)
class Bundle(Brief):
    """A folder that `bundle` wrote."""

    folder: Path
    # Relative to the folder.
    files: tuple[str, ...]
    # By target.
    validation: dict[str, ValidationReport]
    notes: tuple[str, ...]


def write_bundle(spec: Spec, compile_all: Compiler, folder: Path, allow_large: bool) -> Bundle:
    """Programs, data sheet, acceptance test and checksums, once every program has passed validation."""
    draft = hidden_sibling(folder.resolve())
    try:
        _require_empty(folder)
        draft.mkdir()
        deliveries = _fill(draft, spec, compile_all, allow_large)
        names = _add_checksums(draft)
        if folder.is_dir():
            # It may be someone's working folder, which a rename would pull from under them.
            for entry in draft.iterdir():
                entry.rename(folder / entry.name)
        else:
            draft.rename(folder)
    except OSError as error:
        raise InputError(f"{folder}: cannot write it ({error.strerror}). Choose another place.") from None
    except InputError as error:
        raise InputError(str(error).replace(str(draft), str(folder))) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    notes = dict.fromkeys(note for delivery in deliveries for note in delivery.artifact.notes)
    return Bundle(folder, names, {d.validation.target: d.validation for d in deliveries}, tuple(notes))


def _require_empty(folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(
            f"{folder}: this exists and is not an empty folder. Remove it, or choose a new name."
        )


def _fill(folder: Path, spec: Spec, compile_all: Compiler, allow_large: bool) -> list[Delivery]:
    # The programs are made from the spec that travels with them, so their manifests name that one.
    write_file(folder / "spec.json", _json(spec.self_contained()))
    try:
        artifacts = compile_all(folder / "spec.json")
    except InputError as error:
        raise InputError(str(error).replace(str(folder / "spec.json"), spec.place)) from None
    deliveries = [_deliver(artifact, folder, allow_large) for artifact in artifacts]
    if decoding := decoding_data(deliveries[0].artifact.manifest):
        write_file(folder / "decoding.json", _json(decoding))
    if any(delivery.acceptance for delivery in deliveries):
        write_file(folder / "judge.py", files(__package__).joinpath("judge.py").read_bytes())
    write_file(folder / "README.md", data_sheet(spec.description, deliveries, decoding, spec.sweep))
    return deliveries


def _deliver(artifact: Artifact, folder: Path, allow_large: bool) -> Delivery:
    target = artifact.manifest.target
    program = folder / target.name / f"program{target.suffix}"
    program.parent.mkdir()
    artifact.write(program, allow_large=allow_large)
    report = validate_file(program)
    if failed := next((check for check in report.checks if check.status == FAILED), None):
        raise TaskError(
            f"the {target.name} program failed its validation, so nothing was written: {failed.reason}"
        )
    write_file(program.with_name("validation.json"), _json(report.to_json()))
    if acceptance := acceptance_for(artifact):
        write_file(program.with_stem("acceptance"), acceptance.text)
        write_file(expectation_path(program.with_stem("acceptance")), _json(acceptance.expected))
    return Delivery(artifact, acceptance, report)


def _add_checksums(folder: Path) -> tuple[str, ...]:
    names = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
    lines = []
    for name in names:
        with (folder / name).open("rb") as stream:
            lines.append(f"{hashlib.file_digest(stream, 'sha256').hexdigest()}  {name}\n")
    write_file(folder / "SHA256SUMS", "".join(lines))
    return (*names, "SHA256SUMS")


def _json(content: Any) -> str:
    return json.dumps(content, indent=1) + "\n"
