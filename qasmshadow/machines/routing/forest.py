"""Couplings to qubits that rest during a loop, without a swap.

Outside the loop's working region the wires form trees, and each holds its value plus its parent's,
modulo 2. A cx from a flag into a root, and on down the tree, then leaves flag + value on every wire it
reaches, where rz makes the ZZ turn. So a coupling takes two cx a wire, as it does when all pairs are
coupled. The differences are taken once before the loop, and undone once after it.
"""

import heapq
import math
import random
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise

from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.walk import gate
from qasmshadow.machines.routing.chip import Chip
from qasmshadow.machines.routing.code import Fan, Loop, Step, simple_steps
from qasmshadow.machines.routing.stretch import Layout

# The gates for each wire that a flag's value passes: in a tree, and among the working qubits.
_TREE_GATES = 2
_BRIDGE_GATES = 4


class Forest:
    """Trees that reach every resting qubit of some fans, whose flags are on the wires of `region`."""

    def __init__(self, chip: Chip, region: Chip, code: Iterable[Step], layout: Layout, seed: int = 0) -> None:
        """Resting qubits that `layout` lacks are put where they cost least. Seed 0 involves no chance."""
        self._chip, self._region, self._rng = chip, region, random.Random(seed)
        self.place = dict(layout)
        # Parents come before their children. A root's parent is a wire of the region.
        self._parent: dict[int, int] = {}
        self._jitter = {wire: self._rng.random() if seed else 0.0 for wire in chip.links}
        bundles = _bundles(code)
        if seed:
            self._rng.shuffle(bundles)
        for qubits, flags in bundles:
            self._reach(qubits[::-1] if seed % 2 else qubits, flags)

    def _reach(self, qubits: list[int], flags: Counter[int]) -> None:
        """Extend the trees to qubits that are always turned together, and so share their path."""
        bridges = {
            wire: _BRIDGE_GATES
            * sum(self._region.distance[flag][wire] * n for flag, n in flags.items())
            / flags.total()
            for wire in self._region.links
        }
        own: set[int] = set()
        for qubit in qubits:
            wire, came_from = self._nearest(self.place.get(qubit), bridges, own)
            self.place[qubit], path = wire, []
            while wire not in self._region.links:
                path.append(wire)
                wire = came_from[wire]
            own.update(path, [wire])
            self._parent |= {wire: came_from[wire] for wire in reversed(path)}

    def _nearest(
        self, goal: int | None, bridges: Mapping[int, float], own: Collection[int]
    ) -> tuple[int, dict[int, int]]:
        """Dijkstra's search from the region to `goal`, or else to a free wire. `own` wires cost nothing."""
        taken = set(self.place.values())
        queue = [(0.0 if wire in own else price, 0.0, wire, wire) for wire, price in bridges.items()]
        heapq.heapify(queue)
        came_from: dict[int, int] = {}
        while True:
            price, depth, wire, parent = heapq.heappop(queue)
            if wire in came_from:
                continue
            came_from[wire] = parent
            if wire == goal or (goal is None and wire not in taken and wire not in bridges):
                return wire, came_from
            for child, link in self._chip.links[wire].items():
                if child not in bridges and self._parent.get(child, wire) == wire:
                    step = 0.0 if child in own else _TREE_GATES * link
                    # Among equals a bundle grows outwards, and leaves the near wires to the others.
                    heapq.heappush(
                        queue, (round(price + step, 9), depth - 1 + self._jitter[child], child, wire)
                    )

    def differences(self, clean: Collection[int]) -> list[Gate]:
        """The gates before the loop. In the opposite order they are the gates after it."""
        return [
            gate("cx", parent, wire)
            for wire, parent in reversed(self._parent.items())
            if parent in self._parent and parent not in clean
        ]

    def expanded(self, code: Iterable[Step]) -> tuple[Step, ...]:
        """The code with gates in place of its fans."""
        result: list[Step] = []
        for step in code:
            if isinstance(step, Loop):
                result.append(Loop(step.counter, step.count, self.expanded(step.body)))
            else:
                result += self._fan(step) if isinstance(step, Fan) else [step]
        return tuple(result)

    def _fan(self, fan: Fan) -> Iterator[Gate]:
        angles: defaultdict[int, list[float]] = defaultdict(list)
        children: defaultdict[int, dict[int, None]] = defaultdict(dict)
        for qubit, angle in fan.turns:
            wire = self.place[qubit]
            angles[wire].append(angle)
            while wire in self._parent:
                children[self._parent[wire]][wire] = None
                wire = self._parent[wire]

        def below(parent: int, wire: int) -> Iterator[Gate]:
            if wire not in children and len(angles[wire]) == 1:
                yield from _turn(parent, wire, angles[wire][0])
                return
            yield gate("cx", parent, wire)
            yield from (gate("rz", wire, angle=angle) for angle in angles[wire])
            for child in children.get(wire, ()):
                yield from below(wire, child)
            yield gate("cx", parent, wire)

        for port in [wire for wire in children if wire in self._region.links]:
            bridge = list(_bridge(self._region.path(fan.qubits[0], port)))
            yield from bridge
            for root in children[port]:
                yield from below(port, root)
            yield from reversed(bridge)


def _turn(a: int, b: int, angle: float) -> list[Gate]:
    """A ZZ turn. By a quarter it is a single cz, as on the first qubit of every `counter`."""
    if abs(angle) != math.pi / 2:
        return [gate("rzz", a, b, angle=angle)]
    return [gate("rz", a, angle=angle), gate("rz", b, angle=angle), gate("cz", a, b)]


def _bridge(path: list[int]) -> Iterator[Gate]:
    """Bring the first wire's value to the last. The wires between hold anything until this is undone."""
    for near, far in pairwise(path):
        yield gate("cx", far, near)
        yield gate("cx", near, far)


def _bundles(code: Iterable[Step]) -> list[tuple[list[int], Counter[int]]]:
    """The resting qubits that share all their fans, with how often each wire is their flag. Busiest first."""
    fans = [(step, times) for step, times in simple_steps(code) if isinstance(step, Fan)]
    fans_of: defaultdict[int, list[int]] = defaultdict(list)
    for number, (fan, _) in enumerate(fans):
        for qubit, _ in fan.turns:
            fans_of[qubit].append(number)
    qubits_in: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for qubit, numbers in sorted(fans_of.items()):
        qubits_in[tuple(numbers)].append(qubit)
    bundles = []
    for shared, qubits in qubits_in.items():
        flags: Counter[int] = Counter()
        for number in shared:
            flags[fans[number][0].qubits[0]] += fans[number][1]
        bundles.append((qubits, flags))
    return sorted(bundles, key=lambda bundle: (-bundle[1].total(), len(bundle[0])))
