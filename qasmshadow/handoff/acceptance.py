"""The acceptance program: a miniature of the real one, beside a probe of its small angles.

A miniature alone has large angles, and would pass on a compiler that drops small ones.
"""

import hashlib
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.lowering import lower, render
from qasmshadow.design.design import Design
from qasmshadow.design.style import Style
from qasmshadow.formats.output import Output, output_of
from qasmshadow.formats.text import stream
from qasmshadow.handoff.judge import FORMAT, FORMAT_VERSION
from qasmshadow.handoff.probe import FLAG, QUBITS, TURNED, Probe
from qasmshadow.ir.counting import Counts, count
from qasmshadow.ir.nodes import Program
from qasmshadow.machines.machine import Machine
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.problem.build import build_problem
from qasmshadow.spec.load import load_spec
from qasmshadow.support.arrays import Floats

# In total variation distance. It leaves room for sampling and for a little gate noise.
TOLERANCE = 0.15
# The chance, at most, that a faultless run fails, and that one without the couplings passes.
RISK = 1e-4
# Expected faults in a shot. About a third of them show in the distance.
BEARABLE_FAULTS = 0.25

_ONE_QUBIT = "qubit[1] q; ry(0.9) q[0]; rz(2.7) q[0];"
_TWO_QUBITS = "qubit[2] q; ry(0.6) q[0]; rz(2.7) q[0]; ry(2.3) q[1]; cx q[0], q[1];"
_PROBE_HINTS = ["it always reads 1, so check the order of the bits", *["it adds up small rotations"] * 2]
_MINIATURE_HINT = "it belongs to the small circuit, so check resets, mid-circuit measurements and gate noise"


@dataclass(frozen=True, eq=False)
class Acceptance:
    """An acceptance program, and what its run must show."""

    text: str
    counts: Counts
    # Expected in one shot, at the machine's typical rates. 0 if it states none.
    faults: float
    probe: Probe
    # Before lowering. None on a machine that has room only for the probe.
    miniature: Program | None
    # What judge.py reads.
    expected: dict[str, Any]


def acceptance_for(artifact: Artifact) -> Acceptance | None:
    """One test for all programs of a set. None if the machine is too small for any.

    The miniature shrinks until the machine has room for it, and errors few enough to pass.
    """
    manifest, machine, probe = artifact.manifest, artifact.machine, probe_for(artifact.manifest)
    chosen = None
    for miniature, law in _miniatures(manifest):
        program = probe.beside(miniature or Program((), 0, (), ()))
        if chosen and (chosen.faults <= BEARABLE_FAULTS or miniature is None):
            break
        if machine is None or program.qubits <= machine.usable_qubits:
            lowered = lower(program, manifest.target, machine)
            output = output_of(program, lowered, manifest.target, _program_id(manifest))
            counts, expected = count(lowered), _expectation(output, probe, np.multiply.outer(probe.law, law))
            text = _text(lowered, output, manifest)
            chosen = Acceptance(text, counts, _faults(counts, machine), probe, miniature, expected)
    return chosen


def probe_for(manifest: Manifest) -> Probe:
    """Of the weakest coupling in any of the programs."""
    return min((Probe.of(part.measurement) for part in manifest.programs), key=lambda probe: probe.angle)


def _faults(counts: Counts, machine: Machine | None) -> float:
    if machine is None or machine.errors is None:
        return 0.0
    return (machine.gate_errors(counts) or 0.0) + counts.measurements * machine.errors.readout


def _miniatures(manifest: Manifest) -> Iterator[tuple[Program | None, Floats]]:
    """The same algorithm and layout on a few copies of a tilted state, ever smaller, with the exact law."""

    def small(gates: str, observables: list[str], copies: int) -> Design:
        state = {"qasm": f'OPENQASM 3.0; include "stdgates.inc"; {gates}'}
        problem = build_problem(load_spec({"state": state, "observables": observables, "epsilon": 1}))
        return manifest.design.method.miniature(problem, copies)

    for observables, copies in ((["Z0", "X0"], 2), (["X0"], 2), (["X0"], 1)):
        design = small(_ONE_QUBIT, observables, copies)
        if len(design.settings) > 1:
            # This method keeps what does not commute apart, so one program shows more of what does.
            design = small(_TWO_QUBITS, ["X0 X1", "Z0 Z1"], copies)
        yield (
            design.build(Style(manifest.style.layout))[0],
            design.settings[0].measurement.exact_distribution(),
        )
    yield None, np.ones(())


def _program_id(manifest: Manifest) -> str:
    return hashlib.sha256(f"acceptance of {manifest.programs[0].program_id}".encode()).hexdigest()[:16]


def _text(lowered: Program, output: Output, manifest: Manifest) -> str:
    header = [
        f"{output.title}: an acceptance test, to be run before the real program.",
        "Its small rotations add up to a visible turn: do not drop or round them.",
    ]
    return b"".join(stream(render(lowered, manifest.target, header, output.label))).decode()


def _expectation(output: Output, probe: Probe, law: Floats) -> dict[str, Any]:
    hints = _PROBE_HINTS + [_MINIATURE_HINT] * (len(output.fields) - QUBITS)
    high, low = probe.chances
    allowed = math.floor((high - low) / 4 * 1000) / 1000
    caveat = (
        f"The real program has couplings of {probe.real_angle:.3g} rad, and only {probe.angle:.3g} rad were "
        "tried, so check those by other means."
        if probe.falls_short
        else ""
    )
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        **{key: value for key, value in vars(output).items() if key != "fields"},
        "groups": [
            {"first_bit": field.start, "bits": field.size, "tally": field.tally, "hint": hint}
            for field, hint in zip(output.fields, hints, strict=True)
        ],
        "tolerance": TOLERANCE,
        "probe": {
            "flag": FLAG,
            "turned": TURNED,
            "angle": probe.angle,
            "tolerance": allowed,
            "caveat": caveat,
        },
        "least_shots": _least_shots(law.sum(axis=TURNED), allowed),
        "distribution": {
            ",".join(map(str, outcome)): round(float(probability), 12)
            for outcome, probability in np.ndenumerate(law)
            if outcome[FLAG]
        },
    }


def _least_shots(rest: Floats, allowed: float) -> int:
    """Enough shots N for both risks.

    A faultless run has two ways to fail, with half the risk each. The distance of the rest has a mean of at
    most Σ√(p(1−p)/N)/2, and McDiarmid's inequality bounds its excess. A turned qubit strays to one side by
    more than `allowed` with probability at most exp(−2N·allowed²), by Hoeffding's, and there are four such.

    Without the couplings both turned qubits have one law. Their exact ones are 4·allowed apart, so one is off
    by 2·allowed, and must stray by `allowed` to one side for the run to pass.
    """
    spread = float(np.sqrt((rest * (1 - rest)).clip(0)).sum()) / 2
    for_rest = ((spread + math.sqrt(math.log(2 / RISK) / 2)) / TOLERANCE) ** 2
    for_probe = math.log(8 / RISK) / (2 * allowed**2)
    return 100 * math.ceil(max(for_rest, for_probe) / 100)
