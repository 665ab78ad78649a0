"""Each layout costs what its formula says, at any size."""

from dataclasses import replace

import pytest

from qasmshadow.compiler.compile import compile_problem
from qasmshadow.formats.targets import TARGETS, with_entangler
from qasmshadow.ir.counting import count, dynamic_features
from qasmshadow.ir.depth import depth
from qasmshadow.methods.layouts import LAYOUTS, build_program
from qasmshadow.methods.pointers.planner import choose_sizes
from qasmshadow.methods.pointers.rotation import RotationPointer
from qasmshadow.methods.registry import ALGORITHMS
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.build import build_problem
from qasmshadow.reports import costs
from qasmshadow.spec.load import load_spec
from tests.helpers.programs import in_qiskit
from tests.helpers.specs import GHZ

PROBLEM = build_problem(load_spec(GHZ))


def rotation(n, k):
    return Sizes(n, (RotationPointer(n, k),) * 4)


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
        counts = count(build_program(PROBLEM, rotation(n, k), layout, pointer_batch=2))
        assert counts.qubits == qubits[layout]
        assert counts.measurements == 4 * k
        assert counts.by_gate["crz"] == 4 * k * (total if layout == "log-memory" else n)


def test_only_static_needs_no_dynamic_feature():
    needs = {layout: dynamic_features(build_program(PROBLEM, rotation(4, 3), layout)) for layout in LAYOUTS}
    both = {"reset", "mid-circuit measurement"}
    assert needs == dict.fromkeys(LAYOUTS, both) | {"read-once": {"reset"}, "static": set()}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_depth_bound_is_near_the_true_depth(layout):
    program = build_program(PROBLEM, rotation(12, 7), layout)
    assert 1 <= depth(program) / in_qiskit(program).depth() <= 2


@pytest.mark.parametrize(("entangler", "most"), [("cz", 152), ("rzz", 104)])
def test_two_qubit_counts_match_qiskits_best(entangler, most):
    target = with_entangler(TARGETS["qir-base"], entangler)
    artifact = compile_problem(PROBLEM, rotation(4, 3), target, "static")
    written = artifact.text().count(f"call void @__quantum__qis__{entangler}__body")
    assert written == artifact.counts.two_qubit_gates <= most


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_costs_from_an_outline_are_those_of_the_built_program(algorithm, monkeypatch):
    sizes = choose_sizes(PROBLEM, algorithm)
    built = costs.layout_costs(PROBLEM, sizes, 2)
    monkeypatch.setattr(costs, "MAX_BUILT_GATES", 0)
    for layout, outlined in costs.layout_costs(PROBLEM, sizes, 2).items():
        assert replace(outlined, depth=0) == replace(built[layout], depth=0)
        assert 0.99 * built[layout].depth <= outlined.depth < 1.5 * built[layout].depth
