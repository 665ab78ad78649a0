import hashlib
import json

import numpy as np
import pytest

import qasmshadow
from qasmshadow.formats.results.read import read_results
from qasmshadow.formats.targets import TARGETS, device_target
from qasmshadow.manifest.document import manifest_from_json, manifest_text, read_manifest
from qasmshadow.methods.estimates import estimate
from qasmshadow.support.errors import InputError
from tests.helpers.laws import unequal_cases
from tests.helpers.specs import SMALL, TEMPLATES


@pytest.mark.parametrize(
    "target", [*TARGETS, device_target("toy", ["rx", "ry", "rz", "zz"])], ids=lambda t: str(t)[:13]
)
@pytest.mark.parametrize("case", unequal_cases(), ids=str)
def test_a_manifest_survives_the_round_trip(case, target):
    manifest = case.compile(target).manifest
    read = manifest_from_json(json.loads(manifest_text(manifest)), "manifest")
    assert manifest_text(read) == manifest_text(manifest)
    assert (read.target, read.fields, read.sizes) == (manifest.target, manifest.fields, manifest.sizes)
    assert (read.problem.effects, read.problem.observables) == (
        case.problem.effects,
        case.problem.observables,
    )


def test_hashes_commutators_and_bits_are_recorded(tmp_path):
    artifact = qasmshadow.compile(TEMPLATES / "ghz.json", tmp_path / "out.qasm")
    document = json.loads((tmp_path / "out.qasm.json").read_text())
    digests = [
        hashlib.sha256((TEMPLATES / name).read_bytes()).hexdigest() for name in ("ghz.json", "ghz.qasm")
    ]
    assert document["format_version"] == 1
    assert document["spec"] == {"sha256": digests[0], "files": {"ghz.qasm": digests[1]}}
    widths = [effect["pointer"]["qubits"] for effect in document["effects"]]
    assert [effect["first_bit"] for effect in document["effects"]] == np.cumsum([0, *widths])[:-1].tolist()
    read = read_manifest(tmp_path / "out.qasm")
    assert np.array_equal(read.problem.commutators, artifact.manifest.problem.commutators)


def test_a_newer_format_asks_for_an_upgrade():
    document = json.loads(manifest_text(qasmshadow.compile(SMALL).manifest))
    with pytest.raises(InputError, match=r"version is 2.*Upgrade"):
        manifest_from_json({**document, "format_version": 2}, "manifest")


def test_damage_anywhere_is_refused_or_harmless():
    text = manifest_text(qasmshadow.compile(SMALL).manifest)
    counts = {"0110": 3, "1111": 2}

    def places(node):
        for key in list(node) if isinstance(node, dict) else range(len(node)):
            yield node, key
            if isinstance(node[key], dict | list):
                yield from places(node[key])

    refused = 0
    for number in range(len(list(places(json.loads(text))))):
        for junk in (None, "x", -1, 0, 2.5, [], {}):
            document = json.loads(text)
            node, key = list(places(document))[number]
            node[key] = junk
            try:
                manifest = manifest_from_json(document, "manifest")
                estimate(manifest.problem, manifest.sizes, read_results(counts, manifest, "left"))
            except InputError:
                refused += 1
    assert refused > 500
