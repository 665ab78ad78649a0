"""`compile`: from a spec to a program and its manifest."""

from pathlib import Path

from qasmshadow.artifacts.artifact import Artifact
from qasmshadow.artifacts.job import Job
from qasmshadow.artifacts.manifest_format import manifest_path
from qasmshadow.artifacts.targets import DEFAULT_TARGET, TARGETS, Target, find_target, with_entangler
from qasmshadow.spec.load import SpecSource
from qasmshadow.support.files import StrPath, protect_inputs


def compile(
    spec: SpecSource,
    output: StrPath | None = None,
    *,
    target: str | None = None,
    algorithm: str | None = None,
    layout: str | None = None,
    entangler: str | None = None,
    allow_large: bool = False,
) -> Artifact:
    """Plan and build the circuit. With `output`, write it there and its manifest to `output` + ".json".

    The target is `qasm3` unless named, or `qir-adaptive` if `output` ends in .ll or .bc.
    `entangler` (cx, cz or rzz) makes that the only two-qubit gate.
    """
    row = find_target(target) if target else _target_for(output)
    job = Job.load(spec, algorithm, layout)
    artifact = job.compile(with_entangler(row, entangler) if entangler else row)
    if output is not None:
        protect_inputs([output, manifest_path(output)], job.inputs)
        artifact.write(output, allow_large=allow_large)
    return artifact


def _target_for(output: StrPath | None) -> Target:
    wants_qir = output is not None and Path(output).suffix.lower() in (".ll", ".bc")
    return TARGETS["qir-adaptive"] if wants_qir else DEFAULT_TARGET
