"""Python objects in a spec, turned into the JSON that says the same.

A library's object is recognised by its class's module, so no library is imported unless it is in use.
"""

import math
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from qasmshadow.spec import objects_braket, objects_qiskit
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_NESTING
from qasmshadow.support.text import excerpt

_LIBRARIES = {"qiskit": objects_qiskit, "braket": objects_braket}
_ACCEPTED = "JSON's own types, NumPy arrays, and Qiskit's or Braket's circuits, states and observables"


def plain_spec(spec: Mapping[str, Any]) -> dict[str, Any]:
    content = dict(spec)
    if "state" in content:
        content["state"] = _state(content["state"], "spec: state")
    if "observables" in content:
        listed = content["observables"]
        if _library_of(listed) is objects_qiskit:
            listed = objects_qiskit.observable_list(listed)
        elif _library_of(listed):
            listed = [listed]
        if isinstance(listed, list | tuple | np.ndarray):
            listed = [_observable(entry, f"spec: observables[{n}]") for n, entry in enumerate(listed)]
        content["observables"] = listed
    return dict(_plain(content, "spec", 0))


def _library_of(value: Any) -> Any:
    roots = (kind.__module__.partition(".")[0] for kind in type(value).__mro__)
    return next((_LIBRARIES[root] for root in roots if root in _LIBRARIES), None)


def _state(value: Any, place: str) -> Any:
    if library := _library_of(value):
        return library.state_entry(value, place)
    if isinstance(value, np.ndarray):
        is_matrix = value.ndim == 2 and min(value.shape) > 1
        return {"density_matrix": value} if is_matrix else {"amplitudes": np.asarray(value).ravel()}
    return _unwrapped(value, ("amplitudes", "density_matrix", "qasm"), place)


def _observable(value: Any, place: str) -> Any:
    if library := _library_of(value):
        return library.observable_entry(value, place)
    if isinstance(value, np.ndarray):
        return {"matrix": value}
    if not isinstance(value, Mapping):
        return value
    states = {key: _state(value[key], f"{place}.{key}") for key in ("overlap", "circuit") if key in value}
    return _unwrapped({**value, **states}, ("terms", "pauli", "matrix"), place)


def _unwrapped(entry: Any, keys: tuple[str, ...], place: str) -> Any:
    """An entry such as {"name": "H", "terms": operator}, with the keys that the object itself stands for."""
    for key in keys if isinstance(entry, Mapping) else ():
        if library := _library_of(entry.get(key)):
            convert = library.observable_entry if "terms" in keys else library.state_entry
            own = convert(entry[key], place)
            rest = {name: value for name, value in entry.items() if name != key}
            for name in (own.keys() & rest.keys()) - {"name"}:
                if own[name] != rest[name]:
                    raise InputError(
                        f'{place}: the object itself sets "{name}" to {own[name]!r}. Remove the key.'
                    )
            return own | rest
    return entry


def _plain(value: Any, place: str, depth: int) -> Any:
    if depth > MAX_NESTING:
        raise InputError(f"spec: it is nested deeper than the limit of {MAX_NESTING} levels.")
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        prefix = f"{place}." if depth else f"{place}: "
        return {str(key): _plain(item, f"{prefix}{key}", depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, f"{place}[{index}]", depth + 1) for index, item in enumerate(value)]
    if isinstance(value, complex):
        return _plain([value.real, value.imag] if value.imag else value.real, place, depth)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, int | float) and not -math.inf < value < 1e308:
        raise InputError(f"{place}: {excerpt(value)} is not a finite number.")
    if value is None or isinstance(value, str | int | float):
        return value
    raise InputError(f"{place}: cannot use a {type(value).__name__} here. A spec may hold {_ACCEPTED}.")
