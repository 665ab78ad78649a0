"""The layouts by name, and the meters that each can hold."""

from collections.abc import Callable
from dataclasses import replace

from qasmshadow.ir.nodes import Program
from qasmshadow.methods.frame import Frame
from qasmshadow.methods.naive import circuits as fresh_copies
from qasmshadow.methods.naive.meter import FreshCopies
from qasmshadow.methods.pointers.base import Meter, Pointer
from qasmshadow.methods.pointers.circuits import split as split_pointers
from qasmshadow.methods.pointers.circuits import whole as whole_pointers
from qasmshadow.methods.pointers.rotation import RotationPointer
from qasmshadow.methods.registry import ALGORITHMS
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError, unknown_name

Builder = Callable[[Frame], Program]

LAYOUTS: dict[str, dict[type[Meter], Builder]] = {
    "read-once": {Pointer: whole_pointers.read_once, FreshCopies: fresh_copies.read_once},
    "sequential": {Pointer: whole_pointers.sequential, FreshCopies: fresh_copies.sequential},
    "constant-memory": {RotationPointer: split_pointers.constant_memory},
    "log-memory": {RotationPointer: split_pointers.log_memory},
    "static": {Pointer: whole_pointers.static, FreshCopies: fresh_copies.static},
}
DEFAULT_LAYOUT = "read-once"
# It needs nothing but gates and final measurements, so every target can run it.
PLAINEST_LAYOUT = "static"


def builders_for(algorithm: str) -> dict[str, Builder]:
    """The layouts of an algorithm."""
    return {
        layout: builder
        for layout, builders in LAYOUTS.items()
        for kind, builder in builders.items()
        if issubclass(ALGORITHMS[algorithm], kind)
    }


def require_layout(algorithm: str, layout: str) -> None:
    if layout not in LAYOUTS:
        raise unknown_name("layout", layout, LAYOUTS)
    if layout not in builders_for(algorithm):
        suited = " or ".join(name for name in ALGORITHMS if layout in builders_for(name))
        raise InputError(
            f"layout: {layout!r} does not work with the algorithm {algorithm!r}. Use the algorithm "
            f"{suited}, or one of these layouts: {', '.join(builders_for(algorithm))}."
        )


def build_program(problem: Problem, sizes: Sizes, layout: str, pointer_batch: int = 1) -> Program:
    require_layout(sizes.algorithm, layout)
    return builders_for(sizes.algorithm)[layout](Frame(problem, sizes, pointer_batch))


def qubit_counter(problem: Problem, layout: str, pointer_batch: int) -> Callable[[Sizes], int]:
    """The qubits that any sizes would take. Gates on the copy add none, so they are left out."""
    effects = tuple(replace(effect, marker=()) for effect in problem.effects)
    bare = replace(problem, preparation=(), effects=effects)
    return lambda sizes: build_program(bare, sizes, layout, pointer_batch).qubits
