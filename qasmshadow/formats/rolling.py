"""Holding a long listing in little memory, and finding the loops that were written out in it."""

from array import array
from collections.abc import Iterable, Iterator
from functools import cached_property
from operator import mul

import numpy as np

from qasmshadow.formats.listing import RESET, Body, Entry, Loop, Node, Step, length
from qasmshadow.ir.index import counter, offset_of

# Shorter stretches are followed as they stand.
_SHORTEST = 600
_LONGEST_PERIOD = 2**20
_FEWEST_ROUNDS = 4
_BLOCK = 2**18
_COUNTER = "round#"


class Listing:
    """A file's top-level entries, at eight bytes each beside the nodes that differ."""

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        numbers: dict[Node, int] = {}
        self._lines, self._numbers = array("I"), array("I")
        add_line, add_number, number_of = self._lines.append, self._numbers.append, numbers.setdefault
        for line, node in entries:
            add_line(line)
            add_number(number_of(node, len(numbers)))
        self.nodes = list(numbers)
        self._order = np.frombuffer(self._numbers, np.uint32)

    def __len__(self) -> int:
        return len(self._lines)

    @cached_property
    def steps(self) -> int:
        """How many run."""
        uses = sum(
            np.bincount(self._order[at : at + 16 * _BLOCK], minlength=len(self.nodes))
            for at in range(0, len(self), 16 * _BLOCK)
        )
        return sum(
            length(node) * int(times) for node, times in zip(self.nodes, np.atleast_1d(uses), strict=False)
        )

    def written(self, start: int = 0, stop: int | None = None) -> Body:
        """The entries as the file has them."""
        return tuple(
            zip(self._lines[start:stop], map(self.nodes.__getitem__, self._numbers[start:stop]), strict=True)
        )

    def rolled(self, from_resets: bool = True) -> Body:
        """The same steps, with loops where the entries repeat or their addresses rise evenly.

        A round starts with its resets, or else wherever the repetition does.
        """
        body: list[Entry] = []
        done = 0
        for start, period, stop in self._runs:
            start += self._first_reset(start, period) if from_resets else 0
            rounds = (stop - start) // period
            pairs = zip(
                self.written(start, start + period),
                self.written(start + period, start + 2 * period),
                strict=True,
            )
            inner = tuple((line, _moving(node, later)) for (line, node), (_, later) in pairs)
            last_line = self._lines[start + rounds * period - 1]
            body += [
                *self.written(done, start),
                (inner[0][0], Loop(_COUNTER, 0, rounds, inner, last_line, last_line)),
            ]
            done = start + rounds * period
        return (*body, *self.written(done))

    def _first_reset(self, start: int, period: int) -> int:
        """The one that ends the longest stretch without any."""
        body = self.written(start, start + period)
        resets = [
            place for place, (_, node) in enumerate(body) if isinstance(node, Step) and node.name == RESET
        ]
        gaps = [(place - resets[number - 1] - 1) % period for number, place in enumerate(resets)]
        return resets[gaps.index(max(gaps))] if resets else 0

    @cached_property
    def _runs(self) -> list[tuple[int, int, int]]:
        return list(_Periods(self.nodes, self._order).runs(0, len(self))) if len(self) >= _SHORTEST else []


def _moving(node: Node, later: Node) -> Node:
    if node is later or isinstance(node, Loop) or isinstance(later, Loop):
        return node
    pairs = zip(node.operands, later.operands, strict=True)
    return node._replace(
        operands=tuple(counter(_COUNTER) * (offset_of(two) - offset_of(one)) + one for one, two in pairs)
    )


class _Periods:
    def __init__(self, nodes: list[Node], order: np.ndarray) -> None:
        self._order = order
        shapes: dict[object, int] = {}
        self._shapes = np.array(
            [
                shapes.setdefault(node if isinstance(node, Loop) else (node[0], *node[2:]), len(shapes))
                for node in nodes
            ]
        )
        # A linear digest of a node's addresses rises evenly if they all do, and else all but never.
        widest = max(0 if isinstance(node, Loop) else len(node.operands) for node in nodes)
        factors = (np.random.default_rng(0).integers(2**62, size=widest) * 2 + 1).tolist()
        digests = (0 if isinstance(node, Loop) else sum(map(mul, factors, node.operands)) for node in nodes)
        self._digests = np.fromiter((digest % 2**64 for digest in digests), np.uint64, len(nodes))

    def runs(self, start: int, stop: int) -> Iterator[tuple[int, int, int]]:
        """Each as its first entry, its period and the entry after it."""
        if stop - start < _SHORTEST:
            return
        middle, span = start + (stop - start) // 3, (stop - start) // 4
        while span >= _SHORTEST // 4 and not (period := self._period(middle, span)):
            span //= 8
        if span < _SHORTEST // 4:
            if stop - start > 16 * _SHORTEST:
                yield from self.runs(start, (start + stop) // 2)
                yield from self.runs((start + stop) // 2, stop)
            return
        first = self._extent(middle, start - 1, period) + 1
        last = self._extent(middle, stop - 2 * period, period) + 2 * period
        yield from self.runs(start, first)
        yield first, period, last
        yield from self.runs(last, stop)

    def _continues(self, places: np.ndarray | int, periods: np.ndarray | int) -> np.ndarray:
        one, two, three = (self._order[places + times * periods] for times in range(3))
        shapes, digests = self._shapes, self._digests
        even = digests[three] - digests[two] == digests[two] - digests[one]
        return np.asarray(even & (shapes[one] == shapes[two]) & (shapes[two] == shapes[three]))

    def _period(self, start: int, span: int) -> int:
        """The least that holds for a whole span, or 0. Each place where one fails strikes out others too."""
        periods, place = np.arange(1, min(span // (_FEWEST_ROUNDS - 2), _LONGEST_PERIOD) + 1), start
        while len(periods := periods[self._continues(place, periods)]):
            place = self._extent(start, start + span, int(periods[0]))
            if place == start + span:
                return int(periods[0])
        return 0

    def _extent(self, start: int, end: int, period: int) -> int:
        """The first place from `start` towards `end` where the period fails, or else `end`."""
        step, size = 1 if end > start else -1, 256
        while start != end:
            places = np.arange(start, start + step * min(size, abs(end - start)), step)
            holds = self._continues(places, period)
            if not holds.all():
                return int(places[holds.argmin()])
            start, size = int(places[-1]) + step, min(4 * size, _BLOCK)
        return end
