import pytest

from qasmshadow.simulators import round_trip
from qasmshadow.verify.report import NOT_CHECKED, Check


@pytest.fixture(autouse=True)
def proofs_only(monkeypatch):
    """`validate` here proves every program, and skips its slow sampling of a few."""
    monkeypatch.setattr(round_trip, "run_file", lambda file: Check(round_trip.NAME, NOT_CHECKED, "skipped."))
