"""A plan as a basis for deciding: its layouts side by side, and the methods that compete with it."""

import math
from dataclasses import dataclass, replace

from qasmshadow.design.design import Design, variance_note
from qasmshadow.design.style import Style
from qasmshadow.ir.depth import depth
from qasmshadow.planning.forecast import Forecast
from qasmshadow.planning.quote import Quote, QuotedArtifact
from qasmshadow.reports.baselines import BASELINES, baselines, grouping_on_own_state
from qasmshadow.reports.costs import LayoutCost, layout_costs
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


def describe_plan(design: Design, style: Style, *, as_asked: bool) -> Plan:
    """`as_asked`: the planner chose the sizes for the problem's epsilon, if it could."""
    problem, costs = design.problem, layout_costs(design.unmitigated, style.pointer_batch)
    certified = design.certified_epsilon
    met = as_asked and problem.epsilon is not None and (certified or 0) <= problem.epsilon
    compared_at = problem.epsilon if met else certified or problem.epsilon
    others = baselines(problem, compared_at) if compared_at else {}
    on_own_state = grouping_on_own_state(problem, compared_at) if compared_at else None
    verdict = _verdict(design, others, on_own_state) if met or certified else _NOTHING_CERTIFIED
    if design.copies > _TUNED * next((others[n] for n in others if _is_own(n, design)), math.inf):
        verdict = variance_note(design, design.allocate(design.shots)) or verdict
    return Plan(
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
        verdict=verdict,
        notes=(*problem.notes, *design.notes),
        shots=tuple(design.allocation),
        grouping_on_own_state=on_own_state,
        effects=len(problem.effects),
    )


def describe_fit(artifact: QuotedArtifact, *, as_asked: bool) -> Plan:
    """The plan behind programs for a device. The other layouts stay as they are before routing."""
    manifest, counts = artifact.manifest, artifact.counts
    plan = describe_plan(manifest.design, manifest.style, as_asked=as_asked and not artifact.quote.shrunk)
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
    plan = replace(plan, shots=tuple(part.shots for part in manifest.programs))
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


def _verdict(design: Design, others: dict[str, int], on_own_state: int | None) -> str:
    ours = design.copies
    rivals = [name for name in others if not _is_own(name, design)]
    if not rivals:
        return f"This plan needs {ours:,} copies, and no other baseline applies."
    best = min(rivals, key=lambda name: others[name])
    title, theirs = BASELINES[best].title, others[best]
    if ours < theirs:
        verdict = f"This plan wins: {ours:,} copies against {theirs:,} for the best baseline, {title}."
    elif ours == theirs:
        verdict = f"This plan ties with the best baseline, {title}: {ours:,} copies each."
    else:
        verdict = f"{title.capitalize()} win: {theirs:,} copies against {ours:,} for this plan."
    if on_own_state and on_own_state < min(ours, theirs):
        verdict += (
            " Those counts are proved beforehand. On the spec's own state, commuting groups should prove as "
            f"much afterwards from about {on_own_state:,} (--algorithm groups --shots {on_own_state})."
        )
    return verdict
