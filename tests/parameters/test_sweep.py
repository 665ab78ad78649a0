"""`run` over a sweep."""

import json

import pytest
from qiskit_aer import AerSimulator

import qasmshadow
from qasmshadow.compiler import compile as compiler
from qasmshadow.methods.registry import METHODS
from tests.helpers.command_line import command
from tests.helpers.specs import ROOT
from tests.parameters.cases import POINT, SPEC, covers, true_values

POINTS = [POINT, {"theta": 2.6, "phi": 0.5}]
SWEEP = SPEC | {"sweep": {name: [point[name] for point in POINTS] for name in POINT}}


def require_true_values(result):
    assert [point.inputs for point in result.points] == POINTS
    for point, other in zip(result.points, POINTS[::-1], strict=True):
        assert point.exact == pytest.approx(true_values(point.inputs))
        assert covers(point, point.inputs)
        assert not covers(point, other)


@pytest.mark.parametrize("algorithm", METHODS)
def test_every_method_runs_a_sweep(algorithm):
    require_true_values(qasmshadow.run(SWEEP, algorithm=algorithm, seed=1))


@pytest.mark.parametrize("backend", ["qir", AerSimulator()])
def test_a_sweep_is_compiled_once(backend, monkeypatch):
    lower, calls = compiler.lower, []
    monkeypatch.setattr(compiler, "lower", lambda *given: calls.append(1) or lower(*given))
    result = qasmshadow.run(SWEEP, algorithm="groups", backend=backend, seed=1)
    require_true_values(result)
    for_two_points = len(calls)
    qasmshadow.run(SPEC | {"sweep": {"theta": [1], "phi": [1]}}, algorithm="groups", backend=backend)
    assert len(calls) == 2 * for_two_points > 0
    with pytest.raises(KeyError, match="Use its `points`"):
        result["Z0"]


def test_the_command_line_gives_points(tmp_path):
    path = tmp_path / "scan.json"
    path.write_text(json.dumps(SWEEP | {"parameters": None, "algorithm": "groups"}))
    document = command("run --json --shots 300", path).json
    assert (document["shots"], [point["inputs"] for point in document["points"]]) == (600, POINTS)
    assert [row["exact"] for row in document["points"][1]["estimates"]] == pytest.approx(
        true_values(POINTS[1])
    )
    path.write_text(json.dumps(SPEC))
    assert command("run", path).fails(2, "no value for")


def test_the_manuals_example(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/how-to/parameters.md").read_text(encoding="utf-8")
    exec(page.split("```python")[1].split("```")[0], {})
    assert "{'theta': 0.2} 0.9" in capsys.readouterr().out
