"""`compile`: from a spec to a program and its manifest."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from qasmshadow.braket.lookup import document_path, find_device
from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.fitting import compile_within
from qasmshadow.compiler.job import Job
from qasmshadow.compiler.quote import Quote, quoted
from qasmshadow.formats.targets import DEFAULT_TARGET, TARGETS, Target, find_target, with_entangler
from qasmshadow.machines.machine import Limits
from qasmshadow.manifest.manifest import manifest_path
from qasmshadow.spec.load import SpecSource
from qasmshadow.support.errors import InputError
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
    device: StrPath | None = None,
    shots: int | None = None,
    limits: Limits | None = None,
    accept_fit: bool = False,
    confirm: Callable[[Quote], bool] | None = None,
) -> Artifact:
    """Plan and build the circuit. With `output`, write it there and its manifest to `output` + ".json".

    A set of programs goes to out.qasm, out.1.qasm and so on, and `shots` is their total.
    The target is `qasm3` unless named, or `qir-adaptive` if `output` ends in .ll or .bc.
    `entangler` (cx, cz or rzz) makes that the only two-qubit gate.
    Of the `limits`, `max_qubits` needs no device: the sizes are then those that `plan` finds for it.

    With a Braket `device` the result is a QuotedArtifact, for `shots` shots or the fewest that meet epsilon.
    A circuit that had to shrink and misses epsilon takes `accept_fit`, or a `confirm` that returns True.
    """
    _check_device_options(device, target, limits, accept_fit)
    hardware = None if device is None else find_device(device).machine.with_limits(limits)
    row = hardware.target if hardware else find_target(target) if target else _target_for(output)
    row = with_entangler(row, entangler) if entangler else row
    job = Job.load(spec, algorithm, layout, shots)
    artifact: Artifact
    if hardware:
        artifact = quoted(job, hardware, shots, row)
        if artifact.quote.needs_agreement and not accept_fit and not (confirm and confirm(artifact.quote)):
            raise _not_accepted(artifact.quote)
    else:
        artifact = compile_within(job, row, limits.max_qubits if limits else None)
    if output is not None:
        document = None if device is None else document_path(device)
        protect_inputs(
            [*artifact.manifest.paths(output), manifest_path(output)],
            [*job.inputs, *filter(None, [document])],
        )
        artifact.write(output, allow_large=allow_large)
    return artifact


def _check_device_options(
    device: StrPath | None, target: str | None, limits: Limits | None, accept_fit: bool
) -> None:
    if device is not None and target not in (None, "braket"):
        raise InputError(
            f"target: found {target!r}, but a device takes only the target braket. Leave it out."
        )
    device_limits = replace(limits or Limits(), max_qubits=None).stated()
    given = [*["accept_fit"] * accept_fit, *device_limits]
    if device is None and given:
        raise InputError(
            f"{given[0].replace('_', '-')}: this applies to a device. Add --device, or leave it out."
        )


def _not_accepted(quote: Quote) -> InputError:
    return InputError(
        f"device: {quote.compromise} Nothing was written. Add --accept-fit to take the smaller circuit."
    )


def _target_for(output: StrPath | None) -> Target:
    wants_qir = output is not None and Path(output).suffix.lower() in (".ll", ".bc")
    return TARGETS["qir-adaptive"] if wants_qir else DEFAULT_TARGET
