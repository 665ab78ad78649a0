"""A compiled program with its manifest, and writing both."""

import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from qasmshadow.compiler.lowering import render
from qasmshadow.formats.text import Text, size_bound, stream
from qasmshadow.ir.counting import Counts, count
from qasmshadow.ir.nodes import Program
from qasmshadow.manifest.document import manifest_path, manifest_text
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath, write_files
from qasmshadow.support.progress import progress
from qasmshadow.support.units import byte_size
from qasmshadow.support.version import VERSION

MAX_FILE_BYTES = 4 * 10**9
# Bitcode and strings are built in memory, so the text behind them has a lower limit.
MAX_IN_MEMORY_BYTES = 250 * 10**6
# Qiskit's transpiler deletes controlled rotations up to about 1.4e-4 at levels 2 (its default) and 3.
FRAGILE_ANGLE = 1.5e-4


@dataclass(frozen=True, eq=False)
class Artifact:
    manifest: Manifest
    # Lowered for the manifest's target.
    program: Program
    layout_notes: tuple[str, ...] = ()

    @cached_property
    def counts(self) -> Counts:
        return count(self.program)

    @property
    def notes(self) -> tuple[str, ...]:
        """What the user should know before running this program."""
        notes = (*self.manifest.problem.notes, *self.manifest.sizes.notes, *self.layout_notes)
        angle = self.counts.smallest_angle
        if angle is None or angle > FRAGILE_ANGLE:
            return notes
        return (
            *notes,
            f"The smallest angle is {angle:.2g} rad. Qiskit's default transpilation deletes rotations this "
            "small, and the estimates would be wrong without a sign of it. Transpile with "
            "optimization_level=0 or 1, and turn off approximation in any other compiler.",
        )

    @property
    def size(self) -> int:
        """The text's size in bytes, slightly over where repeats are written out."""
        return size_bound(self._text)

    def text(self, *, allow_large: bool = False) -> str:
        self._require_size("the program", MAX_IN_MEMORY_BYTES, allow_large)
        return b"".join(stream(self._text)).decode()

    def write(self, path: StrPath, *, allow_large: bool = False) -> None:
        """Write the program to `path` (as bitcode if it ends in .bc) and the manifest beside it."""
        write_files(self.files(Path(path), allow_large=allow_large))

    def files(self, path: Path, *, allow_large: bool = False) -> dict[Path, Iterator[bytes]]:
        bitcode = path.suffix.lower() == ".bc"
        if path.suffix.lower() in ((".qasm",) if self.manifest.target.is_qir else (".ll", ".bc")):
            target = self.manifest.target
            raise InputError(
                f"{path}: the ending {path.suffix} does not suit {target.title}. "
                f"End the name in {target.suffix}, or choose another target."
            )
        self._require_size(str(path), MAX_IN_MEMORY_BYTES if bitcode else MAX_FILE_BYTES, allow_large)
        if path.parent.is_dir() and self.size > (free := shutil.disk_usage(path.parent).free):
            raise InputError(
                f"{path}: the program takes about {byte_size(self.size)}, and the disk has {byte_size(free)} "
                "free. Choose another disk, or a target with loops."
            )
        return {
            path: self._bitcode() if bitcode else self._chunks(),
            manifest_path(path): iter([manifest_text(self.manifest).encode()]),
        }

    @cached_property
    def _text(self) -> Text:
        return self._render(qir_version=1)

    def _render(self, qir_version: int) -> Text:
        manifest = self.manifest
        return render(self.program, manifest.target, _header(manifest), manifest.label, qir_version)

    def _chunks(self) -> Iterator[bytes]:
        with progress("Writing", self.size) as advance:
            for chunk in stream(self._text):
                yield chunk
                advance(len(chunk))

    def _bitcode(self) -> Iterator[bytes]:
        import pyqir

        # pyqir writes opaque pointers whatever it has read, and that makes the module QIR 2.
        text = b"".join(stream(self._render(qir_version=2))).decode()
        yield pyqir.Module.from_ir(pyqir.Context(), text, "qasmshadow").bitcode

    def _require_size(self, place: str, limit: int, allow_large: bool) -> None:
        if self.size <= limit or allow_large:
            return
        looped = "qir-looped" if self.manifest.target.is_qir else "qasm3-indexed"
        advice = (
            ""
            if self.manifest.target.name == looped
            else f"The target {looped} keeps its loops and stays small. "
        )
        raise InputError(
            f"{place}: as {self.manifest.target.name} it would take about {byte_size(self.size)}, above the "
            f"limit of {byte_size(limit)}. {advice}To write it all the same, compile with --allow-large."
        )


def _header(manifest: Manifest) -> list[str]:
    sizes = manifest.sizes
    outcome = "its number of ones" if sizes.pointers[0].tally else "its value, least significant bit first"
    scratch = f" Bits from {manifest.data_bits} on are scratch." if manifest.bits > manifest.data_bits else ""
    output = (
        "Output: for each effect in turn, the number of its bits that read 1."
        if manifest.records == "counts"
        else f"Output: {manifest.data_bits} bits, a group an effect. A group's outcome is {outcome}.{scratch}"
    )
    return [
        f"{manifest.title} (version {VERSION})",
        f"Shadow tomography: {len(sizes.pointers)} effects on {sizes.copies} copies of a state, "
        f"algorithm {sizes.algorithm}, layout {manifest.layout}.",
        output,
        "Small angles carry the signal: do not drop or round them.",
        "Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.",
    ]
