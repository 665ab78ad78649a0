"""How often the intervals of `run(until_precise=True)` miss, and how many shots its stopping saves.

python scripts/stopped_coverage.py [--runs 2000]
"""

import argparse

import numpy as np

from qasmshadow.api.run_rounds import for_expected_shots
from qasmshadow.planning.job import Job
from qasmshadow.problem.one_copy import exact_values
from qasmshadow.simulators.registry import find_sampler
from qasmshadow.simulators.rounds import run_until_precise

TILTED = {"qasm": "qubit[2] q; ry(0.35) q[0]; cx q[0], q[1]; rx(0.1) q[1];"}
ENERGY = {"name": "energy", "terms": {"Z0": 1.0, "Z0 Z1": 0.5, "X0 X1": 0.2}}
SPECS = {
    # Exact binomial intervals have no slack, so this case shows a wrong rule soonest.
    "one Pauli": {"state": TILTED, "observables": ["Z0"], "epsilon": 0.01, "delta": 0.2},
    "an energy and a Pauli": {"state": TILTED, "observables": [ENERGY, "Y1"], "epsilon": 0.02, "delta": 0.05},
}


def stopped_runs(spec: dict, runs: int) -> tuple[int, float, int]:
    """The runs in which an interval missed, the mean shots, and the shots that are proved beforehand."""
    job = Job.load(spec, "groups")
    compiled, truth = find_sampler("model").prepare(for_expected_shots(job)), exact_values(job.problem)
    misses, shots = 0, []
    for seed in range(runs):
        dataset, _ = run_until_precise(compiled, np.random.default_rng(seed))
        rows = zip(dataset.estimate().estimates, truth, strict=True)
        misses += any(not row.low <= value <= row.high for row, value in rows)
        shots.append(dataset.shots)
    return misses, float(np.mean(shots)), job.design.shots


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=2000)
    runs = parser.parse_args().runs
    for name, spec in SPECS.items():
        misses, shots, proved = stopped_runs(spec, runs)
        allowed = round(spec["delta"] * runs)
        print(f"{name}: {misses} misses, {allowed} allowed; {shots:,.0f} shots for {proved:,} planned")
