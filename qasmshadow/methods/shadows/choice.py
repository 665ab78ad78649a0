"""Which settings a shadow has: an even *base* that answers later questions, and more for what is listed."""

import math
from dataclasses import dataclass
from itertools import islice

import numpy as np

from qasmshadow.fermions.encodings import Encoding
from qasmshadow.methods.clifford.readings import Readings
from qasmshadow.methods.clifford.setting import CliffordSetting
from qasmshadow.methods.clifford.split import terms_of
from qasmshadow.methods.shadows.arrays import LETTERS, covering_array, orthogonal_array
from qasmshadow.methods.shadows.pairings import (
    covering_pairings,
    pairing_setting,
    round_robin,
    variance_factor,
)
from qasmshadow.pauli.bases import covering_bases
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Integers
from qasmshadow.support.limits import MAX_TWO_BODY_MODES

_USUAL_PROGRAMS = 100
# Times the fewest pairings that could read every product of four. Then nearly all are read twice or more.
_SPARE_PAIRINGS = 3
# 27 settings are even on every pair of this many qubits.
_QUBITS_OF_RANK_3 = 13


@dataclass(frozen=True, eq=False)
class Chosen:
    """The settings, as the `cliffords` of their readings."""

    readings: Readings
    # So many of them, at the start, are the base.
    base: int
    # For each observable, whether the shots are biased towards it.
    listed: np.ndarray


@dataclass(frozen=True, eq=False)
class Local:
    """Every string of up to `weight` factors on these qubits of a copy."""

    qubits: list[int]
    weight: int
    # For each observable, whether it is asked as one of them.
    members: np.ndarray


def local_family(problem: Problem) -> Local | None:
    """What `local_paulis` asks for, or a list that has half of all two-qubit strings."""
    members = np.zeros(len(problem.observables), bool)
    families = [family for family in problem.families if family.kind == "local_paulis"]
    if families and problem.numbering:
        places, qubits = problem.numbering.places, set[int]()
        for family in families:
            members[family.first : family.rows.stop] = True
            qubits.update(map(places.__getitem__, family.qubits))
        return Local(sorted(qubits), max(family.weight for family in families), members)
    pairs = set()
    for row, observable in enumerate(problem.observables):
        pauli = problem.effects[observable.weights[0][0]].pauli if len(observable.weights) == 1 else None
        if pauli and len(pauli.factors) <= 2:
            members[row] = True
            pairs.update([pauli] * (len(pauli.factors) - 1))
    width = _state_qubits(problem)
    return (
        Local(list(range(width)), 2, members)
        if width > 3 and len(pairs) >= 4.5 * math.comb(width, 2)
        else None
    )


def choose_settings(problem: Problem, most: int) -> Chosen | None:
    """At most `most` settings, with the richest base that leaves room. None if no design is found."""
    local = local_family(problem)
    listed = ~local.members if local else np.ones(len(problem.observables), bool)
    marked = [CliffordSetting((), (), (effect,)) for effect in problem.effects if effect.pauli is None]
    room = most - len(marked)
    pairings = _pairings(problem, room - (3**local.weight if local else 0))
    if pairings is None:
        return None
    room -= len(pairings)
    if not local and not pairings:
        local = Local(list(range(_state_qubits(problem))), 1, listed)
    # Listed terms get settings of their own if there is room. Pairings read them well enough as they are.
    terms = terms_of(problem)
    for wanted in [[]] if pairings else [_bases_for(problem, listed[terms.rows], room), []]:
        array = np.zeros((0, _state_qubits(problem)), np.int64)
        if local:
            usual = _USUAL_PROGRAMS - len(wanted) - len(marked)
            found = _array(local, room - len(wanted), usual)
            if found is None:
                continue
            array = np.resize(found.T, (array.shape[1], len(found))).T
            array[:, local.qubits] = found
        base = pairings + [_local_setting(row, {}) for row in array] + marked
        readings = Readings.of(problem, base + _further(base, array, wanted))
        if not readings.counts.all():
            wanted = _bases_for(problem, readings.counts[terms.effects] == 0, room)
            if len(readings.cliffords) + len(wanted) > most:
                continue
            readings = Readings.of(problem, [*readings.cliffords, *_further(base, array, wanted)])
        return Chosen(readings, len(base), listed)
    return None


