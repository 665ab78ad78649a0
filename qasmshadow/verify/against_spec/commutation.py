"""Whether effects that are measured on the same copy leave each other's probabilities as they are."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from qasmshadow.ir.walk import gate, inverse, support
from qasmshadow.problem.problem import Effect
from qasmshadow.support.text import excerpt
from qasmshadow.verify.against_spec.pauli_frame import anticommute, word_of
from qasmshadow.verify.against_spec.simulation import chances_of_one
from qasmshadow.verify.verdicts import Differs

_TOLERANCE = 1e-9


def require_commuting(effects: Sequence[Effect], ancillas: Collection[int]) -> None:
    """Paulis are compared exactly. Other effects are tried on a seeded random product state."""
    words = [word_of(effect.pauli.factors) for effect in effects if effect.pauli]
    for number, word in enumerate(words):
        if any(anticommute(word, other) for other in words[:number]):
            raise Differs("Paulis that do not commute are measured on one copy.")
    if len(words) == len(effects):
        return
    rng = np.random.default_rng(0)
    supports = [{effect.flag, *support(effect.marker)} for effect in effects]
    for number, effect in enumerate(effects):
        neighbours = [other for other, qubits in enumerate(supports) if qubits & supports[number]]
        neighbours.remove(number)
        if not neighbours:
            continue
        circuit = []
        for qubit in sorted(supports[number].union(*(supports[other] for other in neighbours))):
            if qubit not in ancillas:
                circuit += [gate(name, qubit, angle=rng.uniform(0, math.tau)) for name in ("ry", "rz")]
        (before,) = chances_of_one((*circuit, *effect.marker), [effect.flag])
        # To measure M is to apply exp(iφM) for a random φ.
        for other in (effects[neighbour] for neighbour in neighbours):
            circuit += [
                *other.marker,
                gate("rz", other.flag, angle=rng.uniform(1, 2)),
                *inverse(other.marker),
            ]
        (after,) = chances_of_one((*circuit, *effect.marker), [effect.flag])
        if abs(after - before) > _TOLERANCE:
            raise Differs(f"{excerpt(effect.name)} shares its copy with effects that do not commute with it.")
