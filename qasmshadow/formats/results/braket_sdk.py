"""Braket's result objects and program sets, each circuit as the results.json of a task of its own."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from qasmshadow.formats.outcomes import Outcomes, joined
from qasmshadow.formats.output import program_id_in
from qasmshadow.formats.results.braket import braket_outcomes, is_braket_result
from qasmshadow.formats.results.form import Form, Reading, has, is_a, other_members
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

_CLASSES = ("GateModelQuantumTaskResult", "ProgramSetQuantumTaskResult", "CompositeEntry", "MeasuredEntry")
_MEMBERS = (
    *("braketSchemaHeader", "measurements", "measurementProbabilities", "measuredQubits", "resultTypes"),
    *("taskMetadata", "additionalMetadata", "inputsIndex", "failureMetadata", "programResults", "s3Location"),
)

Document = dict[str, Any]


def _recognises(result: Any) -> bool:
    if isinstance(result, Mapping):
        return is_braket_result(result) or "programResults" in result
    return is_a(result, "braket", *_CLASSES, "BraketSchemaBase")


def _split(result: Any) -> list[list[Document]]:
    """A set shares its shots equally, so a program that needs more stands in it several times."""
    by_program: dict[tuple[str | int, str], list[Document]] = {}
    for index, document in enumerate(_documents(result)):
        by_program.setdefault((_program_id(document) or index, repr(_inputs(document))), []).append(document)
    return list(by_program.values())


def _documents(result: Any) -> list[Document]:
    if is_a(result, "braket", "ProgramSetQuantumTaskResult"):
        documents = [document for entry in result.entries for document in _documents(entry)]
        return with_set_metadata(documents, result.task_metadata.dict())
    if is_a(result, "braket", "CompositeEntry"):
        source, shots = result.program.source, result.shots_per_executable
        runs = enumerate(result.entries)
        return [_task(_of_entry(run), source, shots, _at(result.program.inputs, n)) for n, run in runs]
    if is_a(result, "braket", "MeasuredEntry"):
        return [_task(_of_entry(result), result.program, len(result.measurements), result.inputs)]
    if is_a(result, "braket", "GateModelQuantumTaskResult"):
        return [_of_task(result)]
    document = result if isinstance(result, Mapping) else result.dict()
    return _of_program_set(document) if "programResults" in document else [dict(document)]


def _task(readings: Mapping[str, Any], source: Any, shots: int | None, inputs: Any = None) -> Document:
    kept = {key: value for key, value in readings.items() if key != "braketSchemaHeader"}
    metadata = {"taskMetadata": {"shots": shots}} if shots else {}
    return {**kept, **metadata, "additionalMetadata": {"action": {"source": source, "inputs": inputs}}}


def _at(inputs: Mapping[str, Any] | None, index: int) -> Document:
    """One run's values. A program of a set has a list for each input."""
    return {name: values[index] for name, values in (inputs or {}).items()}


def _inputs(document: Document) -> Document | None:
    action = (document.get("additionalMetadata") or {}).get("action")
    inputs = action.get("inputs") if isinstance(action, Mapping) else None
    return dict(sorted(inputs.items())) if inputs else None


def _readings(measured: Any, measurements: Any, probabilities: Any, from_device: bool) -> Document:
    """Where a device gave only probabilities, the SDK has made up shots by rounding them."""
    if from_device:
        return {"measuredQubits": measured, "measurements": measurements.tolist()}
    return {"measuredQubits": measured, "measurementProbabilities": probabilities}


def _of_task(result: Any) -> Document:
    readings = _readings(
        result.measured_qubits,
        result.measurements,
        result.measurement_probabilities,
        result.measurements_copied_from_device,
    )
    action = getattr(result.additional_metadata, "action", None)
    document = _task(readings, getattr(action, "source", ""), None, getattr(action, "inputs", None)) | {
        "taskMetadata": result.task_metadata.dict()
    }
    ionq = getattr(result.additional_metadata, "ionqMetadata", None)
    if ionq:
        document["additionalMetadata"]["ionqMetadata"] = ionq.dict()
    return document


