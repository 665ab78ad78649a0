"""The grammar of operators: arithmetic on numbers and Paulis, and the literals that Python prints.

    sum     = product {("+" | "-") product}
    product = power {["*" | "@" | "⊗" | "/"] power}
    power   = ("+" | "-") power | atom [("**" | "^") power]
    atom    = number | label | string | name ["(" items ")"] | "(" items ")" | "[" items "]" | "{" items "}"
    items   = [[sum (":" | "=")] sum {"," [sum (":" | "=")] sum}]

A value is a number, a string, a list, a dictionary or a `Sum`. A dictionary whose keys are no strings is the
list of its pairs. What a name or a call means is left to the caller.
"""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from qasmshadow.spec.operators.algebra import (
    Operand,
    Senseless,
    Sum,
    is_scalar,
    multiplied,
    operand,
    weighted,
)
from qasmshadow.spec.operators.labels import DENSE, NUMBERED
from qasmshadow.spec.operators.terms import Term, require_term_count
from qasmshadow.support.carets import caret_at
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_NESTING
from qasmshadow.support.numbers import MINUS_SIGNS
from qasmshadow.support.text import excerpt

# From a name, its arguments (None if it is not called), its keyword arguments and its place, to a value.
Names = Callable[[str, list[Any] | None, dict[str, Any], str], Any]

# Each character stands for one, so that positions stay those of the user's text.
PLAIN_SIGNS = MINUS_SIGNS | str.maketrans("₀₁₂₃₄₅₆₇₈₉×·⋅∗\u00a0\u2009\u202f‘’“”", "0123456789****   ''\"\"")
_TOKEN = re.compile(
    rf"""
    (?P<blank> (?:\s|\\\n)+ )
    | (?P<cut> \.\.\.|… )
    | (?P<fermion> \[[0-9 ]*[0-9]\^[0-9^ ]*\] )
    | (?P<fortran> [0-9]?\.[0-9]{{4,}}[-+][0-9]{{3}}(?=\s) )
    | (?P<number> (?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?
        # In 0.5+0j * X0, the imaginary part belongs to the weight.
        (?: (?:im|[ij])\b | \ ?[-+]\ ?0\.?0*(?:im|[ij])\b )? )
    | (?P<label> (?-x:\[ *(?:{NUMBERED}) *\]|{NUMBERED}|{DENSE}) )
    | (?P<name> [^\W\d]\w*(?:(?:\.|::)[^\W\d]\w*)* )
    | (?P<string> "[^"\n]*" | '[^'\n]*' )
    | (?P<sign> \*\* | . )
    """,
    re.VERBOSE,
)
_REFUSED = {
    "cut": "the printout was cut short here. Save every term, as with Qiskit's op.to_list().",
    "fermion": 'this is a fermionic operator. Give it as "fermionic", or in a file of its own.',
    "fortran": "this may be a difference, or a number whose exponent has lost its E. Put in spaces or the E.",
}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_KEYWORD = re.compile(r" *=")


class _Member(NamedTuple):
    key: Any
    value: Any


