"""Inputs that were once misread or refused. Each folder's expected.json says why it is there."""

import contextlib
import io
import json
import runpy
from pathlib import Path

import pytest

from tests.helpers.command_line import command

CASES = sorted((Path(__file__).parents[1] / "data" / "inputs").iterdir())
PRINTING_THEIR_SHOTS = ("printed-counts", "repeated-results")


def outcome(folder):
    """The values, or None after a refusal, and everything that the user was told."""
    if (folder / "spec.json").exists():
        done = command("run --seed 1 --json", folder / "spec.json")
        assert done.status in (0, 2), done.err
        values = None if done.status else [estimate["exact"] for estimate in done.json["estimates"]]
        return values, (done.err + done.out).replace(str(folder), "")
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            result = runpy.run_path(str(folder / "case.py"))["result"]
        except SystemExit:
            return None, printed.getvalue()
    values = getattr(result, "exact", None) or [estimate.value for estimate in result.estimates]
    if folder.name in PRINTING_THEIR_SHOTS:
        values = json.JSONDecoder().raw_decode(printed.getvalue())[0]
    return list(values), " ".join(result.notes)


@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_the_value_is_right_or_the_user_is_told(folder):
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    values, told = outcome(folder)
    if values is None:
        assert (expected.get("refuse") or expected["or_refuse"]) in told
    elif values != pytest.approx(expected.get("values", []), abs=1e-9):
        assert expected["or_warn"] in told
