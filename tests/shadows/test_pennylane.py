"""Shadows from and for PennyLane."""

import numpy as np
import pennylane as qml
import pytest

import qasmshadow
from qasmshadow import Dataset, InputError
from tests.shadows.states import assert_covered, spec_of, tangled, values

WORDS = {
    "X0": qml.X(0),
    "Y1": qml.Y(1),
    "Z2": qml.Z(2),
    "Y0 Z1": qml.Y(0) @ qml.Z(1),
    "X1 Y2": qml.X(1) @ qml.Y(2),
}


def test_its_shadow_gives_its_own_exact_values():
    gates = [
        qml.RY(0.9, 0),
        qml.RX(0.7, 1),
        qml.CNOT([0, 1]),
        qml.RX(2.2, 2),
        qml.CNOT([1, 2]),
        qml.RZ(0.5, 0),
    ]
    device = qml.device("default.qubit", seed=1)
    (truths,) = device.execute(
        [qml.tape.QuantumScript(gates, [*map(qml.expval, WORDS.values()), qml.purity([1])])]
    )
    (shadow,) = device.execute(
        [qml.tape.QuantumScript(gates, [qml.classical_shadow(range(3), seed=1)], shots=6000)]
    )
    for arguments in (shadow, [shadow], [qml.ClassicalShadow(*shadow)]):
        assert_covered(Dataset.from_pennylane(*arguments).estimate([*WORDS, {"purity": [1]}]), truths)


def test_it_reads_ours_and_gives_them_back(tmp_path):
    data = qasmshadow.run(spec_of(tangled(3), [{"local_paulis": 2}]), shots=2700, seed=1).dataset
    ours, arrays = values(data.estimate(list(WORDS))), data.to_pennylane()
    assert qml.ClassicalShadow(*arrays).expval(list(WORDS.values()), k=1) == pytest.approx(ours)
    Dataset.from_pennylane(*arrays).save(tmp_path / "back.npz")
    assert values(qasmshadow.decode(tmp_path / "back.npz", observables=list(WORDS))) == pytest.approx(ours)


def test_what_it_would_misread_is_warned_of_or_refused():
    with pytest.warns(UserWarning, match="biased"):
        qasmshadow.run(spec_of(tangled(3), ["Z0 Z1"]), shots=2700, seed=1).dataset.to_pennylane()
    with pytest.raises(InputError, match="every qubit measured"):
        qasmshadow.run(
            spec_of(tangled(3), ["Z0 Z1"]), algorithm="groups", shots=9, seed=1
        ).dataset.to_pennylane()
    bits, recipes = np.zeros((4, 2), int), np.full((4, 2), 2)
    for arguments, message in [
        ((recipes, bits), "bits come first"),
        ((bits, recipes.T), "shape"),
        ((bits,), "recipes"),
    ]:
        with pytest.raises(InputError, match=message):
            Dataset.from_pennylane(*arguments)
