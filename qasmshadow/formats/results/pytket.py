"""pytket: a `BackendResult` or its `to_dict()`. Both name the bit of each column."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.results.bits import in_bit_order, no_shots, position_of, table_outcomes
from qasmshadow.formats.results.form import Form, Reading, has, is_a, is_list, other_members
from qasmshadow.formats.results.weights import shots_behind


def _recognises(result: Any) -> bool:
    return is_a(result, "pytket", "BackendResult") or (
        has(result, "bits", "qubits") and is_list(result["bits"])
    )


def _read(result: Any, reading: Reading) -> Outcomes:
    reading.require_first_bit("left")
    if not isinstance(result, Mapping):
        if not result.contains_measured_results:
            raise no_shots(reading.place)
        # Unlike to_dict, get_counts applies the post-processing of pytket's contextual optimisation.
        bits = result.get_bitlist()
        counts = result.get_counts(bits)
        names, table = [bit.to_list() for bit in bits], np.array(list(counts))
        weights = shots_behind(counts, reading)[0]
    elif "shots" in result:
        names, table, weights = result["bits"], _unpacked([result["shots"]]), None
    elif entries := result.get("counts"):
        names, table = result["bits"], _unpacked([entry["outcome"] for entry in entries])
        weights = shots_behind(dict(enumerate(entry["count"] for entry in entries)), reading)[0]
    else:
        raise no_shots(reading.place)
    if table.shape[1] != len(names):
        raise ValueError(f"{table.shape[1]} columns for {len(names)} bits")
    return table_outcomes(table[:, _columns(names, reading)], weights, reading)


def _columns(bits: list[Any], reading: Reading) -> list[int]:
    """Each QIR label becomes a register of one bit, and pytket's own passes add scratch registers."""
    column_of = {
        register if position_of(register) is not None and index == [0] else f"{register}{index}": column
        for column, (register, index) in enumerate(bits)
        if not register.startswith("tk_SCRATCH_BIT")
    }
    return in_bit_order(column_of, reading)


def _unpacked(arrays: list[Any]) -> NDArray[np.uint8]:
    (width,) = {array["width"] for array in arrays}
    packed = np.array([row for array in arrays for row in array["array"]], np.uint8)
    return np.unpackbits(packed, axis=1)[:, :width]


def _members(result: Any) -> Mapping[str, Any]:
    return other_members(result, "bits", "qubits", "shots", "counts", "state", "unitary", "density_matrix")


PYTKET = Form("pytket", "a pytket result", _recognises, _read, first_bit="left", members=_members)
