"""One target's folder of a bundle, and the data sheet's account of its programs."""

from dataclasses import dataclass

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.formats.qasm.printer import Dialect
from qasmshadow.handoff.acceptance import Acceptance
from qasmshadow.handoff.markdown import literal, span, table
from qasmshadow.ir.counting import RESET, dynamic_features
from qasmshadow.ir.depth import depth
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Repeat
from qasmshadow.ir.walk import blocks_of, leaves
from qasmshadow.verify.report import ValidationReport

_LOOPS = {
    "repeat": "loops that only repeat",
    "broadcast": "loops that only repeat, and gates on slices of registers",
    "indexed": "loops whose counters index qubits and bits",
}


@dataclass(frozen=True, eq=False)
class Delivery:
    """What was written for one target."""

    artifact: Artifact
    acceptance: Acceptance | None
    validation: ValidationReport

    def path(self, stem: str) -> str:
        """A file's name within the bundle."""
        target = self.artifact.manifest.target
        return f"{target.name}/{stem}{target.suffix}"

    def sections(self) -> list[str]:
        """The data sheet's paragraphs on these programs."""
        artifact = self.artifact
        manifest, several = artifact.manifest, len(artifact.programs) > 1
        largest = max(range(len(artifact.programs)), key=lambda number: artifact.each_counts[number].gates)
        title = f"one shot of the largest, program {largest}" if several else "one shot"
        return [
            f"## The programs in `{manifest.target.name}`"
            if several
            else f"## The program `{self.path('program')}`",
            *([self._listing()] if several else []),
            table([title, ""], self._facts(largest).items()),
            *self._qubits(largest),
            f"`{manifest.target.name}/validation.json` gives the reason for each result of the validation.",
        ]

    def _listing(self) -> str:
        manifest = self.artifact.manifest
        paths = manifest.paths(self.path("program"))
        rows = zip(paths, manifest.programs, self.artifact.each_counts, strict=True)
        return table(
            ["program", "file", "role", "shots", "qubits", "bits", "gates", "two-qubit gates"],
            (
                [number, f"`{path.as_posix()}`", part.role]
                + [
                    f"{n:,}"
                    for n in (part.shots, counts.qubits, part.bits, counts.gates, counts.two_qubit_gates)
                ]
                for number, (path, part, counts) in enumerate(rows)
            ),
        )

    def _facts(self, number: int) -> dict[str, str]:
        part, counts = self.artifact.manifest.programs[number], self.artifact.each_counts[number]
        names = part.target.language.names if isinstance(part.target.language, Dialect) else {}
        gates = (f"{n:,} `{names.get(gate, gate)}`" for gate, n in sorted(counts.by_gate.items()))
        return {
            "layout": part.layout,
            "features needed": "; ".join(self._features()) or "gates and final measurements only",
            "gates": ", ".join(gates) or "none",
            "all gates": f"{counts.gates:,}",
            "two-qubit gates": f"{counts.two_qubit_gates:,}",
            "measurements": f"{counts.measurements:,}",
            "resets": f"{counts.resets:,}",
            "depth, at most"
            + ", with any pair of qubits coupled"
            * (not part.target.physical): f"{depth(self.artifact.programs[number]):,}",
            "smallest angle": f"{counts.smallest_angle:.3g} rad" if counts.smallest_angle else "none",
            "qubits": f"{counts.qubits:,}",
            "bits": f"{part.bits:,}",
            "validation": "; ".join(f"{check.name}: {check.status}" for check in self.validation.checks),
        }

    def _features(self) -> list[str]:
        """Of all programs together."""
        manifest, programs = self.artifact.manifest, self.artifact.programs
        target = manifest.target
        features = sorted(frozenset().union(*map(dynamic_features, programs)))
        if target.loops != "none" and any(isinstance(step, Repeat) for one in programs for step in one.body):
            features.append(_LOOPS[target.loops])
        if target.verbatim:
            features.append("a verbatim box" + ", with IQM's experimental feed-forward" * (RESET in features))
        if target.definitions and any(blocks_of(program.body) for program in programs):
            features.append("own functions" if target.is_qir else "gate definitions")
        if any(part.records == "counts" for part in manifest.programs):
            features.append("integer sums of measured bits: the output is the number of ones in each group")
        return features

    def _qubits(self, number: int) -> list[str]:
        part, program = self.artifact.manifest.programs[number], self.artifact.programs[number]
        if not part.target.physical:
            roles = ([span(r.start, r.size), f"`{r.name}`", literal(r.note)] for r in program.registers)
            return [table(["qubits", "register", "role"], roles)]
        used = sorted({offset_of(qubit) for leaf, _ in leaves(program.body) for qubit in leaf.qubits})
        sentences = [
            f"It uses the physical qubits {', '.join(map(str, used))}, whose roles move with the routing."
        ]
        if part.measured_qubits:
            sentences.append(
                f"Its bits, from 0 up, are read from the qubits {', '.join(map(str, part.measured_qubits))}. "
                "Where results are listed by qubit, send them back whole, with the list of qubits."
            )
        return [" ".join(sentences)]
