"""The two plots: estimates with their intervals, and copies against the number of effects."""

import io
import warnings
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from qasmshadow.data.drawing import draw_estimates, figure_size
from qasmshadow.data.estimates import Estimates
from qasmshadow.design.method import Request
from qasmshadow.methods.registry import find_method
from qasmshadow.problem.generic import anticommuting_problem
from qasmshadow.problem.problem import Problem
from qasmshadow.reports.baselines import BASELINES, baselines
from qasmshadow.reports.plan import Plan
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath
from qasmshadow.support.progress import progress

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")
EFFECT_COUNTS = [2**power for power in range(11)]


def plot_format(path: StrPath) -> str:
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix not in FORMATS:
        raise InputError(
            f"{path}: we cannot draw a plot in this format. End the name in .{', .'.join(FORMATS)}."
        )
    return suffix


def estimates_plot(result: Estimates, image_format: str) -> bytes:
    figure = _figure(*figure_size(len(result.estimates)))
    draw_estimates(figure.subplots(), result.rows(), result.shots)
    return _saved(figure, image_format)


def copies_plot(problem: Problem, plan: Plan, image_format: str, *, mark_plan: bool) -> bytes:
    """The curves are for the hardest case, pairwise anticommuting Paulis, at the plan's relative accuracy."""
    if plan.baseline_epsilon is None:
        raise InputError("plot: this plan has no accuracy to draw copies for. Pass --epsilon E.")
    epsilon = 2 * plan.baseline_epsilon / problem.widest_range
    effects = len(problem.effects)
    counts = [count for count in EFFECT_COUNTS if count <= max(128, effects)]
    ours = f"this method ({plan.algorithm})"
    curves: dict[str, dict[int, int]] = {}
    with progress("Planning each m", sum(counts)) as advance:
        for count in counts:
            hardest = replace(anticommuting_problem(count), epsilon=epsilon, delta=plan.delta)
            needed = {
                ours: find_method(plan.algorithm).plan(hardest, Request()).copies,
                **baselines(hardest, epsilon),
            }
            for method, copies in needed.items():
                curves.setdefault(method, {})[count] = copies
            advance(count)

    figure = _figure(7, 4.5)
    axes = figure.subplots()
    titles = {name: baseline.title for name, baseline in BASELINES.items()}
    own = {ours: plan.copies, **plan.baselines} if mark_plan else {}
    for (method, curve), style in zip(curves.items(), ("o-", "s-", "^--", "d:"), strict=False):
        (line,) = axes.loglog(
            list(curve), list(curve.values()), style, ms=4, label=titles.get(method, method)
        )
        if method in own:
            axes.plot(
                effects, own[method], "*", markersize=13, color=line.get_color(), markeredgecolor="black"
            )
    stars = "; stars: this spec" if mark_plan else ""
    title = f"m anticommuting Paulis at ε = {epsilon:.3g}, δ = {plan.delta:g}{stars}"
    axes.set(xlabel="m", ylabel="copies", title=title)
    axes.grid(alpha=0.3)
    axes.legend()
    return _saved(figure, image_format)


def _figure(width: float, height: float) -> "Figure":
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), dpi=130, layout="constrained")


def _saved(figure: "Figure", image_format: str) -> bytes:
    image = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(image, format=image_format)
    return image.getvalue()
