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

# The work of a thorough search, in gates routed. Work is counted, never timed, so results repeat.
WORK = 30_000
MOST_STARTS = 24
ROUND_TRIPS = 2
WIDEST = 16
FINALISTS = 4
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
    """The best route found from any layout. With no work to spend, it is that of the first start."""
    if (layout := _without_swaps(traffic, chip)) is not None:
        return route_from(traffic, chip, layout, 0)
    if len(traffic.pairs) > LONGEST_SEARCHED:
        return sabre_route(traffic, chip)

    def price(route: Route) -> float:
        return route.price + sum(chip.readout[route.end[qubit]] for qubit in traffic.measured)

    passes = work // len(traffic.pairs)
    starts = max(1, min(MOST_STARTS, passes // (4 * ROUND_TRIPS)))
    routes = [
        min(_there_and_back(traffic, chip, compact_layout(traffic, chip, seed), 1), key=price)
        for seed in range(starts)
    ]
    width = min(WIDEST, passes // (4 * ROUND_TRIPS * FINALISTS))
    if width > 1:
        for route in sorted(routes, key=price)[:FINALISTS]:
            routes += _there_and_back(traffic, chip, route.start, width)
    return min(routes, key=price)


def _price(route: Route) -> float:
    return route.price


def _there_and_back(traffic: Traffic, chip: Chip, layout: Layout, width: int) -> Iterator[Route]:
    for _ in range(ROUND_TRIPS):
        there = find_route(traffic, chip, layout, width)
        back = find_route(traffic.backwards, chip, there.end, width).backwards
        yield from (there, back)
        layout = back.start


def compact_layout(traffic: Traffic, chip: Chip, seed: int, reach: int = 0) -> Layout:
    """Connected wires, on which each qubit lies near those that it meets soon.

    They lie in a good part of the chip, judged by its nearest `reach` wires. Seed 0 leaves nothing to chance.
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
    pattern: rustworkx.PyGraph[int, None] = rustworkx.PyGraph(multigraph=False)
    nodes = dict(zip(qubits, pattern.add_nodes_from(qubits), strict=True))
    pattern.add_edges_from_no_data([(nodes[a], nodes[b]) for a, b in sorted(pairs)])
    for match in rustworkx.vf2_mapping(
        chip.graph, pattern, subgraph=True, induced=False, id_order=False, call_limit=_MATCH_CALLS
    ):
        yield dict(sorted((qubits[node], wire) for wire, node in match.items()))
