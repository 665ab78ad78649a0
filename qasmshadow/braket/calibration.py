"""Error rates in capability documents. They are optional, and their form varies with the provider."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from qasmshadow.formats.targets import Wiring
from qasmshadow.machines.machine import Errors
from qasmshadow.machines.sources.listed import Pair, working_parts

# The benchmarks of a gate, the most telling first: in a program, other qubits work at the same time.
_BENCHMARKS = (
    "SIMULTANEOUS_INTERLEAVED_RANDOMIZED_BENCHMARKING",
    "SIMULTANEOUS_RANDOMIZED_BENCHMARKING",
    "INTERLEAVED_RANDOMIZED_BENCHMARKING",
    "RANDOMIZED_BENCHMARKING",
)


def calibrated_parts(
    qubits: Iterable[int], couplers: Iterable[Pair] | None, document: Mapping[str, Any]
) -> tuple[Wiring, Errors | None]:
    """Those of the qubits and couplers that work, and whatever errors the document states."""
    stated = _at(document, "standardized")
    one_qubit, two_qubit, readout = {}, {}, {}
    for label, entry in _members(_at(stated, "oneQubitProperties")):
        if re.fullmatch(r"[0-9]+", label):
            named = _by_name(_at(entry, "oneQubitFidelity"))
            if (error := _gate_error(named)) is not None:
                one_qubit[int(label)] = error
            if flips := _flips(named):
                readout[int(label)] = flips
    for label, entry in _members(_at(stated, "twoQubitProperties")):
        pair = re.fullmatch(r"([0-9]+)-([0-9]+)", label)
        if pair and (error := _gate_error(_by_name(_at(entry, "twoQubitGateFidelity")))) is not None:
            two_qubit[int(pair[1]), int(pair[2])] = error

    def overall(key: str, ionq_key: str) -> float | None:
        named = _by_name(_at(stated, key)) or _by_name(
            [{"fidelity": _at(document, "provider", "fidelity", ionq_key, "mean")}]
        )
        return _gate_error(named) if "READOUT" not in named else 1 - named["READOUT"]

    typical = {
        "one_qubit": overall("singleQubitFidelity", "1Q"),
        "two_qubit": overall("twoQubitGateFidelity", "2Q"),
        "readout": overall("readoutFidelity", "spam"),
    }
    return working_parts(
        qubits, couplers, one_qubit=one_qubit, two_qubit=two_qubit, readout=readout, typical=typical
    )


def _at(node: Any, *path: str) -> Any:
    for key in path:
        node = node.get(key) if isinstance(node, Mapping) else None
    return node


def _members(node: Any) -> list[tuple[str, Any]]:
    return [(str(key), value) for key, value in node.items()] if isinstance(node, Mapping) else []


def _by_name(entries: Any) -> dict[str, float]:
    """Figures by the name of their kind. Those of whole Clifford gates say less than the native gate's."""
    listed = entries if isinstance(entries, list) else []
    named: dict[str, float] = {}
    for entry in sorted(listed, key=lambda entry: "clifford" in str(_at(entry, "gateName")).lower()):
        value = _at(entry, "fidelity")
        if isinstance(value, int | float) and 0 <= value <= 1:
            named.setdefault(str(_at(entry, "fidelityType", "name")).upper(), value)
    return named


def _gate_error(named: Mapping[str, float]) -> float | None:
    others = [name for name in named if not name.startswith("READOUT")]
    return next((1 - named[name] for name in (*_BENCHMARKS, *others) if name in named), None)


def _flips(named: Mapping[str, float]) -> tuple[float, float] | None:
    # IQM lists these two among the fidelities, and they are errors.
    if "READOUT_ERROR_0_TO_1" in named and "READOUT_ERROR_1_TO_0" in named:
        return named["READOUT_ERROR_0_TO_1"], named["READOUT_ERROR_1_TO_0"]
    return (1 - named["READOUT"],) * 2 if "READOUT" in named else None
