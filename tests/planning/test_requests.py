"""What a spec may leave open or say in vain, and advice that holds when it is taken."""

import re

import pytest

import qasmshadow
from tests.helpers.specs import TEMPLATES
from tests.machines.descriptions import machine_file

STATE = {"qasm": "qubit[2] q; ry(0.9) q[0]; rx(0.4) q[1]; cx q[0], q[1];"}
ENERGY = {"name": "energy", "terms": {"Z0": 0.4, "X0 X1": 0.3, "Z0 Z1": -0.2}}
SPEC = {"state": STATE, "observables": [ENERGY], "epsilon": 0.2}


@pytest.mark.parametrize(
    ("algorithm", "option", "owner"),
    [
        ("compact", {"grouping": "qubit-wise"}, "groups"),
        ("groups", {"sums": "whole"}, "compact"),
        ("naive", {"pointer_batch": 2}, "rotation"),
        ("rotation", {"coupling": "adder"}, "counter"),
    ],
)
def test_another_methods_option_changes_nothing_and_is_warned_of(algorithm, option, owner):
    plain = qasmshadow.compile(SPEC, algorithm=algorithm)
    with_option = qasmshadow.compile(SPEC | option, algorithm=algorithm)
    assert with_option.text() == plain.text()
    (warning,) = set(with_option.notes) - set(plain.notes)
    assert f'"{next(iter(option))}" has no effect' in warning and owner in warning
    assert not any("no effect" in note for note in qasmshadow.compile(SPEC | option, algorithm="auto").notes)


def test_shots_without_epsilon_give_the_best_that_they_can():
    spec = {"state": STATE, "observables": [ENERGY]}
    result = qasmshadow.run(spec, shots=3000, seed=1)
    assert result.dataset.copies == 3000 and result[0].low <= result.exact[0] <= result[0].high
    assert result[0].standard_error < 0.012
    assert qasmshadow.compile(spec, shots=3000, device=machine_file()).quote.shots == 3000
    with pytest.raises(qasmshadow.InputError, match='"epsilon" is missing'):
        qasmshadow.run(spec)


def test_a_loose_observable_does_not_take_the_shots_of_a_tight_one():
    def half_width(*others):
        spec = {"state": STATE, "observables": [ENERGY | {"epsilon": 0.01}, *others], "algorithm": "groups"}
        energy = qasmshadow.run(spec, shots=20_000, seed=1)["energy"]
        return (energy.high - energy.low) / 2

    dipole = {"terms": {"Y0": 20, "Y0 X1": 30}}
    assert (
        half_width(dipole | {"epsilon": 5}) < 1.25 * half_width() < half_width(dipole | {"epsilon": 0.01}) / 2
    )


def test_validation_holds_each_observable_to_its_own_epsilon(tmp_path):
    def spec(epsilon):
        return SPEC | {"observables": [ENERGY, {"pauli": "Y0", "epsilon": epsilon}], "algorithm": "groups"}

    qasmshadow.compile(spec(0.5), tmp_path / "out.qasm")
    assert qasmshadow.validate(tmp_path / "out.qasm", spec=spec(0.5)).ok
    assert not qasmshadow.validate(tmp_path / "out.qasm", spec=spec(0.1)).ok


@pytest.mark.parametrize(
    ("spec", "device", "shots"),
    [
        (SPEC | {"algorithm": "groups", "epsilon": 0.005, "mitigation": "calibrate"}, machine_file(), 5000),
        (SPEC | {"algorithm": "naive", "copies": 3, "epsilon": 0.02}, machine_file(), 100),
        (TEMPLATES / "ionq.json", "ionq", 100),
    ],
)
def test_shots_that_are_advised_do_meet_epsilon(spec, device, shots):
    def quote(shots):
        return qasmshadow.compile(spec, device=device, shots=shots, accept_fit=True).quote

    first = quote(shots)
    advised = re.search(r"([\d,]+) shots would meet it", " ".join(first.notes))[1]
    assert not first.meets_epsilon and quote(int(advised.replace(",", ""))).meets_epsilon


def test_shots_without_epsilon_can_be_submitted(tmp_path):
    spec = {"state": STATE, "observables": [{"local_paulis": 2}], "algorithm": "shadows"}
    assert qasmshadow.submit(spec, "rigetti", 900, dry_run=True, records=tmp_path).quote.shots == 900
