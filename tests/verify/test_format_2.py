"""Programs and manifests of format version 2 stay usable. The files in tests/data/format-2 are frozen."""

import json
from pathlib import Path

import pytest

import qasmshadow

FOLDER = Path(__file__).parents[1] / "data" / "format-2"
RESULTS = json.loads((FOLDER / "results.json").read_text())


@pytest.mark.parametrize("name", ["sum.qasm", "groups.qasm", "calibrated.qasm"])
def test_it_still_validates_and_decodes_to_the_same_values(name):
    assert qasmshadow.validate(FOLDER / name).ok
    record = RESULTS[name]
    decoded = qasmshadow.decode(FOLDER / name, record["counts"], first_bit="right")
    assert [estimate.value for estimate in decoded.estimates] == pytest.approx(record["values"], abs=1e-9)
    for estimate, exact in zip(decoded.estimates, record["exact"], strict=True):
        assert estimate.low <= exact <= estimate.high
