"""`compile`: from a spec to a program and its manifest."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.formats.targets import DEFAULT_TARGET, TARGETS, Target, find_target, with_entangler
from qasmshadow.machines.machine import Limits
from qasmshadow.manifest.manifest import manifest_path
from qasmshadow.planning.job import Job
from qasmshadow.planning.planner import compile_within
from qasmshadow.spec.load import SpecSource
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath, protect_inputs

if TYPE_CHECKING:
    from qasmshadow.api.machine import DeviceSource
    from qasmshadow.planning.quote import Quote


def compile(
    spec: SpecSource,
    output: StrPath | None = None,
    *,
    target: str | None = None,
    algorithm: str | None = None,
    layout: str | None = None,
    entangler: str | None = None,
    allow_large: bool = False,
    device: DeviceSource | None = None,
    native: bool = False,
    shots: int | None = None,
    limits: Limits | None = None,
    accept_fit: bool = False,
    confirm: Callable[[Quote], bool] | None = None,
) -> Artifact:
    """Plan and build the circuit. With `output`, write it there and its manifest to `output` + ".json".

    A set of programs goes to out.qasm, out.1.qasm and so on, and `shots` is their total.
    The target is `qasm3` unless named, or `qir-adaptive` if `output` ends in .ll or .bc.
    `entangler` (cx, cz, rzz or ecr) makes that the only two-qubit gate.
    Of the `limits`, `max_qubits` needs no device: the sizes are then those that `plan` finds for it.

    `device` is a machine file, a short name, a Braket ARN or capability document, an IBM backend's saved
    configuration, or a Qiskit Target or backend. `native` makes a Braket program a verbatim box.
    With a device the result is a QuotedArtifact, for `shots` shots or the fewest that meet epsilon.
    A circuit that had to shrink and misses epsilon takes `accept_fit`, or a `confirm` that returns True.
    """
    artifact: Artifact
    if device is not None:
        # Machines, fitting and the forecast would add a third to the start-up of every other compile.
        from qasmshadow.api.machine import find_machine
        from qasmshadow.planning.quote import quoted

        machine = find_machine(device, native=native, target=target, entangler=entangler, limits=limits)
        job = Job.load(spec, algorithm, layout, shots)
        artifact = quoted(job, machine, shots)
        if artifact.quote.needs_agreement and not accept_fit and not (confirm and confirm(artifact.quote)):
            raise _not_accepted(artifact.quote)
    else:
        _refuse_device_options(limits, accept_fit=accept_fit, native=native)
        row = find_target(target) if target else _target_for(output)
        row = with_entangler(row, entangler) if entangler else row
        job = Job.load(spec, algorithm, layout, shots)
        artifact = compile_within(job, row, limits.max_qubits if limits else None)
    if output is not None:
        protect_inputs(
            [*artifact.manifest.paths(output), manifest_path(output)],
            [*job.inputs, *(artifact.machine.files if artifact.machine else ())],
        )
        artifact = _with_notes(artifact, artifact.write(output, allow_large=allow_large))
    return artifact


def _with_notes(artifact: Artifact, notes: tuple[str, ...]) -> Artifact:
    if not notes:
        return artifact
    from qasmshadow.planning.quote import QuotedArtifact

    if isinstance(artifact, QuotedArtifact):
        return replace(artifact, quote=replace(artifact.quote, notes=(*artifact.notes, *notes)))
    return replace(artifact, layout_notes=(*artifact.layout_notes, *notes))


def _refuse_device_options(limits: Limits | None, **switches: bool) -> None:
    device_limits = replace(limits or Limits(), max_qubits=None).stated()
    if given := [*(name for name, is_on in switches.items() if is_on), *device_limits]:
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
