"""T gates: our counts against Microsoft's estimator, the verdict of `plan`, and the choice of `auto`."""

import json

import pytest

import qasmshadow
from qasmshadow import TotalCost
from qasmshadow.planning.fault_tolerant import non_clifford, run_cost
from qasmshadow.reports.total_cost import break_even
from scripts.total_cost import microsoft_t_states
from scripts.workloads import anticommuting
from tests.adders.cases import ADDERS, ghz, paulis
from tests.helpers.command_line import command
from tests.helpers.specs import TEMPLATES
from tests.verify.files import meaning_of, written

pytestmark = pytest.mark.filterwarnings("ignore:This version of QRE:DeprecationWarning")


def automatic(count, t_gates, **changes):
    spec = paulis(count, algorithm="auto", preparation_t_gates=t_gates, **changes)
    del spec["coupling"]
    return spec


@pytest.mark.parametrize(
    ("spec", "most"),
    [
        (ghz(), 300_000),
        (ghz(layout="static", copies=40, pointer={"width": 30}), 20_000),
        (paulis(2, coupling="rotations"), 500_000),
    ],
)
def test_our_count_is_within_a_quarter_of_microsofts(spec, most):
    theirs = microsoft_t_states(qasmshadow.compile(spec).text())
    assert theirs <= most
    assert qasmshadow.plan(spec).t_gates == pytest.approx(theirs, rel=0.25)


@pytest.mark.parametrize("changes", [{}, {"layout": "static"}, {"coupling": "rotations"}])
def test_the_cheap_cost_is_that_of_the_compiled_program(changes):
    # The preparation has Clifford gates only.
    artifact = qasmshadow.compile(ghz(copies=50, pointer={"width": 30}, **changes), shots=3)
    manifest, counts = artifact.manifest, artifact.counts
    cost, written_out = (
        run_cost(manifest.design, manifest.style, shots=[3]),
        non_clifford(artifact.program.body),
    )
    assert (cost.copies, cost.qubits) == (150, counts.qubits)
    assert cost.two_qubit_gates == pytest.approx(3 * counts.two_qubit_gates, rel=0.02)
    thrice = type(written_out)(3 * written_out.rotations, 3 * written_out.exact_t_gates)
    assert cost.measuring_t_gates == pytest.approx(thrice.t_gates(0.05), rel=0.02)


@pytest.mark.parametrize(("algorithm", "share"), [("counter", 0.45), ("compact", 0.45), ("rotation", 0.55)])
def test_rotations_are_merged_in_qir_and_where_t_gates_count(algorithm, share, tmp_path):
    sizes = {
        "counter": {"width": 2},
        "compact": {"qubits": 6, "width": 2, "step": 0.1},
        "rotation": {"qubits": 20},
    }
    spec = {"state": {"qasm": "qubit q; h q;"}, "observables": ["Y0", "Z0"], "algorithm": algorithm}
    spec |= {"copies": 200, "pointer": sizes[algorithm]}
    plain = non_clifford(qasmshadow.compile(spec).program.body).rotations
    counted = (
        spec | {"preparation_t_gates": 100} | ({"coupling": "rotations"} if algorithm == "counter" else {})
    )
    for artifact in (qasmshadow.compile(counted), qasmshadow.compile(spec, target="qir-looped")):
        assert non_clifford(artifact.program.body).rotations < share * plain
        assert meaning_of(written(artifact, tmp_path)).status == "passed"


def test_break_even_is_where_the_last_rival_is_overtaken():
    def cost(copies, t_gates):
        return TotalCost(method="", copies=copies, qubits=1, two_qubit_gates=0, measuring_t_gates=t_gates)

    ours = cost(100, 9000)
    assert break_even(ours, [cost(1000, 0)]) == 10
    assert break_even(ours, [cost(200, 8500), cost(1000, 0)]) == 10
    assert break_even(ours, [cost(200, 9001)]) == 0
    assert break_even(ours, [cost(1000, 0), cost(100, 10**6)]) is None


def test_64_paulis_break_even_at_a_cheap_preparation():
    plan = qasmshadow.plan(anticommuting(64) | ADDERS)
    assert 5 < plan.break_even_t_gates <= 150 and plan.t_gates <= 1_500_000


def test_auto_changes_its_choice_at_the_break_even_point():
    dear = qasmshadow.plan(automatic(4, 500))
    assert (dear.algorithm, dear.coupling, dear.copy_batch) == ("counter", "adder", 64)
    assert dear.total_cost.t_gates == dear.total_cost.measuring_t_gates + 500 * dear.copies
    for t_gates, shares_copies in [(dear.break_even_t_gates - 1, False), (dear.break_even_t_gates, True)]:
        manifest = qasmshadow.compile(automatic(4, t_gates)).manifest
        assert (manifest.design.algorithm == "counter") == shares_copies
        assert manifest.design.method.single_copy != shares_copies


def test_a_limit_on_qubits_can_undo_the_advantage():
    free = qasmshadow.plan(automatic(4, 120))
    tight = qasmshadow.plan(automatic(4, 120), max_qubits=56)
    assert free.algorithm == "counter" and tight.algorithm != "counter"
    assert free.total_cost.t_gates < tight.total_cost.t_gates and tight.qubits <= 56


def test_plan_prints_both_sides_and_never_says_wins(tmp_path):
    (tmp_path / "spec.json").write_text(json.dumps(paulis(4)))
    plan = command("plan --json", tmp_path / "spec.json").json
    ours, rival = plan["total_cost"], plan["single_copy_cost"]
    assert rival["copies"] == min(plan["baselines"].values()) and rival["measuring_t_gates"] == 0
    assert plan["break_even_t_gates"] == -(-ours["measuring_t_gates"] // (rival["copies"] - ours["copies"]))
    text = command("plan", tmp_path / "spec.json").out
    assert "win" not in text
    for key in ("copies", "qubits", "two_qubit_gates", "measuring_t_gates"):
        assert f"{ours[key]:,}" in text and f"{rival[key]:,}" in text


def test_on_a_device_both_sides_have_a_price():
    plan = qasmshadow.plan(TEMPLATES / "ionq.json", algorithm="compact", device="ionq")
    assert plan.total_cost.price_usd == plan.quote.cost_usd
    assert plan.total_cost.copies == plan.quote.shots * plan.quote.copies
    assert 0 < plan.single_copy_cost.price_usd < plan.total_cost.price_usd
