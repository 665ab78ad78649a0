"""`QiskitEstimator` beside Qiskit's `BackendEstimatorV2` on Aer, and the front ends' other figures.

    python -m scripts.benchmark_estimator [lih] [h2] [memory] [kingston] [wide] [pennylane]

Times are CPU seconds, and include making the estimator and all of our planning. Qiskit gets one PUB with a
transpiled circuit, its grouping, and the precision at which its true standard error equals ours.
"""

import gc
import json
import resource
import sys
import time
from pathlib import Path

import numpy as np
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Parameter
from qiskit.circuit.library import real_amplitudes
from qiskit.primitives import BackendEstimatorV2, StatevectorEstimator
from qiskit.quantum_info import SparsePauliOp, Statevector
from qiskit_aer import AerSimulator

import qasmshadow
from qasmshadow.spec.load import load_spec

ROOT = Path(__file__).parent.parent


class CountingAer(AerSimulator):
    jobs = circuits = shots = 0

    def run(self, circuits, parameter_binds=None, **options):
        runs = sum(len(next(iter(binds.values()))) for binds in parameter_binds or ()) or len(circuits)
        self.jobs += 1
        self.circuits += runs
        self.shots += runs * options["shots"]
        return super().run(circuits, parameter_binds, **options)


def hamiltonian(spec):
    loaded = load_spec(spec)
    terms = []
    for pauli, weight in loaded.observables[0].terms:
        terms.append(("".join(letter for _, letter in pauli.factors), [q for q, _ in pauli.factors], weight))
    return SparsePauliOp.from_sparse_list(terms, loaded.state.qubits)


def h2():
    circuit = QuantumCircuit(4)
    circuit.ry(Parameter("theta"), 2)
    circuit.cx(2, [3, 0, 1])
    circuit.x([0, 1])
    return circuit, hamiltonian(ROOT / "templates" / "h2.json")


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))


def qiskit_deviation(circuit, observable, points):
    """The true standard error of Qiskit's estimator with one shot for each group, as an rms over points."""
    variances = np.zeros(len(points))
    states = np.array([Statevector(circuit.assign_parameters(point)).data for point in points]).T
    for group in observable.sort().group_commuting(qubit_wise=True):
        moved = group.to_matrix(sparse=True) @ states
        variances += (abs(moved) ** 2).sum(axis=0) - (states.conj() * moved).sum(axis=0).real ** 2
    return np.sqrt(variances.mean())


def timed(make, calls, precision):
    backend, start = CountingAer(), time.process_time()
    estimator = make(backend)
    results = [estimator.run([pub], precision=precision).result()[0].data for pub in calls]
    seconds = time.process_time() - start
    values = np.concatenate([np.ravel(data.evs) for data in results])
    errors = np.concatenate([np.ravel(data.stds) for data in results])
    return seconds, backend, values, errors


def show(name, timing, exact):
    seconds, backend, values, _ = timing
    print(
        f"  {name:10} {seconds:6.2f} s  {backend.jobs:3} jobs  {backend.circuits:6,} circuits  "
        f"{backend.shots:11,} shots  rms error {rms(values - exact):.4f}",
        flush=True,
    )


def compare(title, circuit, observable, points, *, call_each=False, precision=0.01):
    exact = StatevectorEstimator().run([(circuit, observable, points)]).result()[0].data.evs
    circuit = transpile(circuit, AerSimulator())
    calls = [(circuit, observable, values) for values in (points if call_each else [points])]
    ours = timed(lambda backend: qasmshadow.QiskitEstimator(backend, seed=1), calls, precision)
    reached = rms(ours[3])
    matched = reached / qiskit_deviation(circuit, observable, points)
    print(
        f"{title}: standard error {reached:.4f}, which Qiskit reaches at its precision {matched:.4f}",
        flush=True,
    )
    show("qasmshadow", ours, exact)
    theirs = timed(lambda backend: BackendEstimatorV2(backend=backend), calls, matched)
    show("Qiskit", theirs, exact)
    print(f"  speed-up {theirs[0] / ours[0]:.1f}, shots {theirs[1].shots / ours[1].shots:.1f} times fewer")


