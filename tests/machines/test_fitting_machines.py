"""Fitting a spec to a machine that we route for: what is counted, and what is refused."""

import json
import re

import pytest

import qasmshadow
from qasmshadow import InputError, Limits
from tests.helpers.command_line import command
from tests.helpers.specs import ROOT, SMALL
from tests.machines.descriptions import LINE, machine_file

SPEC = {**SMALL, "algorithm": "compact", "sums": "terms", "pointer": {"qubits": 2, "width": 1, "step": 1.3}}
UNSIZED = {key: value for key, value in SPEC.items() if key not in ("copies", "pointer")} | {"epsilon": 0.3}

pytestmark = pytest.mark.usefixtures("short_searches")


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def with_files(line, machine, spec=SPEC):
        (tmp_path / "spec.json").write_text(json.dumps(spec))
        (tmp_path / "toy.json").write_text(json.dumps(machine))
        return command(f"{line} spec.json --device toy.json")

    return with_files


def test_plan_and_compile_count_the_routed_gates_and_their_price(run):
    priced = machine_file(price={"shot": 0.01, "task": 1})
    plan = run("plan --json --shots 200", priced).json
    compiled = run("compile -o out.qasm --json --shots 200", priced).json
    assert plan["quote"] == compiled["quote"] and plan["quote"]["cost_usd"] == 3
    unrouted = run("plan --json", {**priced, "edges": None}).json
    assert plan["two_qubit_gates"] == compiled["two_qubit_gates"] > unrouted["two_qubit_gates"]
    assert (unrouted["copies"], unrouted["quote"]["shots"]) == (2, 10_000)
    assert "on the device" in run("plan", priced).out
    assert run("compile -o toy", priced).fails(2, "would be overwritten")


@pytest.mark.parametrize(
    ("machine", "spec", "phrases"),
    [
        (machine_file(LINE[:4]), SPEC, ["takes 6 qubits, and toy has 5", "smaller"]),
        (machine_file(LINE[:3] + LINE[4:]), SPEC, ["disconnected", "join at most 5 of its 9"]),
        (machine_file(LINE[:6], dynamic=False), SPEC, ["1 copy would fit", "on 6 qubits, but needs reset"]),
        (
            machine_file(dynamic=False),
            {**SPEC, "layout": "read-once"},
            ["no reset", "8 qubits, which would fit"],
        ),
        (machine_file(gates="rz cz"), SPEC, ["no universal set", "rz, sx and cz would fit"]),
        (machine_file(LINE[:1]), UNSIZED, ["toy has 2", "--algorithm naive"]),
        (machine_file(qubits=1) | {"edges": []}, UNSIZED, ["One copy of the state alone takes 2"]),
    ],
)
def test_a_machine_that_cannot_run_the_spec_says_what_would_fit(run, tmp_path, machine, spec, phrases):
    for line in ("compile -o out.qasm", "plan"):
        assert run(line, machine, spec).fails(2, *phrases)
    assert not (tmp_path / "out.qasm").exists()


@pytest.mark.parametrize(
    "limit", ["max_gates", "max_two_qubit_gates", "max_qubit_instructions", "max_program_bytes"]
)
def test_each_limit_on_size_is_named_and_counts_routed_gates(limit):
    def refusal(most):
        with pytest.raises(InputError, match=f"--{limit.replace('_', '-')}") as caught:
            qasmshadow.compile(SPEC, device=machine_file(), limits=Limits(**{limit: most}))
        return str(caught.value)

    needed = int(refusal(1).split("it takes ")[1].split()[0].replace(",", ""))
    assert "1 copy would fit" in refusal(needed - 1)
    assert not qasmshadow.compile(SPEC, device=machine_file(), limits=Limits(**{limit: needed})).quote.shrunk


def test_a_shrunk_circuit_keeps_to_the_limit_after_routing():
    def fitted(most):
        limits = Limits(max_two_qubit_gates=most)
        return qasmshadow.compile(UNSIZED, device=machine_file(), limits=limits, accept_fit=True, shots=300)

    first = fitted(60).counts.two_qubit_gates
    assert fitted(first - 1).counts.two_qubit_gates < first <= 60


def test_the_manuals_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "how-to" / "machines.md").read_text(encoding="utf-8")
    machine, lines = (re.search(rf"```{language}\n(.*?)```", page, re.S)[1] for language in ("json", "sh"))
    (tmp_path / "line.json").write_text(machine)
    for line in lines.splitlines():
        assert command(line.removeprefix("qasmshadow ")).status == 0, line
