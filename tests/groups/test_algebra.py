"""Tables of Pauli strings against Stim, and elimination over GF(2) against its definition."""

from functools import reduce
from itertools import product
from operator import xor

import numpy as np
import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

from qasmshadow.ir import gates
from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.statevector import evolve
from qasmshadow.pauli.bit_sets import members
from qasmshadow.pauli.conjugation import is_clifford, nearest_clifford
from qasmshadow.pauli.gf2 import expansions, null_space
from qasmshadow.pauli.table import PauliTable

STIM_NAMES = {"h": "H", "s": "S", "sdg": "S_DAG", "sx": "SQRT_X", "sxdg": "SQRT_X_DAG", "cx": "CX"}
STRINGS = st.lists(st.text("_XYZ", min_size=4, max_size=4).map(stim.PauliString), min_size=1, max_size=12)
GATES = st.tuples(st.sampled_from(list(STIM_NAMES)), st.permutations(range(4))).map(
    lambda drawn: (drawn[0], tuple(drawn[1][: 1 + (drawn[0] == "cx")]))
)


def pauli(string):
    return Pauli(tuple((qubit, "IXYZ"[string[qubit]]) for qubit in string.pauli_indices()))


@given(STRINGS, st.lists(GATES, max_size=12))
def test_conjugation_and_commutation_agree_with_stim(strings, gates):
    table, circuit = PauliTable.of(list(map(pauli, strings))), stim.Circuit()
    for name, qubits in gates:
        circuit.append(STIM_NAMES[name], qubits)
    for direction in ("after", "before"):
        ours, theirs = getattr(table, direction)(gates), [getattr(s, direction)(circuit) for s in strings]
        assert ours.paulis() == list(map(pauli, theirs))
        assert list(members(ours.negative)) == [n for n, image in enumerate(theirs) if image.sign == -1]
    clashing = [number for number, string in enumerate(strings) if not string.commutes(strings[0])]
    assert list(members(table.anticommuting(pauli(strings[0])))) == clashing


@given(st.lists(st.integers(0, 31), max_size=8))
def test_elimination_finds_every_dependence(vectors):
    def total(places):
        return reduce(xor, (vectors[place] for place in members(places)), 0)

    assert list(map(total, expansions(vectors))) == vectors
    basis = null_space(vectors)
    assert not any(map(total, basis))
    assert 2 ** len(basis) == sum(total(places) == 0 for places in range(2 ** len(vectors)))


@pytest.mark.parametrize("name", gates.GATES)
def test_a_clifford_gate_moves_every_string_as_its_matrix_does(name):
    kind = gates.GATES[name]
    paulis = [
        Pauli(tuple((q, a) for q, a in enumerate(word) if a != "I")) for word in product("IXYZ", repeat=2)
    ]

    def matrix(circuit):
        return evolve(np.eye(4, dtype=complex), circuit)

    def of_pauli(pauli):
        return matrix([Gate(letter.lower(), (qubit,)) for qubit, letter in pauli.factors])

    for angle in np.arange(-4, 5) * np.pi / 2 if kind.is_rotation else [None]:
        gate = Gate(name, (1, 0)[: kind.qubits], angle)
        unitary, table = matrix([gate]), PauliTable.of(paulis).after(nearest_clifford(gate))
        agrees = [
            np.allclose(
                unitary @ of_pauli(pauli) @ unitary.conj().T,
                (-1) ** (table.negative >> number & 1) * of_pauli(image),
            )
            for number, (pauli, image) in enumerate(zip(paulis, table.paulis(), strict=True))
        ]
        assert all(agrees) == is_clifford(gate), gate
