"""One pointer for a whole sum, against dense matrices, exact laws and Aer."""

import math
from dataclasses import replace

import numpy as np
import pytest
from qiskit.quantum_info import SparsePauliOp, Statevector
from scipy.linalg import expm

import qasmshadow
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.pauli import Pauli
from qasmshadow.methods.pointers.sums import division as sums_division
from qasmshadow.methods.pointers.sums.coupled import CoupledSum
from qasmshadow.problem import spectrum
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.one_copy import exact_values, project
from qasmshadow.simulators.goodness import law_p_value
from qasmshadow.simulators.model import sample_model
from tests.helpers.consumers import CONSUMERS, exact_law_in_qiskit
from tests.helpers.laws import SIGNIFICANCE, Case, law_of, planned
from tests.helpers.specs import TEMPLATES
from tests.helpers.values import problem_of

TERMS = {"X0 X1": 0.7, "Z0": -0.5, "Y0 Z1": 0.4, "Z1": 0.3, "I": 2.0}
TILTED = {"qasm": "qubit[2] q; ry(0.9) q[0]; rx(0.4) q[1]; cx q[0], q[1]; rz(1.1) q[1];"}


def matrix_of(terms, qubits):
    """Qubit 0 is the most significant."""
    letters = [dict(Pauli.from_label(label).factors) for label in terms]
    labels = ["".join(each.get(qubit, "I") for qubit in range(qubits)) for each in letters]
    return SparsePauliOp(labels, list(terms.values())).to_matrix()


def random_terms(rng, qubits, count, letters="IXYZ"):
    rows = ([f"{rng.choice(list(letters))}{qubit}" for qubit in range(qubits)] for _ in range(count))
    labels = {Pauli.from_label(" ".join(row)).label for row in rows} - {"I"}
    return {label: rng.normal() for label in sorted(labels)}


def problem_with(observables, state=TILTED, **keys):
    return problem_of(state, observables, **keys)


def levels_mixed(*shares):
    """A state with these chances on the lowest and the highest level of TERMS."""
    vectors = np.linalg.eigh(matrix_of(TERMS, 2))[1]
    return Statevector(vectors[:, [0, -1]] @ np.sqrt(shares)).reverse_qargs()


def miss_chance(design, law):
    """Of one shot, exactly."""
    truth = np.array(exact_values(design.problem))
    errors = design.estimator.errors([1])
    formula = design.estimator.formula()
    estimates = []
    for number, observable in enumerate(design.problem.observables):
        ((field, weight),) = formula.weights[number]
        c = formula.constants[field]
        x = ((np.indices(law.shape)[field] - c["window"]) % c["size"] + c["window"]) / c["scale"]
        estimates.append(observable.offset + weight * (0.5 + (x - 0.5) / c["damping"]))
    likeliest = np.unravel_index(law.argmax(), law.shape)
    decoded = design.estimator.estimate([Outcomes(np.array([likeliest]), np.ones(1))])
    assert decoded.centres == pytest.approx([values[likeliest] for values in estimates])
    missed = np.any(
        [abs(e - t) > error for e, t, error in zip(estimates, truth, errors, strict=True)], axis=0
    )
    return law[missed].sum()


@pytest.mark.parametrize("seed", range(8))
def test_the_range_encloses_the_levels_however_the_sum_is_cut(seed):
    rng = np.random.default_rng(seed)
    terms = random_terms(rng, 6, 3 + 4 * seed, ["IXYZ", "IIIIXYZ", "IZZX"][seed % 3])
    levels = np.linalg.eigvalsh(matrix_of(terms, 6))
    pairs = tuple((Pauli.from_label(label), weight) for label, weight in terms.items())
    assert spectrum.level_range(pairs) == pytest.approx((levels[0], levels[-1]), abs=1e-7)
    for low, high in spectrum._by_parts(pairs):
        assert low <= levels[0] + 1e-9 and levels[-1] - 1e-9 <= high


