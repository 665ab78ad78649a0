"""Any method, with calibration programs added to whatever it plans."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from qasmshadow.design.design import Design, Stored
from qasmshadow.design.method import MANY_SHOTS, Fits, Method, Request
from qasmshadow.design.style import Style
from qasmshadow.ir.nodes import Program
from qasmshadow.mitigation.registry import mitigated
from qasmshadow.problem.problem import Problem


@dataclass(frozen=True)
class Calibrating(Method):
    plain: Method

    @property
    def name(self) -> str:  # type: ignore[override]
        return self.plain.name

    @property
    def layouts(self) -> tuple[str, ...]:  # type: ignore[override]
        return self.plain.layouts

    def check(self, request: Request) -> None:
        self.plain.check(request)

    def plan(self, problem: Problem, request: Request) -> Design:
        return mitigated(self.plain.plan(problem, replace(request, shots=None)), ["calibrate"], request.shots)

    def variants(self, problem: Problem, request: Request) -> list[tuple[Method, Request]]:
        options = self.plain.variants(problem, request)
        return [(self if method is self.plain else Calibrating(method), asked) for method, asked in options]

    def alternatives(self, problem: Problem, request: Request, epsilon: float) -> Iterator[Design]:
        for plan in self.plain.alternatives(problem, request, epsilon):
            yield mitigated(plan, ["calibrate"])

    def small(self, problem: Problem, request: Request, qubits: int, fits: Fits) -> Iterator[Design]:
        def ample(plan: Design) -> Design:
            return mitigated(plan, ["calibrate"], 3 * MANY_SHOTS * len(plan.settings))

        return map(ample, self.plain.small(problem, request, qubits, lambda plan: fits(ample(plan))))

    def restore(self, problem: Problem, stored: Stored) -> Design:
        return self.plain.restore(problem, stored)

    def build(self, measurement: Any, style: Style) -> Program:
        return self.plain.build(measurement, style)
