"""A beam search for the swaps of a stretch, from a given layout.

It knows three things that a general router does not: gates of one run go in any order, a swap right
after a gate on the same pair costs one more gate, and a qubit in |0⟩ moves for two gates or for none.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from qasmshadow.machines.routing.chip import Chip
from qasmshadow.machines.routing.stretch import Layout, Traffic

# How many gates ahead the search looks, and how much less each further layer of them counts.
LOOK_AHEAD = 20
FADE = 0.6
# In gates: the worth of finishing a gate, and the cost of each step between a waiting gate's qubits.
PROGRESS = 2.0
DISTANCE = 2.0
# After this many swaps without a gate, one gate's qubits are simply walked together.
PATIENCE = 6


class Move(NamedTuple):
    """Run a gate, swap two wires, or do both on one pair."""

    gate: int | None
    swap: tuple[int, int] | None


@dataclass(frozen=True)
class Route:
    """The moves that carry out a stretch, the layouts before and after, and the price of it all."""

    start: Layout
    moves: tuple[Move, ...]
    end: Layout
    price: float

    @property
    def backwards(self) -> "Route":
        """The route of the traffic in the opposite order."""
        return Route(self.end, self.moves[::-1], self.start, self.price)


@dataclass(slots=True)
class _Node:
    price: float
    # The gates that the rest would take without any swap.
    left: int
    place: Layout
    holder: dict[int, int]
    done: int
    front: list[int]
    # Finished gates that no later gate has had to wait for, by their qubits. A swap can still join one.
    loose: dict[tuple[int, int], int]
    moves: list[Move]
    parent: "_Node | None"
    # Swaps since the last gate.
    idle: int = 0


class _View(NamedTuple):
    """The gates that come next."""

    # For each qubit: the other qubit, the gate's weight, and whether it is ready.
    pulls: dict[int, list[tuple[int, float, bool]]]
    # Each gate's qubits and weight.
    gates: list[tuple[int, int, float]]


def find_route(traffic: Traffic, chip: Chip, start: Layout, width: int = 1) -> Route:
    """The cheapest route found while keeping `width` partial ones."""
    return _Search(traffic, chip).run(start, width)


class _Search:
    def __init__(self, traffic: Traffic, chip: Chip) -> None:
        self.traffic, self.chip = traffic, chip
        self._views: dict[int, _View] = {}
        self._gates = [chip.turn_gates if turn else 1 for turn in traffic.turns]

    def run(self, start: Layout, width: int) -> Route:
        front = [gate for gate, waits_for in enumerate(self.traffic.before) if not waits_for]
        holder = {wire: qubit for qubit, wire in start.items()}
        root = _Node(0.0, sum(self._gates), start, holder, 0, front, {}, [], None)
        self._advance(root)
        beam, best = ([root], None) if root.front else ([], root)
        seen: dict[tuple[int, tuple[int, ...]], float] = {}
        while beam:
            options = [(*option, rank) for rank, node in enumerate(beam) for option in self._options(node)]
            heapq.heapify(options)
            children: list[_Node] = []
            while options and len(children) < width:
                _, u, v, rank = heapq.heappop(options)
                child = self._swapped(beam[rank], u, v)
                state = child.done, tuple(child.place.values())
                if seen.get(state, child.price + 1) > child.price:
                    seen[state] = child.price
                    children.append(child)
            if not children and not best:
                children = [self._forced(beam[0])]
            beam = []
            for child in children:
                if child.idle >= PATIENCE:
                    child = self._forced(child)
                if best is None or child.price + child.left < best.price:
                    if child.front:
                        beam.append(child)
                    else:
                        best = child
        assert best is not None
        return Route(start, _moves_to(best), best.place, best.price)

    def _options(self, node: _Node) -> Iterator[tuple[float, int, int]]:
        """Each swap that moves a qubit of a ready gate, with how promising it is: the lower the better."""
        pulls, gates = self._view(node)
        place, holder, distance, links = node.place, node.holder, self.chip.distance, self.chip.links
        value = node.price + node.left - PROGRESS * node.done.bit_count()
        value += sum(weight * (distance[place[a]][place[b]] - 1) for a, b, weight in gates)
        waiting = {place[qubit] for gate in node.front for qubit in self.traffic.pairs[gate]}
        for u in waiting:
            for v, price in links[u].items():
                if v < u and v in waiting:
                    continue
                first, second = holder[u], holder.get(v)
                change = 0.0
                for qubit, partner, old, new in ((first, second, u, v), (second, first, v, u)):
                    if qubit in pulls:
                        before, after, beside = distance[old], distance[new], links[new]
                        for other, weight, ready in pulls[qubit]:
                            if other != partner:
                                wire = place[other]
                                change += weight * (after[wire] - before[wire])
                                if ready and wire in beside:
                                    change -= PROGRESS
                swap_gates = self._swap_gates(node, first, second)
                if change < 0 or swap_gates == 1:
                    yield round(value + change + price * swap_gates, 9), u, v

    def _swap_gates(self, node: _Node, first: int | None, second: int | None) -> int:
        gate = self._partner(node, first, second)
        if gate is not None:
            # Joined to a swap, a ZZ turn makes three gates in all, and a cx or cz two.
            return (3 if self.traffic.turns[gate] else 2) - self._gates[gate]
        return (3, 2, 0)[self._is_blank(node, first) + self._is_blank(node, second)]

    def _partner(self, node: _Node, first: int | None, second: int | None) -> int | None:
        """The gate that a swap of these qubits can join."""
        if first is None or second is None:
            return None
        gate = node.loose.get(_ordered(first, second))
        return None if gate is None or node.done & self.traffic.after[gate] else gate

    def _is_blank(self, node: _Node, qubit: int | None) -> bool:
        if qubit is None:
            return True
        gates, blank = self.traffic.blanks.get(qubit, (0, frozenset()))
        return node.done & gates in blank

    def _swapped(self, node: _Node, u: int, v: int) -> _Node:
        first, second = node.holder.get(u), node.holder.get(v)
        price = node.price + self.chip.links[u][v] * self._swap_gates(node, first, second)
        place, holder, loose = dict(node.place), dict(node.holder), dict(node.loose)
        for qubit, wire in ((first, v), (second, u)):
            if qubit is None:
                holder.pop(wire, None)
            else:
                place[qubit], holder[wire] = wire, qubit
        gate = self._partner(node, first, second)
        if gate is not None:
            del loose[_ordered(*self.traffic.pairs[gate])]
        move = Move(gate, (u, v))
        child = _Node(
            price, node.left, place, holder, node.done, node.front, loose, [move], node, node.idle + 1
        )
        self._advance(child)
        return child

    def _advance(self, node: _Node) -> None:
        """Run every gate that can run."""
        pairs, before, links, place = self.traffic.pairs, self.traffic.before, self.chip.links, node.place
        ready, node.front = list(node.front), []
        for gate in ready:
            a, b = pairs[gate]
            price = links[place[a]].get(place[b])
            if price is None:
                node.front.append(gate)
                continue
            node.price += price * self._gates[gate]
            node.left -= self._gates[gate]
            node.done |= 1 << gate
            node.idle = 0
            node.loose[_ordered(a, b)] = gate
            node.moves.append(Move(gate, None))
            missing = ~node.done
            ready += [later for later in self.traffic.followers[gate] if not before[later] & missing]

    def _forced(self, node: _Node) -> _Node:
        ends = [(node.place[a], node.place[b]) for a, b in (self.traffic.pairs[gate] for gate in node.front)]
        path = self.chip.path(*min(ends, key=lambda pair: self.chip.distance[pair[0]][pair[1]]))
        for u, v in pairwise(path[:-1]):
            node = self._swapped(node, u, v)
        return node

    def _view(self, node: _Node) -> _View:
        if node.done not in self._views:
            self._views[node.done] = self._looked_ahead(node.done, node.front)
        return self._views[node.done]

    def _looked_ahead(self, done: int, layer: list[int]) -> _View:
        pairs, before, followers = self.traffic.pairs, self.traffic.before, self.traffic.followers
        view, weight, room = _View(defaultdict(list), []), DISTANCE, LOOK_AHEAD + len(layer)
        while layer and room > 0:
            crowd: defaultdict[int, int] = defaultdict(int)
            for gate in layer:
                crowd[pairs[gate][0]] += 1
                crowd[pairs[gate][1]] += 1
            following = []
            for gate in layer:
                a, b = pairs[gate]
                # One walk serves many gates of a qubit that has many ready.
                share = weight / max(crowd[a], crowd[b]) ** 0.5
                view.gates.append((a, b, share))
                view.pulls[a].append((b, share, weight == DISTANCE))
                view.pulls[b].append((a, share, weight == DISTANCE))
                done |= 1 << gate
                missing = ~done
                following += [later for later in followers[gate] if not before[later] & missing]
            layer, weight, room = following, weight * FADE, room - len(layer)
        return view


def _ordered(first: int, second: int) -> tuple[int, int]:
    return (first, second) if first < second else (second, first)


def _moves_to(node: _Node | None) -> tuple[Move, ...]:
    """A gate that a swap has joined is put off until that swap."""
    moves: list[Move] = []
    joined: set[int | None] = set()
    while node:
        for move in reversed(node.moves):
            if move.swap or move.gate not in joined:
                moves.append(move)
                joined.add(move.gate)
        node = node.parent
    return tuple(reversed(moves))
