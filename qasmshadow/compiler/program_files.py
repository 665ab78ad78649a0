"""Putting a set of programs in the place of an earlier one, and of nothing else."""

import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from qasmshadow.formats.output import program_id_in
from qasmshadow.manifest.manifest import Manifest, manifest_path, program_path
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import drafted, folder_lock, swap_in
from qasmshadow.support.notes import Information

_HEADER_BYTES = 4096
_PLACE_IN_SET = re.compile(r"This is program (\d+) \(\w+\) of a set")
# What turns the outcomes of given programs into values and intervals.
_MEANING = ("observables", "readout_error", "delta")


def write_set(first: Path, manifest: Manifest, contents: Mapping[Path, Iterable[bytes]]) -> tuple[str, ...]:
    """Write the programs and their manifest. Returns a note if the name `first` now means something else.

    The first program leaves first and arrives last, and the manifest the other way round. So even after a
    kill the files come from one compile, the manifest lists them, and the set is whole if `first` exists.
    """
    with drafted(contents) as drafts, folder_lock(first.parent):
        earlier = _saved_manifest(first)
        _require_outside_other_sets(first)
        for number, path in enumerate(manifest.paths(first)):
            if number and path.exists() and not _is_member(first, number, earlier):
                raise InputError(
                    f"{path}: program {number} of this set would overwrite this file, which is not part of "
                    f"an earlier {first.name}. Move it, or choose another name."
                )
        surplus = range(len(manifest.programs), len(_program_ids(earlier)))
        stale = [program_path(first, number) for number in surplus if _is_member(first, number, earlier)]
        swap_in(drafts, stale)
        return _change_notes(first, earlier, _saved_manifest(first))


def _saved_manifest(first: Path) -> dict[str, Any]:
    """Empty if there is none. Left as JSON, since a damaged manifest may still be replaced."""
    try:
        document = json.loads(manifest_path(first).read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return document if isinstance(document, dict) and "program_id" in document else {}


def _program_ids(document: Mapping[str, Any]) -> list[str]:
    try:
        return [program["program_id"] for program in document.get("programs", [document])]
    except (KeyError, TypeError):
        return []


def _is_member(first: Path, number: int, document: Mapping[str, Any]) -> bool:
    """Whether the file with this number was written as that program of a set named `first`."""
    path = program_path(first, number)
    if manifest_path(path).exists():
        return False
    header = _header(path)
    if not document:
        place = _PLACE_IN_SET.search(header)
        return place is not None and int(place[1]) == number
    programs = document.get("programs")
    try:
        return isinstance(programs, list) and programs[number]["program_id"] == program_id_in(header)
    except (LookupError, TypeError):
        return False


def _header(path: Path) -> str:
    try:
        if path.suffix.lower() == ".bc":
            import pyqir

            return str(pyqir.Module.from_bitcode(pyqir.Context(), path.read_bytes()))
        with path.open("rb") as stream:
            return stream.read(_HEADER_BYTES).decode("ascii", "replace")
    except (OSError, ValueError):
        return ""


def _require_outside_other_sets(path: Path) -> None:
    stem, _, number = path.stem.rpartition(".")
    if not (stem and number.isdecimal() and int(number) and path.exists()):
        return
    first = path.with_name(stem + path.suffix)
    document = _saved_manifest(first)
    if document and path == program_path(first, int(number)) and _is_member(first, int(number), document):
        raise InputError(f"{path}: this is program {number} of the set {first.name}. Choose another name.")


def _change_notes(first: Path, earlier: Mapping[str, Any], current: Mapping[str, Any]) -> tuple[str, ...]:
    if not earlier:
        return ()
    if _program_ids(earlier) != _program_ids(current):
        return (
            f"{first} replaced a different program of that name ({earlier['program_id']!s:.16}). Results of "
            "the earlier one would decode to wrong values with this manifest. To decode them, compile the "
            "earlier spec to another name.",
        )
    changed = [key for key in _MEANING if earlier.get(key) != current[key]]
    if not changed:
        return ()
    note = (
        f"{first} is the same program as before, but its manifest changed in {' and '.join(changed)}. "
        "Earlier results still decode, now with the new meaning."
    )
    return (note if "observables" in changed else Information(note),)