def _state_qubits(problem: Problem) -> int:
    return problem.state_qubits or problem.qubits


def _array(local: Local, most: int, usual: int) -> Integers | None:
    """The largest orthogonal array within the usual size, or else the smallest, or else a covering array."""
    qubits, weight = len(local.qubits), local.weight
    if weight == 1:
        # However long the list, pairs of qubits stay answerable.
        usual = 3**3 if qubits <= _QUBITS_OF_RANK_3 else 3**4
    ranks = [rank for rank in range(weight, min(max(5, weight + 1), qubits) + 1) if 3**rank <= most]
    usual_ranks = [rank for rank in ranks if 3**rank <= usual]
    for rank in [*reversed(usual_ranks), *ranks[len(usual_ranks) :]]:
        array = orthogonal_array(qubits, weight, rank)
        if array is not None:
            return array
    return covering_array(qubits, weight, min(most, max(3**5, 3 ** (weight + 2)))) if ranks else None


def _pairings(problem: Problem, most: int) -> list[CliffordSetting] | None:
    """Empty unless the problem is about fermions. None if they would be too many."""
    numbering = problem.numbering
    if numbering is None:
        return []
    families = [family for family in problem.families if family.kind in ("one_body", "two_body")]
    if families:
        family = max(families, key=lambda family: family.size)
        name, modes, needs_fours = family.encoding, family.qubits, family.kind == "two_body"
    elif (
        numbering.encoding
        and not numbering.kept
        and (numbering.modes or numbering.qubits) <= MAX_TWO_BODY_MODES
    ):
        name, modes, needs_fours = numbering.encoding, tuple(range(numbering.modes or numbering.qubits)), True
    else:
        return []
    pairings: Integers | None = round_robin(len(modes))
    if needs_fours and len(modes) > 2:
        count = math.ceil(_SPARE_PAIRINGS * variance_factor(len(modes)))
        pairings = covering_pairings(len(modes), min(count, most))
    if pairings is None or len(pairings) > most:
        return None if families else []
    encoding, qubits = Encoding(name, len(modes)), list(map(numbering.places.__getitem__, modes))
    gather = problem.flips.contrast < 1
    return [pairing_setting(pairing, encoding, qubits, gather=gather) for pairing in pairings]


def _bases_for(problem: Problem, is_wanted: np.ndarray, most: int) -> list[dict[int, str]]:
    """Bases that read these terms, the heaviest first. The search stops once they are more than `most`."""
    terms = terms_of(problem)
    weights = np.abs(terms.coefficients) / problem.error_units[terms.rows]
    effects = terms.effects[is_wanted][np.argsort(-weights[is_wanted], kind="stable")]
    paulis = [problem.effects[number].pauli for number in dict.fromkeys(effects.tolist())]
    return list(islice(covering_bases(list(filter(None, paulis))), max(most, 0) + 1))


def _further(
    base: list[CliffordSetting], array: Integers, wanted: list[dict[int, str]]
) -> list[CliffordSetting]:
    """Those that the base lacks. Their free qubits follow the array's rows, and so serve later questions."""
    known = {(setting.gates, setting.qubits) for setting in base}
    rows = array if len(array) else np.zeros((1, array.shape[1]), np.int64)
    settings = [_local_setting(rows[number % len(rows)], bases) for number, bases in enumerate(wanted)]
    return [setting for setting in settings if (setting.gates, setting.qubits) not in known]


def _local_setting(row: Integers, bases: dict[int, str]) -> CliffordSetting:
    return CliffordSetting.of_bases(dict(enumerate(map(LETTERS.__getitem__, row.tolist()))) | bases)