def _of_entry(entry: Any) -> Document:
    if not is_a(entry, "braket", "MeasuredEntry"):
        return dict(entry.dict())
    return _readings(
        entry.measured_qubits, entry.measurements, entry.probabilities, entry.measurements_from_device
    )


def _of_program_set(document: Mapping[str, Any]) -> list[Document]:
    pairs: list[tuple[Any, Any, Any]] = []
    for program in document["programResults"]:
        runs: list[Any] = [program] if isinstance(program, str) else program["executableResults"]
        if elsewhere := [run for run in runs if isinstance(run, str)]:
            raise InputError(
                f"it only points to other files, such as {excerpt(elsewhere[0])}. Give the result that "
                "`qasmshadow fetch` saves, or the SDK's result object."
            )
        source = program["source"]
        text, inputs = (source["source"], source.get("inputs")) if has(source, "source") else (source, None)
        pairs += [(run, text, _at(inputs, run.get("inputsIndex", n))) for n, run in enumerate(runs)]
    metadata: Any = document.get("taskMetadata")
    shots = metadata["requestedShots"] // len(pairs) if has(metadata, "requestedShots") and pairs else None
    documents = [_task(run, source, shots, inputs) for run, source, inputs in pairs]
    return with_set_metadata(documents, metadata) if shots else documents


def with_set_metadata(documents: list[Document], metadata: Mapping[str, Any]) -> list[Document]:
    """Each run with the set's id, and with the shots that its probabilities are sure to rest on.

    A set states only its total of successful shots, so any run may have lost all that are missing.
    """
    each = metadata["requestedShots"] // len(documents)
    shares = [run for run in documents if run.get("measurementProbabilities") and not run.get("measurements")]
    rows = sum(len(run.get("measurements") or ()) for run in documents)
    successful = metadata.get("successfulShots")
    available = each * len(shares) if successful is None else successful - rows
    fewest = min(max(available - each * (len(shares) - 1), 1), each)
    shots = [_fewest_shots(run["measurementProbabilities"], fewest, each) for run in shares]
    if sum(shots) > available:
        shots = [fewest] * len(shares)
    for run in documents:
        run["taskMetadata"] = {"shots": each, "id": metadata.get("id")}
    for run, count in zip(shares, shots, strict=True):
        run["taskMetadata"]["successfulShots"] = count
    return documents


def _fewest_shots(probabilities: Mapping[str, float], fewest: int, most: int) -> int:
    """The smallest number in this range of which the probabilities are whole counts, or else `fewest`."""
    candidates = np.arange(fewest, min(most, fewest + 10**6) + 1)
    for probability in set(probabilities.values()):
        counts = candidates * probability
        candidates = candidates[np.abs(counts - counts.round()) < 1e-6]
    return int(candidates[0]) if len(candidates) else fewest


def _program_id(document: Document) -> str | None:
    return program_id_in(str((document.get("additionalMetadata") or {}).get("action")))


def _read(documents: list[Document], reading: Reading) -> Outcomes:
    reading.require_first_bit("left")
    ran = [document for document in documents if not document.get("failureMetadata")]
    if not ran:
        reason = documents[0]["failureMetadata"].get("failureReason")
        raise reading.fault(f"this program of the set failed: {excerpt(reason)}. Run it again.")
    shots = reading.shots if len(documents) == 1 else None
    runs = [braket_outcomes(document, reading.output, reading.place, shots) for document in ran]
    outcomes = joined(runs)
    notes = outcomes.notes
    if failed := len(documents) - len(ran):
        notes += (
            f"{failed} of this program's {len(documents)} runs failed. The intervals rest on the others.",
        )
    return replace(outcomes, notes=notes, task=runs[0].task, inputs=_inputs(documents[0]))


def _members(documents: list[Document]) -> Document:
    members: Document = {}
    for document in documents:
        members |= other_members(document, *_MEMBERS)
    return members


BRAKET = Form(
    "braket",
    "a Braket result",
    _recognises,
    _read,
    _split,
    first_bit="left",
    members=_members,
    outer_members=lambda result: other_members(result, *_MEMBERS),
)
