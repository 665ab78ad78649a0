"""The two ways into this folder: mitigating a planned design, and restoring a mitigated one."""

from collections.abc import Sequence
from dataclasses import replace

from qasmshadow.design.design import Design, Stored
from qasmshadow.design.method import Method
from qasmshadow.machines.machine import Machine
from qasmshadow.mitigation.calibration import method as calibration
from qasmshadow.problem.problem import Problem


def mitigated(
    design: Design, names: Sequence[str], shots: int | None = None, machine: Machine | None = None
) -> Design:
    """The design with the settings that these mitigations add, for `shots` in all or for its ε."""
    return calibration.calibrated(design, shots) if names else design


def restore_design(method: Method, problem: Problem, stored: Stored) -> Design:
    """The inverse of `Design.stored`, with whatever mitigations it names."""
    details = dict(stored.details)
    stated = details.pop("calibration", None)
    design = method.restore(problem, replace(stored, details=details))
    return calibration.restored(design, stated) if stated else design
