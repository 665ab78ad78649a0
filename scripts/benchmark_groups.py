"""The root-mean-square error of an energy at equal shots: python -m scripts.benchmark_groups

It needs the `benchmark` extra. Every tool runs its own estimator on its own simulator, with no noise. Ours
draws from each program's exact distribution. An error measured from R runs is itself uncertain by 1/√(2R).
"""

import argparse
import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from qiskit import QuantumCircuit, qasm3
from qiskit.primitives import BackendEstimatorV2
from qiskit.quantum_info import SparsePauliOp, Statevector
from qiskit_aer import AerSimulator

from qasmshadow.design.design import Design
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.pauli import Pauli
from qasmshadow.planning.job import Job
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.one_copy import copy_state
from scripts.coverage_groups import sampled

TEMPLATES = Path(__file__).resolve().parents[1] / "templates"


@dataclass(frozen=True)
class Workload:
    circuit: QuantumCircuit
    terms: dict[str, float]

    @property
    def factors(self) -> list[tuple[tuple[tuple[int, str], ...], float]]:
        return [(Pauli.from_label(label).factors, weight) for label, weight in self.terms.items()]

    @property
    def operator(self) -> SparsePauliOp:
        sparse = [("".join(a for _, a in term), [q for q, _ in term], w) for term, w in self.factors]
        return SparsePauliOp.from_sparse_list(sparse, self.circuit.num_qubits)


def molecule(name: str) -> Workload:
    (energy,) = json.loads((TEMPLATES / f"{name}.json").read_text())["observables"]
    return Workload(qasm3.load(TEMPLATES / f"{name}.qasm"), energy["terms"])


def spin_chain(spins: int = 8) -> Workload:
    """Heisenberg's chain, in a Néel state that has evolved for two short Trotter steps."""
    circuit = QuantumCircuit(spins)
    circuit.x(range(0, spins, 2))
    for bond in [*range(0, spins - 1, 2), *range(1, spins - 1, 2)] * 2:
        for turn in (circuit.rxx, circuit.ryy, circuit.rzz):
            turn(0.3, bond, bond + 1)
    terms = {f"{letter}{bond} {letter}{bond + 1}": 1.0 for letter in "XYZ" for bond in range(spins - 1)}
    return Workload(circuit.decompose(), terms)


def planned(work: Workload, shots: int, grouping: str = "commuting") -> Design:
    spec = {
        "state": work.circuit,
        "observables": [{"terms": work.terms}],
        "grouping": grouping,
        "copies": shots,
    }
    return Job.load(spec, "groups", shots=shots).design


def average(design: Design) -> list[Outcomes]:
    """What each program gives on average."""
    state, programs = copy_state(design.problem), zip(design.cliffords, design.allocation, strict=True)
    return [setting.batch.outcomes(state, shots, Flips()) for setting, shots in programs]


def ours(work: Workload, shots: int, runs: int, grouping: str = "commuting") -> list[float]:
    design, rng = planned(work, shots, grouping), np.random.default_rng(1)
    averages = average(design)
    return [design.estimator.estimate(sampled(averages, rng)).centres[0] for _ in range(runs)]


def exact_errors(work: Workload, shots: int) -> tuple[float, float]:
    """What infinitely many runs would give, for us and for Qiskit. It settles ties."""
    state = Statevector(work.circuit).data

    def variance(part: SparsePauliOp) -> float:
        moved = part.to_matrix(sparse=True) @ state
        return float(np.vdot(moved, moved).real - np.vdot(state, moved).real ** 2)

    design = planned(work, shots)
    theirs = work.operator.group_commuting(qubit_wise=True)
    return design.estimator.standard_errors(average(design))[0], math.sqrt(
        sum(map(variance, theirs)) * len(theirs) / shots
    )


def qiskit_estimator(work: Workload, shots: int, runs: int) -> list[float]:
    """It gives each qubit-wise group 1/precision² shots, which we round up."""
    estimator = BackendEstimatorV2(backend=AerSimulator(), options={"seed_simulator": 1})
    groups = len(work.operator.group_commuting(qubit_wise=True))
    precision = math.ceil(shots / groups) ** -0.5 * (1 + 1e-9)
    results = estimator.run([(work.circuit, work.operator)] * runs, precision=precision).result()
    return [float(result.data.evs) for result in results]


def by_weight(shots: int, groups: list[list[float]], seed: object) -> list[int]:
    """PennyLane's "weighted" shares, rounded up. Its own can leave a group without a shot, and then fail."""
    weights = np.array([np.abs(group).sum() for group in groups])
    return np.ceil(shots * weights / weights.sum()).astype(int).tolist()


def pennylane(work: Workload, shots: int, runs: int, how: str) -> list[float]:
    import pennylane as qml

    qubits = range(work.circuit.num_qubits)
    words = [qml.pauli.PauliWord(dict(term)).operation() for term, _ in work.factors if term]
    operator = qml.Hamiltonian([weight for term, weight in work.factors if term], words)
    constant = sum(weight for term, weight in work.factors if not term)
    state = qml.StatePrep(Statevector(work.circuit).reverse_qargs().data, qubits)
    device = qml.device("default.qubit", seed=1, wires=qubits)
    if how == "shadows":
        tapes = [
            qml.tape.QuantumScript([state], [qml.shadow_expval(operator, seed=run)], shots=shots)
            for run in range(runs)
        ]
        return [constant + float(value) for value in device.execute(tapes)]
    tape = qml.tape.QuantumScript([state], [qml.expval(operator)], shots=shots)
    sharing = by_weight if how == "weighted" else how
    tapes, join = qml.transforms.split_non_commuting(tape, grouping_strategy="qwc", shot_dist=sharing)
    return [constant + float(join(device.execute(tapes))) for _ in range(runs)]


TOOLS: dict[str, Callable[[Workload, int, int], list[float]]] = {
    "qasmshadow": ours,
    "qasmshadow-qubit-wise": lambda *asked: ours(*asked, "qubit-wise"),
    "qiskit": qiskit_estimator,
    "pennylane-uniform": lambda *asked: pennylane(*asked, "uniform"),
    "pennylane-weighted": lambda *asked: pennylane(*asked, "weighted"),
    "pennylane-shadows": lambda *asked: pennylane(*asked, "shadows"),
}
WORKLOADS = {"h2": lambda: molecule("h2"), "lih": lambda: molecule("lih"), "chain": spin_chain}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shots", type=int, default=10_000, help="of all circuits together")
    parser.add_argument("--runs", type=int, default=200)
    parser.add_argument("--workloads", nargs="+", choices=WORKLOADS, default=list(WORKLOADS))
    parser.add_argument("--tools", nargs="+", choices=TOOLS, default=list(TOOLS))
    options = parser.parse_args()
    for name in options.workloads:
        workload = WORKLOADS[name]()
        exact = Statevector(workload.circuit).expectation_value(workload.operator).real
        print(
            "{:6} exactly: qasmshadow {:.5f}, qiskit {:.5f}".format(
                name, *exact_errors(workload, options.shots)
            )
        )
        for tool in options.tools:
            errors = np.array(TOOLS[tool](workload, options.shots, options.runs)) - exact
            error = math.sqrt(np.mean(errors**2))
            print(f"{name:6} {tool:22} {error:.5f} ± {error / math.sqrt(2 * options.runs):.5f}", flush=True)
