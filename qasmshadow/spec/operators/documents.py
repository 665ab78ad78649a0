"""Finding the operator in a JSON file that holds other things too."""

from typing import Any

from qasmshadow.spec.operators.algebra import is_real
from qasmshadow.spec.operators.columns import WEIGHT_ROLES, role_of
from qasmshadow.spec.operators.structures import StructureReader, as_label, weight_of
from qasmshadow.spec.operators.terms import CONSTANT, MAY_BELONG, Reading, Term
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.text import excerpt

_COLUMN_ROLES = (*WEIGHT_ROLES, "imaginary", "qubits")


def document_terms(content: Any, key: str | None, place: str, reader: StructureReader) -> list[Term]:
    """The terms at `key`. Without one: the whole file, or its only member that holds terms."""
    if key is None:
        if not isinstance(content, dict) or not content or _is_operator(content):
            return reader.terms(content, place)
        holders = [name for name, value in content.items() if _holds_terms(value)]
        holders = holders or [name for name, value in content.items() if _has_terms_within(value)]
        if len(holders) != 1:
            raise InputError(
                f"{place}: cannot tell where the terms are among {excerpt(holders or list(content), 200)}. "
                'Name the place with "key", beside "file".'
            )
        return _member(content, holders[0], place, reader, is_named=False)
    steps = [key] if isinstance(content, dict) and key in content else key.split(".")
    for count, step in enumerate(steps, 1):
        if not isinstance(content, dict):
            raise InputError(f"{place}: the key {excerpt(key)} leads to no object with {excerpt(step)}.")
        if step not in content:
            raise InputError(f"{place}: {unknown_name('key', step, list(content)[:20])}")
        if count < len(steps):
            content, place = content[step], f"{place}, {step}"
    return _member(content, steps[-1], place, reader, is_named=True)


def _member(
    holder: dict[str, Any], key: str, place: str, reader: StructureReader, is_named: bool
) -> list[Term]:
    """The terms in one member, with the weights or the constant that are stored beside it."""
    others = {name: value for name, value in holder.items() if name != key}
    columns = {
        name: others.pop(name)
        for name, value in list(others.items())
        if role_of(name) in _COLUMN_ROLES and isinstance(value, list | dict)
    }
    if any(role_of(name) in WEIGHT_ROLES for name in columns) and not _has_weights(holder[key]):
        terms = reader.terms({"label": holder[key], **columns}, f"{place}, {key}")
    else:
        terms, others = document_terms(holder[key], None, f"{place}, {key}", reader), others | columns
    is_alone = not any(map(_holds_terms, others.values()))
    skipped = []
    for name, value in others.items():
        if is_alone and CONSTANT.fullmatch(name) and terms[0].weight is not None:
            terms.append(Term("I", weight_of(value, f"{place}, {name}"), f"{place}, {name}"))
            reader.reading.notes.append(f"{place}: {excerpt(name)}, {excerpt(value)}, was added to the sum.")
        elif name == "first_qubit" and value in ("left", "right"):
            reader.reading.side = value
        elif is_named:
            skipped += [name] * bool(MAY_BELONG.search(name))
        elif _may_belong(name, value):
            raise InputError(
                f'{place}: {excerpt(name)} may be part of the operator. Give it as "constant" to add it, '
                f'or set "key" to {excerpt(key)} to leave it out.'
            )
        elif terms[0].weight is None and isinstance(value, list | dict):
            raise InputError(
                f"{place}: {excerpt(key)} holds labels without weights, and {excerpt(name)} may hold the "
                'weights. Call it "weights", or set "key" to give each label the weight 1.'
            )
        else:
            skipped.append(name)
    if skipped:
        shown = [f"{name} = {others[name]:g}" if is_real(others[name]) else name for name in skipped]
        reader.reading.notes.append(f"{place}: only {excerpt(key)} was read, and not {excerpt(shown, 200)}.")
    return terms


def _may_belong(name: str, value: Any) -> bool:
    if isinstance(value, dict) and any(map(CONSTANT.fullmatch, value)):
        return True
    is_suspect = MAY_BELONG.search(name) or role_of(name) in WEIGHT_ROLES
    return bool(is_suspect) and not isinstance(value, bool | None)


def _is_operator(content: dict[str, Any]) -> bool:
    """As against a document with an operator in it."""
    if "cirq_type" in content:
        return True
    if any(role_of(name) == "label" and isinstance(value, str) for name, value in content.items()):
        return any(role_of(name) in WEIGHT_ROLES for name in content)
    return any(as_label(name) and not CONSTANT.fullmatch(name) for name in content)


def _holds_terms(content: Any) -> bool:
    if isinstance(content, dict):
        return _is_operator(content) or _is_column(content)
    if isinstance(content, list):
        return any(_has_label(entry) for entry in content[:2])
    return isinstance(content, str) and any(map(str.isdigit, content)) and _reads(content)


def _has_terms_within(content: Any) -> bool:
    inner = content.values() if isinstance(content, dict) else ()
    return any(_holds_terms(value) or _has_terms_within(value) for value in inner)


def _is_column(content: dict[str, Any]) -> bool:
    """pandas saves a column as an object from row number to cell."""
    return bool(content) and all(name.isdigit() and _has_label(cell) for name, cell in content.items())


def _has_label(entry: Any) -> bool:
    if isinstance(entry, list | dict):
        return any(map(_has_label, entry.values() if isinstance(entry, dict) else entry[:4]))
    return isinstance(entry, str) and bool(entry) and _reads(entry)


def _reads(text: str) -> bool:
    try:
        return any(term.label != "I" or text == "I" for term in StructureReader(Reading()).terms(text, ""))
    except InputError:
        return False


def _has_weights(content: Any) -> bool:
    cells = content.values() if isinstance(content, dict) else content
    return not isinstance(content, list | dict) or not all(isinstance(cell, str) for cell in cells)
