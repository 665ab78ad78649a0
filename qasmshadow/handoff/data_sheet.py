"""The bundle's README, for a hardware team that has never heard of this project."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from qasmshadow.compiler.artifact import FRAGILE_ANGLE, Artifact
from qasmshadow.formats.symbols import input_names
from qasmshadow.handoff.acceptance import BEARABLE_FAULTS, RISK, probe_for
from qasmshadow.handoff.delivery import Delivery
from qasmshadow.handoff.drawing import drawing
from qasmshadow.handoff.markdown import fenced, literal, table
from qasmshadow.handoff.recipe import decoding_sections
from qasmshadow.ir.angles import Point
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.methods.pointers.measurement import WeakMeasurement
from qasmshadow.support.rounding import shown_error
from qasmshadow.support.units import counted
from qasmshadow.support.version import VERSION

_NAMES_SHOWN = 8


def data_sheet(
    description: str | None,
    deliveries: Sequence[Delivery],
    decoding: dict[str, Any] | None,
    sweep: Sequence[Point] = (),
) -> str:
    """As Markdown. All deliveries hold the same design."""
    first = deliveries[0]
    manifest = first.artifact.manifest
    paragraphs = [
        "# Data sheet",
        *([f"The sender's description: {literal(description)}"] if description else []),
        *_purpose(first.artifact),
        *_steps(deliveries, decoding is not None),
        *(paragraph for delivery in deliveries for paragraph in delivery.sections()),
        *_inputs(manifest, sweep),
        *_angles(manifest),
        *_acceptance(first),
        *decoding_sections(decoding),
        *_assumptions(manifest),
        *_in_small(first),
    ]
    return "\n\n".join(paragraphs) + "\n"


def _has_pointers(manifest: Manifest) -> bool:
    return any(isinstance(part.measurement, WeakMeasurement) for part in manifest.programs)


def _purpose(artifact: Artifact) -> list[str]:
    manifest = artifact.manifest
    problem, design, parts = manifest.problem, manifest.design, manifest.programs
    values = counted(len(problem.observables), "value")
    copies = counted(max(part.measurement.copies for part in parts), "copy", "copies")
    holds = (
        f"a quantum program that estimates {values} of a state. A shot prepares {copies} of it."
        if len(parts) == 1
        else f"{len(parts):,} quantum programs that together estimate {values} of a state. A shot of each "
        f"prepares {'at most ' * (len({part.measurement.copies for part in parts}) > 1)}{copies}."
    )
    method = (
        "Every copy is coupled weakly to small pointer registers, and only the pointers are measured "
        "(P. Sinha, *Dimension Independent and Computationally Efficient Shadow Tomography*, 2024)."
        if _has_pointers(manifest)
        else "Each copy is measured once, in one basis."
    )
    error = shown_error(
        problem.worst_error(design.estimator.errors([part.shots for part in parts])), problem.epsilon
    )
    # A quote's notes say what the machine's errors will do.
    notes = artifact.notes if artifact.machine else (*problem.notes, *design.notes)
    run = counted(manifest.shots, "shot") + ", shared as listed below" * (len(parts) > 1)
    if not error:
        promise = f"With {run}, nothing is promised beforehand, so agree the number of shots with the sender."
    elif design.mitigations:
        promise = (
            f"With {run}, the intervals should be about ±{error:g} on a faultless machine. They widen with "
            "the noise that the mitigation finds, and are no proof."
        )
    else:
        promise = (
            f"With faultless gates and {run}, every value is within {error:g} of the truth with probability "
            f"{1 - problem.delta:.12g}, and more shots do better."
        )
    return [
        f"This folder holds {holds} {method} {promise} The section on the intervals says what that rests on. "
        f"It was written by qasmshadow {VERSION} with the algorithm `{design.algorithm}`, and checked by "
        "software alone, never on hardware.",
        *_machine(artifact),
        *(f"> {literal(note)}" for note in notes),
    ]


def _inputs(manifest: Manifest, sweep: Sequence[Point]) -> list[str]:
    if not manifest.parameters:
        return []
    names = [literal(name) for name in input_names(manifest.parameters).values()]
    rows = ([number, *map(repr, point.values())] for number, point in enumerate(sweep))
    return [
        "## Inputs",
        f"The programs leave these open: {', '.join(names)}. In OpenQASM each is an `input float`, and in "
        "QIR they are the entry point's arguments, in this order. The shots above are for one point. Run "
        "every program at each point, and send back each point's results apart, with its values.",
        table(["point", *names], rows) if sweep else "Agree the points with the sender.",
    ]


def _machine(artifact: Artifact) -> list[str]:
    if artifact.machine is None:
        return []
    target, name = artifact.manifest.target, literal(artifact.machine.name)
    if not target.physical:
        return [f"It was sized for the machine {name}, whose own compiler still has to place it."]
    return [
        f"It was placed and routed for the machine {name}, in that machine's own gates. Run it as it is, "
        "with no further compilation. The acceptance program was placed by itself, and may use other qubits."
    ]


def _steps(deliveries: Sequence[Delivery], by_hand: bool) -> list[str]:
    first = deliveries[0]
    parts = first.artifact.manifest.programs
    several, mitigated = len(parts) > 1, bool(first.artifact.manifest.design.mitigations)
    steps = ["Check the files: `sha256sum -c SHA256SUMS`."]
    if len(deliveries) > 1:
        steps.append("Choose one of the folders below. They all give the same distribution.")
    if first.acceptance:
        steps.append("Run the acceptance program through the same compiler and settings, and judge it.")
    steps.append(
        f"Run {'every program for its shots' if several else 'the program'}, and keep every shot's bits."
    )
    if mitigated:
        steps.append(
            "Some programs calibrate or amplify the noise of the others. Run all in their order, on the same "
            "qubits and close in time. Let no compiler merge or drop gates, not even rotations by 0."
        )
    steps.append(
        f"Send back {'for each program, named by its number, ' * several}the result as your software saves "
        "it, the QIR output log, or a JSON object of bit string to count with the end at which bit 0 stands."
        + " Or decode it yourself, as below."
        * by_hand
    )
    names = [f"counts{number}.json" for number in range(len(parts))] if several else ["counts.json"]
    listed = " ".join(names if len(names) <= 3 else [*names[:2], "…", names[-1]])
    return [
        "## What to do",
        "\n".join(f"{number}. {step}" for number, step in enumerate(steps, 1)),
        f"With qasmshadow installed, `qasmshadow decode {first.path('program')} {listed} --first-bit right` "
        f"gives the estimates with their intervals. It reads the manifest, `{first.path('program')}.json`. "
        "`spec.json` is the input from which everything here was made.",
    ]


def _angles(manifest: Manifest) -> list[str]:
    angle = probe_for(manifest).real_angle
    if angle is None:
        return []
    at_risk = "so it would spoil this program" if angle <= FRAGILE_ANGLE else "and others may go further"
    return [
        "## Small angles must survive your compiler",
        f"Couplings down to {angle:.3g} rad carry the signal. Each copy turns each pointer a little, "
        "and what is read is their sum. A compiler that drops or rounds them gives estimates "
        "that look plausible and are wrong. Qiskit's default transpilation deletes controlled rotations "
        f"below about {FRAGILE_ANGLE:g} rad, {at_risk}. Use `optimization_level=0` or `1` there, and turn "
        "off approximate synthesis, angle thresholds and fixed-point angles anywhere else.",
    ]


def _acceptance(first: Delivery) -> list[str]:
    acceptance, path = first.acceptance, first.path("acceptance")
    if acceptance is None:
        return [
            "## The acceptance test",
            "There is none, because it needs a machine of at least three qubits.",
        ]
    expected, probe = acceptance.expected, acceptance.probe
    noisy = (
        f"The machine's stated errors give about {acceptance.faults:.2g} faults a shot in this test, so "
        "it may well fail as `noisy`. Run it on a simulator too, through the same software."
    )
    return [
        "## The acceptance test",
        f"Each folder has a small program, such as `{path}` with {acceptance.counts.qubits} qubits and "
        f"{acceptance.counts.two_qubit_gates:,} two-qubit gates, in the real one's gate set. Its first three "
        f"bits are a probe, in which two qubits each meet {probe.rounds:,} controlled rotations of "
        f"{probe.angle:.3g} rad, one with the control at 1 and one with it at 0."
        + " The rest come from the circuit drawn at the end of this sheet." * bool(acceptance.miniature)
        + f" {expected['probe']['caveat']}".rstrip(),
        f"Run at least {expected['least_shots']:,} shots, save a JSON object of bit string to count, and "
        "judge it. This needs only Python. `--first-bit` is the end at which bit 0 stands.",
        fenced([f"python3 judge.py {path} counts.json --first-bit right"], "sh"),
        f"It compares the counts with the exact distribution in `{path}.expected.json`, and prints `passed` "
        "(exit status 0), or `failed` (1) with the likely cause, such as `signal erased` or `noisy`. A "
        f"faultless run fails at most once in {1 / RISK:,.0f}, and one whose compiler dropped the probe's "
        "rotations passes at most as often. A program that outputs integers takes keys such as `1,1,0,2,1`. "
        "`qasmshadow accept` does the same, and also reads vendors' results. Passing speaks for the compiler "
        "and the bit order. It does not show that the gates are good enough for the real program.",
        *[noisy] * (acceptance.faults > BEARABLE_FAULTS),
    ]


def _assumptions(manifest: Manifest) -> list[str]:
    by_basis = defaultdict(list)
    for observable, basis in zip(
        manifest.problem.observables, manifest.design.estimator.rests_on, strict=True
    ):
        by_basis[basis].append(literal(observable.name))

    def some(names: list[str]) -> str:
        more = f" and {len(names) - _NAMES_SHOWN:,} more" * (len(names) > _NAMES_SHOWN)
        return "all" if len(by_basis) == 1 else ", ".join(names[:_NAMES_SHOWN]) + more

    return [
        "## What the intervals rest on",
        table(
            ["observables", "interval"], ([some(names), literal(basis)] for basis, names in by_basis.items())
        ),
    ]


def _in_small(first: Delivery) -> list[str]:
    if not (first.acceptance and first.acceptance.miniature):
        return []
    return [
        "## The circuit in small",
        f"The same algorithm and layout as `{first.path('program')}`, for a few questions about a small "
        "state. The gates after `prepare` turn a copy so that single qubits answer the questions.",
        fenced(drawing(first.acceptance.miniature)),
    ]
