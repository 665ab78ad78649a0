"""Labels in which 0 1 + - r l are projectors, against Qiskit's own reading of them."""

import json

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.quantum_info import SparseObservable, SparsePauliOp, random_statevector

from qasmshadow import InputError
from qasmshadow.spec.load import load_spec
from tests.helpers.values import problem_of, values_of


def expectation(state, terms):
    operator = SparsePauliOp.from_sparse_observable(SparseObservable.from_list(list(terms.items())))
    return state.expectation_value(operator).real


def test_random_sums_in_every_form(tmp_path):
    rng = np.random.default_rng(1)
    state = random_statevector(16, seed=1)
    for _ in range(10):
        terms = {"".join(rng.choice(list("IXYZ01+-rl"), 4)): rng.normal() for _ in range(3)} | {"r0I1": 0.5}
        observable = SparseObservable.from_list(list(terms.items()))
        (tmp_path / "h.json").write_text(json.dumps(terms))
        mirrored = {
            "terms": [[label[::-1], weight] for label, weight in terms.items()],
            "first_qubit": "left",
        }
        given = [observable, {"terms": terms}, {"terms": observable.to_sparse_list()}, mirrored]
        spec = {"state": state, "observables": [*given, tmp_path / "h.json"], "first_qubit": "right"}
        inlined = load_spec(spec | {"epsilon": 1}).self_contained()
        assert values_of(**inlined) == pytest.approx([expectation(state, terms)] * 5)


@pytest.mark.parametrize("label", ["Z01", "X10", "-ZX", "110"])
def test_a_label_that_cannot_be_paulis_on_these_qubits(label):
    state = random_statevector(8, seed=2)
    assert values_of(state, [label], first_qubit="right") == pytest.approx([expectation(state, {label: 1})])


def test_a_label_of_both_alphabets_is_paulis_unless_the_entry_says_otherwise():
    state = random_statevector(4, seed=3)
    given = [{"terms": {"Z0": 1}}, {"terms": {"Z0": 1}, "projectors": True}, SparseObservable("Z0")]
    expected = [expectation(state, {label: 1}) for label in ("IZ", "Z0", "Z0")]
    assert values_of(state, given, first_qubit="right") == pytest.approx(expected)
    assert '"projectors": true' in problem_of(state, given[:1], first_qubit="right").notes[0]


def test_a_wide_projector_is_one_effect():
    label = "r1I+l0-0+1r"
    state = QuantumCircuit(11)
    state.prepare_state(label.replace("I", "1"))
    for qubit in range(11):
        state.rx(0.1 * qubit, qubit)
    assert len(problem_of(state, [SparseObservable(label)]).effects) == 1
    turned = [qubit for qubit, letter in enumerate(label[::-1]) if letter in "01rl"]
    expected = np.prod(np.cos(0.05 * np.array(turned)) ** 2)
    assert values_of(state, [SparseObservable(label)]) == pytest.approx([expected])


@pytest.mark.parametrize(
    ("qubits", "observable", "reason"),
    [
        (40, 0.5 * SparseObservable("01" * 20), "an observable of its own"),
        (4, SparseObservable("01+"), "each of the state's 4"),
        (3, {"terms": "label,weight\nZ00,0.5"}, "projectors 0 and 1"),
        (3, "011", "which end is qubit 0"),
    ],
)
def test_refusals(qubits, observable, reason):
    with pytest.raises(InputError, match=reason):
        problem_of({"qasm": f"qubit[{qubits}] q; x q[0];"}, [observable])
