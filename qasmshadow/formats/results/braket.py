"""Results as Amazon Braket saves them: a task's results.json."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, PositiveInt, ValidationError
from pydantic.alias_generators import to_camel

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Output
from qasmshadow.formats.results.bits import bit_rows, outcomes_of, require_same_program
from qasmshadow.support.errors import InputError
from qasmshadow.support.notes import Information

# Devices round their probabilities; a larger gap means that some are missing.
PROBABILITY_TOLERANCE = 1e-3


class _Model(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, defer_build=True)


class _Metadata(_Model):
    shots: PositiveInt
    id: str | None = None
    successful_shots: PositiveInt | None = None
    num_successful_shots: PositiveInt | None = None


class _Result(_Model):
    measurements: list[list[Annotated[int, Field(ge=0, le=1)]]] | None = None
    measurement_probabilities: dict[str, Annotated[float, Field(ge=0, le=1)]] | None = None
    measured_qubits: list[NonNegativeInt]
    task_metadata: _Metadata | None = None
    additional_metadata: dict[str, Any] | None = None


def is_braket_result(document: Mapping[str, Any]) -> bool:
    """By its keys."""
    return any(key in document for key in ("braketSchemaHeader", "measuredQubits", "taskMetadata"))


def braket_outcomes(
    document: Mapping[str, Any], output: Output, place: str, shots: int | None = None
) -> Outcomes:
    """`shots` are those behind probabilities, if fewer succeeded than the result says were asked for."""
    try:
        result = _Result.model_validate(document)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(
            f"{place}: {'.'.join(map(str, first['loc']))}: {first['msg']}. Give the results.json of a "
            "gate-model task, as Braket saved it."
        ) from None
    named = require_same_program(str((result.additional_metadata or {}).get("action")), output, place)
    columns = _columns(result.measured_qubits, output, place)

    if result.measurements or not result.measurement_probabilities:
        strings = ["".join(map(str, row)) for row in result.measurements or []]
        weights = [1.0] * len(strings)
    else:
        strings = list(result.measurement_probabilities)
        behind = _shots_behind(result.task_metadata, shots, place)
        weights = _weights(list(result.measurement_probabilities.values()), behind, place)
    bits = bit_rows(strings, [len(result.measured_qubits)], place)

    returned = round(sum(weights))
    asked = result.task_metadata.shots if result.task_metadata else returned
    shortfall = f"The device returned {returned} of {asked} shots. The intervals rest on those {returned}."
    notes = ((shortfall,) if returned < asked else ()) + _sharpening_notes(result)
    outcomes = outcomes_of(bits[:, columns], weights, output, notes)
    return replace(
        outcomes, names_program=named, task=result.task_metadata.id if result.task_metadata else None
    )


def _sharpening_notes(result: _Result) -> tuple[str, ...]:
    ionq = (result.additional_metadata or {}).get("ionqMetadata") or {}
    sharpened = ionq.get("sharpenedProbabilities")
    if not sharpened:
        return ()
    if sharpened == result.measurement_probabilities and not result.measurements:
        return ("The probabilities equal IonQ's sharpened ones, on which no interval can rest.",)
    return (Information("IonQ's sharpened probabilities are no sample, so the plain ones were read."),)


def _shots_behind(metadata: _Metadata | None, given: int | None, place: str) -> int:
    if metadata is None:
        if given is None:
            raise InputError(
                f"{place}: it has probabilities but no taskMetadata.shots. Give the whole results.json, or "
                "the shots with --shots N."
            )
        return given
    if given is not None and given > metadata.shots:
        raise InputError(
            f"{place}: the task had {metadata.shots} shots, and --shots says {given}. Leave it out."
        )
    successful = metadata.successful_shots or metadata.num_successful_shots or metadata.shots
    return min(given or metadata.shots, successful)


def _weights(probabilities: list[float], shots: int, place: str) -> list[float]:
    """Fractional shots. Rounding them, as the SDK does, would invent data."""
    total = sum(probabilities)
    if abs(total - 1) > PROBABILITY_TOLERANCE:
        raise InputError(
            f"{place}: the probabilities sum to {total:.6g}, not 1. Give the whole results.json."
        )
    return [probability / total * shots for probability in probabilities]


def _columns(measured: list[int], output: Output, place: str) -> list[int]:
    """The column that holds each of the effects' bits."""
    if output.records == "counts" or len(measured) not in (
        output.bits,
        output.data_bits,
        output.qubits,
    ):
        raise InputError(
            f"{place}: it has {len(measured)} measured qubits, and this program gives {output.bits} "
            f"{output.records}. Give the results of this program."
        )
    placed = output.measured_qubits
    if not placed and not output.bits_follow_qubits and len(measured) in (output.bits, output.data_bits):
        # Only the local simulator reuses qubits, and it lists its columns in the order of the bits.
        return list(range(output.data_bits))
    column_of = {qubit: column for column, qubit in enumerate(measured)}
    wanted = list(placed or range(output.data_bits))[: output.data_bits]
    listed = len(column_of) == len(measured) and column_of.keys() >= set(wanted)
    if not (listed and (placed or output.bits_follow_qubits)):
        which = f"{wanted!s:.60}" if placed else f"0 to {output.data_bits - 1}"
        raise InputError(
            f"{place}: measuredQubits is {measured!s:.60}, and this program's bits come from the qubits "
            f"{which}, each once. Give the results of this program."
        )
    return [column_of[qubit] for qubit in wanted]
