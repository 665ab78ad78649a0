"""Results of a set that do not name their programs: what is refused, and that honest runs are not."""

import json
import os
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

import qasmshadow
from qasmshadow.data.belonging import Run, require_belonging
from qasmshadow.data.wide_parities import known_parities
from qasmshadow.design.direct import Batch, DirectMeasurement
from qasmshadow.design.estimator import PROVED
from qasmshadow.formats.outcomes import Outcomes, joined
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import gate
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.paulis import pauli_effect
from qasmshadow.simulators.aer import aer_counts, load_in_qiskit
from qasmshadow.support.errors import InputError
from tests.helpers.command_line import command
from tests.helpers.specs import HEADER

TILTED = (
    gate("ry", 0, angle=0.5),
    gate("rz", 0, angle=3.7),
    gate("rx", 1, angle=1.1),
    gate("ry", 2, angle=2.6),
)


def settings(preparation=TILTED):
    effects = ([pauli_effect(Pauli.from_label(f"{letter}{q}")) for q in range(3)] for letter in "XYZ")
    return [DirectMeasurement(3, preparation, (Batch(1, tuple(each)),)) for each in effects]


def drawn(measurement, shots, seed, flips=Flips()):  # noqa: B008
    columns = measurement.sample(shots, flips, np.random.default_rng(seed))
    return Outcomes(np.array(list(columns)).T, np.ones(shots))


def check(programs, planned, outcomes):
    return require_belonging(
        [Run(n, *row, Flips()) for n, row in enumerate(zip(programs, planned, outcomes, strict=True))]
    )


def test_every_wrong_order_is_refused_although_widths_and_shots_are_equal():
    programs = settings()
    outcomes = [drawn(program, 2000, seed) for seed, program in enumerate(programs)]
    right, *wrong = permutations(outcomes)
    assert check(programs, [2000] * 3, right) == ()
    for order in wrong:
        with pytest.raises(InputError, match="wrong order"):
            check(programs, [2000] * 3, order)
    assert check(programs, [2000] * 3, [replace(one, names_program=True) for one in wrong[0]]) == ()


@pytest.mark.parametrize("given", [(100, 130, 900), (1000, 1300, 9000), (99, 129, 893)])
def test_the_planned_shots_in_another_order_are_refused_although_the_laws_are_equal(given):
    programs = settings()[:1] * 3
    outcomes = [drawn(programs[0], shots, shots) for shots in given]
    assert check(programs, [100, 130, 900], outcomes) == ()
    with pytest.raises(InputError, match="share of program"):
        check(programs, [100, 130, 900], outcomes[::-1])


def test_a_repeated_result_is_refused_unless_it_suits_both_programs():
    programs = settings()
    outcomes = [drawn(program, 500, 1) for program in programs]
    with pytest.raises(InputError, match="very same counts"):
        check(programs, [500] * 3, [outcomes[0], outcomes[0], outcomes[2]])
    # On |000⟩, X and Y have one law, and a simulator with one seed gives them the same shots.
    programs = settings(())
    assert check(programs, [500] * 3, [drawn(program, 500, 1) for program in programs]) == ()


def test_outcomes_of_another_state_are_refused_or_doubted():
    programs = settings(())
    flipped, turned = settings((gate("x", 1),)), settings((gate("h", 1),))
    with pytest.raises(InputError, match="more than noise explains"):
        check(programs, [500] * 3, [drawn(program, 500, seed) for seed, program in enumerate(flipped)])
    (doubt,) = check(programs, [500] * 3, [drawn(program, 500, seed) for seed, program in enumerate(turned)])
    assert "another program" in doubt


def test_honest_runs_pass_with_any_shots_and_heavy_noise():
    rng = np.random.default_rng(3)
    for _ in range(60):
        preparation = tuple(gate(name, q, angle=rng.uniform(0, 6)) for name in ("ry", "rz") for q in range(3))
        programs, flips = settings(preparation), Flips(*rng.uniform(0, 0.3, 2))
        shots = (10 ** rng.uniform(0, 3.5, 3)).astype(int).tolist()
        outcomes = [drawn(one, n, rng.integers(2**30), flips) for one, n in zip(programs, shots, strict=True)]
        assert len(check(programs, [700, 200, 100], outcomes)) <= 1


def test_decode_tells_bases_apart_that_differ_only_in_a_parity(tmp_path):
    bell = HEADER + "qubit[2] q; h q[0]; cx q[0], q[1];"
    spec = {
        "state": {"qasm": bell},
        "observables": ["X0 X1", "Y0 Y1"],
        "epsilon": 0.2,
        "grouping": "qubit-wise",
    }
    program = tmp_path / "out.qasm"
    artifact = qasmshadow.compile(spec, program, algorithm="groups", shots=800)
    counts = [aer_counts(load_in_qiskit(artifact.text(n), "qasm3"), 400, n) for n in range(2)]
    files = [tmp_path / "r0.json", tmp_path / "r1.json"]
    for file, each in zip(files, counts, strict=True):
        file.write_text(json.dumps(each))

    def decode(*arguments):
        return command("decode --json --first-bit right", program, *arguments)

    assert [one["value"] for one in decode(*files).json["estimates"]] == pytest.approx([1, -1])
    assert decode(*files[::-1]).fails(2, "r1.json (program 0)", "wrong order")
    assert decode(*files[::-1], "--as-given").json["estimates"][0]["value"] == pytest.approx(-1)
    assert decode(files[0]).fails(2, "1 circuit for 2 programs")
    assert decode(files[0], files[0]).fails(2, "given twice")
    assert decode(*files, "--csv", files[1]).fails(2, "one of the inputs")

    shares = [{key: count / 400 for key, count in each.items()} for each in counts]
    for shots in (800, [400, 400]):
        assert qasmshadow.decode(artifact, shares, first_bit="right", shots=shots).shots == 800
    with pytest.raises(InputError, match="once for each program"):
        qasmshadow.decode(artifact, shares, first_bit="right", shots=500)


