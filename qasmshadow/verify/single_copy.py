"""The proof by cancellation, for a program on one copy of any width.

A measurement is taken as a cx onto a new qubit, its *record*. The file is then a unitary V, and the manifest
a unitary U. If V·U† leaves the records alone, both give their bits the same distribution. That product is
reduced from the middle outwards, so it stays simple however entangled the state is.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, groupby

from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.formats.listing import MEASURE, RESET, Step
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Circuit, Gate
from qasmshadow.ir.statevector import ComplexArray, matrix_of
from qasmshadow.ir.walk import inverse
from qasmshadow.verify.bit_map import BitMap
from qasmshadow.verify.placement import MAX_QUBITS, Placement
from qasmshadow.verify.reduction import Block, Reduction
from qasmshadow.verify.stabilisers import Stabiliser, Stabilisers
from qasmshadow.verify.two_qubit import IDENTITY, SWAP, kron, split

MAX_STEPS = 10**6
# Of all roundings together, which bounds the total variation distance.
TOLERANCE = 1e-6
# The record of bit k is the wire `_RECORD - k`. All other wires are numbered from 0 up.
_RECORD = -1


def distance_bound(steps: Sequence[Step], measurement: DirectMeasurement, bits: BitMap) -> float | None:
    """On the total variation distance between the steps' outcomes and the measurement's, if one is proved."""
    file_gates = _unitary_gates(steps, bits)
    manifest_gates = _unitary_gates(list(_steps_of(measurement)), bits)
    if file_gates is None or manifest_gates is None:
        return None
    # Use is made of |0…0⟩ only at the second try: Qiskit merges gates that are idle on it with others.
    for from_zeros in (False, True):
        file, manifest = _reduced(file_gates, from_zeros), _reduced(manifest_gates, from_zeros)
        error = _Product(file, manifest, bits.data_bits, from_zeros).error()
        if error <= TOLERANCE:
            return error
    return None


def _steps_of(measurement: DirectMeasurement) -> Iterator[Step]:
    """The preparation, and then each marker with the reading of its flags and its undoing."""

    def gates(circuit: Circuit) -> Iterator[Step]:
        return (Step(gate.name, gate.qubits, gate.angle) for gate in circuit)

    (batch,) = measurement.batches
    yield from gates(measurement.preparation)
    in_order = sorted(range(len(batch.effects)), key=set(batch.at_once).__contains__)
    for marker, sharing in groupby(in_order, lambda bit: batch.effects[bit].marker):
        yield from gates(marker)
        yield from (Step(MEASURE, (batch.effects[bit].flag, bit)) for bit in sharing)
        yield from gates(inverse(marker))


@dataclass(frozen=True, slots=True)
class _Gate:
    wires: tuple[int, ...]
    matrix: ComplexArray


@lru_cache(maxsize=2**12)
def _matrix(name: str, qubits: int, angle: float | None) -> ComplexArray:
    return matrix_of(Gate(name, tuple(range(qubits)), angle))


def _unitary_gates(steps: Sequence[Step], bits: BitMap) -> list[_Gate] | None:
    """With a new wire for each reset and each measurement, and without what reaches no bit of the output.

    None if a bit is not measured as one copy's should be, or there are too many wires.
    """
    gates: list[_Gate] = []
    new_wires = count()
    # The steps are taken backwards, so these are the wires on which each qubit goes on.
    wire_of: defaultdict[int, int] = defaultdict(new_wires.__next__)
    needed: set[int] = set()
    written: set[int] = set()
    wires: tuple[int, ...]
    for name, operands, angle in reversed(steps):
        qubits = [offset_of(operand) for operand in operands]
        if name == RESET:
            wire_of.pop(qubits[0], None)
            continue
        if name == MEASURE:
            qubit, bit = qubits
            is_output = bits.is_data(bit) and bit not in written
            if bits.is_data(bit) and bits.add_up and not is_output:
                return None
            written.add(bit)
            name, wires = "cx", (wire_of[qubit], _RECORD - bit if is_output else next(new_wires))
            if is_output:
                needed.update(wires)
        else:
            wires = tuple(wire_of[qubit] for qubit in qubits)
        if len(set(wires)) < len(wires):
            return None
        if not needed.isdisjoint(wires):
            needed.update(wires)
            gates.append(_Gate(wires, _matrix(name, len(wires), angle)))
    if not written.issuperset(range(bits.data_bits)) or len(needed) > MAX_QUBITS:
        return None
    return gates[::-1]


def _reduced(gates: Iterable[_Gate], from_zeros: bool) -> Reduction:
    """Gates that follow each other on one pair go in as one.

    With `from_zeros` only the state is kept. That is for a router which reorders commuting gates and moves
    qubits into empty wires, so gates are then kept apart unless their product is simple.
    """
    reduction = Reduction(only_controlled=from_zeros)
    # Under both wires of a pair, the product of their gates since they met.
    runs: dict[int, _Gate] = {}

    def finish(wire: int, matrix: ComplexArray | None = None) -> None:
        run = runs.pop(wire)
        first, second = run.wires
        del runs[second if wire == first else first]
        reduction.apply((first, second), run.matrix if matrix is None else matrix)

    def simpler(wire: int, only_moves: bool) -> ComplexArray | None:
        (first, second), matrix = runs[wire].wires, runs[wire].matrix
        return reduction.without_idle_control((first, second), matrix, only_moves) if from_zeros else None

    for gate in gates:
        wire, is_pair = gate.wires[0], len(gate.wires) == 2
        run = runs.get(wire)
        if run and set(gate.wires) <= set(run.wires):
            product = _matrix_on(gate, run.wires) @ run.matrix
            if from_zeros and is_pair and split(product).is_general:
                finish(wire)
                run = gate
            else:
                run = _Gate(run.wires, product)
        elif is_pair:
            for each in gate.wires:
                if each in runs:
                    finish(each, simpler(each, only_moves=False))
            run = gate
        else:
            reduction.rotate(wire, gate.matrix)
            continue
        runs.update(dict.fromkeys(run.wires, run))
        move = simpler(wire, only_moves=True) if is_pair else None
        if move is not None:
            finish(wire, move)
    while runs:
        wire = next(iter(runs))
        finish(wire, simpler(wire, only_moves=False))
    return reduction


def _matrix_on(gate: _Gate, pair: tuple[int, ...]) -> ComplexArray:
    if len(gate.wires) == 1:
        return kron(gate.matrix, IDENTITY) if gate.wires[0] == pair[0] else kron(IDENTITY, gate.matrix)
    return gate.matrix if gate.wires == pair else SWAP @ gate.matrix @ SWAP


class _Product:
    """The manifest's inverse, and then the file's blocks one by one."""

    def __init__(self, file: Reduction, manifest: Reduction, data_bits: int, from_zeros: bool) -> None:
        self._file, self._manifest, self._product = file, manifest, Reduction(from_zeros)
        self._records = [_RECORD - bit for bit in range(data_bits)]
        for record in self._records:
            self._product.rotate(record, manifest.last_gate[record].conj().T)
        for block in reversed(manifest.blocks):
            self._product.apply(block.qubits, block.matrix.conj().T)
        self._product.only_controlled = False
        self._placement = Placement(file, manifest, self._product, self._records)
        used = [qubit for qubit, blocks in file.blocks_on.items() if blocks]
        self._stabilisers = Stabilisers(used if from_zeros else ())

    def error(self) -> float:
        """How far the whole product is from leaving the value of each record alone."""
        for block in self._file.blocks:
            self._apply(block)
        for record in self._records:
            stays = all(
                each.qubit_on(record) == record for each in (self._file, self._manifest, self._product)
            )
            if not stays or self._product.blocks_on[record]:
                return math.inf
            self._undo_flip(record)
        flips = sum(self._flip(record, IDENTITY) for record in self._records)
        return self._file.error + self._manifest.error + self._product.error + 2 * flips

    def _apply(self, block: Block) -> None:
        """After whichever of the state's stabilisers lets it cancel best."""
        span = self._stabilisers.take(block.qubits)
        forms = [block.matrix @ member.on_pair(block.qubits) for member in span]
        wires = self._placement.wires_of(block, forms)
        if len(span) > 1:
            sizes = [round(self._product.size_after(wires, form), 6) for form in forms]
            self._insert(span[sizes.index(min(sizes))])
        self._product.apply(wires, block.matrix)
        self._stabilisers.put_back(span, lambda member: member.after(block.qubits, block.matrix))

    def _undo_flip(self, record: int) -> None:
        span = self._stabilisers.take([record])
        self._insert(min(span, key=lambda member: round(self._flip(record, member.on(record)), 6)))
        self._stabilisers.put_back(
            span, lambda member: member if self._flip(record, member.on(record)) < 0.5 else None
        )

    def _insert(self, stabiliser: Stabiliser) -> None:
        self._product.error += stabiliser.error
        for qubit, gate in stabiliser.gates.items():
            self._product.rotate(self._placement.wire_of(qubit), gate)

    def _flip(self, record: int, inserted: ComplexArray) -> float:
        """The amplitude with which the product would flip a record."""
        return float(abs((self._file.last_gate[record] @ inserted @ self._product.last_gate[record])[0, 1]))
