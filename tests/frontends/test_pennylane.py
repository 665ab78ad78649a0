"""`pennylane_transform` beside PennyLane's exact values."""

import json

import numpy as np
import pennylane as qml
import pytest
from pennylane import numpy as pnp

from qasmshadow import InputError, pennylane_transform
from tests.helpers.specs import TEMPLATES

SUM = 0.5 * qml.Z("b") + qml.X("b") @ qml.X(7) - 0.7 * qml.Y("b") @ qml.Y(7) + 0.3 * qml.Y(7) + 2 * qml.I(7)


def prepare(angles):
    qml.RY(angles[0], 7)
    qml.CNOT([7, "b"])
    qml.RX(angles[1], 7)


def both(function, shots, device="default.qubit", **keys):
    """The transformed QNode, and the exact one."""
    sampled = qml.QNode(function, qml.device(device, wires=[7, "b"], seed=1), diff_method="parameter-shift")
    exact = qml.QNode(function, qml.device("default.qubit", wires=[7, "b"]))
    return pennylane_transform(qml.set_shots(sampled, shots), **keys), exact


def energy(angles):
    prepare(angles)
    return qml.expval(SUM)


@pytest.mark.parametrize("device", ["default.qubit", "default.mixed", "lightning.qubit"])
def test_values_agree_on_any_device_from_the_shots_that_were_given(device):
    def several(angles):
        prepare(angles)
        return qml.expval(SUM), qml.expval(qml.X(7)), qml.expval(3 * qml.I(7))

    ours, exact = both(several, 20_000, device)
    tapes, _ = qml.workflow.construct_batch(ours, level="user")([0.8, -0.5])
    assert sum(tape.shots.total_shots for tape in tapes) == 20_000
    assert ours([0.8, -0.5]) == pytest.approx(exact([0.8, -0.5]), abs=0.05)


def test_shot_vectors_broadcasting_and_other_measurements_keep_their_shapes():
    def mixed(angles):
        prepare(angles)
        return qml.probs(wires=7), qml.expval(SUM), qml.expval(qml.Hadamard(7))

    ours, exact = both(mixed, (8000, 8000, 20_000))
    angles = np.array([[0.8, 2.0, -1.0], [-0.5, 0.1, 1.0]])
    results = ours(angles)
    assert len(results) == 3 and (results[0][1] != results[1][1]).all()
    for result in results:
        for value, true in zip(result, exact(angles), strict=True):
            assert value.shape == true.shape and value == pytest.approx(true, abs=0.08)


def test_parameter_shift_gradients_of_angles_and_of_coefficients():
    def weighted(angles, weights):
        prepare(angles)
        return qml.expval(qml.Hamiltonian(weights, [SUM, qml.Z(7)]))

    ours, exact = both(weighted, 40_000, grouping="qubit-wise")
    arguments = pnp.array([0.8, -0.5]), pnp.array([1.0, 0.0])
    assert np.array(qml.grad(ours)(*arguments)) == pytest.approx(
        np.array(qml.grad(exact)(*arguments)), abs=0.05
    )


def test_a_gradient_under_a_shot_vector():
    ours, exact = both(energy, (20_000, 30_000))
    angles = pnp.array([0.8, -0.5])
    rows = qml.jacobian(lambda x: pnp.stack(ours(x)))(angles)
    assert rows == pytest.approx(np.tile(qml.grad(exact)(angles), (2, 1)), abs=0.05)


def test_without_shots_nothing_changes_and_too_few_are_refused():
    ours, exact = both(energy, None)
    assert ours([0.8, -0.5]) == pytest.approx(exact([0.8, -0.5]))
    with pytest.raises(InputError, match="shots: found 1, but each of the"):
        both(energy, 1)[0]([0.8, -0.5])


def test_an_optimiser_finds_the_energy_of_h2():
    terms = json.loads((TEMPLATES / "h2.json").read_text())["observables"][0]["terms"]
    hamiltonian = terms.pop("I") * qml.I(0)
    for label, weight in terms.items():
        word = dict(zip(map(int, label[1::3]), label[::3], strict=True))
        hamiltonian += weight * qml.pauli.PauliWord(word).operation()

    @pennylane_transform(grouping="commuting")
    @qml.set_shots(10_000)
    @qml.qnode(qml.device("default.qubit", seed=1))
    def cost(angle):
        qml.BasisState([1, 1, 0, 0], range(4))
        qml.DoubleExcitation(angle, range(4))
        return qml.expval(hamiltonian)

    angle, optimiser = pnp.array(0.0), qml.GradientDescentOptimizer(0.8)
    for _ in range(6):
        angle = optimiser.step(cost, angle)
    assert abs(angle) == pytest.approx(0.226, abs=0.03)
    assert qml.set_shots(cost, None)(angle) == pytest.approx(-1.13727, abs=5e-4)


def tilted(measure):
    @qml.qnode(qml.device("default.qubit", seed=1))
    def circuit(angles):
        qml.RY(angles[0], 2), qml.RX(angles[1], 1), qml.CNOT([2, 1])
        return measure()

    return circuit, pennylane_transform(qml.set_shots(circuit, 20_000)), pnp.array([0.5, 1.1])


def test_a_gradient_transform_outside_ours_gives_a_constant_no_slope():
    exact, ours, angles = tilted(lambda: qml.expval(qml.Z(2) + qml.Y(1) + 2 * qml.Identity(1)))
    assert qml.gradients.param_shift(ours)(angles) == pytest.approx(qml.grad(exact)(angles), abs=0.04)


def test_a_measurement_of_all_wires_keeps_those_that_only_an_expectation_value_names():
    exact, ours, angles = tilted(lambda: (qml.expval(qml.Y(0)), qml.probs(), qml.var(qml.Z(1))))
    for found, expected in zip(ours(angles), exact(angles), strict=True):
        assert np.asarray(found) == pytest.approx(np.asarray(expected), abs=0.03)


def test_shadows_leave_out_the_settings_that_read_no_term():
    exact, _, angles = tilted(lambda: qml.expval(qml.Y(1) @ qml.Z(2) + 0.5 * qml.X(1) @ qml.X(2)))
    ours = pennylane_transform(qml.set_shots(exact, 20_000), algorithm="shadows")
    assert float(ours(angles)) == pytest.approx(float(exact(angles)), abs=0.04)
