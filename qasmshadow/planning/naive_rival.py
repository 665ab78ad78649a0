"""What measuring each effect on fresh copies would certify on the same machine: a quote's yardstick."""

import math
from dataclasses import replace

from qasmshadow.design.design import Design
from qasmshadow.design.method import Request
from qasmshadow.design.style import DEFAULT_LAYOUT, PLAINEST_LAYOUT
from qasmshadow.formats.targets import DYNAMIC
from qasmshadow.methods.registry import find_method
from qasmshadow.planning.fit import Fit


def naive_error(fit: Fit, shots: int, copies: int = 0) -> float:
    """The least error that `naive_circuits` certify. Equal shots cost equal money, whatever the circuit."""
    _, designs = naive_circuits(fit, shots, copies)
    return min((design.error(shots) for design in designs), default=math.inf)


def naive_circuits(fit: Fit, shots: int, copies: int) -> tuple[Request, list[Design]]:
    """The layout of `naive` here, its widest circuit that fits, and one with `copies` copies a shot."""
    naive, problem = find_method("naive"), fit.job.problem
    reuses = fit.job.request.layout != PLAINEST_LAYOUT and fit.target.features >= DYNAMIC
    request = Request(layout=DEFAULT_LAYOUT if reuses else PLAINEST_LAYOUT)
    rival = Fit(replace(fit.job, algorithm=naive.name, request=request), fit.machine, fit.target)

    def fits(design: Design) -> bool:
        return rival.obstacle(design, shots) is None

    designs = [next(naive.small(problem, request, fit.machine.usable_qubits, fits), None)]
    if reuses and copies >= len(problem.effects):
        as_long = naive.plan(problem, Request(copies))
        designs.append(as_long if fits(as_long) else None)
    return request, [design for design in designs if design is not None]
