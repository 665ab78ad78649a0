"""Judge the counts of an acceptance program as passed (exit status 0) or failed (1).

This file needs only Python's standard library, because a copy goes into every bundle.
"""

from __future__ import annotations

import argparse
import json
import sys
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

FORMAT = "qasmshadow-acceptance"
FORMAT_VERSION = 1

Outcome = tuple[int, ...]


@dataclass(frozen=True)
class Verdict:
    passed: bool
    shots: int
    # Total variation distance from the exact distribution, and the most that passes.
    distance: float
    tolerance: float
    reason: str

    def __str__(self) -> str:
        return f"{'passed' if self.passed else 'failed'}: {self.reason}"


def judge(expected: Mapping[str, Any], observed: Mapping[Outcome, float]) -> Verdict:
    """`observed` has the shots of each outcome: one integer for each group of bits."""
    shots = sum(observed.values())
    if round(shots) < expected["least_shots"]:
        raise ValueError(f"{shots:.0f} shots are too few to judge. Run at least {expected['least_shots']}")
    gaps = {outcome: count / shots for outcome, count in observed.items()}
    for key, probability in expected["distribution"].items():
        gaps[_integers(key)] = gaps.get(_integers(key), 0) - probability

    distance, tolerance = sum(map(abs, gaps.values())) / 2, expected["tolerance"]
    reason = f"the distance from the exact distribution is {distance:.3f}, and {tolerance} is allowed."
    if distance > tolerance:
        _, group = max(enumerate(expected["groups"]), key=lambda item: _group_gap(gaps, item[0]))
        reason += f" The group at bit {group['first_bit']} is furthest off: {group['hint']}."
    return Verdict(distance <= tolerance, round(shots), distance, tolerance, reason)


def _group_gap(gaps: Mapping[Outcome, float], group: int) -> float:
    by_value: dict[int, float] = {}
    for outcome, gap in gaps.items():
        by_value[outcome[group]] = by_value.get(outcome[group], 0) + gap
    return sum(map(abs, by_value.values()))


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
    own = [bits[group["first_bit"] : group["first_bit"] + group["bits"]] for group in groups]
    return tuple(part.count("1") if groups[0]["tally"] else int(part[::-1], 2) for part in own)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("program", help="the acceptance program, with PROGRAM.expected.json beside it")
    parser.add_argument("counts", help="a JSON object of bit string (or of integers like 1,1,0,2,1) to count")
    parser.add_argument("--first-bit", choices=["left", "right"], help="where bit 0 stands; Qiskit: right")
    arguments = parser.parse_args()
    try:
        expected = json.loads(Path(f"{arguments.program}.expected.json").read_bytes())
        observed: Counter[Outcome] = Counter()
        for key, count in dict(json.loads(Path(arguments.counts).read_bytes())).items():
            if not isinstance(count, int) or count < 0:
                raise ValueError(f"the count of {key!r} is {count!r}. Counts are whole numbers from 0 up")
            observed[_outcome(key, expected, arguments.first_bit)] += count
        verdict = judge(expected, observed)
    except (OSError, TypeError, ValueError) as error:
        print(f"error: cannot judge {arguments.counts}: {error}.", file=sys.stderr)
        return 2
    print(verdict)
    return 0 if verdict.passed else 1


if __name__ == "__main__":
    sys.exit(main())
