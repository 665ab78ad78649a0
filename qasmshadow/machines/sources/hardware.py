"""What every source states of a machine's hardware, and the machine that we route for."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from statistics import median

from qasmshadow.formats.qasm.printer import Dialect
from qasmshadow.formats.targets import Target, Wiring
from qasmshadow.ir.gates import KINDS, NATIVE_ENTANGLERS
from qasmshadow.machines.machine import Edge, Errors, Machine
from qasmshadow.machines.native.pulses import pulse_gate
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

# Vendors list a dead gate with an error of 1, or with a fidelity of 1/2.
DEAD = 0.5
# For machines that would take millions, or state no limit.
AMPLE_SHOTS = 10_000
# Other people's names for our gates, up to a global phase.
ALIASES = {"r": "prx", "zz": "rzz", "xx": "rxx", "u": "u3", "p": "rz", "u1": "rz"}
_SPELLINGS = {"u": "U"}
_USABLE = frozenset(KINDS) - {"y", "z", "s", "sdg", "t", "tdg", "cp", "crz"}


@dataclass(frozen=True, kw_only=True)
class Hardware:
    """Qubits, couplers and gates as a source lists them, dead ones included."""

    qubits: Collection[int]
    # None if every pair is coupled.
    couplers: Collection[tuple[int, int]] | None = None
    # Whether each coupler is a pair (control, target) that says nothing of the other direction.
    directed: bool = False
    # In the source's own names.
    gates: Collection[str]
    # Dynamic features, as `ir.counting` names them.
    features: frozenset[str] = frozenset()
    # Whether rx takes only ±π/2 and π.
    quarter_turns: bool = False
    one_qubit_errors: Mapping[int, float] = field(default_factory=dict)
    two_qubit_errors: Mapping[tuple[int, int], float] = field(default_factory=dict)
    # The chances of reading 1 for 0, and 0 for 1.
    readout_errors: Mapping[int, tuple[float, float]] = field(default_factory=dict)
    # Errors of one qubit, two qubits and readout where the tables are silent. The default is their median.
    typical: tuple[float | None, float | None, float | None] = (None, None, None)

    def machine(self, name: str, form: Target) -> Machine:
        """The machine that takes placed and routed programs in these gates, written like `form`."""
        target = self._target(name, form)
        qubits = self._working_qubits()
        if not qubits:
            raise InputError(f"device: every qubit of {name} is listed as dead. Use another machine.")
        pairs, edges = self._working_pairs(), self.edges()
        directed = pairs if pairs and self.directed and target.gates & {"cx", "ecr"} else set()
        one_way = frozenset(pair for pair in directed if pair[::-1] not in directed)
        return Machine(
            name=name,
            qubits=qubits,
            edges=edges,
            target=replace(target, wiring=Wiring(qubits, edges, one_way)),
            routed=True,
            errors=self.errors(),
            native_zz=not target.gates.isdisjoint({"rzz", "rxx"}),
            ample_shots=AMPLE_SHOTS,
        )

    def edges(self) -> frozenset[Edge] | None:
        """The couplers that work. None if every pair is coupled."""
        pairs = self._working_pairs()
        return None if pairs is None else frozenset(map(_edge, pairs))

    def errors(self) -> Errors | None:
        """Of the parts that work. None if the source gives no error at all."""
        by_qubit = {qubit: error for qubit, error in self.one_qubit_errors.items() if error < DEAD}
        by_edge: dict[Edge, float] = {}
        for pair, error in self.two_qubit_errors.items():
            if error < DEAD:
                by_edge[_edge(pair)] = max(error, by_edge.get(_edge(pair), 0.0))
        readout = {qubit: flips for qubit, flips in self.readout_errors.items() if sum(flips) < 2 * DEAD}
        tables = [list(by_qubit.values()), list(by_edge.values()), [sum(two) / 2 for two in readout.values()]]
        if not any(tables) and all(value is None for value in self.typical):
            return None
        one, two, flip = (
            median(table or [0.0]) if stated is None else stated
            for stated, table in zip(self.typical, tables, strict=True)
        )
        return Errors(one, two, flip, by_qubit, by_edge, readout)

    def _working_qubits(self) -> tuple[int, ...]:
        return tuple(
            qubit
            for qubit in sorted(self.qubits)
            if self.one_qubit_errors.get(qubit, 0) < DEAD
            and sum(self.readout_errors.get(qubit, ())) < 2 * DEAD
        )

    def _working_pairs(self) -> set[tuple[int, int]] | None:
        qubits = set(self._working_qubits())
        dead = {pair for pair, error in self.two_qubit_errors.items() if error >= DEAD}
        if not self.directed:
            dead |= {(b, a) for a, b in dead}
        if self.couplers is None and not dead:
            return None
        listed: Iterable[tuple[int, int]] = (
            ((a, b) for a in qubits for b in qubits if a != b) if self.couplers is None else self.couplers
        )
        return {pair for pair in listed if qubits.issuperset(pair) and pair not in dead}

    def _target(self, name: str, form: Target) -> Target:
        # Our own names come last, so that they win where a source lists both.
        listed = sorted((gate.lower() for gate in self.gates), key=lambda gate: (gate in KINDS, gate))
        spelled = {ours: gate for gate in listed if (ours := ALIASES.get(gate, gate)) in _USABLE}
        _require_universal(name, spelled, listed)
        language = form.language
        if isinstance(language, Dialect) and not language.verbatim:
            names = {ours: _SPELLINGS.get(gate, gate) for ours, gate in spelled.items() if gate != ours}
            language = replace(language, names=names)
        return Target(
            form.name,
            language,
            frozenset(spelled),
            features=self.features,
            device=name,
            native=True,
            quarter_turns=self.quarter_turns,
        )


def _edge(pair: tuple[int, int]) -> Edge:
    return min(pair), max(pair)


def _require_universal(name: str, usable: Collection[str], listed: list[str]) -> None:
    lacking = []
    if pulse_gate(usable) is None:
        lacking.append(
            "one-qubit gates that turn by any angle (rz with sx, rx, ry or h; rx with ry; prx; gpi2; or u3)"
        )
    if not any(gate in usable for gate in NATIVE_ENTANGLERS):
        lacking.append(f"a two-qubit gate (one of {', '.join(NATIVE_ENTANGLERS)})")
    if lacking:
        raise InputError(
            f"device: the gates of {name}, {excerpt(sorted(listed), 200)}, are no universal set in which "
            f"every angle can be kept. They need {' and '.join(lacking)}. The gates rz, sx and cz would fit."
        )
