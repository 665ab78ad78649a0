"""A measurement's mathematics as terms, for a file's terms to be compared with. No circuit is built."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.design.measurement import Measurement
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.walk import inverse
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.measurement import WeakMeasurement
from qasmshadow.problem.problem import Effect
from qasmshadow.verify.frame import Frame, Virtuals, rows_of
from qasmshadow.verify.paulis import IDENTITY, QUARTER, Pauli, Rotation, light_cone, negated, times
from qasmshadow.verify.terms import Label, Term
from qasmshadow.verify.verdicts import DiffersInCouplings, NotProved

# An effect, and the constant and the weights of the turn about its Pauli 2M − I.
_Turn = tuple[Effect, float, dict[Label, float]]


@dataclass(frozen=True)
class Expected:
    """Each kind of copy with its number, and the pointers if there are any."""

    preparation: Circuit
    copies: list[tuple[int, list[_Turn]]]
    pointers: tuple[Pointer, ...]
    names: tuple[str, ...]
    # Whether the pointers meet the copies through a register that counts the marked ones.
    has_total: bool = False
    # The pointers whose values are numbered from a quarter of their range. See `renumbering`.
    renumbered: frozenset[int] = frozenset()

    @classmethod
    def of(cls, measurement: Measurement, layout: str) -> "Expected":
        """Raises NotProved for a kind of measurement that this check does not know."""
        if isinstance(measurement, WeakMeasurement):
            probes = measurement.probes
            turns = [
                turn
                for number, probe in enumerate(probes)
                for turn in list(_couplings(number, probe.pointer, probe.terms)) * probe.steps
            ]
            names = tuple(
                f"pointer {number}" + f" ({probe.terms[0][0].name})" * (len(probe.terms) == 1)
                for number, probe in enumerate(probes)
            )
            pointers = tuple(probe.pointer for probe in probes)
            has_total = layout == "log-memory" and measurement.copies > 1
            return cls(measurement.preparation, [(measurement.copies, turns)], pointers, names, has_total)
        if not isinstance(measurement, DirectMeasurement):
            raise NotProved(f"a {type(measurement).__name__} is not known to this check.")
        effects = [effect for batch in measurement.batches for effect in batch.effects]
        numbers = iter(range(len(effects)))
        # A bit is 1 on the projector, where the Pauli that is measured is −1.
        copies = [
            (batch.copies, [(effect, 0.0, {(next(numbers), 0): -1.0}) for effect in batch.effects])
            for batch in measurement.batches
        ]
        names = tuple(f"effect {number} ({effect.name})" for number, effect in enumerate(effects))
        return cls(measurement.preparation, copies, (), names)

    @cached_property
    def weights(self) -> set[float]:
        """The sizes of all its couplings. One that comes twice may be written once, twice as large."""
        turns = [
            (id(effect), *pair)
            for _, own in self.copies
            for effect, _, weights in own
            for pair in weights.items()
        ]
        return {
            abs(weight) * over
            for (*_, weight), count in Counter(turns).items()
            for over in (1, min(count, 2))
        } - {0}

    @property
    def has_clifford_couplings(self) -> bool:
        """Whether a coupling is a whole quarter turn, as a counter's first, and so looks like any cz."""
        return bool(self.pointers) and any(
            weight > 1 and abs(math.remainder(weight, QUARTER)) < 1e-9 for weight in self.weights
        )

    @property
    def smallest_weight(self) -> float:
        """The faintest signal that the file must keep."""
        return min(self.weights, default=1.0)

    @cached_property
    def counters(self) -> set[int]:
        """The pointers whose first two qubits give a marked copy exactly a half and a quarter turn."""
        counters = set(range(len(self.pointers)))
        for _, turns in self.copies:
            for *_, weights in turns:
                field = min(weights)[0]
                if [abs(weights.get((field, qubit), 0.0)) for qubit in (0, 1)] != [QUARTER, QUARTER / 2]:
                    counters.discard(field)
        return counters

    def renumbering(self, counters: frozenset[int]) -> "Expected":
        """The same law, with what was the value k + N/4 of each of these `counters` called k.

        The start moves with the numbers, each marked copy gains a quarter turn, and a Fourier readout cannot
        tell. Which of the two a file seems to hold depends on where its quarter turns were written.
        """

        def gained(weights: dict[Label, float]) -> float:
            field = min(weights)[0]
            return 2 * weights[field, 1] if field in counters else 0.0

        copies = [
            (count, [(effect, constant - gained(weights), weights) for effect, constant, weights in turns])
            for count, turns in self.copies
        ]
        return replace(self, copies=copies, renumbered=counters)

    def require_markers(self) -> None:
        """That each effect with a Pauli has a marker for that Pauli."""
        for effect in {id(effect): effect for _, turns in self.copies for effect, *_ in turns}.values():
            if effect.pauli is not None:
                frame, flag = _traced(effect.marker), negated(_traced(effect.marker).of(effect.flag)[1])
                if light_cone(frame.settled(), [flag]) or flag != _pauli_of(effect, _traced(())):
                    raise DiffersInCouplings(
                        f"in the manifest, the marker of the effect {effect.name} marks another Pauli."
                    )

    def terms(self, turns: Iterable[_Turn], noise: float) -> list[Term]:
        """Of one copy: its preparation, and then these turns."""
        frame, couplings = _new_frame(noise), {}
        _apply(frame, self.preparation)
        for effect, constant, weights in turns:
            marker = () if effect.pauli else effect.marker
            _apply(frame, marker)
            pauli = _pauli_of(effect, frame) if effect.pauli else negated(frame.of(effect.flag)[1])
            frame.append(stand_in := Rotation(pauli, 0, 0.0, 0.0, 0))
            slack = 1e-15 * sum(map(abs, weights.values()))
            couplings[stand_in] = Term(pauli, constant, dict(weights), slack)
            _apply(frame, inverse(marker))
        return [couplings.get(one) or Term(one.pauli, one.angle, {}, one.slack) for one in frame.settled()]


