"""The time to bind one point, beside the time to compile the same spec with that point's values.

python scripts/benchmark_binding.py

Times are CPU times in one process, with imports done. Neither side renders text. The first `bind` of an
artifact also finds its open gates, and is listed apart.
"""

import time
from pathlib import Path
from statistics import median

import numpy as np
from qiskit.circuit.library import real_amplitudes
from qiskit.providers.fake_provider import GenericBackendV2

import qasmshadow

MOLECULES = Path(__file__).parents[1] / "tests" / "data" / "molecules"
H2 = {"I": -1.0524, "Z0": 0.3979, "Z1": -0.3979, "Z0 Z1": -0.0113, "X0 X1": 0.1809}
POINTS = 50


def line(qubits):
    edges = [[qubit, qubit + 1] for qubit in range(qubits - 1)]
    return GenericBackendV2(qubits, ["rz", "sx", "x", "cz"], coupling_map=edges, seed=1).target


def cases():
    h4, lih = ({"file": MOLECULES / f"{name}.fcidump"} for name in ("H4", "LiH"))
    yield "H₂, groups", 2, {"terms": H2}, {"algorithm": "groups"}
    yield "H₂, compact", 2, {"terms": H2}, {"algorithm": "compact"}
    yield "H₂, groups, noisy line", 2, {"terms": H2}, {"algorithm": "groups", "device": line(4)}
    yield "H₄, groups", 8, h4, {"algorithm": "groups"}
    yield "LiH, groups", 12, lih, {"algorithm": "groups"}
    yield "LiH, groups, noisy line", 12, lih, {"algorithm": "groups", "device": line(12), "shots": 100_000}


def seconds(work, *arguments, **options):
    start = time.process_time()
    work(*arguments, **options)
    return time.process_time() - start


def main():
    rng = np.random.default_rng(1)
    print("| spec | parameters | programs | compile, ms | first bind, ms | bind, ms | bind / compile |")
    print("|---|---|---|---|---|---|---|")
    for name, qubits, observable, options in cases():
        ansatz = real_amplitudes(qubits, reps=1)
        points = rng.uniform(-np.pi, np.pi, (POINTS, ansatz.num_parameters))
        spec = {"state": ansatz, "observables": [observable], "epsilon": 0.01}
        artifact = qasmshadow.compile(spec | {"parameters": ansatz.parameters}, **options)
        closed = [spec | {"state": ansatz.assign_parameters(point)} for point in points[:3]]
        compiling = min(seconds(qasmshadow.compile, each, **options) for each in closed)
        first, *later = (seconds(artifact.bind, point) for point in points)
        times = " | ".join(f"{1000 * each:.3g}" for each in (compiling, first, median(later)))
        sizes = f"{ansatz.num_parameters} | {len(artifact.programs)}"
        print(f"| {name} | {sizes} | {times} | {median(later) / compiling:.2%} |", flush=True)


if __name__ == "__main__":
    main()
