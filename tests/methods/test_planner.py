import math
from dataclasses import replace

import pytest

import qasmshadow
from qasmshadow import InputError
from qasmshadow.design.method import Request
from qasmshadow.methods.pointers.certificate import certify
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.grading import Grader
from qasmshadow.methods.pointers.method import fewest_copies
from qasmshadow.methods.registry import find_method
from qasmshadow.problem.generic import anticommuting_problem, generic_problem
from scripts.calibrate import DELTA, hard_cases, miss_rates
from tests.helpers.laws import planned
from tests.helpers.specs import GHZ, SMALL, anticommuting
from tests.helpers.values import problem_of

POINTER_ALGORITHMS = ["compact", "rotation", "counter"]
ALGORITHMS = [*POINTER_ALGORITHMS, "naive"]


def hardest(m, epsilon=0.2):
    return replace(anticommuting_problem(m), epsilon=epsilon)


@pytest.mark.parametrize(("m", "most"), [(16, 950), (64, 1250), (1024, 2300)])
def test_anticommuting_paulis_need_few_copies(m, most):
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
    pointers = planned(replace(generic_problem(16), epsilon=0.1), algorithm).pointers
    assert pointers[-1].kicks.proxy > 1.5 * pointers[0].kicks.proxy


def test_compact_takes_the_fewest_qubits_within_five_percent():
    terms = {label: 1 / (1 + number) for number, label in enumerate(anticommuting(10)["observables"])}
    problem = problem_of(anticommuting(10)["state"], [{"terms": terms}])
    grader = Grader(problem, CompactPointer)
    least = fewest_copies(grader, 0.1)[1]
    sizes = planned(problem, sums="terms")
    rivals = [grader.pointers(int(1.05 * least), 0.1, shape) for shape in CompactPointer.shapes]
    assert sizes.copies <= 1.05 * least
    assert sum(p.qubits for p in sizes.pointers) <= min(sum(p.qubits for p in r) for r in rivals if r)


def test_compact_asks_for_at_most_a_quarter_more_copies_than_work():
    problem = problem_of(**hard_cases(16)["all X, then one Y"])
    sizes = planned(problem)
    assert sizes.pointers[0].qubits == 7 and sizes.pointers[-1].qubits <= 8
    assert miss_rates(problem, planned(problem, copies=round(sizes.copies / 1.25)), 10_000)[1] > DELTA


@pytest.mark.parametrize("algorithm", POINTER_ALGORITHMS)
@pytest.mark.parametrize("observables", [["Z0"], [{"terms": {"Z0": 1.0, "Z1": 0.5, "Z0 Z1": -0.2}}]])
def test_the_quick_lower_bound_is_below_the_plan(algorithm, observables):
    problem = problem_of({"qasm": "qubit[2] q;"}, observables)
    least = find_method(algorithm).least_copies(problem, Request())
    assert least <= planned(problem, algorithm).copies <= 8 * least


@pytest.mark.parametrize("algorithm", ALGORITHMS)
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
        return planned(problem_of(**spec), algorithm, sums="terms").copies

    assert copies(0.01) < share * copies(1.0)


def test_a_term_in_several_sums_is_measured_once():
    assert len(qasmshadow.plan(SMALL).pointers) == 2


@pytest.mark.parametrize("algorithm", ALGORITHMS)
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
    assert 0.25 < plan.certified_epsilon < 0.3
    assert "where epsilon asks for 0.1" in plan.notes[0]


def test_a_qubit_limit_costs_copies_first_and_accuracy_second():
    free, tight, tighter = (qasmshadow.plan(GHZ, max_qubits=most) for most in (100, 25, 19))
    assert tight.qubits <= 25 < free.qubits
    assert tight.copies > free.copies and tight.certified_epsilon <= 0.2
    assert tighter.qubits <= 19 and tighter.certified_epsilon > 0.2
    assert "most accurate plan that fits" in tighter.notes[-1]
    with pytest.raises(InputError, match="on 4 qubits"):
        qasmshadow.plan(GHZ, max_qubits=4)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.thinned
def test_what_fits_few_qubits_is_planned_compiled_and_run_alike(algorithm):
    spec = {**GHZ, "algorithm": algorithm, "layout": "static"}
    plan = qasmshadow.plan(spec, max_qubits=16)
    artifact = qasmshadow.compile(spec, limits=qasmshadow.Limits(max_qubits=16))
    assert plan.qubits == artifact.counts.qubits <= 16 and plan.notes == artifact.notes
    promised = float(plan.notes[-1].split("10,000 certify an error of ")[1][:-1])
    result = qasmshadow.run(spec, backend="aer", max_qubits=16, shots=10_000, seed=1)
    assert [e.value for e in result.estimates] == pytest.approx(result.exact, abs=promised) and promised < 0.4


def test_effects_with_no_spec_need_about_the_root_of_m():
    few, many = (qasmshadow.plan(effects=effects, epsilon=0.1).copies for effects in (16, 256))
    assert few <= 1800 and 4 * few < many < 6.5 * few


@pytest.mark.parametrize("algorithm", ["rotation", "naive"])
def test_readout_error_costs_copies_where_it_is_corrected(algorithm):
    noisy = {**GHZ, "readout_error": {"p01": 0.05, "p10": 0.1}}
    plain, corrected = (qasmshadow.plan(spec, algorithm=algorithm) for spec in (GHZ, noisy))
    assert corrected.copies > plain.copies and not corrected.notes


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("epsilon", [1e-30, 1e-9])
def test_an_accuracy_out_of_reach_is_refused(algorithm, epsilon):
    with pytest.raises(InputError, match="out of reach"):
        qasmshadow.plan({**GHZ, "epsilon": epsilon}, algorithm=algorithm)
