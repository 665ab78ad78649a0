"""A plan against the best single-copy plan, with every cost counted on both sides."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from qasmshadow.design.design import Design
from qasmshadow.design.method import Request
from qasmshadow.design.style import Style
from qasmshadow.machines.machine import Machine
from qasmshadow.methods.registry import METHODS
from qasmshadow.planning.fault_tolerant import RunCost, run_cost
from qasmshadow.planning.finalists import contenders
from qasmshadow.planning.fit import Fit
from qasmshadow.planning.job import Job
from qasmshadow.reports.baselines import BASELINES, proved_plan
from qasmshadow.support.errors import InputError


@dataclass(frozen=True, kw_only=True)
class TotalCost:
    """What a whole run takes: all shots of all programs, before any routing."""

    # An algorithm, or the key of a baseline that we do not compile. That has no count of two-qubit gates.
    method: str
    copies: int
    qubits: int
    two_qubit_gates: int | None
    # Without those that prepare the copies.
    measuring_t_gates: int
    # With them, if the spec gives `preparation_t_gates`.
    t_gates: int | None = None
    # On a device that charges by the shot.
    price_usd: float | None = None


@dataclass(frozen=True)
class Comparison:
    """A plan beside its rivals at one accuracy."""

    cost: TotalCost
    # The rival with the fewest T gates in all, or without `preparation_t_gates` the fewest copies.
    rival: TotalCost | None
    rival_title: str
    break_even_t_gates: int | None


def compare(
    job: Job, design: Design, cost: RunCost, epsilon: float | None, baselines: Mapping[str, int]
) -> Comparison:
    """`baselines` has the copies that each single-copy method needs for `epsilon`."""
    preparation, problem = job.preparation_t_gates, design.problem.as_given or design.problem
    ours = _total(design.algorithm, cost, preparation)
    listed = {BASELINES[name].algorithm or name: name for name in baselines}
    listed.pop(design.algorithm, None)
    if not listed or epsilon is None:
        return Comparison(ours, None, "", None)
    if design.method.single_copy and preparation is None:
        # Counting a rival's gates can take long, so only one that needs fewer copies is shown.
        fewest = min(listed, key=lambda method: baselines[listed[method]])
        methods = [fewest] if baselines[listed[fewest]] < ours.copies else []
    else:
        single_copy = [name for name, method in METHODS.items() if method.single_copy]
        methods = [name for name in dict.fromkeys([*listed, *single_copy]) if name != design.algorithm]

    rivals = []
    for method in methods:
        if method not in METHODS:
            # These baselines measure one copy at a time after Clifford gates.
            rival = _total(method, RunCost(baselines[method], problem.qubits, 0, 0), preparation)
            rivals.append(replace(rival, two_qubit_gates=None))
            continue
        plan = proved_plan(method, problem, epsilon)
        if plan is not None:
            rivals.append(_total(method, run_cost(plan, Style()), preparation))
    if not rivals:
        return Comparison(ours, None, "", None)
    best = min(rivals, key=_rank)
    title = BASELINES[listed[best.method]].title if best.method in listed else best.method
    return Comparison(ours, best, title, None if design.method.single_copy else break_even(ours, rivals))


def _rank(cost: TotalCost) -> tuple[float, ...]:
    two_qubit_gates = math.inf if cost.two_qubit_gates is None else cost.two_qubit_gates
    return cost.t_gates or 0, cost.copies, cost.measuring_t_gates, two_qubit_gates


def break_even(ours: TotalCost, rivals: Sequence[TotalCost]) -> int | None:
    """The T gates of one preparation above which `ours` takes fewer in all than every rival.

    That is the largest (our measuring − theirs) / (their copies − ours). None if one needs no more copies.
    """
    if any(rival.copies <= ours.copies for rival in rivals):
        return None
    each = [(ours.measuring_t_gates - one.measuring_t_gates) / (one.copies - ours.copies) for one in rivals]
    return max(0, math.ceil(max(each)))


def priced(
    comparison: Comparison, job: Job, machine: Machine, price: float | None, epsilon: float
) -> Comparison:
    """With our price, and the least at which the rival certifies `epsilon` on the same machine."""
    rival = comparison.rival
    if price is not None and rival and rival.two_qubit_gates is not None:
        problem = replace(job.problem, epsilon=epsilon)
        try:
            fit = Fit(replace(job, problem=problem, algorithm=rival.method, request=Request()), machine)
            prices = [found.price for found in contenders(fit, None) if found.certified <= epsilon]
        except InputError:
            prices = []
        rival = replace(rival, price_usd=min(prices, default=None))
    return replace(comparison, cost=replace(comparison.cost, price_usd=price), rival=rival)


def verdict(comparison: Comparison) -> str:
    """Which plan costs less in all, or on what that depends."""
    ours, rival, title = comparison.cost, comparison.rival, comparison.rival_title
    if rival is None:
        return f"This plan needs {ours.copies:,} copies, and no single-copy baseline needs fewer."
    sentences = [f"This plan needs {ours.copies:,} copies, against {rival.copies:,} for {title}."]
    if ours.t_gates is not None and rival.t_gates is not None:
        sentences.append(
            f"With the preparations it takes {ours.t_gates:,} T gates, against {rival.t_gates:,}."
        )
    elif ours.measuring_t_gates or rival.measuring_t_gates:
        sentences.append(
            f"Measuring them takes {ours.measuring_t_gates:,} T gates, against {rival.measuring_t_gates:,}."
        )
    if comparison.break_even_t_gates:
        sentences.append(
            "It takes fewer T gates in all than any single-copy plan only if one preparation takes more "
            f"than {comparison.break_even_t_gates:,}."
        )
    elif comparison.break_even_t_gates == 0:
        sentences.append(
            "It takes no more T gates in all than any single-copy plan, whatever a preparation takes."
        )
    elif rival.copies <= ours.copies and rival.measuring_t_gates < ours.measuring_t_gates:
        sentences.append(f"So {title} take fewer T gates in all, whatever a preparation takes.")
    if ours.price_usd is not None and rival.price_usd is not None:
        sentences.append(
            f"On this device it costs {ours.price_usd:,.2f} USD, against {rival.price_usd:,.2f}."
        )
    return " ".join(sentences)


def _total(method: str, cost: RunCost, preparation_t_gates: float | None) -> TotalCost:
    t_gates = None if preparation_t_gates is None else round(cost.t_gates(preparation_t_gates))
    return TotalCost(method=method, t_gates=t_gates, **vars(cost))