def warm_up():
    """So that neither side pays for imports."""
    circuit = QuantumCircuit(2)
    circuit.ry(Parameter("a"), 0)
    for estimator in (qasmshadow.QiskitEstimator(AerSimulator()), BackendEstimatorV2(backend=AerSimulator())):
        estimator.run([(circuit, SparsePauliOp(["XX", "ZZ", "ZI"]), [1.0])], precision=0.1).result()


def bench_lih():
    molecule = {"file": str(ROOT / "tests" / "data" / "molecules" / "LiH.fcidump")}
    observable = hamiltonian({"state": "hartree-fock", "observables": [molecule], "epsilon": 0.01})
    points = np.random.default_rng(1).uniform(-np.pi, np.pi, (20, 24))
    compare("LiH, 20 random points of 24 parameters", real_amplitudes(12, reps=1), observable, points)


def bench_h2():
    points = np.linspace(-1, 1, 20)[:, None]
    compare("H2, 20 points in one call", *h2(), points)
    compare("H2, 20 points in a call each", *h2(), points, call_each=True)


def bench_memory():
    estimator, (circuit, observable) = qasmshadow.QiskitEstimator(AerSimulator(), seed=1), h2()
    for call in range(1, 1101):
        estimator.run([(circuit, observable, [call / 100])], precision=0.05).result()
        if call in (100, 600, 1100):
            gc.collect()
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            print(f"after {call:5,} calls: peak {peak:.1f} MB, {len(gc.get_objects()):,} objects")


def bench_kingston():
    from qiskit_ibm_runtime import SamplerV2
    from qiskit_ibm_runtime.fake_provider import FakeKingston

    circuit, observable = h2()
    pub = (circuit, observable, [[-0.226], [0.0], [0.5]])
    start = time.process_time()
    job = qasmshadow.QiskitEstimator(SamplerV2(mode=FakeKingston())).run([pub], precision=0.01)
    data, exact = job.result()[0].data, StatevectorEstimator().run([pub]).result()[0].data.evs
    print(f"FakeKingston: {len(job.backend_jobs)} job(s), {time.process_time() - start:.1f} s")
    print(f"  values {data.evs.round(3)} ± {data.stds.round(3)}, faultless {exact.round(3)}")


def bench_wide():
    circuit = QuantumCircuit(100)
    for _ in range(3):
        for site in [*range(0, 99, 2), *range(1, 99, 2)]:
            circuit.rzz(0.4, site, site + 1)
        for site in range(100):
            circuit.rx(0.5 + 0.002 * site, site)
    observables = [f"Z{site}" for site in range(100)] + [f"Z{site} Z{site + 1}" for site in range(99)]
    start = time.process_time()
    spec = {"state": circuit, "observables": observables, "algorithm": "groups", "epsilon": 0.05}
    result = qasmshadow.run(spec, seed=1)
    pairs = zip(result.estimates, result.exact, strict=True)
    covered = sum(estimate.low <= exact <= estimate.high for estimate, exact in pairs)
    print(f"100 sites: {covered} of 199 covered, {result.shots:,} shots, {time.process_time() - start:.1f} s")
    print(" ", *result.notes)


def bench_pennylane():
    import pennylane as qml

    terms = json.loads((ROOT / "templates" / "h2.json").read_text())["observables"][0]["terms"]
    words = [dict(zip(map(int, label[1::3]), label[::3], strict=False)) for label in terms]
    operators = [qml.pauli.PauliWord(word).operation(wire_order=range(4)) for word in words]
    observable = qml.Hamiltonian(list(terms.values()), operators, grouping_type="qwc")

    @qml.qnode(qml.device("default.qubit", seed=1))
    def energy(angle):
        qml.BasisState([1, 1, 0, 0], range(4))
        qml.DoubleExcitation(angle, range(4))
        return qml.expval(observable)

    each_group = 10_000 // len(observable.grouping_indices)
    rivals = {
        "qasmshadow": qasmshadow.pennylane_transform(qml.set_shots(energy, [10_000] * 400)),
        "PennyLane": qml.set_shots(energy, [each_group] * 400),
    }
    for name, qnode in rivals.items():
        error = rms(np.array(qnode(0.226)) - energy(0.226))
        print(f"H2 from 10,000 shots in all, 400 times: {name} has an rms error of {error:.4f}")


if __name__ == "__main__":
    warm_up()
    for part in sys.argv[1:] or ["lih", "h2", "memory", "kingston", "wide", "pennylane"]:
        globals()[f"bench_{part}"]()
