"""Compiled programs with their manifest, and writing them."""

import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from qasmshadow.compiler.lowering import render
from qasmshadow.compiler.program_files import write_set
from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.formats.text import Text, size_bound, stream
from qasmshadow.ir.angles import checked_point
from qasmshadow.ir.binding import Binder, unchecked_replace
from qasmshadow.ir.counting import Counts, count
from qasmshadow.ir.nodes import Program
from qasmshadow.machines.machine import Machine
from qasmshadow.manifest.binding import ManifestBinder
from qasmshadow.manifest.manifest import Manifest, manifest_path
from qasmshadow.manifest.write import manifest_text, manifest_to_json
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath
from qasmshadow.support.progress import progress
from qasmshadow.support.units import byte_size
from qasmshadow.support.version import VERSION

MAX_FILE_BYTES = 4 * 10**9
# Bitcode and strings are built in memory, so the text behind them has a lower limit.
MAX_IN_MEMORY_BYTES = 250 * 10**6
# From this size on, a flat text is slow to load and may be more than a service takes.
LARGE_FLAT_BYTES = 10**7
# Qiskit's transpiler deletes controlled rotations up to about 1.4e-4 at levels 2 (its default) and 3.
FRAGILE_ANGLE = 1.5e-4


@dataclass(frozen=True, eq=False, repr=False)
class Artifact:
    """A set of programs and their one manifest. Most methods make a single program."""

    manifest: Manifest
    # Lowered for the manifest's target, in the order of `manifest.programs`.
    programs: tuple[Program, ...]
    layout_notes: tuple[str, ...] = ()
    # What it was compiled for, if for a machine.
    machine: Machine | None = None

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.manifest.summary}, {self.counts.qubits:,} qubits>"

    @property
    def program(self) -> Program:
        """The first program."""
        return self.programs[0]

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names that are open, in the order of the spec's `parameters`."""
        return self.manifest.parameters

    def bind(self, values: Any) -> Self:
        """The same programs with these values in place of the parameters. Nothing is planned or routed again.

        Args:
            values: a mapping by name, or a sequence in the order of `parameters`. A list under the name of
                a vector gives all its elements. Keys may also be Qiskit's or Braket's parameters.

        >>> import qasmshadow
        >>> spec = {"state": {"qasm": "input float theta; qubit q; ry(2 * theta) q;"}, "observables": ["Z0"]}
        >>> artifact = qasmshadow.compile(spec | {"parameters": ["theta"], "epsilon": 0.1})
        >>> artifact.parameters, "ry(0.5)" in artifact.bind({"theta": 0.25}).text()
        (('theta',), True)
        """
        point = checked_point(values, self.parameters, "bind")
        if not point:
            return self
        programs, manifest = self._binders
        return unchecked_replace(self, manifest=manifest.at(point), programs=tuple(programs.at(point)))

    @cached_property
    def _binders(self) -> tuple[Binder, ManifestBinder]:
        return Binder(self.programs), ManifestBinder(self.manifest)

    @cached_property
    def each_counts(self) -> tuple[Counts, ...]:
        """The qubits and gates in one shot of each program."""
        return tuple(map(count, self.programs))

    @cached_property
    def counts(self) -> Counts:
        """Of the program with the most gates, with the most qubits and the smallest angle of any."""
        every = self.each_counts
        return replace(
            max(every, key=lambda counts: counts.gates),
            qubits=max(counts.qubits for counts in every),
            smallest_angle=min(filter(None, (counts.smallest_angle for counts in every)), default=None),
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """What the user should know before running this program."""
        notes = (*self.manifest.design.problem.notes, *self.manifest.design.notes, *self.layout_notes)
        target = self.manifest.target
        if self.parameters and target.is_qir:
            notes += (
                "The entry point takes the open parameters as arguments, which QIR's profiles do not provide "
                "for. For a consumer that refuses them, as qirrunner does, bind the artifact first.",
            )
        if target.loops == "none" and self._looped_advice and self.size > LARGE_FLAT_BYTES:
            notes += (
                f"As {target.name} the program takes about {byte_size(self.size)}. {self._looped_advice}",
            )
        angle = self.counts.smallest_angle
        # With adders no small angle carries the signal.
        is_safe = self.manifest.target.physical or self.manifest.style.coupling == "adder"
        if angle is None or angle > FRAGILE_ANGLE or is_safe:
            return notes
        return (
            *notes,
            f"The smallest angle is {angle:.2g} rad. Qiskit's default transpilation deletes rotations this "
            "small, and the estimates would be wrong without a sign of it. Transpile with "
            "optimization_level=0 or 1, and turn off approximation in any other compiler.",
        )

    @property
    def sizes(self) -> tuple[int, ...]:
        """Each text's size in bytes, slightly over where repeats are written out."""
        return tuple(map(size_bound, self._texts))

    @property
    def size(self) -> int:
        """The size of the largest text."""
        return max(self.sizes)

    def with_shots(self, shots: Sequence[int]) -> "Artifact":
        """The same programs, to be run with these shots of each."""
        parts = zip(self.manifest.programs, shots, strict=True)
        programs = tuple(replace(part, shots=count) for part, count in parts)
        return replace(self, manifest=replace(self.manifest, programs=programs))

    def text(self, number: int = 0, *, allow_large: bool = False) -> str:
        """The text of the first program, or of the one with this number."""
        self._require_size("the program", MAX_IN_MEMORY_BYTES, allow_large)
        return b"".join(stream(self._texts[number])).decode()

    def write(self, path: StrPath, *, allow_large: bool = False) -> tuple[str, ...]:
        """Write the first program to `path` (as bitcode if it ends in .bc), and all else beside it.

        The later programs of a larger set that stood under this name are removed with its manifest.
        Returns a note if the name stood for another program, or for other observables.
        """
        return write_set(Path(path), self.manifest, self.files(Path(path), allow_large=allow_large))

    def files(self, path: Path, *, allow_large: bool = False) -> dict[Path, Iterator[bytes]]:
        """What `write` writes: the content of each program's file, and of the manifest's."""
        bitcode = path.suffix.lower() == ".bc"
        if path.suffix.lower() in ((".qasm",) if self.manifest.target.is_qir else (".ll", ".bc")):
            target = self.manifest.target
            raise InputError(
                f"{path}: the ending {path.suffix} does not suit {target.title}. "
                f"End the name in {target.suffix}, or choose another target."
            )
        self._require_size(str(path), MAX_IN_MEMORY_BYTES if bitcode else MAX_FILE_BYTES, allow_large)
        if path.parent.is_dir() and (size := sum(self.sizes)) > (free := shutil.disk_usage(path.parent).free):
            raise InputError(
                f"{path}: the program takes about {byte_size(size)}, and the disk has {byte_size(free)} "
                "free. Choose another disk, or a target with loops."
            )
        content = self._bitcode if bitcode else self._chunks
        return {
            **{name: content(number) for number, name in enumerate(self.manifest.paths(path))},
            manifest_path(path): iter([manifest_text(manifest_to_json(self.manifest)).encode()]),
        }

    @cached_property
    def _texts(self) -> tuple[Text, ...]:
        return tuple(self._render(number, qir_version=1) for number in range(len(self.programs)))

    def _render(self, number: int, qir_version: int) -> Text:
        part = self.manifest.programs[number]
        header = _header(self.manifest, number)
        return render(self.programs[number], part.target, header, part.label, qir_version, self.parameters)

    def _chunks(self, number: int) -> Iterator[bytes]:
        with progress("Writing", size_bound(self._texts[number])) as advance:
            for chunk in stream(self._texts[number]):
                yield chunk
                advance(len(chunk))

    def _bitcode(self, number: int) -> Iterator[bytes]:
        import pyqir

        # pyqir writes opaque pointers whatever it has read, and that makes the module QIR 2.
        text = b"".join(stream(self._render(number, qir_version=2))).decode()
        yield pyqir.Module.from_ir(pyqir.Context(), text, "qasmshadow").bitcode

    def _require_size(self, place: str, limit: int, allow_large: bool) -> None:
        if self.size <= limit or allow_large:
            return
        advice = f"{self._looped_advice} To write it all the same, compile with --allow-large.".lstrip()
        raise InputError(
            f"{place}: as {self.manifest.target.name} it would take about {byte_size(self.size)}, above the "
            f"limit of {byte_size(limit)}. {advice}"
        )

    @property
    def _looped_advice(self) -> str:
        """Empty where loops are not to be had, or where a shot has one copy and so nothing to repeat."""
        target = self.manifest.target
        looped = "qir-looped" if target.is_qir else "qasm3-indexed"
        repeats = any(part.measurement.copies > 1 for part in self.manifest.programs)
        if target.name == looped or target.physical or target.device or not repeats:
            return ""
        return f"The target {looped} keeps its loops and stays small."


def _inputs(manifest: Manifest) -> list[str]:
    if manifest.inputs:
        return ["Bound at " + ", ".join(f"{name} = {value!r}" for name, value in manifest.inputs.items())]
    return ["Run all programs at the same inputs, and keep each point's results apart."] * bool(
        manifest.parameters
    )


def _header(manifest: Manifest, number: int) -> list[str]:
    part, programs = manifest.programs[number], len(manifest.programs)
    outcome = "its number of ones" if part.fields[0].tally else "its value, least significant bit first"
    scratch = f" Bits from {part.data_bits} on are scratch." if part.bits > part.data_bits else ""
    output = (
        "Output: for each effect in turn, the number of its bits that read 1."
        if part.records == "counts"
        else f"Output: {part.data_bits} bits, a group an effect. A group's outcome is {outcome}.{scratch}"
    )
    place = f"This is program {number} ({part.role}) of a set of {programs}, numbered from 0."
    has_pointers = not isinstance(part.measurement, DirectMeasurement)
    return [
        f"{part.title} (version {VERSION})",
        f"Shadow tomography: {len(part.fields)} effects on {part.measurement.copies} copies of a state, "
        f"algorithm {manifest.design.algorithm}, layout {part.layout}.",
        *[place] * (programs > 1),
        output,
        *_inputs(manifest),
        *["Small angles carry the signal: do not drop or round them."] * has_pointers,
        "Decode with `qasmshadow decode` and the manifest, "
        f"{'the first program' if number else 'this file'}'s name followed by .json.",
    ]
