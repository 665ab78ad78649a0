"""IBM's Executor: arrays of booleans with bit 0 first, beside the flips that measurement twirling made."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.results.bits import table_outcomes
from qasmshadow.formats.results.form import Form, Reading, is_a, other_members, register_name

_FLIPS = "measurement_flips."


def _is_a(result: Any, name: str) -> bool:
    return is_a(result, "samplomatic", name) or is_a(result, "qiskit_ibm_runtime", name)


def _recognises(result: Any) -> bool:
    if _is_a(result, "QuantumProgramResult") or _is_a(result, "QuantumProgramItemResult"):
        return True
    return isinstance(result, Mapping) and any(str(key).startswith(_FLIPS) for key in result)


def _split(result: Any) -> list[Any]:
    return [result] if isinstance(result, Mapping) else list(result)


def _registers(item: Mapping[str, Any]) -> list[str]:
    return [key for key in item if not key.startswith(_FLIPS)]


def _members(item: Any) -> Mapping[str, Any]:
    name = register_name(_registers(item))
    return other_members(item, name, f"{_FLIPS}{name}") | {"name": name}


def _read(item: Mapping[str, Any], reading: Reading) -> Outcomes:
    reading.require_first_bit("left")
    name = reading.register({key: key for key in _registers(item)})
    bits, flips = np.asarray(item[name]), np.asarray(item.get(_FLIPS + name, False))
    if not (np.isin(bits, (0, 1)).all() and np.isin(flips, (0, 1)).all()) or bits.ndim < 2:
        raise ValueError("its shots or flips are no arrays of bits")
    if flips.ndim and (flips.ndim != bits.ndim or flips.shape[-1] != bits.shape[-1]):
        raise ValueError(f"flips of the shape {flips.shape} for shots of the shape {bits.shape}")
    # The leading axes count randomizations, and each has one row of flips for all its shots.
    unflipped = bits.astype(bool) ^ np.broadcast_to(flips.astype(bool), bits.shape)
    return table_outcomes(unflipped.reshape(-1, bits.shape[-1]), None, reading)


EXECUTOR = Form("executor", "a result of IBM's Executor", _recognises, _read, _split, members=_members)
