"""Parsing OpenQASM's expressions and operands."""

import re

from qasmshadow.formats.qasm.syntax import Apply, Cast, Chain, Expression, Fault, Indexed, Listed, Span, Type
from qasmshadow.formats.qasm.tokens import Tokens
from qasmshadow.support.text import excerpt

CLASSICAL_TYPES = frozenset(("int", "uint", "float", "angle", "bool", "bit"))

_LOOSEST_FIRST = ("++", "||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %")
_BINDING = {sign: level for level, signs in enumerate(_LOOSEST_FIRST) for sign in signs.split()}


class ExpressionParser:
    def __init__(self, tokens: Tokens, version: int) -> None:
        self.tokens = tokens
        self.version = version

    def expression(self, loosest: int = 0) -> Expression:
        first, rest = self._unary(), []
        while (level := _BINDING.get(self.tokens.text, -1)) >= loosest:
            sign = self.tokens.take()
            rest.append((sign, self.tokens.nested(lambda: self.expression(level + 1))))
        return Chain(first, rest) if rest else first

    def arguments(self) -> list[Expression]:
        return self.tokens.separated(self.expression, ")") if self.tokens.accept("(") else []

    def enclosed(self, opening: str, closing: str) -> Expression:
        self.tokens.expect(opening)
        inner = self.tokens.nested(self.expression)
        self.tokens.expect(closing)
        return inner

    def operand(self) -> str | Indexed:
        return self.indexed(self.tokens.name())

    def indexed(self, name: str) -> str | Indexed:
        indices = []
        while self.tokens.accept("["):
            indices += self.tokens.nested(lambda: self.tokens.separated(self.index, "]"))
            if not indices:
                raise Fault(f"syntax error: {name}[] needs an index.", self.tokens.line)
        return Indexed(name, indices) if indices else name

    def index(self) -> Expression | Span:
        first = None if self.tokens.text == ":" else self.expression()
        if first is not None and self.tokens.text != ":":
            return first
        self.tokens.take()
        second = None if self.tokens.text in (":", "]") else self.expression()
        if not self.tokens.accept(":"):
            return Span(first, None, second)
        return Span(first, second, None if self.tokens.text == "]" else self.expression())

    def sized(self, name: str) -> Type:
        return Type(name, self.enclosed("[", "]") if self.tokens.text == "[" else None)

    def _unary(self) -> Expression:
        tokens = self.tokens
        if tokens.text in ("-", "+", "!", "~"):
            return Apply(tokens.take(), [tokens.nested(self._unary)])
        base = self._atom()
        if tokens.accept("**") or (self.version == 2 and tokens.accept("^")):
            return Chain(base, [("**", tokens.nested(self._unary))])
        return base

    def _atom(self) -> Expression:
        tokens = self.tokens
        if tokens.kind == "number":
            number = self._number()
            return (
                Apply("imaginary number", [number]) if tokens.accept("j") or tokens.accept("im") else number
            )
        if tokens.kind == "string" and re.fullmatch(r".[01][01_]*.", tokens.text):
            return int(tokens.take()[1:-1].replace("_", ""), 2)
        if tokens.text == "(":
            return self.enclosed("(", ")")
        if tokens.accept("{"):
            return Listed(tokens.nested(lambda: tokens.separated(self.expression, "}")))
        if tokens.kind != "name":
            raise tokens.unexpected("a number or a name")
        name = tokens.take()
        if name in CLASSICAL_TYPES and self.version == 3 and tokens.text in ("(", "["):
            return Cast(self.sized(name), self.enclosed("(", ")"))
        return Apply(name, tokens.nested(self.arguments)) if tokens.text == "(" else self.indexed(name)

    def _number(self) -> int | float:
        line, position, text = self.tokens.line, self.tokens.position, self.tokens.take()
        try:
            if text[1:2] in ("x", "X", "o", "O", "b", "B"):
                return int(text, 0)
            return int(text) if text.replace("_", "").isdigit() else float(text)
        except ValueError:
            raise Fault(f"syntax error: {excerpt(text)} is not a number.", line, position) from None
