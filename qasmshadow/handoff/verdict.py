"""Judging results in any form that `decode` reads."""

import contextlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Output
from qasmshadow.formats.results.read import Results, read_results, require_matching_program
from qasmshadow.handoff.judge import FORMAT, FORMAT_VERSION, Law, Outcome, Verdict, judge
from qasmshadow.ir.nodes import Field
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath
from qasmshadow.support.text import parse_json, read_text

# Version 1 turned one qubit, under a flag that was always 1. A compiler that drops the coupling and keeps its
# one-qubit part moves that qubit's frequency by 0.164, so half of that is allowed.
_VERSION_1_PROBE = {"flag": 0, "turned": [2], "tolerance": 0.082, "caveat": ""}


def expectation_path(program: StrPath) -> Path:
    """The file that says what an acceptance program must give."""
    return Path(f"{Path(program)}.expected.json")


def judge_results(
    program: StrPath, results: Results, first_bit: str | None, format: str | None, shots: int | None
) -> Verdict:
    """`judge` for a bundle's acceptance program, and results as `read_results` takes them."""
    path = expectation_path(program)
    if not path.exists():
        raise InputError(
            f"{path}: no such file. Name a bundle's acceptance program, such as DIR/qasm3/acceptance.qasm."
        )
    expected = parse_json(read_text(path), str(path))
    output = _output(expected, path)
    require_matching_program(Path(program), output)
    if expected["format_version"] == 1:
        expected["probe"] = _VERSION_1_PROBE
    outcomes = read_results(results, output, first_bit, format=format, shots=shots)
    try:
        verdict = judge(expected, _tallied(outcomes))
        if not verdict.passed and first_bit and not format and not isinstance(results, Iterator):
            # A result that fixes its own order refuses the other one.
            with contextlib.suppress(InputError):
                mirrored = read_results(
                    results, output, "left" if first_bit == "right" else "right", shots=shots
                )
                verdict = judge(expected, _tallied(outcomes), _tallied(mirrored))
    except (LookupError, TypeError, AttributeError, ZeroDivisionError):
        raise _not_an_expectation(path) from None
    except ValueError as error:
        raise InputError(f"{outcomes.place}: {error}.") from None
    return replace(verdict, notes=outcomes.notes)


def _tallied(outcomes: Outcomes) -> Law:
    observed: defaultdict[Outcome, float] = defaultdict(float)
    for row, weight in zip(outcomes.values.tolist(), outcomes.weights.tolist(), strict=True):
        observed[tuple(row)] += weight
    return observed


def _output(expected: Any, path: Path) -> Output:
    try:
        if expected["format"] != FORMAT or expected["format_version"] not in range(1, FORMAT_VERSION + 1):
            raise _not_an_expectation(path)
        groups = tuple(
            Field(int(group["first_bit"]), int(group["bits"]), group["tally"]) for group in expected["groups"]
        )
        stated = {field.name: expected[field.name] for field in fields(Output) if field.name in expected}
        return Output(**stated, fields=groups)
    except (KeyError, TypeError, ValueError):
        raise _not_an_expectation(path) from None


def _not_an_expectation(path: Path) -> InputError:
    return InputError(
        f"{path}: this is not a whole {FORMAT} file of version {FORMAT_VERSION} or earlier. Restore it from "
        "the bundle."
    )
