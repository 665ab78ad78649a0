"""Each layout costs what its formula says, at any size."""

from dataclasses import replace

import numpy as np
import pytest
from qiskit import QuantumCircuit, transpile

from qasmshadow.compiler.compile import compile_design
from qasmshadow.design.style import Style
from qasmshadow.formats.targets import TARGETS, with_entangler
from qasmshadow.ir.counting import count, dynamic_features
from qasmshadow.ir.depth import depth
from qasmshadow.ir.walk import gate
from qasmshadow.methods.registry import METHODS
from qasmshadow.planning.fault_tolerant import NonClifford, non_clifford
from qasmshadow.problem.build import build_problem
from qasmshadow.reports import costs
from qasmshadow.spec.load import load_spec
from tests.helpers.laws import planned
from tests.helpers.programs import in_qiskit, one_block
from tests.helpers.specs import GHZ, LAYOUTS, anticommuting

PROBLEM = build_problem(load_spec(GHZ))
# Wider than the copy of an outline.
WIDE = build_problem(load_spec({**anticommuting(12), "epsilon": 0.3}))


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


def as_gate(circuit):
    return in_qiskit(replace(one_block(circuit, 3), bits=0)).to_gate()


def textbook_circuit(copies, pointer_qubits):
    """Algorithm 1 as the paper draws it: mark, turn each pointer qubit, and undo the marker."""
    circuit = QuantumCircuit(3 * copies + 4 * pointer_qubits, 4 * pointer_qubits)
    pointers = np.arange(3 * copies, circuit.num_qubits).reshape(4, -1).tolist()
    circuit.rx(np.pi / 3, np.ravel(pointers).tolist())
    for copy in np.arange(3 * copies).reshape(-1, 3).tolist():
        circuit.compose(as_gate(PROBLEM.preparation), copy, inplace=True)
        for effect, pointer in zip(PROBLEM.effects, pointers, strict=True):
            marker = as_gate(effect.marker)
            circuit.append(marker, copy)
            circuit.crx(np.pi / (3 * copies), copy[effect.flag], pointer)
            circuit.append(marker.inverse(), copy)
    circuit.measure(np.ravel(pointers).tolist(), circuit.clbits)
    return circuit


@pytest.mark.parametrize(("entangler", "most"), [("cz", 120), ("rzz", 72)])
def test_fewer_two_qubit_gates_than_qiskit_makes_of_the_textbook_circuit(entangler, most):
    target = with_entangler(TARGETS["qir-base"], entangler)
    artifact = compile_design(rotation(4, 3), target, "static")
    written = artifact.text().count(f"call void @__quantum__qis__{entangler}__body")
    basis = ["rz", "sx", "x", entangler]
    theirs = transpile(textbook_circuit(4, 3), basis_gates=basis, optimization_level=3, seed_transpiler=0)
    assert written == artifact.counts.two_qubit_gates <= most <= 0.85 * theirs.count_ops()[entangler]


@pytest.mark.parametrize("algorithm", METHODS)
@pytest.mark.parametrize("problem", [PROBLEM, WIDE], ids=["narrow", "wide"])
def test_costs_from_an_outline_are_those_of_the_built_program(problem, algorithm, monkeypatch):
    sizes = planned(problem, algorithm)
    built = costs.layout_costs(sizes, Style(pointer_batch=2))
    monkeypatch.setattr(costs, "MAX_BUILT_GATES", 0)
    for layout, outlined in costs.layout_costs(sizes, Style(pointer_batch=2)).items():
        assert replace(outlined, depth=0) == replace(built[layout], depth=0)
        assert 0.99 * built[layout].depth <= outlined.depth < 1.5 * built[layout].depth


def test_the_fault_tolerant_cost_counts_what_is_not_clifford():
    # Each of 4·3 pointer qubits has one rx(π/3), and two turns for each of 5 copies.
    cost = costs.layout_costs(rotation(5, 3), Style())["read-once"]
    assert cost.rotations == 12 * (1 + 2 * 5)
    assert cost.t_gates == 132 * np.ceil(0.53 * np.log2(132 / 0.005) + 4.86)
    quarter, tiny = np.pi / 2, 1e-20
    gates = [gate("t", 0), gate("cp", 0, 1, angle=quarter), gate("cp", 0, 1, angle=np.pi)]
    gates += [
        gate("rx", 0, angle=-3 * quarter),
        gate("rz", 0, angle=tiny),
        gate("cp", 0, 1, angle=quarter / 2),
    ]
    assert non_clifford(gates) == NonClifford(rotations=1 + 3, exact_t_gates=1 + 3)
