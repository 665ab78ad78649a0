"""A stretch of code without loops, and the order that its two-qubit gates must keep."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from qasmshadow.ir.nodes import Gate, Measure, Reset
from qasmshadow.machines.routing.code import Simple, axis_of, is_turn, qubits_of

# The wire of each qubit.
Layout = dict[int, int]


@dataclass(frozen=True)
class Traffic:
    """All that the searches know of a stretch. Its two-qubit gates are numbered in their written order.

    The gates on each qubit fall into runs, within which they commute. A set of gates is a bit mask.
    """

    pairs: tuple[tuple[int, int], ...]
    # Whether each gate is a ZZ turn, and not a cx or cz.
    turns: tuple[bool, ...]
    # For each qubit: its runs, and the numbers of finished runs at which it is in |0⟩.
    runs: tuple[tuple[int, tuple[tuple[int, ...], ...], frozenset[int]], ...]
    measured: tuple[int, ...]
    # The gates' numbers in an order in which they can run.
    order: range

    @cached_property
    def qubits(self) -> list[int]:
        """All that the stretch uses, also by one-qubit steps alone."""
        return [qubit for qubit, _, _ in self.runs]

    @cached_property
    def backwards(self) -> "Traffic":
        """The same gates in the opposite order. A route of one, read backwards, is a route of the other."""
        runs = tuple(
            (qubit, runs[::-1], frozenset(len(runs) - finished for finished in blank))
            for qubit, runs, blank in self.runs
        )
        return Traffic(self.pairs, self.turns, runs, (), self.order[::-1])

    @cached_property
    def followers(self) -> list[list[int]]:
        """For each gate, those that wait directly for it."""
        followers: list[list[int]] = [[] for _ in self.pairs]
        for _, runs, _ in self.runs:
            for run, following in pairwise(runs):
                for gate in run:
                    followers[gate] += following
        return [list(dict.fromkeys(gates)) for gates in followers]

    @cached_property
    def before(self) -> list[int]:
        """For each gate, the mask of those that it waits directly for."""
        masks = [0] * len(self.pairs)
        for gate, followers in enumerate(self.followers):
            for follower in followers:
                masks[follower] |= 1 << gate
        return masks

    @cached_property
    def after(self) -> list[int]:
        """`followers` as masks."""
        return [_mask(followers) for followers in self.followers]

    @cached_property
    def blanks(self) -> dict[int, tuple[int, frozenset[int]]]:
        """For each qubit, the mask of its gates, and the finished parts of it at which it is in |0⟩."""
        blanks = {}
        for qubit, runs, blank in self.runs:
            finished = [0]
            for run in runs:
                finished.append(finished[-1] | _mask(run))
            blanks[qubit] = finished[-1], frozenset(finished[count] for count in blank)
        return blanks


def _mask(gates: Sequence[int]) -> int:
    return sum(1 << gate for gate in gates)


@dataclass
class _Line:
    """The steps on one qubit so far."""

    axis: str = "-"
    # Whether the next two-qubit gate on the same axis joins the last run.
    open: bool = False
    runs: list[list[int]] = field(default_factory=list)
    blank: set[int] = field(default_factory=set)


class Stretch:
    """Splits code into its traffic, and the one-qubit steps that go with each run."""

    def __init__(self, code: Sequence[Simple], blank: Collection[int] = ()) -> None:
        """The qubits in `blank` start in |0⟩."""
        self.gates: list[Gate] = []
        # For each gate, the number of its run on each of its qubits.
        self.run_numbers: list[tuple[int, ...]] = []
        # For each qubit, its one-qubit steps as (position in the code, runs that must be over, step).
        self.singles: defaultdict[int, list[tuple[int, int, Simple]]] = defaultdict(list)
        self._lines: defaultdict[int, _Line] = defaultdict(_Line)
        for position, step in enumerate(code):
            if isinstance(step, Gate) and len(step.qubits) == 2:
                self.run_numbers.append(tuple(self._joined(step)))
                self.gates.append(step)
            else:
                self._note(position, step)
        self.traffic = Traffic(
            tuple((first, second) for first, second in map(qubits_of, self.gates)),
            tuple(map(is_turn, self.gates)),
            tuple(
                (
                    qubit,
                    tuple(map(tuple, line.runs)),
                    frozenset(line.blank | ({0} if qubit in blank else set())),
                )
                for qubit, line in sorted(self._lines.items())
            ),
            tuple(qubits_of(step)[0] for step in code if isinstance(step, Measure)),
            range(len(self.gates)),
        )

    def _turned_to(self, qubit: int, axis: str) -> _Line:
        line = self._lines[qubit]
        line.open &= axis == line.axis != "-"
        line.axis = axis
        return line

    def _joined(self, step: Gate) -> Iterator[int]:
        for operand, qubit in enumerate(qubits_of(step)):
            line = self._turned_to(qubit, axis_of(step, operand))
            if not line.open:
                line.runs.append([])
                line.open = True
            line.runs[-1].append(len(self.gates))
            yield len(line.runs) - 1

    def _note(self, position: int, step: Simple) -> None:
        (qubit,) = qubits_of(step)
        line = self._turned_to(qubit, axis_of(step, 0))
        self.singles[qubit].append((position, len(line.runs) - line.open, step))
        if isinstance(step, Reset):
            line.blank.add(len(line.runs))
