"""Cirq: a `Result`, its `to_json`, or its `measurements`. Importing OpenQASM names bit i of ours `c_i`.

Any other mapping from a bit's name to its readings is read likewise.
"""

import io
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.results.bits import in_bit_order, no_shots, position_of, table_outcomes
from qasmshadow.formats.results.form import REGISTER, Form, Reading, first, has, is_a, other_members


def _recognises(result: Any) -> bool:
    if is_a(result, "cirq", "Result") or has(result, "cirq_type"):
        return True
    return isinstance(result, Mapping) and position_of(first(result)) is not None


def _read(result: Any, reading: Reading) -> Outcomes:
    reading.require_first_bit("left")
    if not isinstance(result, Mapping):
        records = result.records
    elif "cirq_type" in result:
        records = result["measurements" if "measurements" in result else "records"]
    else:
        records = result
    if not records:
        raise no_shots(reading.place)
    readings = {key: _last_readings(record) for key, record in records.items()}
    if list(readings) == [REGISTER]:
        return table_outcomes(readings[REGISTER], None, reading)
    columns = in_bit_order(readings, reading)
    if any(column.shape[1] != 1 for column in columns):
        raise reading.fault("a key holds several qubits, and this program measures one into each bit.")
    return table_outcomes(np.concatenate(columns, axis=1), None, reading)


def _last_readings(record: Any) -> NDArray[Any]:
    """Shots by qubits. A key that is measured twice keeps its last value, as a bit does."""
    digits = _unpacked(record) if isinstance(record, Mapping) else np.asarray(record)
    if digits.dtype.kind == "U":
        digits = digits.astype(int)
    if digits.ndim == 1:
        return digits[:, None]
    return digits[:, -1] if digits.ndim == 3 else digits


def _unpacked(record: Mapping[str, Any]) -> NDArray[Any]:
    packed = bytes.fromhex(record["packed_digits"])
    if not record["binary"]:
        return np.asarray(np.load(io.BytesIO(packed), allow_pickle=False))
    size = int(np.prod(record["shape"]))
    if len(packed) != -(-size // 8):
        raise ValueError(f"{len(packed)} bytes for {size} bits")
    return np.unpackbits(np.frombuffer(packed, np.uint8), count=size).reshape(record["shape"])


def _members(result: Any) -> Mapping[str, Any]:
    known = ("cirq_type", "params", "measurements", "records")
    return other_members(result, *known) if has(result, "cirq_type") else {}


CIRQ = Form("cirq", "a Cirq result", _recognises, _read, first_bit="left", members=_members)