@pytest.mark.parametrize("seed", range(8))
def test_the_bounds_on_the_formula_and_on_commutators_hold(seed):
    rng = np.random.default_rng(seed)
    sums = [{"terms": random_terms(rng, 3, 4 + seed)} for _ in range(2)]
    problem = problem_with(sums, {"qasm": "qubit[3] q; h q;"})
    first, second = CoupledSum.of(problem, 0), CoupledSum.of(problem, 1)
    eye = np.eye(8, dtype=complex)
    a, b = (sum(scale * project(effect, eye) for effect, scale in one.terms(1)) for one in (first, second))
    assert np.linalg.eigvalsh(a)[[0, -1]] == pytest.approx([first.lowest, first.lowest + 1], abs=0.002)
    assert np.linalg.norm(a @ b - b @ a, 2) <= first.commutator(second.scales) + 1e-12
    for kick, steps in [(0.1, 1), (2.0, 3)]:
        turns = [
            expm(1j * kick * scale * project(effect, eye)) for effect, scale in first.terms(steps) * steps
        ]
        error = np.linalg.norm(np.linalg.multi_dot([eye, *turns]) - expm(1j * kick * a), 2)
        assert error - 1e-12 <= first.formula_error * kick**3 / steps**2 <= 40 * error + 1e-12


def test_a_conserved_quantity_does_not_disturb_a_sum():
    hopping, number = {"X0 X1": 1, "Y0 Y1": 1, "Z0": 0.3}, {"Z0": 1, "Z1": 1}
    problem = problem_with([{"terms": hopping}, {"terms": number}])
    assert CoupledSum.of(problem, 0).commutator(CoupledSum.of(problem, 1).scales) == 0
    assert CoupledSum.of(problem, 1).formula_error == 0


def small_case():
    problem = problem_with(["Y1", {"terms": TERMS}])
    design = planned(problem, copies=2, pointer={"qubits": 3, "width": 1, "step": 1.9}, sums="whole")
    design = replace(design, steps=(2,))
    return Case("whole", design, law_of(design))


def test_the_exact_law_is_that_of_dense_matrices():
    case = small_case()
    (single, whole), state = case.measurement.probes, case.measurement.state
    span = case.design.division.sums[0].span
    turns = np.arange(-4, 4) / 8
    start = np.cos(np.pi * turns) ** 2 / np.linalg.norm(np.cos(np.pi * turns) ** 2)
    read = np.exp(-2j * np.pi * np.outer(np.arange(8), turns)) / math.sqrt(8) * start

    def turned(terms, vector, turn):
        for label, weight in terms:
            vector = expm(2j * np.pi * 1.9 * turn * weight * matrix_of({label: 1, "I": 1}, 2)) @ vector
        return vector

    halves = [(label, TERMS[label] / span / 4) for label in ("Z0", "Z1")]
    middle = [(label, TERMS[label] / span / 2) for label in ("X0 X1", "Y0 Z1")]
    assert [effect.pauli.label for effect, _ in whole.terms] == [
        label for label, _ in halves + middle + halves[::-1]
    ]
    assert not single.is_sum
    one = np.array(
        [
            [turned((halves + middle + halves[::-1]) * 2, turned([("Y1", 0.5)], state, a), b) for b in turns]
            for a in turns
        ]
    )
    amplitudes = np.einsum("xa,yb,abi,abj->xyij", read, read, one, one)
    assert np.abs((np.abs(amplitudes) ** 2).sum(axis=(2, 3)) - case.law).max() < 1e-12


@pytest.mark.parametrize(
    ("consumer", "target", "layout"),
    [("Aer", "qasm3", "read-once"), ("Aer", "qasm2", "sequential"), ("qirrunner", "qir-looped", "read-once")],
)
def test_the_text_follows_the_exact_law(consumer, target, layout):
    case = small_case()
    outcomes = CONSUMERS[consumer](case.compile(target, layout), 500)
    assert case.explains(outcomes)
    assert not replace(case, law=law_of(small_case().with_problem(preparation=()).design)).explains(outcomes)


def test_the_static_text_has_the_law_of_its_own_steps_and_of_no_others():
    case = small_case()
    law = exact_law_in_qiskit(case.compile("qasm3", "static"))
    assert np.abs(law - case.law).max() < 1e-9
    assert np.abs(law - law_of(replace(case.design, steps=(1,)))).max() > 1e-3


