"""Check 4 of `validate`: a simulator runs the text, and its outcomes are tested against the exact law.

A file that is too large has a *twin* run in its place: the same state, algorithm, layout and target, with few
copies and small pointers.
"""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.compile import compile_design
from qasmshadow.formats.listing import MEASURE, RESET, Step, steps_of
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.qir.arguments import with_constants
from qasmshadow.formats.results.braket import braket_outcomes
from qasmshadow.formats.results.counts import count_outcomes
from qasmshadow.ir.index import offset_of
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.problem.problem import Observable, Problem
from qasmshadow.simulators.aer import AER, aer_counts
from qasmshadow.simulators.backend import Backend
from qasmshadow.simulators.braket_local import BRAKET_LOCAL, braket_result
from qasmshadow.simulators.goodness import law_p_value
from qasmshadow.simulators.qir import QIR
from qasmshadow.support.progress import progress
from qasmshadow.verify.program_file import ProgramFile
from qasmshadow.verify.report import FAILED, NOT_CHECKED, PASSED, Check
from qasmshadow.verify.syntax import load_qasm2

NAME = "round trip"
SEED = 1
SHOTS = (2000, 500)
# One right program in a million fails.
SIGNIFICANCE = 1e-6
# By the backends' own estimates, so that the choice is the same on every machine.
_SECONDS = 2.0
_MAX_STEPS = 50_000
# Both OpenQASM 3 simulators parse only a few hundred statements a second.
_MAX_QASM3_BYTES = 20_000
# Beyond this, Braket's simulator takes a minute over what Aer does in a second.
_MAX_BRAKET_QUBITS = 10
# A twin's effects and copies, in order of preference. Two of each show that they disturb one another.
_TWIN_SHAPES = ((3, 2), (2, 2), (2, 1), (1, 1))


def run_file(file: ProgramFile) -> Check | None:
    """None if the file is too large to simulate."""
    run = _Run.planned(file)
    return run.check("the file itself") if run else None


def run_twin(manifest: Manifest, bitcode: bool) -> Check:
    """A twin tests the compiler. It says something of a file only if that means what its manifest says."""
    for twin, kept in _twins(manifest):
        if twin.counts.qubits > AER.max_qubits or twin.counts.gates > _MAX_STEPS:
            continue
        with tempfile.TemporaryDirectory() as folder:
            twin.write(path := Path(folder, "twin.bc" if bitcode else "twin"))
            if run := _Run.planned(ProgramFile.read(path, twin.manifest.programs[0])):
                return run.check(
                    f"the file is too large to simulate, so a scaled-down twin "
                    f"(effects {', '.join(map(str, kept))}; "
                    f"n = {run.file.part.measurement.copies}; {len(run.qubits)} qubits)"
                )
    return Check(
        NAME,
        NOT_CHECKED,
        f"the file is too large to simulate, and so is the smallest twin: one copy has "
        f"{manifest.problem.qubits:,} qubits and {len(manifest.problem.preparation):,} gates.",
    )


def _twins(manifest: Manifest) -> Iterator[tuple[Artifact, list[int]]]:
    """Ever smaller twins, each with the numbers of the effects that it keeps. None is placed on a machine."""
    problem, method = manifest.problem, manifest.design.method
    target = replace(manifest.target, wiring=None)
    for effects, copies in _TWIN_SHAPES if problem.qubits <= AER.max_qubits else ():
        kept = sorted(_most_telling(problem)[:effects])
        small = replace(
            problem,
            effects=tuple(problem.effects[number] for number in kept),
            observables=tuple(
                Observable(str(place), 0.0, ((place, 1.0),), 0.0, 1.0) for place in range(len(kept))
            ),
            forms=(),
            commutators=problem.commutators.among(kept),
        )
        design = method.miniature(small, copies)
        yield compile_design(design, target, manifest.layout, manifest.style), kept


def _most_telling(problem: Problem) -> list[int]:
    """The pair that commutes least, then effects other than Paulis, then the rest."""
    others = sorted(range(len(problem.effects)), key=lambda number: problem.effects[number].pauli is not None)
    return list(dict.fromkeys([*problem.commutators.worst_pair(), *others]))


