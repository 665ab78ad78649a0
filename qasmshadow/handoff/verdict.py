"""Judging results in any form that `decode` reads."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from qasmshadow.formats.output import Output
from qasmshadow.formats.results.read import Results, read_results, require_matching_program
from qasmshadow.handoff.judge import FORMAT, FORMAT_VERSION, Outcome, Verdict, judge
from qasmshadow.ir.nodes import Field
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath
from qasmshadow.support.text import parse_json, read_text


def expectation_path(program: StrPath) -> Path:
    return Path(f"{Path(program)}.expected.json")


def judge_results(program: StrPath, results: Results, first_bit: str | None) -> Verdict:
    path = expectation_path(program)
    if not path.exists():
        raise InputError(
            f"{path}: no such file. Name a bundle's acceptance program, such as DIR/qasm3/acceptance.qasm."
        )
    expected = parse_json(read_text(path), str(path))
    output = _output(expected, path)
    require_matching_program(Path(program), output)
    outcomes = read_results(results, output, first_bit)
    observed: defaultdict[Outcome, float] = defaultdict(float)
    for row, weight in zip(outcomes.values.tolist(), outcomes.weights.tolist(), strict=True):
        observed[tuple(row)] += weight
    try:
        return judge(expected, observed)
    except (KeyError, TypeError, AttributeError):
        raise _not_an_expectation(path) from None
    except ValueError as error:
        raise InputError(f"{results if isinstance(results, str | Path) else 'results'}: {error}.") from None


def _output(expected: Any, path: Path) -> Output:
    try:
        if (expected["format"], expected["format_version"]) != (FORMAT, FORMAT_VERSION):
            raise _not_an_expectation(path)
        fields = tuple(
            Field(int(group["first_bit"]), int(group["bits"]), group["tally"]) for group in expected["groups"]
        )
        keys = ("program_id", "qubits", "bits", "records", "bits_follow_qubits")
        return Output(**{key: expected[key] for key in keys}, fields=fields)
    except (KeyError, TypeError, ValueError):
        raise _not_an_expectation(path) from None


def _not_an_expectation(path: Path) -> InputError:
    return InputError(
        f"{path}: this is not a whole {FORMAT} file of version {FORMAT_VERSION}. Restore it from the bundle."
    )
