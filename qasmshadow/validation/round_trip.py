"""Check 4: a simulator runs the text, and its outcomes are tested against the exact joint law."""

import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from qasmshadow.artifacts.artifact import Artifact
from qasmshadow.artifacts.lowering import render
from qasmshadow.artifacts.manifest import Manifest
from qasmshadow.artifacts.targets import TARGETS
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Gate, Leaf, Measure, Program, Register, Reset
from qasmshadow.printers.text import stream
from qasmshadow.simulators.backend import Backend
from qasmshadow.simulators.goodness import law_p_value
from qasmshadow.simulators.joint_law import joint_law, joint_law_fits
from qasmshadow.simulators.registry import BACKENDS
from qasmshadow.support.progress import progress
from qasmshadow.validation.listing import MEASURE, RESET, Entry, length, steps_between
from qasmshadow.validation.meaning import reader_for
from qasmshadow.validation.report import FAILED, NOT_CHECKED, PASSED, Check
from qasmshadow.validation.source import Source
from qasmshadow.validation.twin import twins

NAME = "round trip"
SEED = 1
SHOTS = (2000, 500)
# One right program in a million fails.
SIGNIFICANCE = 1e-6
# By the backends' own estimates, so that the choice is the same on every machine.
_SECONDS = 2.0
# Both OpenQASM 3 simulators parse only a few hundred statements a second.
_MAX_QASM3_BYTES = 20_000
_SIMULATORS = {"aer": "Aer", "qir": "qirrunner", "braket-local": "Braket's local simulator"}
# No simulator that we depend on reads a loop variable in an index.
_WRITTEN_OUT, _AS = "qasm3-indexed", TARGETS["qasm2"]


def check_round_trip(source: Source, reference: Artifact, *, twin_allowed: bool) -> Check:
    """A twin says something about a file only if that file means what its manifest says."""
    if shots := _affordable_shots(reference):
        return _run(source, reference.manifest, shots, "the file itself")
    if not twin_allowed:
        return Check(NAME, NOT_CHECKED, "the file is too large to simulate, and a twin would lack its fault.")
    for twin, kept in twins(reference.manifest):
        if shots := _affordable_shots(twin):
            sizes = twin.manifest.sizes
            effects = ", ".join(map(str, kept))
            what = (
                f"the file is too large to simulate, so a scaled-down twin (effects {effects}; "
                f"{sizes.copies} copies; {twin.manifest.qubits} qubits)"
            )
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "twin.bc" if source.is_bitcode else "twin")
                twin.write(path)
                return _run(Source.open(path), twin.manifest, shots, what)
    problem = reference.manifest.problem
    return Check(
        NAME,
        NOT_CHECKED,
        f"the file is too large to simulate, and so is the smallest twin: one copy has "
        f"{problem.qubits:,} qubits and {len(problem.preparation):,} gates.",
    )


def _backend(manifest: Manifest) -> Backend:
    name = _AS.name if manifest.target.name == _WRITTEN_OUT else manifest.target.name
    return next(backend for backend in BACKENDS.values() if name in backend.targets)


def _affordable_shots(artifact: Artifact) -> int:
    manifest, backend = artifact.manifest, _backend(artifact.manifest)
    if manifest.qubits > backend.max_qubits or not joint_law_fits(manifest.problem, manifest.sizes):
        return 0
    slow_parser = not manifest.target.is_qir and manifest.target.name not in (_AS.name, _WRITTEN_OUT)
    if slow_parser and artifact.size > _MAX_QASM3_BYTES:
        return 0
    return next((shots for shots in SHOTS if not backend.obstacle(artifact, shots, _SECONDS)), 0)


def _run(source: Source, manifest: Manifest, shots: int, what: str) -> Check:
    backend = _backend(manifest)
    simulator = _SIMULATORS[backend.name]
    content = source.path.read_bytes()
    if manifest.target.name == _WRITTEN_OUT:
        content, manifest = _written_out(source, manifest), replace(manifest, target=_AS)
        simulator += ", with its loops written out,"
    with progress("Simulating", None):
        try:
            outcomes = backend.execute(content, manifest, shots, SEED)
        except Exception as error:  # The simulators' errors have no common class.
            reason = " ".join(str(error).split())[:200] or type(error).__name__
            return Check(NAME, FAILED, f"{what} was given to {simulator} which refused it ({reason}).")
        p_value = law_p_value(outcomes, joint_law(manifest.problem, manifest.sizes))
    passed = p_value > SIGNIFICANCE
    return Check(
        NAME,
        PASSED if passed else FAILED,
        f"{what} ran on {simulator} for {shots:,} shots, which {'follow' if passed else 'do not follow'} the "
        f"exact law (p = {p_value:.2g}).",
    )


def _written_out(source: Source, manifest: Manifest) -> bytes:
    body = tuple(_leaves(reader_for(manifest).entries(source.lines())))
    program = Program((Register("q", 0, manifest.qubits),), manifest.bits, body)
    return b"".join(stream(render(program, _AS, [], manifest.label)))


def _leaves(entries: Iterable[Entry]) -> Iterator[Leaf]:
    for entry in entries:
        for _, step in steps_between([entry], 0, length(entry[1])):
            operands = tuple(map(offset_of, step.operands))
            if step.name == MEASURE:
                yield Measure(*operands)
            elif step.name == RESET:
                yield Reset(*operands)
            else:
                yield Gate(step.name, operands, step.angle)
