"""A spec in Python, with objects in it, as plain JSON.

A library's object is recognised by its class's module, so no library is imported unless it is in use.
"""

import math
import os
from collections.abc import ItemsView, Iterator, KeysView, Mapping, ValuesView
from decimal import Decimal
from numbers import Number
from typing import Any

import numpy as np

from qasmshadow.spec.objects import braket, others, qiskit
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_NESTING
from qasmshadow.support.text import excerpt

_LIBRARIES = {"qiskit", "braket", *others.OBSERVABLES}
_ACCEPTED = "JSON's own types, arrays, and the circuits, states and operators that docs/api.md lists"
_SEQUENCES = (list, tuple, range, Iterator, KeysView, ValuesView, ItemsView)


def plain_spec(spec: Mapping[str, Any], notes: list[str]) -> dict[str, Any]:
    """What the user should know of the objects is added to `notes`."""
    content = dict(spec)
    if "state" in content:
        content["state"] = _state(content["state"], "spec: state", notes)
    if "observables" in content:
        listed = content["observables"]
        if _library_of(listed) == "qiskit":
            listed = qiskit.observable_list(listed)
        elif _library_of(listed) or isinstance(listed, str):
            listed = [listed]
        if isinstance(listed, (*_SEQUENCES, np.ndarray)):
            listed = [_observable(entry, f"spec: observables[{n}]", notes) for n, entry in enumerate(listed)]
        content["observables"] = listed
    return dict(_plain(content, "spec", 0))


def _library_of(value: Any) -> str | None:
    # PennyLane's tensors are NumPy arrays.
    if isinstance(value, np.ndarray):
        return None
    roots = (kind.__module__.partition(".")[0] for kind in type(value).__mro__)
    return next((root for root in roots if root in _LIBRARIES), None)


def _state(value: Any, place: str, notes: list[str]) -> Any:
    if _library_of(value):
        return _converted(value, {}, place, notes, is_state=True)
    if isinstance(value, os.PathLike):
        return {"file": value}
    if isinstance(value, str):
        return {"qasm" if ";" in value else "file": value}
    if isinstance(value := _unboxed(value), np.ndarray):
        is_matrix = value.ndim == 2 and min(value.shape) > 1
        return {"density_matrix": value} if is_matrix else {"amplitudes": np.asarray(value).ravel()}
    return _unwrapped(value, ("amplitudes", "density_matrix", "qasm"), place, notes)


def _observable(value: Any, place: str, notes: list[str]) -> Any:
    if _library_of(value):
        return _converted(value, {}, place, notes, is_state=False)
    if isinstance(value, os.PathLike):
        return {"file": value}
    if isinstance(value := _unboxed(value), np.ndarray):
        return {"matrix": value}
    if not isinstance(value, Mapping):
        return value
    states = {
        key: _state(value[key], f"{place}.{key}", notes) for key in ("overlap", "circuit") if key in value
    }
    return _unwrapped({**value, **states}, ("terms", "pauli", "matrix"), place, notes)


def _unwrapped(entry: Any, keys: tuple[str, ...], place: str, notes: list[str]) -> Any:
    """An entry such as {"name": "H", "terms": operator}, with the keys that the object itself stands for."""
    for key in keys if isinstance(entry, Mapping) else ():
        if _library_of(entry.get(key)):
            rest = {name: value for name, value in entry.items() if name != key}
            own = _converted(entry[key], rest.pop("inputs", {}), place, notes, is_state="qasm" in keys)
            if "pauli" in own and "separate" in rest:
                own["terms"] = [own.pop("pauli")]
            for name in (own.keys() & rest.keys()) - {"name"}:
                if own[name] != rest[name]:
                    raise InputError(
                        f'{place}: the object itself sets "{name}" to {own[name]!r}. Remove the key.'
                    )
            return own | rest
    return entry


def _converted(value: Any, inputs: Any, place: str, notes: list[str], *, is_state: bool) -> dict[str, Any]:
    library = _library_of(value) or ""
    try:
        if library == "qiskit" and is_state:
            return qiskit.state_entry(value, place, inputs, notes)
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
        wanted = "a state. Give a circuit or OpenQASM" if is_state else "an observable. Give a sum of Paulis"
        raise InputError(f"{place}: {library}'s {type(value).__name__} is not {wanted}.")
    return entry | {"inputs": inputs} if inputs else entry


def _unboxed(value: Any) -> Any:
    """pandas' tables as lists, and sparse matrices or the arrays of JAX and PyTorch as NumPy's."""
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
    if isinstance(value, Mapping):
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
