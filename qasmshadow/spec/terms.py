"""Weighted Pauli sums in JSON, inside a spec or in a file of their own."""

from dataclasses import dataclass
from typing import Any

from qasmshadow.spec.arrays import read_number
from qasmshadow.spec.labels import is_label
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.limits import MAX_TERMS
from qasmshadow.support.text import excerpt

# In lower case: what tools call the two halves of a term, in JSON objects and above CSV columns.
LABEL_WORDS = frozenset(
    (
        "label",
        "labels",
        "pauli",
        "paulis",
        "term",
        "terms",
        "string",
        "pauli_string",
        "operator",
        "observable",
    )
)
WEIGHT_WORDS = frozenset(("weight", "weights", "coeff", "coeffs", "coef", "coefficient", "coefficients"))


@dataclass(frozen=True, slots=True)
class Term:
    label: str
    # None in a bare list of Paulis.
    weight: complex | None
    place: str


def require_term_count(count: int, place: str) -> None:
    if count == 0:
        raise InputError(f'{place}: there are no terms. Give at least one, such as "Z0" with weight 1.')
    if count > MAX_TERMS:
        raise InputError(f"{place}: more terms than the limit of {MAX_TERMS:,}.")


def json_terms(content: Any, place: str) -> list[Term]:
    if not isinstance(content, dict | list):
        raise InputError(
            f"{place}: terms are a list of [label, weight] or an object from label to weight, "
            f"not {excerpt(content)}."
        )
    require_term_count(len(content), place)
    if isinstance(content, dict):
        return [_term([label, weight], f"{place}[{excerpt(label)}]") for label, weight in content.items()]
    return [_term(entry, f"{place}[{index}]") for index, entry in enumerate(content)]


def _term(entry: Any, place: str) -> Term:
    if isinstance(entry, str):
        return Term(entry, None, place)
    if halves := _halves(entry):
        label, weight = halves
        if isinstance(weight, dict) and "real" in weight and set(weight) <= {"real", "imag"}:
            weight = [weight["real"], weight.get("imag", 0)]
        return Term(label if label.strip() else "I", read_number(weight, place), place)
    raise InputError(f'{place}: a term is a label and a weight, as in ["X0 Z2", 0.5], not {excerpt(entry)}.')


def _halves(entry: Any) -> tuple[str, Any] | None:
    if isinstance(entry, dict):
        labels = [value for key, value in entry.items() if key.lower() in LABEL_WORDS]
        weights = [value for key, value in entry.items() if key.lower() in WEIGHT_WORDS]
        entry = labels + weights if len(labels) == len(weights) == 1 and len(entry) == 2 else None
    if not isinstance(entry, list) or len(entry) != 2:
        return None
    first, second = entry
    if isinstance(first, str):
        return first, second
    return (second, first) if isinstance(second, str) else None


def json_file_terms(content: Any, key: str | None, place: str) -> list[Term]:
    """The terms at `key`. Without one: the whole file, or its only member that holds terms."""
    if key is None and isinstance(content, dict) and content and not _holds_terms(content):
        candidates = [name for name, value in content.items() if _holds_terms(value)]
        if len(candidates) != 1:
            raise InputError(
                f"{place}: cannot tell where the terms are among "
                f"{excerpt(candidates or list(content), 200)}. "
                'Name the place with "key", beside "file".'
            )
        key = candidates[0]
        _refuse_separate_weights(content, key, place)
    if key is None:
        return json_terms(content, place)
    for step in [key] if isinstance(content, dict) and key in content else key.split("."):
        if not isinstance(content, dict):
            raise InputError(f"{place}: the key {excerpt(key)} leads to no object with {excerpt(step)}.")
        if step not in content:
            raise InputError(f"{place}: {unknown_name('key', step, list(content)[:20])}")
        content = content[step]
    return json_terms(content, f"{place}, {key}")


def _holds_terms(content: Any) -> bool:
    if isinstance(content, dict):
        return any(is_label(label) for label in content)
    if not isinstance(content, list) or not content:
        return False
    label = halves[0] if (halves := _halves(content[0])) else content[0]
    return isinstance(label, str) and (is_label(label) or not label)


def _refuse_separate_weights(content: dict[str, Any], key: str, place: str) -> None:
    """Labels in one list and numbers in another must not pass for an unweighted sum."""
    labels = content[key]
    if not isinstance(labels, list) or not isinstance(labels[0], str):
        return
    for name, value in content.items():
        if name != key and isinstance(value, list | dict):
            raise InputError(
                f"{place}: {excerpt(key)} holds labels without weights, and {excerpt(name)} may hold the "
                'weights. Write [label, weight] pairs, or set "key" to give each label the weight 1.'
            )
