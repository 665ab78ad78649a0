import hashlib
import json
from pathlib import Path

import numpy as np
import pytest

import qasmshadow
from qasmshadow.data.estimates import estimate
from qasmshadow.formats.results.read import read_results
from qasmshadow.formats.targets import TARGETS, device_target
from qasmshadow.manifest.read import manifest_from_json, read_manifest
from qasmshadow.manifest.write import manifest_to_json
from qasmshadow.support.errors import InputError
from tests.helpers.laws import unequal_cases
from tests.helpers.specs import SMALL, TEMPLATES

FORMAT_1 = Path(__file__).parents[1] / "data" / "format-1"


def text_of(manifest):
    return json.dumps(manifest_to_json(manifest))


@pytest.mark.parametrize(
    "target", [*TARGETS, device_target("toy", ["rx", "ry", "rz", "zz"])], ids=lambda t: str(t)[:13]
)
@pytest.mark.parametrize("case", unequal_cases(), ids=str)
def test_a_manifest_survives_the_round_trip(case, target):
    manifest = case.compile(target).manifest
    read = manifest_from_json(json.loads(text_of(manifest)), "manifest")
    assert text_of(read) == text_of(manifest)
    assert (read.target, read.fields, read.design.stored) == (
        manifest.target,
        manifest.fields,
        manifest.design.stored,
    )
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
    assert document["format_version"] == 3
    assert document["spec"] == {"sha256": digests[0], "files": {"ghz.qasm": digests[1]}}
    widths = [effect["pointer"]["qubits"] for effect in document["effects"]]
    assert [effect["first_bit"] for effect in document["effects"]] == np.cumsum([0, *widths])[:-1].tolist()
    read = read_manifest(tmp_path / "out.qasm")
    assert np.array_equal(read.problem.commutators, artifact.manifest.problem.commutators)


def test_a_newer_format_asks_for_an_upgrade():
    document = json.loads(text_of(qasmshadow.compile(SMALL).manifest))
    with pytest.raises(InputError, match=r"version is 4.*Upgrade"):
        manifest_from_json({**document, "format_version": 4}, "manifest")


def test_damage_anywhere_is_refused_or_harmless():
    text = text_of(qasmshadow.compile(SMALL).manifest)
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
                estimate(manifest.design, [read_results(counts, manifest, "left")])
            except InputError:
                refused += 1
    assert refused > 500


def documents():
    released = [json.loads(path.read_text()) for path in sorted(FORMAT_1.glob("**/*.json"))]
    current = json.loads(text_of(qasmshadow.compile(TEMPLATES / "ghz.json").manifest))
    return [current, *(one for one in released if one.get("format") == "qasmshadow-manifest")]


@pytest.mark.parametrize(
    "document", documents(), ids=lambda one: f"{one['format_version']}-{one['algorithm']}"
)
def test_an_edited_manifest_is_refused_and_a_reformatted_one_is_not(document):
    def as_jq_writes(text):
        return int(float(text)) if float(text).is_integer() else float(text)

    reformatted = json.loads(json.dumps(document, sort_keys=True), parse_float=as_jq_writes)
    assert manifest_from_json(reformatted, "manifest").program_id == document["program_id"]
    edits = [{"copies": document["copies"] + 1}, {"preparation": document["preparation"][1:]}]
    if document["format_version"] > 1:
        edits += [
            {"delta": 0.5},
            {"observables": document["observables"][::-1]},
            {"bits_follow_qubits": False},
        ]
    for edit in edits:
        with pytest.raises(InputError, match="damaged"):
            manifest_from_json(document | edit, "manifest")
