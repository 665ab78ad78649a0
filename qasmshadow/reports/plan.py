"""A plan as a basis for deciding: its layouts side by side, and the methods that compete with it."""

import math
from dataclasses import dataclass, replace

from qasmshadow.design.design import Design, variance_note
from qasmshadow.design.style import Style
from qasmshadow.ir.depth import depth
from qasmshadow.machines.machine import Machine
from qasmshadow.planning.fault_tolerant import run_cost, settled_style
from qasmshadow.planning.forecast import Forecast
from qasmshadow.planning.job import Job
from qasmshadow.planning.quote import Quote, QuotedArtifact
from qasmshadow.reports.baselines import BASELINES, baselines, grouping_on_own_state
from qasmshadow.reports.costs import LayoutCost, layout_costs
from qasmshadow.reports.total_cost import Comparison, TotalCost, compare, priced, verdict
from qasmshadow.support.brief import Brief

# A plan this far above its own baseline has shared its shots for one state, and not for its certificate.
_TUNED = 1.1


@dataclass(frozen=True, repr=False)
class Plan(Brief, LayoutCost):
    """The sizes, with the cost of the chosen layout."""

    algorithm: str
    copies: int
    # One for each effect, or for each whole sum and other effect, with the keys of a spec's `pointer`.
    pointers: tuple[dict[str, int | float], ...]
    # What was asked, and what one shot is proved to give with probability 1 − delta.
    epsilon: float | None
    certified_epsilon: float | None
    delta: float
    layouts: tuple[LayoutCost, ...]
    # The copies that other methods need for `baseline_epsilon` at the same delta.
    baselines: dict[str, int]
    baseline_epsilon: float | None
    verdict: str
    notes: tuple[str, ...]
    # With a device: its shots, price and accuracy. The chosen layout is then counted in that device's gates.
    quote: Quote | None = None
    # The shots of each program. The costs are those of the largest.
    shots: tuple[int, ...] = (1,)
    # A forecast, not a proof: the copies that commuting groups need on the spec's own state, if fewer.
    grouping_on_own_state: int | None = None
    # How many yes-or-no questions about one copy the observables come to.
    effects: int = 0
    # With a device that states its errors: what they should do to the estimates.
    forecast: Forecast | None = None
    # How `counter` adds up the copies, and how many of them an adder holds at once.
    coupling: str = "rotations"
    copy_batch: int | None = None
    # The whole run, and the best single-copy plan of another method for the same accuracy.
    total_cost: TotalCost | None = None
    single_copy_cost: TotalCost | None = None
    # The T gates of one preparation above which this plan takes fewer in all than any single-copy plan.
    # None if it is one itself, or if one of them needs no more copies.
    break_even_t_gates: int | None = None


def describe_plan(job: Job, design: Design, max_qubits: int | None) -> Plan:
    """The plan of a design for no machine in particular."""
    room = max_qubits or math.inf
    plan, is_certified = _sizes_and_layouts(design, job.style, room, as_asked=job.request.copies is None)
    if not is_certified:
        return plan
    cost = run_cost(design.unmitigated, job.style, room)
    return _with_comparison(plan, compare(job, design, cost, plan.baseline_epsilon, plan.baselines), design)


def _sizes_and_layouts(
    design: Design, style: Style, max_qubits: float, *, as_asked: bool
) -> tuple[Plan, bool]:
    """A plan without its verdict, and whether its own run certifies anything.

    `as_asked`: the planner chose the sizes for the problem's epsilon, if it could.
    """
    problem, costs = design.problem, layout_costs(design.unmitigated, style, max_qubits)
    style = settled_style(design, style, max_qubits)
    certified = design.certified_epsilon
    met = as_asked and problem.epsilon is not None and (certified or 0) <= problem.epsilon
    compared_at = problem.epsilon if met else certified or problem.epsilon
    others = baselines(problem, compared_at) if compared_at else {}
    on_own_state = grouping_on_own_state(problem, compared_at) if compared_at else None
    plan = Plan(
        **vars(costs[style.layout]),
        algorithm=design.algorithm,
        copies=design.copies,
        pointers=tuple(map(dict, design.pointer_sizes)),
        epsilon=problem.epsilon,
        certified_epsilon=certified,
        delta=problem.delta,
        layouts=tuple(costs.values()),
        baselines=others,
        baseline_epsilon=compared_at,
        verdict=variance_note(design, design.allocation) or _NOTHING_CERTIFIED,
        notes=(*problem.notes, *design.notes),
        shots=tuple(design.allocation),
        grouping_on_own_state=on_own_state,
        effects=len(problem.effects),
        coupling=style.coupling,
        copy_batch=style.copy_batch,
    )
    return plan, bool(met or certified)


