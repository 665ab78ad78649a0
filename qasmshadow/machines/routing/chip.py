"""A machine as the router sees it: a connected graph of wires, with a price on each edge and readout."""

from array import array
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from statistics import fmean, median

import rustworkx

from qasmshadow.machines.graphs import components
from qasmshadow.machines.machine import Edge, Errors, Machine

# No edge counts as more than this many times better than the typical one, so every gate has a price.
_CHEAPEST = 0.25
# On a larger machine a program is routed within one region, of at least this many wires.
_MIN_REGION = 512
# A region's centre is judged by the wires within this many edges of it.
_NEIGHBOURHOOD_RADIUS = 8
# The distances that a chip remembers, at 8 bytes each.
_MAX_DISTANCES = 2**23


@dataclass(frozen=True, eq=False)
class Chip:
    """Wires are the machine's labels. Prices are in units of a two-qubit gate on a typical edge."""

    # For each wire, its neighbours and the price of a gate with each.
    links: Mapping[int, Mapping[int, float]]
    readout: Mapping[int, float]
    # The two-qubit gates of one ZZ rotation.
    turn_gates: int

    @cached_property
    def graph(self) -> "rustworkx.PyGraph[int, float]":
        """Its node numbers are the wires."""
        graph: rustworkx.PyGraph[int, float] = rustworkx.PyGraph(multigraph=False)
        graph.add_nodes_from(range(max(self.links) + 1))
        graph.add_edges_from(
            [(u, v, price) for u in self.links for v, price in self.links[u].items() if u < v]
        )
        graph.remove_nodes_from([wire for wire in graph.node_indices() if wire not in self.links])
        return graph

    @cached_property
    def distance(self) -> Mapping[int, Sequence[float]]:
        """The price of the cheapest path between two wires, as `distance[start][end]`."""
        return _Distances(self.graph)

    @cached_property
    def is_uniform(self) -> bool:
        """Whether no wire or edge is better than another."""
        prices = {price for links in self.links.values() for price in links.values()}
        return len(prices) <= 1 and len(set(self.readout.values())) <= 1

    def path(self, start: int, end: int) -> list[int]:
        """The wires of a cheapest path, with both ends."""
        path, left = [start], self.distance[end]
        while path[-1] != end:
            links = self.links[path[-1]]
            path.append(min(links, key=lambda wire: links[wire] + left[wire]))
        return path

    def centres(self, size: int) -> list[int]:
        """The wires, by how close and good their nearest `size` wires are."""
        return _centres(self, size)

    def part(self, wires: Collection[int]) -> "Chip":
        """The chip of these wires alone, which must be connected."""
        return _part(self, frozenset(wires))


class _Distances(dict[int, Sequence[float]]):
    """Each row is found when it is first needed, and only so many are kept."""

    def __init__(self, graph: "rustworkx.PyGraph[int, float]") -> None:
        self._graph = graph
        self._row_length = max(graph.node_indices()) + 1

    def __missing__(self, start: int) -> Sequence[float]:
        if len(self) * self._row_length > _MAX_DISTANCES:
            self.clear()
        row = array("d", [0.0]) * self._row_length
        for end, length in rustworkx.dijkstra_shortest_path_lengths(self._graph, start, float).items():
            row[end] = length
        self[start] = row
        return row


@lru_cache(maxsize=256)
def _centres(chip: Chip, size: int) -> list[int]:
    def remoteness(wire: int) -> tuple[float, float]:
        distances = chip.distance[wire]
        nearest = sorted(distances[other] + chip.readout[other] for other in chip.links)
        return round(sum(nearest[: max(size, 2)]), 9), round(sum(distances[other] for other in chip.links), 9)

    return sorted(chip.links, key=remoteness)


@lru_cache(maxsize=256)
def _part(chip: Chip, wires: frozenset[int]) -> Chip:
    links = {u: {v: price for v, price in chip.links[u].items() if v in wires} for u in sorted(wires)}
    return Chip(links, {wire: chip.readout[wire] for wire in links}, chip.turn_gates)


def turn_gates(machine: Machine) -> int:
    """The two-qubit gates of one ZZ rotation."""
    return 1 if machine.native_zz else 2


def chip_of(machine: Machine, qubits: int = 0) -> Chip:
    """A machine's largest connected part, or a good region of that with room for `qubits`."""
    errors = machine.errors or Errors()
    faults = {
        (u, v): errors.of_gate(u, v) + errors.of_gate(u) + errors.of_gate(v)
        for u, v in sorted(machine.edges or ())
    }
    flips = {wire: sum(errors.of_readout(wire)) / 2 for wire in sorted(machine.qubits)}
    chip = _chip(tuple(faults.items()), tuple(flips.items()), turn_gates(machine))
    size = max(_MIN_REGION, 1 << (2 * qubits).bit_length())
    return chip if len(chip.links) <= size else _region(chip, size)


@lru_cache(maxsize=8)
def _region(chip: Chip, size: int) -> Chip:
    """The wires nearest to the one with the cheapest neighbourhood."""
    price = {wire: fmean(links.values()) + chip.readout[wire] for wire, links in chip.links.items()}
    for _ in range(_NEIGHBOURHOOD_RADIUS):
        price = {wire: _local_mean(price, wire, links) for wire, links in chip.links.items()}
    centre = min(chip.links, key=lambda wire: (round(price[wire], 9), -len(chip.links[wire])))
    return chip.part(sorted(chip.links, key=chip.distance[centre].__getitem__)[:size])


def _local_mean(price: Mapping[int, float], wire: int, neighbours: Iterable[int]) -> float:
    return fmean([price[other] for other in (wire, *neighbours)])


# The same machine gives the same object, under which the searches remember their results.
@lru_cache(maxsize=8)
def _chip(faults: Iterable[tuple[Edge, float]], flips: Iterable[tuple[int, float]], turn_gates: int) -> Chip:
    unit = median([fault for _, fault in faults if fault] or [0.01])
    links: defaultdict[int, dict[int, float]] = defaultdict(dict)
    faultless = not any(fault for _, fault in faults)
    for (u, v), fault in faults:
        links[u][v] = links[v][u] = 1.0 if faultless else max(fault / unit, _CHEAPEST)
    # Only the differences between readouts can be saved.
    least = min(flip for _, flip in flips)
    readout = {wire: (flip - least) / unit for wire, flip in flips}
    whole = Chip({wire: links[wire] for wire in readout}, readout, turn_gates)
    return whole.part(max(components(readout, (edge for edge, _ in faults)), key=len))
