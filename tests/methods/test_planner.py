import math
from dataclasses import replace

import pytest

import qasmshadow
from qasmshadow import InputError
from qasmshadow.methods.pointers.certificate import certify
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.grading import Grader
from qasmshadow.methods.pointers.method import _fewest_copies as fewest_copies
from qasmshadow.methods.registry import METHODS
from qasmshadow.problem.generic import anticommuting_problem
from scripts.calibrate import DELTA, hard_cases, miss_rates
from tests.helpers.laws import planned
from tests.helpers.specs import GHZ, SMALL, anticommuting
from tests.helpers.values import problem_of

POINTER_ALGORITHMS = ["compact", "rotation", "counter"]


def hardest(m, epsilon=0.2):
    return replace(anticommuting_problem(m), epsilon=epsilon)


@pytest.mark.parametrize(("m", "most"), [(16, 2150), (64, 5000), (1024, 26_000)])
def test_anticommuting_paulis_need_about_the_root_of_m(m, most):
    problem = hardest(m)
    assert all(others.bit_count() == m - 1 for others in problem.commutators.clashes)
    sizes = planned(problem)
    assert sizes.copies <= most
    assert certify(problem, sizes.pointers, 1).errors.max() <= 0.2


@pytest.mark.parametrize("algorithm", POINTER_ALGORITHMS)
@pytest.mark.parametrize("m", [1, 4, 200])
def test_commuting_paulis_cost_at_most_twice_hoeffding(m, algorithm):
    labels = [" ".join(f"Z{q}" for q in range(8) if n >> q & 1) for n in range(1, m + 1)]
    problem = problem_of({"qasm": "qubit[8] q;"}, labels, epsilon=0.2)
    assert planned(problem, algorithm).copies <= 2 * math.log(2 * m / 0.05) / (2 * 0.1**2)


@pytest.mark.parametrize("algorithm", POINTER_ALGORITHMS)
def test_later_effects_get_sharper_pointers(algorithm):
    pointers = planned(hardest(16), algorithm).pointers
    assert pointers[-1].kicks.proxy > 1.5 * pointers[0].kicks.proxy


@pytest.mark.parametrize("m", [3, 16, 64])
def test_compact_takes_the_fewest_qubits_within_five_percent(m):
    grader = Grader(hardest(m), CompactPointer)
    least = fewest_copies(grader, 0.2)[1]
    sizes = planned(hardest(m))
    rivals = [grader.pointers(int(1.05 * least), 0.2, width) for width in CompactPointer.shapes]
    assert sizes.copies <= 1.05 * least
    assert sum(p.qubits for p in sizes.pointers) <= min(sum(p.qubits for p in r) for r in rivals if r)


@pytest.mark.parametrize("algorithm", METHODS)
@pytest.mark.parametrize("case", hard_cases(16))
def test_planned_sizes_miss_rarely_and_half_the_copies_do_not(case, algorithm):
    problem = problem_of(**hard_cases(16)[case])
    sizes = planned(problem, algorithm)
    assert miss_rates(problem, sizes, 10_000)[0] <= DELTA
    assert miss_rates(problem, planned(problem, algorithm, copies=sizes.copies // 2), 4000)[1] > DELTA


# With equal errors on the three terms, the share would be 0.116 for pointers and 0.33 for fresh copies.
@pytest.mark.parametrize(
    ("algorithm", "share"), [*((name, 0.1) for name in POINTER_ALGORITHMS), ("naive", 0.12)]
)
def test_a_sum_spends_its_accuracy_on_heavy_terms(algorithm, share):
    def copies(light):
        terms = {"Z0": 1.0, "X0": light, "Y0": light}
        spec = {"state": {"qasm": "qubit q;"}, "observables": [{"terms": terms}], "epsilon": 0.1}
        return planned(problem_of(**spec), algorithm).copies

    assert copies(0.01) < share * copies(1.0)


def test_a_term_in_several_sums_is_measured_once():
    assert len(qasmshadow.plan(SMALL).pointers) == 2


@pytest.mark.parametrize("algorithm", METHODS)
def test_asking_for_the_planned_copies_gives_back_the_accuracy(algorithm):
    copies = qasmshadow.plan(GHZ, algorithm=algorithm).copies
    back = qasmshadow.plan(GHZ, algorithm=algorithm, copies=copies)
    assert back.copies == copies
    assert back.certified_epsilon == pytest.approx(0.2, rel=0.04)


def test_sizes_fixed_by_hand_are_kept_and_judged():
    pointer = {"qubits": 5, "width": 2, "step": 0.0732}
    spec = {"state": {"qasm": "qubit q;"}, "observables": ["X0", "Y0", "Z0"], "copies": 336}
    plan = qasmshadow.plan({**spec, "pointer": pointer, "epsilon": 0.1})
    assert (plan.copies, plan.pointers, plan.qubits) == (336, (pointer,) * 3, 16)
    assert plan.certified_epsilon == pytest.approx(0.3, rel=0.05)
    assert "where epsilon asks for 0.1" in plan.notes[0]


def test_a_qubit_limit_costs_copies_first_and_accuracy_second():
    free, tight, tighter = (qasmshadow.plan(GHZ, max_qubits=most) for most in (100, 25, 19))
    assert tight.qubits <= 25 < free.qubits
    assert tight.copies > free.copies and tight.certified_epsilon <= 0.2
    assert tighter.qubits <= 19 and tighter.certified_epsilon > 0.2
    assert "most accurate plan that fits" in tighter.notes[-1]
    with pytest.raises(InputError, match="on 4 qubits"):
        qasmshadow.plan(GHZ, max_qubits=4)


@pytest.mark.parametrize("algorithm", METHODS)
def test_what_fits_few_qubits_is_planned_compiled_and_run_alike(algorithm):
    spec = {**GHZ, "algorithm": algorithm, "layout": "static"}
    plan = qasmshadow.plan(spec, max_qubits=16)
    artifact = qasmshadow.compile(spec, limits=qasmshadow.Limits(max_qubits=16))
    assert plan.qubits == artifact.counts.qubits <= 16 and plan.notes == artifact.notes
    promised = float(plan.notes[-1].split("10,000 certify an error of ")[1][:-1])
    result = qasmshadow.run(spec, backend="aer", max_qubits=16, shots=10_000, seed=1)
    assert [e.value for e in result.estimates] == pytest.approx(result.exact, abs=promised) and promised < 0.4


def test_effects_with_no_spec_cost_about_what_anticommuting_paulis_do():
    generic = qasmshadow.plan(effects=16, epsilon=0.1)
    assert 1 <= generic.copies / qasmshadow.plan({**anticommuting(16), "epsilon": 0.2}).copies < 1.05


@pytest.mark.parametrize("algorithm", ["rotation", "naive"])
def test_readout_error_costs_copies_where_it_is_corrected(algorithm):
    noisy = {**GHZ, "readout_error": {"p01": 0.05, "p10": 0.1}}
    plain, corrected = (qasmshadow.plan(spec, algorithm=algorithm) for spec in (GHZ, noisy))
    assert corrected.copies > plain.copies and not corrected.notes
    assert "cannot correct readout_error" in qasmshadow.plan(noisy).notes[0]


@pytest.mark.parametrize("algorithm", METHODS)
@pytest.mark.parametrize("epsilon", [1e-30, 1e-9])
def test_an_accuracy_out_of_reach_is_refused(algorithm, epsilon):
    with pytest.raises(InputError, match="out of reach"):
        qasmshadow.plan({**GHZ, "epsilon": epsilon}, algorithm=algorithm)
