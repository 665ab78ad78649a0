"""`auto` takes the best method, and says why."""

import pytest

import qasmshadow
from qasmshadow.methods.registry import METHODS
from tests.helpers.command_line import command
from tests.helpers.specs import SMALL, TEMPLATES, anticommuting

H2 = TEMPLATES / "h2.json"


def why(result):
    (note,) = (note for note in result.notes if note.startswith("auto chose"))
    return note


def test_anticommuting_paulis_get_pointers_and_commuting_ones_groups():
    spec = {**anticommuting(64), "epsilon": 0.2, "algorithm": "auto"}
    assert qasmshadow.plan(spec).pointers[0]["qubits"] > 0
    commuting = [f"Z{qubit} Z{(qubit + step) % 32}" for qubit in range(32) for step in (1, 2)]
    assert qasmshadow.plan({**spec, "observables": commuting}).algorithm == "groups"


def test_it_needs_the_fewest_copies_and_names_the_second():
    plans = sorted((qasmshadow.plan(H2, algorithm=name) for name in METHODS), key=lambda plan: plan.copies)
    chosen = qasmshadow.plan(H2)
    assert (chosen.algorithm, chosen.copies) == (plans[0].algorithm, plans[0].copies)
    assert f"Second came {plans[1].algorithm}, which needs {plans[1].copies:,} copies" in why(chosen)


def test_fixed_copies_go_to_the_least_error():
    errors = [qasmshadow.plan(H2, algorithm=name, copies=900).certified_epsilon for name in METHODS]
    assert qasmshadow.plan(H2, copies=900).certified_epsilon == min(errors)


def test_named_shots_go_to_what_the_state_needs_unless_they_are_too_few():
    assert "groups should do with about" in why(qasmshadow.plan(H2))
    artifact = qasmshadow.compile(H2, shots=1000)
    assert artifact.manifest.design.algorithm == "groups" and "should need about" in why(artifact)
    assert len(qasmshadow.compile(H2, shots=1).programs) == 1


def test_shots_that_are_enough_for_groups_take_no_pointer():
    spec = {**anticommuting(8), "epsilon": 0.2, "algorithm": "auto"}
    assert len(qasmshadow.compile(spec, shots=100).programs) == 1
    assert len(qasmshadow.compile(spec, shots=2000).programs) == 8


def test_only_methods_with_the_layout_compete():
    assert qasmshadow.plan(H2, layout="log-memory").algorithm == "rotation"


def test_a_device_gets_what_errs_least_on_it():
    artifact = qasmshadow.compile(H2, device="ionq", shots=2000)
    assert artifact.quote.algorithm == "groups" and "USD. Second came" in why(artifact)


def test_the_sizes_of_a_pointer_are_refused():
    with pytest.raises(qasmshadow.InputError, match="auto chooses among them"):
        qasmshadow.plan({**SMALL, "algorithm": "auto"})


def test_no_output_names_auto_as_the_algorithm(tmp_path):
    assert command("plan --json", H2).json["algorithm"] in METHODS
    assert command("compile --json -o", tmp_path / "h2.qasm", H2).json["algorithm"] in METHODS
