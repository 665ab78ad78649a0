"""The designed settings, and the programs that are made of them."""

import json
from collections import Counter
from itertools import combinations

import numpy as np
import pytest

import qasmshadow
from qasmshadow import InputError
from qasmshadow.manifest.read import read_manifest
from qasmshadow.methods.shadows.arrays import covering_array, orthogonal_array
from qasmshadow.methods.shadows.pairings import covering_pairings, round_robin
from qasmshadow.problem.problem import ReadoutError
from qasmshadow.verify.against_spec.parities import with_means
from qasmshadow.verify.verdicts import NotProved
from tests.helpers.command_line import command
from tests.shadows.states import assert_covered, pauli_value, spec_of, tangled

PAIRS = [{"local_paulis": 2}]


def pattern_counts(array, sets):
    digits = 3 ** np.arange(len(sets[0]))
    return np.array([np.bincount(array[:, qubits] @ digits, minlength=3 * digits[-1]) for qubits in sets])


@pytest.mark.parametrize(
    ("qubits", "strength", "rank"), [(50, 1, 1), (13, 2, 3), (40, 2, 4), (100, 2, 5), (10, 3, 4), (20, 3, 5)]
)
def test_an_orthogonal_array_is_exactly_even(qubits, strength, rank):
    counts = pattern_counts(
        orthogonal_array(qubits, strength, rank), list(combinations(range(qubits), strength))
    )
    assert (counts == 3 ** (rank - strength)).all()


def test_81_settings_on_12_qubits_read_any_four_neighbours_and_all_qubits_alike():
    array = orthogonal_array(12, 2, 4)
    assert (pattern_counts(array, [range(first, first + 4) for first in range(9)]) == 1).all()
    assert {(letter,) * 12 for letter in range(3)} <= set(map(tuple, array.tolist()))


@pytest.mark.parametrize(("qubits", "strength", "settings"), [(45, 2, 50), (12, 3, 100)])
def test_a_covering_array_reads_every_string_nearly_as_well(qubits, strength, settings):
    array = covering_array(qubits, strength, settings)
    counts = pattern_counts(array, list(combinations(range(qubits), strength)))
    assert counts.min() > 0 and (settings / counts).mean() < 1.12 * 3**strength
    assert covering_array(qubits, strength, 3**strength) is None


def test_pairings_read_every_product_of_two_or_four_majorana_operators():
    def pairs_of(pairing):
        assert (pairing[pairing] == np.arange(16)).all()
        return [(first, second) for first, second in enumerate(pairing.tolist()) if first < second]

    assert sorted(pair for pairing in round_robin(8) for pair in pairs_of(pairing)) == list(
        combinations(range(16), 2)
    )
    fours = Counter()
    for pairing in covering_pairings(8, 120):
        fours.update(tuple(sorted(first + second)) for first, second in combinations(pairs_of(pairing), 2))
    assert set(fours) == set(combinations(range(16), 4))


def test_the_text_gives_every_correlator_on_aer_and_validates_against_its_spec(tmp_path):
    circuit = tangled(3)
    spec = spec_of(circuit, [*PAIRS, {"purity": [0, 2]}], max_circuits=9, copies=9000)
    result = qasmshadow.run(spec, backend="aer", seed=1)
    truths = [pauli_value(circuit, estimate.name) for estimate in result.estimates[:36]]
    assert np.allclose(result.exact[:36], truths)
    assert_covered(result, result.exact)
    qasmshadow.compile(spec, tmp_path / "out.qasm")
    for last, status in [({"purity": [2, 0]}, 0), ({"purity": [0, 1]}, 1), ({"renyi_entropy": [0, 2]}, 1)]:
        (tmp_path / "spec.json").write_text(json.dumps({**spec, "observables": [*PAIRS, last]}))
        assert command("validate", tmp_path / "out.qasm", "--spec", tmp_path / "spec.json").status == status


