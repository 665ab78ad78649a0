"""A whole mitigation in one file, which works with every method and needs no change to the package."""

import json
from dataclasses import dataclass, replace

import pytest

import qasmshadow
from qasmshadow.methods.registry import METHODS
from qasmshadow.mitigation.means import Means
from qasmshadow.mitigation.mitigation import Mitigation, Variant
from qasmshadow.mitigation.registry import MITIGATIONS
from tests.helpers.command_line import command
from tests.methods.toy_method import ToyMethod


@dataclass(frozen=True)
class Halves(Mitigation):
    """Runs each program twice, and allows for the difference between the two runs."""

    name = "halves"
    caution: float = 0.5

    def expand(self, case):
        return [Variant(case.setting, 0.5), Variant(case.setting.rewritten(self.unchanged), 0.5)]

    def unchanged(self, program, target, machine):
        return replace(program)

    def reduce(self, case, variants, means):
        gap = abs(means[0].values - means[1].values)
        return Means.average(means).allowing(self.caution * gap, gaps=gap)

    def notes(self, findings):
        yield f"The halves differ by at most {findings['gaps'].max():.2g}."


SPEC = {
    "state": {"qasm": "qubit q; ry(0.9) q; rz(0.4) q;"},
    "observables": ["Z0", "X0"],
    "epsilon": 0.4,
    "mitigation": ["halves"],
}


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setitem(MITIGATIONS, "halves", Halves)
    monkeypatch.setitem(METHODS, "toy", ToyMethod())


@pytest.mark.parametrize("others", [[], ["calibrate"]], ids=["alone", "composed"])
@pytest.mark.parametrize("algorithm", [*METHODS, "toy"])
def test_it_runs_with_every_method(algorithm, others):
    result = qasmshadow.run(SPEC | {"algorithm": algorithm, "mitigation": ["halves", *others]}, seed=1)
    assert any("halves differ" in note for note in result.notes)
    for row, exact in zip(result.estimates, result.exact, strict=True):
        assert row.low <= exact <= row.high < row.low + 1.2 and "halves" in row.rests_on


@pytest.mark.parametrize("algorithm", [*METHODS, "toy"])
def test_it_compiles_validates_and_reopens_with_every_method(algorithm, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "spec.json").write_text(json.dumps(SPEC | {"algorithm": algorithm, "epsilon": 0.8}))
    programs = command("compile spec.json -o out.qasm --target qasm2 --json").json["programs"]
    assert len(programs) % 2 == 0 and command("validate out.qasm --spec spec.json").status == 0
