"""Check 2: one pass over the file, against the program that the manifest describes."""

import contextlib
from collections import deque
from dataclasses import dataclass

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.formats.listing import Body, listing_of
from qasmshadow.formats.output import program_id_in
from qasmshadow.formats.qasm.reader import QasmReader
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.qir.facts import ModuleFacts
from qasmshadow.formats.qir.reader import QirReader
from qasmshadow.formats.source import Source
from qasmshadow.ir.index import Index, offset_of
from qasmshadow.ir.walk import inlined
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.verify.comparison import Comparison, WrongAngle
from qasmshadow.verify.coupling_spans import Excerpts, coupling_spans
from qasmshadow.verify.report import PASSED, Check, failure

NAME = "meaning"
# Up to this size a file is read on after a difference, for the sake of the other checks.
_READ_ON_BYTES = 20 * 10**6


@dataclass(frozen=True)
class Reading:
    source: Source
    fault: Fault | None
    # Whether the reader reached the end, and found registers of the right sizes.
    complete: bool
    # Set if the file has the manifest's operations in the manifest's order, whatever their angles.
    couplings: Excerpts | None
    facts: ModuleFacts | None


def reader_for(manifest: Manifest) -> QasmReader | QirReader:
    language = manifest.target.language
    return (
        QirReader(manifest.programs[0])
        if isinstance(language, str)
        else QasmReader(manifest.programs[0], language)
    )


def read_against(source: Source, reference: Artifact) -> Reading:
    reading = _read(source, reference, angles=True)
    if isinstance(reading.fault, WrongAngle) and source.size <= _READ_ON_BYTES:
        rest = _read(source, reference, angles=False)
        return Reading(source, reading.fault, rest.complete, rest.couplings, rest.facts)
    return reading


def _read(source: Source, reference: Artifact, *, angles: bool) -> Reading:
    manifest = reference.manifest
    reader = reader_for(manifest)
    excerpts = Excerpts(coupling_spans(reference), len(manifest.fields))
    fault = None
    with source.lines() as lines:
        found = reader.entries(lines)
        try:
            comparison = Comparison(angles=angles)
            comparison.require_same(
                excerpts.watch(found), _wanted(reference), "the program", lambda: reader.last_line
            )
        except Fault as difference:
            fault = difference
        except RecursionError:
            fault = Fault("definitions or loops are nested too deeply.", reader.last_line)
        if source.size <= _READ_ON_BYTES:
            with contextlib.suppress(Fault, RecursionError):
                deque(found, maxlen=0)
    facts = reader.facts if isinstance(reader, QirReader) and reader.complete else None
    return Reading(source, fault, reader.complete, None if fault else excerpts, facts)


def _wanted(reference: Artifact) -> Body:
    manifest = reference.manifest
    body = reference.program.body if manifest.target.definitions else inlined(reference.program.body)
    if manifest.records == "bits":
        return listing_of(body)

    def field_of(bit: Index) -> int:
        return sum(field.start <= offset_of(bit) for field in manifest.fields) - 1

    return listing_of(body, field_of)


def check_meaning(reading: Reading, manifest: Manifest, reference: Artifact) -> Check:
    if fault := _another_program(reading.source, manifest) or _stale_output(manifest, reference):
        return failure(NAME, fault)
    if reading.fault:
        return failure(NAME, reading.fault, reading.source.disassembly is not None)
    counts = reference.counts
    return Check(
        NAME,
        PASSED,
        f"its {counts.gates:,} gates, {counts.resets:,} resets and {counts.measurements:,} measurements, and "
        "its output, are those that the manifest describes.",
    )


def _another_program(source: Source, manifest: Manifest) -> Fault | None:
    """`decode` goes by the id in the header, if there still is one."""
    head = "" if source.is_bitcode else source.head.decode("ascii", "replace")
    stated = program_id_in(head)
    if stated in (None, manifest.program_id):
        return None
    line = next(number for number, text in enumerate(head.split("\n"), 1) if program_id_in(text))
    return Fault(f"this is the program {stated}, and the manifest describes {manifest.program_id}.", line)


def _stale_output(manifest: Manifest, reference: Artifact) -> Fault | None:
    for key in ("qubits", "bits", "records", "bits_follow_qubits"):
        stated, implied = getattr(manifest, key), getattr(reference.manifest, key)
        if stated != implied:
            return Fault(
                f"the manifest gives {key} as {stated}, and the program that it describes has {implied}."
            )
    return None
