"""Results as a QIR output log: START, OUTPUT and END records, one a line."""

import re
from collections.abc import Iterator

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Output
from qasmshadow.formats.results.bits import bit_rows, no_shots, outcomes_of, require_same_program
from qasmshadow.support.errors import InputError

_OUR_LABEL = re.compile(r"r(\d{1,18})")


def is_qir_log(text: str) -> bool:
    return re.search(r"^\s*(START|HEADER)\b", text, re.MULTILINE) is not None


def qir_outcomes(log: str, output: Output, place: str) -> Outcomes:
    shots = list(_shots(log, output, place))
    if not shots:
        raise no_shots(place)
    weights = [1.0] * len(shots)
    if output.records == "bits":
        return outcomes_of(bit_rows(["".join(shot) for shot in shots], [output.bits], place), weights, output)

    limits = [field.size for field in output.fields]
    for number, shot in enumerate(shots, 1):
        if len(shot) != len(limits) or any(
            int(value) > limit for value, limit in zip(shot, limits, strict=True)
        ):
            raise InputError(
                f"{place}: shot {number} records {', '.join(shot):.60}, and this program gives {len(limits)} "
                f"counts of at most {', '.join(map(str, limits)):.60}. Give the results of this program."
            )
    return Outcomes(np.array(shots).astype(np.int64), np.array(weights))


def _shots(log: str, output: Output, place: str) -> Iterator[list[str]]:
    expected, value_form = ("INT", r"\d{1,18}") if output.records == "counts" else ("RESULT", "[01]")
    is_value = re.compile(value_form).fullmatch
    # The values and labels of the shot under way.
    shot: list[tuple[str, str]] | None = None
    for number, line in enumerate(log.splitlines(), 1):
        match line.split():
            case ["START"] if shot is None:
                shot = []
            case ["OUTPUT", kind, value, *label] if shot is not None and kind == expected and is_value(value):
                shot.append((value, "".join(label)))
            case ["OUTPUT", "ARRAY" | "TUPLE", *_]:
                require_same_program(line, output, f"{place}, line {number}")
            case ["END", "0"] | ["END"] if shot is not None:
                yield _in_order(shot, f"{place}, line {number}")
                shot = None
            case ["START" | "OUTPUT" | "END", *_]:
                raise InputError(
                    f"{place}, line {number}: found {' '.join(line.split()):.60}. Each shot of this program "
                    f"is START, its OUTPUT {expected} records, and END 0."
                )
    if shot is not None:
        raise InputError(f"{place}: the last shot has no END, so the log was cut short. Give the whole log.")


def _in_order(shot: list[tuple[str, str]], place: str) -> list[str]:
    """A backend with the labelled schema may record in any order."""
    labels = [_OUR_LABEL.fullmatch(label) for _, label in shot]
    if not all(labels):
        return [value for value, _ in shot]
    by_position = {int(label[1]): value for label, (value, _) in zip(labels, shot, strict=True) if label}
    if sorted(by_position) != list(range(len(shot))):
        raise InputError(
            f"{place}: this shot's labels repeat or leave a gap. They must be r0 to r{len(shot) - 1}."
        )
    return [by_position[position] for position in range(len(shot))]
