"""A pointer's start state, simulated in the basis in which the pointer is coupled.

Its Clifford gates give a stabiliser state, and its rotations flip only a few combinations of qubits. So the
register falls into slices of equal weight that the rotations do not mix, and each is simulated by itself.
That is what lets a pointer of 30 qubits be checked.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.start_state import Amplitudes, wanted_start
from qasmshadow.support.arrays import Integers
from qasmshadow.verify.dense import Masks, masks_times, phases_at
from qasmshadow.verify.paulis import IDENTITY, Pauli, Rotation, anticommute, parted, times, z_on
from qasmshadow.verify.pointer import FoundPointer
from qasmshadow.verify.verdicts import NotProved

# Slices are drawn at random if all together have more amplitudes than this.
_AMPLITUDES = 2**14
_MAX_AMPLITUDE_UPDATES = 2**32
_LOOK_BACK = 64
# Of a layer's rotations times a slice's amplitudes.
_MAX_SIGNS = 2**24
_MAX_QUBITS = 62


@dataclass(frozen=True)
class Start:
    """Some basis states with their amplitudes, and the share of the whole state's weight that they hold."""

    states: Integers
    amplitudes: ComplexArray
    share: float

    def distance(self, wanted: Amplitudes, signs: Sequence[int], phases: Sequence[float] | None) -> float:
        """From the wanted state, up to a global phase, after these phases. None compares only sizes."""
        states = self.states ^ sum(1 << qubit for qubit, sign in enumerate(signs) if sign < 0)
        found, ideal = self.amplitudes, wanted(states)
        if phases is None:
            found, ideal = np.abs(found), np.abs(ideal)
        else:
            found = found * np.exp(
                1j * sum((states >> qubit & 1) * phase for qubit, phase in enumerate(phases))
            )
        overlap = np.vdot(ideal, found)
        return float(np.linalg.norm(found - ideal * np.exp(1j * np.angle(overlap)))) / math.sqrt(self.share)


def start_of(pointer: FoundPointer, xs: Sequence[Pauli], known: dict[object, Start]) -> Start:
    """With each qubit's Z taken as its axis. `known` spares the work for pointers that start alike."""
    if len(xs) > _MAX_QUBITS:
        raise NotProved(f"{pointer.name} has more than {_MAX_QUBITS} qubits.", pointer.line)
    zs = [pointer.axes[qubit] for qubit in range(len(xs))]
    return _in_basis(pointer, pointer.start, xs, zs, known)


def final_state(pointer: FoundPointer, rotations: Sequence[Rotation]) -> Start:
    """Of a pointer that meets no other qubit, after all these rotations and in the basis that is measured."""
    xs = [parted(reading.rows[0], pointer.qubits)[0] for reading in pointer.readings]
    return _in_basis(pointer, rotations, xs, pointer.observed, {})


def wanted_final_state(pointer: Pointer, phases: Sequence[float]) -> Amplitudes:
    """The start, after a phase on |1⟩ of each qubit and the inverse Fourier transform."""
    size = pointer.qubits
    values = np.arange(1 << size)
    # Qubit 0 is the most significant before the transform, and the least significant after it.
    bits = [values >> (size - 1 - qubit) & 1 for qubit in range(size)]
    states = sum((bit << qubit for qubit, bit in enumerate(bits)), np.zeros_like(values))
    angles = sum(bit * phase for bit, phase in zip(bits, phases, strict=True))
    amplitudes = np.fft.fft(wanted_start(pointer, False)(states) * np.exp(1j * angles), norm="ortho")
    return lambda outcomes: np.asarray(amplitudes[outcomes], complex)


def _in_basis(
    pointer: FoundPointer,
    applied: Sequence[Rotation],
    xs: Sequence[Pauli],
    zs: Sequence[Pauli],
    known: dict[object, Start],
) -> Start:
    def masks(pauli: Pauli) -> Masks:
        x = [qubit for qubit, one in enumerate(zs) if anticommute(pauli, one)]
        z = [qubit for qubit, one in enumerate(xs) if anticommute(pauli, one)]
        product = IDENTITY
        for factor in [*(xs[qubit] for qubit in x), *(zs[qubit] for qubit in z)]:
            product = times(product, factor)
        return sum(1 << qubit for qubit in x), sum(1 << qubit for qubit in z), (pauli[2] - product[2]) & 3

    stabilisers = tuple(masks(z_on(qubit)) for qubit in sorted(pointer.qubits))
    rotations = tuple((masks(rotation.pauli), rotation.angle) for rotation in applied)
    if (stabilisers, rotations) not in known:
        known[stabilisers, rotations] = _simulated(stabilisers, rotations, pointer)
    return known[stabilisers, rotations]


