"""The integers of a QIR function, followed through its loops without running them.

Every value is affine in some symbols: the phis of the open loops, and one symbol for each `mz`, which
stands for the ones that it has read. When a loop closes, each phi proves to be a counter or a running sum.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from qasmshadow.formats.listing import Entry, Loop, mapped
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.index import Affine, Index, bind, counter, offset_of, stride_of, strides_of


class Value(NamedTuple):
    type: str
    number: Index


class Condition(NamedTuple):
    line: int
    predicate: str
    left: Index
    right: Index


class _Phi(NamedTuple):
    line: int
    symbol: str
    initial: Index
    following: str
    latch: str


@dataclass
class _OpenLoop:
    line: int
    label: str
    phis: list[_Phi] = field(default_factory=list)
    body: list[Entry] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    readings: set[str] = field(default_factory=set)


class Values:
    def __init__(self) -> None:
        self.loops: list[_OpenLoop] = []
        # For each result, the symbols of all measurements into it.
        self.readings: dict[Index, list[str]] = {}
        self._values: dict[str, Value | Condition] = {}
        self._latest: dict[Index, str] = {}
        self._measured_on = 0
        self._last_result: Index | None = None

    def define(self, name: str, value: Value | Condition) -> None:
        if name in self._values:
            raise Fault(f"{name} is defined twice.")
        self._values[name] = value
        if self.loops:
            self.loops[-1].names.append(name)

    def number(self, word: str, type_: str = "i64") -> Index:
        if not word.startswith("%"):
            return int(word)
        value = self._values.get(word)
        if not isinstance(value, Value) or value.type != type_:
            raise Fault(f"{word} has no known value of the type {type_} here.")
        return value.number

    def compute(self, name: str, operator: str, left_word: str, right_word: str) -> None:
        left, right = self.number(left_word), self.number(right_word)
        if operator != "mul":
            result = left + right * (1 if operator == "add" else -1)
        elif isinstance(right, int):
            result = left * right
        elif isinstance(left, int):
            result = right * left
        else:
            raise Fault("this multiplies two values that vary.")
        self.define(name, Value("i64", result))

    def measure(self, line: int, result: Index) -> None:
        symbol = self._latest[result] = f"reading#{line}"
        self._measured_on, self._last_result = line, result
        self.readings.setdefault(result, []).append(symbol)
        for loop in self.loops:
            loop.readings.add(symbol)

    def read(self, name: str, result: Index) -> None:
        if result not in self._latest:
            other = f" The one on line {self._measured_on} writes another." if self._latest else ""
            raise Fault(f"this reads a result that no measurement has just written.{other}")
        self.define(name, Value("i1", counter(self._latest[result])))

    def result_in(self, name: str) -> Index | None:
        """The result of the last measurement, if this value is what was read from it."""
        value = self._values.get(name)
        if not isinstance(value, Value) or value.number != counter(f"reading#{self._measured_on}"):
            return None
        return self._last_result

    def phi(self, line: int, found: re.Match[str], label: str, previous_label: str) -> None:
        name, *words = found.groups()
        incoming = {words[1]: words[0], words[3]: words[2]}
        if previous_label not in incoming or len(incoming) < 2:
            raise Fault(f"this phi needs one value from the block {previous_label}, and one from its loop.")
        if not self.loops or self.loops[-1].label != label:
            self.loops.append(_OpenLoop(line, label))
            self._latest.clear()
        initial = self.number(incoming.pop(previous_label))
        ((latch, following),) = incoming.items()
        symbol = f"{name}#phi"
        self.loops[-1].phis.append(_Phi(line, symbol, initial, following, latch))
        self.define(name, Value("i64", counter(symbol)))

    def close_loop(self, line: int, condition_name: str, target: str, label: str) -> Entry:
        """At the branch that leads from the block `label` back to `target`."""
        if not self.loops or self.loops[-1].label != target:
            raise Fault(f"this branch must lead back to a loop with a counter, and {target} is none.")
        condition = self._values.get(condition_name)
        if not isinstance(condition, Condition):
            raise Fault(f"{condition_name} is not the comparison of a counter with its bound.")
        loop = self.loops.pop()
        own = f"{loop.phis[0].symbol.partition('#')[0]}#{len(self.loops)}"
        counters: dict[str, Index] = {}
        sums: dict[str, Value] = {}
        for phi in loop.phis:
            gain = self._gain(phi, loop, label)
            if isinstance(gain, int):
                counters[phi.symbol] = counter(own) * gain + phi.initial
            else:
                sums[phi.following] = Value("i64", phi.initial + gain)
        # Whatever else the loop has computed holds only for its last round.
        for name in loop.names:
            del self._values[name]
        for name, total in sums.items():
            self._values.pop(name, None)
            self.define(name, total)
        self._latest.clear()
        rounds = _rounds(condition, bind(condition.left, counters), own)
        body = mapped(tuple(loop.body), lambda index: bind(index, counters))
        return loop.line, Loop(own, 0, rounds, body, condition.line, line)

    def _gain(self, phi: _Phi, loop: _OpenLoop, label: str) -> Index:
        """What one round adds: a constant, or readings of that round."""
        if phi.latch != label or (phi.following.startswith("%") and phi.following not in self._values):
            raise Fault(f"the loop that ends in {label} does not give this phi {phi.following}.", phi.line)
        gain = self.number(phi.following) + counter(phi.symbol) * -1
        if isinstance(gain, Affine) and (gain.offset or not loop.readings.issuperset(dict(gain.strides))):
            raise Fault("this phi is neither a counter nor a sum of its loop's measurements.", phi.line)
        return gain


def _rounds(condition: Condition, left: Index, own: str) -> int:
    stride, bound = stride_of(left, own), condition.right
    if stride < 1 or len(strides_of(left)) != 1 or not isinstance(bound, int):
        raise Fault("a loop must compare its rising counter with a constant.", condition.line)
    distance = bound - offset_of(left) + condition.predicate.endswith("le")
    unsigned_negative = condition.predicate.startswith("u") and min(bound, offset_of(left)) < 0
    if unsigned_negative or (condition.predicate == "ne" and (distance < 0 or distance % stride)):
        raise Fault("the counter passes this bound without meeting it.", condition.line)
    # The test comes after the body.
    return max(0, -(-distance // stride)) + 1
