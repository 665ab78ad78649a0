"""The checks of `validate`, over every program of a set."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from qasmshadow.formats.source import Source
from qasmshadow.ir.angles import Point
from qasmshadow.manifest.binding import ManifestBinder
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.manifest.read import read_manifest
from qasmshadow.simulators import round_trip
from qasmshadow.spec.load import Spec
from qasmshadow.verify import points, syntax
from qasmshadow.verify.against_spec.check import SPEC, check_spec
from qasmshadow.verify.folds import FoldCounts
from qasmshadow.verify.meaning import MEANING, certificate_fault, check_meaning
from qasmshadow.verify.program_file import ProgramFile
from qasmshadow.verify.report import FAILED, NOT_CHECKED, PASSED, Check, ValidationReport, failure

# Of a set, only this many programs are simulated, and only this much OpenQASM 3 goes to the slow parser.
_SIMULATED_PROGRAMS = 3
_PARSED_BYTES = 300_000

# A check of one program, with that program's file if it is not the first.
_Found = tuple[str | None, Check]


def validate_file(path: Path, spec: Spec | None = None) -> ValidationReport:
    """A wrong program gives a report that is not `ok`. A missing file or a bad manifest raises InputError."""
    source = Source.open(path)
    manifest = read_manifest(path)
    if manifest.parameters:
        checks = _checks_of_open(source, manifest, spec)
    else:
        checks = _checks(source, manifest, spec)
    return ValidationReport(path.name, manifest.target.name, manifest.program_id, tuple(checks))


def _checks_of_open(source: Source, manifest: Manifest, spec: Spec | None) -> list[Check]:
    """The file seeds the points, so that no file can be made to suit them."""
    binder = ManifestBinder(manifest)
    first, *others = points.random_points(manifest.parameters, source.head)
    checks = _checks(source, binder.at(first, new_ids=False), spec, first)
    for point in others:
        if any(check.status == FAILED for check in checks):
            break
        again = _checks(source, binder.at(point, new_ids=False), spec, point, meaning_only=True)
        checks = [new if new.status == FAILED else old for old, new in zip(checks, again, strict=True)]
    for number, check in enumerate(checks):
        if check.status == PASSED and check.name in (MEANING, SPEC):
            checks[number] = replace(check, reason=f"{check.reason} {points.BASIS}")
    return checks


def _checks(
    source: Source,
    manifest: Manifest,
    spec: Spec | None,
    point: Point | None = None,
    meaning_only: bool = False,
) -> list[Check]:
    """Open programs are read at `point`, where `manifest` is bound."""
    path, bitcode = source.path, source.is_bitcode
    parsed: list[_Found] = []
    meanings: list[_Found] = []
    couplings: list[_Found] = []
    runs: list[_Found] = []
    parsed_bytes = 0
    folds, settings = FoldCounts(manifest.design), manifest.design.settings
    for setting, part, own_path in zip(settings, manifest.programs, manifest.paths(path), strict=True):
        file, name = ProgramFile.read(own_path, part, point), None if own_path == path else own_path.name
        if (parsed_bytes < _PARSED_BYTES and not meaning_only) or file.fault:
            parsed.append((name, syntax.check_syntax(file)))
            parsed_bytes += file.source.size * (file.version == 3)
        else:
            parsed.append(
                (name, Check(syntax.NAME, NOT_CHECKED, "openqasm3 would be too slow for so many programs."))
            )
        meaning, coupling = check_meaning(file)
        unfolded = folds.fault(setting, file) if meaning.status == PASSED else None
        meanings.append((name, failure(MEANING, unfolded) if unfolded else meaning))
        couplings.append((name, coupling))
        if (
            len(runs) < _SIMULATED_PROGRAMS
            and not meaning_only
            and parsed[-1][1].status != FAILED
            and (run := round_trip.run_file(file))
        ):
            runs.append((name, run))

    programs = len(manifest.programs)
    first, second, third = (_together(found, programs) for found in (parsed, meanings, couplings))
    if runs:
        fourth = _together(runs, programs)
    elif first.status == FAILED:
        fourth = Check(round_trip.NAME, NOT_CHECKED, "the file has failed the check of its syntax.")
    elif second.status == FAILED or meaning_only:
        fourth = Check(
            round_trip.NAME, NOT_CHECKED, "the file is not simulated, and a twin would lack its fault."
        )
    else:
        fourth = round_trip.run_twin(manifest, bitcode)
    if second.status == PASSED and (fault := certificate_fault(manifest)):
        second = failure(MEANING, fault)
    checks = [first, second, third, fourth]
    if spec is not None and second.status == PASSED:
        checks.append(check_spec(manifest, spec, is_open=point is not None))
    elif spec is not None:
        checks.append(Check(SPEC, NOT_CHECKED, "the programs are not shown to be the manifest's."))
    return checks


def _together(found: Sequence[_Found], programs: int) -> Check:
    """The first of the worst, for a whole set."""
    name, check = min(found, key=lambda one: (FAILED, NOT_CHECKED, PASSED).index(one[1].status))
    if check.status == PASSED and programs > 1:
        which = f"all {programs:,}" if len(found) == programs else f"{len(found)} of the {programs:,}"
        return replace(check, reason=f"for {which} programs. Of {name or 'the first'}: {check.reason}")
    return replace(check, reason=f"{name}{',' if check.line else ':'} {check.reason}") if name else check
