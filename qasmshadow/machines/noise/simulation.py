"""A program under a machine's errors, on Qiskit Aer."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.channels import misread
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Gate, Idle, Measure, Reset
from qasmshadow.ir.statevector import ComplexArray, matrix_of
from qasmshadow.ir.walk import expanded, inlined
from qasmshadow.machines.graphs import components
from qasmshadow.machines.noise.rates import Rates
from qasmshadow.support.arrays import Floats

# 256 MB, and 1 GB.
MAX_DENSITY_QUBITS = 12
MAX_VECTOR_QUBITS = 26
# Rough costs, which choose between the two ways and refuse hopeless runs.
_SECONDS_A_CALL = 3e-3
_SECONDS_TO_BUILD_A_STEP = 2e-4
_SECONDS_A_STEP = 3e-6
_SECONDS_AN_ENTRY = 3e-9

_Bits = NDArray[np.uint8]


class _Pulse(NamedTuple):
    """A unitary, after which its qubits are fully mixed with the chance `error`."""

    qubits: tuple[int, ...]
    matrix: ComplexArray
    error: float


class _Reset(NamedTuple):
    """A reset, with its chances of leaving |1⟩ from |0⟩ and from |1⟩."""

    qubits: tuple[int, ...]
    failures: tuple[float, float]

    def kraus_operators(self) -> list[Floats]:
        """√P(after | before) · |after⟩⟨before|, for each transition that can happen."""
        operators = []
        for before, failure in enumerate(self.failures):
            for after, chance in enumerate((1 - failure, failure)):
                if chance:
                    operators.append(math.sqrt(chance) * np.outer(np.eye(2)[after], np.eye(2)[before]))
        return operators


_Step = _Pulse | Measure | _Reset


class Simulation:
    """Qubits that no gate joins are simulated apart, so only the largest island limits the width."""

    def __init__(self, rates: Rates) -> None:
        self._fields = rates.program.fields
        self._bits = sum(field.size for field in self._fields)
        self._flips = rates.of_bits(0, self._bits)
        self._islands = _islands(list(_steps(rates, self._bits)))

    @property
    def qubits(self) -> int:
        """Of the largest island."""
        return max(len(island.places) for island in self._islands)

    @property
    def exact_seconds(self) -> float:
        """About how long `law` takes. Infinite if it cannot be had."""
        return sum(i.exact_seconds for i in self._islands) if self._bits <= MAX_DENSITY_QUBITS else math.inf

    def seconds(self, shots: int) -> float:
        """About how long `sample` takes."""
        return sum(min(island.exact_seconds, island.sampling_seconds(shots)) for island in self._islands)

    def law(self, shots: int) -> Outcomes:
        """Every outcome, with the number of these shots that should give it."""
        bits = (np.arange(1 << self._bits)[:, None] >> np.arange(self._bits) & 1).astype(np.uint8)
        chances = np.ones(len(bits))
        for island in self._islands:
            chances *= island.law()[bits[:, island.bits] @ (1 << np.arange(len(island.bits)))]
        return self._outcomes(bits, shots * misread(chances / chances.sum(), self._flips))

    def sample(self, shots: int, rng: np.random.Generator) -> Outcomes:
        """Drawn from the exact distribution where that is quicker, and else one trajectory a shot."""
        bits = np.zeros((shots, self._bits), np.uint8)
        for island in self._islands:
            bits[:, island.bits] = island.sample(shots, rng)
        for column, flips in zip(bits.T, self._flips, strict=True):
            column ^= rng.random(shots) < flips[column]
        packed = np.packbits(bits, axis=1)
        _, first, counts = np.unique(packed.view(f"V{packed.shape[1]}").ravel(), True, return_counts=True)
        return self._outcomes(bits[first], counts.astype(float))

    def _outcomes(self, bits: _Bits, weights: Floats) -> Outcomes:
        columns = []
        for field in self._fields:
            block = bits[:, field.start : field.start + field.size]
            columns.append(block.sum(1, np.int64) if field.tally else block @ (1 << np.arange(field.size)))
        return Outcomes(np.column_stack(columns), weights)


@dataclass(frozen=True, eq=False)
class _Island:
    steps: list[_Step]

    @cached_property
    def places(self) -> dict[int, int]:
        labels = sorted({offset_of(qubit) for step in self.steps for qubit in step.qubits})
        return {label: place for place, label in enumerate(labels)}

    @cached_property
    def bits(self) -> list[int]:
        return [offset_of(step.bit) for step in self.steps if isinstance(step, Measure)]

    @cached_property
    def exact_seconds(self) -> float:
        read: set[object] = set()
        for step in self.steps:
            if not read.isdisjoint(step.qubits):
                return math.inf
            read.update(step.qubits if isinstance(step, Measure) else ())
        qubits = len(self.places)
        return self._seconds(_SECONDS_AN_ENTRY * 4**qubits) if qubits <= MAX_DENSITY_QUBITS else math.inf

    def sampling_seconds(self, shots: int) -> float:
        if len(self.places) > MAX_VECTOR_QUBITS:
            return math.inf
        passes = shots if self._is_random else 1
        return self._seconds(passes * (_SECONDS_A_STEP + _SECONDS_AN_ENTRY * 2 ** len(self.places)))

    def law(self) -> Floats:
        """Of `bits` before any flips, the first as the least significant."""
        from qiskit_aer.library import SaveProbabilities

        circuit, noise = self._circuit(measured=False)
        read = [self.places[offset_of(step.qubit)] for step in self.steps if isinstance(step, Measure)]
        circuit.append(SaveProbabilities(len(read)), read)
        law = _run(circuit, noise, 1, method="density_matrix").data()["probabilities"].clip(0)
        return np.asarray(law / law.sum())

    def sample(self, shots: int, rng: np.random.Generator) -> _Bits:
        if self.exact_seconds <= self.sampling_seconds(shots):
            values = np.arange(1 << len(self.bits))
            rows, counts = (
                values[:, None] >> np.arange(len(self.bits)) & 1,
                rng.multinomial(shots, self.law()),
            )
        else:
            circuit, noise = self._circuit(measured=True)
            seed = int(rng.integers(2**62))
            seen = _run(circuit, noise, shots, method="statevector", seed_simulator=seed).get_counts()
            rows = np.array([np.frombuffer(key[::-1].encode(), np.uint8) & 1 for key in sorted(seen)])
            counts = np.array([seen[key] for key in sorted(seen)])
        order = rng.permutation(np.repeat(np.arange(len(rows)), counts))
        return np.asarray(rows.astype(np.uint8)[order])

    @cached_property
    def _is_random(self) -> bool:
        return any(
            step.error if isinstance(step, _Pulse) else isinstance(step, _Reset) for step in self.steps
        )

    def _seconds(self, a_step: float) -> float:
        return _SECONDS_A_CALL + len(self.steps) * (_SECONDS_TO_BUILD_A_STEP + a_step)

    def _circuit(self, measured: bool) -> tuple[Any, Any]:
        from qiskit import QuantumCircuit
        from qiskit.circuit.library import UnitaryGate
        from qiskit.quantum_info import Kraus
        from qiskit_aer.noise import NoiseModel, depolarizing_error

        circuit, noise = QuantumCircuit(len(self.places), len(self.bits)), NoiseModel()
        labels: dict[tuple[float, int], str] = {}
        bits = iter(range(len(self.bits)))
        for step in self.steps:
            # Qiskit's matrices have their first qubit as the least significant.
            qubits = [self.places[offset_of(qubit)] for qubit in reversed(step.qubits)]
            if isinstance(step, _Pulse):
                kind = step.error, len(qubits)
                if step.error and kind not in labels:
                    labels[kind] = f"faulty{len(labels)}"
                    noise.add_all_qubit_quantum_error(depolarizing_error(*kind), labels[kind])
                circuit.append(UnitaryGate(step.matrix, labels.get(kind), check_input=False), qubits)
            elif isinstance(step, _Reset) and any(step.failures):
                circuit.append(Kraus(step.kraus_operators()), qubits)
            elif isinstance(step, _Reset):
                circuit.reset(qubits)
            elif measured:
                circuit.measure(qubits, [next(bits)])
        return circuit, noise


def _run(circuit: Any, noise: Any, shots: int, **options: Any) -> Any:
    from qiskit_aer import AerSimulator

    return AerSimulator(noise_model=noise, **options).run(circuit, shots=shots).result()


def _steps(rates: Rates, data_bits: int) -> Iterator[_Step]:
    """Without scratch measurements. A run of one-qubit gates is one step: their errors commute with them."""
    runs: dict[int, _Pulse] = {}
    for leaf in expanded(inlined(rates.program.body)):
        if isinstance(leaf, Idle):
            continue
        qubits = tuple(map(offset_of, leaf.qubits))
        if isinstance(leaf, Gate) and len(qubits) == 1:
            _, matrix, error = runs.get(qubits[0]) or (qubits, np.eye(2), 0.0)
            error = 1 - (1 - error) * (1 - rates.of_gate(leaf))
            runs[qubits[0]] = _Pulse(qubits, matrix_of(leaf) @ matrix, round(error, 12))
            continue
        yield from (runs.pop(qubit) for qubit in qubits if qubit in runs)
        if isinstance(leaf, Gate):
            yield _Pulse(qubits, matrix_of(leaf), rates.of_gate(leaf))
        elif isinstance(leaf, Reset):
            yield _Reset(qubits, rates.of_reset(leaf))
        elif isinstance(leaf, Measure) and offset_of(leaf.bit) < data_bits:
            yield leaf


def _islands(steps: list[_Step]) -> list[_Island]:
    """Those that give a bit."""
    pairs = [(offset_of(step.qubits[0]), offset_of(step.qubits[-1])) for step in steps]
    island_of: dict[int, int] = {}
    for number, qubits in enumerate(components(set(chain.from_iterable(pairs)), pairs)):
        island_of |= dict.fromkeys(qubits, number)
    steps_of = defaultdict[int, list[_Step]](list)
    for step, (qubit, _) in zip(steps, pairs, strict=True):
        steps_of[island_of[qubit]].append(step)
    return [island for island in map(_Island, steps_of.values()) if island.bits]
