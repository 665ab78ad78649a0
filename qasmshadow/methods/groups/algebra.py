"""Partitions of Paulis that no greedy rule finds. Both are recognised from the conflicts alone.

So they apply in any order of the Paulis, on any qubits, and in any encoding of fermions.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from qasmshadow.methods.groups.colouring import Conflicts, first_fit
from qasmshadow.pauli.bit_sets import components, lowest, members, set_of


def unbiased_classes(conflicts: Conflicts, paulis: int, fewer_than: int) -> list[int] | None:
    """The 2^n + 1 mutually unbiased classes, if the Paulis fit into so few qubits that this is fewer.

    Read X^x·Z^z as two elements of the field GF(2^n). Paulis with the same slope z/x commute.
    """
    rows = {pauli: conflicts[pauli] for pauli in members(paulis)}
    xs, zs = dict.fromkeys(rows, 0), dict.fromkeys(rows, 0)
    qubits = 0
    # Symplectic Gram–Schmidt: two Paulis that anticommute become the X and Z of one more qubit.
    while has_z := next(filter(None, rows.values()), 0):
        has_x = rows[lowest(has_z)]
        if 2 ** (qubits + 1) + 1 >= fewer_than:
            return None
        for having, parts, other in ((has_x, xs, has_z), (has_z, zs, has_x)):
            for pauli in members(having):
                parts[pauli] |= 1 << qubits
                rows[pauli] ^= other
        qubits += 1
    if not qubits:
        return None
    x_logs, z_logs = _logarithms(qubits)
    return _sets_by(
        (pauli, (z_logs[zs[pauli]] - x_logs[x]) % len(x_logs) if x and zs[pauli] else -1 - bool(x))
        for pauli, x in xs.items()
    )


@cache
def _logarithms(degree: int) -> tuple[dict[int, int], dict[int, int]]:
    """The exponent of each element of GF(2^degree): in the basis 1, α, α², … and in its dual."""
    order = 2**degree - 1
    for polynomial in range(order + 2, 2 * order + 2, 2):
        powers = [1]
        while (power := min(2 * powers[-1], 2 * powers[-1] ^ polynomial)) != 1:
            powers.append(power)
        if len(powers) == order:
            break
    duals = (set_of(i for i in range(degree) if powers[(k + i) % order] & 1) for k in range(order))
    return {power: k for k, power in enumerate(powers)}, {dual: k for k, dual in enumerate(duals)}


def majorana_rounds(conflicts: Conflicts, paulis: int) -> list[int] | None:
    """Rounds of a tournament, if each Pauli acts as a pair of Majorana operators.

    Two pairs conflict when they share one operator. All pairs of 2N operators take 2N − 1 rounds.
    """
    pairs = _as_pairs(conflicts, paulis)
    if pairs is None:
        return None
    import rustworkx

    players = 1 + max(map(max, pairs.values()))
    graph = rustworkx.PyGraph()
    graph.extend_from_edge_list(list(pairs.values()))
    if rustworkx.is_bipartite(graph):
        colours = rustworkx.graph_bipartite_edge_color(graph)
    else:
        colours = rustworkx.graph_misra_gries_edge_color(graph)
    by_library = _sets_by((pauli, colours[edge]) for edge, pauli in enumerate(pairs))
    # The circle method: seats a and b meet in round a + b, and the last takes whoever is left over. The
    # heaviest pairs are seated to meet in round 0, so that only that round needs their shots.
    last = players - 1 + players % 2
    free = [seat for first in range((last + 1) // 2) for seat in (first, last - first)]
    seated = [player for pauli in members(first_fit(conflicts, paulis)[0]) for player in pairs[pauli]]
    seat_of = dict(zip(dict.fromkeys([*seated, *range(players)]), free, strict=False))
    seats = {pauli: sorted(seat_of[player] for player in pair) for pauli, pair in pairs.items()}
    by_circle = _sets_by((pauli, (2 * a if b == last else a + b) % last) for pauli, (a, b) in seats.items())
    return min(by_circle, by_library, key=len)


def majorana_operators(conflicts: Conflicts) -> int | None:
    """How many operators, an even number, the Paulis are pairs of. None if they are too few to show it.

    Of sets that commute with each other, the largest counts.
    """
    most = 0
    for part in components(conflicts, (1 << len(conflicts)) - 1):
        if (pairs := _as_pairs(conflicts, part)) is None:
            return None
        most = max(most, 1 + max(map(max, pairs.values())))
    return most + most % 2 if most > 4 and 2 * most <= len(conflicts) else None


def _as_pairs(conflicts: Conflicts, paulis: int) -> dict[int, tuple[int, int]] | None:
    """Each Pauli's two operators, such that Paulis in conflict share one. The lower comes first."""
    operators: dict[int, list[int]] = {pauli: [] for pauli in members(paulis)}
    # For each operator, the Paulis that hold it. They are in conflict with each other.
    stars: list[int] = []
    for pauli, own in operators.items():
        while len(own) < 2:
            rest = conflicts[pauli] & ~(stars[own[0]] if own else 0)
            star = 1 << pauli | rest & -rest
            common = rest & conflicts[lowest(rest)] if rest else 0
            # One of these may close a triangle with the two, and conflicts with none of the others.
            star |= (
                set_of(other for other in members(common) if conflicts[other] & common) or common & -common
            )
            for member in members(star):
                operators[member].append(len(stars))
            stars.append(star)
        if len(own) > 2 or conflicts[pauli] != stars[own[0]] ^ stars[own[1]]:
            return None
    pairs = {pauli: (own[0], own[1]) for pauli, own in operators.items()}
    return pairs if len(set(pairs.values())) == len(pairs) else None


def _sets_by(keyed: Iterable[tuple[int, int]]) -> list[int]:
    sets: defaultdict[int, int] = defaultdict(int)
    for pauli, key in keyed:
        sets[key] |= 1 << pauli
    return list(sets.values())
