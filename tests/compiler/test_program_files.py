"""What a compile may replace, what it says about that, and what an interruption leaves."""

import json
import threading
from pathlib import Path

import pytest

import qasmshadow
from qasmshadow.cli.output import print_notes
from qasmshadow.formats.output import program_id_in
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import folder_lock
from qasmshadow.support.notes import Information, at_place
from tests.helpers.specs import HEADER, SMALL


def groups(*observables):
    state = {"qasm": HEADER + "qubit q; ry(0.7) q;"}
    return {"state": state, "observables": list(observables), "algorithm": "groups", "epsilon": 0.3}


THREE, TWO = groups("X0", "Y0", "Z0"), groups("Z0", "Y0")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if not path.name.startswith(".")}


@pytest.mark.parametrize("kind", ["text", "program", "backup"])
def test_a_set_leaves_an_unrelated_numbered_file_alone(tmp_path, kind):
    qasmshadow.compile(SMALL, tmp_path / "out.qasm")
    if kind == "program":
        qasmshadow.compile(TWO, tmp_path / "out.1.qasm")
    else:
        (tmp_path / "out.1.qasm").write_text(
            "x q;" if kind == "text" else (tmp_path / "out.qasm").read_text()
        )
    before = contents(tmp_path)
    with pytest.raises(InputError, match=r"out\.1\.qasm: program 1 of this set would overwrite"):
        qasmshadow.compile(THREE, tmp_path / "out.qasm")
    assert contents(tmp_path) == before and len(list(tmp_path.iterdir())) == len(before)


@pytest.mark.parametrize("ending", ["qasm", "bc"])
def test_a_set_replaces_its_own_files_and_guards_them(tmp_path, ending):
    qasmshadow.compile(THREE, tmp_path / f"out.{ending}")
    qasmshadow.compile(TWO, tmp_path / f"out.{ending}")
    assert {path.name for path in tmp_path.iterdir()} == {
        f"out.{ending}",
        f"out.1.{ending}",
        f"out.{ending}.json",
    }
    with pytest.raises(InputError, match="program 1 of the set"):
        qasmshadow.compile(SMALL, tmp_path / f"out.1.{ending}")


def test_a_set_whose_manifest_was_deleted_can_be_compiled_again(tmp_path):
    qasmshadow.compile(THREE, tmp_path / "out.qasm")
    (tmp_path / "out.qasm.json").unlink()
    assert qasmshadow.compile(TWO, tmp_path / "out.qasm").text(1) == (tmp_path / "out.1.qasm").read_text()


def test_no_moment_of_a_compile_shows_a_mixed_set_and_an_interrupt_undoes_it(tmp_path, monkeypatch):
    program, rename = tmp_path / "out.qasm", Path.replace
    qasmshadow.compile(THREE, program)
    before, artifact = contents(tmp_path), qasmshadow.compile(TWO)
    renames_left = 0

    def watched(source, destination):
        nonlocal renames_left
        rename(source, destination)
        # A kill would leave exactly this.
        files = contents(tmp_path)
        manifest = json.loads(files.pop("out.qasm.json", '{"programs": []}'))
        listed = {entry["program_id"] for entry in manifest["programs"]}
        found = {program_id_in(text.decode()) for text in files.values()}
        assert found == listed if "out.qasm" in files else found <= listed
        renames_left -= 1
        if renames_left == 0:
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", watched)
    for stop_after in range(1, 8):
        renames_left = stop_after
        with pytest.raises(KeyboardInterrupt):
            artifact.write(program)
        assert contents(tmp_path) == before and len(list(tmp_path.iterdir())) == 4
    artifact.write(program)
    assert program.read_text() == artifact.text()


def test_a_compile_waits_for_another_in_the_same_folder(tmp_path):
    writer = threading.Thread(target=qasmshadow.compile(TWO).write, args=[tmp_path / "out.qasm"])
    with folder_lock(tmp_path):
        writer.start()
        writer.join(0.3)
        assert writer.is_alive() and not contents(tmp_path)
    writer.join()
    assert len(contents(tmp_path)) == 3


@pytest.mark.parametrize("device", [None, "ionq"])
def test_a_compile_says_when_a_name_changes_its_meaning(tmp_path, device):
    def said(spec):
        notes = qasmshadow.compile(spec, tmp_path / "out.qasm", device=device).notes
        return " ".join(note for note in notes if "out.qasm" in note)

    assert said(TWO) == ""
    written = (tmp_path / "out.qasm.json").stat().st_mtime_ns
    assert said(TWO) == "" and (tmp_path / "out.qasm.json").stat().st_mtime_ns == written
    assert "changed in observables" in said(groups({"name": "other", "pauli": "Z0"}, "Y0"))
    assert "replaced a different program" in said(THREE)


def test_a_large_flat_program_names_the_looped_target():
    def advised(copies, target):
        notes = qasmshadow.compile({**SMALL, "copies": copies}, target=target).notes
        return any("qir-looped" in note for note in notes)

    assert advised(10**5, "qir-adaptive")
    assert not advised(10, "qir-adaptive") and not advised(10**5, "qir-looped")


def test_only_programs_with_pointers_speak_of_small_angles():
    assert "Small angles" in qasmshadow.compile(SMALL).text()
    assert "Small angles" not in qasmshadow.compile(TWO).text()


def test_information_is_not_printed_as_a_warning(capsys):
    print_notes(["Mind this.", at_place("file", Information("Just so you know."))])
    assert capsys.readouterr().err == "warning: Mind this.\nnote: file: Just so you know.\n"
