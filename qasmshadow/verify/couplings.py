"""Check 3: each coupling in the file against exp(−iφM), which is built from the manifest's effect alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.formats.listing import Step
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.statevector import ComplexArray, evolve
from qasmshadow.ir.walk import gate, placed, support
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.problem.one_copy import project
from qasmshadow.problem.problem import Effect
from qasmshadow.support.progress import progress
from qasmshadow.verify.comparison import ANGLE_TOLERANCE
from qasmshadow.verify.coupling_spans import sampled_qubits
from qasmshadow.verify.report import NOT_CHECKED, PASSED, Check, failure

NAME = "couplings"
MAX_AMPLITUDES = 2**23
# Gates times amplitudes, for all effects together.
MAX_WORK = 10**9
_GATE_OVERHEAD = 4000
_ROUNDING_A_GATE = 1e-15
_ALL_SETTINGS_UP_TO = 4


@dataclass(frozen=True)
class _Coupling:
    """The file's gates, and the addresses that the layout documents for the last copy and its pointer."""

    gates: Sequence[Gate]
    # The effect, on the copy's qubits that matter, renumbered from 0; and the address of each.
    effect: Effect
    copy: Sequence[int]
    # The phases that a marked copy must give to |0⟩ and |1⟩ of each pointer qubit. None for `naive`.
    phases: Mapping[int, tuple[float, float]] | None
    # Qubits that start in |0⟩ and must return to it.
    scratch: Sequence[int]

    @property
    def last_uses(self) -> dict[int, int]:
        """For each qubit beyond the copy, the number of the last gate on it."""
        uses = {offset_of(qubit): number for number, step in enumerate(self.gates) for qubit in step.qubits}
        return {qubit: number for qubit, number in uses.items() if qubit not in self.copy}

    @property
    def widest(self) -> int:
        last_uses, live, most = self.last_uses, set[int](), 0
        for number, step in enumerate(self.gates):
            live |= {offset_of(qubit) for qubit in step.qubits if qubit in last_uses}
            most = max(most, len(live))
            live = {qubit for qubit in live if last_uses[qubit] > number}
        return len(self.copy) + most


def check_couplings(
    reference: Artifact, excerpts: Sequence[Sequence[tuple[int, Step]]], disassembled: bool
) -> Check:
    effects = reference.manifest.problem.effects
    kind = "coupling" if hasattr(reference.manifest.measurement, "probes") else "marker"
    rng = np.random.default_rng(0)
    work, checked, widest = 0, 0, 0
    with progress("Checking couplings", len(effects)) as advance:
        for number, steps in enumerate(excerpts):
            advance(1)
            coupling = _coupling(reference, number, [step for _, step in steps])
            settings = _settings(len(coupling.phases or ()), rng)
            width = coupling.widest
            amplitudes = settings.shape[1] << width
            cost = 2 * len(steps) * (amplitudes + _GATE_OVERHEAD)
            if amplitudes > MAX_AMPLITUDES or work + cost > MAX_WORK:
                widest = max(widest, width)
                continue
            work, checked = work + cost, checked + 1
            if wrong := _what_is_wrong(coupling, settings, rng):
                lines = [line for line, _ in steps]
                where = f", within lines {min(lines)} to {max(lines)}," if lines else ""
                message = f"the {kind} of effect {number} ({effects[number].name}){where} {wrong}."
                return failure(NAME, Fault(message, min(lines, default=None)), disassembled)
    if checked < len(effects):
        return Check(
            NAME,
            NOT_CHECKED,
            f"{len(effects) - checked:,} of {len(effects):,} {kind}s, on up to {widest} qubits, are too "
            f"large to simulate{f'; the other {checked:,} are right' if checked else ''}.",
        )
    ideal = (
        "is exp(−iφM) on one copy and its pointer" if kind == "coupling" else "marks its effect on one copy"
    )
    return Check(NAME, PASSED, f"each of the {checked:,} {kind}s, as written in the file, {ideal}.")


