"""Each pointer's samplers and proved bounds, against its Kraus table."""

import numpy as np
import pytest

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.statevector import state_of
from qasmshadow.ir.walk import inlined
from qasmshadow.methods.pointers.base import TRUNCATION_ERROR
from qasmshadow.methods.pointers.chernoff import Allowance, Count, Grid
from qasmshadow.methods.pointers.circuits.registers import register_of
from qasmshadow.methods.pointers.fourier import CompactPointer, CounterPointer
from qasmshadow.methods.pointers.rotation import RotationPointer
from qasmshadow.problem.flips import Flips
from qasmshadow.simulators.goodness import law_p_value
from qasmshadow.statistics.binomial_tails import frequency_error, trials_needed
from tests.helpers.laws import SIGNIFICANCE

POINTERS = [
    RotationPointer(3, 4),
    RotationPointer(40, 120),
    CounterPointer(5, 3, 1),
    CounterPointer(60, 7, 9),
    CounterPointer(300, 9, 200),
    CompactPointer(3, 2, 1, 0.9),
    CompactPointer(336, 5, 2, 0.0732),
    CompactPointer(200, 6, 1, 0.2),
    CompactPointer(500, 7, 8, 0.21),
    CompactPointer(400, 9, 40, 0.93),
    CompactPointer(700, 7, 31, 0.135),
    CompactPointer(40, 7, 3, 2.6),
]


def kick_law(pointer):
    kicks, amplitudes = pointer.kraus_table()
    return kicks, (np.abs(amplitudes) ** 2).sum(axis=0)


def readout_law(pointer, marked):
    kicks, amplitudes = pointer.kraus_table()
    return np.abs(amplitudes @ np.exp(-1j * kicks * marked)) ** 2


@pytest.mark.parametrize("pointer", POINTERS, ids=str)
def test_samples_follow_the_readout_law(pointer):
    marked = pointer.copies // 3
    drawn = pointer.sample_outcomes(np.full(20_000, marked), Flips(), np.random.default_rng(1))
    outcomes = Outcomes(drawn[:, None], np.ones(len(drawn)))
    assert law_p_value(outcomes, readout_law(pointer, marked)) > SIGNIFICANCE
    assert law_p_value(outcomes, readout_law(pointer, marked + 1 + pointer.copies // 50)) < SIGNIFICANCE


@pytest.mark.parametrize("pointer", POINTERS, ids=str)
def test_the_damping_of_a_kick_is_exact(pointer):
    kicks, chances = kick_law(pointer)
    assert pointer.kicks.shrink == pytest.approx(chances @ (1 - np.cos(kicks)), rel=1e-7)
    drawn = 1 - np.cos(pointer.sample_kicks(50_000, np.random.default_rng(1)))
    assert drawn.mean() == pytest.approx(pointer.kicks.shrink, rel=0.03)


def test_the_kicks_of_a_huge_register_are_drawn_without_listing_them():
    pointer = CompactPointer(10**9, 40, 2, 0.3)
    drawn = 1 - np.cos(pointer.sample_kicks(50_000, np.random.default_rng(1)))
    assert drawn.mean() == pytest.approx(pointer.kicks.shrink, rel=0.03)


@pytest.mark.parametrize("norm", [0.5, 0.2])
@pytest.mark.parametrize("pointer", POINTERS, ids=str)
def test_the_drift_exponent_bounds_every_state(pointer, norm):
    kicks, chances = kick_law(pointer)
    t = Grid(-2, 8).t
    square, linear = pointer.kicks.exponent(t)
    centred = np.cos(kicks) - chances @ np.cos(kicks)
    for direction in np.linspace(0, np.pi, 37):
        moves = norm * (np.sin(direction) * np.sin(kicks) + np.cos(direction) * centred)
        # Weights below the table's own rounding error are zeros.
        exact = np.log(np.exp(np.outer(t, moves)) @ np.where(chances > 1e-25, chances, 0))
        assert (exact <= (2 * norm) ** 2 * square + 2 * norm * linear + 1e-12).all()


@pytest.mark.parametrize("risk", [0.2, 0.01, 1e-4])
@pytest.mark.parametrize("pointer", POINTERS, ids=str)
def test_the_one_shot_bound_holds_at_every_probability(pointer, risk):
    from scipy.stats import binom

    grid, counts = Grid.covering(pointer.copies, 1), np.arange(pointer.copies + 1)
    sampling = Count(grid, grid.t**2 / (8 * pointer.copies), 0.0, drift=0 * grid.t)
    bound = pointer.error_bound(sampling, Allowance(risk, 1), Flips())
    kicks, amplitudes = pointer.kraus_table()
    laws = np.abs(amplitudes @ np.exp(-1j * np.outer(kicks, counts))) ** 2
    read = np.array([pointer.estimate(np.array([v]), np.ones(1), Flips()) for v in range(pointer.outcomes)])
    # The worst probabilities are those from which an estimate only just misses.
    edges = np.concatenate([read - bound - 1e-12, read + bound + 1e-12])
    p = np.append(np.linspace(0, 1, 21), edges[(edges >= 0) & (edges <= 1)])
    chances = laws @ binom.pmf(counts[:, None], pointer.copies, p)
    worst = (chances * (np.abs(read[:, None] - p) > bound)).sum(axis=0).max()
    assert worst <= risk
    if pointer.algorithm == "compact" and pointer.copies > 300 and pointer.qubits > 6:
        assert worst > 0.5 * risk


@pytest.mark.parametrize(("qubits", "width"), [(2, 1), (3, 5), (8, 2), (9, 16), (8, 900), (12, 700)])
def test_start_circuits_make_the_binomial_state(qubits, width):
    made = state_of(inlined(register_of(CompactPointer(1, qubits, width, 1.0), 0).start()), qubits)
    ideal = np.cos(np.pi * np.fft.fftfreq(2**qubits)) ** (2 * width)
    ideal /= np.linalg.norm(ideal)
    assert np.linalg.norm(made - ideal * np.vdot(ideal, made)) < TRUNCATION_ERROR


@pytest.mark.parametrize(("trials", "risk"), [(1, 0.3), (7, 0.1), (220, 0.003), (2500, 0.01)])
def test_binomial_errors_hold_and_are_nearly_the_least(trials, risk):
    from scipy.stats import binom

    counts, p = np.arange(trials + 1)[:, None], np.linspace(0, 1, 2001)[1:-1] + 1e-5 / 3

    def worst_miss(error):
        return (binom.pmf(counts, trials, p) * (np.abs(counts / trials - p) > error)).sum(axis=0).max()

    error = frequency_error(trials, risk)
    assert worst_miss(error) <= risk < worst_miss(0.97 * error)
    assert trials_needed(error, risk) <= trials + 1
