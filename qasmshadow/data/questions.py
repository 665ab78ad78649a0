"""Asking a design for observables that it was not compiled for."""

from dataclasses import replace
from itertools import islice
from typing import Any

from qasmshadow.design.design import Design, Unread
from qasmshadow.ir.pauli import Pauli
from qasmshadow.pauli.bases import covering_bases
from qasmshadow.problem.build import subproblem
from qasmshadow.problem.nonlinear import nonlinear_families
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.questions import later_problem
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt
from qasmshadow.support.units import counted

_SHOWN = 4
_MOST_COUNTED = 1_000


def asked_design(
    design: Design, observables: Any, share: float, skip_unanswerable: bool
) -> tuple[Design, tuple[str, ...]]:
    """The same settings read for these observables with this share of δ, and notes on the reading."""
    problem, user_qubits = later_problem(design.problem, observables)
    problem = replace(problem, delta=problem.delta * share)
    try:
        return design.asking(problem), problem.notes
    except Unread as unread:
        owners = _owners(problem)
        lost = {owners[row] for row in unread.rows.tolist()}
        finding = _finding(problem, unread, owners, user_qubits)
    rows = [row for row, owner in enumerate(owners) if owner not in lost]
    if not rows:
        raise InputError(f"observables: {finding} Compile with it in the spec.")
    if not skip_unanswerable:
        raise InputError(
            f"observables: {finding} Compile with it in the spec, or pass --skip-unanswerable for the rest."
        )
    functions = [family for family in nonlinear_families(problem) if family.first not in lost]
    places = {row: place for place, row in enumerate(rows)}
    families = tuple(replace(family, first=places[family.first]) for family in functions)
    rest = replace(subproblem(problem, rows), families=families)
    return design.asking(rest), (*problem.notes, f"Skipped, since {finding}")


def _owners(problem: Problem) -> list[int]:
    """For each observable, the first row of the value that is reported for it."""
    owners = list(range(len(problem.observables)))
    for family in nonlinear_families(problem):
        owners[family.first : family.rows.stop] = [family.first] * family.size
    return owners


def _finding(problem: Problem, unread: Unread, owners: list[int], user_qubits: dict[int, int]) -> str:
    names = [observable.name for observable in problem.observables]
    for family in nonlinear_families(problem):
        names[family.first] = family.name
    lost = [excerpt(names[owner]) for owner in dict.fromkeys(owners[row] for row in unread.rows.tolist())]
    terms = []
    for number in dict.fromkeys(unread.effects.tolist()):
        pauli = problem.effects[number].pauli
        assert pauli is not None
        terms.append(Pauli(tuple(sorted((user_qubits[qubit], letter) for qubit, letter in pauli.factors))))
    bases = list(islice(covering_bases(terms), _MOST_COUNTED + 1))
    settings = [Pauli(tuple(sorted(letters.items()))).label for letters in bases]
    needed = counted(min(len(bases), _MOST_COUNTED), "more setting")
    return (
        f"the data cannot answer {_some(lost)}: no setting reads {_some([term.label for term in terms])}. "
        f"It would take {'over ' * (len(bases) > _MOST_COUNTED)}{needed}, with the bases {_some(settings)}."
    )


def _some(items: list[str]) -> str:
    rest = f"; and {len(items) - _SHOWN:,} more" if len(items) > _SHOWN else ""
    return "; ".join(items[:_SHOWN]) + rest