def _couplings(field: int, pointer: Pointer, terms: Iterable[tuple[Effect, float]]) -> Iterator[_Turn]:
    """exp(iθM) with M = (I + P)/2. Its factor without P is a phase of the pointer's, equal to the weight.

    One label stands for all the qubits of a pointer whose qubits are alike.
    """
    phases = [pointer.qubit_phases(qubit) for qubit in range(1 if pointer.tally else pointer.qubits)]
    mean = sum(on_zero + on_one for on_zero, on_one in phases) / 2 * (pointer.qubits if pointer.tally else 1)
    for effect, scale in terms:
        weights = {(field, qubit): scale * (one - zero) / 2 for qubit, (zero, one) in enumerate(phases)}
        yield effect, -scale * mean, weights


def _new_frame(noise: float) -> Frame:
    # The same numbers in every frame, and below those of any virtual qubit made later.
    return Frame(Virtuals(noise), lambda qubit: rows_of(-1 - qubit))


def _apply(frame: Frame, circuit: Circuit) -> None:
    for gate in circuit:
        frame.gate(gate.name, tuple(map(offset_of, gate.qubits)), gate.angle, 0)


@lru_cache(maxsize=2)
def _traced(marker: Circuit) -> Frame:
    """On qubits in any state."""
    frame = _new_frame(0.0)
    frame.excited.update(-1 - offset_of(qubit) for gate in marker for qubit in gate.qubits)
    _apply(frame, marker)
    return frame


def _pauli_of(effect: Effect, frame: Frame) -> Pauli:
    pauli = IDENTITY
    for qubit, letter in effect.pauli.factors if effect.pauli else ():
        x, z = frame.of(qubit)
        pauli = times(pauli, x if letter == "X" else z if letter == "Z" else times(x, z, 1))
    return pauli
