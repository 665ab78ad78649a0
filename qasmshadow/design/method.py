"""The one interface behind every method. docs/explanation/architecture.md shows how to add one."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from qasmshadow.design.design import Design, Stored
from qasmshadow.design.style import DEFAULT_LAYOUT, PLAINEST_LAYOUT, Style
from qasmshadow.ir.nodes import Program
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_COPIES, MAX_PAIRED_EFFECTS

# The most copies in a small circuit, where qubits set no limit because copies reuse them.
SMALL_COPIES = 32
# What a small circuit is rated at when nothing says how many shots there are.
MANY_SHOTS = 10_000
_LARGE_FAMILY = 10_000


@dataclass(frozen=True, eq=False)
class Request:
    """What the user fixed. Whatever is None or absent is left to the planner."""

    copies: int | None = None
    # The shots of all programs together.
    shots: int | None = None
    layout: str | None = None
    # The spec's values for the keys in `Method.options`.
    options: Mapping[str, Any] = field(default_factory=dict)

    def with_options(self, **changes: Any) -> "Request":
        """The same request with these options set, or taken out where the value is None.

        >>> Request(options={"sums": "whole"}).with_options(sums=None, grouping="qubit-wise").options
        {'grouping': 'qubit-wise'}
        """
        merged = {**self.options, **changes}
        return replace(self, options={key: value for key, value in merged.items() if value is not None})

    def has_own_size(self, problem: Problem) -> bool:
        """Whether a plan can be sized without the shots, by an epsilon or by fixed copies."""
        return problem.epsilon is not None or self.copies is not None

    def for_method(self, method: "Method") -> "Request":
        """The same request without the options of other methods."""
        return self.with_options(**{key: None for key in self.options if key not in method.options})


Fits = Callable[[Design], bool]


class Method(ABC):
    """Plans designs, and builds their circuits."""

    # The spec's `algorithm`.
    name: str
    layouts: tuple[str, ...] = (DEFAULT_LAYOUT, PLAINEST_LAYOUT)
    # The keys of a spec that this method reads and others need not. They reach it in `Request.options`.
    options: tuple[str, ...] = ()
    # Whether it measures each copy by itself. Such methods are the rivals of those that share copies.
    single_copy: bool = True
    # Whether a shot is one copy, so that a number of shots alone is enough to plan for.
    plans_from_shots: bool = False
    # More effects than this are refused before planning.
    max_effects: int = MAX_PAIRED_EFFECTS

    @abstractmethod
    def plan(self, problem: Problem, request: Request) -> Design:
        """The fewest copies that meet the problem's ε. Sizes that were fixed are kept, whatever they meet."""

    @abstractmethod
    def restore(self, problem: Problem, stored: Stored) -> Design:
        """The inverse of `Design.stored`. Sizes that make no sense raise a ValueError."""

    @abstractmethod
    def build(self, measurement: Any, style: Style) -> Program:
        """The circuit of a setting. `one_copy_circuit.build` serves any that measures a single copy."""

    def settled(self, measurement: Any, style: Style, max_qubits: float = math.inf) -> Style:
        """The style with its open choices made, and without those that do not apply to this method."""
        return replace(style, coupling="rotations", copy_batch=None)

    def miniature(self, problem: Problem, copies: int) -> Design:
        """A few copies for each effect, at sizes that can be simulated and still show a wrong circuit."""
        return self.plan(problem, Request(copies=copies * len(problem.effects)))

    def check(self, request: Request) -> None:
        """Refuse what this method cannot take."""
        if "pointer" in request.options:
            raise InputError(
                f'the {self.name} algorithm has no pointers. Remove "pointer", or choose another algorithm.'
            )

    def competes(self, problem: Problem) -> bool:
        """Whether `auto` should try it at all. It must be quick to tell.

        By default it should, but for so many local Paulis that planning them one by one is slow.
        """
        return not any(
            family.kind == "local_paulis" and family.size > _LARGE_FAMILY for family in problem.families
        )

    def least_copies(self, problem: Problem, request: Request) -> float:
        """A quick lower bound on the copies of `plan`, by which the planner can pass over a slow search."""
        return 0.0

    def variants(self, problem: Problem, request: Request) -> list[tuple["Method", Request]]:
        """The choices that are left open until the machine is known."""
        return [(self, request)]

    def alternatives(self, problem: Problem, request: Request, epsilon: float) -> Iterator[Design]:
        """Plans that meet `epsilon` in their planned run, by rising copies. Later ones take fewer qubits."""
        return iter(())

    def small(self, problem: Problem, request: Request, qubits: int, fits: Fits) -> Iterator[Design]:
        """Small circuits for many shots, on at most `qubits` qubits, that pass `fits`."""
        return iter(())

    def out_of_reach(self, problem: Problem) -> InputError:
        """The refusal of an ε that no plan meets."""
        return InputError(
            f"epsilon {problem.epsilon:g} with delta {problem.delta:g} is out of reach: no {self.name} plan "
            f"with up to {MAX_COPIES:.0e} copies certifies it. Use a larger epsilon or delta, or another "
            "algorithm."
        )


def require_sensible(problem: Problem, request: Request) -> None:
    """Refuse what no method could plan."""
    if not any(weight for observable in problem.observables for _, weight in observable.weights):
        raise InputError(
            "observables: all are constants, so there is nothing to measure. Add one that is not."
        )
    if request.copies is not None and not 1 <= request.copies <= MAX_COPIES:
        raise InputError(f"copies: found {request.copies}. Use a whole number from 1 to {MAX_COPIES:.0e}.")
    if request.shots is not None and request.shots < 1:
        raise InputError(f"shots: found {request.shots}. Use a whole number from 1 up.")
