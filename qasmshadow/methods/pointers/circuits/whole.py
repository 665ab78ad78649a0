"""The layouts that hold each pointer whole, and so suit every pointer.

With n copies of w qubits and pointers of b_j qubits, each couples every copy to every pointer once.
"""

from collections.abc import Callable, Sequence

from qasmshadow.ir.nodes import Operation, Program, Repeat
from qasmshadow.methods.copy_circuits import Places, for_copies
from qasmshadow.methods.frame import Frame
from qasmshadow.methods.pointers.circuits.registers import PointerRegister, register_of
from qasmshadow.methods.pointers.measurement import Probe
from qasmshadow.problem.problem import Effect

Steps = list[Operation]


def read_once(frame: Frame, probes: Sequence[Probe]) -> Program:
    """w + Σ b_j qubits: one copy at a time meets every pointer, and is reset."""
    registers = _all_pointers(frame, probes)
    copy = frame.one_copy()
    one_round = frame.circuits.renew(copy)
    for probe, register in zip(probes, registers, strict=True):
        one_round += _meet(frame, probe, register, copy, list)
    return frame.program(
        _between_start_and_measurement(frame, registers, for_copies(frame.copies, one_round))
    )


def static(frame: Frame, probes: Sequence[Probe]) -> Program:
    """n·w + Σ b_j qubits, no reset and no mid-circuit measurement. Bit i is the reading of qubit i."""
    registers = _all_pointers(frame, probes)
    copy = frame.live_copies(frame.copies)
    body = frame.for_all(frame.circuits.prepare(copy))
    for probe, register in zip(probes, registers, strict=True):
        body += _meet(frame, probe, register, copy, frame.for_all)
    return frame.program(_between_start_and_measurement(frame, registers, body))


def sequential(frame: Frame, probes: Sequence[Probe]) -> Program:
    """n·w + max b_j qubits: one pointer at a time meets every copy, and is measured."""
    first = frame.register("pointer", max(probe.pointer.qubits for probe in probes), "one pointer at a time")
    copy = frame.live_copies(frame.copies)
    body = frame.for_all(frame.circuits.prepare(copy))
    clear: Steps = []
    for probe, field in zip(probes, frame.fields, strict=True):
        register = register_of(probe.pointer, first)
        body += [*clear, *register.start(), *_meet(frame, probe, register, copy, frame.for_all)]
        body += [*register.read(), *register.measure(field.start)]
        clear = register.reset()
    return frame.program(body)


def while_marked(frame: Frame, effect: Effect, copy: Places, body: Steps) -> Steps:
    """Mark an effect on all live copies, run `body`, and undo the markers."""
    circuits = frame.circuits
    return [*frame.for_all(circuits.mark(effect, copy)), *body, *frame.for_all(circuits.unmark(effect, copy))]


def _meet(
    frame: Frame, probe: Probe, register: PointerRegister, copy: Places, spread: Callable[[Steps], Steps]
) -> Steps:
    """`spread` takes the steps for one copy to all that are live."""
    steps: Steps = []
    for effect, scale in probe.terms:
        steps += spread(frame.circuits.mark(effect, copy))
        steps += spread(register.couple(copy[effect.flag], scale))
        steps += spread(frame.circuits.unmark(effect, copy))
    return [Repeat("step", probe.steps, tuple(steps))] if probe.steps > 1 else steps


def _all_pointers(frame: Frame, probes: Sequence[Probe]) -> list[PointerRegister]:
    return [
        register_of(
            probe.pointer,
            frame.register(f"pointer{number}", probe.pointer.qubits, f"the pointer of effect {number}"),
        )
        for number, probe in enumerate(probes)
    ]


def _between_start_and_measurement(frame: Frame, registers: list[PointerRegister], couplings: Steps) -> Steps:
    body = [step for register in registers for step in register.start()]
    body += couplings
    body += [step for register in registers for step in register.read()]
    for register, field in zip(registers, frame.fields, strict=True):
        body += register.measure(field.start)
    return body
