"""A spec in Python, with objects in it, as plain JSON.

A library's object is recognised by its class's module, so no library is imported unless it is in use.
"""

import math
import os
from collections.abc import Collection, ItemsView, Iterator, KeysView, Mapping, ValuesView
from decimal import Decimal
from functools import cache
from numbers import Number
from typing import Any

import numpy as np

from qasmshadow.spec.document import HARTREE_FOCK
from qasmshadow.spec.objects import braket, others, qiskit, widening
from qasmshadow.spec.operators.labels import is_numbered
from qasmshadow.spec.operators.structures import weight_of
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_NESTING
from qasmshadow.support.text import excerpt

_LIBRARIES = {"qiskit", "braket", *others.OBSERVABLES}
_ACCEPTED = "JSON's own types, arrays, and the objects that docs/how-to/python.md lists"
_SEQUENCES = (list, tuple, range, Iterator, KeysView, ValuesView, ItemsView)


def plain_spec(spec: Mapping[str, Any], notes: list[str]) -> dict[str, Any]:
    """What the user should know of the objects is added to `notes`."""
    content = dict(spec)
    opened = _name_parameters(content)
    if "state" in content:
        content["state"] = _state(content["state"], "spec: state", notes, opened)
    planning = content.get("planning_state")
    # A bare word is a name, if a misspelt one, and a file has a suffix or a folder.
    if planning is not None and not (isinstance(planning, str) and planning.replace("-", "").isalnum()):
        content["planning_state"] = _state(planning, "spec: planning_state", notes)
    if "observables" in content:
        listed = content["observables"]
        if _library_of(listed) or isinstance(listed, str):
            listed = [listed]
        if isinstance(listed, (*_SEQUENCES, np.ndarray)):
            entries = enumerate(_flattened(listed, 0))
            listed = [_observable(entry, f"spec: observables[{n}]", notes) for n, entry in entries]
        content["observables"] = listed
    plain = dict(_plain(content, "spec", 0))
    state = spec.get("state")
    if _library_of(state.get("qasm") if type(state) is dict else state) in widening.LIBRARIES:
        plain["state"]["qasm"] = widening.widened(plain["state"]["qasm"], plain, notes)
    return plain


def _name_parameters(content: dict[str, Any]) -> set[str]:
    """Put names in the place of a library's parameters and vectors of them. Returns all the names."""
    names: list[Any] = []
    if isinstance(content.get("sweep"), Mapping):
        content["sweep"] = {getattr(key, "name", key): values for key, values in content["sweep"].items()}
        names += content["sweep"]
    listed = content.get("parameters")
    if _library_of(listed) and hasattr(listed, "name"):
        listed = [listed]
    if _library_of(listed) or isinstance(listed, _SEQUENCES):
        content["parameters"] = [getattr(parameter, "name", parameter) for parameter in listed or ()]
        names += content["parameters"]
    return {name for name in names if isinstance(name, str)}


def _flattened(observables: Any, depth: int) -> Iterator[Any]:
    """Nested lists of observables, as Qiskit's Estimator takes them, row by row."""
    for entry in observables:
        is_row = isinstance(entry, list | tuple) or (isinstance(entry, np.ndarray) and entry.dtype == object)
        if is_row and depth < MAX_NESTING and not any(isinstance(item, Number) for item in entry):
            yield from _flattened(entry, depth + 1)
        elif _library_of(entry) == "qiskit":
            yield from qiskit.observable_list(entry)
        else:
            yield entry


def _library_of(value: Any) -> str | None:
    # PennyLane's tensors are NumPy arrays.
    return None if isinstance(value, np.ndarray) else _library_of_class(type(value).__mro__)


@cache
def _library_of_class(ancestors: tuple[type, ...]) -> str | None:
    roots = (kind.__module__.partition(".")[0] for kind in ancestors)
    return next((root for root in roots if root in _LIBRARIES), None)


def _state(value: Any, place: str, notes: list[str], opened: Collection[str] = ()) -> Any:
    if _library_of(value):
        return _converted(value, {}, place, notes, opened, is_state=True)
    if isinstance(value, os.PathLike):
        return {"file": value}
    if isinstance(value, str) and value != HARTREE_FOCK:
        return {"qasm" if ";" in value else "file": value}
    if isinstance(value := _unboxed(value), np.ndarray):
        is_matrix = value.ndim == 2 and min(value.shape) > 1
        return {"density_matrix": value} if is_matrix else {"amplitudes": np.asarray(value).ravel()}
    return _unwrapped(value, ("amplitudes", "density_matrix", "qasm"), place, notes, opened)


def _observable(value: Any, place: str, notes: list[str]) -> Any:
    if _library_of(value):
        return _converted(value, {}, place, notes, is_state=False)
    if isinstance(value, os.PathLike):
        return {"file": value}
    if isinstance(value := _unboxed(value), np.ndarray):
        return {"matrix": value}
    if not isinstance(value, Mapping):
        return value
    if any(map(_library_of, value)):
        value = {"terms": value}
    if "terms" in value and not _library_of(value["terms"]):
        value = {**value, **_terms_of_objects(value["terms"], f"{place}.terms", notes)}
    states = {
        key: _state(value[key], f"{place}.{key}", notes) for key in ("overlap", "circuit") if key in value
    }
    return _unwrapped({**value, **states}, ("terms", "pauli", "matrix", "fermionic"), place, notes)


