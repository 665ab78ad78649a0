"""Qiskit's SABRE, for the swaps of long stretches. It sees no gate or angle, only which qubits meet."""

from qasmshadow.machines.routing.chip import Chip
from qasmshadow.machines.routing.search import Move, Route
from qasmshadow.machines.routing.stretch import Layout, Traffic

# Stated, because Qiskit's default is the number of processors, which would change the result.
_TRIALS = 4


def sabre_route(traffic: Traffic, chip: Chip, start: Layout | None = None) -> Route:
    """A route that keeps the gates' written order. Without a start, SABRE chooses one."""
    from qiskit import QuantumCircuit
    from qiskit.circuit import Gate
    from qiskit.converters import circuit_to_dag
    from qiskit.transpiler import CouplingMap
    from qiskit.transpiler.passes import SabreLayout, SabreSwap

    wires = list(chip.links)
    number = {wire: index for index, wire in enumerate(wires)}
    coupling = CouplingMap([(number[u], number[v]) for u in wires for v in chip.links[u]])

    def meetings(places: Layout, width: int) -> QuantumCircuit:
        circuit = QuantumCircuit(width)
        for gate in traffic.order:
            circuit.append(Gate("meet", 2, [], label=str(gate)), [places[q] for q in traffic.pairs[gate]])
        return circuit

    if start is None:
        circuit = meetings({qubit: index for index, qubit in enumerate(traffic.qubits)}, len(traffic.qubits))
        chooser = SabreLayout(coupling, seed=0, swap_trials=1, layout_trials=_TRIALS, skip_routing=True)
        chooser.run(circuit_to_dag(circuit))
        found = chooser.property_set["layout"]
        start = {qubit: wires[found[bit]] for qubit, bit in zip(traffic.qubits, circuit.qubits, strict=True)}
    routed = SabreSwap(coupling, "decay", seed=0, trials=_TRIALS)(
        meetings({qubit: number[wire] for qubit, wire in start.items()}, len(wires))
    )
    wire_of = dict(zip(routed.qubits, wires, strict=True))
    return _followed(
        traffic,
        chip,
        start,
        [
            (
                None if step.name == "swap" else int(step.label),
                wire_of[step.qubits[0]],
                wire_of[step.qubits[1]],
            )
            for step in routed.data
        ],
    )


def _followed(traffic: Traffic, chip: Chip, start: Layout, steps: list[tuple[int | None, int, int]]) -> Route:
    """Each step is a gate or a swap, with its wires. A swap joins the gate just before it on both wires."""
    holder: dict[int, int | None] = {wire: qubit for qubit, wire in start.items()}
    moves: list[Move] = []
    latest: dict[int, int] = {}
    price = 0.0
    for gate, u, v in steps:
        if gate is not None:
            price += chip.links[u][v] * (chip.turn_gates if traffic.turns[gate] else 1)
        else:
            holder[u], holder[v] = holder.get(v), holder.get(u)
            if u in latest and latest[u] == latest.get(v) and not moves[latest[u]].swap:
                moves[latest[u]] = Move(moves[latest[u]].gate, (u, v))
                price += chip.links[u][v]
                continue
            price += 3 * chip.links[u][v]
        latest[u] = latest[v] = len(moves)
        moves.append(Move(gate, (u, v) if gate is None else None))
    end = {qubit: wire for wire, qubit in holder.items() if qubit is not None}
    return Route(start, tuple(moves), dict(sorted(end.items())), price)
