"""Shots times variance of a molecule's energy: python -m scripts.benchmark_molecules [MOLECULE ...]

Every figure is computed exactly, in the exact ground state. Our plans know only the CISD state. Qiskit's and
PennyLane's groups get their best form: the best of their partitions, with shots shared by the exact ground
state's variances, which neither tool does. A molecule is a name in tests/data/molecules, or an FCIDUMP file.
"""

import argparse
import resource
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import qasmshadow
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.clifford.covariances import StateCovariances
from qasmshadow.methods.clifford.split import terms_of
from qasmshadow.methods.groups.planner import Planner
from qasmshadow.planning.job import Job
from qasmshadow.problem.guessed_state import guessed_state
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.sparse_state import SparseState, Strings, keys_of, signs
from qasmshadow.spec.load import load_spec

MOLECULES = Path(__file__).resolve().parents[1] / "tests/data/molecules"
# Beyond this, the CISD state stands for the ground state.
MOST_EXACT_QUBITS = 16
# A larger Hamiltonian is cut to its heaviest terms.
MOST_TERMS = 30_000


def molecule_spec(name: str) -> dict[str, Any]:
    path = name if Path(name).exists() else str(MOLECULES / f"{name}.fcidump")
    spec = {"state": "hartree-fock", "observables": [{"file": path}], "planning_state": "cisd"}
    return spec | {"algorithm": "groups", "epsilon": 1e-5}


def ground_state(problem: Problem) -> SparseState:
    """Among the determinants with as many α and β electrons as the planning state, under Jordan–Wigner."""
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import eigsh

    qubits, reference = problem.qubits, guessed_state(problem)[0].bits[0]
    strings = Strings.of([effect.pauli for effect in problem.effects], qubits)
    bits = (np.arange(1 << qubits)[:, None] >> np.arange(qubits) & 1).astype(np.uint8)
    for spin in (0, 1):
        bits = bits[bits[:, spin::2].sum(axis=1) == reference[spin::2].sum()]
    places = np.full(1 << qubits, -1)
    places[keys_of(bits)] = np.arange(len(bits))
    rows = places[keys_of(strings.x)[:, None] ^ keys_of(bits)]
    values = signs(strings.z, bits) * (strings.phases.real * terms_of(problem).coefficients)[:, None]
    matrix = coo_array((values[rows >= 0], (rows[rows >= 0], np.nonzero(rows >= 0)[1]))).tocsr()
    vector = eigsh(matrix, 1, which="SA", v0=np.random.default_rng(0).random(len(bits)))[1][:, 0]
    return SparseState(bits, vector + 0j).largest(len(bits), 1e-14)[0]


def exact_moments(design: Any, state: SparseState) -> tuple[float, float, float]:
    """The mean of the estimate, shots times its variance, and the proved half-width.

    Each setting is simulated on the state vector, and its exact distribution goes through the decoder.
    """
    vector, flips = state.vector(), design.problem.flips
    planned = zip(design.cliffords, design.allocation, strict=True)
    outcomes = [setting.batch.outcomes(vector, shots, flips) for setting, shots in planned]
    found, (error,) = design.estimator.estimate(outcomes), design.estimator.standard_errors(outcomes)
    return found.centres[0], design.shots * error**2, (found.highs[0] - found.lows[0]) / 2


def scatter_on_qiskit(artifact: Any, runs: int) -> tuple[list[float], list[float]]:
    """Estimates and standard errors of runs that are drawn from Qiskit's simulation of emitted OpenQASM 2."""
    from qiskit import qasm2
    from qiskit.quantum_info import Statevector

    rng, estimator, programs = np.random.default_rng(1), artifact.manifest.design.estimator, []
    for number, part in enumerate(artifact.manifest.programs):
        circuit = qasm2.loads(artifact.text(number)).decompose()
        measured = sorted(
            (circuit.find_bit(step.clbits[0]).index, circuit.find_bit(step.qubits[0]).index)
            for step in circuit.data
            if step.name == "measure"
        )
        state = Statevector(circuit.remove_final_measurements(inplace=False))
        chances = state.probabilities([qubit for _, qubit in measured])
        programs.append(
            (np.arange(len(chances))[:, None] >> np.arange(len(measured)) & 1, chances, part.shots)
        )
    values, errors = [], []
    for _ in range(runs):
        outcomes = [
            Outcomes(rows, rng.multinomial(shots, chances) * 1.0) for rows, chances, shots in programs
        ]
        values.append(estimator.estimate(outcomes).centres[0])
        errors.append(estimator.standard_errors(outcomes)[0])
    return values, errors


