"""Small machines of our own making, in each source's format."""

from itertools import pairwise

from tests.braket.documents import document

LINE = [list(pair) for pair in pairwise(range(9))]
GRID = [[q, q + 1] for q in range(9) if q % 3 < 2] + [[q, q + 3] for q in range(6)]
# A hexagon with a qubit on each side, and a tail at every other corner.
HEAVY_HEX = [[q, (q + 1) % 12] for q in range(12)] + [[0, 12], [4, 13], [8, 14]]


def machine_file(edges=LINE, gates="rz sx x cz", **more):
    qubits = 1 + max(map(max, edges))
    return {"name": "toy", "qubits": qubits, "gates": gates.split(), "edges": edges, "dynamic": True, **more}


def ibm_documents(entangler="cz", reset=True):
    """A ring of 10 qubits. The coupler 2-3 and the qubit 9 are dead, and only cz works both ways."""
    pairs = [[q, (q + 1) % 10] for q in range(10)]
    pairs += [pair[::-1] for pair in pairs if entangler == "cz"]

    def measured(gate, qubits, error):
        return {"gate": gate, "qubits": qubits, "parameters": [{"name": "gate_error", "value": error}]}

    configuration = {
        "backend_name": "ibm_toy",
        "n_qubits": 10,
        "basis_gates": [entangler, "id", "rz", "sx", "x"],
        "coupling_map": pairs,
        "supported_instructions": ["measure", *["reset"] * reset],
    }
    flips = [{"name": "prob_meas0_prep1", "value": 0.03}, {"name": "prob_meas1_prep0", "value": 0.01}]
    gates = [measured("sx", [q], 1 if q == 9 else 2e-4) for q in range(10)]
    gates += [measured(entangler, pair, 1 if set(pair) == {2, 3} else 0.004) for pair in pairs]
    gates += [measured("rzz", pair, 1 if set(pair) == {0, 1} else 0.003) for pair in pairs]
    return configuration, {"backend_name": "ibm_toy", "qubits": [flips] * 10, "gates": gates}


def _figures(**named):
    return [{"fidelityType": {"name": name}, "fidelity": value} for name, value in named.items()]


def braket_document(family):
    """With a 3 × 3 grid whose labels count from 1 and whose coupler 4-5 is dead, or all to all."""
    native = {
        "rigetti": "rx rz cz barrier",
        "iqm": "cz prx cc_prx measure_ff",
        "ionq": "GPI GPI2 ZZ",
        "aqt": "prx xx rz",
    }[family].split()
    stated = document(family, 9, "cz", (1, 20000), 0.001, native=native)
    everywhere = family in ("ionq", "aqt")
    pairs = [] if everywhere else [(a + 1, b + 1) for a, b in GRID]
    graph = {str(a): [str(b) for first, b in pairs if first == a] for a, _ in pairs}
    stated["paradigm"]["connectivity"] = {"fullyConnected": everywhere, "connectivityGraph": graph}
    qubit = _figures(
        READOUT_ERROR_1_TO_0=0.03,
        READOUT=0.98,
        READOUT_ERROR_0_TO_1=0.01,
        RANDOMIZED_BENCHMARKING=0.9999,
        SIMULTANEOUS_RANDOMIZED_BENCHMARKING=0.999,
    )

    def coupler(pair):
        own = _figures(INTERLEAVED_RANDOMIZED_BENCHMARKING=0.5 if pair == (4, 5) else 0.99)[0]
        return [{**own, "gateName": "Two_Qubit_Clifford", "fidelity": 0.9}, {**own, "gateName": "CZ"}]

    stated["standardized"] = {
        "oneQubitProperties": {str(q): {"oneQubitFidelity": qubit} for pair in pairs for q in pair},
        "twoQubitProperties": {"{}-{}".format(*p): {"twoQubitGateFidelity": coupler(p)} for p in pairs},
    }
    return stated
