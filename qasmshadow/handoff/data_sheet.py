"""The bundle's README, for a hardware team that has never heard of this project."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from qasmshadow.compiler.artifact import FRAGILE_ANGLE, Artifact
from qasmshadow.formats.qasm.printer import Dialect
from qasmshadow.handoff.acceptance import Acceptance, miniature
from qasmshadow.handoff.drawing import drawing
from qasmshadow.handoff.markdown import fenced, literal, span, table
from qasmshadow.handoff.recipe import decoding_sections
from qasmshadow.ir.counting import dynamic_features
from qasmshadow.ir.depth import depth
from qasmshadow.ir.nodes import Repeat
from qasmshadow.ir.walk import blocks_of
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.support.units import counted
from qasmshadow.support.version import VERSION
from qasmshadow.verify.report import ValidationReport

_LOOPS = {
    "repeat": "loops that only repeat",
    "broadcast": "loops that only repeat, and gates on slices of registers",
    "indexed": "loops whose counters index qubits and bits",
}


@dataclass(frozen=True, eq=False)
class Delivery:
    """One target's folder."""

    artifact: Artifact
    acceptance: Acceptance
    validation: ValidationReport

    def path(self, stem: str) -> str:
        target = self.artifact.manifest.target
        return f"{target.name}/{stem}{target.suffix}"


def data_sheet(description: str | None, deliveries: Sequence[Delivery], decoding: dict[str, Any]) -> str:
    manifest = deliveries[0].artifact.manifest
    paragraphs = [
        "# Data sheet",
        *([f"The sender's description: {literal(description)}"] if description else []),
        *_purpose(manifest),
        *_steps(deliveries[0]),
        *(paragraph for delivery in deliveries for paragraph in _program(delivery)),
        *_angles(deliveries),
        *_acceptance(deliveries[0]),
        *decoding_sections(decoding),
        "## The circuit in small",
        f"The same algorithm and layout as `{deliveries[0].path('program')}`, for two effects on a few "
        "copies of one qubit. `mark` turns a copy so that one of its qubits answers the effect's question, "
        "and `unmark` undoes that.",
        fenced(drawing(miniature(manifest)[0])),
    ]
    return "\n\n".join(paragraphs) + "\n"


def _purpose(manifest: Manifest) -> list[str]:
    problem, sizes = manifest.problem, manifest.sizes
    method = (
        "Each copy is measured once, for one effect."
        if sizes.algorithm == "naive"
        else "Every copy is coupled weakly to a small pointer register for each effect, and only the "
        "pointers are measured (P. Sinha, *Dimension Independent and Computationally Efficient Shadow "
        "Tomography*, 2024)."
    )
    promise = (
        f"One shot puts every value within {sizes.certified_epsilon:g} of the truth with probability "
        f"{1 - problem.delta:.12g}, and more shots do better."
        if sizes.certified_epsilon
        else "One shot proves nothing at this size, so run many and agree their number with the sender."
    )
    return [
        f"This folder holds a quantum program that estimates {counted(len(problem.observables), 'value')} of "
        f"a state from {counted(sizes.copies, 'copy', 'copies')}, which it prepares itself. {method} "
        f"{promise} That is proved for faultless gates only. It was written by qasmshadow {VERSION} with the "
        f"algorithm `{sizes.algorithm}`, and checked on simulators, never on hardware.",
        *(f"> {literal(note)}" for note in (*problem.notes, *sizes.notes)),
    ]


def _steps(first: Delivery) -> list[str]:
    return [
        "## What to do",
        "\n".join(
            [
                "1. Check the files: `sha256sum -c SHA256SUMS`.",
                "2. Choose one of the programs below. They all give the same distribution.",
                "3. Run the acceptance program beside it, through the same compiler and settings, and judge "
                "it.",
                "4. Run the program, and keep every shot's bits.",
                "5. Send back a JSON object of bit string to count, saying at which end bit 0 stands, or the "
                "QIR output log. Or decode it yourself, as below.",
            ]
        ),
        f"With qasmshadow installed, `qasmshadow decode {first.path('program')} counts.json --first-bit "
        "right` gives the estimates with their intervals. It reads the manifest, the program's name followed "
        "by `.json`. `spec.json` is the input from which everything here was made.",
    ]