def describe_fit(job: Job, artifact: QuotedArtifact, machine: Machine) -> Plan:
    """The plan behind programs for a device. The other layouts stay as they are before routing."""
    manifest, counts = artifact.manifest, artifact.counts
    design, quote, shots = manifest.design, artifact.quote, [part.shots for part in manifest.programs]
    as_asked = job.request.copies is None and not quote.shrunk
    plan, is_certified = _sizes_and_layouts(design, manifest.style, machine.usable_qubits, as_asked=as_asked)
    if quote.certified_epsilon and not design.mitigations:
        # The rivals must match all the shots that are quoted.
        meets = quote.epsilon is not None and quote.meets_epsilon and not job.request.shots
        epsilon = quote.epsilon if meets and quote.epsilon else quote.certified_epsilon
        rivals = plan.baselines if epsilon == plan.baseline_epsilon else baselines(design.problem, epsilon)
        run = run_cost(design, manifest.style, machine.usable_qubits, shots)
        comparison = priced(compare(job, design, run, epsilon, rivals), job, machine, quote.cost_usd, epsilon)
        plan = _with_comparison(plan, comparison, design)
    elif is_certified:
        run = run_cost(design.unmitigated, manifest.style, machine.usable_qubits)
        plan = _with_comparison(
            plan, compare(job, design, run, plan.baseline_epsilon, plan.baselines), design
        )
    cost = LayoutCost(
        plan.layout,
        counts.qubits,
        counts.gates,
        counts.two_qubit_gates,
        max(depth(program, {}) for program in artifact.programs),
        counts.smallest_angle,
        rotations=plan.rotations,
        t_gates=plan.t_gates,
    )
    layouts = tuple(cost if other.layout == cost.layout else other for other in plan.layouts)
    plan = replace(plan, shots=tuple(shots))
    return replace(
        plan,
        **vars(cost),
        layouts=layouts,
        notes=artifact.notes,
        quote=artifact.quote,
        forecast=artifact.forecast,
    )


_NOTHING_CERTIFIED = (
    "One shot of this circuit certifies nothing, so run many: `decode` narrows the intervals with shots."
)


def _is_own(baseline: str, design: Design) -> bool:
    return BASELINES[baseline].algorithm == design.algorithm


def _with_comparison(plan: Plan, comparison: Comparison, design: Design) -> Plan:
    """With the costs of the whole run and of its rival, and the verdict on them."""
    text = verdict(comparison)
    on_own_state = plan.grouping_on_own_state
    is_planned_run = comparison.cost.copies == design.copies
    if is_planned_run and on_own_state and on_own_state < min(design.copies, *plan.baselines.values()):
        text += (
            " These copies are proved beforehand. On the spec's own state, commuting groups should prove as "
            f"much afterwards from about {on_own_state:,} (--algorithm groups --shots {on_own_state})."
        )
    own_baseline = [copies for name, copies in plan.baselines.items() if _is_own(name, design)]
    if design.copies > _TUNED * min(own_baseline, default=math.inf):
        text = variance_note(design, design.allocate(design.shots)) or text
    return replace(
        plan,
        verdict=text,
        total_cost=comparison.cost,
        single_copy_cost=comparison.rival,
        break_even_t_gates=comparison.break_even_t_gates,
    )
