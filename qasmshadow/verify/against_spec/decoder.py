"""Trying the decoder on the outcomes that the programs would give for made-up expectation values.

Every effect gets a seeded random value, which is the same in all programs. So it does not matter which
programs the decoder takes an effect from, or in what shares: each estimate must come out as the manifest's
sum of those values. Calibration programs get the true values of the states that they prepare.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.nodes import Circuit
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.problem.problem import Effect, ReadoutError
from qasmshadow.support.text import excerpt
from qasmshadow.verify.against_spec.distributions import (
    Distribution,
    count_of_ones,
    damping,
    pointer_reading,
    side_by_side,
)
from qasmshadow.verify.against_spec.parities import readable, with_means
from qasmshadow.verify.against_spec.pauli_frame import PauliFrame, Word, factors_of, word_of
from qasmshadow.verify.against_spec.simulation import chances_of_one
from qasmshadow.verify.against_spec.subject import Coupled, Direct, Program, decoded, lasting_errors
from qasmshadow.verify.verdicts import Differs

# An effect M is known by its Pauli, or else by its marker and flag. Its value here is ⟨2M − 1⟩.
_Key = Word | tuple[Circuit, int]
_Values = Callable[[_Key], float]
# So many that an interval holds little but the bias that its method admits to.
_MANY_SHOTS = 10**6
_TOLERANCE = 1e-9


def require_decoder(manifest: Manifest, programs: Sequence[Program]) -> None:
    """Linear estimates must be right to within rounding, and a pointer's to within its own interval.

    Groups that were drawn at random must be right to within the error that their intervals give the draw.
    """
    claims = manifest.problem
    flips = claims.readout_error or ReadoutError(0, 0)
    keys = [_key_of(effect) for effect in claims.effects]
    words = [word_of(effect.pauli.factors) for effect in claims.effects if effect.pauli]
    readouts = [readout for program in programs for readout in program.readouts]
    has_pointers = any(isinstance(readout, Coupled) for readout in readouts)
    mitigated = bool(manifest.design.mitigations)
    if any(isinstance(readout, Direct) and readout.inverted for readout in readouts):
        # Flipping cancels unequal errors only between programs of one distribution, and these have several.
        flips = ReadoutError(*[(flips.p01 + flips.p10) / 2] * 2)
    rng = np.random.default_rng(0)
    # A pointer's decoder may choose its estimator by the shots. A mitigation needs many to settle.
    for many_shots in (True, False) if has_pointers and not mitigated else (True,):
        made_up = _made_up_values(readouts, len(keys), rng)
        outcomes, rounded = [], 0.0
        for program in programs:
            values = made_up if program.is_data else _true_values(program.preparation, claims.qubits)
            joint = side_by_side(list(_distributions(program, values, words, flips, rng)))
            shots = max(program.shots, _MANY_SHOTS) if many_shots else program.shots
            outcomes.append(Outcomes(joint.rows, joint.chances * shots))
            rounded = max(rounded, joint.rounded)
        estimates, reaches = decoded(manifest, outcomes)
        allowed = reaches if has_pointers else lasting_errors(manifest)
        for observable, estimate, allowance in zip(claims.observables, estimates, allowed, strict=True):
            shares = [weight * (1 + made_up(keys[effect])) / 2 for effect, weight in observable.weights]
            due = math.fsum([observable.offset, *shares])
            size = math.fsum(abs(weight) for _, weight in observable.weights)
            rounding = (_TOLERANCE + 8 * rounded) * size + (len(shares) + 16) * math.ulp(due)
            if not abs(estimate - due) <= rounding + allowance:
                raise Differs(
                    f"the programs' outcomes are not decoded as {excerpt(observable.name)}: where its value "
                    f"is {due:.10g}, they give {estimate:.10g}."
                )


def _key_of(effect: Effect) -> _Key:
    return word_of(effect.pauli.factors) if effect.pauli else (effect.marker, effect.flag)


def _made_up_values(readouts: Sequence[Direct | Coupled], effects: int, rng: np.random.Generator) -> _Values:
    """Near enough to some state's that the outcomes have a distribution, and no register wraps."""
    shares_copies = any(isinstance(readout, Direct) and len(readout.effects) > 1 for readout in readouts)
    has_sums = any(isinstance(readout, Coupled) and len(readout.terms) > 1 for readout in readouts)
    size = 0.1 / math.sqrt(effects) if shares_copies else 0.8

    @cache
    def bloch_vector(qubit: int) -> dict[str, float]:
        vector = rng.normal(size=3)
        return dict(zip("XYZ", vector / np.linalg.norm(vector), strict=True))

    @cache
    def value(key: _Key) -> float:
        first, second = key
        if has_sums and isinstance(first, int):
            return size * math.prod(
                bloch_vector(qubit)[letter] for qubit, letter in factors_of((first, second))
            )
        return size * rng.uniform(0.5, 1) * (1 if rng.random() < 0.5 else -1)

    return value


def _true_values(preparation: Circuit, width: int) -> _Values:
    frame = PauliFrame(preparation, width)

    def value(key: _Key) -> float:
        first, second = key
        if isinstance(first, int):
            return frame.expectation((first, second))
        return 2 * float(chances_of_one(preparation + first, [second])[0]) - 1

    return value


def _distributions(
    program: Program, values: _Values, words: Sequence[Word], flips: ReadoutError, rng: np.random.Generator
) -> Iterator[Distribution]:
    disturbance = _Disturbance(len(program.readouts))
    for number, readout in enumerate(program.readouts):
        if isinstance(readout, Coupled):
            shares = [
                scale * (1 + values(_key_of(effect)) * disturbance.factor(effect)) / 2
                for effect, scale in readout.terms
            ]
            yield pointer_reading(readout, math.fsum(shares), flips)
            disturbance.add(number, readout)
        elif len(readout.effects) == 1:
            mean = values(_key_of(readout.effects[0])) * (-1) ** readout.inverted
            yield count_of_ones(readout.copies, (1 + mean) / 2, flips)
        else:
            bits = list(enumerate(readout.effects))
            measured = {bit: word_of(effect.pauli.factors) for bit, effect in bits if effect.pauli}
            means = {1 << bit: values(_key_of(effect)) for bit, effect in bits}
            means |= {bit_set: sign * values(word) for word, sign, bit_set in readable(measured, words)}
            for bit_set in means:
                means[bit_set] *= (-1) ** (bit_set & readout.inverted).bit_count()
            yield with_means(len(bits), means, flips, rng)


class _Disturbance:
    """What pointers of single Paulis do to later Paulis. Any other disturbance is left to the interval."""

    def __init__(self, pointers: int) -> None:
        self._dampings = np.ones(pointers)
        # For a qubit and a letter, the set of the pointers whose Paulis have another letter there.
        self._clashing: defaultdict[tuple[int, str], int] = defaultdict(int)

    def add(self, number: int, pointer: Coupled) -> None:
        (effect, scale), *others = pointer.terms
        if effect.pauli and scale == 1 and not others:
            self._dampings[number] = damping(pointer)
            for qubit, letter in effect.pauli.factors:
                for other in "XYZ".replace(letter, ""):
                    self._clashing[qubit, other] |= 1 << number

    def factor(self, effect: Effect) -> float:
        anticommuting = 0
        for factor in effect.pauli.factors if effect.pauli else ():
            anticommuting ^= self._clashing[factor]
        packed = np.frombuffer(anticommuting.to_bytes(len(self._dampings) // 8 + 1, "little"), np.uint8)
        return float(self._dampings[np.flatnonzero(np.unpackbits(packed, bitorder="little"))].prod())
