"""Graphs of qubits, as rustworkx holds them."""

from collections.abc import Iterable


def components(qubits: Iterable[int], pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The sets of qubits that these pairs connect, each sorted, in the order of their lowest qubits.

    >>> components([7, 2, 5, 3], [(7, 2), (5, 5)])
    [[2, 7], [3], [5]]
    """
    import rustworkx

    graph: rustworkx.PyGraph[int, None] = rustworkx.PyGraph(multigraph=False)
    node_of = {qubit: graph.add_node(qubit) for qubit in qubits}
    graph.add_edges_from_no_data([(node_of[first], node_of[second]) for first, second in pairs])
    parts = []
    for nodes in rustworkx.connected_components(graph):
        parts.append(sorted(graph[node] for node in nodes))
    return sorted(parts)
