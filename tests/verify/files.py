"""Programs on disk, and `validate`'s verdicts on them."""

from functools import cache

from qasmshadow.formats.targets import TARGETS, device_target
from qasmshadow.manifest.read import read_manifest
from qasmshadow.methods.registry import METHODS
from qasmshadow.validation import validate_file
from qasmshadow.verify.meaning import check_meaning
from qasmshadow.verify.program_file import ProgramFile
from tests.helpers.laws import computed_case
from tests.helpers.specs import SMALL

ROWS = {**TARGETS, "device": device_target("test-device", ["rx", "ry", "rz", "zz"])}
ALGORITHMS = ("rotation", "compact", "counter", "naive")
_SIZES = {
    "rotation": (2, [{"qubits": 3}, {"qubits": 2}]),
    "compact": (2, [{"qubits": 2, "width": 1, "step": 0.8}, {"qubits": 2, "width": 1, "step": 1.3}]),
    "counter": (2, [{"qubits": 2, "width": 1}, {"qubits": 3, "width": 2}]),
    "naive": (5, [{"copies": 3}, {"copies": 2}]),
}


@cache
def small_case(algorithm):
    spec = {"state": SMALL["state"], "observables": ["Z0", "X0 Y1"]}
    return computed_case(algorithm, spec, algorithm, *_SIZES[algorithm])


def small(target, layout=None, algorithm="rotation"):
    return small_case(algorithm).compile(ROWS[target], layout, pointer_batch=2)


def layouts_of(target, algorithm):
    return list(METHODS[algorithm].layouts) if ROWS[target].features else ["static"]


def written(artifact, folder, text=None, suffix=None):
    """The program and its manifest, with `text` in the program's place if it is given."""
    path = folder / f"program{suffix or artifact.manifest.target.suffix}"
    artifact.write(path)
    if text is not None:
        assert text != artifact.text()
        path.write_bytes(text.encode())
    return path


def checks_of(path):
    return {check.name: check for check in validate_file(path).checks}


def meaning_of(path):
    """That check alone, which is quick enough to sweep."""
    return check_meaning(ProgramFile.read(path, read_manifest(path).programs[0]))[0]