def wide_set(preparation):
    """Z and X on each of 40 qubits, with counts of each program from Aer."""
    from qiskit_aer import AerSimulator

    observables = [f"{letter}{qubit}" for letter in "ZX" for qubit in range(40)]
    state = {"qasm": f"{HEADER}qubit[40] q; {preparation}"}
    spec = {"state": state, "observables": observables, "epsilon": 0.3, "algorithm": "groups"}
    artifact = qasmshadow.compile(spec, shots=1200)
    simulator = AerSimulator(method="matrix_product_state", seed_simulator=1)
    counts = []
    for number, part in enumerate(artifact.manifest.programs):
        circuit = load_in_qiskit(artifact.text(number), "qasm3").decompose()
        counts.append(dict(simulator.run(circuit, shots=part.shots).result().get_counts()))
    return spec, artifact, counts


@pytest.mark.parametrize("preparation", ["ry(0.5) q; cx q[0], q[1];", "h q[0]; cx q[0], q[7]; x q[3];"])
def test_results_of_a_wide_state_are_checked_too(preparation):
    spec, artifact, counts = wide_set(preparation)
    decoded = qasmshadow.decode(artifact, counts, first_bit="right")
    assert {row.rests_on for row in decoded.estimates} == {PROVED}
    with pytest.raises(InputError, match="wrong order"):
        qasmshadow.decode(artifact, counts[::-1], first_bit="right")
    other_state = {"qasm": spec["state"]["qasm"] + " x q[20];"}
    with pytest.raises(InputError, match="more than noise explains"):
        qasmshadow.decode(qasmshadow.compile(spec | {"state": other_state}), counts, first_bit="right")


ONE_QUBIT = {
    "state": {"qasm": HEADER + "qubit q; ry(1.0) q;"},
    "observables": ["Z0"],
    "algorithm": "groups",
    "epsilon": 0.2,
}


def test_a_result_file_from_before_the_last_change_is_doubted(tmp_path):
    program, results = tmp_path / "out.qasm", tmp_path / "counts.csv"
    qasmshadow.compile(ONE_QUBIT, program, shots=400)
    results.write_text("1,310\n0,90\n")
    for age, path in enumerate([results, program, tmp_path / "out.qasm.json"], 1):
        os.utime(path, (10**9 - age, 10**9 - age))

    def decoded(**options):
        found = qasmshadow.decode(program, results, first_bit="left", **options)
        return "is older than" in " ".join(found.notes), found.estimates[0].rests_on

    qasmshadow.compile(ONE_QUBIT | {"description": "The same program."}, program, shots=400)
    assert decoded() == (False, PROVED)
    qasmshadow.compile(ONE_QUBIT | {"observables": ["X0"]}, program, shots=400)
    assert decoded() == (True, f"{PROVED}, if these are this program's results")
    assert decoded(as_given=True) == (False, PROVED)


def test_bare_counts_of_one_program_are_checked_against_its_plan_and_its_state():
    artifact = qasmshadow.compile(ONE_QUBIT, shots=400)

    def notes(*runs):
        runs = [{"1": ones, "0": zeros} for ones, zeros in runs]
        return " ".join(qasmshadow.decode(artifact, runs, first_bit="left").notes)

    assert notes((310, 90)) == notes((620, 180)) == ""
    assert "500 shots, where 400 were planned" in notes((385, 115))
    assert "another program" in notes((0, 400))
    assert notes((310, 90), (300, 100)) == "results[0]: pooled with 1 more run of its program."
    assert "very same counts" in notes((310, 90), (310, 90))
    assert "drifting device" in notes((34000, 6000), (28000, 12000))
    with pytest.raises(InputError, match="Pool only runs of one program"):
        notes((3100, 900), (900, 3100))


def test_a_copy_of_a_run_is_not_pooled_with_it():
    (program, *_), run = settings(), drawn(settings()[0], 5000, 1)
    with pytest.raises(InputError, match="counted twice"):
        check([program], [5000], [replace(joined([run, run]), runs=(run, run))])


def test_the_parities_of_wide_states_agree_with_the_whole_distribution():
    rng = np.random.default_rng(5)
    for trial in range(12):
        preparation = []
        for _ in range(8):
            first, second = rng.choice(3, 2, replace=False).tolist()
            angle = rng.uniform(0, 6) if trial % 2 else rng.integers(-3, 4) * np.pi / 2
            preparation += [
                gate(str(rng.choice(["rx", "ry", "rz"])), first, angle=angle),
                gate("cx", first, second),
            ]
        for program in settings(tuple(preparation)):
            exact = program.batches[0].outcomes(program.state, 1, Flips())
            parities = known_parities(program, 1, 10**4)
            assert len(parities.fields) >= 5
            assert parities.frequencies(exact) == pytest.approx(parities.expected, abs=1e-9)
