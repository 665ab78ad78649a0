"""Reshaping repeats without expanding them."""

from collections.abc import Iterable
from dataclasses import replace

from qasmshadow.ir.gates import KINDS
from qasmshadow.ir.nodes import Call, Gate, Operation, Program, Repeat
from qasmshadow.ir.walk import bound, gates_of, rewritten


def unwrap_single_rounds(program: Program) -> Program:
    return replace(program, body=_unwrapped(program.body))


def _unwrapped(body: Iterable[Operation]) -> tuple[Operation, ...]:
    result: list[Operation] = []
    for operation in body:
        if not isinstance(operation, Repeat):
            result.append(operation)
        elif operation.count == 1:
            result += _first_round(operation)
        else:
            result.append(replace(operation, body=_unwrapped(operation.body)))
    return tuple(result)


def _first_round(repeat: Repeat) -> tuple[Operation, ...]:
    return rewritten(_unwrapped(repeat.body), lambda leaf: [bound(leaf, {repeat.counter: 0})])


def longer_repeat_inside(program: Program) -> Program:
    """Swap two nested repeats of one diagonal operation, whose rounds commute, to put the longer inside.

    A target with broadcasts then writes out only the shorter one.
    """
    return replace(program, body=tuple(map(_longer_inside, program.body)))


def _longer_inside(operation: Operation) -> Operation:
    match operation:
        case Repeat(outer, many, (Repeat(inner, few, (Gate() | Call() as step,)),)) if few < many:
            if all(KINDS[part.name].is_diagonal for part in gates_of(step)):
                return Repeat(inner, few, (Repeat(outer, many, (step,)),))
        case Repeat():
            return replace(operation, body=tuple(map(_longer_inside, operation.body)))
    return operation
