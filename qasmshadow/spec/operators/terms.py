"""The terms of a Pauli sum, before their labels are matched with a state's qubits."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_TERMS

# What tools call the multiple of the identity that they store apart from the other terms.
CONSTANT = re.compile(
    r"(?:energy[_ ]?)?(?:const(?:ant)?|offset|identity)(?:[_ ]?(?:term|shift|offset|energy|coeff\w*))?"
    r"|(?:energy[_ ]?)?shift",
    re.IGNORECASE,
)
# Names of numbers that may or may not belong to the operator.
MAY_BELONG = re.compile(
    r"const|offset|shift|identity|nuc|repuls|scale|factor|(?<![a-z])(?:e?core|e_?0|sign|phase)(?![a-z])",
    re.IGNORECASE,
)


class Term(NamedTuple):
    """A label as `labels.read_label` takes it, and what messages call its place."""

    label: str
    # None in a bare list of Paulis.
    weight: complex | None
    place: str


@dataclass
class Reading:
    """What is learnt about an operator, besides its terms, while it is read."""

    notes: list[str] = field(default_factory=list)
    # Where qubit 0 stands in dense labels, if the text names a library that settles it.
    side: str | None = None


def require_term_count(count: int, place: str) -> None:
    """Refuse a sum that is empty or too long."""
    if count == 0:
        raise InputError(f'{place}: there are no terms. Give at least one, such as "Z0" with weight 1.')
    if count > MAX_TERMS:
        raise InputError(f"{place}: more terms than the limit of {MAX_TERMS:,}.")
