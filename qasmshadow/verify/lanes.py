"""Sorting a listing's loops into families, so that one round can stand for all.

A *lane* is the run of qubits that one operand visits in a loop. Loops are cut until any two lanes are equal
or disjoint, and no lane holds a qubit that is named outright. The loops that share a lane are a *family*.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations, count, pairwise, product
from typing import NamedTuple

from qasmshadow.formats.listing import MEASURE, Body, Entry, Loop, Step, mapped, round_of
from qasmshadow.ir.index import Affine, Index, bind, counter
from qasmshadow.verify.paulis import Groups
from qasmshadow.verify.verdicts import NotProved

MAX_WRITTEN_OUT = 10**6
_MAX_PASSES = 50


class Lane(NamedTuple):
    """`size` addresses at intervals of `stride`."""

    first: int
    stride: int
    size: int

    @property
    def last(self) -> int:
        """Its highest address."""
        return self.first + self.stride * (self.size - 1)

    def meets(self, other: "Lane") -> bool:
        """Whether they share an address."""
        low, high = max(self.first, other.first), min(self.last, other.last)
        common = math.gcd(self.stride, other.stride)
        if low > high or (other.first - self.first) % common:
            return False
        steps = (other.first - self.first) // common * pow(self.stride // common, -1, other.stride // common)
        return low + (self.first + steps * self.stride - low) % math.lcm(self.stride, other.stride) <= high


@dataclass(frozen=True)
class Families:
    """A listing whose counters are named after their families, and start from 0."""

    body: Body
    # The family of each lane, by the lane's first qubit.
    of_qubit: dict[int, str]


def in_families(body: Body, is_counted: Callable[[Index], bool]) -> Families:
    """`is_counted` tells the bits that a loop may write, because their order does not matter."""
    for _ in range(_MAX_PASSES):
        survey = _Survey(is_counted)
        survey.walk(body, {})
        cuts = survey.cuts()
        if not cuts:
            return survey.families(body)
        body = tuple(_cut(body, cuts, count()))
    raise NotProved("its loops overlap in too many ways.")


def _cut(body: Body, cuts: dict[int, set[int] | None], made: Iterator[int]) -> Iterator[Entry]:
    for line, node in body:
        if not isinstance(node, Loop):
            yield line, node
            continue
        inner = node._replace(body=tuple(_cut(node.body, cuts, made)))
        marks = cuts.get(id(node), set())
        ends = range(node.rounds + 1) if marks is None else sorted({0, *marks, node.rounds})
        if len(ends) * len(inner.body) > MAX_WRITTEN_OUT:
            raise NotProved(f"this loop's {node.rounds:,} rounds would have to be followed one by one.", line)
        for start, stop in pairwise(ends):
            if stop - start > 1:
                yield line, inner._replace(first=node.first + start, stop=node.first + stop)
                continue
            for entry in round_of(inner, node.first + start):
                if next(made) > MAX_WRITTEN_OUT:
                    raise NotProved("too many rounds of loops would have to be followed one by one.", line)
                yield entry


class _Survey:
    def __init__(self, is_counted: Callable[[Index], bool]) -> None:
        self._is_counted = is_counted
        self._named: set[int] = set()
        self._loops: defaultdict[Lane, list[Loop]] = defaultdict(list)
        self._lanes: defaultdict[int, set[Lane]] = defaultdict(set)
        # By the identity of a loop: where to cut it, or None to write it out.
        self._cuts: dict[int, set[int] | None] = {}

    def walk(self, body: Body, around: dict[str, Loop]) -> None:
        for _, node in body:
            if isinstance(node, Loop):
                if node.rounds < 2:
                    self._cuts[id(node)] = None
                self.walk(node.body, {**around, node.counter: node})
                continue
            qubits = node.operands
            if isinstance(node, Step) and node.name == MEASURE:
                qubits, bit = qubits[:1], qubits[1]
                if isinstance(bit, Affine) and not self._is_counted(bit):
                    self._cuts.update((id(around[name]), None) for name, _ in bit.strides)
            for qubit in qubits:
                if isinstance(qubit, int):
                    self._named.add(qubit)
                else:
                    self._note(qubit, around)

    def _note(self, qubit: Affine, around: dict[str, Loop]) -> None:
        name, stride = min(qubit.strides, key=lambda pair: around[pair[0]].rounds)
        loop = around[name]
        if len(qubit.strides) > 1 or stride < 0:
            self._cuts[id(loop)] = None
        elif (lane := Lane(qubit.offset + stride * loop.first, stride, loop.rounds)) not in self._lanes[
            id(loop)
        ]:
            self._lanes[id(loop)].add(lane)
            self._loops[lane].append(loop)

    def cuts(self) -> dict[int, set[int] | None]:
        if self._cuts:
            return self._cuts
        by_stride: defaultdict[int, list[Lane]] = defaultdict(list)
        ends: defaultdict[tuple[int, int], set[int]] = defaultdict(set)
        for lane in self._loops:
            by_stride[lane.stride].append(lane)
            ends[lane.stride, lane.first % lane.stride] |= {lane.first, lane.last + lane.stride}
        for stride, qubit in product(by_stride, self._named):
            if (stride, qubit % stride) in ends:
                ends[stride, qubit % stride] |= {qubit, qubit + stride}
        ordered = {key: sorted(marks) for key, marks in ends.items()}
        cuts: defaultdict[int, set[int]] = defaultdict(set)
        for lane, loops in self._loops.items():
            marks = ordered[lane.stride, lane.first % lane.stride]
            if inside := marks[bisect_left(marks, lane.first + 1) : bisect_left(marks, lane.last + 1)]:
                for loop in loops:
                    cuts[id(loop)].update((mark - lane.first) // lane.stride for mark in inside)
        self._cuts.update(cuts)
        for some, others in combinations(by_stride.values(), 2):
            for pair in product(some, others):
                if pair[0].meets(pair[1]):
                    shorter = min(pair, key=lambda lane: lane.size)
                    self._cuts.update((id(loop), None) for loop in self._loops[shorter])
        return self._cuts

    def families(self, body: Body) -> Families:
        groups, others = Groups(), count()
        for lanes in self._lanes.values():
            groups.join(lane.first for lane in lanes)

        def renamed(entries: Body, around: frozenset[str]) -> Iterator[Entry]:
            for line, node in entries:
                if isinstance(node, Loop):
                    lanes = self._lanes.get(id(node))
                    name = f"lane {groups.of(min(lanes).first)}" if lanes else f"loop {next(others)}"
                    if name in around:
                        raise NotProved("this loop and one around it run over the same qubits.", line)
                    value = {node.counter: counter(name) + node.first}
                    inner = tuple(renamed(node.body, around | {name}))
                    inner = mapped(inner, lambda index, value=value: bind(index, value))  # type: ignore[misc]
                    node = node._replace(counter=name, first=0, stop=node.rounds, body=inner)
                yield line, node

        of_qubit = {lane.first: f"lane {groups.of(lane.first)}" for lane in self._loops}
        return Families(tuple(renamed(body, frozenset())), of_qubit)
