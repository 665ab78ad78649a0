"""The encodings, against ladder operators built from their action on occupations, and against PennyLane."""

from itertools import product

import numpy as np
import pytest
from qiskit.quantum_info import SparsePauliOp

from qasmshadow.fermions.encodings import Encoding
from qasmshadow.fermions.majoranas import LadderTerms, majorana_sum

NAMES = ["jordan-wigner", "parity", "bravyi-kitaev"]


def encoded(encoding, blocks):
    majoranas = majorana_sum(blocks)
    strings = encoding.strings(majoranas.products)
    return dict(zip(strings.paulis(), strings.phases * majoranas.weights, strict=True))


@pytest.mark.parametrize("name", NAMES)
def test_random_products_act_on_occupations_as_fermions_do(name):
    rng = np.random.default_rng(1)
    encoding = Encoding(name, 5)
    blocks = []
    for degree in (0, 1, 2, 3, 4, 4, 6):
        creates = tuple(rng.integers(2, size=degree).astype(bool).tolist())
        blocks.append(LadderTerms(creates, rng.integers(5, size=(9, degree)), rng.normal(size=9)))

    def index(occupations):
        return encoding.bits(occupations) @ 2 ** np.arange(5)

    expected = np.zeros((32, 32))
    for before, (creates, rows, weights) in product(product((0, 1), repeat=5), blocks):
        assert encoding.occupations(encoding.bits(before)).tolist() == list(before)
        for modes, amplitude in zip(rows, weights, strict=True):
            after = list(before)
            for mode, creation in zip(modes[::-1], creates[::-1], strict=True):
                amplitude *= (after[mode] != creation) * (-1) ** sum(after[:mode])
                after[mode] = int(creation)
            expected[index(after), index(before)] += amplitude
    terms = [(dict(pauli.factors), weight) for pauli, weight in encoded(encoding, blocks).items()]
    found = SparsePauliOp.from_sparse_list([("".join(on.values()), list(on), w) for on, w in terms], 5)
    assert np.abs(found.to_matrix() - expected).max() < 1e-12


@pytest.mark.parametrize("modes", [7, 12])
def test_the_conventions_are_pennylanes(modes):
    import pennylane as qml

    for name, transform in (("parity", qml.parity_transform), ("bravyi-kitaev", qml.bravyi_kitaev)):
        for mode in range(modes):
            found = encoded(Encoding(name, modes), [LadderTerms((True,), np.array([[mode]]), np.ones(1))])
            expected = transform(qml.FermiC(mode), modes, ps=True)
            assert {pauli.factors: weight for pauli, weight in found.items()} == {
                tuple(sorted(word.items())): weight for word, weight in expected.items()
            }
