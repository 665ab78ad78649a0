"""Format 1, which held one program. This adapter is frozen: released files depend on it."""

from typing import Any

from qasmshadow.manifest.write import digest

_OUTPUT = ("program_id", "qubits", "bits", "records", "bits_follow_qubits")


def as_format_2(document: dict[str, Any]) -> dict[str, Any]:
    program = {key: document[key] for key in _OUTPUT if key in document}
    return {**document, "programs": [{**program, "role": "data", "shots": 1, "hints": {}}], "sizes": {}}


def is_unchanged(document: dict[str, Any]) -> bool:
    """Whether the program's id is still the digest of all that shapes its outcomes."""
    effects = [
        [_sizes(effect["pointer"]), effect["flag"], _gates(effect["marker"])]
        for effect in document["effects"]
    ]
    shape = [
        document[key] for key in ("target", "gate_set", "algorithm", "layout", "copies", "qubits", "bits")
    ]
    return bool(digest([*shape, effects, _gates(document["preparation"])]) == document["program_id"])


# A JSON tool may have sorted the keys, or written 1.0 as 1.
def _sizes(sizes: dict[str, Any]) -> dict[str, Any]:
    whole = {key: sizes[key] for key in ("copies", "qubits", "width") if key in sizes}
    return whole | ({"step": float(sizes["step"])} if "step" in sizes else {})


def _gates(gates: list[list[Any]]) -> list[list[Any]]:
    return [[name, qubits, *map(float, angle)] for name, qubits, *angle in gates]
