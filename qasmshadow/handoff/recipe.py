"""Decoding without this package: the numbers for decoding.json, and the data sheet's account of them."""

from dataclasses import replace
from typing import Any

import numpy as np

from qasmshadow.data.estimates import estimate
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.handoff.markdown import fenced, literal, span, table
from qasmshadow.manifest.manifest import Manifest

FORMAT = "qasmshadow-decoding"
FORMAT_VERSION = 1


def decoding_data(manifest: Manifest) -> dict[str, Any] | None:
    """None if the estimates follow from no short formula."""
    problem, design, part = manifest.problem, manifest.design, manifest.programs[0]
    formula = design.estimator.formula()
    if formula is None or len(manifest.programs) > 1:
        return None
    rng = np.random.default_rng(0)
    example = [round((f.size if f.tally else 2**f.size / 2) * rng.uniform(0.3, 0.7)) for f in part.fields]
    # The recipe ends at the Pauli values of a non-linear one.
    linear = replace(design, problem=replace(problem, families=()))
    decoded = estimate(linear, [Outcomes(np.array([example]), np.ones(1))]).estimates
    names = formula.names or [effect.name for effect in problem.effects]
    weights = formula.weights or [observable.weights for observable in problem.observables]
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "outcome": "ones" if part.fields[0].tally else "value",
        "whole_sums": bool(formula.names),
        "steps": [*formula.steps, formula.last_step],
        "effects": [
            {"name": name, "first_bit": field.start, "bits": field.size, **constants, "example_v": v}
            for name, field, constants, v in zip(names, part.fields, formula.constants, example, strict=True)
        ],
        "observables": [
            {
                "name": observable.name,
                "offset": observable.offset,
                "weights": own,
                "low": observable.low,
                "high": observable.high,
                "example_value": round(one.value, 6),
            }
            for observable, own, one in zip(problem.observables, weights, decoded, strict=True)
        ],
    }


def decoding_sections(data: dict[str, Any] | None) -> list[str]:
    """The data sheet's paragraphs on the way from bits to estimates."""
    if data is None:
        return [
            "## Decoding",
            "These estimates follow from no short formula, so they take `qasmshadow decode`. Send back all "
            "bits of each program's one bit register, together as they came in each shot. Qiskit prints bit "
            "0 on the right of a bit string; Braket and QIR put it first.",
        ]
    effects, observables = data["effects"], data["observables"]
    constants = [key for key in effects[0] if key not in ("name", "first_bit", "example_v")]
    sums = data["whole_sums"]
    outcome = (
        "the number of ones among its bits"
        if data["outcome"] == "ones"
        else "the unsigned integer in its bits, with the lowest-numbered bit the least significant"
    )
    return [
        "## The bit map",
        f"Each effect (a yes-or-no question about one copy{', or a weighted sum of such' * sums}) owns a "
        "group of bits in the program's one bit register. "
        f"In each shot, an effect's outcome `v` is {outcome}. Qiskit prints bit 0 on the right of "
        "a bit string; Braket and QIR put it first. Ignore any bits after the last group.",
        table(
            ["effect", "name", "bit numbers", *(f"`{key}`" for key in constants), "example `v`"],
            (
                [
                    n,
                    literal(e["name"]),
                    span(e["first_bit"], e["bits"]),
                    *map(e.get, constants),
                    e["example_v"],
                ]
                for n, e in enumerate(effects)
            ),
        ),
        "## Decoding",
        "For each effect, follow these steps with its constants from the bit map. `mean` averages over all "
        "shots, and the steps before it are taken for each shot. They are in Python's syntax, so `%` never "
        "gives a negative number. `prod` multiplies the items of a list."
        + " For a sum, `qasmshadow decode` takes a median instead where that is proved to be closer."
        * sums,
        fenced(data["steps"][:-1]),
        "Then, for each observable, sum over its effects:",
        fenced(data["steps"][-1:]),
        table(
            ["observable", "`offset`", "effect: `weight`", "`low`", "`high`", "example `value`"],
            (
                [
                    literal(o["name"]),
                    o["offset"],
                    ", ".join(f"{effect}: {weight}" for effect, weight in o["weights"]) or "none",
                    *(o[key] for key in ("low", "high", "example_value")),
                ]
                for o in observables
            ),
        ),
        "To check your own code: a single made-up shot with the example outcomes gives the example values. "
        "`decoding.json` holds both tables, as the lists `effects` (with `first_bit`) and `observables` "
        "(with `weights` as pairs of effect and weight).",
    ]
