"""The joint bound on drift, its cliques, and plans that rest on them, against exact and searched cases."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from qasmshadow.methods.pointers import cliques, drift
from qasmshadow.methods.pointers.certificate import certify
from qasmshadow.methods.pointers.joint_drift import KickSums
from qasmshadow.methods.pointers.rotation import RotationPointer
from qasmshadow.problem.build import reduce_to_effects
from qasmshadow.problem.commutators import PauliCommutators
from qasmshadow.spec.forms import PauliSum, UserCircuit
from scripts import worst_case
from scripts.worst_case import anticommuting, one_body, random_paulis
from tests.helpers.laws import planned
from tests.helpers.values import problem_of


def problem_for(family):
    forms = [PauliSum(pauli.label, ((pauli, 1.0),)) for pauli in family.paulis]
    return replace(reduce_to_effects(UserCircuit(64, ()), forms), epsilon=0.2)


def shuffled(family, seed):
    return family.in_order(np.random.default_rng(seed).permutation(len(family.paulis)))


def covers(family):
    return cliques.covers_of(PauliCommutators(family.paulis), (1 << len(family.paulis)) - 1)


@pytest.mark.parametrize("seed", [None, 1, 2, 3])
def test_the_cliques_of_known_families_are_found_in_any_order(seed):
    alike, fermions = (
        one if seed is None else shuffled(one, seed) for one in (anticommuting(40), one_body(7))
    )
    assert covers(alike).cliques.max() == 1 and not covers(alike).bystanders.any()
    assert covers(fermions).cliques.max() == 2


@pytest.mark.parametrize("steps", [0, 10**6])
@pytest.mark.parametrize("seed", range(6))
def test_no_state_has_more_than_a_cover_allows(seed, steps, monkeypatch):
    monkeypatch.setattr(cliques, "_STEPS", steps)
    monkeypatch.setattr(cliques, "_STEPS_EACH", 1)
    family = random_paulis(9 + 3 * seed, 3, seed)
    found, commutators = covers(family), PauliCommutators(family.paulis)
    clashes = commutators.among(range(len(commutators))).table > 0
    for effect in range(len(clashes)):
        disturbing = np.flatnonzero(clashes[effect, :effect])
        # Paulis that commute can all be ±1 at once, so no cover has fewer cliques than there are of them.
        for together in itertools.combinations(disturbing, found.cliques[effect] + 1):
            assert clashes[np.ix_(together, together)].any()
        turning = clashes[:effect, disturbing].any(axis=1) & ~clashes[effect, :effect]
        assert found.bystanders[effect] >= turning.sum()


@pytest.mark.parametrize("copies", [(2, 3), (8, 8), (5, 40)])
@pytest.mark.parametrize(
    "family",
    [
        anticommuting(9),
        shuffled(one_body(3), 1).in_order(range(13)),
        random_paulis(12, 2),
        random_paulis(13, 3),
    ],
    ids=lambda family: family.name,
)
def test_the_exponent_bounds_the_exact_one_in_the_worst_state_found(family, copies):
    # A pointer of one qubit has two kicks, so all their patterns can be listed.
    rng, effects = np.random.default_rng(1), len(family.paulis)
    pointers = [RotationPointer(int(count), 1) for count in rng.choice(copies, effects)]
    signs = np.array(list(itertools.product((-1, 1), repeat=effects - 1))).T
    copy = worst_case.Vectors(family.paulis, signs * np.array([[one.angle / 2] for one in pointers[:-1]]))
    bounds = drift.Drift(problem_for(family), 10**4, 1)
    bounds.open(range(effects))
    count, damping = bounds.counts(pointers)
    for place in range(0, 57, 14):
        slope, state = count.grid.t[place] / 2, copy.random_state(rng)
        for _ in range(8):
            before, after = copy.values(state)
            terms = np.exp(slope * (after - damping[-1] * before))
            assert np.log(terms.mean()) <= count.drift[-1, place]
            state = copy.climbed(state, -damping[-1] * terms.sum(), terms)


def test_the_exponent_is_nearly_met_by_anticommuting_paulis():
    pointers, bounds = [RotationPointer(100, 1)] * 30, drift.Drift(problem_for(anticommuting(30)), 100, 1)
    bounds.open(range(30))
    one_kick = np.log(np.cosh(bounds.grid.t / 2 * np.sin(pointers[0].angle / 2)))
    ratios = bounds.counts(pointers)[0].drift[-1] / one_kick
    assert ratios.min() >= 1 and ratios[:50].max() < 1.01


@pytest.mark.parametrize(
    "family", [anticommuting(24), one_body(4), random_paulis(30, 3)], ids=lambda one: one.name
)
def test_a_search_finds_no_state_that_misses_too_often(family):
    _, (one_shot, many) = worst_case.worst_ratios(shuffled(family, 1), 2000, np.random.default_rng(1))
    assert 0 < one_shot <= 1 and many <= 1


def test_the_search_finds_a_state_if_the_joint_bound_is_too_small(monkeypatch):
    right = KickSums.exponent
    monkeypatch.setattr(KickSums, "exponent", lambda sums, t: right(sums, t) / 20)
    assert worst_case.worst_ratios(shuffled(one_body(4), 1), 2000, np.random.default_rng(1))[1][0] > 1


def test_one_body_paulis_need_few_copies_in_any_order():
    assert planned(problem_for(shuffled(one_body(24), 1))).copies <= 2400


def test_an_effect_that_is_no_pauli_leaves_the_others_their_gain():
    labels, state = [pauli.label for pauli in anticommuting(31).paulis], {"qasm": "qubit[16] q; h q;"}
    other = {"matrix": [[0.8, 0.4], [0.4, 0.2]], "qubits": [0]}
    alone, mixed = (planned(problem_of(state, [*first, *labels], epsilon=0.2)) for first in ([], [other]))
    assert alone.copies < mixed.copies < 1.4 * alone.copies


@pytest.mark.parametrize("shots", [1, 1000])
def test_the_certificate_does_not_depend_on_its_blocks(shots, monkeypatch):
    state, rng = {"qasm": "qubit[4] q; h q;"}, np.random.default_rng(1)
    labels = [pauli.label for pauli in random_paulis(40, 4).paulis]
    other = {"matrix": [[0.8, 0.4], [0.4, 0.2]], "qubits": [1]}
    problem = problem_of(state, [*labels[:25], other, *labels[25:]])
    pointers = [RotationPointer(4000, int(qubits)) for qubits in rng.choice([900, 1500, 4000], 41)]
    whole = certify(problem, pointers, shots)
    monkeypatch.setattr(drift.blocks, "__defaults__", (7,))
    in_parts = certify(problem, pointers, shots)
    assert in_parts.errors == pytest.approx(whole.errors, rel=1e-12) and whole.errors.max() < 1
    assert in_parts.damping == pytest.approx(whole.damping, rel=1e-12)
