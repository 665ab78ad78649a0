"""The chance that a qubit reads 1 after a circuit, by whichever of three exact simulations can afford it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.statevector import ComplexArray, can_afford, matrix_of, state_of
from qasmshadow.ir.walk import light_cone, placed, support
from qasmshadow.support.arrays import Floats
from qasmshadow.verify.against_spec.pauli_frame import PauliFrame
from qasmshadow.verify.verdicts import NotProved

_MAX_BOND = 128
# The sum of the cubes of the bonds that are cut: some tens of seconds.
_MAX_CUTTING = 2**30
_NEGLIGIBLE_SINGULAR_VALUE = 1e-12
_IDENTITY = np.eye(2, dtype=complex)
_SWAP = np.eye(4, dtype=complex)[[0, 2, 1, 3]]

# One or two qubits, and the unitary on them.
_Block = tuple[list[int], ComplexArray]


def chances_of_one(circuit: Circuit, qubits: Sequence[int]) -> Floats:
    """For each of these qubits, starting from |0…0⟩. Raises NotProved if that is out of reach."""
    circuit = light_cone(circuit, set(qubits))
    places = {qubit: place for place, qubit in enumerate(support(circuit))}
    asked = [places[qubit] for qubit in qubits if qubit in places]
    chances = np.zeros(len(qubits))
    if asked:
        chances[[qubit in places for qubit in qubits]] = _chances(placed(circuit, places), len(places), asked)
    return chances.clip(0, 1)


def fits_state_vector(gates: int, width: int) -> bool:
    """In a minute or two."""
    return width <= 22 and gates << width <= 2**35


def vector_chances(amplitudes: ComplexArray, qubits: Sequence[int]) -> list[float]:
    """The same for a state vector, or for the columns of a mixed state."""
    chances = np.abs(amplitudes) ** 2
    return [float(chances.reshape(1 << qubit, 2, -1)[:, 1].sum()) for qubit in qubits]


def _chances(circuit: Circuit, width: int, qubits: list[int]) -> list[float]:
    if not can_afford(len(circuit), width):
        with suppress(NotProved):
            frame = PauliFrame(circuit, width)
            return [(1 - frame.expectation((0, 1 << qubit))) / 2 for qubit in qubits]
        try:
            state = _MatrixProductState(width)
            for block in _fused(circuit):
                state.apply(*block)
            return [state.chance_of_one(qubit) for qubit in qubits]
        except NotProved:
            if not fits_state_vector(len(circuit), width):
                raise
    return vector_chances(state_of(circuit, width), qubits)


def _fused(circuit: Circuit) -> list[_Block]:
    """Runs of gates on one pair as single matrices. A run that entangles nothing lets its neighbours meet.

    So a circuit cancels against its inverse even where another compiler has rebuilt each run.
    """
    blocks: dict[int, _Block] = {}
    # For each qubit, the numbers of its blocks so far, and the one-qubit gates since the last of them.
    stacks: defaultdict[int, list[int]] = defaultdict(list)
    waiting: dict[int, ComplexArray] = {}
    for number, gate in enumerate(circuit):
        qubits, matrix = [offset_of(qubit) for qubit in gate.qubits], matrix_of(gate)
        before = [waiting.pop(qubit, _IDENTITY) for qubit in qubits]
        if len(qubits) == 1:
            waiting[qubits[0]] = matrix @ before[0]
            continue
        matrix = matrix @ np.einsum("ij,kl->ikjl", *before).reshape(4, 4)
        if qubits[0] > qubits[1]:
            qubits, matrix = qubits[::-1], _SWAP @ matrix @ _SWAP
        first, second = (stacks[qubit] for qubit in qubits)
        if first and first[-1:] == second[-1:]:
            second.pop()
            matrix = matrix @ blocks.pop(first.pop())[1]
        rows, values, columns = np.linalg.svd(matrix.reshape(2, 2, 2, 2).swapaxes(1, 2).reshape(4, 4))
        if values[1] < _NEGLIGIBLE_SINGULAR_VALUE:
            for qubit, factor in zip(qubits, (rows[:, 0], columns[0]), strict=True):
                waiting[qubit] = math.sqrt(2) * factor.reshape(2, 2)
        else:
            blocks[number] = qubits, matrix
            first.append(number)
            second.append(number)
    return [*blocks.values(), *(([qubit], matrix) for qubit, matrix in waiting.items())]


class _MatrixProductState:
    """In mixed canonical form. It gives up where it would have to approximate."""

    def __init__(self, width: int) -> None:
        # The axes of a site are its left bond, its qubit and its right bond.
        self._sites = [np.array([1, 0], complex).reshape(1, 2, 1) for _ in range(width)]
        self._order = list(range(width))
        self._centre = self._cutting = 0

    def apply(self, qubits: list[int], matrix: ComplexArray) -> None:
        places = [self._order.index(qubit) for qubit in qubits]
        if len(places) == 1:
            self._sites[places[0]] = matrix @ self._sites[places[0]]
            return
        left, right = sorted(places)
        for place in range(right - 1, left, -1):
            self._apply_to_pair(_SWAP, place)
            self._order[place : place + 2] = self._order[place + 1], self._order[place]
        self._apply_to_pair(matrix if places[0] == left else _SWAP @ matrix @ _SWAP, left)

    def chance_of_one(self, qubit: int) -> float:
        self._move_centre(self._order.index(qubit))
        return float(np.linalg.norm(self._sites[self._centre][:, 1]) ** 2)

    def _move_centre(self, place: int) -> None:
        while self._centre < place:
            self._apply_to_pair(np.eye(4, dtype=complex), self._centre, to_right=True)
        while self._centre > place:
            self._apply_to_pair(np.eye(4, dtype=complex), self._centre - 1)

    def _apply_to_pair(self, matrix: ComplexArray, place: int, to_right: bool = False) -> None:
        self._move_centre(min(max(self._centre, place), place + 1))
        left, right = self._sites[place : place + 2]
        pair = left.reshape(-1, len(right)) @ right.reshape(len(right), -1)
        pair = (matrix @ pair.reshape(len(left), 4, -1)).reshape(2 * len(left), -1)
        rows, values, columns = np.linalg.svd(pair, full_matrices=False)
        bond = int((values > _NEGLIGIBLE_SINGULAR_VALUE).sum())
        self._cutting += max(bond, 12) ** 3
        if bond > _MAX_BOND or self._cutting > _MAX_CUTTING:
            raise NotProved(f"a circuit on {len(self._order):,} qubits is too entangled to simulate.")
        rows, values, columns = rows[:, :bond], values[:bond], columns[:bond]
        self._sites[place] = (rows if to_right else rows * values).reshape(-1, 2, bond)
        self._sites[place + 1] = (values[:, None] * columns if to_right else columns).reshape(bond, 2, -1)
        self._centre = place + to_right
