"""Manifests of format 3 and datasets of format 1 stay usable. The files in tests/data/format-3 are frozen."""

import json
from pathlib import Path

import pytest

import qasmshadow

FOLDER = Path(__file__).parents[1] / "data" / "format-3"
RESULTS = json.loads((FOLDER / "results.json").read_text())


@pytest.mark.parametrize("name", RESULTS)
def test_it_still_validates_and_decodes_to_the_same_values(name):
    assert qasmshadow.validate(FOLDER / name).ok
    record = RESULTS[name]
    decoded = qasmshadow.decode(FOLDER / name, record["counts"], first_bit="right", inputs=record["inputs"])
    for result in (decoded, qasmshadow.decode((FOLDER / name).with_suffix(".npz"))):
        assert [row.value for row in result.estimates] == pytest.approx(record["values"], abs=1e-9)
        for row, exact in zip(result.estimates, record["exact"], strict=True):
            assert row.low <= exact <= row.high
