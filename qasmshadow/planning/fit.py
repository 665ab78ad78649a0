"""Whether a design fits a machine, how many shots it may take there, and what to expect of them."""

import math
from bisect import bisect_left
from dataclasses import replace
from functools import lru_cache

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.compile import built_for
from qasmshadow.design.design import Design
from qasmshadow.design.method import Request
from qasmshadow.design.style import PLAINEST_LAYOUT
from qasmshadow.formats.targets import TARGETS, Target
from qasmshadow.ir.counting import RESET, Counts, count
from qasmshadow.ir.gates import ROTATIONS
from qasmshadow.ir.nodes import Program
from qasmshadow.machines.machine import SWAMPING_ERRORS, Machine
from qasmshadow.machines.task_plans import TaskPlan, most_shots_each, plan_tasks, shares_on
from qasmshadow.planning.forecast import modelled_forecast
from qasmshadow.planning.job import Job
from qasmshadow.planning.objective import Candidate
from qasmshadow.planning.obstacles import too_long, too_wide
from qasmshadow.support.errors import InputError

# A full search for a route takes some tenths of a second for each program.
_MOST_FULLY_SEARCHED = 12


class Fit:
    """A job on a machine. Shots are always those of all programs together.

    A *sketch* is a design compiled without routing. It is cheap, and enough to compare candidates.
    """

    def __init__(self, job: Job, machine: Machine, target: Target | None = None) -> None:
        self.machine, self.target = machine, target or machine.target
        # A verbatim box resets only by an experimental feature, which nobody should get unasked.
        resets = RESET in self.target.features and not self.target.verbatim
        layout = job.request.layout or (None if resets else PLAINEST_LAYOUT)
        self.job = job.asking(replace(job.request, layout=layout, shots=None))
        self.epsilon = job.problem.epsilon or 0.0
        # A limit on gates times shots makes every count matter.
        self.routes_late = self.target.physical and not machine.limits.max_gate_shots
        self.sketch = lru_cache(maxsize=256)(self._sketch)
        self._built = lru_cache(maxsize=256)(self._build)
        self._searched = lru_cache(maxsize=2)(self._search)
        self.routed = lru_cache(maxsize=8)(self._routed)

    def with_machine_options(self, request: Request) -> Request:
        """With what methods may want to know of the machine's costs."""
        machine, tariff = self.machine, self.machine.tariff
        fee = None
        if tariff.price and tariff.unit == "shot":
            sharing = machine.program_sets.most_programs if machine.program_sets else 1
            fee = float(tariff.task_fee / tariff.price) / sharing
        error = machine.errors.two_qubit if machine.errors else None
        return request.with_options(circuit_cost=fee, two_qubit_error=error)

    def width(self, design: Design, layout: str | None = None) -> int:
        """The qubits of the widest program."""
        return max(program.qubits for program in self._built(design, layout or self.job.request.layout))

    def counts(self, design: Design) -> Counts:
        """Of the program with the most two-qubit gates, as the method builds it."""
        each = map(count, self._built(design, self.job.request.layout))
        return max(each, key=lambda counts: counts.two_qubit_gates)

    def obstacle(self, design: Design, shots: int | None, *, routed: bool = False) -> str | None:
        """Why the design does not fit, if it does not. Unless `routed`, routing may still break a limit."""
        wide = too_wide(self.width(design), self.machine)
        if wide or not replace(self.machine.limits, max_qubits=None).stated():
            return wide
        if not routed:
            return self.too_long(self.sketch(design), shots)
        return self.too_long(self.routed(design), shots) and self.too_long(self._searched(design), shots)

    def too_long(self, artifact: Artifact, shots: int | None) -> str | None:
        least = self.machine.min_shots
        each = max(artifact.manifest.design.allocate(shots, least)) if shots else least
        return too_long(artifact, self.machine, each)

    def is_swamped(self, design: Design) -> bool:
        """Whether most shots are expected to have a gate error."""
        return (self.machine.gate_errors(self.sketch(design).counts) or 0) >= SWAMPING_ERRORS

    def finished(self, design: Design, shots: int) -> Artifact:
        """The programs as they are written, with their shots."""
        artifact = self._searched(design)
        # The longer search saves two-qubit gates, and may yet add a few others.
        if self.too_long(artifact, shots):
            artifact = self.routed(design)
        return artifact.with_shots(shares_on(self.machine, design, shots))

    def _search(self, design: Design) -> Artifact:
        """Routed with as much search as the number of programs allows."""
        circuits = {setting.built_from for setting in design.settings}
        if not self.target.physical or len(circuits) > _MOST_FULLY_SEARCHED:
            return self.routed(design)
        return self.job.compile(self.target, design, None, self.machine)

    def _build(self, design: Design, layout: str | None) -> tuple[Program, ...]:
        return built_for(self.target, design, layout, self.job.style, self.machine.usable_qubits)[1]

    def _routed(self, design: Design) -> Artifact:
        return self.job.compile(self.target, design, None, self.machine, quick=True)

    def _sketch(self, design: Design) -> Artifact:
        if not self.routes_late:
            return self._routed(design)
        gates = ROTATIONS | {"h", "cx", "cz"} | ({"rzz"} if self.machine.native_zz else set())
        plain = replace(TARGETS["qasm3-flat"], gates=gates, features=self.target.features)
        return self.job.compile(plain, design, None, self.machine, sketch=True)

    def certified(self, design: Design, shots: int) -> float:
        """The largest error that these shots prove, as the machine would share them."""
        shares = shares_on(self.machine, design, shots)
        return design.problem.worst_error(design.estimator.errors(shares))

    def rated(self, request: Request, design: Design, shots: int, gates: Artifact) -> Candidate:
        """What to expect of a design that differs from the compiled `gates` in angles and shots alone."""
        machine, shares = self.machine, shares_on(self.machine, design, shots)
        certified = design.problem.worst_error(design.estimator.errors(shares))
        error = faultless = min(certified, design.expected_error(shares))
        if machine.errors and math.isfinite(faultless):
            error = modelled_forecast(design, gates, machine, shares).error
        price = machine.tariff.cost(sum(shares), 1)
        if price is not None:
            price = machine.tariff.cost(sum(shares), len(self.tasks(gates.with_shots(shares))))
        return Candidate(
            design.method,
            request,
            design,
            shots,
            certified,
            faultless,
            error,
            design.copies_in(shares),
            float(price or 0),
            gates.counts.two_qubit_gates,
        )

    def tasks(self, artifact: Artifact) -> tuple[TaskPlan, ...]:
        """The tasks that a service would charge for."""
        machine, sizes = self.machine, artifact.sizes
        shots = [part.shots for part in artifact.manifest.programs]
        if machine.program_sets and len(shots) > 1:
            sizes = tuple(machine.request_size([artifact.text(number)]) for number in range(len(shots)))
        return plan_tasks(machine, shots, sizes, artifact.counts.gates)

    def require_shots(self, design: Design, shots: int) -> None:
        programs = len(design.settings)
        allowed = self._shot_range(design, most_shots_each(self.machine, programs, asked=True))
        if shots not in allowed:
            raise InputError(
                f"shots: found {shots:,}, which is out of range for {self.machine.name}"
                f"{f' with {programs:,} programs' if programs > 1 else ''}. Use from {allowed.start:,} to "
                f"{allowed.stop - 1:,}."
            )

    def most_shots(self, design: Design, *, asked: bool = False) -> int:
        """That one task of each program can take, or several program sets if the user `asked`."""
        each = most_shots_each(self.machine, len(design.settings), asked=asked)
        budget = self.machine.limits.max_gate_shots
        if budget:
            each = min(each, budget // max(self.sketch(design).counts.gates, 1))
        return self._shot_range(design, each).stop - 1

    def ample_shots(self, design: Design) -> int:
        """What to take where ε is out of reach, or there is none."""
        most, ample = self.most_shots(design), self.machine.ample_shots
        return min(most, max(ample, self.machine.min_shots) * len(design.settings)) if ample else most

    def fewest_shots(self, design: Design, most: int) -> int | None:
        """At which the design certifies ε, if `most` do."""

        def meets(shots: int) -> bool:
            return self.certified(design, shots) <= self.epsilon

        options = range(self.machine.min_shots * len(design.settings), most + 1)
        if not options or not meets(most):
            return None
        # Most plans meet ε with their own shots and no fewer.
        if design.shots in options and meets(design.shots):
            options = range(options.start, design.shots + 1)
        return options[bisect_left(options, True, key=meets)]

    def _shot_range(self, design: Design, most_each: int) -> range:
        """The totals at which every program has from the machine's least shots to `most_each`."""
        least = self.machine.min_shots
        totals = range(least * len(design.settings), most_each * len(design.settings) + 1)
        return totals[: bisect_left(totals, True, key=lambda n: max(design.allocate(n, least)) > most_each)]
