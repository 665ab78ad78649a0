"""What programs cost where Clifford gates are cheap, and all others are made of T gates.

Nothing here lowers or prints a program, and no repeat is expanded. docs/explanation/total-cost.md states the
model.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from qasmshadow.compiler.compile import trusted_part
from qasmshadow.compiler.lowering import uncomputes_by_measurement
from qasmshadow.design.copy_circuits import PREPARATION
from qasmshadow.design.design import Design
from qasmshadow.design.style import Style
from qasmshadow.formats.targets import DEFAULT_TARGET
from qasmshadow.ir.angles import is_open
from qasmshadow.ir.counting import count, two_qubit_gates_in
from qasmshadow.ir.nodes import Block, Call, Gate, Operation
from qasmshadow.ir.walk import blocks_of, leaves

# The share of δ by which approximating all rotations may change the chance of any outcome.
SHARE_OF_DELTA = 0.1
T_GATES_A_TOFFOLI = 4
MODEL = "4 a Toffoli gate and 0.53·log₂(1/precision) + 4.86 a rotation"

# Between cx gates, a controlled rotation is this many one-qubit rotations by half its angle.
_HALF_ROTATIONS = {"cp": 3, "crz": 2}
_EXACT_T_GATES = {"t": 1, "tdg": 1, "ccx": T_GATES_A_TOFFOLI, "and": T_GATES_A_TOFFOLI}
_EIGHTH = math.pi / 4


@dataclass(frozen=True)
class NonClifford:
    """The one-qubit rotations by arbitrary angles, and the T gates of what needs no approximation."""

    rotations: int = 0
    exact_t_gates: int = 0

    def t_gates(self, delta: float) -> int:
        """An estimate by `MODEL`, at the precision at which all errors add up to a tenth of δ.

        >>> NonClifford(rotations=512, exact_t_gates=7).t_gates(delta=0.625) == 512 * 12 + 7
        True
        """
        bits = math.log2(max(self.rotations, 1) / (SHARE_OF_DELTA * delta))
        return self.exact_t_gates + self.rotations * math.ceil(0.53 * bits + 4.86)


def non_clifford(body: Iterable[Operation], known: dict[Block, NonClifford] | None = None) -> NonClifford:
    """Counted as written, with each `unand` as a measurement. The bodies of `known` blocks are not read."""
    known = {} if known is None else known
    rotations = exact = 0
    for leaf, times in leaves(body):
        if isinstance(leaf, Call):
            if leaf.block not in known:
                known[leaf.block] = non_clifford(leaf.block.body, known)
            rotations += times * known[leaf.block].rotations
            exact += times * known[leaf.block].exact_t_gates
        elif isinstance(leaf, Gate) and leaf.angle is not None:
            parts = _HALF_ROTATIONS.get(leaf.name, 1)
            eighths = float(leaf.angle) / _EIGHTH / min(parts, 2)
            # The test is relative, so that no small angle passes for 0.
            if is_open(leaf.angle) or not math.isclose(eighths, round(eighths), rel_tol=1e-14):
                rotations += times * parts
            elif round(eighths) % 2:
                exact += times * parts
        elif isinstance(leaf, Gate):
            exact += times * _EXACT_T_GATES.get(leaf.name, 0)
    return NonClifford(rotations, exact)


@dataclass(frozen=True)
class RunCost:
    """What all shots of a design's programs take, as they are written for the default target."""

    copies: int
    # Of the widest program.
    qubits: int
    # With those of the preparations.
    two_qubit_gates: int
    # Without the preparations, whose T gates the user knows best.
    measuring_t_gates: int

    def t_gates(self, preparation_t_gates: float) -> float:
        """In all, if each copy takes this many to prepare."""
        return self.measuring_t_gates + self.copies * preparation_t_gates


def run_cost(
    design: Design, style: Style, max_qubits: float = math.inf, shots: Sequence[int] | None = None
) -> RunCost:
    """The cost of a design in a style. It takes about as long as building its circuits.

    Args:
        style: its `coupling` and `copy_batch` count. A batch that is None is chosen as `compile` would.
        max_qubits: the limit under which that batch, and any ancillas, are chosen.
        shots: of each setting. The default is the planned run.
    """
    shots = design.allocation if shots is None else shots
    target = trusted_part(DEFAULT_TARGET, design)
    qubits = two_qubit_gates = rotations = exact = 0
    for program, times in zip(design.build(settled_style(design, style, max_qubits)), shots, strict=True):
        counts = count(program)
        free = {block: NonClifford() for block in blocks_of(program.body) if block.name == PREPARATION}
        measuring = non_clifford(program.body, free)
        ands = counts.by_gate.get("and", 0)
        is_measured = bool(ands) and uncomputes_by_measurement(program, target)
        # An AND is written as a ccx, and its uncomputation as another or as one cz.
        as_written = two_qubit_gates_in("ccx") + two_qubit_gates_in("cz" if is_measured else "ccx")
        qubits = max(qubits, counts.qubits)
        two_qubit_gates += times * (
            counts.two_qubit_gates + ands * (as_written - 2 * two_qubit_gates_in("and"))
        )
        rotations += times * measuring.rotations
        exact += times * (measuring.exact_t_gates + (0 if is_measured else ands * T_GATES_A_TOFFOLI))
    t_gates = NonClifford(rotations, exact).t_gates(design.problem.delta)
    return RunCost(design.copies_in(shots), qubits, two_qubit_gates, t_gates)


def settled_style(design: Design, style: Style, max_qubits: float = math.inf) -> Style:
    """The style in which `compile` builds a design for the default target."""
    style = replace(style, spares_up_to=max_qubits if style.fewest_t_gates else 0)
    return design.method.settled(design.settings[0].built_from, style, max_qubits)