class Parser:
    """Reads one value. `line` is that of the text's start, if the text is part of a file."""

    def __init__(self, text: str, place: str, line: int | None, names: Names) -> None:
        self._source, self._file, self._line, self._names = text, place, line, names
        self._matches = _TOKEN.finditer(text.translate(PLAIN_SIGNS))
        self._kind = self._text = ""
        self._position = self._depth = 0
        self._starts_line = False
        self._place = place if line is None else f"{place}, line {line}"
        self._take()

    def value(self) -> Any:
        """The whole text's value."""
        try:
            value = self._sum()
        except ArithmeticError:
            raise self._fault("this has no finite value.") from None
        if self._kind:
            raise self._unexpected("+, - or the end")
        return value

    def _take(self) -> str:
        taken, self._starts_line = self._text, False
        self._kind, self._text, self._position = "", "", self._position + len(taken)
        for match in self._matches:
            if match.lastgroup != "blank":
                self._kind, self._text, self._position = match.lastgroup or "", match[0], match.start()
                break
            if breaks := match[0].count("\n"):
                self._starts_line = "\\" not in match[0]
                if self._line is not None:
                    self._line += breaks
                    self._place = f"{self._file}, line {self._line}"
        if self._kind in _REFUSED:
            raise self._fault(_REFUSED[self._kind])
        return taken

    def _fault(self, reason: str, at: tuple[str, int] | None = None) -> InputError:
        place, position = at or self._here()
        return InputError(f"{place}: {reason}{caret_at(self._source, position)}")

    def _here(self) -> tuple[str, int]:
        return self._place, self._position

    def _unexpected(self, wanted: str) -> InputError:
        found = f"found {excerpt(self._text)}" if self._kind else "but the text ends"
        return self._fault(f'expected {wanted}, {found}. Write a sum as in "0.5 X0 Z2 - 1.5 Z1 + 2".')

    def _operand(self, value: Any, at: tuple[str, int]) -> Operand:
        try:
            return operand(value, at[0])
        except Senseless as fault:
            raise self._fault(str(fault), at) from None

    def _sum(self) -> Any:
        parts = [(self._here(), self._product())]
        if self._text not in ("+", "-"):
            return parts[0][1]
        # Each sign is read as part of the product after it.
        while self._text in ("+", "-"):
            parts.append((self._here(), self._product()))
        operands = [(self._operand(value, at), at[0]) for at, value in parts]
        numbers = [value for value, _ in operands if not isinstance(value, Sum)]
        if len(numbers) == len(operands):
            return sum(numbers)
        terms = [term for value, place in operands for term in weighted(value, place)]
        require_term_count(len(terms), self._place)
        return Sum(terms)

    def _product(self) -> Any:
        start, is_bracketed = self._here(), self._text == "["
        value = self._power()
        while self._text in ("*", "@", "⊗", "^", "/") or self._is_juxtaposed():
            # CUDA-Q once printed a weight as [1+0j].
            if is_bracketed and isinstance(value, list) and len(value) == 1:
                value = value[0]
            sign = self._take() if self._text in "*@⊗^/" else ""
            at = self._here()
            left, right = self._operand(value, start), self._operand(self._power(), at)
            try:
                value = _applied(sign, left, right)
            except Senseless as fault:
                raise self._fault(str(fault), at) from None
        return value

    def _is_juxtaposed(self) -> bool:
        return not self._starts_line and (self._kind in ("label", "name") or self._text in ("(", "["))

    def _power(self) -> Any:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self._fault(f"brackets and signs are nested deeper than the limit of {MAX_NESTING}.")
        at = self._here()
        if self._text in ("+", "-"):
            value = multiplied(-1 if self._take() == "-" else 1, self._operand(self._power(), at))
        else:
            value = self._atom()
            if is_scalar(value) and self._text in ("**", "^"):
                self._take()
                if not is_scalar(exponent := self._power()):
                    raise self._fault("an exponent is a number.", at)
                value = (value * 1.0) ** exponent
        self._depth -= 1
        return value

    def _atom(self) -> Any:
        kind, at = self._kind, self._here()
        if kind == "number":
            return _number(self._take())
        if kind == "label":
            return Sum([Term(self._take(), None, at[0])])
        if kind == "string":
            return self._take()[1:-1]
        if kind == "name":
            name = self._take()
            arguments, keywords = self._items() if self._text == "(" else (None, {})
            try:
                return self._names(name, arguments, keywords, at[0])
            except Senseless as fault:
                raise self._fault(str(fault), at) from None
        if self._text not in _CLOSING:
            raise self._unexpected("a number or a Pauli")
        opening = self._text
        items, keywords = self._items()
        if keywords:
            raise self._fault("a name is given a value outside a call.", at)
        if opening == "{" and items and all(isinstance(item, _Member) for item in items):
            members = {key: value for key, value in items if isinstance(key, str)}
            return members if len(members) == len(items) else [list(item) for item in items]
        return items[0] if opening == "(" and len(items) == 1 else items

    def _items(self) -> tuple[list[Any], dict[str, Any]]:
        """Up to the closing bracket."""
        closing = _CLOSING[self._take()]
        items, keywords = [], {}
        while self._text != closing:
            if self._kind == "name" and _KEYWORD.match(self._source, self._position + len(self._text)):
                name, _ = self._take(), self._take()
                keywords[name] = self._sum()
            else:
                item = self._sum()
                if closing == "}" and self._text == ":":
                    self._take()
                    item = _Member(item, self._sum())
                items.append(item)
            if self._text == ",":
                self._take()
            elif self._text != closing:
                raise self._unexpected(f"+, -, a comma or {closing!r}")
        self._take()
        return items, keywords


def _number(text: str) -> complex:
    if text.isdigit() and len(text) < 16:
        return int(text)
    text = re.sub(r" ?(?<![eEdD])[-+].*", "", text) if text[-1] in "imj" else text
    digits = text.rstrip("imj")
    number = float(digits.lower().replace("d", "e"))
    return number if digits == text else complex(0, number)


def _applied(sign: str, left: Operand, right: Operand) -> Operand:
    if sign == "/":
        if isinstance(right, Sum) or right == 0:
            raise Senseless("a divisor is a number other than 0.")
        return multiplied(left, 1 / right) if isinstance(left, Sum) else left / right
    if sign in ("", "^") and not isinstance(right, Sum):
        raise Senseless("put * before this number, or + or - if it is a term of its own.")
    return multiplied(left, right, tensor=sign in ("⊗", "^"))
