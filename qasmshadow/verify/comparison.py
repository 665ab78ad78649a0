"""Whether a file applies the same operations as a reference, in the same order.

Names, spelling and the division into definitions and loops do not count. Two loops are compared by one
round with the counter left open. A loop is written out only as far as the other side has written it out.
"""

import math
from collections.abc import Callable, Iterable

from qasmshadow.formats.listing import (
    MEASURE,
    Body,
    Definition,
    Entry,
    Loop,
    Node,
    Rounds,
    Step,
    Use,
    length,
    opened,
    round_of,
)
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.gates import GATES
from qasmshadow.ir.index import Index, counter, offset_of, strides_of

# Relative, because the smallest angles carry the signal. It lets a number be spelled with 13 digits.
ANGLE_TOLERANCE = 1e-12


class WrongAngle(Fault):
    """A difference that leaves every operation in its place."""


class Comparison:
    def __init__(self, *, angles: bool = True) -> None:
        self._angles = angles
        self._alike: set[tuple[Definition, Definition]] = set()
        self._rounds: Rounds | None = None

    def require_same(
        self, found: Iterable[Entry], wanted: Body, what: str, last_line: Callable[[], int]
    ) -> None:
        """Raise a Fault at the first difference. `what` names the file or the part of it that is `found`."""
        source, alike = iter(found), self._alike
        # Both are stacks, with the next entry last.
        ahead: list[Entry] = []
        due = list(reversed(wanted))
        # A loop with too few rounds is wrong only if the rest, from this height of `due` up, does not follow.
        short: tuple[Fault, int] | None = None
        # The call or loop of the file that is being written out, since the manifest has none in its place.
        unfolded: Entry | None = None
        try:
            while True:
                if not ahead:
                    unfolded = None
                if not (entry := ahead.pop() if ahead else next(source, None)):
                    break
                if short and len(due) <= short[1]:
                    short = None
                line, node = entry
                if not due:
                    if length(node):
                        raise Fault(f"found {describe(node)}, where the manifest ends {what}.", line)
                    continue
                other = due.pop()[1]
                if node == other:
                    continue
                if isinstance(node, Step) and isinstance(other, Step):
                    self._same_steps(line, node, other)
                elif isinstance(node, Use) and isinstance(other, Use):
                    if node.operands != other.operands or (node.definition, other.definition) not in alike:
                        self._same_uses(line, node, other)
                elif isinstance(node, Loop) and isinstance(other, Loop) and _comparable(node, other):
                    if fault := self._same_loops(line, node, other):
                        short = fault, len(due)
                        due.append((0, other._replace(first=other.first + node.rounds)))
                elif isinstance(other, Loop) or (isinstance(other, Use) and isinstance(node, Step)):
                    ahead.append(entry)
                    self._unfold(0, other, due)
                elif not isinstance(node, Step):
                    due.append((0, other))
                    if length(node):
                        unfolded = unfolded or entry
                        self._unfold(line, node, ahead)
            if short and len(due) <= short[1]:
                short = None
            if due:
                raise Fault(f"{what} ends, where the manifest has {describe(due[-1][1])}.", last_line())
        except Fault as fault:
            if short:
                raise short[0] from None
            if unfolded and unfolded[0] != fault.line and not isinstance(fault, WrongAngle):
                message = f"{describe(unfolded[1])} does not belong here. On line {fault.line}, {fault}"
                raise Fault(message, unfolded[0]) from None
            raise

    def _unfold(self, line: int, node: Use | Loop, stack: list[Entry]) -> None:
        if isinstance(node, Use):
            stack += reversed(opened(node))
            return
        if node.rounds > 1:
            stack.append((line, Loop(node.counter, node.first + 1, *node[2:])))
        # One loop is unfolded round after round, so its plan is kept until another's turn.
        if self._rounds is None or self._rounds.body is not node.body:
            self._rounds = Rounds(node)
        stack += reversed(self._rounds.at(node.first))

    def _same_steps(self, line: int, step: Step, other: Step) -> None:
        symmetric = step.name in GATES and GATES[step.name].symmetric
        placed_alike = step.operands == other.operands or (
            symmetric and step.operands[::-1] == other.operands
        )
        if step.name != other.name or not placed_alike:
            raise Fault(_difference(step, other), line)
        if self._angles and not math.isclose(step.angle or 0, other.angle or 0, rel_tol=ANGLE_TOLERANCE):
            raise WrongAngle(_difference(step, other), line)

    def _same_uses(self, line: int, use: Use, other: Use) -> None:
        mine, theirs = use.definition, other.definition
        same_operands = use.operands == other.operands
        try:
            self.require_same(opened(use), opened(other), mine.name, lambda: mine.last_line)
        except Fault as fault:
            # The call is at fault if it has other operands, or is known to stand for something else.
            if not same_operands or any(mine is known for known, _ in self._alike):
                message = f"{_difference(use, other)} They part at line {fault.line}: {fault}"
                raise Fault(message, line) from None
            raise type(fault)(f"{fault} This is in {mine.name}, called on line {line}.", fault.line) from None
        if same_operands:
            self._alike.add((mine, theirs))

    def _same_loops(self, line: int, loop: Loop, other: Loop) -> Fault | None:
        """Returns the fault to raise if the loop is short and the missing rounds do not follow."""
        name = "the broadcast" if loop.broadcast else "the loop"
        wanted = round_of(other, counter(loop.counter) + (other.first - loop.first))
        try:
            self.require_same(loop.body, wanted, name, lambda: loop.last_line)
        except Fault as fault:
            if loop.broadcast:
                raise
            raise type(fault)(f"{fault} That is in the loop from line {line}.", fault.line) from None
        if loop.rounds == other.rounds:
            return None
        start = "" if line == loop.bound_line else f" from line {line}"
        miscount = Fault(
            f"{name}{start} runs {loop.rounds:,} times, where the manifest has {other.rounds:,}.",
            loop.bound_line,
        )
        if loop.rounds > other.rounds:
            raise miscount
        return miscount


def _comparable(loop: Loop, other: Loop) -> bool:
    """A broadcast stands for an innermost loop of one operation. Any loop around that is written out."""
    return not loop.broadcast or (len(other.body) == 1 and not isinstance(other.body[0][1], Loop))


def _difference(found: Node, wanted: Node) -> str:
    return f"found {describe(found)}, where the manifest has {describe(wanted)}."


def describe(node: Node) -> str:
    if isinstance(node, Loop):
        first = describe(node.body[0][1]) if node.body else "nothing"
        return f"a loop of {node.rounds:,} round(s) {'over' if len(node.body) < 2 else 'from'} {first}"
    operands = [_address(operand) for operand in node.operands]
    if isinstance(node, Use):
        head = node.definition.name
    elif node.name == MEASURE:
        return f"a measurement of qubit {operands[0]} into bit {operands[1]}"
    else:
        head = node.name if node.angle is None else f"{node.name}({node.angle!r})"
    return f"{head} on qubit{'s' * (len(operands) > 1)} {', '.join(operands)}"


def _address(index: Index) -> str:
    # Readers make a counter's name unique by what they put after a #.
    terms = [f"{stride}*{name.partition('#')[0]}".removeprefix("1*") for name, stride in strides_of(index)]
    return "+".join([*terms, str(offset_of(index))] if offset_of(index) or not terms else terms)
