"""Programs that were written against the latest release keep working."""

import json

import pytest

import qasmshadow
from tests.helpers.specs import ROOT, SMALL
from tests.project.surface import PARTS

RELEASED = json.loads((ROOT / "tests" / "data" / "released.json").read_text())


@pytest.mark.parametrize("part", PARTS)
def test_every_released_name_is_still_there(part):
    assert len(RELEASED[part]) > 80
    assert sorted(set(RELEASED[part]) - set(PARTS[part]())) == []


def test_a_manifest_still_answers_for_its_one_program():
    manifest = qasmshadow.compile(SMALL).manifest
    assert (manifest.sizes.algorithm, manifest.sizes.copies) == (SMALL["algorithm"], SMALL["copies"])
    assert [pointer.sizes for pointer in manifest.sizes.pointers] == [SMALL["pointer"]] * 2
    assert (manifest.bits, manifest.data_bits, len(manifest.fields), manifest.records) == (4, 4, 2, "bits")
    assert (manifest.layout, manifest.target.name, len(manifest.program_id)) == ("read-once", "qasm3", 16)