def test_a_decoder_too_large_to_try_is_not_proved():
    with pytest.raises(NotProved, match="reads 2,001 Paulis"):
        with_means(63, dict.fromkeys(range(1, 2002), 0.0), ReadoutError(0, 0), np.random.default_rng(0))


def test_listed_observables_get_more_of_the_shots_and_the_rest_stay_answerable():
    listed = ["Z0 Z1", "X0 Y1 Z2 X3 Y4"]
    even = qasmshadow.run(spec_of(tangled(5), PAIRS), shots=20_000, seed=1)
    biased = qasmshadow.run(spec_of(tangled(5), listed), shots=20_000, seed=1)
    assert biased["Z0 Z1"].standard_error < 0.6 * even["Z0 Z1"].standard_error
    assert_covered(biased, biased.exact)
    assert_covered(biased.dataset.estimate(PAIRS), even.exact)


def test_the_limits_on_programs_and_shots_are_kept():
    def programs(**keys):
        return len(qasmshadow.plan(spec_of(tangled(6), PAIRS, **{"epsilon": 0.3, **keys})).shots)

    assert [programs(), programs(max_circuits=80), programs(max_circuits=20), programs(copies=60)] == [
        81,
        27,
        20,
        27,
    ]
    with pytest.raises(InputError, match="no shadows of at most 9 settings"):
        programs(max_circuits=9)
    with pytest.raises(InputError, match="copies: found 5, too few"):
        programs(copies=5)


def test_auto_takes_shadows_for_a_whole_family_and_not_for_a_few_observables():
    assert qasmshadow.plan(spec_of(tangled(6), PAIRS), algorithm="auto", shots=5000).algorithm == "shadows"
    few = qasmshadow.plan(spec_of(tangled(6), ["X0", "Z0 Z1"]), algorithm="auto", shots=5000)
    assert "shadows" not in few.algorithm + "".join(few.notes)


def test_a_manifest_holds_a_family_in_place_of_its_members(tmp_path):
    family = {"local_paulis": 2, "qubits": [9, 2, 4, 7, 11], "epsilon": 0.3}
    listed = ["Z2 Z4", family, {"connected": ["X2", "Y7"]}, "X2 X4 X7"]
    ours = qasmshadow.compile(
        spec_of(tangled(12, on=[2, 4, 7]), listed, epsilon=0.5, max_circuits=30), tmp_path / "o.qasm"
    )
    document = json.loads((tmp_path / "o.qasm.json").read_text())
    assert (len(document["observables"]), len(document["effects"])) == (5, 2)
    read = read_manifest(tmp_path / "o.qasm").problem
    for key in ("observables", "effects", "families", "numbering"):
        assert getattr(read, key) == getattr(ours.manifest.problem, key)


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"local_paulis": 2}, "more strings of up to 2 factors than the limit of 100,000"),
        ({"local_paulis": 5000}, "more strings of up to 5000 factors"),
        ({"two_body": "parity"}, "found 5,000 qubits, and the limit is 20"),
        ({"two_body": "parity", "qubits": [1]}, "at least two modes"),
        ({"purity": list(range(7))}, "the limit is 6"),
        ({"purity": [1, 1]}, "names a qubit twice"),
        ({"purity": [1], "variance": 1}, 'Remove "variance"'),
        ({"reduced_density_matrix": [5000]}, "acts on qubit 5000"),
        ({"connected": ["Z0", "X0 X1"]}, "share a qubit"),
        ({"connected": ["Z0", "-Z1"]}, "without signs"),
        ({"probability": "0x", "qubits": [0, 1]}, "a string of 0 and 1"),
        ({"probability": "01", "qubits": [0, 1]}, "depends on which end is qubit 0"),
    ],
)
def test_what_is_too_large_or_wrong_is_refused(entry, message):
    with pytest.raises(InputError, match=message):
        qasmshadow.plan({"state": {"qasm": "qubit[5000] q; x q[0];"}, "observables": [entry], "epsilon": 0.1})
