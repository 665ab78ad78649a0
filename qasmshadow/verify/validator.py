"""The four checks of a program file against its manifest."""

from dataclasses import replace
from pathlib import Path

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.compile import compile_experiment
from qasmshadow.formats.qir import llvm
from qasmshadow.formats.source import Source, Unreadable
from qasmshadow.manifest.manifest import Manifest, manifest_path
from qasmshadow.manifest.read import read_manifest
from qasmshadow.support.errors import InputError
from qasmshadow.verify import couplings, meaning, round_trip, syntax
from qasmshadow.verify.meaning import Reading, read_against
from qasmshadow.verify.report import FAILED, NOT_CHECKED, Check, ValidationReport


def validate_file(path: Path) -> ValidationReport:
    """A wrong program gives a report that is not `ok`. A missing file or a bad manifest raises InputError."""
    source = Source.open(path)
    manifest = read_manifest(path)
    reference = _reference(manifest, path)
    if manifest.target.is_qir:
        loaded = llvm.load(source)
        reading = _read_qir(source, loaded, reference)
        first = syntax.check_qir(reading, loaded, reference)
    else:
        reading = read_against(source, reference)
        first = syntax.check_qasm(reading, reference)
    checks = (first, *_later_checks(first, reading, manifest, reference))
    return ValidationReport(path.name, manifest.target.name, manifest.program_id, checks)


def _reference(manifest: Manifest, path: Path) -> Artifact:
    """The program that the manifest describes. Its size does not depend on the number of copies."""
    try:
        rebuilt = compile_experiment(
            manifest.experiment, manifest.target, manifest.layout, manifest.pointer_batch
        )
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{manifest_path(path)}: the manifest describes no program ({str(error).rstrip('.')}). "
            "Restore it, or compile the spec again."
        ) from None
    return replace(
        rebuilt,
        manifest=replace(
            rebuilt.manifest,
            programs=(replace(rebuilt.manifest.programs[0], program_id=manifest.program_id),),
        ),
    )


def _read_qir(source: Source, loaded: llvm.Loaded, reference: Artifact) -> Reading | None:
    if source.is_bitcode:
        if loaded.disassemble is None:
            return None
        return read_against(replace(source, disassembly=loaded.disassemble()), reference)
    reading = read_against(source, reference)
    if loaded.disassemble and isinstance(reading.fault, Unreadable):
        # Valid LLVM in a form that we do not read, such as a call over two lines: let LLVM respell it.
        respelled = read_against(replace(source, disassembly=loaded.disassemble()), reference)
        if not isinstance(respelled.fault, Unreadable):
            return respelled
    return reading


def _later_checks(
    first: Check, reading: Reading | None, manifest: Manifest, reference: Artifact
) -> list[Check]:
    names = [meaning.NAME, couplings.NAME, round_trip.NAME]
    if reading is None:
        return [Check(name, NOT_CHECKED, "the bitcode cannot be read.") for name in names]
    second = meaning.check_meaning(reading, manifest, reference)
    if reading.couplings is None:
        return [
            second,
            *(Check(name, NOT_CHECKED, "the file is not the manifest's program.") for name in names[1:]),
        ]
    third = couplings.check_couplings(
        reference, reading.couplings.by_effect(), reading.source.disassembly is not None
    )
    if first.status == FAILED:
        return [
            second,
            third,
            Check(round_trip.NAME, NOT_CHECKED, "the file has failed the check of its syntax."),
        ]
    return [
        second,
        third,
        round_trip.check_round_trip(reading.source, reference, twin_allowed=not reading.fault),
    ]