def test_a_plan_misses_at_most_delta_between_the_lowest_and_highest_level():
    design = planned(problem_with([{"terms": TERMS}], levels_mixed(0.5, 0.5), epsilon=0.15))
    assert len(design.pointers) == 1 and design.certified_epsilon <= 0.15
    assert 0.002 < miss_chance(design, law_of(design)) <= 0.05


def test_the_formula_error_is_needed(monkeypatch):
    problem = problem_with([{"terms": TERMS, "variance": 1e-6}], levels_mixed(1, 0), epsilon=0.1)
    design = planned(problem)
    assert miss_chance(design, law_of(design)) <= 0.05
    monkeypatch.setattr(sums_division, "formula_distance", lambda *_: 0.0)
    careless = planned(problem)
    assert miss_chance(careless, law_of(careless)) > 0.3


@pytest.mark.parametrize("share", [0.002, 0.02])
def test_a_promise_holds_with_one_rare_far_level(share):
    variance = share * (1 - share) * np.ptp(np.linalg.eigvalsh(matrix_of(TERMS, 2))) ** 2 * 1.001
    state = levels_mixed(1 - share, share)
    design = planned(problem_with([{"terms": TERMS, "variance": variance}], state))
    assert design.copies < planned(problem_with([{"terms": TERMS}], state)).copies / 3
    assert miss_chance(design, law_of(design)) <= 0.05
    broken = replace(
        design, problem=problem_with([{"terms": TERMS, "variance": variance}], levels_mixed(0.5, 0.5))
    )
    assert miss_chance(broken, law_of(broken)) > 0.05


@pytest.mark.parametrize("seed", range(12))
def test_intervals_cover_every_bias_at_any_sizes_and_shots(seed):
    rng = np.random.default_rng(seed)
    observables = [["X0"], [{"terms": random_terms(rng, 2, 5)}], []][seed % 3] + [{"terms": TERMS}]
    copies, qubits = int(np.exp(rng.uniform(1, 6))), 8 // len(observables)
    pointer = {"qubits": qubits, "width": 2, "step": rng.uniform(0.1, 0.5) * 2**qubits / copies}
    problem = problem_with(observables)
    design = replace(
        (fixed := planned(problem, copies=copies, pointer=pointer, sums="whole")),
        steps=(1,) * len(fixed.steps),
    )
    law, truth = law_of(design), np.array(exact_values(problem))
    values, chances = np.array(list(np.ndindex(law.shape))), law.ravel() / law.sum()

    def misses(counts):
        found = design.estimator.estimate([Outcomes(values[counts > 0], counts[counts > 0].astype(float))])
        return bool(((truth < found.lows - 1e-9) | (truth > found.highs + 1e-9)).any())

    assert not misses(chances * 1e12)
    assert sum(misses(rng.multinomial(shots, chances)) for shots in (1, 30, 3000) for _ in range(3)) <= 1


def test_more_shots_never_cost_a_promised_sum_its_accuracy():
    design = planned(problem_with([{"terms": TERMS, "variance": 1e-4}], levels_mixed(1, 0), epsilon=0.001))
    errors = [design.error(shots) for shots in (1, 10, 1000, 10**6)]
    assert max(errors) == errors[0] <= 0.001 and errors[-1] < 0.0007


def test_the_model_follows_the_exact_law_of_large_pointers():
    problem = problem_with([{"terms": {"Z0 Z1": 1, "Y0": 0.6}}, {"terms": TERMS}])
    design = planned(problem, copies=40, pointer={"qubits": 5, "width": 2, "step": 0.55}, sums="whole")
    measurement = replace(design, steps=(4, 4)).settings[0].measurement
    drawn, law = (
        sample_model(measurement, 8000, Flips(), np.random.default_rng(1)),
        measurement.exact_distribution(),
    )
    second = Outcomes(drawn.values[:, 1:], drawn.weights)
    assert law_p_value(second, law.sum(axis=0)) > SIGNIFICANCE
    assert (
        law_p_value(second, replace(measurement, probes=measurement.probes[1:]).exact_distribution())
        < SIGNIFICANCE
    )


