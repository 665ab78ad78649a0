"""Where a stretch's qubits start: many layouts are tried, each improved by routing there and back."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache

import rustworkx

from qasmshadow.machines.routing.chip import Chip
from qasmshadow.machines.routing.sabre import sabre_route
from qasmshadow.machines.routing.search import Route, find_route
from qasmshadow.machines.routing.stretch import Layout, Traffic

MOST_STARTS = 24
MOST_CHANGES = 60
ROUND_TRIPS = 2
WIDEST = 16
FINALISTS = 3
# Longer stretches are left to SABRE, which is compiled code.
LONGEST_SEARCHED = 1_500
_MATCH_CALLS = 20_000


def route_from(traffic: Traffic, chip: Chip, start: Layout, work: int) -> Route:
    """The best route found from a given layout."""
    return _route_from(traffic, chip, tuple(start.items()), work)


@lru_cache(maxsize=256)
def _route_from(traffic: Traffic, chip: Chip, start: tuple[tuple[int, int], ...], work: int) -> Route:
    if len(traffic.pairs) > LONGEST_SEARCHED:
        return sabre_route(traffic, chip, dict(start))
    widths = {1, max(1, min(WIDEST, work // (len(traffic.pairs) + 1)))}
    return min((find_route(traffic, chip, dict(start), width) for width in sorted(widths)), key=_price)


@lru_cache(maxsize=1024)
def place_and_route(traffic: Traffic, chip: Chip, work: int) -> Route:
    """The best route found from any layout, by routing about `work` gates or from a single start."""
    if (layout := _without_swaps(traffic, chip)) is not None:
        return route_from(traffic, chip, layout, 0)
    if len(traffic.pairs) > LONGEST_SEARCHED:
        return sabre_route(traffic, chip)

    def price(route: Route) -> float:
        return route.price + sum(chip.readout[route.end[qubit]] for qubit in traffic.measured)

    # A quarter of the work goes to new starts, a quarter to changing the best, and half to wide beams.
    trips = work // (8 * len(traffic.pairs))
    routes = [
        min(_there_and_back(traffic, chip, compact_layout(traffic, chip, seed), 1), key=price)
        for seed in range(max(1, min(MOST_STARTS, trips // ROUND_TRIPS)))
    ]
    routes.sort(key=price)
    rng = random.Random(0)
    for _ in range(min(MOST_CHANGES, trips)):
        changed = _there_and_back(traffic, chip, _changed(routes[0].start, chip, rng), 1, trips=1)
        routes[0] = min(*changed, routes[0], key=price)
    if (width := min(WIDEST, 2 * trips // (ROUND_TRIPS * FINALISTS))) > 1:
        for route in routes[:FINALISTS]:
            routes += _there_and_back(traffic, chip, route.start, width)
    return min(routes, key=price)


def _changed(layout: Layout, chip: Chip, rng: random.Random) -> Layout:
    """Take the path between two qubits, and exchange its ends, reverse it, or shift all its qubits along."""
    holder: dict[int, int | None] = {wire: qubit for qubit, wire in layout.items()}
    start, end = rng.sample(list(holder), 2)
    # Sometimes the path goes one wire further, which may be a free one.
    path = chip.path(
        start, rng.choice([end, end, rng.choice(sorted(chip.links[end].keys() - {start}) or [end])])
    )
    first, *middle, last = (holder.get(wire) for wire in path)
    order = rng.choice([[last, *middle, first], [last, *middle[::-1], first], [*middle, last, first]])
    holder.update(zip(path, order, strict=True))
    return dict(sorted((qubit, wire) for wire, qubit in holder.items() if qubit is not None))


def _price(route: Route) -> float:
    return route.price


def _there_and_back(
    traffic: Traffic, chip: Chip, layout: Layout, width: int, trips: int = ROUND_TRIPS
) -> Iterator[Route]:
    for _ in range(trips):
        there = find_route(traffic, chip, layout, width)
        back = find_route(traffic.backwards, chip, there.end, width).backwards
        yield from (there, back)
        layout = back.start


def compact_layout(traffic: Traffic, chip: Chip, seed: int, reach: int = 0) -> Layout:
    """Connected wires, on which each qubit lies near those that it meets soon.

    They lie where the chip's nearest `reach` wires are good. Seed 0 leaves nothing to chance.
    """
    rng = random.Random(seed)
    ties: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for number, (a, b) in enumerate(traffic.pairs):
        ties[a][b] += 1 + len(traffic.pairs) // (1 + number)
        ties[b][a] = ties[a][b]
    centres = chip.centres(max(reach, len(traffic.qubits)))
    centre = rng.choice(centres[: 1 + seed])
    layout: Layout = {}
    pull = {qubit: rng.random() if seed else sum(ties[qubit].values()) * 1e-9 for qubit in traffic.qubits}
    border = {centre: 0.0}
    while pull:
        qubit = max(pull, key=pull.__getitem__)
        partners = [
            (chip.distance[layout[other]], tie) for other, tie in ties[qubit].items() if other in layout
        ]
        wire = min(border, key=lambda free: sum(far[free] * tie for far, tie in partners) + border[free])
        layout[qubit] = wire
        del pull[qubit], border[wire]
        for other in pull.keys() & ties[qubit].keys():
            pull[other] += ties[qubit][other]
        for free in sorted(chip.links[wire].keys() - layout.values() - border.keys()):
            border[free] = chip.distance[centre][free] * (2 * rng.random() if seed else 0.5)
    return dict(sorted(layout.items()))


def _without_swaps(traffic: Traffic, chip: Chip) -> Layout | None:
    """A layout that puts every gate on an edge, if one is soon found."""
    layout = compact_layout(traffic, chip, 0)
    if all(layout[b] in chip.links[layout[a]] for a, b in traffic.pairs):
        return layout
    return next(embeddings(traffic.qubits, set(traffic.pairs), chip), None)


def embeddings(qubits: list[int], pairs: set[tuple[int, int]], chip: Chip) -> Iterator[Layout]:
    """Layouts that put each of these pairs on an edge: as many as a bounded search finds."""
    pattern: rustworkx.PyGraph[int, float] = rustworkx.PyGraph(multigraph=False)
    nodes = dict(zip(qubits, pattern.add_nodes_from(qubits), strict=True))
    pattern.add_edges_from([(nodes[a], nodes[b], 0.0) for a, b in sorted(pairs)])
    for match in rustworkx.vf2_mapping(
        chip.graph, pattern, subgraph=True, induced=False, id_order=False, call_limit=_MATCH_CALLS
    ):
        yield dict(sorted((qubits[node], wire) for wire, node in match.items()))
