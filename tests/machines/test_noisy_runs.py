"""`run --device`, against a noise model of Aer's own on the emitted text."""

import numpy as np
import pytest

import qasmshadow
from qasmshadow.api.machine import find_machine
from qasmshadow.ir.nodes import Gate, Measure, Program, Register, Reset, adjacent_fields
from qasmshadow.machines.noise.rates import Rates
from qasmshadow.machines.noise.simulation import Simulation
from qasmshadow.problem.flips import Flips
from tests.helpers.noise import noisy_estimates
from tests.machines.descriptions import machine_file

pytestmark = pytest.mark.usefixtures("short_searches")

ERRORS = {"one_qubit": 0.004, "two_qubit": 0.015, "readout": 0.03}
NOISY = machine_file(errors=ERRORS)
PAIR = {"qasm": "qubit[2] q; ry(0.9) q[0]; rx(0.4) q[1]; cx q[0], q[1]; rz(0.5) q[0];"}
SPEC = {"state": PAIR, "observables": ["Z0", "X0 X1"], "copies": 2}


def values(result):
    return np.array([one.value for one in result.estimates])


@pytest.mark.parametrize(
    ("sizes", "shots"),
    [
        ({"pointer": {"qubits": 2, "width": 1, "step": 0.8}}, 200_000),
        ({"algorithm": "groups"}, 100_000),
        # These are measured in mid-circuit, and so take a trajectory a shot.
        ({"algorithm": "naive", "copies": 4}, 10_000),
    ],
)
def test_a_run_has_the_errors_of_the_machine(sizes, shots):
    spec = SPEC | sizes
    result = qasmshadow.run(spec, device=NOISY, shots=shots, seed=3)
    expected = noisy_estimates(qasmshadow.compile(spec, device=NOISY, shots=shots), ERRORS, shots)
    assert (result.backend, result.shots) == ("aer", shots)
    assert np.abs(expected - result.exact).max() > 0.05
    assert values(result) == pytest.approx(expected, abs=0.02)


def test_a_seed_repeats_a_run():
    spec = SPEC | {"algorithm": "groups"}
    first, again, other = (qasmshadow.run(spec, device=NOISY, shots=500, seed=seed) for seed in (1, 1, 2))
    assert first.estimates == again.estimates != other.estimates


def test_copies_that_share_no_gate_are_simulated_apart():
    spec = SPEC | {"algorithm": "naive", "copies": 18}
    result = qasmshadow.run(spec, device="ionq", shots=2000, seed=1)
    assert values(result) == pytest.approx(result.exact, abs=0.05)
    assert any("typical error rates" in note for note in result.notes)


def test_a_machine_without_error_rates_says_so():
    result = qasmshadow.run(SPEC | {"algorithm": "groups"}, device=machine_file(), shots=40_000, seed=1)
    assert values(result) == pytest.approx(result.exact, abs=0.025)
    assert any("states no error rates" in note for note in result.notes)


@pytest.mark.parametrize(
    ("pointer", "options", "message"),
    [
        (14, {"shots": 10}, "joins 30 qubits, and at most 26 would fit"),
        (8, {"shots": 10**6}, r"\d shots would fit"),
        (1, {"backend": "qir"}, "a device is simulated on aer"),
        (1, {"device": None, "native": True}, "native: this applies to a device"),
    ],
)
def test_what_cannot_be_simulated_is_refused(pointer, options, message):
    spec = SPEC | {"algorithm": "rotation", "pointer": {"qubits": pointer}}
    with pytest.raises(qasmshadow.InputError, match=message):
        qasmshadow.run(spec, **{"device": "helios", **options})


def test_a_reset_fails_as_the_qubit_that_it_finds_would_be_misread():
    machine = find_machine(machine_file(errors={"qubits": {"0": {"readout": {"p01": 0.02, "p10": 0.2}}}}))
    for before, failure in [((), 0.02), ((Gate("x", (0,)),), 0.2)]:
        body = (*before, Reset(0), Measure(0, 0))
        program = Program((Register("q", 0, 1),), 1, body, adjacent_fields([(1, False)]), physical=True)
        outcomes = Simulation(Rates(program, machine, Flips())).law(1)
        assert outcomes.weights[1] == pytest.approx(failure * 0.8 + (1 - failure) * 0.02)
