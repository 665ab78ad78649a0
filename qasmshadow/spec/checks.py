"""Checking a spec's keys and types, with one message for the first fault."""

import difflib
from collections.abc import Iterable, Iterator
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from qasmshadow.spec.document import Document, Entry
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.text import excerpt

_EXPECTED = {
    "model_type": "should be an object",
    "dict_type": "should be an object",
    "int_type": "should be a whole number",
    "float_type": "should be a number",
    "bool_type": "should be true or false",
    "string_type": "should be text in quotes",
    "list_type": "should be a list in square brackets",
    "too_short": "should hold at least one entry",
}
_BOUNDS = {"greater_than_equal": "greater than or equal to", "less_than_equal": "less than or equal to"}


def checked_choice(key: str, value: str) -> str:
    if value not in _choices(key):
        raise unknown_name(key, value, _choices(key))
    return value


def _choices(key: str, model: type[Entry] = Document) -> list[str]:
    """The words that a key of fixed choices takes."""
    options = get_args(model.model_fields[key].annotation)
    return [
        word for option in options for word in ([option] if isinstance(option, str) else get_args(option))
    ]


def checked_document(content: Any, place: str) -> Document:
    try:
        document = Document.model_validate(content)
    except ValidationError as error:
        # A misspelt key also makes the right one missing; the spelling is the cause.
        fault = min(error.errors(include_url=False), key=lambda fault: fault["type"] != "extra_forbidden")
        raise InputError(f"{place}: {_describe(fault)}") from None
    if conflict := next(_conflicts(document), None):
        raise InputError(f"{place}: {conflict}")
    return document


def _conflicts(document: Document) -> Iterator[str]:
    if document.copies is None and document.pointer is not None:
        yield '"pointer" needs "copies" too. Add it, or leave both to the planner.'
    stated = [getattr(entry, "epsilon", None) is not None for entry in document.observables]
    if document.epsilon is None and any(stated) and not all(stated):
        yield (
            f'observables[{stated.index(False)}] has no "epsilon", where others have their own. Give it one, '
            'or give the spec an "epsilon" for all that have none.'
        )
    if (rates := document.readout_error) and rates.p01 + rates.p10 >= 1:
        yield f"readout_error: p01 + p10 is {rates.p01 + rates.p10:g}, and must be less than 1."


def _describe(fault: ErrorDetails) -> str:
    kind, found, location = fault["type"], fault["input"], fault["loc"]
    if kind == "extra_forbidden":
        keys = _keys_of(_model_at(location[:-1]))
        return f"{_prefix(location[:-1])}{unknown_name('key', str(location[-1]), keys)}"
    if kind == "missing":
        return f'{_prefix(location[:-1])}the key "{location[-1]}" is missing.'
    if kind == "literal_error":
        key = str(location[-1])
        choices = _choices(key, _model_at(location[:-1]))
        return f"{_prefix(location[:-1])}{unknown_name(key, str(found)[:60], choices)}"
    if kind == "form":
        return _prefix(location) + _describe_form(fault["msg"], fault["ctx"]["keys"].split(), found)
    if kind == "too_long":
        return (
            f"{_prefix(location)}{len(found):,} entries, above the limit of {fault['ctx']['max_length']:,}."
        )
    if kind == "too_short" and fault["ctx"]["min_length"] > 1:
        return (
            f"{_prefix(location)}should hold {fault['ctx']['min_length']} entries, but is {excerpt(found)}."
        )
    if kind in _BOUNDS:
        (bound,) = fault["ctx"].values()
        return f"{_prefix(location)}should be {_BOUNDS[kind]} {bound:.16g}, but is {excerpt(found)}."
    expected = _EXPECTED.get(kind) or fault["msg"].removeprefix("Input ").removeprefix("String ")
    return f"{_prefix(location) or 'the spec '}{expected}, but is {excerpt(found)}."


def _describe_form(what: str, keys: list[str], found: Any) -> str:
    message = f"{what} with exactly one of the keys {', '.join(keys)}."
    if not isinstance(found, dict):
        return f"{message} Found {excerpt(found)}."
    near = [key for word in found for key in difflib.get_close_matches(word, keys, n=1) if key not in found]
    return f"{message} Found the keys {excerpt(list(found))}." + (
        f" Did you mean {near[0]!r}?" if near else ""
    )


def _prefix(location: Iterable[int | str]) -> str:
    path = "".join(
        f"[{step}]" if isinstance(step, int) else f".{step}" for step in location if str(step)[:1] != "<"
    )
    return f"{path[1:]}: " if path else ""


def _keys_of(model: type[Entry]) -> list[str]:
    return [field.alias or name for name, field in model.model_fields.items()]


def _model_at(location: Iterable[int | str]) -> type[Entry]:
    models: list[type[Entry]] = [Document]
    for step in location:
        if isinstance(step, int):
            continue
        if step.startswith("<"):
            models = [model for model in models if step[1:-1] in model.model_fields]
        else:
            models = list(_models_in(models[0].model_fields[step].annotation))
    return models[0]


def _models_in(annotation: Any) -> Iterator[type[Entry]]:
    for argument in get_args(annotation):
        yield from _models_in(argument)
    if isinstance(annotation, type) and issubclass(annotation, Entry):
        yield annotation