def test_sums_beside_single_effects_run_and_say_what_they_rest_on():
    observables = [
        {"terms": TERMS, "variance": 0.9},
        "X0",
        {"terms": {"Z0": 1, "Z1": 1}},
        {"overlap": TILTED},
    ]
    spec = {"state": TILTED, "observables": observables, "epsilon": 0.02, "sums": "whole"}
    assert len(qasmshadow.plan(spec).pointers) == 4
    result = qasmshadow.run(spec, seed=1)
    for estimate, exact in zip(result.estimates, result.exact, strict=True):
        assert (
            estimate.low - 1e-9 <= exact <= estimate.high + 1e-9
            and estimate.high - estimate.low <= 0.04 + 1e-9
        )
    assert ["promised" in estimate.rests_on for estimate in result.estimates] == [True, False, False, False]


def test_run_refuses_a_promise_that_the_state_breaks():
    state, matrix = levels_mixed(0.9, 0.1), matrix_of(TERMS, 2)
    variance = 0.09 * np.ptp(np.linalg.eigvalsh(matrix)) ** 2
    spec = {"state": state, "epsilon": 0.1}
    qasmshadow.run({**spec, "observables": [{"terms": TERMS, "variance": variance * 1.01}]})
    with pytest.raises(qasmshadow.InputError, match=f"has {variance:.6g} in this state"):
        qasmshadow.run({**spec, "observables": [{"terms": TERMS, "variance": variance * 0.99}]})


def test_the_planner_takes_whichever_needs_fewer_copies():
    def copies(observables, sums):
        return planned(problem_with(observables), sums=sums).copies

    alone = [{"terms": TERMS}]
    shared = [{"terms": {"X0": math.cos(k), "Z0": 0.02 * math.sin(k)}} for k in range(1, 13)]
    assert copies(alone, None) == copies(alone, "whole") < copies(alone, "terms")
    assert copies(shared, None) == copies(shared, "terms") < copies(shared, "whole")


@pytest.mark.parametrize(
    ("template", "epsilon", "copies", "qubits"), [("h2", 0.05, 3900, 18), ("heisenberg", 0.2, 200_000, 36)]
)
def test_energies_take_few_copies_and_qubits(template, epsilon, copies, qubits):
    plan = qasmshadow.plan(TEMPLATES / f"{template}.json", algorithm="compact", epsilon=epsilon)
    assert plan.copies <= copies and plan.qubits <= qubits and plan.copies < plan.baselines["grouping"]
    # Blocks of terms, each measured in its eigenbasis, need fewer still, and the plan must say so.
    assert plan.single_copy_cost.copies < plan.copies


def test_a_range_that_does_not_enclose_the_levels_certifies_nothing():
    design = planned(problem_with([{"terms": TERMS}]))
    narrow = replace(design.division.sums[0], span=design.division.sums[0].span * 0.9)
    assert replace(design, division=replace(design.division, sums=(narrow,))).certified_epsilon is None


def test_a_sum_may_vanish_in_the_rounding_of_its_constant():
    observables = ["Z1", {"terms": {"Z0": 1e-14, "X0 X1": 2e-14, "I": 1000}}]
    spec = {"state": TILTED, "observables": observables, "epsilon": 0.1, "sums": "whole"}
    found = qasmshadow.run(spec, seed=1).estimates[1]
    assert (found.low, found.high) == pytest.approx((1000, 1000), abs=1e-9)


def test_many_shots_cover_a_readout_error_that_one_shot_cannot():
    spec = {"state": TILTED, "observables": [{"terms": TERMS}], "epsilon": 0.2, "sums": "whole"}
    spec["readout_error"] = {"p01": 0.02, "p10": 0.01}
    # A bundle's formula takes the mean, which the flips bias.
    assert qasmshadow.compile(spec).manifest.design.estimator.formula() is None
    result = qasmshadow.run(spec, shots=500, seed=1)
    (found,) = result.estimates
    assert found.low < result.exact[0] < found.high < found.low + 0.4
    assert any("sizes are those for a faultless readout" in note for note in result.notes)


@pytest.mark.parametrize(("promise", "warned"), [(1e-3, True), (4, False)])
def test_plan_and_compile_warn_of_a_promise_that_the_state_breaks(promise, warned):
    spec = {"state": TILTED, "observables": [{"terms": TERMS, "variance": promise}], "epsilon": 0.2}
    for result in (qasmshadow.plan(spec), qasmshadow.compile(spec)):
        assert any("promises at most" in note for note in result.notes) == warned
