"""Small circuits that are worth trying where qubits are few, to be run for many shots.

All effects get the same pointer: at a few qubits each, there is little to grade.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from qasmshadow.methods.pointers.certificate import accuracy
from qasmshadow.methods.pointers.planner import choose_sizes
from qasmshadow.methods.registry import make_meter
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.problem import Problem
from qasmshadow.support.rounding import round_to

# (qubits, width). A wider start state drifts the copies less, and leaves less of the register to count in.
_REGISTERS = ((2, 1), (3, 1), (3, 2), (4, 2), (4, 4), (5, 3), (5, 8), (6, 8), (6, 16))
# The parts of its register that a compact pointer may cross when every copy is marked.
_FILLS = (0.02, 0.04, 0.08, 0.14, 0.22, 0.33, 0.45, 0.6)
_REFINEMENTS = (1.25, 1.1)


def pointer_shapes(algorithm: str, qubits_each: int) -> list[Mapping[str, int] | None]:
    """The pointers that take no more qubits than this. `naive` has the one shape None."""
    if algorithm == "naive":
        return [None]
    if algorithm == "rotation":
        return [{"qubits": qubits} for qubits in ladder(1, qubits_each)]
    return [{"qubits": qubits, "width": width} for qubits, width in _REGISTERS if qubits <= qubits_each]


def ladder(least: int, most: int) -> Iterator[int]:
    """From `least` to `most`, by steps of about a third."""
    rung = least
    while rung < most:
        yield rung
        rung += max(1, rung // 3)
    if least <= most:
        yield most


def sizes_of(problem: Problem, algorithm: str, copies: int, shape: Mapping[str, int] | None) -> Sizes:
    if shape is None:
        return choose_sizes(problem, algorithm, copies=copies)
    # Any step gives the same gates, but for their angles.
    step = {"step": round_to(0.3 * 2 ** shape["qubits"] / copies, 3)} if algorithm == "compact" else {}
    return Sizes(copies, (make_meter(algorithm, copies, {**shape, **step}),) * len(problem.effects))


def error_of(problem: Problem, sizes: Sizes, shots: int) -> float:
    error = accuracy(problem, sizes, shots)
    return math.inf if error is None else error


def tuned(problem: Problem, sizes: Sizes, shots: int) -> tuple[float, Sizes]:
    """The least error at this many shots, and the sizes with the step that gives it."""
    if sizes.algorithm != "compact":
        return error_of(problem, sizes, shots), sizes
    pointer = sizes.pointers[0]

    def with_step(step: float) -> Sizes:
        meter = make_meter("compact", sizes.copies, {**pointer.sizes, "step": step})
        return replace(sizes, pointers=(meter,) * len(sizes.pointers))

    def rated(step: float) -> tuple[float, float]:
        step = round_to(step, 3)
        # Rounded, so that every machine breaks a near tie alike.
        error = error_of(problem, with_step(step), shots)
        return (round_to(error, 6) if math.isfinite(error) else error), step

    best = min(rated(fill * 2**pointer.bits / sizes.copies) for fill in _FILLS)
    for factor in _REFINEMENTS:
        best = min(best, rated(best[1] * factor), rated(best[1] / factor))
    chosen = with_step(best[1])
    return error_of(problem, chosen, shots), chosen
