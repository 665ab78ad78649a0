"""Judge the counts of an acceptance program as passed (exit status 0) or failed (1).

This file needs only Python's standard library, because a copy goes into every bundle.
"""

from __future__ import annotations

import argparse
import json
import math
import sys
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

FORMAT = "qasmshadow-acceptance"
FORMAT_VERSION = 2
# With less of its contrast left, the probe cannot show what became of the signal.
LEAST_CONTRAST = 0.4
# The part of the signal or the tilt that sampling seldom adds or takes.
BEYOND_SAMPLING = 0.3

Outcome = tuple[int, ...]
Law = Mapping[Outcome, float]


@dataclass(frozen=True)
class Verdict:
    """Whether an acceptance run passed, and if not, why."""

    passed: bool
    shots: int
    # Total variation distance from the exact law of all but the turned qubits, and the most that passes.
    distance: float
    tolerance: float
    reason: str
    # After a failure: "signal erased", "angles changed", "noisy", "bit order" or "wrong outcomes".
    cause: str | None = None
    # The part of the probe's turn that arrived: 1 on a faultless machine, and 0 if the couplings are gone.
    signal: float | None = None
    # From reading the results.
    notes: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"passed: {self.reason}" if self.passed else f"failed, {self.cause}: {self.reason}"


def judge(expected: Mapping[str, Any], observed: Law, mirrored: Law | None = None) -> Verdict:
    """`observed` has the shots of each outcome: one integer for each group of bits.

    `mirrored` is the same, read from the other end, if the order of the bits was somebody's choice.
    """
    verdict = _judge(expected, observed)
    if not verdict.passed and mirrored and _judge(expected, mirrored).passed:
        reason = (
            "the counts pass when read from the other end. Use the other --first-bit, here and in decoding."
        )
        return replace(verdict, cause="bit order", reason=reason)
    return verdict


def _judge(expected: Mapping[str, Any], observed: Law) -> Verdict:
    shots = sum(observed.values())
    if round(shots) < expected["least_shots"]:
        raise ValueError(f"{shots:.0f} shots are too few to judge. Run at least {expected['least_shots']}")
    seen = {outcome: count / shots for outcome, count in observed.items()}
    exact = {_integers(key): probability for key, probability in expected["distribution"].items()}
    probe, tolerance = expected["probe"], expected["tolerance"]
    others = [group for group in range(len(expected["groups"])) if group not in probe["turned"]]
    distance = _distance(seen, exact, others)
    strayed = max(_distance(seen, exact, [group]) for group in probe["turned"])
    signal = _signal(seen, probe["turned"]) / _signal(exact, probe["turned"])
    figures = (
        f"{signal:.0%} of the signal arrived. The probe is off by {strayed:.3f} ({probe['tolerance']} is "
        f"allowed), and the rest by {distance:.3f} ({tolerance} is allowed)."
    )
    verdict = Verdict(True, round(shots), distance, tolerance, figures, None, signal)
    if strayed > probe["tolerance"]:
        cause, advice = _probe_fault(seen, exact, probe, signal)
    elif distance > tolerance:
        cause, advice = _other_fault(seen, exact, others, expected["groups"])
    else:
        return replace(verdict, reason=f"{figures} {probe['caveat']}".strip())
    return replace(verdict, passed=False, cause=cause, reason=f"{figures} {advice}")


def _probe_fault(seen: Law, exact: Law, probe: Mapping[str, Any], signal: float) -> tuple[str, str]:
    """Noise shrinks the signal together with a tilt that needs no small angle. A compiler spares the tilt."""
    if len(probe["turned"]) == 1:
        return "signal erased or noisy", "This bundle's probe has no tilt to tell which. A new bundle's has."
    tilt = _tilt(seen, probe["turned"]) / _tilt(exact, probe["turned"])
    contrast = min(max(tilt, 0), 1) * (2 * _ones(seen, probe["flag"]) - 1)
    rotations = f"the small rotations of {probe['angle']:.3g} rad"
    if contrast >= LEAST_CONTRAST and signal < contrast / 3:
        return "signal erased", (
            f"The qubits kept their contrast, so {rotations} were dropped. In Qiskit use optimization_level "
            "0 or 1, and turn off approximation anywhere else."
        )
    if max(signal - 1, tilt - 1, signal - tilt, contrast - signal) > BEYOND_SAMPLING:
        return "angles changed", (
            f"Noise does not move the probe like this, so {rotations} were rounded, partly dropped or "
            "miscalibrated. Turn off approximation and fixed-point angles."
        )
    return "noisy", (
        "The probe lost its contrast, as noise would make it, so this run cannot show whether the small "
        "rotations survive. Try the same compiler and settings on a simulator."
    )


