"""From a file, text or one-shot iterator to something that a form can look at."""

import gc
import json
import os
import re
from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

from qasmshadow.formats.results.tables import counts_table, printed_value
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import decode_text, parse_json, plain_lines, read_text

MAX_RESULTS_BYTES = 2**30

_JSON = re.compile(r"\s*(?:[{\[]|(?:Counter|Counts)\(\{)")
QIR_LOG_START = re.compile(r"^[ \t]*(START|HEADER)\b", re.MULTILINE)
_SHOT_A_LINE = re.compile(r"(?:\s*+(?:0x[0-9a-fA-F]++|[01][01 ]*+)[ \t]*+(?:\n|\Z))++\s*")


def is_file(result: Any) -> bool:
    """Whether this names a file, and is not the text of one or a shot."""
    if not isinstance(result, str):
        return isinstance(result, os.PathLike)
    return "\n" not in result and (not _JSON.match(result) or os.path.exists(result))


def content_of(result: Any, place: str, widths: Collection[int] = ()) -> Any:
    """Parsed JSON, a list, the text of a log, or a library's object as it is.

    A line such as "011 100" is an outcome and its count if the outcome has one of the programs' `widths`.
    """
    if is_file(result):
        result = read_text(result, max_bytes=MAX_RESULTS_BYTES)
    elif isinstance(result, bytes):
        result = decode_text(result, place)
    if isinstance(result, str):
        if _JSON.match(result):
            return _parsed(result, place)
        if QIR_LOG_START.search(result):
            return result
        words = result.lstrip().partition("\n")[0].split()
        has_counts = len(words) == 2 and len(words[0]) in widths and len("".join(words)) not in widths
        if not has_counts and _SHOT_A_LINE.fullmatch(result):
            return list(filter(None, map(str.strip, result.split("\n"))))
        return counts_table(plain_lines(result), place) or result
    if isinstance(result, Iterator):
        # Selene's shots are iterators too, and each must be used up before the next starts.
        return [list(item) if isinstance(item, Iterator) else item for item in result]
    if isinstance(result, np.ndarray) and result.ndim != 2:
        return list(result) if result.ndim > 2 else np.atleast_1d(result).tolist()
    return result


def _parsed(text: str, place: str) -> Any:
    """`parse_json` looks at every number, which is slow for millions, so it only words the refusals."""
    # The collector would walk the growing lists of shots again and again.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return json.loads(text, object_pairs_hook=_unique)
    except (ValueError, RecursionError):
        return _printed(text, place)
    finally:
        if collecting:
            gc.enable()


def _printed(text: str, place: str) -> Any:
    try:
        return parse_json(text, place)
    except InputError:
        value = printed_value(text)
        if value is None:
            raise
        return value


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise ValueError("a key stands twice")
    return members
