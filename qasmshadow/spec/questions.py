"""Observables that are named after the data were taken. They are read as a spec's would be."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qasmshadow.spec.checks import checked_document
from qasmshadow.spec.document import OBSERVABLE_KEYS
from qasmshadow.spec.load import Spec, load_spec, read_document
from qasmshadow.spec.numbering import Numbering
from qasmshadow.spec.objects.plain import plain_spec
from qasmshadow.spec.operators.files import is_json
from qasmshadow.spec.operators.labels import is_label
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.notes import Information
from qasmshadow.support.text import parse_json, read_text

_INHERITED = ("first_qubit", "encoding", "spin_order", "modes")
_KEYS = ("observables", *_INHERITED, "electrons", "epsilon", "delta", "description", "$schema")
_FILE_ENDING = re.compile(r"\.[A-Za-z]+$")


def load_questions(
    source: Any, numbering: Numbering, delta: float, epsilon: float | None
) -> tuple[Spec, bool]:
    """The questions as a spec, and whether its state is the user's own and no stand-in.

    `source` is a list of observables or a single one, an object with the key "observables", a whole spec,
    or a file with any of those or with an operator. If only some have their own ε, the rest get `epsilon`.
    """
    if isinstance(source, Spec):
        return source, True
    is_file = isinstance(source, os.PathLike) or (
        isinstance(source, str) and bool(os.path.isfile(source) or _FILE_ENDING.search(source))
    )
    place, folder = (os.fspath(source), Path(source).parent) if is_file else ("later questions", Path())
    content = _in_file(Path(source)) if is_file else source
    if not (isinstance(content, Mapping) and "observables" in content):
        content = {"observables": [content] if isinstance(content, Mapping) else content}
    if "state" in content:
        return load_spec(source), True
    for key in content:
        if key not in _KEYS:
            raise InputError(f"{place}: {unknown_name('key', str(key), _KEYS)}")
    notes: list[str] = []
    inherited = {key: getattr(numbering, key) for key in _INHERITED if getattr(numbering, key)}
    whole = {**inherited, "delta": delta, **(content if is_file else plain_spec(content, notes))}
    entries = whole["observables"] if isinstance(whole["observables"], list) else []
    if epsilon and any(isinstance(entry, dict) and "epsilon" in entry for entry in entries):
        whole.setdefault("epsilon", epsilon)
    document = checked_document({**whole, "state": _stand_in(numbering), "copies": 1}, place)
    if numbering.encoding not in (None, "jordan-wigner") and "encoding" not in content:
        notes.append(
            Information(f"The encoding is {numbering.encoding}, as in the spec, unless one is named.")
        )
    return read_document(document, folder, place, "", notes), False


def _in_file(path: Path) -> Any:
    """JSON that lists observables, or a Pauli on each line. Anything else is one operator."""
    text = read_text(path)
    if is_json(text):
        content = parse_json(text, str(path))
        if isinstance(content, dict) and "observables" in content:
            return content
        if all(map(_is_entry, content if isinstance(content, list) else [content])):
            return content
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    if lines and all(map(is_label, lines)):
        return lines
    return {"file": path.name}


def _is_entry(content: Any) -> bool:
    if isinstance(content, dict):
        return not content.keys().isdisjoint(OBSERVABLE_KEYS)
    return isinstance(content, str)


def _stand_in(numbering: Numbering) -> dict[str, Any]:
    """A state that is as wide as the user's, unlike its mirror image, and as sure of its qubits' order."""
    if numbering.is_order_open:
        return {"amplitudes": [0, 1] + [0] * (2**numbering.qubits - 2)}
    if numbering.is_physical:
        return {"qasm": f"x $0; z ${numbering.qubits - 1};"}
    return {"qasm": f"qubit[{numbering.qubits}] q; x q[0];"}
