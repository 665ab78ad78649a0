"""Each layout costs what its formula says, at any size."""

from dataclasses import replace

import pytest

from qasmshadow.compiler.compile import compile_experiment
from qasmshadow.formats.targets import TARGETS, with_entangler
from qasmshadow.ir.counting import count, dynamic_features
from qasmshadow.ir.depth import depth
from qasmshadow.methods.method import Style
from qasmshadow.methods.registry import METHODS
from qasmshadow.problem.build import build_problem
from qasmshadow.reports import costs
from qasmshadow.spec.load import load_spec
from tests.helpers.laws import planned
from tests.helpers.programs import in_qiskit
from tests.helpers.specs import GHZ, LAYOUTS

PROBLEM = build_problem(load_spec(GHZ))


def rotation(n, k):
    return planned(PROBLEM, "rotation", copies=n, pointer={"qubits": k})


@pytest.mark.parametrize(("n", "k"), [(4, 3), (10**9, 10**8)])
def test_qubits_and_couplings(n, k):
    total = n.bit_length()
    qubits = {
        "read-once": 3 + 4 * k,
        "sequential": 3 * n + k,
        "constant-memory": 3 * n + 2,
        "log-memory": 3 * n + total + 1,
        "static": 3 * n + 4 * k,
    }
    for layout in LAYOUTS:
        counts = count(rotation(n, k).build(Style(layout, 2))[0])
        assert counts.qubits == qubits[layout]
        assert counts.measurements == 4 * k
        assert counts.by_gate["crz"] == 4 * k * (total if layout == "log-memory" else n)


def test_only_static_needs_no_dynamic_feature():
    needs = {layout: dynamic_features(rotation(4, 3).build(Style(layout))[0]) for layout in LAYOUTS}
    both = {"reset", "mid-circuit measurement"}
    assert needs == dict.fromkeys(LAYOUTS, both) | {"read-once": {"reset"}, "static": set()}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_depth_bound_is_near_the_true_depth(layout):
    program = rotation(12, 7).build(Style(layout))[0]
    assert 1 <= depth(program) / in_qiskit(program).depth() <= 2


@pytest.mark.parametrize(("entangler", "most"), [("cz", 152), ("rzz", 104)])
def test_two_qubit_counts_match_qiskits_best(entangler, most):
    target = with_entangler(TARGETS["qir-base"], entangler)
    artifact = compile_experiment(rotation(4, 3), target, "static")
    written = artifact.text().count(f"call void @__quantum__qis__{entangler}__body")
    assert written == artifact.counts.two_qubit_gates <= most


@pytest.mark.parametrize("algorithm", METHODS)
def test_costs_from_an_outline_are_those_of_the_built_program(algorithm, monkeypatch):
    sizes = planned(PROBLEM, algorithm)
    built = costs.layout_costs(sizes, 2)
    monkeypatch.setattr(costs, "MAX_BUILT_GATES", 0)
    for layout, outlined in costs.layout_costs(sizes, 2).items():
        assert replace(outlined, depth=0) == replace(built[layout], depth=0)
        assert 0.99 * built[layout].depth <= outlined.depth < 1.5 * built[layout].depth
