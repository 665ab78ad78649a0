"""Programs and manifests of format version 1 stay usable.

The files in tests/data/format-1 are frozen, because users hold files like them. Never write them again.
"""

import json
from pathlib import Path

import pytest

import qasmshadow
from qasmshadow.formats.targets import TARGETS
from qasmshadow.manifest.read import read_manifest

FOLDER = Path(__file__).parents[1] / "data" / "format-1"
RESULTS = json.loads((FOLDER / "results.json").read_text())


def test_every_target_and_algorithm_is_among_them():
    manifests = [read_manifest(FOLDER / name) for name in RESULTS]
    assert {manifest.target.name for manifest in manifests} == set(TARGETS) - {"ibm"}
    assert {manifest.design.algorithm for manifest in manifests} == {
        "rotation",
        "counter",
        "compact",
        "naive",
    }
    assert any(manifest.target.device for manifest in manifests)
    assert {json.loads((FOLDER / f"{name}.json").read_text())["format_version"] for name in RESULTS} == {1}


@pytest.mark.parametrize("name", RESULTS)
def test_it_still_validates(name):
    checks = qasmshadow.validate(FOLDER / name).checks
    assert [check for check in checks if check.status != "passed"] == []
    assert checks[3].reason.startswith("the file itself")


@pytest.mark.parametrize("name", RESULTS)
def test_its_results_still_decode_to_the_same_values(name):
    record = RESULTS[name]
    if "log" in record:
        decoded = qasmshadow.decode(FOLDER / name, FOLDER / record["log"])
    else:
        decoded = qasmshadow.decode(FOLDER / name, record["counts"], first_bit="right")
    assert [estimate.value for estimate in decoded.estimates] == pytest.approx(record["values"], abs=1e-9)
    for estimate, exact in zip(decoded.estimates, record["exact"], strict=True):
        assert estimate.low <= exact <= estimate.high
