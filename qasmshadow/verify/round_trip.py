"""Check 4: a simulator runs the text, and its outcomes are tested against the exact joint law."""

import tempfile
from pathlib import Path

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.formats.listing import length, steps_between
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.results.counts import count_outcomes
from qasmshadow.formats.source import Source
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.simulators.aer import AER, aer_counts
from qasmshadow.simulators.backend import Backend
from qasmshadow.simulators.braket_local import BRAKET_LOCAL
from qasmshadow.simulators.goodness import law_p_value
from qasmshadow.simulators.registry import BACKENDS
from qasmshadow.support.progress import progress
from qasmshadow.verify.meaning import reader_for
from qasmshadow.verify.report import FAILED, NOT_CHECKED, PASSED, Check
from qasmshadow.verify.twin import twins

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
# Beyond this, Braket's simulator takes a minute over what Aer does in a second.
_MAX_BRAKET_QUBITS = 10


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
                f"n = {sizes.copies}; {twin.manifest.qubits} qubits)"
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


def _own_backend(manifest: Manifest) -> Backend | None:
    """The simulator that reads this target's text. None reads a loop variable in an index."""
    backend = next((each for each in BACKENDS.values() if manifest.target.name in each.targets), None)
    return None if backend is BRAKET_LOCAL and manifest.qubits > _MAX_BRAKET_QUBITS else backend


def _affordable_shots(artifact: Artifact) -> int:
    manifest, own = artifact.manifest, _own_backend(artifact.manifest)
    backend = own or AER
    if manifest.qubits > backend.max_qubits or not manifest.measurement.has_small_law:
        return 0
    slow_parser = own and not manifest.target.is_qir and manifest.target.name != "qasm2"
    if slow_parser and artifact.size > _MAX_QASM3_BYTES:
        return 0
    return next((shots for shots in SHOTS if not backend.obstacle(artifact, shots, _SECONDS)), 0)


def _run(source: Source, manifest: Manifest, shots: int, what: str) -> Check:
    backend = _own_backend(manifest)
    simulator = _SIMULATORS[backend.name] if backend else "Aer, through our own reader,"
    with progress("Simulating", None):
        try:
            outcomes = (
                backend.execute(source.path.read_bytes(), manifest.programs[0], shots, SEED)
                if backend
                else _through_our_reader(source, manifest, shots)
            )
        except Exception as error:  # The simulators' errors have no common class.
            reason = " ".join(str(error).split())[:200] or type(error).__name__
            return Check(NAME, FAILED, f"{what} did not run on {simulator} ({reason}).")
        p_value = law_p_value(outcomes, manifest.measurement.exact_law())
    passed = p_value > SIGNIFICANCE
    return Check(
        NAME,
        PASSED if passed else FAILED,
        f"{what} ran on {simulator} for {shots:,} shots, which {'follow' if passed else 'do not follow'} the "
        f"exact law (p = {p_value:.2g}).",
    )


def _through_our_reader(source: Source, manifest: Manifest, shots: int) -> Outcomes:
    from qiskit import QuantumCircuit

    circuit = QuantumCircuit(manifest.qubits, manifest.bits)
    with source.lines() as lines:
        entries = list(reader_for(manifest).entries(lines))
    for entry in entries:
        for _, step in steps_between([entry], 0, length(entry[1])):
            # Qiskit's methods have the names of our steps.
            getattr(circuit, step.name)(*([] if step.angle is None else [step.angle]), *step.operands)
    counts = dict(sorted(aer_counts(circuit, shots, SEED).items()))
    return count_outcomes(counts, manifest.programs[0], "right", "Aer's counts")
