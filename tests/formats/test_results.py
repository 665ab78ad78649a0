import json
from pathlib import Path

import pytest

from qasmshadow.formats.results.read import read_results
from qasmshadow.simulators.qir import qirrunner_log
from qasmshadow.support.errors import InputError
from tests.helpers.command_line import command
from tests.helpers.laws import unequal_cases

SAVED = Path(__file__).parents[1] / "data" / "results"
ROTATION, _, COMPACT, _ = unequal_cases()


def rows(outcomes):
    return dict(zip(map(tuple, outcomes.values.tolist()), outcomes.weights.tolist(), strict=True))


def read_log(tmp_path, log, artifact):
    (tmp_path / "log.txt").write_text(log)
    return read_results(tmp_path / "log.txt", artifact.manifest)


def test_bits_are_grouped_by_effect_from_the_named_end():
    # The rotation pointers have 3, 1 and 2 qubits, and the compact ones 2, 3 and 1.
    assert rows(read_results({"110001": 4, "000000": 0}, ROTATION.compile().manifest, "left")) == {
        (2, 0, 1): 4
    }
    assert rows(read_results({"100110": 4}, COMPACT.compile().manifest, "left")) == {(1, 6, 0): 4}
    assert rows(read_results({"011 001": 4.0}, COMPACT.compile().manifest, "right")) == {(1, 6, 0): 4}
    assert rows(read_results(["100110"] * 2, COMPACT.compile().manifest, "left")) == {(1, 6, 0): 2}


@pytest.mark.parametrize(
    ("string", "first_bit"), [("1001101", "left"), ("1011001", "right"), ("100110", "left")]
)
def test_scratch_bits_are_ignored_and_may_be_left_out(string, first_bit):
    assert rows(read_results({string: 1}, COMPACT.compile("braket").manifest, first_bit)) == {(1, 6, 0): 1}


@pytest.mark.parametrize(
    ("content", "first_bit", "reason"),
    [
        ('{"110": 1}', "left", "has 3 bits, and this program gives 6"),
        ('{"110001": 1, "1100011": 1}', "left", "has 7 bits"),
        ('{"0x7f": 1}', "left", "needs 7 bits"),
        ('{"110001": 1, "11x001": 1}', "left", "not a bit string"),
        ('{"110001": -1}', "left", "count of '110001' is -1"),
        ('{"110001": 0.5}', "left", "whole numbers"),
        ('{"110001": true}', "left", "whole numbers"),
        ('{"110001": "3"}', "left", "whole numbers"),
        ('{"110001": 1, "110001": 2}', "left", "duplicate key"),
        ('{"110001": 0}', "left", "no shots"),
        ("{}", "left", "no shots"),
        ("[[1, 0]]", "left", "has 2 values"),
        ("", "left", "empty"),
        ("hello", "left", "no form of results"),
        ('{"110001": 1}', None, "--first-bit"),
        ('{"110001": 1}', "up", "left, right"),
    ],
)
def test_counts_that_do_not_belong_are_refused(tmp_path, content, first_bit, reason):
    (tmp_path / "counts.json").write_text(content)
    with pytest.raises(InputError, match=reason):
        read_results(tmp_path / "counts.json", ROTATION.compile().manifest, first_bit)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_results_saved_on_windows_are_read(tmp_path, encoding):
    (tmp_path / "counts.json").write_text(
        json.dumps({"110001": 4}, indent=1), encoding=encoding, newline="\r\n"
    )
    assert rows(read_results(tmp_path / "counts.json", ROTATION.compile().manifest, "left")) == {(2, 0, 1): 4}


def test_qir_records_are_ordered_by_label_or_else_by_line(tmp_path):
    artifact = COMPACT.compile("qir-adaptive")
    records = [f"OUTPUT\tRESULT\t{bit}\tr{position}" for position, bit in enumerate("100110")]
    unlabelled = [record.rpartition("\t")[0] for record in records]
    for lines in (records, records[::-1], unlabelled):
        log = "\n".join(["HEADER\tschema_id\tlabeled", "START", "OUTPUT\tARRAY\t6", *lines, "END\t0"])
        assert rows(read_log(tmp_path, log, artifact)) == {(1, 6, 0): 1}


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("END\t0", "END\t1", "non-zero status"),
        ("END\t0", "", "cut short"),
        ("\tr2", "\tr1", "labels repeat"),
        ("INT\t", "INT\t9", "counts of at most 3, 1, 2"),
        ("INT\t", "INT\t-", "found OUTPUT INT -"),
        ("INT", "RESULT", "OUTPUT INT records"),
    ],
)
def test_damaged_qir_logs_are_refused(tmp_path, old, new, reason):
    artifact = ROTATION.compile("qir-looped")
    log = qirrunner_log(artifact.text().encode(), 1, 1)
    assert read_log(tmp_path, log, artifact).shots == 1
    with pytest.raises(InputError, match=reason):
        read_log(tmp_path, log.replace(old, new), artifact)


def test_another_programs_log_is_refused_although_it_is_as_wide(tmp_path):
    log = qirrunner_log(ROTATION.compile("qir-adaptive").text().encode(), 1, 1)
    with pytest.raises(InputError, match="belongs to the program"):
        read_log(tmp_path, log, COMPACT.compile("qir-adaptive"))


@pytest.mark.parametrize("folder", sorted(SAVED.iterdir()), ids=lambda folder: folder.name)
def test_saved_results_of_each_vendor_decode_to_their_values(folder):
    expected = json.loads((folder / "expected.json").read_text())
    (program,) = (path.with_suffix("") for path in folder.glob("program.*.json"))
    decoded = command("decode --json", program, *folder.glob("result.*"), *expected["flags"]).json
    assert [one["value"] for one in decoded["estimates"]] == pytest.approx(expected["values"], abs=1e-9)