def _coupling(reference: Artifact, number: int, steps: Sequence[Step]) -> _Coupling:
    manifest = reference.manifest
    effect, measurement = manifest.problem.effects[number], manifest.measurement
    meter = (
        measurement.probes[number].pointer if hasattr(measurement, "probes") else measurement.batches[number]
    )
    registers = {each.name: range(each.start, each.start + each.size) for each in reference.program.registers}
    gates = [Gate(*step) for step in steps]

    width = manifest.problem.qubits
    if "flags" in registers:
        last = manifest.fields[number].start + meter.copies - 1
        places = list(registers.get("others", ())[last * (width - 1) : (last + 1) * (width - 1)])
        places.insert(effect.flag, registers["flags"][last])
    else:
        places = list(registers.get("copy") or registers["copies"][(meter.copies - 1) * width :][:width])

    phases = None
    if isinstance(meter, Pointer):
        register = registers.get("pointer") or registers[f"pointer{number}"]
        live = min(meter.qubits, len(register))
        chosen = sampled_qubits(live) if meter.tally else range(live)
        phases = {register[qubit]: meter.qubit_phases(qubit) for qubit in chosen}

    touched = set(support(gates))
    needed = {effect.flag, *support(effect.marker), *dict(effect.pauli.factors if effect.pauli else ())}
    used = [qubit for qubit, address in enumerate(places) if qubit in needed or address in touched]
    renumbered = {qubit: position for position, qubit in enumerate(used)}
    pauli = effect.pauli and replace(
        effect.pauli, factors=tuple((renumbered[qubit], letter) for qubit, letter in effect.pauli.factors)
    )
    narrowed = Effect(effect.name, placed(effect.marker, renumbered), renumbered[effect.flag], pauli)
    return _Coupling(gates, narrowed, [places[qubit] for qubit in used], phases, registers.get("total", ()))


def _settings(qubits: int, rng: np.random.Generator) -> NDArray[np.int64]:
    """Basis states of a pointer, one a column: all, or else no ones, each single one and some at random."""
    if qubits <= _ALL_SETTINGS_UP_TO:
        return np.arange(1 << qubits) >> np.arange(qubits)[:, None] & 1
    return np.hstack([np.eye(qubits, qubits + 1, dtype=np.int64), rng.integers(2, size=(qubits, 3))])


def _what_is_wrong(coupling: _Coupling, settings: NDArray[np.int64], rng: np.random.Generator) -> str | None:
    """Two unitaries that agree on a random state of the copy are the same, but for a chance of zero."""
    phases = coupling.phases or {}
    if strangers := [qubit for qubit in coupling.last_uses if qubit not in {*phases, *coupling.scratch}]:
        return f"acts on qubit {strangers[0]}, which belongs to neither its copy nor its pointer"
    state = rng.normal(size=(1 << len(coupling.copy), 2)).view(np.complex128)
    state /= np.linalg.norm(state)
    inside = _projected(coupling.effect, state)

    if coupling.phases is None:
        flag = Effect("", (), coupling.effect.flag)
        found = project(flag, _simulated(coupling, state, {}))
        ideal = _simulated(coupling, inside, {})
    else:
        found = _simulated(coupling, state, dict(zip(phases, settings, strict=True)))
        turns = sum(np.array(pair)[bits] for pair, bits in zip(phases.values(), settings, strict=True))
        ideal = state + inside * np.expm1(1j * turns)
        ideal *= np.exp(1j * np.angle(np.vdot(ideal, found)))

    distance = float(np.linalg.norm(found - ideal, axis=0).max())
    allowed = sum(_ROUNDING_A_GATE + ANGLE_TOLERANCE * abs(step.angle or 0) for step in coupling.gates)
    if distance <= allowed + 10 * _ROUNDING_A_GATE:
        return None
    goal = "marking its effect" if coupling.phases is None else "exp(−iφM)"
    return f"differs from {goal} by {distance:.2g}"


def _projected(effect: Effect, state: ComplexArray) -> ComplexArray:
    """M·state. A Pauli's projector is taken from its letters, so that a wrong marker shows too."""
    if effect.pauli is None:
        return project(effect, state)
    return (
        state + evolve(state, [gate(letter.lower(), qubit) for qubit, letter in effect.pauli.factors])
    ) / 2


def _simulated(
    coupling: _Coupling, state: ComplexArray, bits: Mapping[int, NDArray[np.int64]]
) -> ComplexArray:
    """The copy after the gates, for each setting of the other qubits, given that they end as they began.

    Each of those joins at its first gate and leaves after its last, so that a pointer of any size fits.
    """
    order, last_uses, zero = list(coupling.copy), coupling.last_uses, np.zeros(1, np.int64)
    for number, step in enumerate(coupling.gates):
        qubits = [offset_of(qubit) for qubit in step.qubits]
        for qubit in qubits:
            if qubit not in order:
                order.insert(0, qubit)
                state = np.vstack([state * (bits.get(qubit, zero) == value) for value in (0, 1)])
        state = evolve(state, [Gate(step.name, tuple(map(order.index, qubits)), step.angle)])
        for qubit in qubits:
            if last_uses.get(qubit) == number:
                halves = state.reshape(1 << order.index(qubit), 2, -1, state.shape[1])
                state = np.where(bits.get(qubit, zero), halves[:, 1], halves[:, 0]).reshape(
                    -1, state.shape[1]
                )
                order.remove(qubit)
    columns = max(map(len, bits.values()), default=1)
    return np.broadcast_to(state, (len(state), columns))