def qiskit_partitions(labels: list[str], qubit_wise: bool) -> Iterator[list[list[int]]]:
    from qiskit.quantum_info import PauliList

    numbers = {label: number for number, label in enumerate(labels)}
    groups = PauliList(labels).group_commuting(qubit_wise=qubit_wise)
    yield [list(map(numbers.__getitem__, group.to_labels())) for group in groups]


def pennylane_partitions(labels: list[str], qubit_wise: bool) -> Iterator[list[list[int]]]:
    import pennylane as qml

    words = [qml.pauli.string_to_pauli_word(label) for label in labels]
    for method in ("lf", "rlf", "dsatur", "gis"):
        yield qml.pauli.compute_partition_indices(words, "qwc" if qubit_wise else "commuting", method)


def with_best_shots(problem: Problem, exact: StateCovariances, partition: Sequence[Sequence[int]]) -> float:
    """(Σ σ)² over disjoint groups."""
    coefficients, total = terms_of(problem).coefficients, 0.0
    for group in map(np.array, partition):
        weights = coefficients[group]
        products = np.array([exact.products(effect, group) for effect in group])
        total += np.sqrt(max(weights @ products @ weights - (weights @ exact.means(group)) ** 2, 0))
    return total**2


def report(name: str, grouping: str, shots: int, rivals: bool) -> None:
    start = time.process_time()
    spec = load_spec(molecule_spec(name) | {"grouping": grouping})
    (energy,) = spec.observables
    if len(energy.terms) > MOST_TERMS:
        heaviest = sorted(energy.terms, key=lambda term: -abs(term[1]))[: MOST_TERMS + 1]
        spec = replace(spec, observables=(replace(energy, terms=tuple(heaviest)),))
    design = Job.load(spec, shots=shots).design
    seconds, megabytes = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3
    problem = design.problem
    disjoint = Planner(design.method, problem, {"grouping": grouping}).disjoint_for_shots(shots)[0]
    print(
        f"{name}, {grouping}: {problem.qubits} qubits, {len(problem.effects):,} terms",
        *design.notes,
        sep="\n  ",
    )
    print(f"  planned in {seconds:.1f} s of CPU; the process has needed {megabytes:,.0f} MB so far")
    state = ground_state(problem) if problem.qubits <= MOST_EXACT_QUBITS else None
    for title, plan in (("overlapping", design), ("disjoint", disjoint)):
        if state:
            _, variance, half_width = exact_moments(plan, state)
        else:
            variance, half_width = (
                shots * plan.expected_standard_errors(plan.allocation)[0] ** 2,
                plan.forecast,
            )
        gates = max(setting.two_qubit_gates for setting in plan.cliffords)
        print(
            f"  {title:12} {variance:8.4g}  {len(plan.cliffords)} groups, cx ≤ {gates}, ±{half_width:.3g}",
            flush=True,
        )
    if rivals and state:
        paulis = [effect.pauli for effect in problem.effects]
        exact = StateCovariances(state, Strings.of([*paulis, None], problem.qubits))
        labels = ["".join(dict(pauli.factors).get(q, "I") for q in range(problem.qubits)) for pauli in paulis]
        for title, tool in (("Qiskit", qiskit_partitions), ("PennyLane", pennylane_partitions)):
            found = [
                (with_best_shots(problem, exact, each), len(each))
                for each in tool(labels, grouping != "commuting")
            ]
            print("  {:12} {:8.4g}  {} groups".format(title, *min(found)), flush=True)


def report_scatter(name: str, shots: int, runs: int) -> None:
    """The ground state's own programs, as text on Qiskit."""
    spec = molecule_spec(name)
    spec |= {"state": ground_state(Job.load(spec).problem).vector(), "first_qubit": "left"}
    values, errors = scatter_on_qiskit(qasmshadow.compile(spec, shots=shots, target="qasm2"), runs)
    print(f"{name}: mean {np.mean(values):.6f}, scatter {np.std(values):.3g}, stated {np.mean(errors):.3g}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("molecules", nargs="*", default=["H4", "LiH", "BeH2", "H2O", "NH3"])
    parser.add_argument("--grouping", choices=["commuting", "qubit-wise"], default="commuting")
    parser.add_argument("--shots", type=int, default=10**7)
    parser.add_argument("--rivals", action="store_true", help="needs the benchmark extra")
    parser.add_argument(
        "--scatter", type=int, metavar="RUNS", help="sample the emitted text on Qiskit instead"
    )
    options = parser.parse_args()
    for molecule in options.molecules:
        if options.scatter:
            report_scatter(molecule, options.shots, options.scatter)
        else:
            report(molecule, options.grouping, options.shots, options.rivals)