@dataclass(frozen=True)
class _Run:
    file: ProgramFile
    steps: list[Step]
    # Those that the file uses.
    qubits: list[int]
    backend: Backend
    # Whether the simulator's own tools read the text. None reads a loop variable in an index.
    reads_text: bool
    shots: int = 0

    @classmethod
    def planned(cls, file: ProgramFile) -> "_Run | None":
        if file.fault or file.listing.steps > _MAX_STEPS or not file.part.measurement.has_small_distribution:
            return None
        steps = [step for _, step in steps_of(file.listing.written())]
        qubits = sorted(
            {offset_of(one) for step in steps for one in step.operands[: 1 if step.name == MEASURE else 2]}
        )
        target, short = file.part.target, file.source.size <= _MAX_QASM3_BYTES
        if target.is_qir:
            run = cls(file, steps, qubits, QIR, True)
        elif target.name == "braket" and not file.suits_qiskit and short and not target.verbatim:
            small = file.declared_qubits <= _MAX_BRAKET_QUBITS
            run = cls(file, steps, qubits, BRAKET_LOCAL if small else AER, small)
        else:
            # Qiskit would order registers of one bit as they are declared, and not by their names.
            by_qiskit = file.suits_qiskit and not file.names_each_bit and (short or file.version == 2)
            run = cls(file, steps, qubits, AER, by_qiskit)
        if len(qubits) > run.backend.max_qubits:
            return None
        return next((replace(run, shots=shots) for shots in SHOTS if run._seconds(shots) <= _SECONDS), None)

    def _seconds(self, shots: int) -> float:
        measured = [step.operands[0] for step in self.steps if step.name == MEASURE]
        dynamic = len(set(measured)) < len(measured) or any(step.name == RESET for step in self.steps)
        return self.backend.seconds_for(len(self.steps), len(measured), len(self.qubits), dynamic, shots)

    def check(self, what: str) -> Check:
        simulator = {QIR.name: "qirrunner", BRAKET_LOCAL.name: "Braket's local simulator"}.get(
            self.backend.name, "Aer" if self.reads_text else "Aer, through our own reader,"
        )
        with progress("Simulating", None):
            try:
                outcomes = self._outcomes()
            except Exception as error:  # The simulators' errors have no common class.
                reason = " ".join(str(error).split())[:200] or type(error).__name__
                return Check(NAME, FAILED, f"{what} did not run on {simulator} ({reason}).")
            p_value = law_p_value(outcomes, self.file.part.measurement.exact_distribution())
        passed = p_value > SIGNIFICANCE
        return Check(
            NAME,
            PASSED if passed else FAILED,
            f"{what} ran on {simulator} for {self.shots:,} shots, which "
            f"{'follow' if passed else 'do not follow'} the exact distribution (p = {p_value:.2g}).",
        )

    def _outcomes(self) -> Outcomes:
        file, inputs = self.file, self.file.inputs
        if inputs and self.backend is BRAKET_LOCAL:
            result = braket_result(file.source.text(), self.shots, SEED, inputs)
            return braket_outcomes(result, file.part, "Braket's local result")
        if inputs and self.backend is QIR:
            # qirrunner takes no arguments.
            with file.source.lines() as lines:
                text = "".join(line for _, line in with_constants(lines, list(inputs.values())))
            return QIR.execute(text.encode(), file.part, self.shots, SEED)
        if self.backend is not AER:
            return self.backend.execute(file.source.path.read_bytes(), file.part, self.shots, SEED)
        circuit = self._read_by_qiskit() if self.reads_text else self._read_by_us()
        circuit = circuit.assign_parameters({symbol: inputs[symbol.name] for symbol in circuit.parameters})
        counts = dict(sorted(aer_counts(circuit, self.shots, SEED).items()))
        return count_outcomes(counts, self.file.part, "right", "Aer's counts")

    def _read_by_qiskit(self) -> Any:
        import qiskit_qasm3_import
        from qiskit.converters import circuit_to_dag, dag_to_circuit

        text = self.file.source.text()
        circuit = (
            load_qasm2(text, strict=False) if self.file.version == 2 else qiskit_qasm3_import.parse(text)
        )
        # A placed program names few of its machine's qubits.
        dag = circuit_to_dag(circuit)
        dag.remove_all_ops_named("barrier")
        dag.remove_qubits(*set(dag.idle_wires()).intersection(dag.qubits))
        return dag_to_circuit(dag)

    def _read_by_us(self) -> Any:
        from qiskit import QuantumCircuit

        circuit = QuantumCircuit(len(self.qubits), self.file.part.bits)
        places = {qubit: place for place, qubit in enumerate(self.qubits)}
        for name, operands, angle in self.steps:
            addresses = list(map(offset_of, operands))
            bits = [addresses.pop()] if name == MEASURE else []
            # Qiskit's methods have the names of our steps.
            getattr(circuit, name)(*([] if angle is None else [angle]), *map(places.get, addresses), *bits)
        return circuit
