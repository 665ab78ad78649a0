"""Guessing which of the manifest's qubits each qubit of a file starts as.

All qubits start in |0⟩, so every guess is sound, and a poor one can only keep a file from being proved.
"""

from collections.abc import Sequence
from itertools import count

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.support.arrays import Floats
from qasmshadow.verify.reduction import Block, Reduction

# Matching takes time as the cube of their number.
MAX_QUBITS = 2000


class Placement:
    """Places a qubit at its first block: where that cancels, and then where its surroundings look alike."""

    def __init__(
        self, file: Reduction, manifest: Reduction, product: Reduction, records: Sequence[int]
    ) -> None:
        """`product` holds the manifest's inverse, and takes each of the file's blocks once it is placed."""
        self._product = product
        self._wires = {record: record for record in records}
        self._file_rows, self._file_nearness = _nearness(file, records)
        self._manifest_rows, self._manifest_nearness = _nearness(manifest, records)
        self._free = set(self._manifest_rows).difference(records)
        self._pairs = sorted({block.qubits for block in manifest.blocks})
        self._pairs += [(second, first) for first, second in self._pairs]
        self._extra_wires = count(max(0, *self._manifest_rows) + 1)
        # For a qubit of each, how unlike they are in their nearness to all that has been placed.
        self._unlikeness = np.zeros((len(self._file_rows), len(self._manifest_rows)))
        for record in records:
            self._compare(record, record)

    def wire_of(self, qubit: int) -> int:
        """In the product, of a qubit of the file that has been placed."""
        return self._wires[qubit]

    def wires_of(self, block: Block, forms: Sequence[ComplexArray]) -> tuple[int, int]:
        """The wires of the product on which this block of the file acts, in one of these forms."""
        first, second = block.qubits
        if first not in self._wires or second not in self._wires:
            candidates = [pair for pair in self._pairs if all(map(self._may_be, block.qubits, pair))]
            candidates.sort(key=lambda pair: sum(map(self._unlike, block.qubits, pair)))
            cancelling = (pair for pair in candidates if self._cancels(forms, pair))
            chosen = next(cancelling, candidates[0] if candidates else (None, None))
            for qubit, wire in zip(block.qubits, chosen, strict=True):
                if qubit not in self._wires:
                    self._place(qubit, wire)
        return self._wires[first], self._wires[second]

    def _place(self, qubit: int, wire: int | None) -> None:
        if wire is None and self._free:
            wire = min(sorted(self._free), key=lambda free: self._unlike(qubit, free))
        if wire is None:
            self._wires[qubit] = next(self._extra_wires)
            return
        self._wires[qubit] = wire
        self._free.remove(wire)
        self._compare(qubit, wire)

    def _compare(self, qubit: int, wire: int) -> None:
        in_file = self._file_nearness[self._file_rows[qubit]]
        in_manifest = self._manifest_nearness[self._manifest_rows[wire]]
        self._unlikeness += np.abs(in_file[:, None] - in_manifest)

    def _may_be(self, qubit: int, wire: int) -> bool:
        return self._wires[qubit] == wire if qubit in self._wires else wire in self._free

    def _unlike(self, qubit: int, wire: int) -> float:
        return float(self._unlikeness[self._file_rows[qubit], self._manifest_rows[wire]])

    def _cancels(self, forms: Sequence[ComplexArray], wires: tuple[int, int]) -> bool:
        partner = self._product.last_on((self._product.qubit_on(wires[0]), self._product.qubit_on(wires[1])))
        if partner is None or not self._product.is_exposed(partner):
            return False
        return any(self._product.size_after(wires, form) < 2 + 1e-6 for form in forms)


def _nearness(circuit: Reduction, records: Sequence[int]) -> tuple[dict[int, int], Floats]:
    """Each qubit's row, and (I + L)⁻¹ for the Laplacian L of the graph of the qubits that share a block."""
    pairs = {block.qubits for block in circuit.blocks}
    rows = {qubit: row for row, qubit in enumerate(sorted(set(records).union(*pairs)))}
    adjacent = np.zeros((len(rows), len(rows)))
    for first, second in pairs:
        adjacent[rows[first], rows[second]] = adjacent[rows[second], rows[first]] = 1
    return rows, np.linalg.inv(np.diag(1 + adjacent.sum(axis=1)) - adjacent).astype(float)
