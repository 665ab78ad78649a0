"""The command line as a user meets it."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import qasmshadow
from qasmshadow.cli.main import app
from qasmshadow.simulators.aer import aer_counts, load_in_qiskit
from tests.helpers.command_line import command
from tests.helpers.specs import GHZ, SMALL

AWKWARD_NAMES = ["two\nlines", "*/ x q; /*", 'a "quote"', "[red]alarm[/red]", "=1+1", "$\\frac$"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def saved(content, name="spec.json"):
    Path(name).write_text(content if isinstance(content, str) else json.dumps(content))
    return name


def test_every_command_has_a_function():
    assert {entry.callback.__name__ for entry in app.registered_commands} <= set(qasmshadow.__all__)
    assert all(getattr(qasmshadow, name) for name in qasmshadow.__all__)


def test_help_loads_no_heavy_library():
    listing = "import sys, qasmshadow.cli.main; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", listing], text=True).split()
    assert "typer" in loaded and not {"numpy", "pydantic", "qiskit", "scipy", "boto3"} & set(loaded)


@pytest.mark.parametrize("name", qasmshadow.templates())
def test_every_template_runs_where_it_is_written(name):
    assert name in command("init").out
    assert command("init", name).status == 0
    result = command("run", f"{name}.json", "--seed", 1, "--json").json
    assert result["shots"] == 1
    assert all(e["low"] - 1e-9 <= e["exact"] <= e["high"] + 1e-9 for e in result["estimates"])


def test_init_keeps_an_edited_file():
    saved("mine", "ghz.qasm")
    assert command("init", "ghz").status == 2
    assert os.listdir() == ["ghz.qasm"] and Path("ghz.qasm").read_text() == "mine"


def test_plan_counts_what_compile_writes():
    plan = command("plan", saved(SMALL), "--json").json
    assert command("compile", "spec.json", "-o", "out.qasm", "--target", "qasm3-flat").status == 0
    circuit = load_in_qiskit(Path("out.qasm").read_text(), "qasm3-flat")
    gates = [step for step in circuit.data if step.name not in ("measure", "reset")]
    assert (plan["copies"], plan["pointers"], plan["qubits"]) == (2, [{"qubits": 2}] * 2, circuit.num_qubits)
    assert (plan["gates"], plan["two_qubit_gates"]) == (len(gates), sum(len(g.qubits) == 2 for g in gates))


def test_plan_compares_and_draws():
    result = command("plan", saved(GHZ), "--plot", "copies.svg")
    assert all(
        word in result.out
        for word in ("sequential", "classical shadows", "So commuting groups take fewer T gates")
    )
    assert "this method (compact)" in Path("copies.svg").read_text(encoding="utf-8")
    alone = command("plan", "--effects", 64, "--epsilon", 0.1, "--json").json
    assert alone["copies"] < 5000 and alone["baselines"] == {"naive": 18_240, "grouping": 18_240}


def test_from_a_spec_through_qiskit_to_estimates():
    command("compile", saved(SMALL), "-o", "out.qasm")
    Path("spec.json").unlink()
    saved(aer_counts(load_in_qiskit(Path("out.qasm").read_text(), "qasm3"), 20_000, 1), "counts.json")
    result = command("decode", "out.qasm", "counts.json", "--first-bit", "right", "--json").json
    assert result["shots"] == 20_000 and [e["name"] for e in result["estimates"]] == ["Z0", "X0 X1", "sum"]
    for estimate, truth in zip(result["estimates"], qasmshadow.run(SMALL).exact, strict=True):
        assert estimate["low"] < truth < estimate["high"] < estimate["low"] + 0.2


def test_the_same_spec_gives_the_same_bytes():
    for seed in "12":
        line = [sys.executable, "-m", "qasmshadow", "compile", saved(GHZ), "-o", f"{seed}.qasm"]
        subprocess.run(line, env={**os.environ, "PYTHONHASHSEED": seed}, check=True, capture_output=True)
    assert all(
        Path(f"1.{end}").read_bytes() == Path(f"2.{end}").read_bytes() for end in ("qasm", "qasm.json")
    )


def test_names_stay_text_in_tables_plots_and_csv():
    saved({**SMALL, "observables": [{"name": name, "pauli": "X0"} for name in AWKWARD_NAMES]})
    result = command("run", "spec.json", "--csv", "out.csv", "--plot", "out.svg")
    shown = [name.replace("\n", "\\n") for name in AWKWARD_NAMES]
    assert all(line.startswith(name) for line, name in zip(result.out.splitlines()[2:], shown, strict=False))
    assert all(name in Path("out.svg").read_text(encoding="utf-8") for name in shown)
    with open("out.csv", newline="") as stream:
        assert [row["name"] for row in csv.DictReader(stream)] == [*shown[:4], "'=1+1", shown[5]]


@pytest.mark.parametrize(
    ("content", "arguments", "reason"),
    [
        (None, [], "spec.json: no such file"),
        ('{"state": {', [], "line 1, column 12: not valid JSON"),
        ({**GHZ, "epsilom": 1}, [], "Did you mean 'epsilon'?"),
        ({**GHZ, "state": {"qasm": "qubit[3] q;\nh q[0]\nx q[1];"}}, [], "line 2: syntax error"),
        (GHZ, ["--layout", "log-memory"], "rotation"),
        (GHZ, ["--layout", "read-once", "--target", "qir-base"], "Use the layout static"),
        (GHZ, ["--target", "qasm4"], "unknown target 'qasm4'"),
        (GHZ, ["--algorithm", "fast"], "unknown algorithm 'fast'"),
        ({**GHZ, "observables": ["I"]}, [], "nothing to measure"),
    ],
)
def test_bad_input_gets_status_2_and_one_message(content, arguments, reason):
    if content:
        saved(content)
    result = command("compile", "spec.json", "-o", "out", *arguments)
    # A message may go on with the faulty line and a caret, both indented.
    messages = [line for line in result.err.splitlines() if not line.startswith(" ")]
    assert (result.status, result.out, len(messages)) == (2, "", 1)
    assert reason in result.err and not list(Path().glob("*out*"))


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_long_work_shows_a_bar_on_a_terminal_only():
    import pty

    script = "from qasmshadow.support import progress as p; p.QUIET_SECONDS = 0"
    script += "; import runpy; runpy.run_module('qasmshadow', run_name='__main__')"
    line = [sys.executable, "-c", script, "run", saved(SMALL), "--json"]
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    output = subprocess.run(line, stdout=subprocess.PIPE, stderr=theirs, env=environment, check=True).stdout
    os.close(theirs)
    assert b"Sampling the model" in os.read(ours, 2**16) and json.loads(output)["shots"] == 1
    os.close(ours)
    assert b"Sampling" not in subprocess.run(line, capture_output=True, env=environment, check=True).stderr