def _program(delivery: Delivery) -> list[str]:
    artifact = delivery.artifact
    manifest, program, counts = artifact.manifest, artifact.program, artifact.counts
    target = manifest.target
    names = target.language.names if isinstance(target.language, Dialect) else {}
    features = sorted(dynamic_features(program))
    if target.loops != "none" and any(isinstance(operation, Repeat) for operation in program.body):
        features.append(_LOOPS[target.loops])
    if target.definitions and blocks_of(program.body):
        features.append("own functions" if target.is_qir else "gate definitions")
    if manifest.records == "counts":
        features.append(
            "integer sums of measured bits: the output is each effect's `v`, in place of its bits"
        )
    facts = {
        "layout": manifest.layout,
        "features needed": "; ".join(features) or "gates and final measurements only",
        "gates": ", ".join(f"{n:,} `{names.get(gate, gate)}`" for gate, n in sorted(counts.by_gate.items())),
        "all gates": f"{counts.gates:,}",
        "two-qubit gates": f"{counts.two_qubit_gates:,}",
        "measurements": f"{counts.measurements:,}",
        "resets": f"{counts.resets:,}",
        "depth, at most, with any pair of qubits coupled": f"{depth(program):,}",
        "smallest angle": f"{counts.smallest_angle:.3g} rad" if counts.smallest_angle else "none",
        "qubits": f"{counts.qubits:,}",
        "bits": f"{manifest.bits:,}",
        "validation": "; ".join(f"{check.name}: {check.status}" for check in delivery.validation.checks),
    }
    return [
        f"## The program `{delivery.path('program')}`",
        table(["one shot", ""], facts.items()),
        table(
            ["qubits", "register", "role"],
            ([span(r.start, r.size), f"`{r.name}`", literal(r.note)] for r in program.registers),
        ),
        f"`{target.name}/validation.json` gives the reason for each result of the validation.",
    ]


def _angles(deliveries: Sequence[Delivery]) -> list[str]:
    angles = [angle for delivery in deliveries if (angle := delivery.artifact.counts.smallest_angle)]
    if not angles:
        return []
    at_risk = (
        "so it would spoil this program" if min(angles) <= FRAGILE_ANGLE else "and others may go further"
    )
    return [
        "## Small angles must survive your compiler",
        f"The smallest angle is {min(angles):.3g} rad. Each copy adds one small rotation to each pointer, "
        "and the result is their sum over all copies. A compiler that drops or rounds them gives estimates "
        "that look plausible and are wrong. Qiskit's default transpilation deletes controlled rotations "
        f"below about {FRAGILE_ANGLE:g} rad, {at_risk}. Use `optimization_level=0` or `1` there, and turn "
        "off approximate synthesis, angle thresholds and fixed-point angles anywhere else.",
    ]


def _acceptance(first: Delivery) -> list[str]:
    acceptance, path = first.acceptance, first.path("acceptance")
    expected = acceptance.expected
    beyond = acceptance.coupling_angle is not None and acceptance.coupling_angle < acceptance.angle
    return [
        "## The acceptance test",
        f"Each program has a small one beside it, such as `{path}` with {acceptance.counts.qubits} qubits "
        f"and {acceptance.counts.two_qubit_gates:,} two-qubit gates. It uses the same features and gate set. "
        f"Three of its qubits add up {acceptance.rounds:,} controlled rotations of {acceptance.angle:.3g} "
        "rad, and the rest run the circuit drawn at the end of this sheet."
        + (" The real program's angles are smaller still, so check those by other means." if beyond else ""),
        f"Run at least {expected['least_shots']:,} shots, save a JSON object of bit string to count, and "
        "judge it. This needs only Python. `--first-bit` is the end at which bit 0 stands.",
        fenced([f"python3 judge.py {path} counts.json --first-bit right"], "sh"),
        f"It prints `passed` (exit status 0) if the total variation distance from the exact distribution in "
        f"`{path}.expected.json` is at most {expected['tolerance']}, and otherwise `failed` (1) with a "
        "likely cause. A program that outputs integers takes keys such as `1,1,0,2,1`. `qasmshadow accept` "
        "does the same, and also reads QIR logs and Braket results. Passing shows that the compiler and the "
        "bit order are right. It does not show that the gates are good enough for the real program.",
    ]
