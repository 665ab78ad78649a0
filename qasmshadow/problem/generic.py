"""Problems that stand for a number of effects, for plans and plots with no spec."""

from qasmshadow.ir.pauli import Pauli
from qasmshadow.problem.build import reduce_to_effects
from qasmshadow.problem.commutators import Unknown
from qasmshadow.problem.problem import Effect, Observable, Problem
from qasmshadow.spec.forms import PauliSum, UserCircuit
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_EFFECTS


def generic_problem(effects: int) -> Problem:
    """Effects of which nothing is known, so that every pair may be as far from commuting as any can."""
    if effects > MAX_EFFECTS:
        raise InputError(f"effects: found {effects:,}. The limit is {MAX_EFFECTS:,}.")
    names = [f"effect {number}" for number in range(effects)]
    return Problem(
        qubits=1,
        preparation=(),
        effects=tuple(Effect(name, (), 0) for name in names),
        observables=tuple(Observable(name, 0, ((n, 1.0),), 0, 1) for n, name in enumerate(names)),
        commutators=Unknown(effects),
        epsilon=None,
    )


def anticommuting_problem(effects: int) -> Problem:
    """Pairwise anticommuting Paulis of the least weight: the paths to the leaves of a ternary tree."""
    paths: list[tuple[tuple[int, str], ...]] = [()]
    qubits = 0
    while len(paths) < max(effects, 2):
        path = paths.pop(0)
        paths += [(*path, (qubits, letter)) for letter in "XYZ"]
        qubits += 1
    paulis = [Pauli(path) for path in paths[:effects]]
    return reduce_to_effects(UserCircuit(qubits, ()), [PauliSum(p.label, ((p, 1.0),)) for p in paulis])
