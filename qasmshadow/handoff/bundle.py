"""Writing the folder. It appears whole or not at all."""

import hashlib
import json
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from pathlib import Path
from typing import Any

from qasmshadow.compiler.job import Job
from qasmshadow.formats.targets import Target
from qasmshadow.handoff.acceptance import acceptance_for
from qasmshadow.handoff.data_sheet import Delivery, data_sheet
from qasmshadow.handoff.recipe import decoding_data
from qasmshadow.handoff.verdict import expectation_path
from qasmshadow.support.errors import InputError, TaskError
from qasmshadow.support.files import hidden_sibling, write_file
from qasmshadow.verify.report import FAILED, ValidationReport
from qasmshadow.verify.validator import validate_file


@dataclass(frozen=True)
class Bundle:
    folder: Path
    # Relative to the folder.
    files: tuple[str, ...]
    # By target.
    validation: dict[str, ValidationReport]
    notes: tuple[str, ...]


def write_bundle(job: Job, targets: Sequence[Target], folder: Path, allow_large: bool) -> Bundle:
    draft = hidden_sibling(folder.resolve())
    try:
        _require_empty(folder)
        draft.mkdir()
        deliveries = _fill(draft, job, targets, allow_large)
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


def _fill(folder: Path, job: Job, targets: Sequence[Target], allow_large: bool) -> list[Delivery]:
    spec_text = _json(job.spec.self_contained())
    write_file(folder / "spec.json", spec_text)
    # The manifests name the spec that travels with them.
    digest = hashlib.sha256(spec_text.encode()).hexdigest()
    job = replace(job, source=replace(job.spec, sha256=digest, file_hashes={}))

    deliveries = []
    for artifact in [job.compile(target) for target in targets]:
        target = artifact.manifest.target
        program = folder / target.name / f"program{target.suffix}"
        program.parent.mkdir()
        artifact.write(program, allow_large=allow_large)
        report = validate_file(program)
        if failed := next((check for check in report.checks if check.status == FAILED), None):
            raise TaskError(
                f"the {target.name} program failed its validation, so nothing was written: {failed.reason}"
            )
        acceptance = acceptance_for(artifact.manifest)
        write_file(program.with_name("validation.json"), _json(report.to_json()))
        write_file(program.with_stem("acceptance"), acceptance.text)
        write_file(expectation_path(program.with_stem("acceptance")), _json(acceptance.expected))
        deliveries.append(Delivery(artifact, acceptance, report))

    decoding = decoding_data(deliveries[0].artifact.manifest)
    write_file(folder / "decoding.json", _json(decoding))
    write_file(folder / "judge.py", files(__package__).joinpath("judge.py").read_bytes())
    write_file(folder / "README.md", data_sheet(job.spec.description, deliveries, decoding))
    return deliveries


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
