"""What to tell a user whose spec does not fit a machine: why not, and what would."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from qasmshadow.design.design import Design
from qasmshadow.design.method import MANY_SHOTS
from qasmshadow.design.style import PLAINEST_LAYOUT
from qasmshadow.ir.counting import dynamic_features
from qasmshadow.planning.fit import Fit
from qasmshadow.planning.naive_rival import naive_error
from qasmshadow.planning.obstacles import too_wide
from qasmshadow.support.errors import InputError
from qasmshadow.support.search import most_that_fit
from qasmshadow.support.units import counted

if TYPE_CHECKING:
    from qasmshadow.planning.on_machine import Search


def wrong_layout(fit: Fit, planned: Design, refusal: InputError) -> InputError:
    qubits, usable = fit.width(planned, PLAINEST_LAYOUT), fit.machine.usable_qubits
    outcome = "which would fit" if qubits <= usable else f"so it must shrink to the {usable:,} that would fit"
    return InputError(f"{refusal} It then takes {qubits:,} qubits, {outcome}.")


def too_large_by_hand(search: Search, planned: Design, obstacle: str) -> InputError:
    fit = search.fit
    return InputError(
        f"{fit.job.spec.place}: the circuit, sized by hand, does not fit {fit.machine.name}: "
        f'{obstacle}. Make "copies" or "pointer" smaller, or replace them with "epsilon" to have sizes '
        f"found that fit.{_what_would_fit(search, planned)}"
    )


def nothing_fits(search: Search, planned: Design, obstacle: str, shots: int | None) -> InputError:
    fit, problem = search.fit, planned.problem
    few = shots is not None and shots < MANY_SHOTS
    naive_would_do = math.isfinite(naive_error(fit, shots or fit.machine.min_shots))
    return InputError(
        f"{fit.job.spec.place}: the planned circuit does not fit {fit.machine.name}: {obstacle}. "
        f"No smaller {search.method.name} circuit for {counted(len(problem.effects), 'effect')} on copies of "
        f"{counted(problem.qubits, 'qubit')} both fits and certifies anything. "
        f"{'Take more shots, ask' if few else 'Ask'} for fewer observables, or use a larger device"
        f"{' or --algorithm naive' if naive_would_do else ''}.{_what_would_fit(search, planned)}"
    )


def _what_would_fit(search: Search, planned: Design) -> str:
    """Sentences on fewer copies and on other layouts, each after a space."""
    fit, request, machine = search.fit, search.request, search.fit.machine
    if planned.problem.qubits > machine.usable_qubits:
        return f" One copy of the state alone takes {planned.problem.qubits:,} qubits."

    def fits_with(copies: int) -> bool:
        return fit.obstacle(search.planned(replace(request, copies=copies)), None, routed=True) is None

    advice = ""
    if request.copies and "pointer" in request.options:
        most = most_that_fit(range(1, request.copies), fits_with, 0)
        advice = f" With these pointers, {counted(most, 'copy', 'copies')} would fit." if most else ""
    if not too_wide(fit.width(planned), machine):
        return advice
    for layout in search.method.layouts:
        programs = planned.build(replace(fit.job.style, layout=layout))
        qubits = max(program.qubits for program in programs)
        if qubits <= machine.usable_qubits:
            lacking = " and ".join(sorted(dynamic_features(programs[0]) - fit.target.features))
            needs = f", but needs {lacking}, which {machine.name} lacks" if lacking else ""
            return f"{advice} The layout {layout} would fit, on {qubits:,} qubits{needs}."
    return advice
