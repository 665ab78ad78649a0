"""Qiskit and IBM Runtime: live objects, `Result.to_dict()`, `RuntimeEncoder`'s JSON, and the REST answer.

Bit 0 is the least significant in all of them.
"""

import base64
import io
import zlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import program_id_in
from qasmshadow.formats.results.bits import table_outcomes
from qasmshadow.formats.results.counts import read_strings
from qasmshadow.formats.results.form import (
    Form,
    Reading,
    first,
    has,
    is_a,
    is_list,
    other_members,
    register_name,
)
from qasmshadow.support.text import excerpt

MAX_ARRAY_BYTES = 2**30

_CLASSES = (
    *("Result", "ExperimentResult", "Counts", "QuasiDistribution", "ProbDistribution"),
    *("PrimitiveResult", "PubResult", "DataBin", "BitArray"),
)


def _recognises(result: Any) -> bool:
    if is_a(result, "qiskit", *_CLASSES) or has(result, "__type__", "__value__"):
        return True
    if has(result, "results") and is_list(result["results"]):
        return has(first(result["results"]), "data")
    return (
        _is_experiment(result) or _is_data(result) or _is_data(result["data"] if has(result, "data") else 0)
    )


def _is_experiment(result: Any) -> bool:
    return has(result, "data", "shots", "success")


def _is_data(result: Any) -> bool:
    """`Result.data()`, or the REST answer's samples with or without their register's name."""
    if not isinstance(result, Mapping):
        return False
    shots = result.get("counts") or result.get("memory") or result.get("samples")
    if isinstance(shots, Mapping) or is_list(shots):
        return str(first(shots)).startswith("0x")
    return has(first(result.values()), "samples")


def _unwrapped(value: Any) -> Any:
    """The members of a live or encoded object, by the names that `RuntimeEncoder` gives them."""
    if has(value, "__type__", "__value__"):
        members = value["__value__"]
        return members["fields"] if value["__type__"] == "DataBin" else members
    if is_a(value, "qiskit", "Result"):
        return {"results": value.results}
    if is_a(value, "qiskit", "ExperimentResult"):
        return value.to_dict()
    if is_a(value, "qiskit", "PrimitiveResult"):
        return {"pub_results": list(value)}
    if is_a(value, "qiskit", "PubResult"):
        return {"data": value.data, "metadata": value.metadata}
    if is_a(value, "qiskit", "DataBin"):
        return dict(value.items())
    if is_a(value, "qiskit", "BitArray"):
        return {"array": value.array, "num_bits": value.num_bits}
    return value


def _split(result: Any) -> list[Any]:
    members = _unwrapped(result)
    return list(members.get("pub_results", members.get("results", [result])))


def _members(result: Any) -> Mapping[str, Any]:
    """Other registers and members, and the circuit's name and metadata if they name a program."""
    if is_a(result, "qiskit", "Counts", "QuasiDistribution", "ProbDistribution"):
        return {}
    members = _unwrapped(result)
    data = _unwrapped(members.get("data", members))
    if has(data, "counts") or has(data, "memory") or has(data, "samples") or has(data, "num_bits"):
        others = other_members(data, "counts", "memory", "samples", "array", "num_bits")
        name = None
    else:
        name = register_name(data)
        others = other_members(data, name) if name else {}
    if "data" not in members:
        return others | {"name": name}
    labels = str([name, members.get("header"), members.get("metadata")])
    others |= {"program_id": program_id_in(labels)}
    if _is_experiment(members):
        # Backends add members of their own to an experiment, so only those that we use are looked at.
        return others | {"shots": members["shots"]}
    return others | other_members(members, "data", "metadata")


def _outer_members(result: Any) -> Mapping[str, Any]:
    if not has(result, "results"):
        return {}
    return other_members(result, "results", "metadata", "header", "success", "status", "qobj_id")


def _read(result: Any, reading: Reading) -> Outcomes:
    reading.require_first_bit("right")
    reading = replace(reading, first_bit="right")
    if is_a(result, "qiskit", "Counts", "QuasiDistribution", "ProbDistribution"):
        return read_strings(result, replace(reading, shots=reading.shots or getattr(result, "shots", None)))
    members = _unwrapped(result)
    if _is_experiment(members):
        if not members["success"]:
            raise reading.fault(
                f"the experiment failed, with the status {excerpt(members.get('status'))}. Run it again."
            )
        _require_width((members.get("header") or {}).get("memory_slots"), reading)
    data = _unwrapped(members.get("data", members))
    if has(data, "evs"):
        raise reading.fault("it holds an Estimator's expectation values. Run the program with a Sampler.")
    if _is_experiment(members) or has(data, "counts") or has(data, "memory"):
        return read_strings(data.get("counts") or data.get("memory") or {}, reading)
    register = data if has(data, "num_bits") or has(data, "samples") else _unwrapped(reading.register(data))
    _require_width(register.get("num_bits"), reading)
    if "samples" in register:
        return read_strings(register["samples"], reading)
    return table_outcomes(_unpacked(register["array"], register["num_bits"], reading), None, reading)


def _require_width(bits: int | None, reading: Reading) -> None:
    output = reading.output
    if output.records == "counts" or bits not in (None, output.bits, output.data_bits):
        wanted = "integers" if output.records == "counts" else output.bits
        raise reading.fault(
            f"a shot has {bits or 'only'} bits, and this program gives {wanted}. Give the results of this "
            "program, with no measurement added or removed."
        )


def _unpacked(array: Any, bits: int, reading: Reading) -> NDArray[np.uint8]:
    """A `BitArray` holds each shot as a big-endian integer."""
    if not isinstance(array, np.ndarray):
        saved = zlib.decompressobj().decompress(base64.b64decode(array["__value__"]), MAX_ARRAY_BYTES)
        array = np.load(io.BytesIO(saved), allow_pickle=False)
    *sweep, shots, size = array.shape
    if np.prod(sweep) != 1:
        raise reading.fault(
            f"it holds a sweep of the shape {tuple(sweep)}. Give the results of one run of this program, "
            "or for an open program the Sampler's own result object."
        )
    if size != -(-bits // 8):
        raise ValueError(f"{size} bytes a shot for {bits} bits")
    return np.unpackbits(array.reshape(shots, size)[:, ::-1], axis=1, count=bits, bitorder="little")


QISKIT = Form(
    "qiskit",
    "a Qiskit or IBM Runtime result",
    _recognises,
    _read,
    _split,
    first_bit="right",
    members=_members,
    outer_members=_outer_members,
)