def _terms_of_objects(terms: Any, place: str, notes: list[str]) -> dict[str, Any]:
    """The keys of an entry whose terms have objects for labels, as {Pauli("IZ"): 0.5} has."""
    if not isinstance(terms, (Mapping, *_SEQUENCES)):
        return {}
    listed = list(terms.items() if isinstance(terms, Mapping) else terms)
    written = []
    sides = set()
    for term in listed:
        parts = list(term) if isinstance(term, list | tuple) else [term, 1]
        if len(parts) == 2 and _library_of(parts[1]):
            parts.reverse()
        if len(parts) != 2 or not _library_of(parts[0]):
            written.append((term, None))
            continue
        entry = _converted(parts[0], {}, place, notes, is_state=False)
        if "projectors" in entry or not entry.keys() & {"pauli", "terms"}:
            raise InputError(f"{place}: this {type(parts[0]).__name__} cannot be a term. Give Paulis.")
        weight = weight_of(_plain(parts[1], place, 1), place)
        sides.add(entry.get("first_qubit"))
        for *label, part in entry.get("terms") or [(entry["pauli"], 1)]:
            written.append(([*label, weight * part], entry.get("first_qubit")))
    if not sides:
        return {"terms": terms if isinstance(terms, Mapping) else listed}
    # Dense labels stay where they can, since their length is checked against the state.
    if {side for _, side in written} == {"right"}:
        return {"terms": [term for term, _ in written], "first_qubit": "right"}
    return {"terms": [[_numbered(term[0], side), term[1]] if side else term for term, side in written]}


def _numbered(label: str, side: str) -> str:
    if is_numbered(label):
        return label
    letters = label[::-1] if side == "right" else label
    return " ".join(f"{letter}{qubit}" for qubit, letter in enumerate(letters) if letter != "I") or "I"


def _unwrapped(
    entry: Any, keys: tuple[str, ...], place: str, notes: list[str], opened: Collection[str] = ()
) -> Any:
    """An entry such as {"name": "H", "terms": operator}, with the keys that the object itself stands for."""
    for key in keys if isinstance(entry, Mapping) else ():
        if _library_of(entry.get(key)):
            rest = {name: value for name, value in entry.items() if name != key}
            own = _converted(
                entry[key], rest.pop("inputs", {}), place, notes, opened, is_state="qasm" in keys
            )
            if "pauli" in own and "separate" in rest:
                own["terms"] = [own.pop("pauli")]
            for name in (own.keys() & rest.keys()) - {"name", "spin_order"}:
                if own[name] != rest[name]:
                    raise InputError(
                        f'{place}: the object itself sets "{name}" to {own[name]!r}. Remove the key.'
                    )
            return own | rest
    return entry


def _converted(
    value: Any, inputs: Any, place: str, notes: list[str], opened: Collection[str] = (), *, is_state: bool
) -> dict[str, Any]:
    library = _library_of(value) or ""
    try:
        if library == "qiskit" and is_state:
            return qiskit.state_entry(value, place, inputs, notes, opened)
        if is_state:
            convert = {"braket": braket.state_entry, **others.STATES}.get(library)
        else:
            own = {"braket": braket.observable_entry, "qiskit": qiskit.observable_entry}
            convert = {**own, **others.OBSERVABLES}[library]
        entry = convert(value, place) if convert else None
    except InputError:
        raise
    except Exception as error:
        # Each library has errors of its own for what it cannot export.
        raise InputError(
            f"{place}: {library} cannot export this {type(value).__name__} ({excerpt(str(error), 200)})."
        ) from error
    if entry is None:
        wanted = (
            "a state. Give a circuit or OpenQASM"
            if is_state
            else "an observable. Give a sum of Paulis or of ladder operators"
        )
        raise InputError(f"{place}: {library}'s {type(value).__name__} is not {wanted}.")
    return entry | {"inputs": inputs} if inputs else entry


def _unboxed(value: Any) -> Any:
    """pandas' tables as lists, and sparse matrices or the arrays of JAX and PyTorch as NumPy's."""
    if _library_of(value):
        # As an array, an operator would lose its qubit order, and a wide one would fill the memory.
        return value
    if type(value).__module__.startswith("pandas") and hasattr(value, "to_dict"):
        if value.ndim == 2:
            return value.to_dict("records")
        return list(value.items() if all(isinstance(key, str) for key in value.index) else value)
    if hasattr(value, "toarray") and math.prod(value.shape) <= 2**20:
        return value.toarray()
    return np.asarray(value) if hasattr(value, "__array__") and not isinstance(value, np.generic) else value


def _plain(value: Any, place: str, depth: int) -> Any:
    if depth > MAX_NESTING:
        raise InputError(f"spec: it is nested deeper than the limit of {MAX_NESTING} levels.")
    if value is None or type(value) is str:
        return value
    if isinstance(value := _unboxed(value), np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping) and not _library_of(value):
        prefix = f"{place}." if depth else f"{place}: "
        return {str(key): _plain(item, f"{prefix}{key}", depth + 1) for key, item in value.items()}
    if isinstance(value, _SEQUENCES):
        return [_plain(item, f"{place}[{index}]", depth + 1) for index, item in enumerate(value)]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, int | float) and not -math.inf < value < 1e308:
        raise InputError(f"{place}: {excerpt(value)} is not a finite number.")
    if isinstance(value, str | int | float):
        return value
    if isinstance(value, Number | Decimal) or getattr(value, "is_number", None) is True:
        number = complex(value)
        return _plain([number.real, number.imag] if number.imag else number.real, place, depth)
    raise InputError(f"{place}: cannot use a {type(value).__name__} here. A spec may hold {_ACCEPTED}.")
