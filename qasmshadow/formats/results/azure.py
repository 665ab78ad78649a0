"""Azure Quantum: a job's output blob, and `Job.get_results_histogram()`.

`get_results()` and `get_results_shots()` give plain lists of values, which rows.py reads.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.results.form import Form, Reading, first, has, other_members
from qasmshadow.formats.results.rows import read_rows


def _recognises(result: Any) -> bool:
    if has(result, "DataFormat", "Results") or has(result, "Histogram"):
        return True
    return isinstance(result, Mapping) and has(first(result.values()), "outcome", "count")


def _split(result: Any) -> list[Any]:
    return list(result.get("Results", [result]))


def _read(result: Any, reading: Reading) -> Outcomes:
    reading.require_first_bit("left")
    reading = replace(reading, first_bit="left")
    if result.get("Shots"):
        return read_rows(result["Shots"], reading)
    entries = result.get("Histogram")
    if entries is None:
        pairs = [(_shown(key, entry["outcome"]), entry["count"]) for key, entry in result.items()]
    elif isinstance(first(entries), Mapping):
        pairs = [(_shown(entry["Display"], entry["Outcome"]), entry["Count"]) for entry in entries]
    else:
        # Version 1 alternates outcomes and probabilities.
        pairs = list(zip(entries[::2], entries[1::2], strict=True))
    histogram: dict[str, Any] = {}
    for key, weight in pairs:
        histogram[key] = histogram[key] + weight if key in histogram else weight
    return read_rows(histogram, reading)


def _shown(display: str, outcome: Any) -> str:
    return "[]" if has(outcome, "Error") else display


def _members(result: Any) -> Mapping[str, Any]:
    is_blob = has(result, "Histogram") or has(result, "Shots")
    return other_members(result, "DataFormat", "Histogram", "Shots") if is_blob else {}


AZURE = Form(
    "azure",
    "an Azure Quantum result",
    _recognises,
    _read,
    _split,
    members=_members,
    outer_members=lambda result: (
        other_members(result, "DataFormat", "Results") if "Results" in result else {}
    ),
)
