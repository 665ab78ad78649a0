"""Which end of a dense label or an array is qubit 0. It is never guessed."""

from dataclasses import dataclass, field
from typing import NoReturn

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.spec.arrays import NOISE, mirrored, same_ray
from qasmshadow.spec.forms import State, StateArray, vector_of
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt


@dataclass
class QubitOrder:
    """Reads from the left where no side is given, and refuses afterwards unless that changed nothing."""

    doubts: list[str] = field(default_factory=list)
    doubtful_labels: set[str] = field(default_factory=set)
    has_doubtful_array: bool = False
    # Whether anything in the spec tells one qubit from its mirror image.
    is_anchored: bool = False

    def anchor(self) -> None:
        self.is_anchored = True

    def label(self, letters: str, side: str | None, place: str) -> str:
        """A dense label with qubit 0 on the left."""
        if side is not None:
            self.anchor()
        elif letters != letters[::-1]:
            self.doubts.append(f"{place}: {excerpt(letters)}")
            self.doubtful_labels.add(letters)
        return letters[::-1] if side == "right" else letters

    def array(self, array: ComplexArray, side: str | None, place: str) -> ComplexArray:
        """A vector or matrix with qubit 0 as the most significant bit."""
        if side is not None:
            self.anchor()
        elif not _is_symmetric(array):
            self.doubts.append(f"{place}: this array")
            self.has_doubtful_array = True
        return mirrored(array) if side == "right" else array

    def require_settled(self, state: State) -> None:
        # With no anchor, the other reading only renumbers the qubits.
        if not self.doubts or not self.is_anchored or self._mirror_only_swaps_equal_values(state):
            return
        self.refuse(self.doubts[0])

    def refuse(self, what: str) -> NoReturn:
        """Ask for the side."""
        raise InputError(
            f'{what} depends on which end is qubit 0. Add "first_qubit": "left" (Braket, Cirq, '
            'PennyLane) or "right" (Qiskit) to the spec.'
        )

    def _mirror_only_swaps_equal_values(self, state: State) -> bool:
        labels = self.doubtful_labels
        if self.has_doubtful_array or labels != {label[::-1] for label in labels}:
            return False
        if isinstance(state, StateArray) and state.columns.shape[1] > 1:
            return _is_symmetric(state.columns @ state.columns.conj().T)
        vector = vector_of(state)
        return vector is not None and _is_symmetric(vector)


def _is_symmetric(array: ComplexArray) -> bool:
    if array.ndim == 1:
        return same_ray(array, mirrored(array))
    return bool(np.abs(array - mirrored(array)).max() <= NOISE * np.abs(array).max())
