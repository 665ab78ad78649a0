"""Sums of products of ladder operators, labelled as "3^ 1" for a†₃ a₁, or with spins as "1a^ 0b"."""

import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from qasmshadow.fermions.majoranas import LadderTerms, MajoranaSum, majorana_sum
from qasmshadow.fermions.molecules import SpinOrder, modes_of_spin_orbitals
from qasmshadow.spec.operators.structures import weight_of
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_MAJORANA_PRODUCTS, MAX_QUBITS
from qasmshadow.support.text import excerpt

_FACTOR = re.compile(r"([0-9]{1,9})([ab]?)(\^?)")
_PRINTED_CREATION = re.compile(r"\[[0-9 ]*[0-9]\^[0-9^ ]*\]")
_PRINTED_TERM = re.compile(r"([^\[\]]*)\[([^\[\]]*)\]\s*(\+?)")
_MAX_FACTORS = 12


class _Term(NamedTuple):
    creates: tuple[bool, ...]
    indices: list[int]
    weight: complex


@dataclass(frozen=True, eq=False)
class LadderSum:
    terms: list[_Term]
    # Whether an index is 2·orbital + spin, which the spin order turns into a mode. Else it is a mode.
    has_spins: bool

    @property
    def modes(self) -> int:
        """The fewest that hold it."""
        count = 1 + max(max(term.indices, default=0) for term in self.terms)
        return count + count % 2 if self.has_spins else count

    def majoranas(self, modes: int, order: SpinOrder) -> MajoranaSum:
        mode_of = modes_of_spin_orbitals(modes // 2, order) if self.has_spins else np.arange(modes)
        alike = defaultdict(list)
        for term in self.terms:
            alike[term.creates].append(term)
        blocks = []
        for creates, terms in alike.items():
            indices = np.array([term.indices for term in terms], np.int64)
            blocks.append(LadderTerms(creates, mode_of[indices], np.array([term.weight for term in terms])))
        return majorana_sum(blocks)


def is_printed_ladder_sum(text: str) -> bool:
    """Whether a text is a FermionOperator as OpenFermion prints it."""
    return "^" in text and bool(_PRINTED_CREATION.search(text))


def read_ladder_sum(content: Any, place: str) -> LadderSum:
    """From an object from label to weight, a list of [label, weight], or OpenFermion's printout.

    >>> read_ladder_sum("0.5 [0^ 2] +\\n0.5 [2^ 0]", "hop").modes
    3
    """
    terms, spins = [], set()
    for label, weight, where in _entries(content, place):
        factors = [match for word in label.split() if (match := _FACTOR.fullmatch(word))]
        if len(factors) < len(label.split()) or len(factors) > _MAX_FACTORS:
            raise InputError(
                f"{where}: {excerpt(label)} is not a product of at most {_MAX_FACTORS} ladder operators. "
                'Write "3^ 1" for a†₃ a₁, or "1a^ 0b" with orbitals and their spins.'
            )
        spins |= {bool(factor[2]) for factor in factors}
        indices = [
            2 * int(factor[1]) + (factor[2] == "b") if factor[2] else int(factor[1]) for factor in factors
        ]
        if len(spins) > 1 or max(indices, default=0) >= MAX_QUBITS:
            raise InputError(
                f"{where}: give every factor a spin or none, and stay below {MAX_QUBITS:,} modes."
            )
        terms.append(_Term(tuple(bool(factor[3]) for factor in factors), indices, weight_of(weight, where)))
    if sum(2 ** len(term.creates) for term in terms) > MAX_MAJORANA_PRODUCTS:
        raise InputError(
            f"{place}: the terms make more products of Majorana operators than the limit of "
            f"{MAX_MAJORANA_PRODUCTS:,}. Put the operator in normal order, or take fewer modes."
        )
    return LadderSum(terms, True in spins)


def _entries(content: Any, place: str) -> list[tuple[str, Any, str]]:
    if isinstance(content, str):
        return _printed_entries(content, place)
    pairs = [list(item) for item in content.items()] if isinstance(content, dict) else content
    for pair in pairs if isinstance(pairs, list) and pairs else [pairs]:
        if not isinstance(pair, list) or len(pair) != 2 or not isinstance(pair[0], str):
            raise InputError(
                f'{place}: a term is a label and a weight, as in ["3^ 1", 0.5], not {excerpt(pair)}.'
            )
    return [(label, weight, f"{place}[{index}]") for index, (label, weight) in enumerate(pairs)]


def _printed_entries(text: str, place: str) -> list[tuple[str, Any, str]]:
    entries = []
    awaits_term = True
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() in ("", "FermionOperator:"):
            continue
        where = f"{place}, line {number}"
        if _PRINTED_TERM.sub("", line).strip():
            raise InputError(f'{where}: expected terms such as "0.5 [3^ 1] +", found {excerpt(line)}.')
        for weight, label, plus in _PRINTED_TERM.findall(line):
            entries.append((label, {"": "1", "-": "-1"}.get(weight.strip(), weight.strip()), where))
            awaits_term = bool(plus)
    if awaits_term:
        raise InputError(
            f"{entries[-1][2] if entries else place}: a term is missing. The text may be cut short."
        )
    return entries
