"""The `model` backend: each effect's exact law at any size, from one simulated copy a shot.

Given the kicks, the copies stay identical and independent. So draw the kicks, turn one copy, draw the
number of marked copies from a binomial, and draw the pointer's reading of that number.
"""

from collections.abc import Callable, Iterator

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.certificate import flips_of
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.one_copy import MAX_SIMULATED_QUBITS, can_simulate, copy_state, project
from qasmshadow.problem.problem import Effect, Problem
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.errors import InputError
from qasmshadow.support.progress import progress

# Shots are simulated side by side, up to these limits.
_BATCH_AMPLITUDES = 2**18
_BATCH_SHOTS = 2**13
# Distinct shots times effects: 400 MB of outcomes.
MAX_STORED_OUTCOMES = 50_000_000

_MARGINALS_ONLY = (
    "The model backend gives each effect its exact distribution, but the correlations between effects are "
    "not the circuit's. Nor, therefore, is the spread of a weighted sum."
)


def sample_model(problem: Problem, sizes: Sizes, shots: int, rng: np.random.Generator) -> Outcomes:
    if not can_simulate(problem):
        raise InputError(
            f"one copy has {problem.qubits} qubits, and the model backend simulates at most "
            f"{MAX_SIMULATED_QUBITS}. The program can still be planned, compiled and decoded."
        )
    state, effects = copy_state(problem), len(problem.effects)
    batch = max(1, min(_BATCH_SHOTS, _BATCH_AMPLITUDES // len(state)))
    # Equal shots share a row, so a small circuit takes the same memory for any number of them.
    rows: dict[bytes, int] = {}
    with progress("Sampling the model", shots * effects) as advance:
        for done in range(0, shots, batch):
            count = min(batch, shots - done)
            values = np.empty((count, effects), np.int64)
            for effect, column in enumerate(_sample_columns(problem, sizes, state, count, rng)):
                values[:, effect] = column
                advance(count)
            for row in map(bytes, values):
                rows[row] = rows.get(row, 0) + 1
            if len(rows) * (effects + 12) > MAX_STORED_OUTCOMES:
                raise InputError(
                    f"shots: the outcomes of {shots:,} shots of {effects:,} effects would not fit in memory. "
                    f"Ask for at most {MAX_STORED_OUTCOMES // (effects + 12):,}."
                )
    values = np.frombuffer(b"".join(rows), np.int64).reshape(-1, effects)
    shared_copies = isinstance(sizes.pointers[0], Pointer) and effects > 1
    return Outcomes(values, np.array(list(rows.values()), float), (_MARGINALS_ONLY,) if shared_copies else ())


def _sample_columns(
    problem: Problem, sizes: Sizes, state: ComplexArray, shots: int, rng: np.random.Generator
) -> Iterator[Integers]:
    """Each effect's outcomes in turn. The copy is one column until a kick makes the shots differ."""
    copies, flips = state[:, None], flips_of(problem)
    for number, (effect, meter) in enumerate(zip(problem.effects, sizes.pointers, strict=True)):
        reflected = _reflection(effect, problem.qubits)(copies)
        probabilities = (0.5 + _overlaps(copies, reflected) / 2).clip(0, 1)
        yield meter.sample_outcomes(rng.binomial(meter.copies, probabilities, shots), flips, rng)
        # A kick that commutes with everything after it changes no later outcome.
        if isinstance(meter, Pointer) and problem.commutators[number, number + 1 :].any():
            halves = meter.sample_kicks(shots, rng) / 2
            reflected = reflected * (-1j * np.sin(halves))
            reflected += copies * np.cos(halves)
            copies = reflected


def _overlaps(left: ComplexArray, right: ComplexArray) -> Floats:
    """The real part of each column's inner product."""
    parts = np.einsum("ij,ij->j", left.view(np.float64), right.view(np.float64))
    return np.asarray(parts[::2] + parts[1::2])


def _reflection(effect: Effect, qubits: int) -> Callable[[ComplexArray], ComplexArray]:
    """2M − I. For a Pauli that is a signed permutation, far quicker than its marker."""
    if effect.pauli is None:
        return lambda vectors: np.ascontiguousarray(2 * project(effect, vectors) - vectors)
    bits = {qubit: 1 << (qubits - 1 - qubit) for qubit, _ in effect.pauli.factors}
    flipped = sum(bits[qubit] for qubit, letter in effect.pauli.factors if letter != "Z")
    signed = sum(bits[qubit] for qubit, letter in effect.pauli.factors if letter != "X")
    sources = np.arange(1 << qubits) ^ flipped
    phase = (1, 1j, -1, -1j)[(flipped & signed).bit_count() % 4]
    phases = np.where(np.bitwise_count(sources & signed) & 1, -phase, phase)[:, None]

    def reflect(vectors: ComplexArray) -> ComplexArray:
        moved = vectors.take(sources, axis=0)
        moved *= phases
        return moved

    return reflect