def _other_fault(seen: Law, exact: Law, others: list[int], groups: list[Any]) -> tuple[str, str]:
    """Noise moves a law towards the one in which every bit is a coin."""
    ours, theirs = _marginal(exact, others), _marginal(seen, others)
    coins = {
        outcome: _coin_chance(outcome, [groups[group] for group in others]) for outcome in {*ours, *theirs}
    }
    blends = (
        {
            outcome: ours.get(outcome, 0) * (1 - step / 20) + coin * step / 20
            for outcome, coin in coins.items()
        }
        for step in range(21)
    )
    everything = list(range(len(others)))
    unexplained = min(_distance(theirs, blend, everything) for blend in blends)
    if unexplained < _distance(theirs, ours, everything) / 2:
        return "noisy", "The outcomes are the right ones, blurred. Check the gate and readout errors."
    worst = groups[max(others, key=lambda group: _distance(seen, exact, [group]))]
    return "wrong outcomes", f"The group at bit {worst['first_bit']} is furthest off: {worst['hint']}."


def _coin_chance(outcome: Outcome, groups: list[Any]) -> float:
    ways = math.prod(math.comb(g["bits"], v) for v, g in zip(outcome, groups) if g["tally"])  # noqa: B905
    return float(ways / 2 ** sum(group["bits"] for group in groups))


def _signal(law: Law, turned: list[int]) -> float:
    """The gap between the turned qubits' frequencies. A coin stands in for a missing second one."""
    return _ones(law, turned[0]) - (_ones(law, turned[1]) if len(turned) > 1 else 0.5)


def _tilt(law: Law, turned: list[int]) -> float:
    return sum(_ones(law, group) - 0.5 for group in turned)


def _ones(law: Law, group: int) -> float:
    return sum(probability for outcome, probability in law.items() if outcome[group])


def _marginal(law: Law, groups: list[int]) -> dict[Outcome, float]:
    sums: dict[Outcome, float] = defaultdict(float)
    for outcome, probability in law.items():
        sums[tuple(outcome[group] for group in groups)] += probability
    return dict(sums)


def _distance(one: Law, other: Law, groups: list[int]) -> float:
    first, second = _marginal(one, groups), _marginal(other, groups)
    return sum(abs(first.get(key, 0) - second.get(key, 0)) for key in sorted({*first, *second})) / 2


def _integers(key: str) -> Outcome:
    return tuple(int(part) for part in key.split(","))


def _outcome(key: str, expected: Mapping[str, Any], first_bit: str | None) -> Outcome:
    groups = expected["groups"]
    if key.count(",") == len(groups) - 1:
        return _integers(key)
    bits = key.replace(" ", "")
    if bits.strip("01") or len(bits) not in (expected["bits"], sum(group["bits"] for group in groups)):
        raise ValueError(
            f"{key!r} is not a string of {expected['bits']} bits. Give the acceptance program's counts"
        )
    if first_bit is None:
        raise ValueError("say where bit 0 stands, with --first-bit left or --first-bit right")
    bits = bits if first_bit == "left" else bits[::-1]
    own = [(bits[group["first_bit"] :][: group["bits"]], group["tally"]) for group in groups]
    return tuple(part.count("1") if tally else int(part[::-1], 2) for part, tally in own)


def main() -> int:
    """The command line."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("program", help="the acceptance program, with PROGRAM.expected.json beside it")
    parser.add_argument("counts", help="a JSON object of bit string (or of integers like 1,1,0,2,1) to count")
    parser.add_argument("--first-bit", choices=["left", "right"], help="where bit 0 stands; Qiskit: right")
    arguments = parser.parse_args()
    try:
        expected = json.loads(Path(f"{arguments.program}.expected.json").read_bytes())
        observed: Counter[Outcome] = Counter()
        mirrored: Counter[Outcome] = Counter()
        for key, count in dict(json.loads(Path(arguments.counts).read_bytes())).items():
            if not isinstance(count, int) or count < 0:
                raise ValueError(f"the count of {key!r} is {count!r}. Counts are whole numbers from 0 up")
            observed[_outcome(key, expected, arguments.first_bit)] += count
            mirrored[_outcome(key, expected, "left" if arguments.first_bit == "right" else "right")] += count
        verdict = judge(expected, observed, mirrored)
    except (OSError, TypeError, ValueError) as error:
        print(f"error: cannot judge {arguments.counts}: {error}.", file=sys.stderr)
        return 2
    print(verdict)
    return 0 if verdict.passed else 1


if __name__ == "__main__":
    sys.exit(main())
