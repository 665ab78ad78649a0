"""Reading text and JSON, as people and their tools save them. The one place that decodes."""

import codecs
import json
import math
import os
import re
from typing import Any

from qasmshadow.support.carets import caret_at, line_at
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath

MAX_BYTES = 32 * 2**20
MAX_JSON_DEPTH = 64

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_STRING_OR_BRACKET = re.compile(rf"{_STRING}|[\[\]{{}}]", re.DOTALL)
_JSON_TOKEN = re.compile(rf"({_STRING})(\s*:)?|[{{}}]|[-+.\w]+", re.DOTALL)


def read_text(path: StrPath, *, max_bytes: int = MAX_BYTES) -> str:
    return decode_text(read_bytes(path, max_bytes=max_bytes), os.fspath(path))


def read_bytes(path: StrPath, *, max_bytes: int = MAX_BYTES) -> bytes:
    place = os.fspath(path)
    if os.path.isdir(path):
        raise InputError(f"{place}: this is a folder. Name a file.")
    content = bytearray()
    try:
        with open(path, "rb") as stream:
            while len(content) <= max_bytes and (chunk := stream.read(2**20)):
                content += chunk
    except FileNotFoundError:
        raise InputError(f"{place}: no such file. Check its name and folder.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{place}: cannot read it ({getattr(error, 'strerror', error)}).") from None
    if len(content) > max_bytes:
        raise InputError(f"{place}: the file is larger than the limit of {max_bytes / 2**20:g} MiB.")
    return bytes(content)


def decode_text(content: bytes, place: str, notes: list[str] | None = None) -> str:
    """UTF-8, UTF-16 or UTF-32 as text with plain line ends and no byte-order mark.

    With `notes`, a file in a Windows code page is read too, and a note says so.
    """
    encoding = _encoding_of(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        fault = f"{place}, line {line}: the byte 0x{content[error.start]:02x} is not {encoding.upper()} text"
        if notes is None or encoding != "utf-8":
            raise InputError(f"{fault}. Save the file as UTF-8.") from None
        # Code pages agree on ASCII, which is all that numbers and labels need.
        text = content.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
        notes.append(f"{fault}, so the file was read as Windows-1252. If names look wrong, save it as UTF-8.")
    # Ctrl-Z ends files that DOS tools wrote.
    text = plain_lines(text).removesuffix("\x1a")
    if "\0" in text:
        raise InputError(f"{place}: this is a binary file. Save it as UTF-8 text.")
    if not text.strip():
        raise InputError(f"{place}: the file is empty.")
    return text


def plain_lines(text: str) -> str:
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _encoding_of(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Our formats are mostly ASCII, so unmarked UTF-16 has a zero in about every other byte.
    even, odd = content[:400:2], content[1:400:2]
    if odd.count(0) > len(odd) / 2:
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 else "utf-8"


def excerpt(value: object, length: int = 60) -> str:
    """A value as a message quotes it: on one line, and short."""
    shown = repr(value)
    return shown if len(shown) <= length else f"{shown[: length - 1]}…"


class _Unacceptable(Exception):
    """The parser's hooks do not know their position, so `_locate_fault` looks for it afterwards."""


def parse_json(text: str, place: str) -> Any:
    """Strict JSON: no duplicate keys, finite numbers only, and bounded nesting."""
    _require_shallow(text, place)
    try:
        return json.loads(
            text, object_pairs_hook=_unique, parse_float=_finite, parse_constant=_finite, parse_int=_whole
        )
    except json.JSONDecodeError as error:
        found = text[error.pos : error.pos + 20].partition("\n")[0]
        near = f"near {found!r}" if found else "at the end of the line"
        reason = error.msg.removesuffix(" at").removesuffix(" starting")
        raise _fault(text, error.pos, place, f"not valid JSON {near}. {reason}.") from None
    except _Unacceptable:
        position, reason = _locate_fault(text)
        raise _fault(text, position, place, reason) from None


def _require_shallow(text: str, place: str) -> None:
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if depth > MAX_JSON_DEPTH:
            reason = f"the JSON is nested deeper than the limit of {MAX_JSON_DEPTH} levels."
            raise _fault(text, token.start(), place, reason)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise _Unacceptable
    return members


def _finite(word: str) -> float:
    if not math.isfinite(number := float(word)):
        raise _Unacceptable
    return number


def _whole(word: str) -> int:
    _finite(word)
    return int(word)


def _locate_fault(text: str) -> tuple[int, str]:
    open_objects: list[set[str]] = []
    for token in _JSON_TOKEN.finditer(text):
        word = token[0]
        if word == "{":
            open_objects.append(set())
        elif word == "}":
            open_objects.pop()
        elif token[2]:
            key = json.loads(token[1])
            if key in open_objects[-1]:
                return token.start(), f"duplicate key {excerpt(key)}. Keep one of the two."
            open_objects[-1].add(key)
        elif not token[1] and word not in ("true", "false", "null"):
            try:
                _finite(word)
            except (_Unacceptable, ValueError):
                return token.start(), f"{excerpt(word)} is not a finite number. Write one within ±1e308."
    raise AssertionError("the parser refused something that is not in the text")


def _fault(text: str, position: int, place: str, reason: str) -> InputError:
    line, column = line_at(text, position), position - text.rfind("\n", 0, position)
    return InputError(f"{place}, line {line}, column {column}: {reason}{caret_at(text, position)}")
