"""All that this check takes from the methods. None of it is trusted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qasmshadow.design.direct import Batch, DirectMeasurement
from qasmshadow.design.measurement import Measurement
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.nodes import Circuit
from qasmshadow.manifest.manifest import Manifest, Part
from qasmshadow.methods.pointers.measurement import Probe, WeakMeasurement
from qasmshadow.problem.problem import Effect
from qasmshadow.support.arrays import Floats
from qasmshadow.verify.verdicts import NotProved


@dataclass(frozen=True)
class Direct:
    """Effects measured outright on fresh copies. A field counts the copies where its effect holds."""

    copies: int
    effects: tuple[Effect, ...]
    # The bits of the effects whose fields count the other copies, because the flag is flipped at the end.
    inverted: int = 0


@dataclass(frozen=True)
class Coupled:
    """A pointer that every copy meets with the operator Σ scale·M."""

    copies: int
    terms: tuple[tuple[Effect, float], ...]
    qubits: int
    # What a copy with the value 1 adds to the phase of each qubit. The qubits of a tally are alike.
    phases: tuple[float, ...]
    # Of a register's binomial start state. A tally has none.
    width: int | None


@dataclass(frozen=True)
class Program:
    """What the check `meaning` has proved of one text. The readouts are in the order of its fields."""

    preparation: Circuit
    readouts: tuple[Direct | Coupled, ...]
    shots: int
    # Otherwise it calibrates, on a state of its own.
    is_data: bool

    @classmethod
    def of(cls, part: Part, origin: Measurement) -> "Program":
        """`origin` is a hint at the measurement that the part's own may be a flipped form of."""
        measurement = part.measurement
        readouts: list[Direct | Coupled]
        if isinstance(measurement, DirectMeasurement):
            plain = iter(origin.effects)
            readouts = [_direct(batch, plain) for batch in measurement.batches]
        elif isinstance(measurement, WeakMeasurement):
            readouts = [_coupled(probe, measurement.copies) for probe in measurement.probes]
        else:
            raise NotProved(f"a {type(measurement).__name__} is not known to this check.")
        return cls(measurement.preparation, tuple(readouts), part.shots, part.role == "data")


def programs_of(manifest: Manifest) -> list[Program]:
    """What each text does. A flipped measurement is taken apart with the help of an unflipped one."""
    proved = {setting.measurement for setting in manifest.design.settings}
    origins = [setting.built_from for setting in manifest.design.settings]
    return [
        Program.of(part, origin if origin in proved else part.measurement)
        for part, origin in zip(manifest.programs, origins, strict=True)
    ]


def decoded(manifest: Manifest, outcomes: Sequence[Outcomes]) -> tuple[Floats, Floats]:
    """The decoder as a black box: each estimate before it is clipped, and how far its interval reaches."""
    intervals = manifest.design.estimator.keeping_all_shots.estimate(outcomes)
    return intervals.centres, (intervals.highs - intervals.lows) / 2


def certified_errors(manifest: Manifest) -> Floats:
    """Of each reported value, from the shots that the manifest gives its programs."""
    return manifest.design.estimator.errors([part.shots for part in manifest.programs])


def _direct(batch: Batch, plain: Iterator[Effect]) -> Direct:
    effects, inverted = [], 0
    for bit, effect in enumerate(batch.effects):
        hint = next(plain, effect)
        start, rest = effect.marker[: len(hint.marker)], effect.marker[len(hint.marker) :]
        if (start, effect.flag) == (hint.marker, hint.flag) and all(step.name == "x" for step in rest):
            effect = hint
            inverted |= sum(step.qubits == (hint.flag,) for step in rest) % 2 << bit
        effects.append(effect)
    return Direct(batch.copies, tuple(effects), inverted)


def lasting_errors(manifest: Manifest) -> Floats:
    """Of each reported value, what the method's intervals keep after any number of shots."""
    design = manifest.design.unmitigated
    return design.estimator.errors([10**30] * len(design.settings))


def _coupled(probe: Probe, copies: int) -> Coupled:
    pointer = probe.pointer
    pairs = map(pointer.qubit_phases, range(1 if pointer.tally else pointer.qubits))
    return Coupled(
        copies,
        tuple((effect, scale * probe.steps) for effect, scale in probe.terms),
        pointer.qubits,
        tuple(on_one - on_zero for on_zero, on_one in pairs),
        None if pointer.tally else int(pointer.sizes["width"]),
    )
