"""Shadows as PennyLane holds them: for each shot and qubit a recipe, 0, 1 or 2 for X, Y or Z, and a bit.

Its bit is 0 for the eigenvalue +1, where a bit of ours is 1.
"""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qasmshadow.design.design import Design
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.clifford.design import CliffordDesign
from qasmshadow.methods.clifford.setting import CliffordSetting
from qasmshadow.methods.registry import METHODS
from qasmshadow.problem.build import build_problem
from qasmshadow.spec.load import load_spec
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_FOREIGN_BASES, MAX_QUBITS

_RECIPES = "XYZ"
# Random recipes stay within this many standard deviations of even counts.
_CHANCE = 5


def read_shadow(bits: Any, recipes: Any) -> tuple[Design, tuple[Outcomes, ...]]:
    """A setting for each different row of recipes. Nothing is known of the state but its width."""
    bits, recipes = _checked(bits, recipes)
    rows, settings, shots = np.unique(recipes, axis=0, return_inverse=True, return_counts=True)
    if rows.size > MAX_FOREIGN_BASES:
        raise InputError(
            f"recipes: found {len(rows):,} different ones on {rows.shape[1]:,} qubits, and the limit on "
            f"their product is {MAX_FOREIGN_BASES:,}. Give the columns of a subsystem, or fewer shots."
        )
    cliffords = []
    for row in rows.tolist():
        cliffords.append(CliffordSetting.of_bases(dict(enumerate(map(_RECIPES.__getitem__, row)))))
    labels = []
    for qubit, column in enumerate(rows.T):
        labels += [f"{_RECIPES[recipe]}{qubit}" for recipe in np.unique(column)]
    problem = build_problem(
        load_spec({"state": {"qasm": f"qubit[{bits.shape[1]}] q;"}, "observables": labels})
    )
    design = CliffordDesign.of(METHODS["shadows"], problem, cliffords, shots.tolist())
    blocks = np.split(1 - bits[np.argsort(settings.ravel(), kind="stable")], np.cumsum(shots)[:-1])
    return design, tuple(Outcomes(block.astype(np.int64), np.ones(len(block))) for block in blocks)


def shadow_arrays(design: Design, outcomes: Sequence[Outcomes]) -> tuple[NDArray[np.int8], NDArray[np.int8]]:
    """The bits as they were read, with no declared readout error undone, and the recipes."""
    rows = np.array([_recipes_of(design, number) for number in range(len(design.settings))], np.int8)
    blocks = []
    for seen in outcomes:
        counts = np.round(seen.weights).astype(np.int64)
        if np.abs(counts - seen.weights).max() > 1e-6:
            raise InputError(
                "these results are probabilities, and PennyLane needs single shots. Give counts."
            )
        blocks.append(np.repeat((1 - seen.values).astype(np.int8), counts, axis=0))
    shots = np.array([len(block) for block in blocks])
    if _are_uneven(rows, shots):
        warnings.warn(
            "The settings do not show all bases equally often, so PennyLane's estimates are biased. "
            'Compile with "local_paulis" as the only observable.',
            stacklevel=3,
        )
    # A median of means takes runs of shots, and each must see all the settings.
    order = np.random.default_rng(0).permutation(shots.sum())
    return np.concatenate(blocks)[order], np.repeat(rows, shots, axis=0)[order]


def _checked(bits: Any, recipes: Any) -> tuple[NDArray[np.int8], NDArray[np.int8]]:
    try:
        if recipes is None:
            bits, recipes = (bits.bits, bits.recipes) if hasattr(bits, "recipes") else bits
        bits, recipes = np.asarray(bits), np.asarray(recipes)
    except (TypeError, ValueError):
        raise InputError("give the bits and the recipes, each with a row for each shot.") from None
    if bits.ndim != 2 or bits.shape != recipes.shape or not bits.size or bits.shape[1] > MAX_QUBITS:
        raise InputError(
            f"the bits have the shape {bits.shape} and the recipes {recipes.shape}. Give each a row for each "
            f"shot, and a column for each of up to {MAX_QUBITS:,} qubits."
        )
    if not (np.isin(bits, (0, 1)).all() and np.isin(recipes, (0, 1, 2)).all()):
        raise InputError("bits must be 0 or 1, and recipes 0, 1 or 2 for X, Y or Z. The bits come first.")
    return bits.astype(np.int8), recipes.astype(np.int8)


def _recipes_of(design: Design, number: int) -> list[int]:
    measurement, numbering = design.settings[number].measurement, design.problem.numbering
    factors = [effect.pauli.factors if effect.pauli else () for effect in measurement.effects]
    is_local = measurement.copies == 1 and all(len(string) == 1 for string in factors)
    measured = [string[0][0] for string in factors] if is_local and not design.mitigations else []
    if numbering is None or numbering.kept or measured != list(range(numbering.qubits)):
        raise InputError(
            f"PennyLane needs every qubit measured along X, Y or Z in every shot, and setting {number} is "
            'not like that. Compile "local_paulis" with "algorithm": "shadows", and with no mitigation.'
        )
    return [_RECIPES.index(string[0][1]) for string in factors]


def _are_uneven(rows: NDArray[np.int8], shots: NDArray[np.int64]) -> bool:
    shown = np.eye(3, dtype=np.float32)[rows].reshape(len(rows), -1)
    counts = shown.T @ (shown * shots[:, None].astype(np.float32))
    due = np.kron(1 - np.eye(rows.shape[1]), np.full((3, 3), 1 / 9)) + np.eye(len(counts)) / 3
    due *= shots.sum()
    return bool((np.abs(counts - due) > _CHANCE * np.sqrt(due) + 1).any())
