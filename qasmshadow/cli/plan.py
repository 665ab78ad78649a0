"""`qasmshadow plan`."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import qasmshadow
from qasmshadow.cli.options import Algorithm, AsJson, Entangler, Layout, MaxQubits
from qasmshadow.cli.output import print_json, print_notes, print_table
from qasmshadow.cli.quotes import Device, Native, Shots, print_quote
from qasmshadow.support.units import counted

# Of more observables, a forecast's table shows those with the largest errors.
_MOST_ROWS = 20


def plan(
    spec: Annotated[Path | None, Argument(metavar="[SPEC]", help="The spec, a JSON file.")] = None,
    algorithm: Algorithm = None,
    layout: Layout = None,
    effects: Annotated[
        int | None, Option(metavar="M", help="Plan M effects of any kind, with no spec.")
    ] = None,
    epsilon: Annotated[
        float | None, Option(metavar="E", help="The accuracy. With --effects, on [0, 1].")
    ] = None,
    delta: Annotated[float | None, Option(metavar="D", help="The chance that any estimate misses.")] = None,
    copies: Annotated[int | None, Option(metavar="N", help="Ask what accuracy N copies give.")] = None,
    max_qubits: MaxQubits = None,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw copies against m (.png, .svg, .pdf).")
    ] = None,
    device: Device = None,
    native: Native = False,
    entangler: Entangler = None,
    shots: Shots = None,
    as_json: AsJson = False,
) -> None:
    """Show sizes and cost, and which method costs least in all."""
    result = qasmshadow.plan(
        spec,
        algorithm=algorithm,
        layout=layout,
        effects=effects,
        epsilon=epsilon,
        delta=delta,
        copies=copies,
        max_qubits=max_qubits,
        plot=plot,
        device=device,
        native=native,
        entangler=entangler,
        shots=shots,
    )
    if as_json or not result.quote:
        print_notes(result.notes)
    if as_json:
        print_json(asdict(result))
        return
    _print_sizes(result)
    _print_layouts(result)
    _print_baselines(result)
    _print_total_costs(result)
    print(result.verdict)
    if result.quote:
        print()
        print_quote(result.quote, sys.stdout)
    if result.forecast:
        _print_forecast(result.forecast)


def _print_sizes(result: "qasmshadow.Plan") -> None:
    certified = f"ε = {result.certified_epsilon:.4g}" if result.certified_epsilon else "no accuracy"
    copies, effects = counted(result.copies, "copy", "copies"), counted(result.effects, "effect")
    run = "One shot certifies" if sum(result.shots) == 1 else f"{counted(sum(result.shots), 'shot')} certify"
    print(f"{result.algorithm}: {copies} for {effects}. {run} {certified} at δ = {result.delta:g}.")
    if len(result.shots) > 1:
        print(
            f"{len(result.shots):,} programs, with {min(result.shots):,} to {max(result.shots):,} shots "
            "each. The costs are those of the largest."
        )
    spans = []
    sized = [pointer for pointer in result.pointers if pointer]
    for key in sized[0] if sized else ():
        least, most = (pick(pointer[key] for pointer in sized) for pick in (min, max))
        spans.append(f"{key} {least:,}" + ("" if least == most else f" to {most:,}"))
    each = "effect" if len(result.pointers) == result.effects else "pointer"
    batch = (
        f" Adders take {counted(result.copy_batch, 'copy', 'copies')} at a time." if result.copy_batch else ""
    )
    print(f"For each {each}: {', '.join(spans)}.{batch}\n" if spans else "")


def _print_layouts(result: "qasmshadow.Plan") -> None:
    from qasmshadow.planning.fault_tolerant import MODEL

    chosen = " (chosen, on the device)" if result.quote else " (chosen)"
    rows = [
        [
            cost.layout + (chosen if cost.layout == result.layout else ""),
            *(f"{number:,}" for number in (cost.qubits, cost.gates, cost.two_qubit_gates, cost.depth)),
            f"{cost.smallest_angle:.2g}" if cost.smallest_angle else "-",
        ]
        for cost in result.layouts
    ]
    print_table(["layout", "qubits", "gates", "two-qubit", "depth ≤", "smallest angle"], rows)
    print(
        f"Fault-tolerant cost: {counted(result.rotations, 'arbitrary-angle rotation')} "
        f"and about {counted(result.t_gates, 'T gate')} a shot with its preparations, at {MODEL}."
    )
    print()


def _print_baselines(result: "qasmshadow.Plan") -> None:
    from qasmshadow.reports.baselines import BASELINES
    from qasmshadow.reports.classical_shadows import MOST_COUNTED

    if result.baselines:
        rows = [
            [BASELINES[name].title, f"{'over ' * (copies == MOST_COUNTED)}{copies:,}"]
            for name, copies in result.baselines.items()
        ]
        print_table([f"baseline at ε = {result.baseline_epsilon:.4g}", "copies"], rows)
        print()


def _print_total_costs(result: "qasmshadow.Plan") -> None:
    plans = {"this plan": result.total_cost, "best single-copy rival": result.single_copy_cost}
    costs = {f"{title} ({cost.method})": cost for title, cost in plans.items() if cost}
    columns = {
        "copies": ("copies", ","),
        "qubits": ("qubits", ","),
        "two-qubit": ("two_qubit_gates", ","),
        "T to measure": ("measuring_t_gates", ","),
        "T in all": ("t_gates", ","),
        "USD": ("price_usd", ",.2f"),
    }
    headings, rows = ["the whole run"], [[title] for title in costs]
    for heading, (key, style) in columns.items():
        values = [getattr(cost, key) for cost in costs.values()]
        if any(value is not None for value in values):
            headings.append(heading)
            for row, value in zip(rows, values, strict=True):
                row.append("-" if value is None else format(value, style))
    if rows:
        print_table(headings, rows)
        print()


def _print_forecast(forecast: "qasmshadow.Forecast") -> None:
    totals = [abs(bias) + half for bias, half in zip(forecast.bias, forecast.half_width, strict=True)]
    shown = sorted(sorted(range(len(totals)), key=lambda number: -totals[number])[:_MOST_ROWS])
    rows = [
        [forecast.observables[n], f"{forecast.bias[n]:+.3g}", f"±{forecast.half_width[n]:.3g}"] for n in shown
    ]
    print()
    print_table(["forecast", "bias", "interval"], rows)
    if len(totals) > len(shown):
        print(f"These are the {len(shown)} largest errors of {len(totals):,}. --json lists all.")
    rows = [
        [
            title,
            one.algorithm,
            one.basis,
            f"{one.shots:,}",
            f"{max(map(abs, one.bias)):.3g}",
            f"{one.error:.3g}",
        ]
        for title, one in (("this plan", forecast), ("plain measurement", forecast.plain))
        if one
    ]
    print()
    print_table(
        ["for the same money", "algorithm", "basis", "shots", "largest bias", "total error"],
        rows,
        text_columns=3,
    )
    if not forecast.plain:
        print("No plain measurement fits the machine for these shots.")
    print_notes(forecast.notes)
