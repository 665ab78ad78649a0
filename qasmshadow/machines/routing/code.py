"""A program as the router reads it: constant qubits, no calls, and one kind of two-qubit turn."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from qasmshadow.ir.gates import KINDS
from qasmshadow.ir.index import Index, bind, offset_of, stride_of
from qasmshadow.ir.nodes import Call, Conditional, Gate, Idle, Measure, Operation, Repeat, Reset
from qasmshadow.ir.walk import bound, gate, gates_of, leaves, with_qubits


@dataclass(frozen=True)
class Fan:
    """ZZ turns between one qubit and several that rest during a loop, as (resting qubit, angle)."""

    qubits: tuple[int]
    turns: tuple[tuple[int, float], ...]


@dataclass(frozen=True)
class Loop:
    """A repeat whose rounds all act on the same qubits."""

    counter: str
    count: int
    body: tuple["Step", ...]


Simple = Gate | Measure | Reset | Fan
Step = Simple | Loop


def code_of(body: Iterable[Operation], values: Mapping[str, Index] | None = None) -> list[Step]:
    """Repeats that move over qubits are written out, which a machine's size keeps short."""
    values = values or {}
    code: list[Step] = []
    for operation in body:
        if not isinstance(operation, Repeat):
            leaf = bound(operation, values) if values else operation
            assert not isinstance(leaf, Conditional | Idle), "these come after routing"
            code += _called(leaf) if isinstance(leaf, Call | Gate) else [leaf]
        elif operation.count == 1 or _moves_qubits(operation):
            for value in range(operation.count):
                code += code_of(operation.body, {**values, operation.counter: value})
        else:
            code.append(Loop(operation.counter, operation.count, tuple(code_of(operation.body, values))))
    return code


def _moves_qubits(repeat: Repeat) -> bool:
    return any(stride_of(qubit, repeat.counter) for leaf, _ in leaves(repeat.body) for qubit in leaf.qubits)


def _called(leaf: Call | Gate) -> Iterator[Simple]:
    for step in gates_of(leaf):
        if step.name == "cp" and abs(step.angle or 0.0) == math.pi:
            yield gate("cz", *step.qubits)
        else:
            yield from as_turns(step) if step.name in ("cp", "crz") else [step]


def as_turns(step: Gate) -> list[Gate]:
    """A cz, cp or crz as turns about Z and ZZ."""
    half = (math.pi if step.angle is None else step.angle) / 2
    alone = step.qubits[1:] if step.name == "crz" else step.qubits
    return [*(gate("rz", qubit, angle=half) for qubit in alone), gate("rzz", *step.qubits, angle=-half)]


def is_turn(step: Simple) -> bool:
    """Whether a step is a ZZ turn. The only other two-qubit steps are cx and cz."""
    return isinstance(step, Gate) and step.name == "rzz"


def qubits_of(step: Simple) -> tuple[int, ...]:
    """The step's qubits, which are all constants here."""
    return tuple(map(offset_of, step.qubits))


def axis_of(step: Simple, operand: int) -> str:
    """The Pauli that a step commutes with on one of its qubits, or "-"."""
    if isinstance(step, Gate):
        return KINDS[step.name].axes[operand]
    return "z" if isinstance(step, Fan) else "-"


def simple_steps(code: Iterable[Step], times: int = 1) -> Iterator[tuple[Simple, int]]:
    """Each step as written, with the number of times it runs."""
    for step in code:
        if isinstance(step, Loop):
            yield from simple_steps(step.body, times * step.count)
        else:
            yield step, times


def first_steps(code: Iterable[Step]) -> dict[int, Simple]:
    """For each qubit that the code uses, the first step on it."""
    first: dict[int, Simple] = {}
    for step, _ in simple_steps(code):
        for qubit in qubits_of(step):
            first.setdefault(qubit, step)
    return first


def renewed(code: Iterable[Step]) -> set[int]:
    """The qubits whose state beforehand does not matter, because the code first resets them."""
    return {qubit for qubit, step in first_steps(code).items() if isinstance(step, Reset)}


def unrolled(code: Iterable[Step], values: Mapping[str, Index] | None = None) -> Iterator[Simple]:
    """The code with its loops written out."""
    for step in code:
        if isinstance(step, Loop):
            for value in range(step.count):
                yield from unrolled(step.body, {**(values or {}), step.counter: value})
        else:
            yield Measure(step.qubit, bind(step.bit, values or {})) if isinstance(step, Measure) else step


def moved(step: Simple, wires: Sequence[int]) -> Simple:
    """The same step on other qubits."""
    return replace(step, qubits=(wires[0],)) if isinstance(step, Fan) else with_qubits(step, wires)


def operations_of(code: Iterable[Step], labels: Mapping[int, int]) -> tuple[Operation, ...]:
    """Back to the IR, with each qubit under its label."""
    body: list[Operation] = []
    for step in code:
        if isinstance(step, Loop):
            body.append(Repeat(step.counter, step.count, operations_of(step.body, labels)))
        elif not isinstance(step, Fan):
            body.append(with_qubits(step, [labels[qubit] for qubit in qubits_of(step)]))
    return tuple(body)
