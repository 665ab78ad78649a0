"""Results of a set that do not name their programs: what is refused, and that honest runs are not."""

import json
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

import qasmshadow
from qasmshadow.data.belonging import Run, require_belonging
from qasmshadow.design.direct import Batch, DirectMeasurement
from qasmshadow.formats.outcomes import Outcomes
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
