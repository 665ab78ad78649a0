"""A fermionic one-body density matrix, and the baselines that it is compared with."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from qiskit.quantum_info import random_statevector

from qasmshadow import InputError
from qasmshadow.problem.build import build_problem
from qasmshadow.problem.one_copy import exact_values
from qasmshadow.reports.baselines import baselines
from qasmshadow.reports.classical_shadows import fermionic_copies
from qasmshadow.spec.load import load_spec
from tests.helpers.specs import TEMPLATES
from tests.helpers.values import problem_of

ENTRY = {"one_body": "jordan-wigner"}


def annihilator(mode, order):
    """From its action on occupation numbers: qubit k is the k-th bit from the left."""
    size = 4
    matrix = np.zeros((2**size, 2**size))
    for index in range(2**size):
        occupied = [index >> (size - 1 - qubit) & 1 for qubit in order]
        if occupied[mode]:
            matrix[index ^ 1 << (size - 1 - order[mode]), index] = (-1) ** sum(occupied[:mode])
    return matrix


def majoranas(order):
    lowering = [annihilator(mode, order) for mode in range(len(order))]
    return [gamma for a in lowering for gamma in (a + a.T, -1j * (a - a.T))]


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [3, 0, 2]])
def test_the_elements_are_those_of_the_fermionic_operators(order):
    vector = random_statevector(16, seed=1).data
    problem = problem_of(vector, [ENTRY | {"qubits": order}], first_qubit="left")
    found = dict(zip((one.name for one in problem.observables), exact_values(problem), strict=True))
    lowered = [annihilator(mode, order) @ vector for mode in range(len(order))]
    for p, image in enumerate(lowered):
        assert found.pop(f"D[{p},{p}]") == pytest.approx(np.vdot(image, image).real)
    for p, q in combinations(range(len(order)), 2):
        element = complex(found.pop(f"Re D[{p},{q}]"), found.pop(f"Im D[{p},{q}]"))
        assert element == pytest.approx(np.vdot(lowered[p], lowered[q]))
    assert not found
    assert len(problem.effects) == len(order) * (2 * len(order) - 1)


def matchings(points):
    if not points:
        yield []
    for other in points[1:]:
        for rest in matchings([point for point in points[1:] if point != other]):
            yield [(points[0], other), *rest]


def test_fermionic_shadows_against_all_matchings():
    gammas = majoranas([0, 1, 2, 3])
    element = annihilator(0, [0, 1, 2, 3]).T @ annihilator(2, [0, 1, 2, 3])
    pairs = {(a, b): 1j * gammas[a] @ gammas[b] for a, b in combinations(range(8), 2)}
    weights = {pair: np.trace(matrix @ (element + element.T) / 2).real / 16 for pair, matrix in pairs.items()}
    estimates = [7 * sum(weights[pair] * pairs[pair] for pair in one) for one in matchings(list(range(8)))]
    worst = np.linalg.eigvalsh(np.mean([estimate @ estimate for estimate in estimates], axis=0))[-1]
    problem = problem_of({"qasm": "qubit[4] q;"}, [ENTRY])
    off_diagonal = replace(problem, observables=problem.observables[1:2])
    assert fermionic_copies(off_diagonal, 1e-3) == pytest.approx(
        2 * math.log(2 / 0.05) * worst / 1e-6, rel=1e-4
    )


def test_plain_labels_get_the_fermionic_baselines_too():
    state = {"qasm": "qubit[4] q; h q;"}
    labels = sorted(effect.name for effect in problem_of(state, [ENTRY]).effects)
    found = baselines(problem_of(state, labels), 0.2)
    # Hoeffding's bound for each of the 7 rounds of a round-robin.
    most = 7 * 2 * math.log(2 * 28 / 0.05) / 0.2**2
    assert most / 2 < found["grouping"] < most and most / 2 < found["fermionic_shadows"] < most


def test_the_template_holds_two_fermions_and_has_complex_elements():
    problem = build_problem(load_spec(TEMPLATES / "one-body.json"))
    exact = dict(zip((one.name for one in problem.observables), exact_values(problem), strict=True))
    assert sum(exact[f"D[{p},{p}]"] for p in range(4)) == pytest.approx(2)
    assert max(abs(value) for name, value in exact.items() if name.startswith("Im")) > 0.2


@pytest.mark.parametrize(
    ("entry", "reason"),
    [
        ({"one_body": "ternary-tree"}, "Use one of: jordan-wigner"),
        (ENTRY | {"qubits": [0, 0]}, "names a qubit twice"),
        (ENTRY | {"qubits": [0, 500]}, "needs 501 qubits"),
        (ENTRY, "more Paulis than the limit"),
    ],
)
def test_refusals(entry, reason):
    with pytest.raises(InputError, match=reason):
        problem_of({"qasm": "qubit[500] q;"}, [entry])
