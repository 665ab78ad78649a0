"""Walking and rebuilding IR bodies."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar, cast

from qasmshadow.ir.gates import KINDS
from qasmshadow.ir.index import Index, bind, offset_of, stride_of
from qasmshadow.ir.nodes import (
    Block,
    Call,
    Circuit,
    Conditional,
    Gate,
    Idle,
    Leaf,
    Measure,
    Operation,
    Repeat,
    Reset,
)

LeafT = TypeVar("LeafT", bound=Leaf)


def gate(name: str, *qubits: Index, angle: float | None = None) -> Gate:
    return Gate(name, qubits, angle)


def inverse(circuit: Sequence[Gate]) -> Circuit:
    return tuple(
        Gate(
            KINDS[step.name].inverse or step.name,
            step.qubits,
            None if step.angle is None else -step.angle,
            pinned=step.pinned,
        )
        for step in reversed(circuit)
    )


def support(circuit: Iterable[Gate]) -> tuple[int, ...]:
    """The qubits that a circuit touches, in ascending order."""
    return tuple(sorted({offset_of(qubit) for step in circuit for qubit in step.qubits}))


def light_cone(circuit: Circuit, reached: set[Index]) -> Circuit:
    """Only the gates that can change the state of the qubits in `reached`, which gains their qubits."""
    kept = []
    for step in reversed(circuit):
        if not reached.isdisjoint(step.qubits):
            reached.update(step.qubits)
            kept.append(step)
    return tuple(reversed(kept))


def placed(body: Iterable[LeafT], places: Sequence[Index] | Mapping[int, Index]) -> tuple[LeafT, ...]:
    """The same operations, with each constant qubit q moved to `places[q]`."""
    return tuple(with_qubits(leaf, [places[offset_of(qubit)] for qubit in leaf.qubits]) for leaf in body)


def with_qubits(leaf: LeafT, qubits: Sequence[Index]) -> LeafT:
    moved: Leaf
    if isinstance(leaf, Gate):
        moved = Gate(leaf.name, tuple(qubits), leaf.angle, leaf.phases, leaf.pinned)
    elif isinstance(leaf, Call):
        moved = Call(leaf.block, tuple(qubits))
    elif isinstance(leaf, Measure):
        moved = Measure(qubits[0], leaf.bit)
    elif isinstance(leaf, Idle):
        moved = Idle(tuple(qubits), leaf.nanoseconds)
    elif isinstance(leaf, Conditional):
        places = dict(zip(leaf.qubits, qubits, strict=True))
        body = [with_qubits(step, [places[qubit] for qubit in step.qubits]) for step in leaf.body]
        moved = Conditional(leaf.bit, tuple(body))
    else:
        moved = Reset(qubits[0])
    return cast(LeafT, moved)


def addresses(leaf: Leaf) -> tuple[Index, ...]:
    """The qubits of an operation, followed by its bit if it has one."""
    return (leaf.qubit, leaf.bit) if isinstance(leaf, Measure) else leaf.qubits


def bound(leaf: Leaf, values: Mapping[str, Index]) -> Leaf:
    """The operation with the given counters replaced."""
    if isinstance(leaf, Measure):
        return Measure(bind(leaf.qubit, values), bind(leaf.bit, values))
    return with_qubits(leaf, [bind(qubit, values) for qubit in leaf.qubits])


def leaves(body: Iterable[Operation], times: int = 1) -> Iterator[tuple[Leaf, int]]:
    """Each operation as written, with the number of times it runs. No repeat is expanded."""
    for operation in body:
        if isinstance(operation, Repeat):
            yield from leaves(operation.body, times * operation.count)
        else:
            yield operation, times


def uses_counter(repeat: Repeat) -> bool:
    return any(
        stride_of(index, repeat.counter) for leaf, _ in leaves(repeat.body) for index in addresses(leaf)
    )


def rewritten(
    body: Iterable[Operation], rewrite: Callable[[Leaf], Iterable[Operation]]
) -> tuple[Operation, ...]:
    """Replace each operation by what `rewrite` gives for it, keeping the repeats around them."""
    result: list[Operation] = []
    for operation in body:
        if not isinstance(operation, Repeat):
            result.extend(rewrite(operation))
        elif inner := rewritten(operation.body, rewrite):
            result.append(Repeat(operation.counter, operation.count, inner))
    return tuple(result)


def gates_of(operation: Gate | Call) -> Iterator[Gate]:
    """The gates behind a call, on the caller's qubits."""
    if isinstance(operation, Gate):
        yield operation
        return
    for inner in placed(operation.block.body, operation.qubits):
        yield from gates_of(inner)


def inlined(body: Iterable[Operation]) -> tuple[Operation, ...]:
    """The body without calls. Repeats stay."""
    return rewritten(body, lambda leaf: gates_of(leaf) if isinstance(leaf, Call) else [leaf])


def expanded(body: Iterable[Operation], values: Mapping[str, Index] | None = None) -> Iterator[Leaf]:
    """Every operation in running order, lazily. Calls stay."""
    values = values or {}
    for operation in body:
        if isinstance(operation, Repeat):
            for value in range(operation.count):
                yield from expanded(operation.body, {**values, operation.counter: value})
        else:
            yield bound(operation, values)


def blocks_of(body: Iterable[Operation]) -> list[Block]:
    """Each block that the body reaches, once, and after the blocks that it calls."""
    found: dict[Block, None] = {}

    def visit(operations: Iterable[Operation]) -> None:
        for leaf, _ in leaves(operations):
            if isinstance(leaf, Call) and leaf.block not in found:
                visit(leaf.block.body)
                found[leaf.block] = None

    visit(body)
    return list(found)


def final_measurements(body: Sequence[Operation]) -> tuple[Sequence[Operation], Sequence[Operation]]:
    """Split a body before the run of measurements that ends it."""
    split = len(body)
    while split and all(isinstance(leaf, Measure) for leaf, _ in leaves([body[split - 1]])):
        split -= 1
    return body[:split], body[split:]
