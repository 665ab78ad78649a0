"""Random small problems at any sizes, judged by their exact joint laws."""

import numpy as np
import pytest
from qiskit.quantum_info import random_density_matrix, random_hermitian, random_statevector

from qasmshadow.data.estimates import estimate
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.problem.one_copy import exact_values
from tests.helpers.laws import law_of, sized
from tests.helpers.values import problem_of


def random_case(seed):
    rng = np.random.default_rng(seed)
    state = [
        {"qasm": "qubit[2] q;"},
        random_statevector(4, seed=seed),
        random_density_matrix(4, 2, seed=seed),
    ]
    labels = ["X0", "Z0", "Y0 Z1", "X0 X1", "Z1"]
    choices = [
        lambda: list(rng.choice(labels, 3, replace=False)),
        lambda: [random_hermitian(4, seed=seed), {"overlap": random_statevector(4, seed=seed + 1)}, "Z0"],
        lambda: [{"terms": {label: rng.normal() for label in rng.choice(labels, 3, replace=False)}}],
        lambda: ["X0", "Z0"],
    ]
    problem = problem_of(state[rng.integers(3)], choices[rng.integers(4)]())
    most = 9 // len(problem.effects)
    algorithm, copies = rng.choice(["rotation", "counter", "compact"]), int(np.exp(rng.uniform(0, 5)))

    def pointer():
        qubits, width = int(rng.integers(2, most + 1)), int(rng.choice([1, 1, 2, 3, 20]))
        return {
            "rotation": {"qubits": int(rng.integers(1, 2**most))},
            "counter": {"qubits": qubits, "width": width},
            "compact": {"qubits": qubits, "width": width, "step": rng.uniform(0.05, 1) * 2**qubits / copies},
        }[algorithm]

    return problem, sized(problem, algorithm, copies, [pointer() for _ in problem.effects]), rng


def misses(problem, sizes, values, counts):
    result = estimate(sizes, [Outcomes(values[counts > 0], counts[counts > 0].astype(float))])
    return any(
        not e.low - 1e-9 <= x <= e.high + 1e-9
        for e, x in zip(result.estimates, exact_values(problem), strict=True)
    )


@pytest.mark.parametrize("seed", range(60))
def test_intervals_cover_every_bias(seed):
    problem, sizes, rng = random_case(seed)
    law = law_of(sizes)
    values, chances = np.array(list(np.ndindex(law.shape))), law.ravel() / law.sum()
    # With this many shots the noise is gone, and only the allowance for bias is left of an interval.
    assert not misses(problem, sizes, values, chances * 1e14)
    for shots in (1, 30, 3000):
        assert sum(misses(problem, sizes, values, rng.multinomial(shots, chances)) for _ in range(6)) <= 1