def _simulated(
    stabilisers: Sequence[Masks], rotations: Sequence[tuple[Masks, float]], pointer: FoundPointer
) -> Start:
    flippers, base = _support(stabilisers)
    within = _independent((pauli[0] for pauli, _ in rotations), [])
    across = _independent((pauli[0] for pauli in flippers), within)
    slices = min(1 << len(across), max(_AMPLITUDES >> len(within), 8 if len(within) <= 16 else 2))
    layers = _layers(rotations, _MAX_SIGNS >> len(within))
    if (len(layers) * slices + len(rotations)) << len(within) > _MAX_AMPLITUDE_UPDATES:
        raise NotProved(f"the start of {pointer.name} is too large to simulate.", pointer.line)
    if slices == 1 << len(across):
        offsets = _span(across)
    else:
        # Each comes with its opposite, so that every qubit is seen at both values.
        choices = np.random.default_rng(0).integers(2, size=(slices // 2, len(across)))
        offsets = np.bitwise_xor.reduce(np.vstack([choices, 1 - choices]) * np.array(across), axis=1)
    inside = _span(within)
    states = (base ^ offsets)[:, None] ^ inside

    # The stabiliser state, by the stabilisers that lead from one basis state to each of the others.
    reached, amplitudes = (
        np.full_like(states, base),
        np.full(states.shape, 0.5 ** (len(flippers) / 2), complex),
    )
    for pauli in flippers:
        needed = (reached ^ states) >> pauli[0].bit_length() - 1 & 1 == 1
        amplitudes = np.where(needed, amplitudes * phases_at(pauli, reached), amplitudes)
        reached = np.where(needed, reached ^ pauli[0], reached)
    amplitudes *= reached == states

    positions, position_of = np.arange(len(inside)), {int(flip): place for place, flip in enumerate(inside)}
    for layer in layers:
        # Each rotation's Pauli is the first one's times a sign that depends on the basis state.
        first = layer[0][0]
        signs = [(masks_times(first, pauli), angle) for pauli, angle in layer]
        by_slice = np.array([angle / 2 * phases_at(sign, base ^ offsets).real for sign, angle in signs])
        halves = by_slice.T @ np.array([phases_at((0, sign[1], 0), inside).real for sign, _ in signs])
        moved = (amplitudes * phases_at(first, states))[:, positions ^ position_of[first[0]]]
        amplitudes = np.cos(halves) * amplitudes - 1j * np.sin(halves) * moved
    return Start(states.ravel(), amplitudes.ravel(), slices / 2 ** len(across))


def _layers(rotations: Sequence[tuple[Masks, float]], longest: int) -> list[list[tuple[Masks, float]]]:
    """The same product, in runs of rotations that commute and flip the same qubits."""
    layers: list[list[tuple[Masks, float]]] = []
    for (x, z, k), angle in rotations:
        home = None
        for layer in reversed(layers[-_LOOK_BACK:]):
            if any(((x & other[1]) ^ (z & other[0])).bit_count() & 1 for other, _ in layer):
                break
            if layer[0][0][0] == x and len(layer) < longest:
                home = layer
                break
        if home is None:
            layers.append(home := [])
        home.append(((x, z, k), angle))
    return layers


def _support(stabilisers: Sequence[Masks]) -> tuple[list[Masks], int]:
    """The stabilisers that flip qubits, by falling highest qubit, and one basis state that has weight."""
    pivots: dict[tuple[int, int], Masks] = {}
    for pauli in stabilisers:
        while (key := (pauli[0].bit_length(), 0 if pauli[0] else pauli[1].bit_length())) in pivots:
            pauli = masks_times(pauli, pivots[key])
        pivots[key] = pauli
    base = 0
    for (_, highest), (x, z, k) in sorted(pivots.items()):
        if not x and ((base & z).bit_count() + k // 2) % 2:
            base |= 1 << highest - 1
    return [pauli for _, pauli in sorted(pivots.items(), reverse=True) if pauli[0]], base


def _independent(masks: Iterable[int], given: list[int]) -> list[int]:
    basis = list(given)
    for mask in masks:
        for other in basis:
            mask = min(mask, mask ^ other)
        if mask:
            basis.append(mask)
    return basis[len(given) :]


def _span(basis: Sequence[int]) -> Integers:
    span = np.zeros(1, np.int64)
    for mask in basis:
        span = np.concatenate([span, span ^ mask])
    return span
