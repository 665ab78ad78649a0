"""Finding the two documents of an IBM backend: in one file, side by side, or in a folder."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from qasmshadow.machines.machine import Machine
from qasmshadow.machines.sources.ibm import read_saved_backend
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import parse_json, read_text

_WORDS = {"configuration": ("configuration", "config", "conf"), "properties": ("properties", "props")}


def is_saved_backend(content: Any) -> bool:
    """Whether this JSON is a backend's configuration, its properties, or both under those keys."""
    return isinstance(content, Mapping) and ("backend_name" in content or "configuration" in content)


def read_backend_files(path: Path | None, content: Any, entangler: str | None) -> Machine:
    """From the JSON of a file at `path`, or with no `content` from the folder there."""
    place = str(path or "device")
    if content is None and path is not None:
        named = [file for file in sorted(path.glob("*.json")) if "conf" in file.name]
        if len(named) != 1:
            raise InputError(
                f"{place}: this folder holds {len(named)} files named like an IBM backend's configuration "
                "(conf*.json). Name one file."
            )
        path, content = named[0], _read(named[0])
    files = [path] if path else []
    if isinstance(content, Mapping) and "configuration" in content:
        documents = dict(content)
    else:
        is_properties = isinstance(content, Mapping) and "qubits" in content and "basis_gates" not in content
        given, other = ("properties", "configuration") if is_properties else ("configuration", "properties")
        documents = {given: content}
        if path and (partner := next(_partners(path, given, other), None)):
            documents[other] = _read(partner)
            files.append(partner)
    if "configuration" not in documents:
        raise InputError(
            f"{place}: these are an IBM backend's properties, and its configuration is needed too. Save them "
            "side by side, as props_NAME.json and conf_NAME.json."
        )
    machine = read_saved_backend(documents["configuration"], documents.get("properties"), place, entangler)
    return replace(machine, files=tuple(files))


def _partners(path: Path, given: str, other: str) -> Iterator[Path]:
    """The files beside this one whose names differ from its own only in what they call the document."""
    word = next((word for word in _WORDS[given] if word in path.name), None)
    names = (path.with_name(path.name.replace(word, its, 1)) for its in _WORDS[other] if word)
    return (name for name in names if name.is_file())


def _read(path: Path) -> Any:
    return parse_json(read_text(path), str(path))
