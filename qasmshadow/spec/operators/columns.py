"""What the names of a table's columns, or of a JSON record's keys, say about them."""

import re

_NAMES = {
    "label": r"(?:pauli)?(?:label|term|string|str|word|op|operator|observable|ob|basis|)s?",
    "coefficient": r"(?:coef|coeff|coefficient|prefactor)s?",
    "weight": r"weights?",
    "real": r"(?:coef\w*?|weights?|value|c)?(?:re|real)(?:part|coef\w*|weights?)?",
    "imaginary": r"(?:coef\w*?|weights?|value|c)?(?:im|imag|imaginary)(?:part|coef\w*|weights?)?",
    "qubits": r"qubits?|wires?|sites?|indices|targets?|qubitindices|positions",
    "row": r"index|idx|ind|id|i|k|n|no|nr|num|number|row|line|unnamed0|term(?:id|index|no|number)",
    # Numbers that go with a Pauli, and are not its weight.
    "result": r"\w*(?:expect|expval|exact|estimate|mean|shots|count|group|error|std|variance|locality)\w*",
}
_ROLES = re.compile("|".join(f"(?P<{role}>{names})" for role, names in _NAMES.items()))
# The best name for the weights comes first: beside "coefficient", "weight" counts a Pauli's factors.
WEIGHT_ROLES = ("real", "coefficient", "weight")


def role_of(name: str) -> str | None:
    """The kind of column that a name stands for. A unit in brackets does not count.

    >>> role_of("Pauli string"), role_of("Coefficient (Ha)"), role_of("Im(c)"), role_of("Gewicht")
    ('label', 'coefficient', 'imaginary', None)
    """
    word = re.sub(r"[\W_]", "", re.sub(r"(?<=\w) ?[(\[].*", "", name)).lower()
    match = _ROLES.fullmatch(word) if word else None
    return match.lastgroup if match else None
