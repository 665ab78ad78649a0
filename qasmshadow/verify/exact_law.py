"""The exact law of a small file's outcomes, gate by gate and with no regard to its structure."""

from collections.abc import Sequence

import numpy as np

from qasmshadow.formats.listing import MEASURE, RESET, Step
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.statevector import matrix_of
from qasmshadow.support.arrays import Floats
from qasmshadow.verify.bit_map import BitMap

MAX_STEPS = 100_000
_MAX_AMPLITUDES = 2**22
_MAX_AMPLITUDE_UPDATES = 2**30


class _TooLarge(Exception):
    pass


def exact_law(steps: Sequence[Step], bits: BitMap) -> Floats | None:
    """With one axis for each field. None if that would take more than some seconds."""
    if any(step.name != MEASURE and len(set(step.operands)) < len(step.operands) for step in steps):
        return None
    state, outputs = _Mixture(), []
    try:
        for number, (step, (counts, dying)) in enumerate(zip(steps, _futures(steps, bits), strict=True)):
            qubits = list(map(offset_of, step.operands))
            if step.name == MEASURE:
                state.record(qubits[0], -1 - number, moves=qubits[0] in dying)
                if counts:
                    outputs.append((-1 - number, qubits[1]))
                else:
                    state.discard(-1 - number)
            elif step.name != RESET:
                state.apply(matrix_of(Gate(step.name, tuple(qubits), step.angle)), qubits)
            for qubit in dying:
                state.discard(qubit)
    except _TooLarge:
        return None
    shape = [field.size + 1 if field.tally else 1 << field.size for field in bits.fields]
    chances = state.chances([name for name, _ in outputs])
    outcomes = np.zeros((len(shape), len(chances)), np.int64)
    for place, (_, bit) in enumerate(reversed(outputs)):
        field = bits.fields[number := bits.field_of(bit)]
        outcomes[number] += (np.arange(len(chances)) >> place & 1) << (
            0 if field.tally else bit - field.start
        )
    if (shape <= outcomes.T).any():
        return None
    law = np.bincount(np.ravel_multi_index(tuple(outcomes), shape), chances, int(np.prod(shape)))
    return np.asarray(law, float).reshape(shape)


def _futures(steps: Sequence[Step], bits: BitMap) -> list[tuple[bool, list[int]]]:
    """For each step: whether it gives a bit of the output, and the qubits not needed after it."""
    needed: set[int] = set()
    written: set[int] = set()
    futures = []
    for step in reversed(steps):
        qubits, counts = list(map(offset_of, step.operands)), False
        if step.name == MEASURE:
            bit = qubits.pop()
            counts = bits.is_data(bit) and (bits.add_up or bit not in written)
            written.add(bit)
        futures.append((counts, [qubit for qubit in qubits if qubit not in needed and step.name != RESET]))
        needed = needed.difference(qubits) if step.name == RESET else needed.union(qubits)
    return futures[::-1]


class _Mixture:
    """A density matrix A·A† of the qubits in use. A has an axis for each, and a last one for its branches."""

    def __init__(self) -> None:
        self._names: list[int] = []
        self._amplitudes = np.ones(1, complex)
        self._updates = 0

    def _front(self, names: Sequence[int]) -> np.ndarray:
        """Bring these qubits' axes first, with any new one in |0⟩. They become the rows of a matrix."""
        for name in names:
            if name not in self._names:
                self._spend(2 * self._amplitudes.size)
                self._amplitudes = np.stack([self._amplitudes, np.zeros_like(self._amplitudes)])
                self._names.insert(0, name)
        order = [*names, *(name for name in self._names if name not in names)]
        self._amplitudes = self._amplitudes.transpose([*map(self._names.index, order), len(order)])
        self._names = order
        self._spend(self._amplitudes.size)
        return self._amplitudes.reshape(1 << len(names), -1)

    def _spend(self, amplitudes: int, times: int = 1) -> None:
        self._updates += amplitudes * times
        if amplitudes > _MAX_AMPLITUDES or self._updates > _MAX_AMPLITUDE_UPDATES:
            raise _TooLarge

    def apply(self, matrix: np.ndarray, qubits: Sequence[int]) -> None:
        self._amplitudes = (matrix @ self._front(qubits)).reshape(self._amplitudes.shape)

    def record(self, qubit: int, name: int, moves: bool) -> None:
        """Copy a qubit's value onto a new one. A qubit that is not needed again just takes the new name."""
        if moves:
            self._front([qubit])
            self._names[0] = name
        else:
            self.apply(matrix_of(Gate("cx", (0, 1))), [qubit, name])

    def discard(self, name: int) -> None:
        if name not in self._names:
            return
        self._front([name])
        self._names.pop(0)
        branches = np.moveaxis(self._amplitudes, 0, -1).reshape(1 << len(self._names), -1)
        branches = branches[:, np.abs(branches).max(axis=0) > 1e-15]
        if branches.shape[1] > len(branches):
            self._spend(branches.size, len(branches) // 8)
            branches = np.conj(np.linalg.qr(branches.conj().T, mode="r")).T
        self._amplitudes = branches.reshape((2,) * len(self._names) + (-1,))

    def chances(self, names: Sequence[int]) -> Floats:
        """Of each value of these qubits, the first being the most significant."""
        self._updates = 0
        return np.asarray((np.abs(self._front(names)) ** 2).sum(axis=1))
