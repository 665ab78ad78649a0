"""From what any source lists, dead parts and foreign gate names included, to the parts of a `Machine`."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import permutations
from statistics import median
from types import MappingProxyType
from typing import Any

from qasmshadow.formats.qasm.printer import Dialect
from qasmshadow.formats.targets import Target, Wiring
from qasmshadow.ir.gates import KINDS, NATIVE_ENTANGLERS
from qasmshadow.machines.machine import Edge, Errors, Machine
from qasmshadow.machines.native.pulses import pulse_gate
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

# Vendors list a dead gate with an error of 1, or with a fidelity of 1/2.
DEAD = 0.5
MAX_QUBITS = 100_000
# For machines that would take millions, or state no limit.
AMPLE_SHOTS = 10_000
# Other people's names for our gates, up to a global phase.
ALIASES = {"r": "prx", "zz": "rzz", "xx": "rxx", "u": "u3", "p": "rz", "u1": "rz"}
_SPELLINGS = {"u": "U"}
_USABLE = frozenset(KINDS) - {"y", "z", "s", "sdg", "t", "tdg", "cp", "crz"}
# The pairs of a larger all-to-all machine are too many to list.
_MAX_QUBITS_PAIRED = 256
_EMPTY: Mapping[Any, Any] = MappingProxyType({})

Pair = tuple[int, int]


def working_parts(
    qubits: Iterable[int],
    couplers: Iterable[Pair] | None,
    *,
    directed: bool = False,
    one_qubit: Mapping[int, float] = _EMPTY,
    two_qubit: Mapping[Pair, float] = _EMPTY,
    readout: Mapping[int, tuple[float, float]] = _EMPTY,
    reset: Mapping[int, float] = _EMPTY,
    typical: Mapping[str, float | None] = _EMPTY,
) -> tuple[Wiring, Errors | None]:
    """The qubits and couplers that work, and their errors, which are None if the source gives none.

    Args:
        qubits: Every label.
        couplers: The coupled pairs. None if every pair is coupled.
        directed: Whether a pair (control, target) says nothing of the other direction.
        one_qubit, two_qubit, readout, reset: Errors by qubit or by pair, as `Errors` defines them.
        typical: By the same four names, the errors where a table is silent. The default is its median.

    >>> wiring, errors = working_parts(range(3), [(0, 1), (1, 2)], two_qubit={(0, 1): 0.01, (2, 1): 1})
    >>> sorted(wiring.edges), errors.two_qubit
    ([(0, 1)], 0.01)
    """
    dead_qubits = {qubit for qubit, error in [*one_qubit.items(), *reset.items()] if error >= DEAD}
    dead_qubits |= {qubit for qubit, flips in readout.items() if sum(flips) >= 2 * DEAD}
    dead_pairs = {pair for pair, error in two_qubit.items() if error >= DEAD}
    if not directed:
        dead_pairs |= {(second, first) for first, second in dead_pairs}
    wiring = _wiring(set(qubits) - dead_qubits, couplers, dead_pairs, directed)

    stated = {name: error for name, error in typical.items() if error is not None}
    by_edge: dict[Edge, float] = {}
    for pair, error in two_qubit.items():
        if error < DEAD:
            by_edge[_edge(pair)] = max(error, by_edge.get(_edge(pair), 0.0))
    by_qubit = {qubit: error for qubit, error in one_qubit.items() if error < DEAD}
    readout_by_qubit = {qubit: flips for qubit, flips in readout.items() if sum(flips) < 2 * DEAD}
    reset_by_qubit = {qubit: error for qubit, error in reset.items() if error < DEAD}
    if not (stated or by_qubit or by_edge or readout_by_qubit or reset_by_qubit):
        return wiring, None
    mean_flips = [sum(flips) / 2 for flips in readout_by_qubit.values()]
    return wiring, Errors(
        one_qubit=stated.get("one_qubit", median(by_qubit.values() or [0.0])),
        two_qubit=stated.get("two_qubit", median(by_edge.values() or [0.0])),
        readout=stated.get("readout", median(mean_flips or [0.0])),
        reset=stated.get("reset"),
        by_qubit=by_qubit,
        by_edge=by_edge,
        readout_by_qubit=readout_by_qubit,
        reset_by_qubit=reset_by_qubit,
    )


def _wiring(qubits: set[int], couplers: Iterable[Pair] | None, dead: set[Pair], directed: bool) -> Wiring:
    if couplers is None and len(qubits) > _MAX_QUBITS_PAIRED:
        # Giving up one qubit of each dead coupler leaves the rest coupled all to all.
        for pair in sorted(dead):
            if qubits.issuperset(pair):
                qubits.remove(max(pair))
        dead = set()
    labels = tuple(sorted(qubits))
    if couplers is None and not dead:
        return Wiring(labels)
    listed = [(a, b) for a, b in permutations(labels, 2)] if couplers is None else couplers
    pairs = {pair for pair in listed if qubits.issuperset(pair) and pair not in dead}
    one_way = frozenset(pair for pair in pairs if directed and pair[::-1] not in pairs)
    return Wiring(labels, frozenset(map(_edge, pairs)), one_way)


def _edge(pair: Pair) -> Edge:
    return min(pair), max(pair)


def native_target(
    name: str,
    form: Target,
    wiring: Wiring,
    gates: Iterable[str],
    *,
    features: frozenset[str],
    quarter_turns: bool = False,
) -> Target:
    """The form of placed and routed programs for the machine `name`, written like `form`.

    `gates` are in the source's own names. Raises InputError if they are not universal, or no qubit works.
    """
    # Our own names come last, so that they win where a source lists both.
    listed = sorted((gate.lower() for gate in gates), key=lambda gate: (gate in KINDS, gate))
    spelled = {ALIASES.get(gate, gate): gate for gate in listed if ALIASES.get(gate, gate) in _USABLE}
    _require_universal(name, spelled, listed)
    if not wiring.qubits:
        raise InputError(f"device: every qubit of {name} is listed as dead. Use another machine.")
    language = form.language
    if isinstance(language, Dialect) and not language.verbatim:
        names = {ours: _SPELLINGS.get(gate, gate) for ours, gate in spelled.items() if gate != ours}
        language = replace(language, names=names)
    return Target(
        form.name,
        language,
        frozenset(spelled),
        features=features,
        device=name,
        native=True,
        wiring=wiring,
        quarter_turns=quarter_turns,
    )


def routed_machine(target: Target, errors: Errors | None) -> Machine:
    """The machine of a `native_target`, with no limits and no price."""
    assert target.device and target.wiring
    return Machine(
        name=target.device,
        wiring=target.wiring,
        target=target,
        errors=errors,
        native_zz=not target.gates.isdisjoint({"rzz", "rxx"}),
        ample_shots=AMPLE_SHOTS,
    )


def _require_universal(name: str, usable: Collection[str], listed: list[str]) -> None:
    lacking = []
    if pulse_gate(usable) is None:
        lacking.append(
            "one-qubit gates that rotate by any angle (rz with sx, rx, ry or h; rx with ry; prx; gpi2; or u3)"
        )
    if not any(gate in usable for gate in NATIVE_ENTANGLERS):
        lacking.append(f"a two-qubit gate (one of {', '.join(NATIVE_ENTANGLERS)})")
    if lacking:
        raise InputError(
            f"device: the gates of {name}, {excerpt(sorted(listed), 200)}, are no universal set in which "
            f"every angle can be kept. They need {' and '.join(lacking)}. The gates rz, sx and cz would fit."
        )
