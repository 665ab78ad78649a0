"""Two-body matrices, from Majorana pairings."""

import json
from functools import cache, reduce
from pathlib import Path

import numpy as np
import pytest
from qiskit.quantum_info import Statevector

import qasmshadow
from qasmshadow.fermions.encodings import Encoding
from tests.shadows.states import assert_covered, spec_of, tangled

MOLECULES = Path(__file__).parents[1] / "data/molecules"


@cache
def lowering(modes):
    """Jordan–Wigner's a_p as matrices, with mode 0 as the most significant bit."""
    factors = [np.diag([1, -1])] * modes + [np.array([[0, 1], [0, 0]])] + [np.eye(2)] * modes
    return np.array([reduce(np.kron, factors[modes - mode : 2 * modes - mode]) for mode in range(modes)])


def two_body_matrix(vector):
    lower = lowering(len(vector).bit_length() - 1)
    removed = np.einsum("sij,rj->rsi", lower, lower @ vector)
    return np.einsum("pqi,rsi->pqrs", removed.conj(), removed)


@pytest.mark.parametrize(
    ("encoding", "backend"), [("jordan-wigner", "aer"), ("bravyi-kitaev", "model"), ("parity", "model")]
)
def test_the_two_body_array_is_that_of_the_ladder_operators(encoding, backend):
    circuit = tangled(4, seed=1)
    occupations = np.arange(16)[:, None] >> np.arange(4)[::-1] & 1
    vector = Statevector(circuit).data[Encoding(encoding, 4).bits(occupations) @ (1 << np.arange(4))]
    spec = spec_of(circuit, [{"two_body": encoding}], max_circuits=16)
    result = qasmshadow.run(spec, backend=backend, shots=32_000, seed=1)
    assert len(result.estimates) == 36
    assert_covered(result, result.exact)
    assert np.abs(result.array("D2") - two_body_matrix(vector)).max() < 0.02
    # A later operator is taken in the spec's encoding.
    hopping = (lowering(4)[0] @ vector).conj() @ lowering(4)[3] @ vector
    assert_covered(result.dataset.estimate({"fermionic": {"0^ 3": 1, "3^ 0": 1}}), [2 * hopping.real])


def test_pairings_route_and_validate_against_their_spec(tmp_path):
    spec = spec_of(tangled(4), [{"two_body": "jordan-wigner"}], max_circuits=16, epsilon=0.2)
    (tmp_path / "line.json").write_text(
        json.dumps({"qubits": 4, "edges": [[0, 1], [1, 2], [2, 3]], "gates": ["rz", "sx", "x", "cz"]})
    )
    qasmshadow.compile(spec, tmp_path / "out.qasm", device=tmp_path / "line.json")
    report = qasmshadow.validate(tmp_path / "out.qasm", spec=spec)
    assert report.ok and {check.name: check.status for check in report.checks}["spec"] == "passed"


def test_one_dataset_of_h4_gives_its_matrix_and_its_energy():
    file = MOLECULES / "H4.fcidump"
    spec = {
        "state": "hartree-fock",
        "electrons": 4,
        "modes": 8,
        "observables": [{"two_body": "jordan-wigner"}],
    }
    result = qasmshadow.run(spec, algorithm="shadows", shots=10**6, seed=1)
    assert len(result.estimates) == 784
    assert_covered(result, result.exact)
    assert np.einsum("pqpq", result.array("D2")) / 2 == pytest.approx(6)
    # Random pairings have (65 + 2·15)/16 for n_p·n_q in the maximally mixed state.
    assert max(estimate.standard_error for estimate in result.estimates) ** 2 * 10**6 < 95 / 16
    energy = json.loads((MOLECULES / "energies.json").read_text())["H4"]["hartree_fock"]
    assert_covered(result.dataset.estimate(file), [energy])
